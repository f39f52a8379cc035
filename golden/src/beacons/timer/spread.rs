//! What both standards (2.2.1) demand of a run of random intervals.

use super::{NEAR_LIMIT, Schedule, Window};

/// A run's shortest and longest intervals are near the limits, and its deviation is above a figure.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spread {
    /// The burst that ends the run's first interval.
    pub first: usize,
    pub intervals: usize,
    pub deviation: f64,
    /// Whether every later run of this length is judged too.
    pub slides: bool,
}

/// A run of intervals without the spread that its standard requires.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpreadError {
    /// The bursts that end those intervals, counted from 1.
    pub bursts: std::ops::RangeInclusive<usize>,
    /// What the standard requires.
    pub expected: String,
    /// What the run has.
    pub actual: String,
}

impl Spread {
    fn check(self, first: usize, run: &[f64], window: Window) -> Result<(), SpreadError> {
        let mean = run.iter().sum::<f64>() / run.len() as f64;
        let squares = run.iter().map(|interval| (interval - mean).powi(2));
        // Dividing by the count, and not one less, is the stricter reading.
        let deviation = (squares.sum::<f64>() / run.len() as f64).sqrt();
        let shortest = run.iter().copied().fold(f64::INFINITY, f64::min);
        let longest = run.iter().copied().fold(0.0, f64::max);
        let (low, high) = (window.earliest + NEAR_LIMIT, window.latest - NEAR_LIMIT);
        let (expected, actual) = if shortest > low {
            (format!("a shortest of at most {low:.1} s"), shortest)
        } else if longest < high {
            (format!("a longest of at least {high:.1} s"), longest)
        } else if deviation <= self.deviation {
            let least = self.deviation;
            (format!("a standard deviation above {least} s"), deviation)
        } else {
            return Ok(());
        };
        Err(SpreadError {
            bursts: first..=first + run.len() - 1,
            expected,
            actual: format!("{actual:.3} s"),
        })
    }
}

impl Schedule {
    /// T.018 gives no figures for a two-way beacon, which is held to those of the others.
    pub(super) fn spreads(self) -> Vec<Spread> {
        let spread = |first, intervals, deviation| Spread {
            first,
            intervals,
            deviation,
            slides: self == Self::T001EltDt,
        };
        match self {
            Self::T018 => vec![spread(7, 59, 2.5), spread(66, 50, 2.5)],
            Self::T018TwoWay => vec![spread(7, 59, 2.5), spread(126, 50, 2.5)],
            Self::T018EltDt => vec![spread(43, 73, 0.8)],
            Self::T001EltDt => vec![spread(43, 18, 0.8)],
            Self::T001 | Self::T001Elt => vec![],
        }
    }

    /// Judges each whole run among these waits, which are in seconds from the first burst's on, and
    /// counts those runs.
    #[doc(hidden)]
    pub fn check_spread(self, waits: &[f64]) -> Result<usize, SpreadError> {
        let mut judged = 0;
        for spread in self.spreads() {
            let later = waits.get(spread.first - 1..).unwrap_or_default();
            let runs = (spread.first..).zip(later.windows(spread.intervals));
            for (first, run) in runs.take(if spread.slides { usize::MAX } else { 1 }) {
                spread.check(first, run, self.window(first))?;
                judged += 1;
            }
        }
        Ok(judged)
    }
}
