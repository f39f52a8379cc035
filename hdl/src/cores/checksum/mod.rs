//! `checksum`: simple sums over a frame.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Mode, Parameter, Width};
use crate::blocks::Circuit;
use crate::cores::parts::trailer;
use crate::description::Description;
use crate::design::yaml::{Node, Problem, choices};

choices! {
    /// How the bytes of a frame are summed.
    pub enum ChecksumAlgorithm ("algorithm") {
        /// The sum of the bytes, modulo 256.
        Sum8 = "sum8",
        /// The sum of the bytes, modulo 65536, sent high byte first.
        Sum16 = "sum16",
        /// The XOR of the bytes.
        Xor8 = "xor8",
        /// Fletcher's two sums, modulo 255, the second sent first.
        Fletcher16 = "fletcher16",
    }
}

impl ChecksumAlgorithm {
    /// The length of the checksum.
    fn check_bytes(self) -> usize {
        match self {
            Self::Sum8 | Self::Xor8 => 1,
            Self::Sum16 | Self::Fletcher16 => 2,
        }
    }
}

/// A core that appends or checks a checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checksum {
    algorithm: ChecksumAlgorithm,
    mode: Mode,
    width: Width,
}

impl Checksum {
    /// How the bytes are summed.
    #[doc(hidden)]
    pub fn algorithm(&self) -> ChecksumAlgorithm {
        self.algorithm
    }

    /// Whether it adds the check bytes or tests them.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The size of an input beat.
    pub fn width(&self) -> Width {
        self.width
    }
}

impl CoreSpec for Checksum {
    fn core_type() -> CoreType {
        CoreType {
            name: "checksum",
            summary: "Appends or checks a byte sum, an XOR or a Fletcher-16",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&["type", "algorithm", "mode", "width"])?;
        Ok(Self {
            algorithm: fields.choice("algorithm")?,
            mode: fields.or("mode", Mode::Append, Node::choice)?,
            width: Width::read(&fields)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            ("algorithm", self.algorithm.to_string()),
            ("mode", self.mode.to_string()),
            ("width", self.width.to_string()),
        ]
    }

    fn circuit(&self) -> Circuit {
        let digest = |shape, _| circuit::digest(self.algorithm, shape);
        Circuit::chain(trailer::stages(
            self.mode,
            self.width.bytes(),
            self.algorithm.check_bytes(),
            digest,
        ))
    }

    fn description(&self) -> Description {
        trailer::description(self.mode, self.width.bits())
    }
}
