//! The self-test's sink.

use crate::blocks::prelude::*;

const BITS: usize = 32;
/// CRC-32's polynomial, lowest power in the top bit.
const POLYNOMIAL: usize = 0xEDB8_8320;

/// Folds every beat into a CRC-32, and compares that with a constant.
#[block]
impl Checker {
    pub fn new(shape: Shape, expected: u32) -> Self {
        let beat_bits = shape.data + shape.keep + 2;
        let lane_of = |bit: usize| Vec::from_iter((shape.keep > 0).then_some(bit / 8));
        let absorb = |operand: Word| {
            (0..beat_bits).fold(operand.get_bits::<BITS>(0), |state, bit| {
                let feedback = state.get_bit(0) ^ operand.get_bit(BITS + bit);
                (state >> 1) ^ if feedback { POLYNOMIAL } else { 0 }
            })
        };
        Self {
            /// Take no beat in the next cycle.
            pause: Input::bit(),
            s_axis: Sink::new(shape),
            /// The beats taken up to three cycles ago have the expected signature.
            agrees: Output::bit(),
            title: Title::new(
                "checker",
                "Compares the CRC-32 of a stream with the golden model's.",
            ),
            start: Literal::new(Word::ones(BITS)),
            expected: Literal::new(Word::new(BITS, expected)),
            keep_at: Number::new(shape.data),
            last_at: Number::new(shape.data + shape.keep),
            fields: Wire::new(beat_bits),
            ready: Flop::new(),
            empty_bits: LinearMap::from_rows(shape.keep, (0..shape.data).map(lane_of)),
            beat: Register::new(beat_bits),
            beat_valid: Flop::new(),
            crc: LinearMap::from_function(BITS + beat_bits, absorb).sharing(),
            signature: Register::new(BITS),
            equal: Flop::new(),
        }
    }

    fn update() {
        ready = !pause;
        s_axis.tready = ready;

        /// Cycle 1: hold {tuser, tlast, tkeep, tdata}, with zeros in the empty lanes.
        empty_bits.operand = !s_axis.tkeep;
        fields = s_axis.tdata & !empty_bits.result;
        fields = fields.replace_bit(keep_at, s_axis.tkeep);
        fields = fields.replace_bit(last_at, s_axis.tlast);
        beat = fields.replace_bit(last_at + 1, s_axis.tuser);
        beat_valid = !rst && s_axis.tvalid && ready;

        /// Cycle 2: fold it into the signature, lowest bit first.
        crc.operand = concat(beat, signature);
        if rst {
            signature = start;
        } else if beat_valid {
            signature = crc.result;
        }

        /// Cycle 3: compare.
        equal = signature == expected;
        agrees = equal;
    }
}
