//! The K = 7 convolutional code of CCSDS 131.0-B-5, section 3, with its puncturing and NRZ-M.
//!
//! Frames mean nothing to it: there is no tail, and the register, the NRZ-M level and the place in
//! the puncturing pattern run on until reset. Symbols are packed eight to a byte with no gaps.

mod code;

use code::ByteTable;
pub use code::{Code, Rate};

use crate::coding::nrzm::Nrzm;
use crate::model::exact_bits;
use crate::{Bits, Model, PartialByte, Verdict};

/// The channel symbols of `bytes` from a new encoder, after NRZ-M if `nrzm` is set.
pub fn encode(code: Code, nrzm: bool, bytes: &[u8]) -> Bits {
    let mut encoder = Convolutional::new(code, nrzm);
    let mut out = Vec::new();
    encoder.push(bytes, &mut out);
    exact_bits(out, encoder.partial_byte())
}

/// The streaming model of the `convolutional` core.
#[derive(Clone, Debug)]
pub struct Convolutional {
    tables: &'static [ByteTable],
    nrzm: bool,
    state: State,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    level: Nrzm,
    /// Its low six bits are the encoder's register.
    previous_byte: u8,
    /// The column of the puncturing pattern that the next bit falls in.
    column: usize,
    symbol_count: u64,
    /// The latest symbols, the newest in bit 0.
    latest: u32,
}

impl State {
    /// How many of the latest symbols have not gone out yet.
    fn waiting(&self) -> u32 {
        (self.symbol_count % 8) as u32
    }
}

impl Convolutional {
    /// A model with a cleared register, at level 0 and the first column of the puncturing pattern.
    /// With `nrzm`, bits are NRZ-M coded before they enter the register.
    pub fn new(code: Code, nrzm: bool) -> Self {
        Self {
            tables: code.tables(),
            nrzm,
            state: State::default(),
        }
    }

    /// Loads the register from the low six bits of `history`, the newest in bit 0, to take up a
    /// stream in its middle. A reset clears it again.
    #[must_use]
    #[doc(hidden)]
    pub fn with_history(mut self, history: u8) -> Self {
        self.state.previous_byte = history;
        self
    }

    /// The number of symbols since reset, counting those in [`Model::partial_byte`].
    pub fn symbol_count(&self) -> u64 {
        self.state.symbol_count
    }
}

impl Model for Convolutional {
    fn push(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        out.reserve(2 * bytes.len());
        let mut state = self.state;
        for &byte in bytes {
            let byte = if self.nrzm {
                state.level.encode(byte)
            } else {
                byte
            };
            let table = &self.tables[state.column];
            let symbols = table.symbols(state.previous_byte, byte);
            let mut waiting = state.waiting() + table.symbol_count;
            state.latest = (state.latest << table.symbol_count) | u32::from(symbols);
            while waiting >= 8 {
                waiting -= 8;
                out.push((state.latest >> waiting) as u8);
            }
            state.previous_byte = byte;
            state.column = table.next_column;
            state.symbol_count += u64::from(table.symbol_count);
        }
        self.state = state;
    }

    fn end_frame(&mut self, _out: &mut Vec<u8>) -> Verdict {
        Verdict::Good
    }

    fn reset(&mut self) {
        self.state = State::default();
    }

    fn partial_byte(&self) -> Option<PartialByte> {
        let bits = self.state.waiting();
        let byte = (self.state.latest << (8 - bits)) as u8;
        (bits > 0).then_some(PartialByte { byte, bits })
    }
}
