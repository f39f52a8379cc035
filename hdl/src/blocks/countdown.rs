//! A counter that marks every n-th step.

use super::prelude::*;

/// Counts down through zero, so that `last` is the sign bit and needs no comparator. `rst` starts
/// the period again.
#[block]
impl Countdown {
    /// A counter whose period is `steps`, at least 1.
    pub fn new(steps: usize) -> Self {
        let sign = bits_for(steps.saturating_sub(2));
        Self {
            /// Counts one step.
            step: Input::bit(),
            /// The next step ends the period.
            last: Output::bit(),
            size: Requirement::that(steps > 0, "its period is no steps", "make it at least 1"),
            start: Literal::new(Word::new(sign + 1, steps) - 2),
            sign: Number::new(sign),
            left: Register::new(sign + 1),
        }
    }

    fn update() {
        /// Counts down to -1, so that the sign bit marks the last step.
        last = left.get_bit(sign);
        if step || rst {
            left = if last || rst { start } else { left - 1 };
        }
    }
}
