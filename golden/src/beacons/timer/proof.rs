//! The spread holds whatever is drawn, and so for every seed.
//!
//! A seed decides only the turn at which the waits start, each block's offset and each wait's
//! drawn stratum. These tests take the worst of all three, at every clock error that a design may
//! state, for every run of the judged length wherever it lies. "18 successive bursts" could also mean
//! 17 intervals, so runs that are one shorter are covered too.

use std::collections::BTreeSet;

use super::strata::Strata;
use super::{NEAR_LIMIT, Schedule};

const SCHEDULES: [(Schedule, usize); 4] = [
    (Schedule::T018, 15),
    (Schedule::T018TwoWay, 15),
    (Schedule::T018EltDt, 15),
    (Schedule::T001EltDt, 1000),
];

/// The greatest clock error of each margin. Smaller ones have the same waits.
fn clock_errors(schedule: Schedule, most: usize) -> impl Iterator<Item = usize> {
    (0..=most).filter(move |&ppm| ppm == most || schedule.margin(ppm) != schedule.margin(ppm + 1))
}

/// Every set of strata that the waits `from..to` of one block can take. The schedule may have
/// started anywhere in the block.
fn possible_sets(strata: &Strata, from: usize, to: usize) -> BTreeSet<Vec<usize>> {
    let deal = |sets: BTreeSet<Vec<usize>>, turn| {
        let grown = sets.iter().flat_map(|used| {
            (0..8).map(move |drawn| {
                let mut used = [used, &[strata.choose(turn, drawn, used)][..]].concat();
                used.sort_unstable();
                used
            })
        });
        grown.collect()
    };
    // Earlier waits of the block only bar more strata, so they add no set.
    (from..to).fold(BTreeSet::from([vec![]]), deal)
}

/// The part of a run that lies in one block.
struct Part {
    offsets: (f64, f64),
    count: f64,
    /// For each set of strata, their mean and their sum of squares about it.
    moments: Vec<(f64, f64)>,
    /// Whether every set has the lowest stratum, and the highest.
    has_ends: [bool; 2],
}

impl Part {
    fn new(strata: &Strata, from: usize, to: usize) -> Self {
        let (offsets, count) = (strata.offsets(from), (to - from) as f64);
        let sets = Vec::from_iter(
            (possible_sets(strata, from, to).into_iter())
                .map(|set| Vec::from_iter(set.into_iter().map(|stratum| strata.starts[stratum]))),
        );
        let moments = |set: &Vec<u64>| {
            let mean = set.iter().sum::<u64>() as f64 / count;
            let squares = set.iter().map(|&start| (start as f64 - mean).powi(2));
            (mean, squares.sum())
        };
        let ends = [0, *strata.starts.iter().max().unwrap()];
        Self {
            offsets: (offsets.least as f64, (offsets.least + offsets.limit) as f64),
            count,
            moments: sets.iter().map(moments).collect(),
            has_ends: ends.map(|end| sets.iter().all(|set| set.contains(&end))),
        }
    }

    /// The least sum of squares about `centre`, over all sets and offsets.
    fn least_squares(&self, centre: f64) -> f64 {
        let about = |&(mean, squares): &(f64, f64)| {
            let nearest = centre.clamp(mean + self.offsets.0, mean + self.offsets.1);
            squares + self.count * (nearest - centre).powi(2)
        };
        self.moments.iter().map(about).fold(f64::INFINITY, f64::min)
    }
}

/// The worst that a run can have, in bit times above the shortest wait: its highest minimum, its
/// lowest maximum and its least deviation.
fn worst_run(strata: &Strata, start: usize, length: usize) -> [f64; 3] {
    let end = start + length;
    let parts = Vec::from_iter(
        (start / 8..end.div_ceil(8))
            .map(|block| Part::new(strata, start.max(8 * block), end.min(8 * block + 8))),
    );
    let top = *strata.starts.iter().max().unwrap() as f64;
    let with_end = |end: usize| parts.iter().filter(move |part| part.has_ends[end]);
    let minimum = with_end(0).map(|part| part.offsets.1);
    let maximum = with_end(1).map(|part| top + part.offsets.0);
    // About any one centre the blocks are independent. The mean is within 1 of a centre that is
    // tried, so the variance is at most 1 below the mean square about that.
    let centres = (0..2 * top as usize).step_by(2).map(|centre| centre as f64);
    let squares = centres.map(|centre| parts.iter().map(|part| part.least_squares(centre)).sum());
    let variance = squares.fold(f64::INFINITY, f64::min) / length as f64 - 1.0;
    [
        minimum.fold(f64::INFINITY, f64::min),
        maximum.fold(f64::NEG_INFINITY, f64::max),
        variance.sqrt(),
    ]
}

#[test]
fn no_draws_can_miss_the_spread() {
    for (schedule, most) in SCHEDULES {
        let mut least_deviation = f64::INFINITY;
        for ppm in clock_errors(schedule, most) {
            let strata = Strata::new(schedule, ppm);
            let rate = schedule.bit_rate() as f64;
            let [slow, fast] = [-1e-6, 1e-6].map(|sign| rate * (1.0 + sign * ppm as f64));
            for spread in schedule.spreads() {
                let window = schedule.window(spread.first);
                let least = (schedule.bit_times(window.earliest) + schedule.margin(ppm)) as f64;
                let runs = (0..strata.turns())
                    .flat_map(|start| [(start, spread.intervals - 1), (start, spread.intervals)]);
                for (start, length) in runs {
                    let [minimum, maximum, deviation] = worst_run(&strata, start, length);
                    let case = format!("{schedule:?}, {ppm} ppm, {length} from turn {start}");
                    let (shortest, longest) = ((least + minimum) / slow, (least + maximum) / fast);
                    assert!(shortest < window.earliest + NEAR_LIMIT, "{case}");
                    assert!(longest > window.latest - NEAR_LIMIT, "{case}");
                    assert!(deviation / fast > spread.deviation, "{case}");
                    least_deviation = least_deviation.min(deviation / fast);
                }
            }
        }
        println!("{schedule:?}: the deviation is at least {least_deviation:.4} s");
    }
}
