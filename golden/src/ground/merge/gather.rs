//! Gathers all stations' copies of each frame, in order.

use std::collections::BTreeSet;
use std::io::{self, Read};

use super::checker::Checker;
use super::records::Record;
use super::station::Station;
use super::{Layout, ReadError, alignment};

/// A station that repeats itself without end must not fill the memory.
const MOST_COPIES_FROM_A_STATION: usize = 4;
/// The alignment does its sums in 64 bits.
const LONGEST_ALIGNED_COUNTER: i128 = 1 << 32;

/// One station's record of a frame.
#[derive(Clone, Debug)]
pub(super) struct Copy {
    pub(super) station: usize,
    pub(super) record: Record,
}

/// All that the stations have of one frame.
pub(super) struct Gathered {
    pub(super) number: i128,
    pub(super) copies: Vec<Copy>,
    /// Whether it follows the frame before only by a guess.
    pub(super) guessed: bool,
    /// Whether a different good frame has the same number.
    pub(super) contested: bool,
}

pub(super) struct Gatherer<'a> {
    pub(super) stations: Vec<Station<'a>>,
    /// The number of the last frame that was gathered.
    done: Option<i128>,
    /// Other frames with that number, the last first.
    rivals: Vec<Gathered>,
    /// Once the stations are aligned, the numbers whose place is a guess.
    guesses: Option<BTreeSet<i128>>,
    pub(super) received: alignment::Received,
}

impl<'a> Gatherer<'a> {
    pub(super) fn new(recordings: impl Iterator<Item = Box<dyn Read + 'a>>) -> Self {
        Self {
            stations: recordings.map(Station::new).collect(),
            done: None,
            rivals: Vec::new(),
            guesses: None,
            received: alignment::Received::default(),
        }
    }

    /// The next frame that any station has.
    pub(super) fn next(
        &mut self,
        layout: &Layout,
        checker: &mut Checker,
    ) -> Result<Option<Gathered>, ReadError> {
        if let Some(rival) = self.rivals.pop() {
            return Ok(Some(rival));
        }
        self.for_each(|station| station.fill(layout, checker))?;
        if self.done.is_none() && self.guesses.is_none() {
            self.start(layout);
        }
        if self.needs_aligning(layout, checker) {
            self.align(layout, checker)?;
        }
        let done = self.done;
        self.for_each(|station| {
            while station.head().is_some() && station.head() <= done {
                station.queue.pop_front();
                station.report.too_late += 1;
                station.fill(layout, checker)?;
            }
            Ok(())
        })?;
        let Some(number) = self.lowest() else {
            return Ok(None);
        };
        self.done = Some(number);
        let copies = self.take(number, layout);
        Ok(Some(self.separate(number, copies, layout, checker)))
    }

    /// Takes back the copies of a frame that is done with them.
    pub(super) fn recycle(&mut self, copies: Vec<Copy>) {
        for Copy { station, record } in copies {
            self.stations[station].records.spare.push(record.bytes);
        }
    }

    fn for_each(
        &mut self,
        mut read: impl FnMut(&mut Station) -> io::Result<()>,
    ) -> Result<(), ReadError> {
        (self.stations.iter_mut().enumerate())
            .try_for_each(|(station, own)| read(own).map_err(|cause| ReadError { station, cause }))
    }

    fn lowest(&self) -> Option<i128> {
        self.stations.iter().filter_map(Station::head).min()
    }

    /// Puts the stations' starts as close together as their counters allow.
    fn start(&mut self, layout: &Layout) {
        let modulus = layout.counter.modulus();
        self.stations.iter_mut().for_each(|s| s.offset = 0);
        let heads = || self.stations.iter().filter_map(Station::head);
        let spread = |first: i128| heads().map(|head| (head - first).rem_euclid(modulus)).max();
        let firsts = heads().map(|head| head.rem_euclid(modulus));
        let first = firsts
            .min_by_key(|&first| (spread(first), first))
            .unwrap_or(0);
        for station in &mut self.stations {
            let ahead = station.head().unwrap_or(first) - first;
            station.offset = -ahead.div_euclid(modulus) * modulus;
        }
    }

