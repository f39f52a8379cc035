//! The Reed-Solomon decoder for CCSDS 131.0-B-5, section 4, with interleaving and virtual fill.
//!
//! The encoder does the first step: a codeword's check symbols, less those that its data should
//! have, are its remainder by the generator. Only a remainder other than zero costs more work.

use std::sync::OnceLock;

use crate::coding::reed_solomon::field::{self, ORDER, divide, multiply};
use crate::coding::reed_solomon::{Basis, Code, Correction};
use crate::coding::rs_encoder::RsEncoder;
use crate::{Error, Model};

const MOST_ERRORS: usize = 16;
const MOST_CHECKS: usize = 2 * MOST_ERRORS;

/// Coefficients, lowest order first.
type Polynomial = [u8; MOST_CHECKS + 1];

/// A decoder, with its work space.
#[derive(Clone, Debug)]
pub struct RsDecoder {
    code: Code,
    tables: &'static Tables,
    encoder: RsEncoder,
    encoded: Vec<u8>,
}

impl RsDecoder {
    /// A decoder for `code`.
    pub fn new(code: Code) -> Self {
        Self {
            code,
            tables: Tables::of(code.correction, code.basis),
            encoder: RsEncoder::new(code),
            encoded: Vec::new(),
        }
    }

    /// Corrects a codeblock in place, and gives the number of bytes that it changed.
    ///
    /// It gives `None` if a codeword has more errors than the code corrects. That codeword is left
    /// as it came, and the others are still corrected.
    ///
    /// # Errors
    /// If the code cannot carry the frame that a codeblock of this length holds.
    pub fn correct(&mut self, block: &mut [u8]) -> Result<Option<usize>, Error> {
        let frame_bytes = block.len().saturating_sub(self.code.check_length());
        self.code.validate_frame_length(frame_bytes)?;
        self.encoded.clear();
        self.encoder.frame(&block[..frame_bytes], &mut self.encoded);
        if self.encoded[frame_bytes..] == block[frame_bytes..] {
            return Ok(Some(0));
        }

        let depth = self.code.depth.get();
        let length = block.len() / depth;
        let mut total = Some(0);
        for codeword in 0..depth {
            let checks = (frame_bytes + codeword..block.len()).step_by(depth);
            let remainder = checks.map(|place| block[place] ^ self.encoded[place]);
            let syndromes = self.tables.syndromes.sum(remainder);
            let mend = |order: usize, error: u8| {
                block[(length - 1 - order) * depth + codeword] ^= error;
            };
            let errors = self.tables.solve(&syndromes, length, mend);
            total = total.zip(errors).map(|(total, errors)| total + errors);
        }
        Ok(total)
    }
}

/// With β = α^11, an error in the coefficient of x^n has the locator β^n.
fn beta(exponent: usize) -> u8 {
    field::alpha(11 * exponent)
}

#[derive(Debug)]
struct Tables {
    e: usize,
    /// From a remainder, as channel bytes in sending order, to its value at each root.
    syndromes: LinearMap<MOST_CHECKS>,
    /// From a polynomial to its value at β^−n for each n: the whole Chien search.
    values: LinearMap<256>,
    /// The channel's byte for each element.
    symbols: [u8; 256],
}

