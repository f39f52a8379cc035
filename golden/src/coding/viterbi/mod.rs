//! The soft-decision Viterbi decoder for the K = 7 code of CCSDS 131.0-B-5, section 3.
//!
//! A symbol is positive for a one and negative for a zero, and zero if nothing is known. The
//! decoder takes a block at a time and traces back over all of it, so its answer is the most
//! likely one. [`Receiver`](crate::ground::receiver::Receiver) cuts a stream into such blocks.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod plain;

use crate::coding::convolutional::Code;

/// A state is the latest six input bits, the newest in bit 0.
const STATES: usize = 64;
/// A step moves a metric by at most 256, so this many leave ample room in an `i16`.
const STEPS_BETWEEN_RESCALING: usize = 32;
/// The starting metric of a state that is ruled out: more than six steps can make up.
const RULED_OUT: i16 = -4096;

/// How well the best path to each state correlates with the symbols.
type Metrics = [i16; STATES];

/// For the two symbols of a bit, ±1 as they are sent on leaving each of the lower 32 states with a zero. Both taps
/// reach both ends of the register, so the other three branches of a butterfly follow by sign.
type Signs = [[i16; STATES / 2]; 2];

/// Takes the metrics through a step for each pair of symbols. Bit s of a step's decisions says
/// whether state s was best reached from the upper of its two predecessors.
type Kernel = fn(&Signs, &mut Metrics, &[[i8; 2]], &mut [u64]);

/// A decoder, with its work space of 10 bytes for each bit of a block.
#[derive(Clone, Debug)]
pub struct Viterbi {
    code: Code,
    signs: Signs,
    kernel: Kernel,
    pairs: Vec<[i8; 2]>,
    decisions: Vec<u64>,
}

impl Viterbi {
    /// A decoder for `code`, which uses AVX2 if the processor has it.
    pub fn new(code: Code) -> Self {
        let sign =
            |output: usize, state: usize| 2 * i16::from(code.outputs(2 * state as u8)[output]) - 1;
        Self {
            code,
            signs: [0, 1].map(|output| std::array::from_fn(|state| sign(output, state))),
            kernel: fastest_kernel(),
            pairs: Vec::new(),
            decisions: Vec::new(),
        }
    }

    /// Appends the `bytes` that a new encoder most likely took to send `symbols`.
    ///
    /// Symbols beyond those of `bytes` make the last bits surer. Missing ones count as unknown.
    pub fn decode(&mut self, symbols: &[i8], bytes: usize, out: &mut Vec<u8>) {
        self.resume(0, 0, symbols, bytes, out);
    }

    /// The same for an encoder that is in `state`, and in `column` of its puncturing pattern.
    pub(crate) fn resume(
        &mut self,
        state: u8,
        column: usize,
        symbols: &[i8],
        bytes: usize,
        out: &mut Vec<u8>,
    ) {
        self.depuncture(column, symbols);
        let steps = self.pairs.len().max(8 * bytes);
        self.pairs.resize(steps, [0; 2]);
        self.decisions.resize(steps, 0);
        let mut metrics = [RULED_OUT; STATES];
        metrics[usize::from(state) % STATES] = 0;
        (self.kernel)(&self.signs, &mut metrics, &self.pairs, &mut self.decisions);

        let best = (0..STATES).rev().max_by_key(|&state| metrics[state]);
        let back = |state: u64, decisions: &u64| (state >> 1) | ((decisions >> state & 1) << 5);
        let (wanted, beyond) = self.decisions.split_at(8 * bytes);
        let mut state = beyond.iter().rfold(best.unwrap_or(0) as u64, back);
        let start = out.len();
        out.resize(start + bytes, 0);
        for (byte, steps) in out[start..].iter_mut().zip(wanted.as_chunks::<8>().0).rev() {
            // The state after a byte holds six of its bits, and that six steps earlier the rest.
            let earlier = steps[2..].iter().rfold(state, back);
            *byte = (earlier << 6 | state) as u8;
            state = steps[..2].iter().rfold(earlier, back);
        }
    }

    fn depuncture(&mut self, column: usize, symbols: &[i8]) {
        self.pairs.clear();
        if self.code.period() == 1 {
            let (pairs, lone) = symbols.as_chunks();
            self.pairs.extend_from_slice(pairs);
            return self.pairs.extend(lone.iter().map(|&c1| [c1, 0]));
        }
        let mut symbols = symbols.iter().copied();
        let mut next = |sent: bool| if sent { symbols.next() } else { Some(0) };
        // The symbols may stop between the two of a bit, and the first still counts.
        let pair = |[c1, c2]: [bool; 2]| Some([next(c1)?, next(c2).or(c1.then_some(0))?]);
        self.pairs.extend(self.code.sent(column).map_while(pair));
    }
}

fn fastest_kernel() -> Kernel {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = avx2::kernel() {
        return kernel;
    }
    plain::advance
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coding::convolutional::Rate;

    #[test]
    fn the_fastest_kernel_decides_as_the_plain_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let signs = Viterbi::new(Code::new(Rate::Half)).signs;
        // Full scale tests the room in the metrics, and small values the ties.
        let alphabets = [
            (-128..=127).collect(),
            vec![-128, 127],
            vec![-128],
            vec![-1, 0, 1],
        ];
        for alphabet in alphabets {
            let mut symbol = || *random.choice(&alphabet).unwrap();
            let pairs: Vec<_> = (0..5001).map(|_| [symbol(), symbol()]).collect();
            let [fast, plain] = [fastest_kernel(), plain::advance].map(|kernel| {
                let (mut metrics, mut decisions) = ([RULED_OUT; STATES], vec![0; pairs.len()]);
                metrics[5] = 0;
                kernel(&signs, &mut metrics, &pairs, &mut decisions);
                (metrics, decisions)
            });
            assert!(fast == plain, "symbols from {alphabet:?}");
        }
    }
}