    /// A long counter is enough to place a frame, until it is seen to start again.
    fn needs_aligning(&self, layout: &Layout, checker: &Checker) -> bool {
        if self.guesses.is_some() || layout.counter.modulus() > LONGEST_ALIGNED_COUNTER {
            return false;
        }
        let disagree = |a: &Station, b: &Station| {
            let mut pairs = a.queue.iter().zip(&b.queue).take(2);
            a.head() == b.head()
                && pairs.len() == 2
                && pairs.all(|(a, b)| a.record.is_other_frame(&b.record, layout, checker))
        };
        layout.counter.is_short()
            || (self.stations.iter().enumerate())
                .any(|(i, a)| a.restarted || self.stations[..i].iter().any(|b| disagree(a, b)))
    }

    /// Reads all that is left, and numbers it by what the frames hold.
    fn align(&mut self, layout: &Layout, checker: &mut Checker) -> Result<(), ReadError> {
        // Should a read fail, the next call must come back here.
        self.stations.iter_mut().for_each(|s| s.restarted = true);
        self.for_each(|station| station.read_all(layout, checker))?;
        let surveys = (self.stations.iter_mut()).map(|s| std::mem::take(&mut s.survey));
        let aligned = alignment::align(surveys.collect(), layout, checker);

        let modulus = layout.counter.modulus();
        let first = aligned.numbers.iter().flatten().min().copied();
        let behind = (self.done.zip(first)).map_or(-1, |(done, first)| done - i128::from(first));
        let offset = (behind.div_euclid(modulus) + 1) * modulus;
        for (station, numbers) in self.stations.iter_mut().zip(aligned.numbers) {
            station.replay(numbers, offset);
        }
        let guesses = aligned.guesses.into_iter().map(|n| i128::from(n) + offset);
        (self.guesses, self.received) = (Some(guesses.collect()), aligned.received);
        self.for_each(|station| station.fill(layout, checker))
    }

    fn take(&mut self, number: i128, layout: &Layout) -> Vec<Copy> {
        let mut copies: Vec<Copy> = Vec::with_capacity(self.stations.len());
        for (index, station) in self.stations.iter_mut().enumerate() {
            let start = copies.len();
            while station.head() == Some(number)
                && let Some(first) = station.queue.pop_front()
            {
                let (record, own) = (first.record, &copies[start..]);
                station.report.duplicates += u64::from(!own.is_empty());
                let renumbered = layout.counter.wrap(number) != record.counter;
                station.report.renumbered += u64::from(renumbered);
                // The same damage twice would win a vote.
                let repeats = |copy: &Copy| {
                    copy.record.bytes[layout.shared()] == record.bytes[layout.shared()]
                };
                let has_room = own.len() < MOST_COPIES_FROM_A_STATION || record.good;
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

    /// Good frames that differ by more than damage are all kept, even if they have one number.
    /// Gives the first.
    fn separate(
        &mut self,
        number: i128,
        mut copies: Vec<Copy>,
        layout: &Layout,
        checker: &Checker,
    ) -> Gathered {
        let differ = |Copy { record: a, .. }: &Copy, Copy { record: b, .. }: &Copy| {
            a.is_other_frame(b, layout, checker) && a.is_far_from(b, layout)
        };
        let mut frames = Vec::new();
        while let Some(last) = (copies.iter())
            .filter(|a| copies.iter().any(|b| differ(a, b)))
            .max_by_key(|copy| &copy.record.bytes[layout.shared()])
            .cloned()
        {
            let is_same = |copy: &mut Copy| {
                copy.record.good
                    && copy.record.counter == last.record.counter
                    && !differ(copy, &last)
            };
            frames.push(copies.extract_if(.., is_same).collect());
        }
        let contested = !frames.is_empty();
        let gathered = |copies, guessed| Gathered {
            number,
            copies,
            guessed,
            contested,
        };
        self.rivals
            .extend(frames.into_iter().map(|copies| gathered(copies, true)));
        let guessed = (self.guesses.as_ref()).is_some_and(|all| all.contains(&number));
        gathered(copies, guessed)
    }
}
