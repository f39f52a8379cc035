//! A count of up to two frames.

use crate::blocks::prelude::*;

/// It must not go up from two, or down from none.
#[block]
impl Tally {
    pub fn new() -> Self {
        Self {
            up: Input::bit(),
            down: Input::bit(),
            /// It is one or two.
            some: Output::bit(),
            /// It is two.
            both: Output::bit(),
            one: Flop::new(),
            two: Flop::new(),
        }
    }

    fn update() {
        one = !rst && (up || two || (one && !down));
        two = !rst && !down && (two || (one && up));
        some = one;
        both = two;
    }
}
