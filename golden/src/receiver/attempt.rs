//! The attempt at one place: which symbols to decode, which way up, and whether to believe it.

use super::Frame;
use super::cadu::{CaduDecoder, Decoded};
use super::marker::{Marker, Place, Sighting};
use super::window::Window;
use crate::Error;
use crate::convolutional::Rate;
use crate::downlink::Config;

/// The symbols after a frame that the Viterbi decoder sees.
pub(super) const RUN_ON: usize = 192;
/// A core may hold back up to a beat of symbols if its CADUs do not end on a byte.
const HELD_BACK: usize = 128;

pub(super) type Found = (Place, Frame);

#[derive(Debug)]
pub(super) struct Attempts {
    pub(super) config: Config,
    pub(super) marker: Marker,
    decoder: CaduDecoder,
}

impl Attempts {
    pub(super) fn new(config: &Config) -> Result<Self, Error> {
        let decoder = CaduDecoder::new(config)?;
        Ok(Self {
            config: config.clone(),
            marker: Marker::new(config, decoder.body_bits),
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
        if window.get(body.symbol, length).len() + self.may_lack().min(length / 8) < length {
            return None;
        }
        let [own, following] = self.sightings(window, place);
        // NRZ-M starts each frame at a level of its own.
        let by_marker = own.seen || self.config.nrzm;
        let likely = if by_marker { own.inverted } else { inverted };
        // Symbols that do not continue the stream would mislead the Viterbi decoder.
        let runs_on = following.seen && self.config.convolutional.is_some();
        let doubtful = !own.seen || (likely != inverted && !self.config.nrzm);
        let tries = [
            runs_on.then_some((likely, length + RUN_ON)),
            Some((likely, length)),
            (doubtful && !self.is_blind_to_polarity()).then_some((!likely, length)),
        ];
        let mut results = tries.into_iter().flatten().map(|(inverted, count)| {
            let (symbols, levels) = (window.get(body.symbol, count), self.marker.last_levels);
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
        let frame = Frame {
            good: decoded.passed && !self.may_be_false(window, place, &decoded, inverted),
            bytes: decoded.frame,
            corrected: decoded.corrected,
            symbol: place.symbol,
            inverted: inverted && !self.config.nrzm,
        };
        Some((place, frame))
    }

    /// Looks for the three faults that turn a Reed-Solomon codeword into another one.
    fn may_be_false(
        &self,
        window: &Window,
        place: Place,
        decoded: &Decoded,
        inverted: bool,
    ) -> bool {
        let Some(rs) = self.config.rs.filter(|_| !self.config.fecf) else {
            return false;
        };
        let [own, next] = self.sightings(window, place);
        let [first_changed, last_changed] = decoded.ends_changed;
        // The 255-bit sequence is a codeword too, so it does not give a dropout away.
        let dropout = self.holds_constants() && decoded.flat && self.config.randomiser.is_some();
        // A slip by whole bytes rotates the codeword, which then needs mending at one end.
        let reach = rs.check_length() as isize / 2;
        let off_by = |bytes| !own.seen || self.marker.next_is_off_by(window, place, bytes);
        let slipped = !next.seen
            && ((first_changed && off_by(1..reach + 1)) || (last_changed && off_by(-reach..0)));
        let flipped = self.is_blind_to_polarity() && next.seen && next.inverted != inverted;
        dropout || slipped || (flipped && (first_changed || !own.exact))
    }

    /// Of the CADU's own marker, and of the next.
    fn sightings(&self, window: &Window, place: Place) -> [Sighting; 2] {
        [place, self.marker.next(place)].map(|place| self.marker.sight(window, place))
    }

    /// Whether the only check is full-length Reed-Solomon, in which every constant is a codeword.
    fn holds_constants(&self) -> bool {
        let longest = self.config.rs.map(|rs| rs.longest_frame());
        longest == Some(self.config.frame_bytes) && !self.config.fecf
    }

    fn is_blind_to_polarity(&self) -> bool {
        self.holds_constants() && !self.config.nrzm
    }

    /// How many symbols the last CADU of a recording may lack.
    fn may_lack(&self) -> usize {
        let punctured = (self.config.convolutional).is_some_and(|code| code.rate() != Rate::Half);
        let ragged = punctured || !self.decoder.body_bits.is_multiple_of(8);
        if ragged && self.config.is_checked() {
            HELD_BACK
        } else {
            0
        }
    }
}
