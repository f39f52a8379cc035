//! The stage that puts a digest's check bytes after the frame.

use crate::blocks::prelude::*;

/// Sends `tcheck` straight after a frame's last byte, complemented if `tuser` is high.
#[derive(LogicBlock)]
pub struct Appender {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    check_bytes: Number,
    check_lanes: Literal,
    check: Bus<Local>,
    filled: Bus<Local>,
    lane: Vec<Bus<Local>>,
    joined: Bus<Local>,
    whole: Delay,
    spilling: Signal<Local, Bit>,
    still_to_spill: Bus<Local>,
    spill: Register,
    spill_keep: Register,
    ready: Flop,
    out: SkidBuffer,
}

impl Appender {
    /// `shape` is the input's, without its `tcheck`.
    pub fn new(shape: Shape, check_bytes: usize) -> Self {
        let (lanes, plain) = (shape.lanes(), shape.with_user(0));
        // Finding the end of the frame among several lanes takes a clock of its own.
        let joining = usize::from(lanes > 1);
        let purpose = format!(
            "Sends s_axis_tcheck straight after each frame's last byte. {}",
            latency(joining + 1)
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape.with_check(8 * check_bytes)),
            m_axis: Source::new(plain),
            title: Title::new("appender", purpose),
            lanes: Number::new(lanes),
            check_bytes: Number::new(check_bytes),
            check_lanes: Literal::new(Word::ones(check_bytes + 1)),
            check: Bus::new(8 * check_bytes),
            filled: Bus::new(lanes + check_bytes),
            lane: Bus::array(lanes + check_bytes, 8),
            joined: Bus::new(8 * (lanes + check_bytes)),
            whole: Delay::new(Shape::bytes(lanes + check_bytes), joining),
            spilling: Signal::default(),
            still_to_spill: Bus::new(check_bytes),
            spill: Register::new(8 * check_bytes),
            spill_keep: Register::new(check_bytes),
            ready: Flop::default(),
            out: SkidBuffer::new(plain),
        }
    }
}

impl Logic for Appender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, spill, spill_keep, ready);
        clock!(self, clock, whole, out);
        comment!("A frame that is marked on tuser gets the complement, which no receiver accepts.");
        self.check.next = self.s_axis.tcheck.val();
        if self.s_axis.tuser.val().any() {
            self.check.next = !self.s_axis.tcheck.val();
        }

        comment!("The beat with the check bytes after it, and the lanes that they fill together.");
        self.filled.next = self.check_lanes.val();
        self.filled.next = self
            .filled
            .val()
            .replace_bit(self.check_bytes.val() + 1, self.s_axis.tkeep.val() >> 1);
        self.joined.next = 0.into();
        for i in 0..self.lane.len() {
            // The nearer a lane is to the frame's end, the earlier its check byte.
            self.lane[i].next = self.check.val() >> (8 * self.check_bytes.val() - 8);
            for near in 1..self.check_bytes.val() {
                if self.filled.val().get_bit(i + near) {
                    self.lane[i].next =
                        self.check.val() >> (8 * (self.check_bytes.val() - 1 - near));
                }
            }
            if self.filled.val().get_bit(i + self.check_bytes.val()) {
                self.lane[i].next = self.s_axis.tdata.val() >> (8 * i);
            }
            self.joined.next = self.joined.val().replace_bit(8 * i, self.lane[i].val());
        }
        self.whole.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.whole.s_axis);
        self.whole.s_axis.tdata.next = self.joined.val();
        self.whole.s_axis.tkeep.next = self.filled.val();

        comment!("What does not fit in the last beat spills into more, while the input waits.");
        self.spilling.next = self.spill_keep.q.val().get_bit(0);
        if !self.out.s_axis.tready.val() {
            self.still_to_spill.next = self.spill_keep.q.val();
        } else if self.spilling.val() {
            self.still_to_spill.next = self.spill_keep.q.val() >> self.lanes.val();
        } else if self.whole.m_axis.tvalid.val() && self.whole.m_axis.tlast.val() {
            self.still_to_spill.next = self.whole.m_axis.tkeep.val() >> self.lanes.val();
        } else {
            self.still_to_spill.next = 0.into();
        }
        self.spill_keep.d.next = self.still_to_spill.val();
        if self.out.s_axis.tready.val() {
            if self.spilling.val() {
                self.spill.d.next = self.spill.q.val() >> (8 * self.lanes.val());
            } else {
                self.spill.d.next = self.whole.m_axis.tdata.val() >> (8 * self.lanes.val());
            }
        }

        comment!("tready enables every stage before this one, so it is worked out a clock ahead.");
        self.ready.d.next = self.out.room_next.val() && !self.still_to_spill.val().get_bit(0);
        self.whole.m_axis.tready.next = self.ready.q.val();
        if self.rst.val() {
            self.spill_keep.d.next = 0.into();
            self.ready.d.next = true;
        }

        comment!("The beat that is sent.");
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tvalid.next = self.whole.m_axis.tvalid.val() || self.spilling.val();
        if self.spilling.val() {
            self.out.s_axis.tdata.next = self.spill.q.val();
            self.out.s_axis.tkeep.next = self.spill_keep.q.val();
            self.out.s_axis.tlast.next = !self.spill_keep.q.val().get_bit(self.lanes.val());
        } else {
            self.out.s_axis.tdata.next = self.whole.m_axis.tdata.val();
            self.out.s_axis.tkeep.next = self.whole.m_axis.tkeep.val();
            self.out.s_axis.tlast.next = self.whole.m_axis.tlast.val()
                && !self.whole.m_axis.tkeep.val().get_bit(self.lanes.val());
        }
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Appender);
