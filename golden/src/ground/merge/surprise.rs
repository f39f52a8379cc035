//! What each explanation of a counter costs, in bits of surprise.

use super::checker::{Checker, distance};
use super::clock::Clock;
use super::records::Record;
use super::{Counter, Layout};

/// A cost that no other explanation reaches.
const IMPOSSIBLE: f64 = 1e9;

/// The ways from one record's number to the next.
pub(super) struct Steps {
    pub(super) counter: Counter,
    /// The clock, and the frames that it puts between them.
    pub(super) timing: Option<(Clock, f64)>,
    /// A recent number that is beyond doubt. Wraps are counted from it, or else from the last one.
    pub(super) anchor: Option<i128>,
}

impl Steps {
    /// The steps worth weighing: short ones, the clock's, and those that end at one of `readings`.
    pub(super) fn choices(&self, from: i128, readings: &[i128]) -> impl Iterator<Item = i128> {
        let (modulus, back) = (self.counter.modulus(), self.counter.short_gap());
        let lowest = self.anchor.unwrap_or(from) - back - from;
        let by_time = (self.timing).map(|(_, frames)| i128::from(frames.round() as i64));
        let to_readings = readings.iter().flat_map(move |reading| {
            let at_least = |lowest: i128| lowest + (reading - from - lowest).rem_euclid(modulus);
            let timed = by_time.map(|step| at_least(step - modulus / 2));
            let timed = timed.filter(|&step| self.cost(step).1);
            [at_least(lowest)].into_iter().chain(timed)
        });
        let short = 1..=if by_time.is_some() { 1 } else { 3 };
        short.chain(by_time).chain(to_readings)
    }

    /// The cost of a step, and whether the clock bears it out.
    pub(super) fn cost(&self, step: i128) -> (f64, bool) {
        let backwards = if step < 0 { 8.0 } else { 0.0 };
        let untimed = match step {
            1 => 0.0,
            _ => (4.0 + 2.0 * bits(step)).min(12.0 + bits(self.counter.modulus())),
        };
        let Some((clock, frames)) = self.timing else {
            return (backwards + untimed, false);
        };
        match clock.doubt(frames, step as f64) {
            Some(doubt) => (backwards + untimed.min(2.0 + doubt.min(7.0)), true),
            None => (backwards + untimed + 10.0, false),
        }
    }
}

/// The cost of the damage that would make the counter of frame `number` read as it does.
pub(super) fn damage_cost(
    record: &Record,
    number: i128,
    layout: &Layout,
    checker: &mut Checker,
) -> f64 {
    if layout.counter.wrap(number) == record.counter {
        return 0.0;
    }
    // Nothing could show such damage, and a lone frame between two gaps looks just like it.
    // Nor can a clock, if the records that are passed over take their time too.
    if layout.check.is_none() && (layout.time.is_none() || layout.select.is_some()) {
        return IMPOSSIBLE;
    }
    let mut mended = record.bytes.clone();
    layout.counter.write(&mut mended, number);
    let flips = f64::from(distance(&mended, &record.bytes));
    let cost = 4.0 + (6.0 * flips).min(bits(layout.counter.modulus()));
    let strength = checker.weakness.bits();
    match (record.good, checker.passes(&mended)) {
        // A lone frame between two fades can have any value of a short counter.
        (true, false) if checker.is_strong() && layout.counter.is_short() => IMPOSSIBLE,
        (true, false) => cost + 2.5 * strength,
        (false, true) => cost - (1.2 * strength).min(17.0),
        _ => cost,
    }
}

/// The logarithm of a number's size, to within 0.09: straight lines between the powers of two.
fn bits(number: i128) -> f64 {
    let size = u64::try_from(number.unsigned_abs())
        .unwrap_or(u64::MAX)
        .max(1);
    f64::from(size.ilog2()) + size as f64 / (1_u64 << size.ilog2()) as f64 - 1.0
}
