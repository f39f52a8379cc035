//! The iterative decoder for the turbo codes of CCSDS 131.0-B-5, section 6.
//!
//! Each component code is decoded by max-log-MAP, with its extrinsic information scaled down. That
//! needs no estimate of the noise, and does not depend on the scale of the symbols.

use std::array::from_fn;

use crate::coding::turbo_encoder::Code;
use crate::coding::turbo_encoder::code::{Encoder, State, TAIL_STEPS};

const MOST_ITERATIONS: usize = 16;
/// Makes up for the overconfidence of taking the best path for the sum of all paths.
const EXTRINSIC_SCALE: f32 = 0.75;
const STATES: usize = 16;
const BUTTERFLIES: usize = STATES / 2;

/// How well the best path through each state correlates with what is known.
type Metrics = [f32; STATES];
/// What is known of outputs 0 to 3 at one step: positive for a one.
type Step = [f32; 4];

const AT_STATE_ZERO: Metrics = {
    let mut metrics = [f32::NEG_INFINITY; STATES];
    metrics[0] = 0.0;
    metrics
};

/// Each output, as ±1, on the branch from state 2i to state i. Every connection vector taps both
/// ends of the register, so the other three branches of a butterfly follow by sign.
const SIGNS: [[f32; BUTTERFLIES]; 4] = {
    let mut signs = [[0.0; BUTTERFLIES]; 4];
    let mut index = 0;
    while index < 4 * BUTTERFLIES {
        let (output, butterfly) = (index / BUTTERFLIES, index % BUTTERFLIES);
        let state = State(2 * butterfly as u8);
        let sent = state.step(state.terminating_input()).1[output];
        signs[output][butterfly] = if sent { 1.0 } else { -1.0 };
        index += 1;
    }
    signs
};

/// A decoder, with its work space.
#[derive(Clone, Debug)]
pub struct TurboDecoder {
    code: Code,
    /// For encoders a and b. Output 0 of a frame bit includes what the other decoder says of it.
    steps: [Vec<Step>; 2],
    forward: Vec<Metrics>,
}

impl TurboDecoder {
    /// A decoder for `code`.
    pub fn new(code: Code) -> Self {
        Self {
            code,
            steps: Default::default(),
            forward: Vec::new(),
        }
    }

    /// Appends the frame that was most likely sent, and says whether the decoding converged: that
    /// is, whether both component decoders came to agree on every bit.
    ///
    /// A symbol is positive for a one and negative for a zero. Missing ones count as unknown.
    pub fn decode(&mut self, symbols: &[i8], out: &mut Vec<u8>) -> bool {
        let permutation = self.code.permutation();
        self.distribute(symbols);
        let [a, b] = &mut self.steps;
        let received: Vec<f32> = a[..permutation.len()].iter().map(|step| step[0]).collect();
        // In the order of each one's own encoder.
        let mut beliefs = [received.clone(), received.clone()];
        let [of_a, of_b] = &mut beliefs;
        let places = || permutation.iter().map(|&bit| usize::from(bit)).enumerate();

        let mut agreements = 0;
        for _ in 0..MOST_ITERATIONS {
            believe(a, &mut self.forward, of_a);
            for (step, bit) in places() {
                b[step][0] = received[bit] + EXTRINSIC_SCALE * (of_a[bit] - a[bit][0]);
            }
            believe(b, &mut self.forward, of_b);
            for (step, bit) in places() {
                a[bit][0] = received[bit] + EXTRINSIC_SCALE * (of_b[step] - b[step][0]);
            }
            // They can agree in passing on a few wrong bits, so they must agree twice.
            let agree = places().all(|(step, bit)| of_a[bit] * of_b[step] > 0.0);
            agreements = if agree { agreements + 1 } else { 0 };
            if agreements == 2 {
                break;
            }
        }

        let start = out.len();
        out.resize(start + self.code.frame_bytes(), 0);
        for (step, bit) in places() {
            out[start + bit / 8] |= u8::from(of_b[step] > 0.0) << (7 - bit % 8);
        }
        agreements > 0
    }

    fn distribute(&mut self, symbols: &[i8]) {
        let length = 8 * self.code.frame_bytes() + TAIL_STEPS;
        self.steps = [(); 2].map(|()| vec![[0.0; 4]; length]);
        let sent = |step| {
            let outputs = self.code.rate().sent(step).iter();
            outputs.map(move |&(encoder, output): &(Encoder, _)| (encoder as usize, step, output))
        };
        for ((encoder, step, output), &symbol) in (0..length).flat_map(sent).zip(symbols) {
            self.steps[encoder][step][output] = symbol.into();
        }
    }
}

/// One pass of max-log-MAP. Gives each frame bit's likelihood, in the units of the symbols.
fn believe(steps: &[Step], forward: &mut Vec<Metrics>, beliefs: &mut [f32]) {
    forward.clear();
    let mut before = AT_STATE_ZERO;
    for step in steps {
        forward.push(before);
        let branches = branches(step);
        let mut after = [0.0; STATES];
        for (i, branch) in branches.into_iter().enumerate() {
            let (even, odd) = (before[2 * i] - before[0], before[2 * i + 1] - before[0]);
            after[i] = max(even + branch, odd - branch);
            after[i + BUTTERFLIES] = max(even - branch, odd + branch);
        }
        before = after;
    }

    let mut after = AT_STATE_ZERO;
    for (index, (step, before)) in steps.iter().zip(forward).enumerate().rev() {
        let branches = branches(step);
        let mut earlier = [0.0; STATES];
        // The best path with a zero, and with a one, through each butterfly.
        let mut best = [[0.0; BUTTERFLIES]; 2];
        for (i, branch) in branches.into_iter().enumerate() {
            let (even, odd) = (before[2 * i], before[2 * i + 1]);
            let (low, high) = (after[i] - after[0], after[i + BUTTERFLIES] - after[0]);
            earlier[2 * i] = max(low + branch, high - branch);
            earlier[2 * i + 1] = max(low - branch, high + branch);
            let straight_is_one = usize::from(SIGNS[0][i] > 0.0);
            best[straight_is_one][i] = max(even + low, odd + high) + branch;
            best[1 - straight_is_one][i] = max(even + high, odd + low) - branch;
        }
        if let Some(belief) = beliefs.get_mut(index) {
            let [zero, one] = best.map(greatest);
            *belief = (one - zero) / 2.0;
        }
        after = earlier;
    }
}

fn branches(step: &Step) -> [f32; BUTTERFLIES] {
    let term = |output: usize, i: usize| SIGNS[output][i] * step[output];
    from_fn(|i| (term(0, i) + term(1, i)) + (term(2, i) + term(3, i)))
}

/// Unlike `f32::max` this ignores NaN, which cannot arise, and so is one instruction.
fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

fn greatest(values: [f32; BUTTERFLIES]) -> f32 {
    let [a, b, c, d] = from_fn(|i| max(values[i], values[i + 4]));
    max(max(a, c), max(b, d))
}
