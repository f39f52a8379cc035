//! The chance that a repair is wrong.
//!
//! A repair is taken only if one candidate alone passes, so it can be wrong only when the true
//! frame was not among the candidates. Most such searches find nothing, and are seen to fail. For
//! each of those, a known small share finds a wrong frame instead. So the failures of similar
//! searches measure the risk, whatever the damage is like.

use std::collections::BTreeMap;

use super::Status;
use super::checker::Weakness;
use super::search::Grain;

/// A search's own forecast weighs as much as this many outcomes.
const FORECAST_WEIGHT: f64 = 8.0;
/// A search with a forecast this good fails only if stations share their damage.
const SAFE_FORECAST: f64 = 0.02;
/// Counts are halved at this total, so that they follow a changing link.
const MEMORY: f64 = 16_384.0;

/// A search, as far as its risk goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trial {
    pub(super) step: Status,
    pub(super) grain: Grain,
    /// How many pieces of that grain it chooses among.
    pub(super) units: usize,
    pub(super) dense: bool,
    /// The chance that it misses the true frame, if the stations' damage is independent.
    pub(super) forecast: f64,
}

type Kind = (Status, Grain, usize, bool, i32);

impl Trial {
    fn kind(&self) -> Kind {
        let octave = self.forecast.max(1e-3).log2().floor() as i32;
        let size = self.grain.candidates(self.units).log2() as usize;
        (self.step, self.grain, size, self.dense, octave)
    }

    /// The chance that a candidate passes, given that none is true and that `miss` is the chance
    /// of that. A sum catches any one error, and the nearest candidate has a second only as often
    /// as it has the first.
    fn exposure(&self, weakness: Weakness, miss: f64) -> f64 {
        let each = if self.dense {
            weakness.to_bytes
        } else {
            weakness.to_bits
        };
        let nearest = weakness.to_bytes + (each - weakness.to_bytes) * miss;
        nearest + (self.grain.candidates(self.units) - 1.0) * each
    }

    /// Whether its failure would show. With too many candidates one always passes.
    pub(super) fn can_fail(&self, weakness: Weakness) -> bool {
        self.exposure(weakness, 1.0) <= 0.51
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    found: f64,
    failed: f64,
}

impl Tally {
    fn add(&mut self, found: bool) {
        *(if found {
            &mut self.found
        } else {
            &mut self.failed
        }) += 1.0;
        if self.found + self.failed >= MEMORY {
            (self.found, self.failed) = (self.found / 2.0, self.failed / 2.0);
        }
    }

    /// The share that fails, drawn towards `forecast` while there are few outcomes.
    fn failing(self, forecast: f64) -> f64 {
        (self.failed + FORECAST_WEIGHT * forecast) / (self.found + self.failed + FORECAST_WEIGHT)
    }
}

/// How searches have turned out.
#[derive(Debug, Default)]
pub(super) struct Experience {
    kinds: BTreeMap<Kind, Tally>,
    safe: Tally,
}

impl Experience {
    pub(super) fn add(&mut self, trial: &Trial, found: bool) {
        self.kinds.entry(trial.kind()).or_default().add(found);
        // A search that runs only after a failure says nothing of how common failures are.
        if trial.forecast < SAFE_FORECAST && !trial.grain.is_sparse() {
            self.safe.add(found);
        }
    }

    /// The chance that the frame which such a search finds is wrong.
    pub(super) fn risk(&self, trial: &Trial, weakness: Weakness) -> f64 {
        let forecast = trial.forecast.max(self.safe.failing(0.0));
        let tally = self.kinds.get(&trial.kind()).copied().unwrap_or_default();
        let miss = tally.failing(forecast);
        let exposure = trial.exposure(weakness, miss);
        (miss / (1.0 - miss) * exposure / (1.0 - exposure)).min(1.0)
    }
}
