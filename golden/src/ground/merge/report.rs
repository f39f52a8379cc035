//! What a merge gives, and its counts.

use std::fmt;

/// How a merged frame came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// A station received it with a good check.
    Received,
    /// Copies that differ pass the check. This is the one that the others support best. Under a
    /// strong check, copies that differ widely are each given, as frames of their own.
    Disputed,
    /// It passed once its counter and its fixed fields were put back.
    Fixed,
    /// It passed once bytes were taken from a frame that repeats them.
    Delayed,
    /// Three or more bad copies voted on each bit, and at most two close votes were overturned.
    Voted,
    /// It takes each byte from one of two bad copies.
    Combined,
    /// It was found bit by bit, within the bytes in which two bad copies differ.
    Solved,
    /// Nothing passed within the risk. The record is a station's, and fails the check.
    Bad,
}

impl Status {
    /// Every status, in the order of the steps.
    pub const ALL: &[Self] = &[
        Self::Received,
        Self::Disputed,
        Self::Fixed,
        Self::Delayed,
        Self::Voted,
        Self::Combined,
        Self::Solved,
        Self::Bad,
    ];

    /// Whether the frame is good although no station's copy was.
    pub fn is_repair(self) -> bool {
        !matches!(self, Self::Received | Self::Disputed | Self::Bad)
    }
}

/// Its name, in lower case.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// One frame of the merge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Merged {
    /// Its record, in the layout of the recordings.
    pub record: Vec<u8>,
    /// The value of its counter.
    pub counter: u64,
    /// How it came about.
    pub status: Status,
    /// Which recording gave the bytes that the check does not cover, such as the time.
    pub station: usize,
    /// How many copies there were.
    pub copies: usize,
    /// For a repair, the estimated chance that it is wrong. Otherwise zero.
    pub risk: f64,
    /// Whether it follows the frame before it only by a guess: the recordings allow another order.
    pub order_guessed: bool,
}

/// What one recording held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StationReport {
    /// Whole records, less those that the layout does not select.
    pub records: u64,
    /// Those that passed the check.
    pub good: u64,
    /// Those whose sync word was wrong.
    pub bad_sync: u64,
    /// Those whose counter was wrong.
    pub renumbered: u64,
    /// Those that had the number of an earlier one.
    pub duplicates: u64,
    /// Those that were left out because their frame was long past.
    pub too_late: u64,
    /// Those that were left out because they came first, and nothing near them had a number.
    pub leading_noise: u64,
    /// Records that the layout does not select.
    pub unselected: u64,
    /// Bytes passed over to find the sync again.
    pub skipped_bytes: u64,
    /// The length of a last record that was not whole.
    pub cut_off_bytes: u64,
    /// Ticks by which its clock led the first station's, at the last good frame that both had.
    pub clock_offset: Option<i64>,
}

/// The counts of a merge.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// In the order of the recordings.
    pub stations: Vec<StationReport>,
    /// Counter values between the first frame and the last that no station received.
    pub missing: u64,
    /// The sum of the repairs' risks: how many of them are expected to be wrong.
    pub expected_wrong: f64,
    /// The frames that follow the one before them only by a guess.
    pub order_guesses: u64,
    counts: [u64; Status::ALL.len()],
}

impl Report {
    pub(super) fn add(&mut self, merged: &Merged) {
        self.counts[merged.status as usize] += 1;
        self.expected_wrong += merged.risk;
        self.order_guesses += u64::from(merged.order_guessed);
    }

    /// The frames with this status.
    pub fn count(&self, status: Status) -> u64 {
        self.counts[status as usize]
    }

    /// All frames, good and bad.
    pub fn frames(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// The frames that are good although no station's copy was.
    pub fn repaired(&self) -> u64 {
        let repairs = Status::ALL
            .iter()
            .copied()
            .filter(|status| status.is_repair());
        repairs.map(|status| self.count(status)).sum()
    }
}
