//! `bch_encoder`: the codes of C/S T.018, Appendix B and C/S T.001, Annex B.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Parameter};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::design::yaml::{Node, Problem, choices};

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

impl CoreSpec for BchEncoder {
    fn core_type() -> CoreType {
        CoreType {
            name: "bch_encoder",
            summary: "Appends the BCH parity of a 406 MHz beacon's message",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let code = core.fields(&["type", "code"])?.choice("code")?;
        Ok(Self { code })
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![("code", self.code.to_string())]
    }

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
