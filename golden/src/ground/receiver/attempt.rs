//! The attempt at one place: which symbols to decode, which way up, and whether to believe it.

use super::Frame;
use super::cadu::CaduDecoder;
use super::impostor::ImpostorCheck;
use super::marker::{Marker, Place};
use super::phase::MOST_SKEW;
use super::window::Window;
use crate::Error;
use crate::coding::convolutional::Rate;
use crate::link::downlink::Config;

/// The symbols after a frame that the Viterbi decoder sees.
pub(super) const RUN_ON: usize = 192;
/// A core may hold back up to a beat of symbols if its CADUs do not end on a byte.
const HELD_BACK: usize = 128;

pub(super) type Found = (Place, Frame);

#[derive(Debug)]
pub(super) struct Attempts {
    pub(super) config: Config,
    pub(super) marker: Marker,
    pub(super) impostors: ImpostorCheck,
    decoder: CaduDecoder,
}

impl Attempts {
    pub(super) fn new(config: &Config) -> Result<Self, Error> {
        let decoder = CaduDecoder::new(config)?;
        let marker = Marker::new(config, decoder.body_bits);
        Ok(Self {
            config: config.clone(),
            impostors: ImpostorCheck::new(config, &marker),
            marker,
            decoder,
        })
    }

    /// Where no marker vouches for a frame, only its own check can.
    pub(super) fn unmarked(
        &mut self,
        window: &Window,
        place: Place,
        inverted: bool,
    ) -> Option<Found> {
        let found = self
            .config
            .is_checked()
            .then(|| self.marked(window, place, inverted))??;
        found.1.good.then_some(found)
    }

    /// Decodes the CADU at `place`, unless the recording stops within it or holds no signal there.
    /// `inverted` is the polarity to assume if its marker is too damaged to tell.
    pub(super) fn marked(
        &mut self,
        window: &Window,
        place: Place,
        inverted: bool,
    ) -> Option<Found> {
        let (body, next) = (self.marker.body(place), self.marker.next(place));
        let length = (next.symbol - body.symbol) as usize;
        let symbols = window.read(place.rails, body.symbol, length + RUN_ON);
        if symbols.len() + self.may_lack().min(length / 8) < length {
            return None;
        }
        let [own, following] = self.marker.sight_both_ends(window, place);
        // NRZ-M starts each frame at a level of its own.
        let by_marker = own.seen || self.config.nrzm;
        let likely = if by_marker { own.inverted } else { inverted };
        // Symbols that do not continue the stream would mislead the Viterbi decoder.
        let runs_on = following.seen && self.config.convolutional.is_some();
        let doubtful = !own.seen || (likely != inverted && !self.config.nrzm);
        let tries = [
            runs_on.then_some((likely, length + RUN_ON)),
            Some((likely, length)),
            (doubtful && !self.impostors.is_blind_to_polarity()).then_some((!likely, length)),
        ];
        let mut results = tries.into_iter().flatten().map(|(inverted, count)| {
            let (symbols, levels) = (
                &symbols[..count.min(symbols.len())],
                self.marker.last_levels,
            );
            let decoded = self.decoder.decode(symbols, inverted, body.column, levels);
            (decoded, inverted)
        });
        let first = results.next()?;
        let (decoded, inverted) = match first.0.passed {
            true => first,
            false => results.find(|result| result.0.passed).unwrap_or(first),
        };
        if decoded.flat && !own.seen {
            return None;
        }
        let twins = || {
            let twin = |(both, one): (bool, bool)| {
                let mut rails = place.rails;
                rails.opposed ^= one;
                let symbols = window.read(rails, body.symbol, length);
                let levels = self.marker.last_levels;
                (self.decoder).decode(&symbols, inverted ^ both, body.column, levels)
            };
            [(true, false), (false, true), (true, true)]
                .map(twin)
                .into()
        };
        let good = decoded.passed
            && !self
                .impostors
                .suspects(window, place, &decoded, inverted, twins);
        let inverted = inverted && !self.config.nrzm;
        let mut phase = self.marker.phase(place, inverted);
        if self.config.nrzm {
            phase.degrees %= 180;
        }
        let frame = Frame {
            good,
            bytes: decoded.frame,
            corrected: decoded.corrected,
            symbol: place.symbol,
            inverted,
            phase,
            skipped: 0,
        };
        Some((place, frame))
    }

    /// How many symbols the last CADU of a recording may lack.
    fn may_lack(&self) -> usize {
        let punctured = (self.config.convolutional).is_some_and(|code| code.rate() != Rate::Half);
        let ragged = punctured || !self.decoder.body_bits.is_multiple_of(8);
        match (self.config.is_checked(), ragged) {
            (true, true) => HELD_BACK,
            // A rail that is late may lose its end.
            (true, false) => 2 * MOST_SKEW,
            (false, _) => 0,
        }
    }
}
