//! The register that takes an empty last beat out of a stream.

use crate::blocks::prelude::*;

/// A `Delay` of one stage. If it looks ahead, a beat without `tlast` leaves only as the next one
/// arrives, and takes over that one's `tlast` if it has no bytes.
#[derive(LogicBlock)]
pub struct Lookahead {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Empties it.
    pub rst: Signal<In, Bit>,
    /// The stream in.
    pub s_axis: Sink,
    /// The stream out. Its `tready` must not wait for `tvalid`.
    pub m_axis: Source,
    looks_ahead: Flag,
    empty: Signal<Local, Bit>,
    waiting: Signal<Local, Bit>,
    valid: Flop,
    last: Flop,
    data: Register,
    keep: Register,
    user: Register,
}

impl Lookahead {
    /// A register for beats of that shape. Without `tkeep` no beat is empty, so none waits.
    pub fn new(shape: Shape, looks_ahead: bool) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            looks_ahead: Flag::new(looks_ahead && shape.keep > 0),
            empty: Signal::default(),
            waiting: Signal::default(),
            valid: Flop::default(),
            last: Flop::default(),
            data: Register::new(shape.data),
            keep: Register::new(shape.keep),
            user: Register::new(shape.user),
        }
    }
}

impl Logic for Lookahead {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, last, data, keep, user);
        comment!("The register moves when m_axis_tready is high.");
        self.s_axis.tready.next = self.m_axis.tready.val();
        self.empty.next = self.looks_ahead.val() && !self.s_axis.tkeep.val().get_bit(0);
        self.waiting.next =
            self.looks_ahead.val() && !self.s_axis.tvalid.val() && !self.last.q.val();
        if self.rst.val() {
            self.valid.d.next = false;
        } else if self.m_axis.tready.val() && !self.waiting.val() {
            self.valid.d.next = self.s_axis.tvalid.val() && !self.empty.val();
        }
        if self.m_axis.tready.val() && (self.s_axis.tvalid.val() || !self.looks_ahead.val()) {
            self.last.d.next = self.s_axis.tlast.val();
            self.data.d.next = self.s_axis.tdata.val();
            self.keep.d.next = self.s_axis.tkeep.val();
            self.user.d.next = self.s_axis.tuser.val();
        }
        self.m_axis.tvalid.next = self.valid.q.val() && !self.waiting.val();
        self.m_axis.tlast.next = self.last.q.val() || (self.empty.val() && self.s_axis.tlast.val());
        self.m_axis.tdata.next = self.data.q.val();
        self.m_axis.tkeep.next = self.keep.q.val();
        self.m_axis.tuser.next = self.user.q.val();
    }
}