impl Tables {
    fn of(correction: Correction, basis: Basis) -> &'static Self {
        static TABLES: [[OnceLock<Tables>; 2]; 2] = [const { [const { OnceLock::new() }; 2] }; 2];
        TABLES[correction as usize][basis as usize].get_or_init(|| {
            let e = correction.get();
            let symbols = basis.symbols();
            let mut elements = [0; 256];
            for (element, &symbol) in symbols.iter().enumerate() {
                elements[usize::from(symbol)] = element as u8;
            }
            Self {
                e,
                syndromes: LinearMap::new(2 * e, |place, symbol, root| {
                    let power = beta((128 - e + root) * (2 * e - 1 - place));
                    multiply(elements[usize::from(symbol)], power)
                }),
                values: LinearMap::new(e + 1, |order, coefficient, n| {
                    multiply(coefficient, beta(order * (ORDER - n)))
                }),
                symbols,
            }
        })
    }

    /// Calls `mend` with the order and the value of each error in a codeword of `length` symbols,
    /// and counts them. If there are too many it calls nothing.
    fn solve(
        &self,
        syndromes: &[u8; MOST_CHECKS],
        length: usize,
        mut mend: impl FnMut(usize, u8),
    ) -> Option<usize> {
        let syndromes = &syndromes[..2 * self.e];
        let (locator, errors) = berlekamp_massey(syndromes);
        if errors > self.e {
            return None;
        }
        let locator = &locator[..=errors];
        let values = self.values.sum(locator.iter().copied());
        // A root in the virtual fill is not counted, so it fails the codeword.
        let roots = || (0..length).filter(|&n| values[n] == 0);
        if roots().count() != errors {
            return None;
        }

        // Forney's formula. The odd terms of a polynomial are x times its derivative.
        let evaluator = (0..errors).map(|order| product_term(locator, syndromes, order));
        let numerators = self.values.sum(evaluator);
        let odd_terms = (0..=errors).map(|order| locator[order] * (order % 2) as u8);
        let denominators = self.values.sum(odd_terms);
        for n in roots() {
            let scale = beta((128 - self.e) * (ORDER - n));
            let error = divide(multiply(numerators[n], scale), denominators[n]);
            mend(n, self.symbols[usize::from(error)]);
        }
        Some(errors)
    }
}

/// The coefficient of x^`order` in the product of two polynomials.
fn product_term(a: &[u8], b: &[u8], order: usize) -> u8 {
    let pairs = a.iter().zip(b[..=order].iter().rev());
    pairs.fold(0, |sum, (&a, &b)| sum ^ multiply(a, b))
}

/// The error locator, and the number of errors that it stands for.
fn berlekamp_massey(syndromes: &[u8]) -> (Polynomial, usize) {
    let mut locator: Polynomial = [0; _];
    locator[0] = 1;
    let mut errors = 0;
    // The locator as it was before it last grew, with its length and discrepancy then.
    let (mut earlier, mut earlier_errors, mut earlier_discrepancy) = (locator, 0, 1);
    let mut shift = 0;
    for step in 0..syndromes.len() {
        shift += 1;
        let discrepancy = product_term(&locator[..=errors], syndromes, step);
        if discrepancy == 0 {
            continue;
        }
        let (before, scale) = (locator, divide(discrepancy, earlier_discrepancy));
        for (term, &old) in locator[shift..].iter_mut().zip(&earlier[..=earlier_errors]) {
            *term ^= multiply(old, scale);
        }
        if 2 * errors <= step {
            (earlier, earlier_errors, earlier_discrepancy) = (before, errors, discrepancy);
            (errors, shift) = (step + 1 - errors, 0);
        }
    }
    (locator, errors)
}

/// A map from bytes to `N` bytes that is linear over GF(2). It holds the image of every nibble at
/// every place, so that applying it is a few wide XORs.
#[derive(Debug)]
struct LinearMap<const N: usize>(Vec<[[[u8; N]; 16]; 2]>);

impl<const N: usize> LinearMap<N> {
    /// `image(place, byte, n)` is output `n` when the only input is `byte` at `place`.
    fn new(places: usize, image: impl Fn(usize, u8, usize) -> u8) -> Self {
        use std::array::from_fn;
        let nibbles = |place, shift: u8| {
            from_fn(|nibble| from_fn(|n| image(place, (nibble as u8) << shift, n)))
        };
        let halves = |place| [nibbles(place, 0), nibbles(place, 4)];
        Self((0..places).map(halves).collect())
    }

    fn sum(&self, bytes: impl Iterator<Item = u8>) -> [u8; N] {
        let mut sum = [0; N];
        for ([low, high], byte) in self.0.iter().zip(bytes) {
            let (low, high) = (&low[usize::from(byte & 15)], &high[usize::from(byte >> 4)]);
            for n in 0..N {
                sum[n] ^= low[n] ^ high[n];
            }
        }
        sum
    }
}
