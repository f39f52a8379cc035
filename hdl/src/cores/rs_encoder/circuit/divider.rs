//! Division by the generator polynomial, for one byte lane.

use super::field::{Symbols, generator};
use crate::blocks::prelude::*;
use crate::cores::RsCode;

/// The non-empty subsets of a nibble's bits.
const SUBSETS: usize = 15;

/// The remainders of the codewords that take turns in one lane.
///
/// What is registered of the feedback byte is every XOR of each of its nibbles, so that a bit of a
/// remainder is one LUT of three flip-flops. The products are thus added a step late, and the last
/// stage is shorter by that step.
#[block(no_reset)]
impl Divider {
    pub fn new(code: RsCode, codewords: usize) -> Self {
        let (symbols, coefficients) = (Symbols::new(code.basis()), generator(code.e()));
        let taps = coefficients.len();
        let stage_bits = |tap| 8 * (codewords - usize::from(tap == taps - 1));
        let purpose = format!(
            "Divides by the generator polynomial of RS(255,{}), in the {} basis throughout.\n\
             Codewords that take turns here: {codewords}.",
            255 - taps,
            code.basis()
        );
        Self {
            /// Takes `data` at the next edge.
            step: Input::bit(),
            /// With `step`, zeroes the remainders.
            clear: Input::bit(),
            /// With `step`, feeds nothing back, so that the remainders shift out. High with `clear` too.
            drain: Input::bit(),
            data: Input::new(8),
            /// `data` plus the highest byte of its codeword's remainder.
            sum: Output::new(8),
            title: Title::new("rs_divider", purpose),
            taps: Number::new(taps),
            stage_bits: (0..taps)
                .map(|tap| Number::new(stage_bits(tap)))
                .collect::<Vec<Number>>(),
            feedback: Register::new(2 * SUBSETS),
            nibble_xors: nibble_xors() as LinearMap,
            product: coefficients
                .iter()
                .map(|&g| product(&symbols, g))
                .collect::<Vec<LinearMap>>(),
            /// What leaves the stage below each tap, and at last the top stage.
            carried: Wire::array(taps + 1, 8),
            /// Each stage's bytes, oldest lowest, below the byte that enters it.
            queue: (0..taps)
                .map(|tap| Wire::new(stage_bits(tap) + 8))
                .collect::<Vec<Wire>>(),
            remainder: (0..taps)
                .map(|tap| Register::new(stage_bits(tap)))
                .collect::<Vec<Register>>(),
        }
    }

    fn update() {
        /// The feedback times the generator's coefficient of x^n. Each bit takes one XOR of either
        /// nibble. The generator is a palindrome, so a product serves two taps.
        for n in 0..taps {
            product[n].operand = feedback;
        }

        /// Stage n holds the x^n byte of each remainder, the oldest lowest. The feedback is
        /// registered, so its products are added one step late and the top stage is a byte short.
        carried[0] = 0;
        for n in 0..taps {
            queue[n] = remainder[n];
            queue[n] = queue[n].replace_bit(stage_bits[n], carried[n] ^ product[n].result);
            carried[n + 1] = queue[n].resize(8);
        }
        if step {
            for n in 0..taps {
                remainder[n] = if clear { 0 } else { queue[n] >> 8 };
            }
        }

        /// The feedback is kept as every XOR of its low nibble (bits 14:0) and of its high one
        /// (29:15): bit m - 1 of each half is the XOR of the bits under the mask m.
        sum = data ^ carried[taps];
        nibble_xors.operand = sum;
        if step {
            feedback = if drain { 0 } else { nibble_xors.result };
        }
    }
}

/// Bit `m - 1` is the XOR of the low nibble under the mask `m`; the high nibble's bits follow.
fn nibble_xors() -> LinearMap {
    let masks = (1..=SUBSETS).chain((1..=SUBSETS).map(|mask| mask << 4));
    let row = |mask: usize| (0..8).filter(|bit| mask >> bit & 1 == 1).collect();
    LinearMap::from_rows(8, masks.map(row))
}

/// From a byte's [`nibble_xors`] to the byte times `factor`.
fn product(symbols: &Symbols, factor: u8) -> LinearMap {
    let row = |bit: usize| {
        let feeds = |input: &usize| symbols.scale(1 << input, factor) >> bit & 1 == 1;
        let mask: usize = (0..8).filter(feeds).map(|input| 1 << input).sum();
        let low = (mask & 0xF).checked_sub(1);
        let high = (mask >> 4).checked_sub(1).map(|subset| SUBSETS + subset);
        low.into_iter().chain(high).collect()
    };
    LinearMap::from_rows(2 * SUBSETS, (0..8).map(row))
}
