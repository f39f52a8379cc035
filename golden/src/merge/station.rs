//! One station's records, numbered and in order.

use std::collections::VecDeque;
use std::io::{self, Read};

use super::check::Checker;
use super::clock::Clock;
use super::numbering::{LOOK_AHEAD, Numbered, Numbering};
use super::records::{Record, Records};
use super::surprise::FURTHEST_BACK;
use super::{Layout, StationReport, alignment};

/// Records are read, and the clock measured, this many at a time.
const BLOCK: usize = 1024;
/// The most that a station holds in order to align a short counter.
const HORIZON_BYTES: usize = 16 << 20;

pub(super) struct Station<'a> {
    pub(super) records: Records<'a>,
    unnumbered: VecDeque<Record>,
    numbering: Numbering,
    ended: bool,
    /// In order of number.
    pub(super) queue: VecDeque<Numbered>,
    /// From its own numbers to the merge's: a whole number of wraps.
    pub(super) offset: i128,
    /// Whether any record of its has been taken.
    pub(super) started: bool,
    pub(super) report: StationReport,
}

impl<'a> Station<'a> {
    pub(super) fn new(recording: Box<dyn Read + 'a>) -> Self {
        Self {
            records: Records::new(recording),
            unnumbered: VecDeque::new(),
            numbering: Numbering::default(),
            ended: false,
            queue: VecDeque::new(),
            offset: 0,
            started: false,
            report: StationReport::default(),
        }
    }

    pub(super) fn clock(&self) -> Option<Clock> {
        self.numbering.clock
    }

    /// The merge's number for its first record.
    pub(super) fn head(&self) -> Option<i128> {
        Some(self.queue.front()?.number + self.offset)
    }

    /// Reads on until the queue is long enough to take in repeats, and to align by.
    pub(super) fn fill(&mut self, layout: &Layout, checker: &mut Checker) -> io::Result<()> {
        let horizon = match alignment::is_needed(layout) {
            true => HORIZON_BYTES / (layout.record_bytes + size_of::<Numbered>()),
            false => 0,
        };
        while !self.ended && self.queue.len() <= horizon.max(FURTHEST_BACK) {
            for numbered in self.next_block(layout, checker)? {
                let renumbered = layout.counter.wrap(numbered.number) != numbered.record.counter;
                self.report.renumbered += u64::from(renumbered);
                let goes_before = |queued: &Numbered| queued.number <= numbered.number;
                if self.queue.back().is_none_or(goes_before) {
                    self.queue.push_back(numbered);
                } else {
                    self.queue
                        .insert(self.queue.partition_point(goes_before), numbered);
                }
            }
        }
        Ok(())
    }

    fn next_block(&mut self, layout: &Layout, checker: &mut Checker) -> io::Result<Vec<Numbered>> {
        while !self.ended && self.unnumbered.len() < BLOCK + LOOK_AHEAD {
            let record = self.records.next(layout, checker, &mut self.report)?;
            self.ended = record.is_none();
            self.unnumbered.extend(record);
        }
        if let Some(time) = layout.time {
            let measured = Clock::measure(&self.unnumbered, layout.counter, time);
            self.numbering.clock = measured.or(self.numbering.clock);
        }
        let mut numbered = Vec::with_capacity(BLOCK);
        while (self.ended || self.unnumbered.len() > LOOK_AHEAD)
            && let Some(record) = self.unnumbered.pop_front()
        {
            (self.numbering).push(record, &self.unnumbered, (layout, checker), &mut numbered);
        }
        if self.ended {
            self.numbering.settle(true, &mut numbered);
        }
        self.report.leading_noise = self.numbering.leading_noise;
        Ok(numbered)
    }
}
