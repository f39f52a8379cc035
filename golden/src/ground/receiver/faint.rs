//! Bad frames whose markers are damaged, and that have no beat to stand on.
//!
//! Noise shows such a marker now and then. But several close together do not come by chance, so
//! their evidence adds up, less what the room between them gives to chance.

use super::attempt::Found;
use super::impostor::start_alike;
use super::marker::Marker;

/// The evidence, in bits, from which a marker is considered: up to 3 wrong bits of 32.
pub(super) const FAINT: f32 = 18.0;
/// What each marker pays because it might have come at any distance. Without this, noise would gain.
const TOLL: f32 = 5.0;
/// What a frame gains by starting as the link's others do.
const FAMILIAR: f32 = 10.0;
/// The sum at which frames are believed.
const ENOUGH: f32 = 13.0;
const MOST_HELD: usize = 8;

/// The faint frames since the latest one that was certain.
#[derive(Debug, Default)]
pub(super) struct Chain {
    /// The symbol after that frame.
    start: u64,
    latest: Option<Found>,
    /// Those that are not believed yet.
    held: Vec<Found>,
    sum: f32,
}

impl Chain {
    pub(super) fn after(start: u64) -> Self {
        Self {
            start,
            ..Self::default()
        }
    }

    /// Takes a frame, and returns those that are now believed. It `is_familiar` if it starts as the
    /// good frames do.
    pub(super) fn add(
        &mut self,
        found: Found,
        evidence: f32,
        is_familiar: bool,
        marker: &Marker,
    ) -> Vec<Found> {
        let gain = |from: u64, is_familiar: bool| {
            let room = found.0.symbol.abs_diff(from).max(1) as f64;
            let places = room * marker.places() / marker.span();
            evidence + if is_familiar { FAMILIAR } else { 0.0 } - places.log2() as f32 - TOLL
        };
        let alone = gain(self.start, is_familiar);
        let linked = self.latest.as_ref().and_then(|(place, frame)| {
            let is_familiar = is_familiar || start_alike(&frame.bytes, &found.1.bytes);
            let is_apart = found.0.symbol > place.symbol + marker.span() as u64 / 2;
            is_apart.then(|| self.sum + gain(marker.next(*place).symbol, is_familiar))
        });
        let linked = linked.filter(|&linked| linked > alone);
        if linked.is_none() {
            self.held.clear();
        } else if self.held.len() == MOST_HELD {
            self.held.remove(0);
        }
        self.sum = linked.unwrap_or(alone).min(ENOUGH);
        self.latest = Some(found.clone());
        self.held.push(found);
        match self.sum < ENOUGH {
            true => Vec::new(),
            false => std::mem::take(&mut self.held),
        }
    }
}
