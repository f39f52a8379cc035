//! What the alignment knows of a record, and how it compares two.

use xxhash_rust::xxh3::xxh3_64;

use crate::ground::merge::Layout;
use crate::ground::merge::checker::Checker;
use crate::ground::merge::numbering::Numbered;

/// Samples that differ in no more bits than this may be of one frame.
const NEAR_BITS: u32 = 12;

/// One station's frames, each once, in order of number.
pub(super) type Chain = Vec<Entry>;
/// A station, and an index in its chain.
pub(super) type Place = (usize, usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    /// The station's own. The true step from one entry to the next may be longer by whole wraps.
    pub(super) number: i64,
    /// A hash of all but the fields that count, and the check.
    pub(super) payload: u64,
    /// A hash that takes in those fields too.
    pub(super) whole: u16,
    /// Bits from all over the payload, most of which outlast damage.
    pub(super) sample: u64,
    /// Its index among all stations' records.
    pub(super) record: u32,
    /// The same in all stations' copies of one frame. Zero if no other copy is known.
    pub(super) anchor: u32,
    pub(super) good: bool,
    /// Whether its counter reads as its number.
    pub(super) as_read: bool,
    /// Whether the clock, or a step of one, accounts for the way from the entry before.
    pub(super) timed: bool,
    /// Whether other frames hold the same, as idle frames do. It then proves nothing.
    pub(super) idle: bool,
    /// Whether another station holds the same.
    pub(super) witnessed: bool,
    /// Whether the records around it could be read in another way.
    pub(super) doubtful: bool,
}

impl Entry {
    /// A hash of all that it holds.
    pub(super) fn key(&self) -> u64 {
        self.payload ^ u64::from(self.whole)
    }

    /// Whether both are good, and hold the same.
    pub(super) fn equals(&self, other: &Self) -> bool {
        self.good && other.good && (self.payload, self.whole) == (other.payload, other.whole)
    }

    /// Whether both are good, and hold something else.
    pub(super) fn differs(&self, other: &Self) -> bool {
        self.good && other.good && !self.equals(other)
    }

    pub(super) fn resembles(&self, other: &Self) -> bool {
        (self.sample ^ other.sample).count_ones() <= NEAR_BITS
    }

    pub(super) fn shares_anchor(&self, other: &Self) -> bool {
        self.anchor != 0 && self.anchor == other.anchor
    }

    /// Whether it is known to be like no other frame.
    pub(super) fn is_distinct(&self) -> bool {
        self.good && !self.idle
    }
}

/// A record that is in no chain, and takes its number from another.
pub(super) struct Follower {
    pub(super) record: u32,
    pub(super) leader: u32,
    /// How many frames after the leader it comes.
    pub(super) by: i64,
}

impl Follower {
    pub(super) fn new(entry: &Entry, leader: &Entry) -> Self {
        Self {
            record: entry.record,
            leader: leader.record,
            by: entry.number - leader.number,
        }
    }

    pub(super) fn copy(entry: &Entry, original: &Entry) -> Self {
        Self {
            by: 0,
            ..Self::new(entry, original)
        }
    }
}

/// What the alignment needs of the layout.
pub(super) struct Rules {
    pub(super) modulus: i64,
    /// A gap of up to this many frames is taken at face value, unless other stations say otherwise.
    pub(super) short_gap: i64,
    /// Whether good records that differ are always different frames.
    pub(super) strong_check: bool,
    pub(super) has_time: bool,
}

impl Rules {
    pub(super) fn new(layout: &Layout, checker: &Checker) -> Self {
        Self {
            modulus: layout.counter.modulus() as i64,
            short_gap: layout.counter.short_gap() as i64,
            strong_check: checker.is_strong(),
            has_time: layout.time.is_some(),
        }
    }

    /// The least number from `floor` on at which the counter reads as it does at `number`.
    pub(super) fn next(&self, number: i64, floor: i64) -> i64 {
        floor + (number - floor).rem_euclid(self.modulus)
    }

    /// Whether a fade or a hand-over is unlikely to last a whole number of wraps.
    pub(super) fn wraps_seldom(&self) -> bool {
        self.modulus >= 1 << 12
    }

