//! The frame count of each virtual channel ID.

use super::select::Select;
use crate::blocks::prelude::*;

/// Gives a frame its count a byte at a time, and adds one on the way.
///
/// Every byte goes through the same adder and flip-flops. That is small, and a few hundred frames
/// then test what a 24-bit counter would first use after millions.
#[block]
impl Counts {
    pub fn new(ids: usize, bytes: usize) -> Self {
        Self {
            /// Which count the next frame takes.
            chosen: Input::new(ids),
            step: Input::bit(),
            /// This is step 0 of a frame.
            load: Input::bit(),
            /// The count's top byte after step 1, the others after the next steps, and otherwise zero.
            data: Output::new(8),
            ids: Number::new(ids),
            bytes: Number::new(bytes),
            top_byte: Number::new(8 * (bytes - 1)),
            top: Select::new(ids, 8),
            steps: Register::new(bytes + 1),
            turn: Register::new(ids),
            passing: Register::new(8),
            carry: Flop::new(),
            of_id: Register::array(ids, 8 * bytes),
            full_bytes: Register::array(ids, bytes - 1),
        }
    }

    fn update() {
        /// A turn is one step longer than the count, so the first zero in comes out again.
        let last = steps.get_bit(bytes);
        if step {
            steps = (steps << 1).replace_bit(0, load);
            if load {
                turn = chosen;
            } else if last {
                turn = 0;
            }
        }
        if rst {
            steps = 0;
            turn = 0;
        }

        /// A byte goes up if all below it are FF. Each turn notes those for the next.
        let sum = passing + carry.resize(8);
        let full = steps.get_bits::<2>(0).any() || (passing ^ carry.resize(8)).all();
        let mut ripples = 0.resize(ids);
        for i in 0..ids {
            if rst {
                of_id[i] = 0;
                full_bytes[i] = 0;
            } else if step && turn.get_bit(i) {
                of_id[i] = (of_id[i] << 8).replace_bit(0, sum);
                full_bytes[i] = (full_bytes[i] << 1).replace_bit(0, full);
            }
            top.option[i] = of_id[i] >> top_byte;
            ripples = ripples.replace_bit(i, full_bytes[i].all());
        }
        top.chosen = turn;
        if step {
            passing = top.result;
            carry = !last && (turn & ripples).any();
        }
        data = passing;
    }
}
