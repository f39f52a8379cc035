//! Frame synchronisation: the search, and a flywheel that runs both ways.
//!
//! Each step covers about a CADU's length. It first tries the beat, which is where the last frame
//! says that the next must start. If that gives no good frame it searches the whole stretch, so a
//! slip costs no frame but the one that it falls in.

use std::iter::successors;

use super::attempt::{Attempts, Found, RUN_ON};
use super::faint::{Chain, FAINT};
use super::marker::{Marker, Place};
use super::pattern::UNEXPECTED;
use super::phase::{MOST_SKEW, Rails};
use super::window::Window;
use super::{Counts, Frame};
use crate::Error;
use crate::link::downlink::Config;

/// The evidence, in bits, at which markers alone show that a frame is there.
const CERTAIN: f32 = 28.0;
/// How many CADUs a find looks ahead for more markers, and back for frames that were passed over.
const NEIGHBOURS: usize = 4;
/// The flywheel stops after this many beats without a frame.
const FLYWHEEL_BEATS: u32 = 8;

#[derive(Debug)]
pub(super) struct Synchroniser {
    marker: Marker,
    attempts: Attempts,
    /// The symbols in a CADU, rounded up.
    span: u64,
    /// Every frame that starts before this symbol has been dealt with.
    searched: u64,
    beat: Option<Place>,
    empty_beats: u32,
    /// Where the latest frame started.
    latest: Option<Place>,
    faint: Chain,
    inverted: bool,
    pub(super) counts: Counts,
}

impl Synchroniser {
    pub(super) fn new(config: &Config) -> Result<Self, Error> {
        let attempts = Attempts::new(config)?;
        let marker = attempts.marker.clone();
        Ok(Self {
            span: marker.span().ceil() as u64,
            marker,
            attempts,
            searched: 0,
            beat: None,
            empty_beats: 0,
            latest: None,
            faint: Chain::default(),
            inverted: false,
            counts: Counts::default(),
        })
    }

    /// Takes every step for which the window holds enough symbols.
    pub(super) fn run(&mut self, window: &mut Window, out: &mut Vec<Frame>) {
        loop {
            let to = (self.beat).map_or(self.searched + self.span, |beat| {
                beat.symbol + self.span / 2
            });
            let needed = to + (NEIGHBOURS as u64 + 2) * self.span + RUN_ON as u64;
            if self.searched >= window.end() || (needed > window.end() && !window.ended) {
                let behind = (NEIGHBOURS as u64 + 1) * self.span;
                return window.release(self.searched.saturating_sub(behind));
            }
            self.step(window, to, out);
        }
    }

    fn step(&mut self, window: &Window, to: u64, out: &mut Vec<Frame>) {
        let marked = |place| self.marker.sight(window, place).seen;
        let confirmed = (self.beat).filter(|&beat| marked(beat) || marked(self.marker.next(beat)));
        // With no check, nothing else would show that the phase has changed.
        let is_checked = self.attempts.config.is_checked();
        let confirmed =
            confirmed.filter(|&beat| is_checked || !self.marker.is_outshone(window, beat));
        let mut on_beat =
            confirmed.and_then(|beat| self.attempts.marked(window, beat, self.inverted));
        if let Some(found) = on_beat.take_if(|(_, frame)| frame.good) {
            return self.deliver(found, out);
        }

        let (mut off_beat, mut faint) = (None, None);
        for (place, evidence) in self.candidates(window, to) {
            if Some(place) == confirmed {
                continue;
            }
            let inverted = self.marker.sight(window, place).inverted;
            // Charged once, the other rails would still double the bad frames that noise gives.
            let evidence = evidence - self.surprise(place);
            match self.attempts.marked(window, place, inverted) {
                Some(found) if found.1.good => return self.acquire(window, found, out),
                found if evidence >= CERTAIN => off_beat = off_beat.or(found),
                Some(found) if evidence >= FAINT => faint = faint.or(Some((found, evidence))),
                _ => {}
            }
        }
        let unconfirmed = self.beat.filter(|_| confirmed.is_none());
        let on_beat =
            on_beat.or_else(|| self.attempts.unmarked(window, unconfirmed?, self.inverted));
        match (on_beat, off_beat) {
            (Some(found), _) => self.deliver(found, out),
            (None, Some(found)) => self.acquire(window, found, out),
            (None, None) => {
                self.empty_beats = self.empty_beats.saturating_add(1);
                let beat = self.beat.filter(|_| self.empty_beats < FLYWHEEL_BEATS);
                self.beat = beat.map(|beat| self.marker.next(beat));
                if let Some((found, evidence)) = faint {
                    self.consider(found, evidence, out);
                }
            }
        }
        self.searched = self.searched.max(to);
    }

