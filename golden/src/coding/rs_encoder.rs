//! The Reed-Solomon encoder of CCSDS 131.0-B-5, section 4, with interleaving and virtual fill.
//!
//! The frame passes unchanged, and the check symbols of its codewords follow, interleaved in the
//! same way. Virtual fill needs no work, because leading zeros leave a remainder at zero.

use std::sync::OnceLock;

use crate::coding::reed_solomon::field;
pub use crate::coding::reed_solomon::{Basis, Code, Correction, Depth};
use crate::model::output_of;
use crate::{Error, Model, Verdict};

/// The codeblock: the frame followed by its check bytes.
///
/// # Errors
/// If the code cannot carry a frame of this length.
pub fn encode(code: Code, frame: &[u8]) -> Result<Vec<u8>, Error> {
    code.validate_frame_length(frame.len())?;
    Ok(output_of(RsEncoder::new(code), frame))
}

/// The streaming model of the `rs_encoder` core.
///
/// A frame of illegal length gets [`Verdict::WrongLength`], and check bytes that mean nothing.
#[derive(Clone, Debug)]
pub struct RsEncoder {
    code: Code,
    multiples: &'static Multiples,
    /// One for each codeword.
    remainders: Vec<Remainder>,
    /// The codeword that the next byte belongs to.
    turn: usize,
    frame_length: usize,
}

impl RsEncoder {
    /// A model at the start of a frame.
    pub fn new(code: Code) -> Self {
        Self {
            code,
            multiples: multiples(code.correction, code.basis),
            remainders: vec![Remainder::default(); code.depth.get()],
            turn: 0,
            frame_length: 0,
        }
    }
}

impl Model for RsEncoder {
    fn push(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(bytes);
        let depth = self.remainders.len();
        // One codeword at a time, so that its remainder stays in the processor's registers.
        for first in 0..depth.min(bytes.len()) {
            let remainder = &mut self.remainders[(self.turn + first) % depth];
            let symbols = bytes[first..].iter().step_by(depth);
            *remainder = symbols.fold(*remainder, |r, &symbol| r.step(symbol, self.multiples));
        }
        self.turn = (self.turn + bytes.len()) % depth;
        self.frame_length = self.frame_length.saturating_add(bytes.len());
    }

    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict {
        let start = out.len();
        out.resize(start + self.code.check_length(), 0);
        for (codeword, remainder) in self.remainders.iter().enumerate() {
            let places = out[start + codeword..]
                .iter_mut()
                .step_by(self.remainders.len());
            for (place, &symbol) in places.zip(remainder.symbols().as_flattened()) {
                *place = symbol;
            }
        }
        let length = self.code.validate_frame_length(self.frame_length);
        self.reset();
        length.map_or(Verdict::WrongLength, |()| Verdict::Good)
    }

    fn reset(&mut self) {
        self.remainders.fill(Remainder::default());
        self.turn = 0;
        self.frame_length = 0;
    }
}

/// Up to 32 symbols, packed so that shifts and XORs take a word at a time. The highest-order
/// symbol is the low byte of the first word; E = 8 leaves the second word at zero.
#[derive(Clone, Copy, Debug, Default)]
struct Remainder([u128; 2]);

impl Remainder {
    fn from_symbols(symbols: impl Iterator<Item = u8>) -> Self {
        let mut words = [0; 2];
        for (i, symbol) in symbols.enumerate() {
            words[i / 16] |= u128::from(symbol) << (8 * (i % 16));
        }
        Self(words)
    }

    fn symbols(self) -> [[u8; 16]; 2] {
        self.0.map(u128::to_le_bytes)
    }

    /// One step of long division by the generator.
    fn step(self, symbol: u8, multiples: &Multiples) -> Self {
        let Self([front, back]) = self;
        let Self(multiple) = multiples[usize::from(front as u8 ^ symbol)];
        Self([
            ((front >> 8) | (back << 120)) ^ multiple[0],
            (back >> 8) ^ multiple[1],
        ])
    }
}

/// The generator, less its leading term, times each symbol. A change of basis commutes with XOR,
/// so with both index and entries in the channel's basis no byte is converted while encoding.
type Multiples = [Remainder; 256];

fn multiples(correction: Correction, basis: Basis) -> &'static Multiples {
    static TABLES: [[OnceLock<Box<Multiples>>; 2]; 2] =
        [const { [const { OnceLock::new() }; 2] }; 2];
    TABLES[correction as usize][basis as usize].get_or_init(|| {
        let generator = correction.generator();
        let symbols = basis.symbols();
        let symbol = |element: u8| symbols[usize::from(element)];
        let mut table = Box::new([Remainder::default(); 256]);
        for element in 0..=u8::MAX {
            let products = generator[1..].iter().map(|&g| field::multiply(g, element));
            table[usize::from(symbol(element))] = Remainder::from_symbols(products.map(symbol));
        }
        table
    })
}
