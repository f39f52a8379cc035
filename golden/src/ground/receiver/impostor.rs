//! The faults that turn one Reed-Solomon codeword into another, which only a FECF would catch.
//!
//! At full length a codeword stays one when it is rotated, or when a constant is added to each byte.
//! A change of polarity just after the marker adds `FF`, and one of a single rail another pattern
//! that repeats.

use std::iter::successors;

use super::Frame;
use super::cadu::Decoded;
use super::marker::{Marker, Place};
use super::phase::Rails;
use super::window::Window;
use crate::coding::convolutional::Rate;
use crate::link::downlink::Config;

/// What a change of polarity adds to a byte, unless the code is punctured.
const FLIPS: [u8; 3] = [0xFF, 0x55, 0xAA];
/// The version and the spacecraft ID of an AOS frame, and most of a TM frame's.
const IDENTITY: u16 = 0xFFC0;
/// A change of polarity is sought in this many markers after a frame.
const LATER_MARKERS: usize = 3;

/// Rails, and whether the symbols are inverted under them.
type Polarity = (Rails, bool);

#[derive(Debug)]
pub(super) struct ImpostorCheck {
    config: Config,
    marker: Marker,
    /// The first two bytes of the latest good frames, the latest first.
    headers: [Option<u16>; 3],
    /// That of the latest good frame.
    polarity: Option<Polarity>,
}

impl ImpostorCheck {
    pub(super) fn new(config: &Config, marker: &Marker) -> Self {
        Self {
            config: config.clone(),
            marker: marker.clone(),
            headers: [None; 3],
            polarity: None,
        }
    }

    /// Learns what the link's frames look like.
    pub(super) fn note(&mut self, place: Place, frame: &Frame) {
        if frame.good {
            self.headers.rotate_right(1);
            self.headers[0] = header(&frame.bytes);
            self.polarity = Some((place.rails, frame.inverted));
        }
    }

    /// Whether the frame at `place`, which passed its check, may still not be the one sent.
    /// `twins` decodes it in the other polarities.
    pub(super) fn suspects(
        &self,
        window: &Window,
        place: Place,
        decoded: &Decoded,
        inverted: bool,
        twins: impl FnOnce() -> Vec<Decoded>,
    ) -> bool {
        let Some(rs) = self.config.rs.filter(|_| !self.config.fecf) else {
            return false;
        };
        let [own, next] = self.marker.sight_both_ends(window, place);
        let [first_changed, last_changed] = decoded.end_errors.map(|error| error != 0);
        // A slip by whole bytes rotates the codeword, which then needs correcting at one end.
        let reach = rs.check_length() as isize / 2;
        let off_by = |bytes| !own.seen || self.marker.next_is_off_by(window, place, bytes);
        let slipped = !next.seen
            && ((first_changed && off_by(1..reach + 1)) || (last_changed && off_by(-reach..0)));
        // The 255-bit sequence is a codeword too, so it does not give a dropout away.
        let dropout = decoded.flat && self.config.randomiser.is_some();
        slipped
            || (self.holds_constants()
                && (dropout || self.may_be_flipped(window, place, decoded, inverted, twins)))
    }

    /// The symbols cannot show whether the polarity changed at the start of a frame or at its end.
    /// Only its header can, on a link whose frames all start alike.
    fn may_be_flipped(
        &self,
        window: &Window,
        place: Place,
        decoded: &Decoded,
        inverted: bool,
        twins: impl FnOnce() -> Vec<Decoded>,
    ) -> bool {
        if self.is_familiar(&decoded.frame) {
            return false;
        }
        let is_flip = |other: Polarity| self.is_flip((place.rails, inverted), other);
        let later = successors(Some(place), |&place| Some(self.marker.next(place)));
        let mut later = later.skip(1).take(LATER_MARKERS);
        let after = later.find_map(|place| self.polarity_at(window, place));
        let before = (self.polarity).filter(|_| !self.marker.sight(window, place).seen);
        let signs = match after {
            // The polarity may also have changed back before the next marker.
            Some(after) => {
                is_flip(after) || (self.is_steady(3) && self.starts_flipped(decoded, twins))
            }
            None => self.starts_flipped(decoded, twins),
        };
        signs || before.is_some_and(is_flip)
    }

    /// Of the marker at `place`, if that shows with either polarity of each rail.
    fn polarity_at(&self, window: &Window, place: Place) -> Option<Polarity> {
        let opposed = place.rails.opposed;
        [opposed, !opposed].into_iter().find_map(|opposed| {
            let mut place = place;
            place.rails.opposed = opposed;
            let sighting = self.marker.sight(window, place);
            sighting.seen.then_some((place.rails, sighting.inverted))
        })
    }

    /// Whether a frame that came in one of these polarities would pass its check in the other.
    fn is_flip(&self, (rails, inverted): Polarity, other: Polarity) -> bool {
        rails.skew == other.0.skew
            && match rails.opposed == other.0.opposed {
                true => inverted != other.1 && !self.config.nrzm,
                // Alternating symbols are no codeword at rate 1/2, but can be once punctured.
                false => self
                    .config
                    .convolutional
                    .is_none_or(|code| code.rate() != Rate::Half),
            }
    }

    /// The signs within a frame, which are all that the last of a burst has: a first byte that came before the flip,
    /// or a header that is the flipped form of the link's.
    fn starts_flipped(&self, decoded: &Decoded, twins: impl FnOnce() -> Vec<Decoded>) -> bool {
        let is_usual = |twin: &Decoded| match self.is_steady(2) {
            true => self.is_familiar(&twin.frame),
            false => header(&twin.frame) == self.headers[0],
        };
        // A test pattern of ones may well follow one of zeros.
        let varies = decoded.frame.iter().any(|&byte| byte != decoded.frame[0]);
        FLIPS.contains(&decoded.end_errors[0])
            || (varies && twins().iter().any(|twin| twin.passed && is_usual(twin)))
    }

    /// Whether at least this many frames have come, and the latest all start alike.
    fn is_steady(&self, frames: usize) -> bool {
        self.headers[frames - 1].is_some_and(|header| self.is_familiar(&header.to_be_bytes()))
    }

    /// Whether `frame` starts as all the latest good ones do.
    pub(super) fn is_familiar(&self, frame: &[u8]) -> bool {
        let mut known = self.headers.into_iter().flatten();
        self.headers[0].is_some() && known.all(|known| start_alike(&known.to_be_bytes(), frame))
    }

    /// Whether the only check is full-length Reed-Solomon, in which every constant is a codeword.
    fn holds_constants(&self) -> bool {
        let longest = self.config.rs.map(|rs| rs.longest_frame());
        longest == Some(self.config.frame_bytes) && !self.config.fecf
    }

    /// Whether a frame passes its check in both polarities.
    pub(super) fn is_blind_to_polarity(&self) -> bool {
        self.holds_constants() && !self.config.nrzm
    }
}

/// Whether two frames may be of one spacecraft.
pub(super) fn start_alike(one: &[u8], other: &[u8]) -> bool {
    let headers = header(one).zip(header(other));
    headers.is_some_and(|(one, other)| (one ^ other) & IDENTITY == 0)
}

fn header(frame: &[u8]) -> Option<u16> {
    frame.first_chunk().copied().map(u16::from_be_bytes)
}
