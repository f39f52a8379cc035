//! The stage that gives a frame its verdict.

use crate::blocks::prelude::*;

/// Restores the stream that `HoldBack` took, with `tuser` high on the last beat of a bad frame.
#[derive(LogicBlock)]
pub struct Comparator {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    received_at: Number,
    too_short_at: Number,
    received: Bus<Local>,
    bad: Signal<Local, Bit>,
    out: Slot,
}

impl Comparator {
    /// `held` is the shape of `HoldBack`'s output.
    pub fn new(held: Shape, check_bytes: usize) -> Self {
        let judged = held.with_user(1);
        let purpose = "Raises m_axis_tuser on the last beat of a frame whose check bytes are \
            wrong or missing. Latency: 1 clock.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(held.with_check(8 * check_bytes)),
            m_axis: Source::new(judged),
            title: Title::new("comparator", purpose),
            received_at: Number::new(held.data),
            too_short_at: Number::new(held.user - 1),
            received: Bus::new(8 * check_bytes),
            bad: Signal::default(),
            out: Slot::new(judged),
        }
    }
}

impl Logic for Comparator {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("s_axis_tuser is {too short, check bytes received, the beat as it came}.");
        self.received.next = self.s_axis.tuser.val() >> self.received_at.val();
        self.bad.next = self.s_axis.tuser.val().get_bit(self.too_short_at.val())
            || self.received.val() != self.s_axis.tcheck.val();
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        self.out.s_axis.tdata.next = self.s_axis.tuser.val();
        self.out.s_axis.tuser.next = (self.s_axis.tlast.val() && self.bad.val()).into();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Comparator);
