//! `bch_encoder`: the codes of C/S T.018, Appendix B and C/S T.001, Annex B.

pub(super) mod circuit;

use super::{CoreSpec, Declared};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::keys::*;
use crate::yaml::choices;

choices! {
    /// A shortened BCH code.
    pub enum BchCode ("BCH code") {
        /// (250,202).
        T018 = "t018",
        /// (82,61).
        T001Bch1 = "t001_bch1",
        /// (38,26).
        T001Bch2 = "t001_bch2",
    }
}

impl BchCode {
    /// The bits that it protects.
    pub(crate) fn data_bits(self) -> usize {
        match self {
            Self::T018 => 202,
            Self::T001Bch1 => 61,
            Self::T001Bch2 => 26,
        }
    }
}

/// A core that appends BCH parity to each frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BchEncoder {
    code: BchCode,
}

impl BchEncoder {
    /// The code.
    pub fn code(&self) -> BchCode {
        self.code
    }
}

keys! {
    KEYS {
        /// BCH code: `t018` is (250,202), `t001_bch1` (82,61) and `t001_bch2` (38,26).
        CODE: BchCode = key("code", &words());
    }
}

impl Declared for BchEncoder {
    const NAME: &str = "bch_encoder";
    const SUMMARY: &str = "Appends the BCH parity of a 406 MHz beacon's message";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &["code: t018", "code: t001_bch1", "code: t001_bch2"];

    fn read(keys: &Values) -> Result<Self, Problem> {
        keys.value(&CODE).map(|code| Self { code })
    }
}

impl CoreSpec for BchEncoder {
    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::BchEncoder::new(self.code))
    }

    fn description(&self) -> Description {
        Description::streaming(Stream::input(8), Stream::output(8))
            .sending(8, 1)
            .following([match self.code {
                BchCode::T018 => "C/S T.018",
                _ => "C/S T.001",
            }])
    }
}
