//! The K = 7, rate 1/2 encoder.

use crate::blocks::prelude::*;
use crate::cores::ConvolutionalCode;

/// How many bits before the newest each generator taps: 171 and 133 octal.
const G1: [usize; 5] = [0, 1, 2, 3, 6];
const G2: [usize; 5] = [0, 2, 3, 5, 6];
const MEMORY: usize = 6;

/// Gives two bytes of symbols for each byte, a beat every clock.
#[block]
impl Encoder {
    pub fn new(code: ConvolutionalCode, lanes: usize) -> Self {
        let (input, output) = (Shape::bytes(lanes), Shape::bytes(2 * lanes));
        // The window is the beat, and above it the low bits of the byte before.
        let tapped = |time: usize, back: &usize| match time.checked_sub(*back) {
            Some(time) => time ^ 7,
            None => input.data + back - time - 1,
        };
        let is_g2 = |bit: usize| bit.is_multiple_of(2) != code.g2_first();
        let symbol = |bit: usize| {
            let (time, generator) = ((bit ^ 7) / 2, if is_g2(bit) { G2 } else { G1 });
            generator.iter().map(|back| tapped(time, back)).collect()
        };
        let mut generators = ["G1 = 171", "G2 = 133"];
        if code.invert_g2() {
            generators[1] = "G2 = 133 inverted";
        }
        generators.rotate_left(code.g2_first().into());
        let purpose = format!(
            "The K = 7 convolutional code of CCSDS 131.0-B, section 3: {}. Latency: 1 clock.",
            generators.join(", then ")
        );
        let inverted = (0..output.data).map(|bit| code.invert_g2() && is_g2(bit));
        Self {
            s_axis: Sink::new(input),
            m_axis: Source::new(output),
            title: Title::new("convolutional", purpose),
            lanes: Number::new(lanes),
            inverted_symbols: Literal::new(Word::from_bits(inverted)),
            latest: Wire::new(MEMORY),
            history: Register::new(MEMORY),
            symbols: LinearMap::from_rows(input.data + MEMORY, (0..output.data).map(symbol)),
            doubled_keep: LinearMap::wiring(lanes, (0..2 * lanes).map(|lane| lane / 2)),
            out: Slot::new(output),
        }
    }

    fn update() {
        /// The last six bits, the newest in bit 0. They run on across frames.
        latest = s_axis.tdata.resize(MEMORY);
        for i in 1..lanes {
            if s_axis.tkeep.get_bit(i) {
                latest = (s_axis.tdata >> (8 * i)).resize(MEMORY);
            }
        }
        if rst {
            history = 0;
        } else if s_axis.tvalid && s_axis.tready {
            history = latest;
        }

        /// Two symbols for each bit. The first of them is bit 7.
        let window = concat(history, s_axis.tdata);
        symbols.operand = window;
        doubled_keep.operand = s_axis.tkeep.resize(lanes).replace_bit(0, true);
        connect(s_axis, out);
        out.s_axis.tdata = symbols.result ^ inverted_symbols;
        out.s_axis.tkeep = doubled_keep.result;
        connect(out, m_axis);
        m_axis.tkeep = out.m_axis.tkeep.replace_bit(0, true).replace_bit(1, true);
    }
}
