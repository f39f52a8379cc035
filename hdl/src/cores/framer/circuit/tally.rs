//! A count of up to two frames.

use crate::blocks::prelude::*;

/// It must not go up from two, or down from none.
#[derive(LogicBlock, Default)]
pub struct Tally {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub up: Signal<In, Bit>,
    pub down: Signal<In, Bit>,
    /// It is one or two.
    pub some: Signal<Out, Bit>,
    /// It is two.
    pub both: Signal<Out, Bit>,
    one: Flop,
    two: Flop,
}

impl Logic for Tally {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, one, two);
        self.one.d.next = !self.rst.val()
            && (self.up.val() || self.two.q.val() || (self.one.q.val() && !self.down.val()));
        self.two.d.next = !self.rst.val()
            && !self.down.val()
            && (self.two.q.val() || (self.one.q.val() && self.up.val()));
        self.some.next = self.one.q.val();
        self.both.next = self.two.q.val();
    }
}
