//! Bytes to modulator symbols, most significant bit first as in all CCSDS standards.
//! Each symbol takes one byte of the output, with its earlier bit in the higher position.

use crate::model::output_of;
use crate::{Error, Model, Verdict};

/// The size of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolBits {
    /// One bit, for BPSK.
    One,
    /// Two bits, for QPSK.
    Two,
}

impl SymbolBits {
    /// Symbols of the given size.
    ///
    /// # Errors
    /// If `bits` is neither 1 nor 2.
    pub fn new(bits: usize) -> Result<Self, Error> {
        match bits {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            value => Err(Error::Parameter {
                name: "the bits in a symbol",
                value,
                legal: "1 or 2",
            }),
        }
    }
}

/// The symbols of a frame, one to a byte.
pub fn serialise(bits: SymbolBits, frame: &[u8]) -> Vec<u8> {
    output_of(Serialiser::new(bits), frame)
}

/// The streaming model of the `serialiser` core.
#[derive(Clone, Debug)]
pub struct Serialiser {
    bits: SymbolBits,
}

impl Serialiser {
    /// A model for symbols of the given size.
    pub fn new(bits: SymbolBits) -> Self {
        Self { bits }
    }
}

impl Model for Serialiser {
    fn push(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        match self.bits {
            SymbolBits::One => out.extend(bytes.iter().flat_map(split::<8>)),
            SymbolBits::Two => out.extend(bytes.iter().flat_map(split::<4>)),
        }
    }

    fn end_frame(&mut self, _out: &mut Vec<u8>) -> Verdict {
        Verdict::Good
    }

    fn reset(&mut self) {}
}

fn split<const SYMBOLS: usize>(byte: &u8) -> [u8; SYMBOLS] {
    let bits = 8 / SYMBOLS;
    std::array::from_fn(|i| (byte << (i * bits)) >> (8 - bits))
}
