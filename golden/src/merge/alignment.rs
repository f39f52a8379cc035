//! Puts the stations on one scale of frame numbers.
//!
//! A counter gives a frame's number only up to a whole number of wraps, and clocks cannot settle
//! the rest because they differ. So where a station is adrift, at its start or after a gap that it
//! did not time, it waits for the wrap in which its frames are the same as another station's.

use std::cell::Cell;

use super::Layout;
use super::check::distance;
use super::numbering::Numbered;
use super::station::Station;

/// A longer counter is taken to wrap at most once between the starts of two stations.
const LONGEST_SHORT_COUNTER: i128 = 1 << 16;
/// How many of a station's first records are compared.
const PROBE: usize = 32;

/// How many wraps the searches may still look in. Without a limit, recordings that are all gaps
/// would take a time that grows with the square of their length.
pub(super) struct Allowance(Cell<usize>);

impl Allowance {
    const FOR_EACH_FRAME: usize = 128;
    const MOST: usize = 1 << 20;

    pub(super) fn full() -> Self {
        Self(Cell::new(Self::MOST))
    }

    pub(super) fn earn(&self) {
        self.0
            .update(|wraps| Self::MOST.min(wraps + Self::FOR_EACH_FRAME));
    }

    fn spend(&self) -> Option<()> {
        self.0.get().checked_sub(1).map(|left| self.0.set(left))
    }
}

pub(super) fn is_needed(layout: &Layout) -> bool {
    layout.counter.modulus() <= LONGEST_SHORT_COUNTER
}

/// Starts every station within half a wrap of the first.
pub(super) fn start(stations: &mut [Station], layout: &Layout) {
    let modulus = layout.counter.modulus();
    let first = stations.iter().find_map(Station::head).unwrap_or(0);
    for station in stations {
        let ahead = station.head().unwrap_or(first) - first;
        station.offset = -(ahead + modulus / 2).div_euclid(modulus) * modulus;
    }
}

/// How many frames later the first record of the station at `index` belongs. Its turn has come.
pub(super) fn delay(
    stations: &[Station],
    index: usize,
    layout: &Layout,
    allowance: &Allowance,
) -> i128 {
    let (station, modulus) = (&stations[index], layout.counter.modulus());
    let others = || (stations.iter().enumerate()).filter_map(|(i, s)| (i != index).then_some(s));
    let anchored = |other: &&Station| other.queue.front().is_some_and(|first| !first.adrift);
    let mut contradicted = false;
    for other in others().filter(anchored) {
        // Its numbers hold only as far as its own next gap.
        let sure = other.queue.iter().take(PROBE).take_while(|r| !r.adrift);
        match compare(station, other, 0, sure.count(), layout) {
            Some(true) => return 0,
            Some(false) => contradicted = true,
            None => {}
        }
    }
    let found = others()
        .filter_map(|other| find(station, other, layout, allowance))
        .max();
    let precedes = |other: &Station| {
        is_earlier_by_the_clock(other, station, modulus)
            && find(other, station, layout, allowance).is_none()
    };
    match found {
        Some(delay) => delay,
        None if contradicted || (!station.started && others().any(precedes)) => modulus,
        None => 0,
    }
}

/// The least delay at which the first frames of `station` are among those that `other` holds.
fn find(
    station: &Station,
    other: &Station,
    layout: &Layout,
    allowance: &Allowance,
) -> Option<i128> {
    let (head, modulus) = (station.head()?, layout.counter.modulus());
    let (mut delay, all) = (0, other.queue.len());
    loop {
        if compare(station, other, delay, all, layout) == Some(true) {
            return Some(delay);
        }
        allowance.spend()?;
        // The next wrap in which `other` has anything, however far off that is.
        let from = head + delay + modulus - other.offset;
        let next = other
            .queue
            .get(other.queue.partition_point(|r| r.number < from))?;
        delay += modulus * (1 + (next.number - from) / modulus);
    }
}

/// Whether the first frames of `station`, when delayed, are the same as those of their numbers
/// among the first `count` of `other`. `None` if that cannot be told.
fn compare(
    station: &Station,
    other: &Station,
    delay: i128,
    count: usize,
    layout: &Layout,
) -> Option<bool> {
    let (shared, shift) = (layout.shared(), station.offset + delay - other.offset);
    let run = station.queue.iter().take(PROBE).enumerate();
    let run = run.take_while(|(index, own)| *index == 0 || !own.adrift);
    let (mut different, mut alike) = (0, 0);
    for (_, own) in run {
        let number = own.number + shift;
        let place = other.queue.partition_point(|r| r.number < number);
        let twin = other.queue.get(place).filter(|_| place < count);
        let Some(Numbered { record: twin, .. }) = twin.filter(|twin| twin.number == number) else {
            continue;
        };
        let (a, b) = (
            &own.record.bytes[shared.clone()],
            &twin.bytes[shared.clone()],
        );
        match own.record.good && twin.good {
            true if a == b => return Some(true),
            true if different == 3 => break,
            true => different += 1,
            false => alike += usize::from(distance(a, b) as usize <= shared.len() / 2),
        }
    }
    (different + alike > 0).then_some(different == 0)
}

/// Whether the clocks put `early` over half a wrap further before `late` than the numbers do.
fn is_earlier_by_the_clock(early: &Station, late: &Station, modulus: i128) -> bool {
    let excess = || {
        let (from, to) = (early.queue.front()?, late.queue.front()?);
        let by_time = late.clock()?.frames(from.record.time, to.record.time);
        Some(by_time - (late.head()? - early.head()?) as f64)
    };
    excess().is_some_and(|frames| frames > modulus as f64 / 2.0)
}
