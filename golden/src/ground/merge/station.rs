//! One station's records, numbered and in order.

use std::collections::VecDeque;
use std::io::{self, Read};

use super::alignment::Survey;
use super::checker::Checker;
use super::clock::Clock;
use super::counter::FURTHEST_BACK;
use super::numbering::{LOOK_AHEAD, Numbered, Numbering};
use super::records::{Record, Records};
use super::spool::Spool;
use super::{Layout, StationReport};

/// Records are read, and the clock measured, this many at a time.
const BLOCK: usize = 1024;

pub(super) struct Station<'a> {
    pub(super) records: Records<'a>,
    unnumbered: VecDeque<Record>,
    numbering: Numbering,
    ended: bool,
    /// In order of number.
    pub(super) queue: VecDeque<Numbered>,
    /// From its own numbers to the merge's: a whole number of wraps.
    pub(super) offset: i128,
    /// Whether its counter was seen to start again, so that the counter alone cannot place a frame.
    pub(super) restarted: bool,
    pub(super) survey: Survey,
    spool: Spool,
    /// For each record in the spool, whether it is good.
    spooled: Vec<bool>,
    /// The numbers and indices of the records that are left in the spool, the last first.
    aligned: Option<Vec<(i64, u32)>>,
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
            restarted: false,
            survey: Survey::default(),
            spool: Spool::default(),
            spooled: Vec::new(),
            aligned: None,
            report: StationReport::default(),
        }
    }

    /// The merge's number for its first record.
    pub(super) fn head(&self) -> Option<i128> {
        Some(self.queue.front()?.number + self.offset)
    }

    /// Reads on until the queue is long enough to take in repeats.
    pub(super) fn fill(&mut self, layout: &Layout, checker: &mut Checker) -> io::Result<()> {
        while !self.ended && self.queue.len() <= FURTHEST_BACK {
            for numbered in self.next_block(layout, checker)? {
                let goes_before = |queued: &Numbered| queued.number <= numbered.number;
                let last = self
                    .queue
                    .back()
                    .map_or(numbered.number, |last| last.number);
                let leaps = numbered.number - last > layout.counter.modulus() / 2;
                if last < numbered.number {
                    self.restarted |= leaps && numbered.record.good;
                    self.queue.push_back(numbered);
                } else {
                    let place = self.queue.partition_point(goes_before);
                    let twin = place.checked_sub(1).map(|place| &self.queue[place]);
                    self.restarted |= twin.is_some_and(|twin| {
                        twin.number == numbered.number
                            && twin
                                .record
                                .is_other_frame(&numbered.record, layout, checker)
                    });
                    self.queue.insert(place, numbered);
                }
            }
        }
        self.unspool(layout)
    }

    /// Reads the rest of the recording into the survey and the spool.
    pub(super) fn read_all(&mut self, layout: &Layout, checker: &mut Checker) -> io::Result<()> {
        let mut block = Vec::from(std::mem::take(&mut self.queue));
        block.sort_by_key(|numbered| numbered.record.index);
        loop {
            for numbered in block {
                self.survey.add(&numbered, layout, checker);
                self.spool.push(&numbered.record.bytes);
                self.spooled.push(numbered.record.good);
                self.records.spare.push(numbered.record.bytes);
            }
            self.survey.clock = self.numbering.clock;
            if self.ended {
                return Ok(());
            }
            block = self.next_block(layout, checker)?;
        }
    }

    /// From here on, gives the records of the spool under these numbers.
    pub(super) fn replay(&mut self, numbers: Vec<i64>, offset: i128) {
        let mut aligned: Vec<_> = numbers.into_iter().zip(0..).collect();
        aligned.sort_unstable_by(|a, b| b.cmp(a));
        (self.aligned, self.offset) = (Some(aligned), offset);
    }

    /// Queues every record of the next frame.
    fn unspool(&mut self, layout: &Layout) -> io::Result<()> {
        while let Some(aligned) = &mut self.aligned
            && let Some(&(number, index)) = aligned.last()
            && (self.queue.front()).is_none_or(|first| first.number == number.into())
        {
            let bytes = self.spool.record(index as usize, layout.record_bytes)?;
            let (good, space) = (self.spooled[index as usize], self.records.spare.pop());
            self.queue.push_back(Numbered {
                number: number.into(),
                adrift: false,
                record: Record::new(bytes, space, good, index.into(), layout),
            });
            aligned.pop();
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
