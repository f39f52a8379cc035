//! Where CADUs lie in the symbol stream, and how their marker looks there.
//!
//! The marker is sought among the channel's symbols, before any decoding. Once six of its bits have
//! filled the convolutional encoder, its symbols depend only on the column of the puncturing
//! pattern. So finding it settles the symbol phase, the puncturing phase, the polarity and the
//! phase of QPSK at once.

use std::ops::Range;

use bitvec::{order::Msb0, view::BitView};

use super::pattern::{Pattern, Sighting, UNEXPECTED};
use super::phase::{MOST_SKEW, Phase, Rails};
use super::window::Window;
use crate::coding::convolutional::Code;
use crate::coding::nrzm::Nrzm;
use crate::link::downlink::Config;

/// This much evidence stands out among hundreds of places.
const CLEAR: f32 = 20.0;

/// The place of a bit that the transmitter coded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// The number of its first symbol.
    pub(super) symbol: u64,
    /// Its column of the puncturing pattern.
    pub(super) column: usize,
    /// How the recording is read, which also numbers its symbols.
    pub(super) rails: Rails,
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
            ..place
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
        let at = |symbol| Place {
            symbol,
            column,
            ..place
        };
        place.symbol.checked_sub(self.next(at(0)).symbol).map(at)
    }

    /// The mean number of symbols in a CADU.
    pub(super) fn span(&self) -> f64 {
        let period = self.patterns.len();
        self.after(Place::default(), period * self.cadu_bits).symbol as f64 / period as f64
    }

    /// What the channel did to the CADU at `place`.
    pub(super) fn phase(&self, place: Place, inverted: bool) -> Phase {
        let starts_on_i = self.span() % 2.0 == 0.0;
        place
            .rails
            .phase(starts_on_i.then_some(place.symbol), inverted)
    }

    /// How many places a CADU's length holds.
    pub(super) fn places(&self) -> f64 {
        self.span() * self.patterns.len() as f64
    }

    pub(super) fn sight(&self, window: &Window, place: Place) -> Sighting {
        self.patterns[place.column].sight(window, place.rails, place.symbol)
    }

    /// Of the marker of the CADU at `place`, and of the next.
    pub(super) fn sight_both_ends(&self, window: &Window, place: Place) -> [Sighting; 2] {
        [place, self.next(place)].map(|place| self.sight(window, place))
    }

    /// Whether the marker at `place` is much clearer under other rails. A change of phase may leave
    /// one rail as it was, and half of a long marker is still seen.
    pub(super) fn is_outshone(&self, window: &Window, place: Place) -> bool {
        let own = self.sight(window, place);
        let from = place.symbol.saturating_sub(2 * MOST_SKEW as u64);
        let rivals = || self.scan(window, from, 4 * MOST_SKEW + 1, place.rails);
        let outshines = |rival: Place| {
            rival.rails != place.rails
                && self.sight(window, rival).evidence > (own.evidence + UNEXPECTED).max(CLEAR)
        };
        !own.exact && rivals().into_iter().any(outshines)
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

    /// The places among `count` symbols from number `from` that are worth a closer look. `latest`
    /// are the rails of the latest frame.
    pub(super) fn scan(
        &self,
        window: &Window,
        from: u64,
        count: usize,
        latest: Rails,
    ) -> Vec<Place> {
        let in_column = |(column, pattern): (usize, &Pattern)| {
            let starts = pattern.scan(window, from, count, latest).into_iter();
            starts.map(move |(symbol, rails)| Place {
                symbol,
                column,
                rails,
            })
        };
        self.patterns
            .iter()
            .enumerate()
            .flat_map(in_column)
            .collect()
    }
}
