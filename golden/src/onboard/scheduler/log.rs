//! The event log.

use std::collections::VecDeque;

/// The bytes that the log takes at the end of a packet of the extended group.
pub(super) const REPORT_BYTES: usize = 60;
const ENTRY_BYTES: usize = 8;
const COUNTS_BYTES: usize = 4;

/// Something that happened on board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// What happened.
    pub id: u16,
    /// How much it matters. Higher is more.
    pub level: u8,
}

/// Which events are logged, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Levels {
    /// An event below this level is dropped.
    pub logging: u8,
    /// One at or above this gets an entry each time. The others are counted in one.
    pub occurrence: u8,
}

/// An entry of the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The second in which the event first happened.
    pub second: u32,
    /// The event's ID.
    pub id: u16,
    /// How often it happened. This stops at its greatest value.
    pub count: u16,
    /// Later events of its ID may raise the count.
    counting: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Log {
    pub levels: Levels,
    capacity: usize,
    entries: VecDeque<Entry>,
    /// Events that found the log full since the last report.
    lost: u16,
}

impl Log {
    pub fn new(capacity: usize) -> Self {
        Self {
            levels: Levels {
                logging: 1,
                occurrence: 3,
            },
            capacity,
            entries: VecDeque::new(),
            lost: 0,
        }
    }

    pub fn record(&mut self, second: u32, Event { id, level }: Event) {
        if level < self.levels.logging {
            return;
        }
        let counting = level < self.levels.occurrence;
        let same = |entry: &&mut Entry| counting && entry.counting && entry.id == id;
        if let Some(entry) = self.entries.iter_mut().find(same) {
            entry.count = entry.count.saturating_add(1);
        } else if self.entries.len() < self.capacity {
            self.entries.push_back(Entry {
                second,
                id,
                count: 1,
                counting,
            });
        } else {
            self.lost = self.lost.saturating_add(1);
        }
    }

    /// Removes the oldest entries, as many as a packet carries, and returns them with their bytes.
    pub fn report(&mut self) -> (Vec<Entry>, Vec<u8>) {
        let count = self
            .entries
            .len()
            .min((REPORT_BYTES - COUNTS_BYTES) / ENTRY_BYTES);
        let entries: Vec<_> = self.entries.drain(..count).collect();
        let mut bytes = [count as u16, std::mem::take(&mut self.lost)]
            .map(u16::to_be_bytes)
            .concat();
        for entry in &entries {
            bytes.extend(entry.second.to_be_bytes());
            bytes.extend(entry.id.to_be_bytes());
            bytes.extend(entry.count.to_be_bytes());
        }
        bytes.resize(REPORT_BYTES, 0);
        (entries, bytes)
    }
}
