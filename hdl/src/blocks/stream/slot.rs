//! An output register.

use crate::blocks::prelude::*;

/// Holds one beat. `tready` passes through it in the same clock.
#[derive(LogicBlock)]
pub struct Slot {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Empties it.
    pub rst: Signal<In, Bit>,
    /// The stream in.
    pub s_axis: Sink,
    /// The stream out, one clock later.
    pub m_axis: Source,
    valid: Flop,
    data: Register,
    keep: Register,
    last: Flop,
    user: Register,
}

impl Slot {
    /// A slot for beats of that shape.
    pub fn new(shape: Shape) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            valid: Flop::default(),
            data: Register::new(shape.data),
            keep: Register::new(shape.keep),
            last: Flop::default(),
            user: Register::new(shape.user),
        }
    }
}

impl Logic for Slot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, data, keep, last, user);
        comment!("The output register loads whenever it is empty or its beat is taken.");
        self.s_axis.tready.next = !self.valid.q.val() || self.m_axis.tready.val();
        self.valid.d.next =
            !self.rst.val() && (self.s_axis.tvalid.val() || !self.s_axis.tready.val());
        if self.s_axis.tready.val() {
            self.data.d.next = self.s_axis.tdata.val();
            self.keep.d.next = self.s_axis.tkeep.val();
            self.last.d.next = self.s_axis.tlast.val();
            self.user.d.next = self.s_axis.tuser.val();
        }
        self.m_axis.tdata.next = self.data.q.val();
        self.m_axis.tkeep.next = self.keep.q.val();
        self.m_axis.tvalid.next = self.valid.q.val();
        self.m_axis.tlast.next = self.last.q.val();
        self.m_axis.tuser.next = self.user.q.val();
    }
}
