//! Where CADUs lie in the symbol stream, and how their marker looks there.
//!
//! The marker is sought among the channel's symbols, before any decoding. Once six of its bits have
//! filled the convolutional encoder, its symbols depend only on the column of the puncturing
//! pattern. So finding it settles the symbol phase, the puncturing phase and the polarity at once.

use std::ops::Range;

use bitvec::{order::Msb0, view::BitView};

use super::window::{Window, hard_word};
use crate::convolutional::Code;
use crate::downlink::Config;
use crate::nrzm::Nrzm;

/// The bits that the convolutional encoder remembers.
const MEMORY: usize = 6;
/// A marker counts as seen with this much evidence: up to 4 wrong bits of 32.
const SEEN: f32 = 13.0;
/// This much stands out among hundreds of places.
const CLEAR: f32 = 20.0;
/// A search takes a closer look at this much.
const WORTH_A_LOOK: f32 = 10.0;

/// The place of a bit that the transmitter coded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// The number of its first symbol.
    pub(super) symbol: u64,
    /// Its column of the puncturing pattern.
    pub(super) column: usize,
}

/// How much the symbols at some place look like the marker.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sighting {
    /// Noise looks as much like it once in 2^`evidence` tries.
    pub(super) evidence: f32,
    pub(super) seen: bool,
    pub(super) exact: bool,
    pub(super) inverted: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Marker {
    code: Option<Code>,
    bits: usize,
    cadu_bits: usize,
    /// For each column that a CADU can start in.
    patterns: Vec<Pattern>,
    /// The marker's last byte after any NRZ-M, which is the coders' state as the frame starts.
    pub(super) last_levels: u8,
}

impl Marker {
    /// For CADUs that have `body_bits` after the marker.
    pub(super) fn new(config: &Config, body_bits: usize) -> Self {
        let mut levels = config.asm.bytes().to_vec();
        if config.nrzm {
            Nrzm::default().encode_all(&mut levels);
        }
        let bits: Vec<bool> = levels.view_bits::<Msb0>().iter().by_vals().collect();
        let patterns = match config.convolutional {
            None => vec![Pattern::new(0, bits.iter().copied())],
            Some(code) => (0..code.period())
                .map(|column| Pattern::coded(code, column, &bits))
                .collect(),
        };
        Self {
            code: config.convolutional,
            bits: bits.len(),
            cadu_bits: bits.len() + body_bits,
            patterns,
            last_levels: levels[levels.len() - 1],
        }
    }

    fn after(&self, place: Place, bits: usize) -> Place {
        let symbols = (self.code).map_or(bits, |code| code.symbols_for(place.column, bits));
        Place {
            symbol: place.symbol + symbols as u64,
            column: (place.column + bits) % self.patterns.len(),
        }
    }

    /// Where the frame starts in the CADU at `place`.
    pub(super) fn body(&self, place: Place) -> Place {
        self.after(place, self.bits)
    }

    pub(super) fn next(&self, place: Place) -> Place {
        self.after(place, self.cadu_bits)
    }

    pub(super) fn previous(&self, place: Place) -> Option<Place> {
        let period = self.patterns.len();
        let column = (place.column + period - self.cadu_bits % period) % period;
        let length = self.next(Place { symbol: 0, column }).symbol;
        let symbol = place.symbol.checked_sub(length)?;
        Some(Place { symbol, column })
    }

    /// The mean number of symbols in a CADU.
    pub(super) fn span(&self) -> f64 {
        let period = self.patterns.len();
        self.after(Place::default(), period * self.cadu_bits).symbol as f64 / period as f64
    }

    /// How many places a CADU's length holds.
    pub(super) fn places(&self) -> f64 {
        self.span() * self.patterns.len() as f64
    }

    pub(super) fn sight(&self, window: &Window, place: Place) -> Sighting {
        let pattern = &self.patterns[place.column];
        let symbols = window.get(place.symbol + pattern.skipped, pattern.length);
        if symbols.len() < pattern.length {
            return Sighting::default();
        }
        pattern.judge(pattern.differences(symbols.chunks(64).map(hard_word)))
    }

