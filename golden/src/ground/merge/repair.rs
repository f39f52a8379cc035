//! The searches that are tried on a frame of which no station has a good copy.

use std::ops::Range;

use super::checker::{Checker, distance};
use super::risk::{Experience, Trial};
use super::search::{Difference, Grain, Solutions};
use super::vote::Vote;
use super::{Options, Searches, Status};

/// Pairs are formed among this many copies.
const MOST_PAIRED: usize = 4;
/// The forecast where nothing in the copies hints at the damage that is left.
const BLIND_FORECAST: f64 = 0.1;

pub(super) struct Repair {
    pub(super) record: Vec<u8>,
    pub(super) step: Status,
    pub(super) risk: f64,
}

pub(super) struct Repairer {
    pub(super) checker: Checker,
    pub(super) options: Options,
    /// While this is set, the outcome of each search is added to the experience.
    pub(super) learning: bool,
    /// How many searches have found a frame, believed or not.
    pub(super) finds: u64,
    shared: Range<usize>,
    experience: Experience,
}

impl Repairer {
    pub(super) fn new(checker: Checker, options: Options, shared: Range<usize>) -> Self {
        Self {
            checker,
            options,
            learning: false,
            finds: 0,
            shared,
            experience: Experience::default(),
        }
    }

    /// Tests a copy in which `step` has put back bytes that were known from elsewhere.
    pub(super) fn restored(&mut self, step: Status, record: &[u8]) -> Option<Repair> {
        let trial = Trial {
            step,
            grain: Grain::Bits,
            units: 0,
            dense: false,
            forecast: BLIND_FORECAST,
        };
        self.run(&trial, record, &Difference::default())
    }

    /// Votes among three or more copies, and tries both ways where the vote ties. If that fails,
    /// most likely two copies share a wrong bit, so it overturns one close vote, and then two.
    pub(super) fn vote(&mut self, copies: &[&[u8]]) -> Option<Repair> {
        let is_alike = |copy: &&[u8]| self.may_be_one_frame(copies[0], copy);
        let copies: Vec<_> = copies.iter().copied().filter(is_alike).collect();
        if copies.len() < 3 {
            return None;
        }
        let vote = Vote::among(&copies, self.shared.clone());
        let forecast = (vote.dissent).overlap(Grain::Bits, copies.len(), self.shared.len());
        let grains = match self.options.searches {
            Searches::All => finer_and_finer(&vote.ties),
            _ => vec![Grain::Bits],
        };
        let ties = (grains.into_iter()).map(|grain| (grain, &vote.ties, forecast));
        // Given one shared wrong bit, a second is half as likely as the first was.
        let overturns = [Grain::OneBit, Grain::TwoBits]
            .map(|grain| (grain, &vote.close, BLIND_FORECAST.max(forecast / 2.0)));
        let thorough = self.options.searches == Searches::All && vote.close.count(Grain::Bits) > 1;
        let mut searches = ties.chain(overturns.into_iter().filter(|_| thorough));
        searches.find_map(|(grain, bits, forecast)| {
            let trial = Trial {
                step: Status::Voted,
                grain,
                units: bits.count(grain),
                dense: vote.dissent.is_dense(),
                forecast,
            };
            self.run(&trial, &vote.record, bits)
        })
    }

    /// Combines copies in pairs, the searches with the fewest candidates first.
    pub(super) fn combine(&mut self, copies: &[&[u8]]) -> Option<Repair> {
        let copies = &copies[..copies.len().min(MOST_PAIRED)];
        let mut pairs = Vec::new();
        for (index, &base) in copies.iter().enumerate() {
            let differences = copies[index + 1..]
                .iter()
                .filter(|other| self.may_be_one_frame(base, other))
                .map(|other| Difference::between(base, other, self.shared.clone()));
            pairs.extend(differences.map(|difference| (base, difference)));
        }
        let mut searches = Vec::new();
        for (base, difference) in &pairs {
            let trials = self.grains(difference).into_iter().map(|grain| Trial {
                step: match difference.count(grain) <= difference.count(Grain::Bytes) {
                    true => Status::Combined,
                    false => Status::Solved,
                },
                grain,
                units: difference.count(grain),
                dense: difference.is_dense() || grain == Grain::Values,
                forecast: match grain {
                    Grain::Values => BLIND_FORECAST,
                    _ => difference.overlap(grain, 2, self.shared.len()),
                },
            });
            // One unit gives only the two copies themselves.
            searches.extend(
                trials
                    .filter(|t| t.units > 1)
                    .map(|t| (t, base, difference)),
            );
        }
        searches.sort_by_key(|(trial, ..)| (trial.grain == Grain::Values, trial.units));
        (searches.into_iter())
            .find_map(|(trial, base, difference)| self.run(&trial, base, difference))
    }

    /// A wrong counter can put a bad record among the copies of another frame. Unrelated data
    /// differs in half of its bits, so the line is drawn at a quarter.
    fn may_be_one_frame(&self, a: &[u8], b: &[u8]) -> bool {
        let shared = &self.shared;
        distance(&a[shared.clone()], &b[shared.clone()]) as usize <= 2 * shared.len()
    }

    fn grains(&self, difference: &Difference) -> Vec<Grain> {
        let one_byte = difference.count(Grain::Bytes) == 1;
        match self.options.searches {
            Searches::All => [finer_and_finer(difference), vec![Grain::Values]].concat(),
            _ if one_byte => vec![Grain::Bits, Grain::Values],
            _ => vec![Grain::Bytes],
        }
    }

    fn run(&mut self, trial: &Trial, base: &[u8], difference: &Difference) -> Option<Repair> {
        let weakness = self.checker.weakness;
        if !trial.can_fail(weakness)
            || !difference.is_searchable(trial.grain, self.checker.is_crc())
        {
            return None;
        }
        let found = match difference.search(trial.grain, base, &mut self.checker) {
            Solutions::Several => return None,
            Solutions::One(record) => Some(record),
            Solutions::None => None,
        };
        self.finds += u64::from(found.is_some());
        if self.learning {
            self.experience.add(trial, found.is_some());
        }
        let (record, risk) = (found?, self.experience.risk(trial, weakness));
        let step = trial.step;
        (risk <= self.options.risk && self.options.risk > 0.0).then_some(Repair {
            record,
            step,
            risk,
        })
    }
}

/// The grains that each give more candidates than the one before.
fn finer_and_finer(difference: &Difference) -> Vec<Grain> {
    let mut grains = vec![Grain::Bits, Grain::Bytes, Grain::Bursts];
    grains.dedup_by_key(|&mut grain| difference.count(grain));
    grains.reverse();
    grains
}
