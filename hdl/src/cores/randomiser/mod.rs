//! `randomiser`: the pseudo-randomisers of CCSDS 131.0-B and 231.0-B.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Parameter, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::design::yaml::{Node, Problem, choices};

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

impl CoreSpec for Randomiser {
    fn core_type() -> CoreType {
        CoreType {
            name: "randomiser",
            summary: "XORs each frame with a CCSDS pseudo-random sequence",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&["type", "sequence", "width"])?;
        Ok(Self {
            sequence: fields.choice("sequence")?,
            width: Width::read(&fields)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            ("sequence", self.sequence.to_string()),
            ("width", self.width.to_string()),
        ]
    }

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