    /// Whether the marker after the CADU at `place` shows clearly, but is off by one of `bytes`.
    pub(super) fn next_is_off_by(
        &self,
        window: &Window,
        place: Place,
        mut bytes: Range<isize>,
    ) -> bool {
        bytes.any(|bytes| {
            let next = self.after(place, self.cadu_bits.saturating_add_signed(8 * bytes));
            self.sight(window, next).evidence >= CLEAR
        })
    }

    /// The places among `count` symbols from number `from` that are worth a closer look.
    pub(super) fn scan(&self, window: &Window, from: u64, count: usize) -> Vec<Place> {
        let mut places = Vec::new();
        for (column, pattern) in self.patterns.iter().enumerate() {
            let symbols = window.get(from + pattern.skipped, count + pattern.length - 1);
            let words: Vec<u64> = symbols.chunks(64).map(hard_word).chain([0]).collect();
            let tolerated = pattern.tolerance(WORTH_A_LOOK);
            for offset in 0..(symbols.len() + 1).saturating_sub(pattern.length) {
                let shifted = words[offset / 64..].windows(2).map(|pair| {
                    ((u128::from(pair[0]) << 64 | u128::from(pair[1])) << (offset % 64) >> 64)
                        as u64
                });
                let differences = pattern.differences(shifted);
                if differences.min(pattern.length - differences) <= tolerated {
                    let symbol = from + offset as u64;
                    places.push(Place { symbol, column });
                }
            }
        }
        places
    }
}

/// The symbols of a marker that do not depend on what went before.
#[derive(Clone, Debug)]
struct Pattern {
    /// How many others come first.
    skipped: u64,
    length: usize,
    /// The symbols and a mask for them, 64 at a time from the top bit down.
    words: Vec<(u64, u64)>,
    /// For each number of wrong symbols.
    evidence: Vec<f32>,
}

impl Pattern {
    fn coded(code: Code, column: usize, bits: &[bool]) -> Self {
        let latest = |bits: &[bool]| bits.iter().fold(0, |all, &bit| all << 1 | u8::from(bit));
        let outputs = bits.windows(MEMORY + 1).map(|b| code.outputs(latest(b)));
        let symbols = outputs.flatten().zip(code.sent(column + MEMORY).flatten());
        let sent = symbols.filter_map(|(symbol, sent)| sent.then_some(symbol));
        Self::new(code.symbols_for(column, MEMORY), sent)
    }

    fn new(skipped: usize, symbols: impl Iterator<Item = bool>) -> Self {
        let symbols: Vec<i8> = symbols.map(i8::from).collect();
        let length = symbols.len();
        let word = |symbols: &[i8]| (hard_word(symbols), !0 << (64 - symbols.len()));
        let (mut exactly, mut within) = (1.0_f64, 0.0);
        let evidence = (0..=length / 2).map(|wrong| {
            within += exactly;
            exactly *= (length - wrong) as f64 / (wrong + 1) as f64;
            // Either polarity serves, which costs a bit.
            (length as f64 - 1.0 - within.log2()).max(0.0) as f32
        });
        Self {
            skipped: skipped as u64,
            length,
            words: symbols.chunks(64).map(word).collect(),
            evidence: evidence.collect(),
        }
    }

    fn differences(&self, words: impl Iterator<Item = u64>) -> usize {
        let pairs = self.words.iter().zip(words);
        let counts = pairs.map(|(&(own, mask), word)| ((own ^ word) & mask).count_ones());
        counts.sum::<u32>() as usize
    }

    /// The most wrong symbols that leave this much evidence. A short marker must be exact.
    fn tolerance(&self, evidence: f32) -> usize {
        let enough = self.evidence.partition_point(|&left| left >= evidence);
        enough.saturating_sub(1)
    }

    fn judge(&self, differences: usize) -> Sighting {
        let wrong = differences.min(self.length - differences);
        Sighting {
            evidence: self.evidence[wrong],
            seen: wrong <= self.tolerance(SEEN),
            exact: wrong == 0,
            inverted: wrong < differences,
        }
    }
}
