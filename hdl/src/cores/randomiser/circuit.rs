//! The pseudo-randomisers of CCSDS 131.0-B and 231.0-B.

use crate::blocks::prelude::*;
use crate::cores::lfsr::circuit::{extend, stepper};
use crate::cores::{Sequence, spelt};

/// The polynomial, with x^n in bit `n`, and the first bits of its sequence.
fn definition(sequence: Sequence) -> (u128, Word) {
    let (powers, start): (&[u32], _) = match sequence {
        Sequence::Tm255 => (&[8, 7, 5, 3, 0], "11111111"),
        Sequence::Tm131071 => (&[17, 14, 0], "00011100011100011"),
        Sequence::Tc255 => (&[8, 6, 4, 3, 2, 1, 0], "11111111"),
    };
    let polynomial = powers.iter().map(|power| 1 << power).sum();
    (
        polynomial,
        Word::from_bits(start.chars().map(|digit| digit == '1')),
    )
}

/// XORs each frame with the sequence, from its start.
#[block]
impl Randomiser {
    pub fn new(sequence: Sequence, lanes: usize) -> Self {
        let (shape, (polynomial, seed)) = (Shape::bytes(lanes), definition(sequence));
        let degree = seed.bits();
        let key = |state| {
            bit_cast_to(extend(polynomial, &state, shape.data), shape.data).mirrored_bytes()
        };
        let purpose = format!(
            "XORs each frame with the sequence of {}, from its start. Latency: 1 clock.",
            spelt(polynomial)
        );
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("randomiser", purpose),
            seed: Literal::new(seed),
            state: Register::new(degree),
            key: LinearMap::from_function(degree, key).sharing(),
            following: stepper(polynomial, degree, shape.data) as LinearMap,
            out: Slot::new(shape),
        }
    }

    fn update() {
        /// The state is the next bits of the sequence, the earliest in bit 0.
        following.operand = state;
        if (s_axis.tvalid && s_axis.tready) || rst {
            state = if s_axis.tlast || rst {
                seed
            } else {
                following.result
            };
        }

        /// The key is a beat of the sequence, in the order that bits are sent.
        key.operand = state;
        connect(s_axis, out, m_axis);
        out.s_axis.tdata = s_axis.tdata ^ key.result;
    }
}
