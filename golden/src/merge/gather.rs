//! Gathers all stations' copies of each frame, in order.

use std::io::Read;

use super::alignment::{self, Allowance};
use super::check::Checker;
use super::records::Record;
use super::station::Station;
use super::{Layout, ReadError};

/// A station that repeats itself without end must not fill the memory.
const MOST_COPIES_FROM_A_STATION: usize = 4;

/// One station's record of a frame.
#[derive(Clone, Debug)]
pub(super) struct Copy {
    pub(super) station: usize,
    pub(super) record: Record,
}

pub(super) struct Gatherer<'a> {
    pub(super) stations: Vec<Station<'a>>,
    /// The number of the last frame that was gathered.
    done: Option<i128>,
    allowance: Allowance,
}

impl<'a> Gatherer<'a> {
    pub(super) fn new(recordings: impl Iterator<Item = Box<dyn Read + 'a>>) -> Self {
        Self {
            stations: recordings.map(Station::new).collect(),
            done: None,
            allowance: Allowance::full(),
        }
    }

    /// The next number that any station has, and its copies.
    pub(super) fn next(
        &mut self,
        layout: &Layout,
        checker: &mut Checker,
    ) -> Result<Option<(i128, Vec<Copy>)>, ReadError> {
        for (index, station) in self.stations.iter_mut().enumerate() {
            loop {
                let failed = |cause| ReadError {
                    station: index,
                    cause,
                };
                station.fill(layout, checker).map_err(failed)?;
                if station.head().is_none() || station.head() > self.done {
                    break;
                }
                station.queue.pop_front();
                station.report.too_late += 1;
            }
        }
        if self.done.is_none() {
            alignment::start(&mut self.stations, layout);
        }
        if alignment::is_needed(layout) {
            self.align(layout);
        }
        let Some(number) = self.lowest() else {
            return Ok(None);
        };
        self.done = Some(number);
        Ok(Some((number, self.take(number, layout))))
    }

    /// Takes back the copies of a frame that is done with them.
    pub(super) fn recycle(&mut self, copies: Vec<Copy>) {
        for Copy { station, record } in copies {
            self.stations[station].records.spare.push(record.bytes);
        }
    }

    fn lowest(&self) -> Option<i128> {
        self.stations.iter().filter_map(Station::head).min()
    }

    /// Each station moves at most once for a frame, so two cannot wait for each other for ever.
    fn align(&mut self, layout: &Layout) {
        self.allowance.earn();
        let mut moved = Vec::new();
        loop {
            let lowest = self.lowest();
            let is_due = |&index: &usize| {
                let station = &self.stations[index];
                let adrift = station.queue.front().is_some_and(|first| first.adrift);
                adrift && station.head() == lowest && !moved.contains(&index)
            };
            let Some(index) = (0..self.stations.len()).find(is_due) else {
                return;
            };
            match alignment::delay(&self.stations, index, layout, &self.allowance) {
                0 => self.stations[index].queue[0].adrift = false,
                delay => {
                    self.stations[index].offset += delay;
                    moved.push(index);
                }
            }
        }
    }

    fn take(&mut self, number: i128, layout: &Layout) -> Vec<Copy> {
        let mut copies: Vec<Copy> = Vec::with_capacity(self.stations.len());
        for (index, station) in self.stations.iter_mut().enumerate() {
            let start = copies.len();
            while station.head() == Some(number)
                && let Some(first) = station.queue.pop_front()
            {
                let (record, own) = (first.record, &copies[start..]);
                station.started = true;
                station.report.duplicates += u64::from(!own.is_empty());
                // The same damage twice would win a vote.
                let repeats = |copy: &Copy| {
                    copy.record.bytes[layout.shared()] == record.bytes[layout.shared()]
                };
                let has_room = own.len() < MOST_COPIES_FROM_A_STATION
                    || (record.good && own.iter().all(|copy| !copy.record.good));
                if has_room && !own.iter().any(repeats) {
                    copies.push(Copy {
                        station: index,
                        record,
                    });
                }
            }
        }
        if let [first, others @ ..] = &copies[..]
            && layout.time.is_some()
            && first.station == 0
        {
            for other in others.iter().filter(|other| other.station > 0) {
                let offset = other.record.time.wrapping_sub(first.record.time) as i64;
                if first.record.good && other.record.good {
                    self.stations[other.station].report.clock_offset = Some(offset);
                }
            }
        }
        copies
    }
}
