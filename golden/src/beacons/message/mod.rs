//! Builds and explains messages. Each standard's layout is written once, and serves for both.

mod baudot;
mod bits;
mod error;
mod form;
mod glossary;
mod hex;
mod kind;
mod position;
mod reader;
mod report;
mod survey;
mod t001;
mod t018;
mod writer;

use super::Standard;
use crate::Bits;
use crate::bits::BitString;
use bits::Numbered;
pub use error::FieldError;
pub use glossary::KEYS;
pub use hex::HexError;
pub use kind::Syntax;
pub use reader::Entry;
pub use report::{Parity, Report};
pub use survey::Key;

impl Standard {
    fn id(self, bits: &BitString) -> String {
        hex::digits(&match self {
            Self::T001 => t001::id(bits),
            Self::T018 => t018::id(bits),
        })
    }

    fn lay_out(self, form: &mut dyn form::Form) -> form::Outcome<()> {
        match self {
            Self::T001 => t001::lay_out(form),
            Self::T018 => t018::lay_out(form),
        }
    }
}

/// A whole message, with its parity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    standard: Standard,
    self_test: bool,
    bits: BitString,
}

/// What [`Message::build`] made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Built {
    /// The message.
    pub message: Message,
    /// Values that the standard sends as the nearest that their fields hold.
    pub remarks: Vec<String>,
    /// Values that are sent as given, although the standard calls them invalid.
    pub warnings: Vec<String>,
}

impl Message {
    /// The message that has these keys and values.
    pub fn build(description: &[(&str, &str)]) -> Result<Built, FieldError> {
        writer::build(description)
    }

    /// The message of these bits, with its sync and its parity made anew.
    fn sealed(standard: Standard, self_test: bool, bits: &BitString) -> Self {
        let bits = match standard {
            Standard::T001 => {
                let end = t001::length(bits).min(bits.len());
                crate::beacons::t001::frame(&bits[24..end], self_test)
            }
            Standard::T018 => crate::coding::bch_encoder::Code::T018.codeword(&bits[..202]),
        };
        Self {
            standard,
            self_test,
            bits,
        }
    }

    /// The message with all of its parity made anew. Only an orbitography message can differ, as it
    /// may have data in place of BCH-2.
    pub fn with_new_parity(&self) -> Self {
        Self::sealed(self.standard, self.self_test, &self.bits)
    }

    /// Its generation.
    pub fn standard(&self) -> Standard {
        self.standard
    }

    /// Whether it is sent in self-test mode.
    pub fn is_self_test(&self) -> bool {
        self.self_test
    }

    /// Its 250 bits, or its 112 or 144 with the sync.
    pub fn bits(&self) -> Bits {
        Bits(self.bits.clone())
    }

    /// Its bits in hex. A T.018 message has two more in front: `00`, or `10` in self-test mode.
    pub fn hex(&self) -> String {
        let pad = match self.standard {
            Standard::T001 => vec![],
            Standard::T018 => vec![self.self_test, false],
        };
        hex::digits(&pad.into_iter().chain(self.bits.iter().by_vals()).collect())
    }

    /// The beacon's 23-hex or 15-hex ID.
    pub fn id(&self) -> String {
        self.standard.id(&self.bits)
    }

    /// The bytes that a `beacon_t018` or a `beacon_t001` core takes.
    pub fn core_input(&self) -> Vec<u8> {
        let input = match self.standard {
            Standard::T001 => self.bits.part(25..=self.bits.len()),
            Standard::T018 => self.bits.part(1..=202),
        };
        Bits(input).into_vec()
    }
}
