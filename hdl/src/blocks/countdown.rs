//! A counter that marks every n-th step.

use super::prelude::*;

/// Counts down through zero, so that `last` is the sign bit and needs no comparator.
#[derive(LogicBlock)]
pub struct Countdown {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Starts the period again.
    pub rst: Signal<In, Bit>,
    /// Counts one step.
    pub step: Signal<In, Bit>,
    /// The next step ends the period.
    pub last: Signal<Out, Bit>,
    start: Literal,
    sign: Number,
    left: Register,
}

impl Countdown {
    /// A counter whose period is `steps`, at least 1.
    pub fn new(steps: usize) -> Self {
        let sign = bits_for(steps.saturating_sub(2));
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            step: Signal::default(),
            last: Signal::default(),
            start: Literal::new(Word::new(sign + 1, steps) - 2),
            sign: Number::new(sign),
            left: Register::new(sign + 1),
        }
    }
}

impl Logic for Countdown {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, left);
        comment!("Counts down to -1, so that the sign bit marks the last step.");
        self.last.next = self.left.q.val().get_bit(self.sign.val());
        if self.step.val() || self.rst.val() {
            if self.last.val() || self.rst.val() {
                self.left.d.next = self.start.val();
            } else {
                self.left.d.next = self.left.q.val() - 1;
            }
        }
    }
}
