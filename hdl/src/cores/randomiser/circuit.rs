//! The pseudo-randomisers of CCSDS 131.0-B and 231.0-B.

use crate::blocks::prelude::*;
use crate::cores::lfsr::circuit::{extend, stepper};
use crate::cores::{Sequence, spelt};

/// XORs each frame with the sequence, from its start.
#[derive(LogicBlock)]
pub struct Randomiser {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    seed: Literal,
    state: Register,
    key: LinearMap,
    following: LinearMap,
    out: Slot,
}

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
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("randomiser", purpose),
            seed: Literal::new(seed),
            state: Register::new(degree),
            key: LinearMap::from_function(degree, key).sharing(),
            following: stepper(polynomial, degree, shape.data),
            out: Slot::new(shape),
        }
    }
}

impl Logic for Randomiser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state);
        comment!("The state is the next bits of the sequence, the earliest in bit 0.");
        self.following.operand.next = self.state.q.val();
        if (self.s_axis.tvalid.val() && self.s_axis.tready.val()) || self.rst.val() {
            if self.s_axis.tlast.val() || self.rst.val() {
                self.state.d.next = self.seed.val();
            } else {
                self.state.d.next = self.following.result.val();
            }
        }

        comment!("The key is a beat of the sequence, in the order that bits are sent.");
        self.key.operand.next = self.state.q.val();
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        self.out.s_axis.tdata.next = self.s_axis.tdata.val() ^ self.key.result.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Randomiser);
