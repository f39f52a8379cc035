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
#[derive(LogicBlock)]
pub struct Divider {
    pub clock: Signal<In, Clock>,
    /// Takes `data` at the next edge.
    pub step: Signal<In, Bit>,
    /// With `step`, zeroes the remainders.
    pub clear: Signal<In, Bit>,
    /// With `step`, feeds nothing back, so that the remainders shift out. High with `clear` too.
    pub drain: Signal<In, Bit>,
    pub data: Bus<In>,
    /// `data` plus the highest byte of its codeword's remainder.
    pub sum: Bus<Out>,
    title: Title,
    taps: Number,
    stage_bits: Vec<Number>,
    feedback: Register,
    nibble_xors: LinearMap,
    product: Vec<LinearMap>,
    /// What leaves the stage below each tap, and at last the top stage.
    carried: Vec<Bus<Local>>,
    /// Each stage's bytes, oldest lowest, below the byte that enters it.
    queue: Vec<Bus<Local>>,
    remainder: Vec<Register>,
}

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
            clock: Signal::default(),
            step: Signal::default(),
            clear: Signal::default(),
            drain: Signal::default(),
            data: Bus::new(8),
            sum: Bus::new(8),
            title: Title::new("rs_divider", purpose),
            taps: Number::new(taps),
            stage_bits: (0..taps).map(|tap| Number::new(stage_bits(tap))).collect(),
            feedback: Register::new(2 * SUBSETS),
            nibble_xors: nibble_xors(),
            product: coefficients.iter().map(|&g| product(&symbols, g)).collect(),
            carried: Bus::array(taps + 1, 8),
            queue: (0..taps).map(|tap| Bus::new(stage_bits(tap) + 8)).collect(),
            remainder: (0..taps)
                .map(|tap| Register::new(stage_bits(tap)))
                .collect(),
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

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, feedback);
        comment!(
            "The feedback times the generator's coefficient of x^n. Each bit takes one XOR of either \
             nibble. The generator is a palindrome, so a product serves two taps."
        );
        for n in 0..self.taps.val() {
            self.product[n].operand.next = self.feedback.q.val();
        }

        comment!(
            "Stage n holds the x^n byte of each remainder, the oldest lowest. The feedback is \
             registered, so its products are added one step late and the top stage is a byte short."
        );
        self.carried[0].next = 0.into();
        for n in 0..self.taps.val() {
            dff_setup!(self, clock, remainder[n]);
            self.queue[n].next = self.remainder[n].q.val();
            self.queue[n].next = self.queue[n].val().replace_bit(
                self.stage_bits[n].val(),
                self.carried[n].val() ^ self.product[n].result.val(),
            );
            self.carried[n + 1].next = self.queue[n].val();
        }
        if self.step.val() {
            for n in 0..self.taps.val() {
                if self.clear.val() {
                    self.remainder[n].d.next = 0.into();
                } else {
                    self.remainder[n].d.next = self.queue[n].val() >> 8;
                }
            }
        }

        comment!(
            "The feedback is kept as every XOR of its low nibble (bits 14:0) and of its high one \
             (29:15): bit m - 1 of each half is the XOR of the bits under the mask m."
        );
        self.sum.next = self.data.val() ^ self.carried[self.taps.val()].val();
        self.nibble_xors.operand.next = self.sum.val();
        if self.step.val() {
            if self.drain.val() {
                self.feedback.d.next = 0.into();
            } else {
                self.feedback.d.next = self.nibble_xors.result.val();
            }
        }
    }
}