    pub(super) fn same_counter(&self, a: &Entry, b: &Entry) -> bool {
        (a.number - b.number) % self.modulus == 0
    }
}

/// The least number of frames from the entry before `index` to that one.
pub(super) fn step(chain: &[Entry], index: usize) -> i64 {
    chain[index].number - chain[index - 1].number
}

/// The frames that are unaccounted for before `index`, if the step to it is `taken`.
pub(super) fn gap(chain: &[Entry], index: usize, taken: i64) -> i64 {
    match chain[index].timed && taken == step(chain, index) {
        true => 0,
        false => taken - 1,
    }
}

/// Calls `visit` for each set of two or more entries with one key, in the order of the chains.
pub(super) fn for_each_set(
    chains: &mut [Chain],
    key: impl Fn(&Entry) -> Option<u64>,
    mut visit: impl FnMut(&mut [Chain], &[Place]),
) {
    let mut keys = Vec::with_capacity(chains.iter().map(Vec::len).sum());
    for (chain, station) in chains.iter().zip(0_u32..) {
        let keyed = |(entry, index)| Some((key(entry)?, station, index));
        keys.extend(chain.iter().zip(0_u32..).filter_map(keyed));
    }
    keys.sort_unstable();
    let mut places = Vec::new();
    for set in keys.chunk_by(|a, b| a.0 == b.0).filter(|set| set.len() > 1) {
        places.clear();
        places.extend(set.iter().map(|&(_, s, i)| (s as usize, i as usize)));
        visit(chains, &places);
    }
}

#[derive(Default)]
pub(super) struct Fingerprinter(Vec<u8>);

impl Fingerprinter {
    pub(super) fn entry(
        &mut self,
        numbered: &Numbered,
        layout: &Layout,
        checker: &mut Checker,
    ) -> Entry {
        let (bytes, record) = (&mut self.0, &numbered.record);
        bytes.clone_from(&record.bytes);
        let as_read = layout.counter.wrap(numbered.number) == record.counter;
        layout.counter.write(bytes, numbered.number);
        let good = record.good && (as_read || checker.passes(bytes));
        Entry {
            good,
            as_read,
            timed: !numbered.adrift,
            ..self.contents(layout)
        }
    }

    /// The [`Entry::key`] of a good record.
    pub(super) fn key(record: &[u8], layout: &Layout) -> u64 {
        Self(record.to_vec()).contents(layout).key()
    }

    fn contents(&mut self, layout: &Layout) -> Entry {
        let bytes = &mut self.0;
        let whole = xxh3_64(&bytes[layout.shared()]) as u16;
        let steady = layout.steady.iter().map(|steady| steady.field);
        for field in layout.counter.fields().chain(steady) {
            field.write(bytes, 0);
        }
        // A TM frame has two counts of one byte side by side, and either may be the counter.
        for place in layout.counter.fields().map(|field| field.place()) {
            if place.len() == 1 && layout.record_bytes >= 8 {
                bytes[place.start.saturating_sub(1)..layout.record_bytes.min(place.end + 1)]
                    .fill(0);
            }
        }
        for check in layout.check.iter().chain(&layout.embedded_check) {
            bytes[check.place()].fill(0);
        }
        let payload = &bytes[layout.shared()];
        let bit = |index: usize| {
            let byte = payload.get(index * payload.len() / 64);
            u64::from(byte.map_or(0, |byte| byte >> (index % 8) & 1)) << index
        };
        Entry {
            payload: xxh3_64(payload),
            whole,
            sample: (0..64).map(bit).sum(),
            ..Entry::default()
        }
    }
}

/// Whether the sample at `index` is enough to know the frame by. In data that changes little from
/// frame to frame, it is not.
pub(super) fn is_vivid(chain: &[Entry], index: usize) -> bool {
    let neighbours = [index.wrapping_sub(1), index + 1].map(|other| chain.get(other));
    let mut neighbours = neighbours.into_iter().flatten().peekable();
    neighbours.peek().is_some() && neighbours.all(|other| !other.resembles(&chain[index]))
}
