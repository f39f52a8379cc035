//! The digest of any CRC, at any width.

use super::polynomial::Polynomial;
use crate::blocks::prelude::*;
use crate::cores::CrcAlgorithm;

/// About half of a slice's bits reach each bit of its remainder, which is two levels of LUTs.
const SLICE_LANES: usize = 3;

/// How the frames that a digest is given begin and end.
#[derive(Clone, Copy)]
pub struct Framing {
    /// Zero bytes before each frame that the CRC does not cover.
    pub leading_zeros: usize,
    /// The empty lanes of a last beat, if they are always the same.
    pub empty_lanes: Option<usize>,
}

/// Divides whole beats, then takes back the zeros of the last beat's empty lanes. Only one matrix
/// is in the loop, whatever the length of the frame.
#[block]
impl CrcDigest {
    pub fn new(algorithm: CrcAlgorithm, shape: Shape, framing: Framing) -> Self {
        let (crc, bits, lanes) = (Polynomial(algorithm), algorithm.bits(), shape.lanes());
        let slice_bits = 8 * lanes.div_ceil(lanes.div_ceil(SLICE_LANES));
        let slices = if lanes > 1 {
            shape.data.div_ceil(slice_bits)
        } else {
            0
        };
        let slice = |index: usize| {
            let placed = |data| bit_cast_to(data, shape.data) << (index * slice_bits);
            LinearMap::from_function(slice_bits, |data| crc.absorb(crc.word(0), &placed(data)))
        };
        // The operand is the register, and above it a byte or the slices' remainders.
        let incoming = if slices == 0 {
            shape.data
        } else {
            slices * bits
        };
        let divide = |operand: Word| {
            let field = |low, bits| bit_cast_to(operand.clone() >> low, bits);
            let data = if slices == 0 {
                field(bits, shape.data)
            } else {
                Word::new(shape.data, 0u8)
            };
            let partials = (1..=slices).map(|index| field(index * bits, bits));
            partials.fold(crc.absorb(field(0, bits), &data), |sum, partial| {
                sum ^ partial
            })
        };
        let unwinds: Vec<usize> = match framing.empty_lanes {
            Some(empty) => Vec::from_iter((empty > 0).then_some(empty)),
            None => (0..bits_for(lanes - 1)).map(|bit| 1 << bit).collect(),
        };
        // A bit of the count of empty lanes changes at each multiple of its weight.
        let emptiness = |&weight: &usize| {
            let lanes_above = (weight..lanes).step_by(weight).map(|empty| lanes - empty);
            LinearMap::from_rows(lanes, [lanes_above.collect()])
        };
        let unwound =
            |&bytes: &usize| LinearMap::from_function(bits, |x| crc.unwind(x, bytes)).sharing();
        let tap = slices.min(1);
        let stages = tap + 1 + unwinds.len();
        let purpose = format!(
            "The {bits}-bit CRC of polynomial 0x{:X}. On a frame's last beat, m_axis_tcheck is its \
             check bytes. {}",
            algorithm.polynomial(),
            latency(stages)
        );
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape.with_check(8 * algorithm.check_bytes())),
            title: Title::new("crc", purpose),
            bits: Number::new(bits),
            slices: Number::new(slices),
            slice_bits: Number::new(slice_bits),
            unwinds: Number::new(unwinds.len()),
            /// The tap whose beat enters the register.
            tap: Number::new(tap),
            fixed_length: Flag::new(framing.empty_lanes.is_some()),
            init: Literal::new(crc.unwind(crc.word(algorithm.init()), framing.leading_zeros)),
            xor_out: Literal::new(crc.in_lanes(crc.word(algorithm.xor_out()))),
            slice: (0..slices)
                .map(|index| slice(index).sharing())
                .collect::<Vec<LinearMap>>(),
            partial: Register::array(slices, bits),
            incoming: Wire::new(incoming),
            divided: LinearMap::from_function(bits + incoming, divide).sharing(),
            remainder: Register::new(bits),
            so_far: Wire::array(unwinds.len() + 1, bits),
            emptiness: unwinds.iter().map(emptiness).collect::<Vec<LinearMap>>(),
            padded: Flop::array(unwinds.len()),
            unwound: unwinds.iter().map(unwound).collect::<Vec<LinearMap>>(),
            corrected: Register::array(unwinds.len(), bits),
            check_bytes: LinearMap::from_function(bits, |x| crc.in_lanes(crc.value(x))),
            beats: Delay::new(shape, stages),
        }
    }

    fn update() {
        connect(s_axis, beats, m_axis);

        /// First, outside the loop: what each slice of the beat adds to the remainder.
        incoming = s_axis.tdata.resize(incoming.bits());
        for i in 0..slices {
            slice[i].operand = (s_axis.tdata >> (i * slice_bits)).resize(slice_bits);
            if m_axis.tready {
                partial[i] = slice[i].result;
            }
            incoming = incoming.replace_bit(i * bits, partial[i]);
        }

        /// The division, a whole beat in each clock.
        let earlier = if beats.first_at[tap] { init } else { remainder };
        divided.operand = concat(incoming, earlier);
        if m_axis.tready && beats.valid_at[tap] {
            remainder = divided.result;
        }

        /// Empty lanes were divided as zeros. Each stage takes some of those back.
        so_far[0] = remainder;
        for i in 0..unwinds {
            emptiness[i].operand = !beats.keep_at[tap + i];
            unwound[i].operand = so_far[i];
            if m_axis.tready {
                padded[i] = emptiness[i].result.any();
                corrected[i] = if fixed_length || padded[i] {
                    unwound[i].result
                } else {
                    so_far[i]
                };
            }
            so_far[i + 1] = corrected[i];
        }

        /// The first check byte goes in the lowest lane.
        check_bytes.operand = so_far[unwinds];
        m_axis.tcheck = check_bytes.result ^ xor_out;
    }
}
