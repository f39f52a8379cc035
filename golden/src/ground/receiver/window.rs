//! The stretch of the symbol stream that is in memory.

use std::borrow::Cow;

use super::phase::{MOST_SKEW, Rails};

#[derive(Debug, Default)]
pub(super) struct Window {
    /// The number of the first of `symbols`.
    start: u64,
    pub(super) symbols: Vec<i8>,
    /// Whether no more will come.
    pub(super) ended: bool,
}

impl Window {
    pub(super) fn end(&self) -> u64 {
        self.start + self.symbols.len() as u64
    }

    /// Up to `count` symbols, starting with number `from`. There are none if that one is gone.
    pub(super) fn get(&self, from: u64, count: usize) -> &[i8] {
        let index = from.checked_sub(self.start);
        let rest = index.and_then(|index| self.symbols.get(index as usize..));
        rest.map_or(&[], |rest| &rest[..count.min(rest.len())])
    }

    /// The same with the recording's rails interleaved in another way.
    pub(super) fn read(&self, rails: Rails, from: u64, count: usize) -> Cow<'_, [i8]> {
        if rails == Rails::default() {
            return self.get(from, count).into();
        }
        let recorded = self.with_margins(from, count + 1);
        let [first, second] = [from, from + 1].map(|number| {
            let (shift, negated) = rails.source(number);
            let sign = if negated { -1 } else { 1 };
            let rail = &recorded[MOST_SKEW.saturating_add_signed(shift.into())..];
            rail.as_chunks::<2>().0.iter().map(move |pair| {
                // The pair's other symbol is on the other rail.
                pair[(number - from) as usize].saturating_mul(sign)
            })
        });
        let pairs: Vec<[i8; 2]> = first.zip(second).map(Into::into).collect();
        let mut symbols = pairs.into_flattened();
        let is_missing = |&number: &u64| {
            number.saturating_add_signed(rails.source(number).0.into()) >= self.end()
        };
        let last_few = from.max(self.end().saturating_sub(MOST_SKEW as u64))..;
        let end = last_few.into_iter().find(is_missing).unwrap_or(from);
        symbols.truncate(count.min((end - from) as usize));
        symbols.into()
    }

    /// Exactly `count` symbols, and [`MOST_SKEW`] more on each side. Missing ones are zero.
    pub(super) fn with_margins(&self, from: u64, count: usize) -> Vec<i8> {
        let length = count + 2 * MOST_SKEW;
        let first = from.saturating_sub(MOST_SKEW as u64);
        let mut symbols = vec![0; MOST_SKEW - (from - first) as usize];
        symbols.extend_from_slice(self.get(first, length - symbols.len()));
        symbols.resize(length, 0);
        symbols
    }

    /// Lets the symbols before number `keep` go, once that is worth the move.
    pub(super) fn release(&mut self, keep: u64) {
        let dead = keep.min(self.end()).saturating_sub(self.start);
        if dead as usize > self.symbols.len() / 2 {
            self.symbols.drain(..dead as usize);
            self.start += dead;
        }
    }
}

/// The hard decisions on up to eight symbols, the first in the top bit.
pub(super) fn hard_byte(symbols: &[i8]) -> u8 {
    let padded = symbols.first_chunk().copied().unwrap_or_else(|| {
        std::array::from_fn::<_, 8, _>(|i| symbols.get(i).copied().unwrap_or(0))
    });
    let ones = u64::from_le_bytes(padded.map(|symbol| u8::from(symbol > 0)));
    // The product gathers the lowest bit of each byte in its top byte.
    (ones.wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8
}

/// The same for up to 64 symbols.
pub(super) fn hard_word(symbols: &[i8]) -> u64 {
    let mut bytes = [0; 8];
    for (byte, symbols) in bytes.iter_mut().zip(symbols.chunks(8)) {
        *byte = hard_byte(symbols);
    }
    u64::from_be_bytes(bytes)
}
