//! The pseudo-randomisers of CCSDS 131.0-B-5, section 10 (telemetry) and CCSDS 231.0-B
//! (telecommand). The sequence restarts with each frame.

use std::sync::OnceLock;

use crate::coding::lfsr::Lfsr;
use crate::model::output_of;
use crate::{Model, Verdict};

/// Which pseudo-random sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sequence {
    /// Telemetry, 255 bits: x^8 + x^7 + x^5 + x^3 + 1.
    Tm255,
    /// Telemetry, 131071 bits: x^17 + x^14 + 1.
    Tm131071,
    /// Telecommand, 255 bits: x^8 + x^6 + x^4 + x^3 + x^2 + x + 1.
    Tc255,
}

impl Sequence {
    /// Eight periods, after which the sequence repeats on a byte boundary.
    fn cycle(self) -> &'static [u8] {
        static CYCLES: [OnceLock<Vec<u8>>; 3] = [const { OnceLock::new() }; 3];
        CYCLES[self as usize].get_or_init(|| match self {
            Self::Tm255 => generate(0b1_1010_1001, 0xFF),
            Self::Tm131071 => generate(1 << 17 | 1 << 14 | 1, 0b1_1000_1110_0011_1000),
            Self::Tc255 => generate(0b1_0101_1111, 0xFF),
        })
    }
}

/// Eight periods of the [`Lfsr`] with this polynomial and seed.
fn generate(polynomial: u128, seed: u64) -> Vec<u8> {
    let mut bits = Lfsr::new(polynomial, seed).expect("each seed fits its polynomial");
    let byte = |_| {
        bits.by_ref()
            .take(8)
            .fold(0, |byte, bit| byte << 1 | u8::from(bit))
    };
    (1..1 << polynomial.ilog2()).map(byte).collect()
}

/// The frame XORed with the sequence. Applying it again gives the frame back.
pub fn randomise(sequence: Sequence, frame: &[u8]) -> Vec<u8> {
    output_of(Randomiser::new(sequence), frame)
}

/// The streaming model of the `randomiser` core.
#[derive(Clone, Debug)]
pub struct Randomiser {
    sequence: Sequence,
    /// The place in the sequence's cycle, in bytes.
    position: usize,
}

impl Randomiser {
    /// A model at the start of a frame.
    pub fn new(sequence: Sequence) -> Self {
        Self {
            sequence,
            position: 0,
        }
    }
}

impl Model for Randomiser {
    fn push(&mut self, mut bytes: &[u8], out: &mut Vec<u8>) {
        let cycle = self.sequence.cycle();
        while !bytes.is_empty() {
            let masks = &cycle[self.position..];
            let (now, later) = bytes.split_at(bytes.len().min(masks.len()));
            out.extend(now.iter().zip(masks).map(|(byte, mask)| byte ^ mask));
            self.position = (self.position + now.len()) % cycle.len();
            bytes = later;
        }
    }

    fn end_frame(&mut self, _out: &mut Vec<u8>) -> Verdict {
        self.reset();
        Verdict::Good
    }

    fn reset(&mut self) {
        self.position = 0;
    }
}
