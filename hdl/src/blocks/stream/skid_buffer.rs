//! A register stage that cuts the `tready` path too.

use crate::blocks::prelude::*;

/// Holds up to two beats, so that every one of its outputs is a flip-flop.
#[derive(LogicBlock)]
pub struct SkidBuffer {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Empties it.
    pub rst: Signal<In, Bit>,
    /// The stream in.
    pub s_axis: Sink,
    /// The stream out, at least one clock later.
    pub m_axis: Source,
    /// What `s_axis.tready` will be after the next edge, unless `rst` is high.
    pub room_next: Signal<Out, Bit>,
    title: Title,
    data_at: Number,
    keep_at: Number,
    user_at: Number,
    check_at: Number,
    arriving: Bus<Local>,
    oldest: Bus<Local>,
    free: Signal<Local, Bit>,
    waiting: Signal<Local, Bit>,
    room: Flop,
    spare: Register,
    valid: Flop,
    beat: Register,
}

impl SkidBuffer {
    /// A buffer for beats of that shape.
    pub fn new(shape: Shape) -> Self {
        let keep_at = 1 + shape.data;
        let user_at = keep_at + shape.keep;
        let check_at = user_at + shape.user;
        let bits = check_at + shape.check;
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            room_next: Signal::default(),
            title: Title::new(
                "skid_buffer",
                "Registers a stream in both directions. Latency: 1 clock.",
            ),
            data_at: Number::new(1),
            keep_at: Number::new(keep_at),
            user_at: Number::new(user_at),
            check_at: Number::new(check_at),
            arriving: Bus::new(bits),
            oldest: Bus::new(bits),
            free: Signal::default(),
            waiting: Signal::default(),
            room: Flop::default(),
            spare: Register::new(bits),
            valid: Flop::default(),
            beat: Register::new(bits),
        }
    }
}

impl Logic for SkidBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, room, spare, valid, beat);
        comment!(
            "The beat that arrives in the first clock of a stall waits in the spare register."
        );
        self.arriving.next = self.s_axis.tlast.val().into();
        self.arriving.next = self
            .arriving
            .val()
            .replace_bit(self.data_at.val(), self.s_axis.tdata.val())
            .replace_bit(self.keep_at.val(), self.s_axis.tkeep.val())
            .replace_bit(self.user_at.val(), self.s_axis.tuser.val())
            .replace_bit(self.check_at.val(), self.s_axis.tcheck.val());
        if self.room.q.val() {
            self.oldest.next = self.arriving.val();
        } else {
            self.oldest.next = self.spare.q.val();
        }
        self.free.next = !self.valid.q.val() || self.m_axis.tready.val();
        self.waiting.next = self.s_axis.tvalid.val() || !self.room.q.val();
        self.room_next.next = self.free.val() || !self.waiting.val();
        self.s_axis.tready.next = self.room.q.val();
        self.spare.d.next = self.oldest.val();
        self.room.d.next = self.room_next.val() || self.rst.val();

        comment!("The output register loads whenever it is empty or its beat is taken.");
        self.valid.d.next = !self.rst.val() && (self.waiting.val() || !self.free.val());
        if self.free.val() {
            self.beat.d.next = self.oldest.val();
        }
        self.m_axis.tdata.next = self.beat.q.val() >> self.data_at.val();
        self.m_axis.tkeep.next = self.beat.q.val() >> self.keep_at.val();
        self.m_axis.tvalid.next = self.valid.q.val();
        self.m_axis.tlast.next = self.beat.q.val().get_bit(0);
        self.m_axis.tuser.next = self.beat.q.val() >> self.user_at.val();
        self.m_axis.tcheck.next = self.beat.q.val() >> self.check_at.val();
    }
}

stream_block!(SkidBuffer);
