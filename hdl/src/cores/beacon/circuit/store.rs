//! Holds a whole message, so that a slow source cannot break a burst.

use crate::blocks::prelude::*;

/// A shift register of bytes, which fills and then empties.
#[derive(LogicBlock)]
pub struct Store {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub self_test: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    /// What `self_test` was at the first byte, for as long as any of the message is here.
    pub is_self_test: Signal<Out, Bit>,
    pub frame_error: Signal<Out, Bit>,
    title: Title,
    has_two_lengths: Flag,
    short_end: Number,
    long_end: Number,
    short_tap: Number,
    long_tap: Number,
    arrives: Signal<Local, Bit>,
    leaves: Signal<Local, Bit>,
    fits: Signal<Local, Bit>,
    /// The index of the next byte in, and then the bytes that follow the next one out.
    count: Register,
    overrun: Flop,
    full: Flop,
    is_short: Flop,
    mode: Flop,
    dropped: Flop,
    shift: Flop,
    incoming: Register,
    bytes: Register,
}

impl Store {
    pub fn new([short, long]: [usize; 2]) -> Self {
        let lengths = match short == long {
            true => long.to_string(),
            false => format!("{short} or {long}"),
        };
        let purpose = format!("Collects a message of {lengths} bytes, and then passes it on.");
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            self_test: Signal::default(),
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            is_self_test: Signal::default(),
            frame_error: Signal::default(),
            title: Title::new("store", purpose),
            has_two_lengths: Flag::new(short != long),
            short_end: Number::new(short - 1),
            long_end: Number::new(long - 1),
            short_tap: Number::new(8 * (short - 1)),
            long_tap: Number::new(8 * (long - 1)),
            arrives: Signal::default(),
            leaves: Signal::default(),
            fits: Signal::default(),
            count: Register::new(bits_for(long - 1)),
            overrun: Flop::default(),
            full: Flop::default(),
            is_short: Flop::default(),
            mode: Flop::default(),
            dropped: Flop::default(),
            shift: Flop::default(),
            incoming: Register::new(8),
            bytes: Register::new(8 * long),
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, overrun, full, is_short, mode, dropped);
        dff_setup!(self, clock, shift, incoming, bytes);
        comment!(
            "The bytes shift one clock after a transfer, so that their enable is a flip-flop."
        );
        self.s_axis.tready.next = !self.full.q.val();
        self.m_axis.tvalid.next = self.full.q.val() && !self.shift.q.val();
        self.arrives.next = self.s_axis.tvalid.val() && self.s_axis.tready.val();
        self.leaves.next = self.m_axis.tvalid.val() && self.m_axis.tready.val();
        self.shift.d.next = self.arrives.val() || self.leaves.val();
        self.incoming.d.next = self.s_axis.tdata.val();
        if self.shift.q.val() {
            self.bytes.d.next = (self.bytes.q.val() << 8).replace_bit(0, self.incoming.q.val());
        }
        if self.has_two_lengths.val() && self.is_short.q.val() {
            self.m_axis.tdata.next = self.bytes.q.val() >> self.short_tap.val();
        } else {
            self.m_axis.tdata.next = self.bytes.q.val() >> self.long_tap.val();
        }

        comment!("The count goes up as bytes arrive, and down as they leave.");
        self.m_axis.tlast.next = !self.count.q.val().any();
        self.fits.next = !self.overrun.q.val()
            && (self.count.q.val() == self.long_end.val()
                || (self.has_two_lengths.val() && self.count.q.val() == self.short_end.val()));
        self.dropped.d.next =
            !self.rst.val() && self.arrives.val() && self.s_axis.tlast.val() && !self.fits.val();
        if self.rst.val() || (self.arrives.val() && self.s_axis.tlast.val() && !self.fits.val()) {
            self.count.d.next = false.into();
            self.overrun.d.next = false;
            self.full.d.next = false;
        } else if self.arrives.val() {
            self.full.d.next = self.s_axis.tlast.val();
            if !self.s_axis.tlast.val() {
                self.count.d.next = self.count.q.val() + 1;
                self.overrun.d.next =
                    self.overrun.q.val() || self.count.q.val() == self.long_end.val();
            }
        } else if self.leaves.val() {
            self.full.d.next = !self.m_axis.tlast.val();
            if !self.m_axis.tlast.val() {
                self.count.d.next = self.count.q.val() - 1;
            }
        }
        if !self.full.q.val() {
            self.is_short.d.next = self.count.q.val() == self.short_end.val();
            if !self.count.q.val().any() {
                self.mode.d.next = self.self_test.val();
            }
        }
        self.is_self_test.next = self.mode.q.val();
        self.frame_error.next = self.dropped.q.val();
    }
}
