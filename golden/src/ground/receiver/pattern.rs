//! The symbols of a marker, and the search for them under all [`Rails`] at once.

use super::phase::{MOST_SKEW, Rails};
use super::window::{Window, hard_word};
use crate::coding::convolutional::Code;

/// The bits that the convolutional encoder remembers.
const MEMORY: usize = 6;
/// A marker counts as seen with this much evidence: up to 4 wrong bits of 32.
const SEEN: f32 = 13.0;
/// A search takes a closer look at this much.
const WORTH_A_LOOK: f32 = 10.0;
/// What evidence loses under unexpected rails, since noise has nine of those to choose from.
pub(super) const UNEXPECTED: f32 = 3.2;
/// A search takes this many places at a time, so that its counts stay in the cache.
const BLOCK: usize = 4096;

/// How much the symbols at some place look like the marker.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sighting {
    /// Noise looks as much like it once in 2^`evidence` tries.
    pub(super) evidence: f32,
    pub(super) seen: bool,
    pub(super) exact: bool,
    pub(super) inverted: bool,
}

/// The symbols of a marker that do not depend on what went before.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    /// How many others come first.
    skipped: u64,
    /// Each is 0 or 1. A rail has at most 250 of them, so its wrong ones can be counted in a byte.
    symbols: Vec<i8>,
    /// The same, 64 at a time from the top bit down.
    words: Vec<u64>,
    /// For each number of wrong symbols.
    evidence: Vec<f32>,
}

impl Pattern {
    pub(super) fn coded(code: Code, column: usize, bits: &[bool]) -> Self {
        let latest = |bits: &[bool]| bits.iter().fold(0, |all, &bit| all << 1 | u8::from(bit));
        let outputs = bits.windows(MEMORY + 1).map(|b| code.outputs(latest(b)));
        let symbols = outputs.flatten().zip(code.sent(column + MEMORY).flatten());
        let sent = symbols.filter_map(|(symbol, sent)| sent.then_some(symbol));
        Self::new(code.symbols_for(column, MEMORY), sent)
    }

    pub(super) fn new(skipped: usize, symbols: impl Iterator<Item = bool>) -> Self {
        let symbols: Vec<i8> = symbols.map(i8::from).collect();
        let length = symbols.len();
        let (mut exactly, mut within) = (1.0_f64, 0.0);
        let evidence = (0..=length / 2).map(|wrong| {
            within += exactly;
            exactly *= (length - wrong) as f64 / (wrong + 1) as f64;
            // Either polarity serves, which costs a bit.
            (length as f64 - 1.0 - within.log2()).max(0.0) as f32
        });
        Self {
            skipped: skipped as u64,
            words: symbols.chunks(64).map(hard_word).collect(),
            evidence: evidence.collect(),
            symbols,
        }
    }

    /// Of a marker that starts at symbol `start`.
    pub(super) fn sight(&self, window: &Window, rails: Rails, start: u64) -> Sighting {
        let length = self.symbols.len();
        let symbols = window.read(rails, start + self.skipped, length);
        if symbols.len() < length {
            return Sighting::default();
        }
        let words = self.words.iter().zip(symbols.chunks(64).map(hard_word));
        let differences = words.map(|(own, word)| (own ^ word).count_ones() as usize);
        let differences: usize = differences.sum();
        let wrong = differences.min(length - differences);
        Sighting {
            evidence: self.evidence[wrong],
            seen: wrong <= self.tolerance(SEEN),
            exact: wrong == 0,
            inverted: wrong < differences,
        }
    }

    /// The starts among `count` symbols from number `from` that are worth a closer look.
    ///
    /// Each rail is matched with its own half of the marker, in its better polarity. The sum of two
    /// such matches, a few symbols apart, then serves for any skew.
    pub(super) fn scan(
        &self,
        window: &Window,
        from: u64,
        count: usize,
        latest: Rails,
    ) -> Vec<(u64, Rails)> {
        let [lenient, strict] = [0.0, UNEXPECTED].map(|cost| self.tolerance(WORTH_A_LOOK + cost));
        let tells_rails = self.evidence[0] >= WORTH_A_LOOK + UNEXPECTED;
        let count = count.min(window.end().saturating_sub(from) as usize);
        let mut found = Vec::new();
        for done in (0..count).step_by(BLOCK) {
            let (from, count) = (from + done as u64, BLOCK.min(count - done));
            let mut hard = window.with_margins(from + self.skipped, count + self.symbols.len());
            hard.iter_mut().for_each(|x| *x = i8::from(*x > 0));
            let [even, odd] = [0, 1].map(|half| self.match_half(half, &hard));

            for early in 0..=2 * MOST_SKEW {
                let late = 2 * MOST_SKEW - early;
                let pairs = even.wrong[early..][..count].iter().zip(&odd.wrong[late..]);
                let sums: Vec<u8> = pairs.map(|(even, odd)| even + odd).collect();
                for offset in places_up_to(&sums, lenient as u8) {
                    let start = from + offset as u64;
                    let opposed =
                        even.is_inverted(offset + early) != odd.is_inverted(offset + late);
                    let shift = early as i8 - MOST_SKEW as i8;
                    let rails = Rails::shifting(start + self.skipped, shift, opposed);
                    let is_surprise = !rails.is_expected_after(latest);
                    if !is_surprise || (tells_rails && usize::from(sums[offset]) <= strict) {
                        found.push((start, sums[offset], is_surprise, rails));
                    }
                }
            }
        }
        // A marker that repeats itself shows under many rails at once, and the best will do.
        found.sort_unstable();
        found.dedup_by(|(start, _, is_surprise, _), best| *is_surprise && *start == best.0);
        (found.into_iter().map(|(start, .., rails)| (start, rails))).collect()
    }

    /// Matches every second symbol, from number `half` on, at each place in `hard`.
    fn match_half(&self, half: usize, hard: &[i8]) -> HalfMatch {
        let mut differences = vec![0_u8; hard.len() - self.symbols.len()];
        let symbols = self.symbols.iter().enumerate().skip(half).step_by(2);
        let length = symbols.len() as u8;
        for (index, &own) in symbols {
            for (sum, &symbol) in differences.iter_mut().zip(&hard[index..]) {
                *sum = sum.wrapping_add((symbol ^ own) as u8);
            }
        }
        let wrong = |&differences: &u8| differences.min(length.wrapping_sub(differences));
        HalfMatch {
            wrong: differences.iter().map(wrong).collect(),
            differences,
        }
    }

    /// The most wrong symbols that leave this much evidence. A short marker must be exact.
    fn tolerance(&self, evidence: f32) -> usize {
        let enough = self.evidence.partition_point(|&left| left >= evidence);
        enough.saturating_sub(1)
    }
}

/// For each place, how one rail differs from half of the marker, and how in its better polarity.
struct HalfMatch {
    differences: Vec<u8>,
    wrong: Vec<u8>,
}

impl HalfMatch {
    fn is_inverted(&self, place: usize) -> bool {
        self.wrong[place] < self.differences[place]
    }
}

/// Where `values` are at most `limit`. That is rare, so they are passed over 32 at a time.
fn places_up_to(values: &[u8], limit: u8) -> impl Iterator<Item = usize> {
    let rows = values.chunks(32).zip((0..).step_by(32));
    let rows = rows.filter(move |(row, _)| row.iter().fold(u8::MAX, |a, &b| a.min(b)) <= limit);
    let values = rows.flat_map(|(row, start)| row.iter().zip(start..));
    values.filter_map(move |(&value, place)| (value <= limit).then_some(place))
}
