//! `randomiser`: the pseudo-randomisers of CCSDS 131.0-B and 231.0-B.

pub(super) mod circuit;

use super::{CoreSpec, Declared, WIDTH, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::keys::*;
use crate::yaml::choices;

choices! {
    /// A pseudo-random sequence, named after its use and its period in bits.
    pub enum Sequence ("sequence") {
        /// Telemetry: x^8 + x^7 + x^5 + x^3 + 1.
        Tm255 = "tm255",
        /// Telemetry: x^17 + x^14 + 1.
        Tm131071 = "tm131071",
        /// Telecommand: x^8 + x^6 + x^4 + x^3 + x^2 + x + 1.
        Tc255 = "tc255",
    }
}

/// A core that XORs each frame with a sequence, from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Randomiser {
    sequence: Sequence,
    width: Width,
}

impl Randomiser {
    /// The sequence.
    #[doc(hidden)]
    pub fn sequence(&self) -> Sequence {
        self.sequence
    }

    /// The size of an input beat.
    pub fn width(&self) -> Width {
        self.width
    }
}

keys! {
    KEYS {
        /// Pseudo-random sequence, named after its use and its period in bits.
        SEQUENCE: Sequence = key("sequence", &words());
        WIDTH;
    }
}

impl Declared for Randomiser {
    const NAME: &str = "randomiser";
    const SUMMARY: &str = "XORs each frame with a CCSDS pseudo-random sequence";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "sequence: tm255",
        "sequence: tm131071, width: 16",
        "sequence: tc255, width: 64",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            sequence: keys.value(&SEQUENCE)?,
            width: Width::read(keys)?,
        })
    }
}

impl CoreSpec for Randomiser {
    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::Randomiser::new(self.sequence, self.width.bytes()))
    }

    fn description(&self) -> Description {
        let bits = self.width.bits();
        let standard = match self.sequence {
            Sequence::Tm255 | Sequence::Tm131071 => "CCSDS 131.0-B",
            Sequence::Tc255 => "CCSDS 231.0-B",
        };
        Description::streaming(Stream::input(bits), Stream::output(bits))
            .sending(bits, 1)
            .following([standard])
    }
}
