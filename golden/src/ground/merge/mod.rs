//! Merges several ground stations' recordings of one pass, and repairs frames that none of them
//! received whole.
//!
//! The steps are those of Jung and Kim, "Telemetry Data Recovery Method Using Multiple PCM Data"
//! (2012): alignment, fixed values, delayed copies, any good copy, a vote, and pairs of copies.
//! A repair is taken only if the chance that it is wrong is within [`Options::risk`].
//!
//! ```
//! use orbitgate_golden::coding::crc::{self, Parameters};
//! use orbitgate_golden::ground::merge::{Layout, Merger, Options, Status};
//!
//! let frame = crc::append(Parameters::CCSDS, &[0; 98]);
//! let (mut north, mut south) = (frame.clone(), frame.clone());
//! north[20] ^= 0x01;
//! south[70] ^= 0xFF;
//!
//! let layout = Layout::tm(100, true, None);
//! let mut merger = Merger::new(&layout, Options::default(), [&north[..], &south[..]])?;
//! let merged = merger.next().unwrap()?;
//! assert_eq!((merged.record, merged.status), (frame, Status::Combined));
//! assert_eq!(merger.report().repaired(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alignment;
mod check;
mod checker;
mod clock;
mod counter;
mod field;
mod gather;
mod layout;
mod neighbours;
mod numbering;
mod records;
mod repair;
mod report;
mod risk;
mod search;
mod slot;
mod spool;
mod station;
mod surprise;
mod vote;

use std::collections::VecDeque;
use std::io::{self, Read};

pub use check::{Algorithm, Check};
pub use counter::Counter;
pub use field::Field;
pub use layout::{Constant, Delayed, Layout, LayoutError, Steady};
pub use report::{Merged, Report, StationReport, Status};

use checker::Checker;
use gather::Gatherer;
use neighbours::NEARBY;
use repair::Repairer;
use slot::Slot;

/// The searches of this many frames are all tried before any is believed.
const BATCH: usize = 4096;

/// Which repairs are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Searches {
    /// None: the simple merge.
    None,
    /// Those of Jung and Kim.
    Published,
    /// Also whole bursts, and single bits in any number of bytes.
    All,
}

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The greatest chance of being wrong that a repair may have. The default is 1 in 1,000.
    pub risk: f64,
    /// The default is all.
    pub searches: Searches,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            risk: 1e-3,
            searches: Searches::All,
        }
    }
}

/// A recording could not be read.
#[derive(Debug, thiserror::Error)]
#[error("cannot read recording {station}: {cause}")]
#[non_exhaustive]
pub struct ReadError {
    /// Which one, counted from 0.
    pub station: usize,
    /// Why.
    pub cause: io::Error,
}

/// An iterator that gives each frame that any station received, once and in order. After an error,
/// the next call tries the read again.
///
/// With a counter of over 20 bits, its memory does not grow with the length of the recordings. With
/// a shorter one, or one that starts again, it reads them to their ends first. They then wait in
/// temporary files, and it keeps a fingerprint of each record in memory.
pub struct Merger<'a> {
    layout: Layout,
    gatherer: Gatherer<'a>,
    repairer: Repairer,
    /// Frames that were given out, then those that are ready, then those read ahead.
    slots: VecDeque<Slot>,
    given: usize,
    ready: usize,
    report: Report,
}

impl<'a> Merger<'a> {
    /// A merge of these recordings, each the records of one station end to end.
    ///
    /// # Errors
    /// If the layout makes no sense.
    pub fn new(
        layout: &Layout,
        options: Options,
        recordings: impl IntoIterator<Item = impl Read + 'a>,
    ) -> Result<Self, LayoutError> {
        layout.validate()?;
        let boxed = |recording| Box::new(recording) as Box<dyn Read>;
        Ok(Self {
            layout: layout.clone(),
            gatherer: Gatherer::new(recordings.into_iter().map(boxed)),
            repairer: Repairer::new(Checker::new(layout), options, layout.shared()),
            slots: VecDeque::new(),
            given: 0,
            ready: 0,
            report: Report::default(),
        })
    }

    /// The counts so far. Those of the stations run ahead of the frames until the end.
    pub fn report(&self) -> Report {
        let mut report = self.report.clone();
        report.stations = self.gatherer.stations.iter().map(|s| s.report).collect();
        report
    }

    fn next_batch(&mut self) -> Result<(), ReadError> {
        let Self {
            layout,
            slots,
            repairer,
            ..
        } = self;
        let delays = layout.delayed.iter().map(|delayed| delayed.frames);
        let reach = delays.fold(NEARBY, usize::max);
        slots.drain(..self.given.saturating_sub(reach));
        self.given = self.given.min(reach);
        while slots.len() < self.given + BATCH + reach
            && let Some(mut frame) = self.gatherer.next(layout, &mut repairer.checker)?
        {
            let gap = slots
                .back()
                .map_or(0, |last| frame.number - last.number - 1);
            let gap = gap.max(0).try_into().unwrap_or(u64::MAX);
            self.report.missing = self.report.missing.saturating_add(gap);
            slots.push_back(Slot::new(&mut frame, layout, repairer));
            self.gatherer.recycle(frame.copies);
        }
        self.ready = slots.len().min(self.given + BATCH);
        if repairer.options.searches == Searches::None {
            return Ok(());
        }

        let bad = (self.given..self.ready).filter(|&index| slots[index].is_bad());
        repairer.learning = true;
        let survey = |index| {
            let before = repairer.finds;
            neighbours::repair(slots, index, layout, repairer);
            (index, repairer.finds > before)
        };
        let bad: Vec<_> = bad.map(survey).collect();
        repairer.learning = false;
        // The pass backwards lets a repaired frame help an earlier one whose bytes it repeats.
        let backwards = bad.iter().rev().map(|&(index, _)| (index, false));
        for (index, hopeful) in bad.iter().copied().chain(backwards) {
            if slots[index].is_bad()
                && (hopeful || neighbours::has_repaired_twin(slots, index, layout))
                && let Some(repair) = neighbours::repair(slots, index, layout, repairer)
                && !self.gatherer.received.contains(&repair.record, layout)
            {
                slots[index].accept(repair, layout);
            }
        }
        Ok(())
    }

    /// A record that is not believed must not pass for a good one downstream, where the embedded
    /// check may not be known.
    fn spoil(&mut self, record: &mut [u8]) {
        if let Some(check) = self.layout.check
            && self.repairer.checker.syndrome(record) == 0
        {
            record[check.place()]
                .iter_mut()
                .for_each(|byte| *byte = !*byte);
        }
    }
}

impl Iterator for Merger<'_> {
    type Item = Result<Merged, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.given == self.ready
            && let Err(error) = self.next_batch()
        {
            self.ready = self.given;
            return Some(Err(error));
        }
        let mut merged = self.slots.get(self.given)?.merged.clone();
        self.given += 1;
        if merged.status == Status::Bad {
            self.spoil(&mut merged.record);
        }
        self.report.add(&merged);
        Some(Ok(merged))
    }
}
