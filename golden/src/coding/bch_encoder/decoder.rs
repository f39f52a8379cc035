//! Finds a word's errors: syndromes, Berlekamp and Massey's algorithm, and a search for roots.

use super::Code;
use crate::bits::BitStr;

/// GF(2^m), as the powers of its primitive element α.
struct Field {
    powers: Vec<u8>,
    logarithms: [usize; 256],
}

impl Field {
    fn of(code: Code) -> Self {
        let polynomial: u16 = match code {
            Code::T018 => 0x11D,
            Code::T001Bch1 => 0x89,
            Code::T001Bch2 => 0x43,
        };
        let degree = polynomial.ilog2();
        let (mut powers, mut logarithms, mut element) = (Vec::new(), [0; 256], 1);
        for exponent in 0..(1 << degree) - 1 {
            powers.push(element as u8);
            logarithms[usize::from(element)] = exponent;
            element = element << 1 ^ ((element >> (degree - 1)) * polynomial);
        }
        Self { powers, logarithms }
    }

    fn log(&self, element: u8) -> usize {
        self.logarithms[usize::from(element)]
    }

    /// `element` times α^`exponent`.
    fn scale(&self, element: u8, exponent: usize) -> u8 {
        match element {
            0 => 0,
            _ => self.powers[(self.log(element) + exponent) % self.powers.len()],
        }
    }

    /// The exponent of the inverse of α^`exponent`.
    fn negate(&self, exponent: usize) -> usize {
        self.powers.len() - exponent
    }

    /// The value at α^`exponent` of a polynomial whose highest term comes first.
    fn evaluate(&self, terms: impl Iterator<Item = u8>, exponent: usize) -> u8 {
        terms.fold(0, |sum, term| self.scale(sum, exponent) ^ term)
    }
}

/// The indices of the wrong bits, in order.
pub(super) fn locate(code: Code, word: &BitStr) -> Option<Vec<usize>> {
    let field = Field::of(code);
    let syndromes: Vec<u8> = (1..=2 * code.limit())
        .map(|root| field.evaluate(word.iter().by_vals().map(u8::from), root))
        .collect();
    let (locator, count) = locator(&field, &syndromes);
    let is_wrong = |index: &usize| {
        let inverse = field.negate(word.len() - 1 - index);
        field.evaluate(locator.iter().rev().copied(), inverse) == 0
    };
    // A root among the bits that shortening left out is not found, so the counts differ.
    let errors: Vec<_> = (0..word.len()).filter(is_wrong).collect();
    (count <= code.limit() && errors.len() == count).then_some(errors)
}

/// The shortest recurrence that gives the syndromes, lowest term first, and its length.
fn locator(field: &Field, syndromes: &[u8]) -> (Vec<u8>, usize) {
    let mut locator = vec![0; syndromes.len() + 1];
    locator[0] = 1;
    let (mut earlier, mut earlier_miss, mut length) = (locator.clone(), 1, 0);
    for step in 0..syndromes.len() {
        earlier.insert(0, 0);
        let terms = locator.iter().zip(syndromes[..=step].iter().rev());
        let miss = terms
            .filter(|(term, _)| **term != 0)
            .fold(0, |sum, (&term, &syndrome)| {
                sum ^ field.scale(syndrome, field.log(term))
            });
        if miss == 0 {
            continue;
        }
        let before = locator.clone();
        let ratio = field.log(miss) + field.negate(field.log(earlier_miss));
        for (term, &other) in locator.iter_mut().zip(&earlier) {
            *term ^= field.scale(other, ratio);
        }
        if 2 * length <= step {
            (earlier, earlier_miss, length) = (before, miss, step + 1 - length);
        }
    }
    (locator, length)
}
