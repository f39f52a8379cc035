//! `checksum`: simple sums over a frame.

pub(super) mod circuit;

use super::{CoreSpec, Declared, MODE, Mode, WIDTH, Width};
use crate::blocks::Circuit;
use crate::cores::parts::trailer;
use crate::description::Description;
use crate::keys::*;
use crate::yaml::choices;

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

keys! {
    KEYS {
        /// How the bytes of a frame are summed.
        ALGORITHM: ChecksumAlgorithm = key("algorithm", &words());
        MODE;
        WIDTH;
    }
}

impl Declared for Checksum {
    const NAME: &str = "checksum";
    const SUMMARY: &str = "Appends or checks a byte sum, an XOR or a Fletcher-16";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "algorithm: fletcher16, width: 16",
        "algorithm: sum8",
        "algorithm: sum16, width: 24",
        "algorithm: sum16, mode: check",
        "algorithm: xor8, mode: check, width: 64",
        "algorithm: fletcher16",
        "algorithm: fletcher16, mode: check, width: 56",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            algorithm: keys.value(&ALGORITHM)?,
            mode: keys.value(&MODE)?,
            width: Width::read(keys)?,
        })
    }
}

impl CoreSpec for Checksum {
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
