//! What a station's clock says about the number of frames between two records.

use std::collections::VecDeque;

use super::records::Record;
use super::{Counter, Field};

#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// Ticks for each frame.
    period: f64,
    /// How many frames a short interval may be off by.
    slack: f64,
    /// The ticks after which its field starts again.
    modulus: f64,
}

impl Clock {
    /// From the intervals between records with consecutive counters, if there are enough.
    pub(super) fn measure(
        records: &VecDeque<Record>,
        counter: Counter,
        time: Field,
    ) -> Option<Self> {
        let pairs = records.iter().zip(records.iter().skip(1));
        let mut intervals: Vec<u64> = pairs
            .filter(|(a, b)| counter.wrap(i128::from(a.counter) + 1) == b.counter)
            .filter_map(|(a, b)| b.time.checked_sub(a.time))
            .collect();
        let count = Some(intervals.len()).filter(|&count| count >= 3)?;
        let median = *intervals.select_nth_unstable(count / 2).1;
        intervals.retain(|&ticks| ticks <= median.saturating_mul(3).max(1));
        let count = intervals.len();
        let period = intervals.iter().map(|&ticks| ticks as f64).sum::<f64>() / count as f64;
        let long = *intervals.select_nth_unstable(count * 9 / 10).1 as f64;
        let jitter = (long / period - 1.0).abs();
        (period > 0.0).then_some(Self {
            period,
            slack: 0.25 + 1.0 / period + 2.0 * jitter,
            modulus: time.modulus() as f64,
        })
    }

    /// The frames from one time to another. A fall by over half the clock's range is a wrap.
    pub(super) fn frames(self, from: u64, to: u64) -> f64 {
        let ticks = to.wrapping_sub(from) as i64 as f64;
        let wrapped = ticks < -self.modulus / 2.0;
        (if wrapped { ticks + self.modulus } else { ticks }) / self.period
    }

    /// The bits that it takes to name `step` among those that an interval of `frames` allows, if
    /// it is one of them.
    pub(super) fn doubt(self, frames: f64, step: f64) -> Option<f64> {
        let error = (step - frames).abs();
        let allowed = error <= self.slack + 0.02 * frames.abs();
        allowed.then(|| (1.0 + self.slack + 4.0 * error).log2())
    }
}
