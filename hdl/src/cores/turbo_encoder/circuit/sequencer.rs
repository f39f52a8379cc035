//! The steps of a codeword, and the two frame bits that each one takes.

use crate::blocks::prelude::*;

/// Section 6.3's t and p for each quarter of the steps: t = (19i + 1) mod 4 picks the prime.
const QUARTERS: [(usize, usize); 4] = [(1, 37), (0, 31), (3, 47), (2, 43)];
/// How many bytes further on an odd step reads than the even step before it.
const ODD_OFFSET: usize = 21;

/// Counts the frame's steps and then the tail's. A bit is addressed by its pair: 4 times its byte,
/// plus which two bits of that byte. Step s takes bit s, and bit 8c + 2t + 1 - s mod 2 (all counted
/// from 0), where c grows by p mod k2 every second step.
#[block]
impl Sequencer {
    pub fn new(frame_bytes: usize, tail_steps: usize) -> Self {
        let byte_bits = bits_for(frame_bytes + 47);
        let by_quarter = |bits, values: [usize; 4]| {
            let quarters = |bit: usize| (0..4).filter(|&i| values[i] >> bit & 1 == 1).collect();
            LinearMap::from_rows(4, (0..bits).map(quarters))
        };
        let pair_bits = bits_for(4 * frame_bytes - 1);
        let purpose = "Counts the steps of a codeword, and computes the permutation of section \
            6.3 as it goes. It addresses pairs of bits: 4 times the byte, plus the pair in it. The \
            outputs belong to the present step.";
        Self {
            /// Moves to the next step.
            advance: Input::bit(),
            /// A whole frame waits.
            start: Input::bit(),
            in_frame: Output::bit(),
            /// One-hot: the step of the tail.
            in_tail: Output::new(tail_steps),
            odd_step: Output::bit(),
            ordered_pair: Output::new(pair_bits),
            permuted_pair: Output::new(pair_bits),
            title: Title::new("sequencer", purpose),
            k2: Literal::new(Word::new(byte_bits + 1, frame_bytes)),
            odd_offset: Literal::new(Word::new(byte_bits, ODD_OFFSET)),
            byte_bits: Number::new(byte_bits),
            reading: Flop::new(),
            tail: Register::new(tail_steps),
            step: Register::new(pair_bits + 1),
            in_quarter: Countdown::new(2 * frame_bytes),
            quarter: Register::new(4),
            t: by_quarter(2, QUARTERS.map(|(t, _)| t)) as LinearMap,
            /// Every prime is odd, so its lowest bit is left to a constant.
            p: by_quarter(6, QUARTERS.map(|(_, p)| p - 1)) as LinearMap,
            c: Register::new(pair_bits - 2),
            following_c: Register::new(byte_bits),
        }
    }

    fn update() {
        /// The frame, then the tail, and straight on to the next frame if one waits.
        let frame_ends = reading && quarter.get_bit(3) && in_quarter.last;
        if rst {
            reading = false;
            tail = 0;
        } else if advance {
            reading = if reading {
                !frame_ends
            } else {
                start && !(tail << 1).any()
            };
            tail = (tail << 1).replace_bit(0, frame_ends);
        }

        /// The quarter of the frame is one-hot. It picks the pair t and the prime p.
        in_quarter.rst = !reading;
        in_quarter.step = advance;
        t.operand = quarter;
        p.operand = quarter;
        if !reading {
            quarter = 1;
        } else if advance && in_quarter.last {
            quarter <<= 1;
        }

        /// Even and odd steps each have a byte c, and share a loop of two stages: add p, then
        /// reduce mod k2. After a quarter's k2 additions both are back where they started.
        let excess = following_c.resize(byte_bits + 1) - k2;
        if advance {
            if reading {
                step += 1;
                following_c = c.resize(byte_bits) + p.result.replace_bit(0, true);
                c = if excess.get_bit(byte_bits) {
                    following_c.resize(c.bits())
                } else {
                    excess.resize(c.bits())
                };
            } else {
                step = 0;
                c = 0;
                following_c = odd_offset;
            }
        }
        in_frame = reading;
        in_tail = tail;
        odd_step = step.get_bit(0);
        ordered_pair = step >> 1;
        permuted_pair = concat(c, t.result);
    }
}