    /// Those of the latest frame.
    fn rails(&self) -> Rails {
        self.latest.map_or_else(Rails::default, |place| place.rails)
    }

    /// What the evidence for a marker at `place` loses for its rails.
    fn surprise(&self, place: Place) -> f32 {
        match place.rails.is_expected_after(self.rails()) {
            true => 0.0,
            false => UNEXPECTED,
        }
    }

    /// The places up to symbol `to` that deserve decoding, in order, with the evidence for each.
    fn candidates(&self, window: &Window, to: u64) -> Vec<(Place, f32)> {
        // A Reed-Solomon codeword that is off by a few bytes can still decode, and with no check
        // anything does. So a marker gives way to a better one nearby.
        let (reach, needed) = if self.attempts.config.is_checked() {
            (self.span / 4, self.marker.places().log2() as f32 + 2.0)
        } else {
            (self.span - self.span / 8, CERTAIN)
        };
        let count = (to + reach).saturating_sub(self.searched) as usize;
        let weigh = |place: Place| {
            let own = self.marker.sight(window, place);
            let later = successors(Some(place), |&place| Some(self.marker.next(place)));
            let later = later.skip(1).map(|place| self.marker.sight(window, place));
            let later = later.take(NEIGHBOURS).take_while(|sighting| sighting.seen);
            // A transmitter's own output starts with a marker, however short that is.
            let opens = own.exact && place == Place::default();
            let evidence = own.evidence
                + later.map(|sighting| sighting.evidence).sum::<f32>()
                + if opens { CERTAIN } else { 0.0 }
                - self.surprise(place);
            let deserving = match self.attempts.config.is_checked() {
                true => evidence >= needed || own.exact,
                false => evidence >= needed && own.seen,
            };
            deserving.then_some((place, evidence))
        };
        let places = self.marker.scan(window, self.searched, count, self.rails());
        let mut ranked: Vec<_> = places.into_iter().filter_map(weigh).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));

        let mut best: Vec<(Place, f32)> = Vec::new();
        for (place, evidence) in ranked {
            if (best.iter()).all(|(better, _)| better.symbol.abs_diff(place.symbol) > reach) {
                best.push((place, evidence));
            }
        }
        best.retain(|(place, _)| place.symbol < to);
        best.sort_by_key(|&(place, _)| place);
        best
    }

    /// Delivers a frame that the search found, after any before it that the search passed over.
    fn acquire(&mut self, window: &Window, found: Found, out: &mut Vec<Frame>) {
        let floor = self.latest.map_or(0, |place| place.symbol + self.span / 2);
        let earlier = successors(Some(found.0), |&place| self.marker.previous(place));
        let earlier = earlier.skip(1).take_while(|place| place.symbol >= floor);
        let earlier: Vec<_> = earlier.take(NEIGHBOURS).collect();
        for &place in earlier.iter().rev() {
            self.inverted = found.1.inverted;
            let passed_over = match self.marker.sight(window, place).seen {
                true => self.attempts.marked(window, place, self.inverted),
                false => self.attempts.unmarked(window, place, self.inverted),
            };
            if let Some(passed_over) = passed_over {
                self.deliver(passed_over, out);
            }
        }
        self.deliver(found, out);
    }

    /// Delivers a bad frame with a faint marker once others vouch for it.
    fn consider(&mut self, found: Found, evidence: f32, out: &mut Vec<Frame>) {
        let is_familiar = self.attempts.impostors.is_familiar(&found.1.bytes);
        let mut chain = std::mem::take(&mut self.faint);
        for found in chain.add(found, evidence, is_familiar, &self.marker) {
            self.deliver(found, out);
        }
        self.faint = chain;
    }

    fn deliver(&mut self, (place, mut frame): Found, out: &mut Vec<Frame>) {
        if let Some(latest) = self.latest {
            let (symbols, span) = ((place.symbol - latest.symbol) as f64, self.marker.span());
            let beats = (symbols / span).round();
            let room = (beats as u64).saturating_sub(1);
            self.counts.missing += room;
            if (symbols - beats * span).abs() <= 2.0 * MOST_SKEW as f64 {
                frame.skipped = room;
            }
        }
        self.counts.add(&frame);
        self.attempts.impostors.note(place, &frame);
        self.latest = Some(place);
        self.faint = Chain::after(place.symbol + self.span);
        self.searched = place.symbol + self.span / 2;
        self.beat = Some(self.marker.next(place));
        (self.empty_beats, self.inverted) = (0, frame.inverted);
        out.push(frame);
    }
}
