//! Cuts one station's recording into records.

use std::io::{self, Read};
use std::ops::Range;

use super::checker::{Checker, distance};
use super::{Layout, StationReport};

const READ_BYTES: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) bytes: Vec<u8>,
    /// Whether it passed the check as it came.
    pub(super) good: bool,
    /// As it came, right or wrong.
    pub(super) counter: u64,
    /// Zero if the layout has no time.
    pub(super) time: u64,
    /// Grows in order of arrival.
    pub(super) index: u64,
}

impl Record {
    /// Copies `bytes` into `space`, if there is any to spare.
    pub(super) fn new(
        bytes: &[u8],
        space: Option<Vec<u8>>,
        good: bool,
        index: u64,
        layout: &Layout,
    ) -> Self {
        let mut own = space.unwrap_or_default();
        bytes.clone_into(&mut own);
        Self {
            bytes: own,
            good,
            counter: layout.counter.read(bytes),
            time: layout.time.map_or(0, |time| time.read(bytes)),
            index,
        }
    }

    /// Whether the two are good frames with one counter that cannot be copies of each other. A weak
    /// check passes even noise. With no check, a few differing bits are taken for damage.
    pub(super) fn is_other_frame(&self, other: &Self, layout: &Layout, checker: &Checker) -> bool {
        if !(self.good && other.good && self.counter == other.counter && checker.is_trusted()) {
            return false;
        }
        self.bytes[layout.shared()] != other.bytes[layout.shared()]
            && (checker.is_strong() || self.is_far_from(other, layout))
    }

    /// Whether over one bit in sixteen differs, or three bits of the check. Damage that passes a
    /// check seldom lies in it, whereas frames that are nearly the same differ mostly there.
    pub(super) fn is_far_from(&self, other: &Self, layout: &Layout) -> bool {
        let apart = |place: Range<usize>| distance(&self.bytes[place.clone()], &other.bytes[place]);
        apart(layout.shared()) as usize > layout.shared().len() / 2
            || layout.check.is_some_and(|check| apart(check.place()) >= 3)
    }
}

pub(super) struct Records<'a> {
    recording: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    /// Where the next record starts in `buffer`.
    start: usize,
    ended: bool,
    /// The space of records that are done with, which is cheaper to use again than to free.
    pub(super) spare: Vec<Vec<u8>>,
}

impl<'a> Records<'a> {
    pub(super) fn new(recording: Box<dyn Read + 'a>) -> Self {
        Self {
            recording,
            buffer: Vec::new(),
            start: 0,
            ended: false,
            spare: Vec::new(),
        }
    }

    /// The next record that the layout selects.
    pub(super) fn next(
        &mut self,
        layout: &Layout,
        checker: &mut Checker,
        report: &mut StationReport,
    ) -> io::Result<Option<Record>> {
        let length = layout.record_bytes;
        loop {
            self.fill(3 * length)?;
            let ahead = &self.buffer[self.start..];
            let Some(bytes) = ahead.get(..length) else {
                report.cut_off_bytes = ahead.len() as u64;
                return Ok(None);
            };
            let (good, synced) = (checker.passes(bytes), has_sync(layout, bytes));
            if !synced && let Some(slip) = slip(layout, checker, ahead) {
                report.skipped_bytes += slip as u64;
                self.start += slip;
                continue;
            }
            self.start += length;
            if (layout.select).is_some_and(|(field, value)| field.read(bytes) != value) {
                report.unselected += 1;
                continue;
            }
            report.records += 1;
            report.good += u64::from(good);
            report.bad_sync += u64::from(!synced);
            let (space, index) = (self.spare.pop(), report.records);
            return Ok(Some(Record::new(bytes, space, good, index, layout)));
        }
    }

    fn fill(&mut self, wanted: usize) -> io::Result<()> {
        if !self.ended && self.buffer.len() - self.start < wanted {
            self.buffer.drain(..std::mem::take(&mut self.start));
            let asked = wanted + READ_BYTES;
            let mut piece = (&mut self.recording).take(asked as u64);
            self.ended = piece.read_to_end(&mut self.buffer)? < asked;
        }
        Ok(())
    }
}

fn has_sync(layout: &Layout, record: &[u8]) -> bool {
    let matches = |sync: &super::Constant| record.get(sync.place()) == Some(&sync.value);
    layout.sync.as_ref().is_none_or(matches)
}

/// How far on the records start again, if bytes were lost or added here. Damage alone must not
/// move them, so the next one must lack its sync as well, and the new place must prove itself.
fn slip(layout: &Layout, checker: &mut Checker, ahead: &[u8]) -> Option<usize> {
    let length = layout.record_bytes;
    if has_sync(layout, &ahead[length..]) {
        return None;
    }
    let mut places = ahead.windows(2 * length).enumerate().take(length).skip(1);
    let found = places.find(|(_, two)| {
        let (first, second) = two.split_at(length);
        has_sync(layout, first) && has_sync(layout, second) && checker.passes(first)
    });
    found.map(|(slip, _)| slip)
}
