//! Where the fields of a record lie.

use std::ops::Range;

use super::field::place;
use super::{Algorithm, Check, Counter, Field};
use crate::coding::crc;

/// Three records are read at a time, and thousands are held.
const LONGEST_RECORD: usize = 65_535;

/// The layout of the fixed-length records that every station writes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The length of a record, up to 65,535.
    pub record_bytes: usize,
    /// The frame counter.
    pub counter: Counter,
    /// The frame's check. With none, every record counts as good.
    pub check: Option<Check>,
    /// The check of a frame that lies within the bytes that `check` covers.
    pub embedded_check: Option<Check>,
    /// The time of reception, in ticks of the station's own clock.
    pub time: Option<Field>,
    /// The station's figure for the signal: the higher, the better.
    pub quality: Option<Field>,
    /// The sync word.
    pub sync: Option<Constant>,
    /// Other bytes that never change.
    pub constants: Vec<Constant>,
    /// Fields whose value follows from that in nearby frames.
    pub steady: Vec<Steady>,
    /// Bytes that a later frame repeats.
    pub delayed: Vec<Delayed>,
    /// Takes only the records in which this field has this value, such as one virtual channel.
    pub select: Option<(Field, u64)>,
}

/// Bytes that every frame has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    /// Where they start.
    pub offset: usize,
    /// What they are.
    pub value: Vec<u8>,
}

/// A field that grows by the same step with each frame, and wraps at its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steady {
    /// Where it lies.
    pub field: Field,
    /// Zero for a value that seldom changes, such as the date.
    pub step: u64,
}

/// Bytes that are sent twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delayed {
    /// Where the original starts.
    pub offset: usize,
    /// Its length.
    pub bytes: usize,
    /// Where the copy starts, in the later frame.
    pub copy: usize,
    /// How many frames later that is.
    pub frames: usize,
}

impl Delayed {
    /// The longest delay. The frames between are held in memory.
    pub const MOST_FRAMES: usize = 100_000;
}

/// Why a layout makes no sense.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{key}` {fault}")]
#[non_exhaustive]
pub struct LayoutError {
    /// The key of a layout file that is at fault.
    pub key: &'static str,
    /// What is wrong with it.
    pub fault: String,
}

impl Layout {
    /// Records with these fields, and no others that are known.
    pub fn new(record_bytes: usize, counter: Counter, check: Option<Check>) -> Self {
        Self {
            record_bytes,
            counter,
            check,
            embedded_check: None,
            time: None,
            quality: None,
            sync: None,
            constants: Vec::new(),
            steady: Vec::new(),
            delayed: Vec::new(),
            select: None,
        }
    }

    /// Bare TM frames: all of a master channel, or one virtual channel.
    pub fn tm(frame_bytes: usize, fecf: bool, channel: Option<u8>) -> Self {
        let count = Field::new(if channel.is_some() { 3 } else { 2 }, 1);
        let select = channel.map(|channel| (Field::new(1, 1).with_mask(0x0E), channel.into()));
        Self::frames(frame_bytes, fecf, count, select)
    }

    /// Bare AOS frames of one virtual channel, for each has a count of its own.
    pub fn aos(frame_bytes: usize, fecf: bool, channel: u8) -> Self {
        let select = (Field::new(1, 1).with_mask(0x3F), channel.into());
        Self::frames(frame_bytes, fecf, Field::new(2, 3), Some(select))
    }

    fn frames(bytes: usize, fecf: bool, count: Field, select: Option<(Field, u64)>) -> Self {
        let check = fecf.then_some(Check {
            algorithm: Algorithm::Crc(crc::Parameters::CCSDS),
            from: 0,
            offset: bytes.saturating_sub(2),
        });
        Self {
            select,
            ..Self::new(bytes, Counter::Single(count), check)
        }
    }

    /// Checks that every field lies within the record, and that they go together.
    ///
    /// # Errors
    /// For the first that does not.
    pub fn validate(&self) -> Result<(), LayoutError> {
        let fail = |key, fault: String| Err(LayoutError { key, fault });
        if self.record_bytes > LONGEST_RECORD {
            return fail("record_bytes", format!("must be at most {LONGEST_RECORD}"));
        }
        for (key, field) in self.numbers() {
            field.validate().or_else(|fault| fail(key, fault))?;
        }
        self.counter
            .validate()
            .or_else(|fault| fail("counter", fault))?;
        let places = self.places();
        for (key, place) in &places {
            if place.is_empty() || place.end > self.record_bytes {
                let (Range { start, end }, length) = (place, self.record_bytes);
                let bytes = end - start;
                return fail(
                    key,
                    format!(
                        "has the length {bytes} at offset {start}, which a record of {length} bytes cannot hold"
                    ),
                );
            }
        }
        // A channel's number may share a byte with the counter, or be part of a constant.
        let exclusive = || places.iter().filter(|(key, _)| *key != "select");
        for (index, (key, place)) in exclusive().enumerate() {
            let mut earlier = exclusive().take(index);
            // A major and a minor counter may share one too.
            let clashes = |other: &&(&str, _)| overlap(place, &other.1) && *key != "counter";
            if let Some((other, _)) = earlier.find(clashes) {
                return fail(key, format!("overlaps `{other}`"));
            }
        }
        self.validate_checks()
            .or_else(|(key, fault)| fail(key, fault.to_owned()))?;
        if (self.delayed.iter()).any(|copy| !(1..=Delayed::MOST_FRAMES).contains(&copy.frames)) {
            return fail(
                "delayed",
                format!("needs `frames` from 1 to {}", Delayed::MOST_FRAMES),
            );
        }
        match self.select {
            Some((field, value)) if i128::from(value) >= field.modulus() => fail(
                "select",
                format!("cannot have the value {value}, which does not fit its field"),
            ),
            _ => Ok(()),
        }
    }

    fn validate_checks(&self) -> Result<(), (&'static str, &'static str)> {
        for (key, check) in [
            ("check", self.check),
            ("embedded_check", self.embedded_check),
        ] {
            if check.is_some_and(|check| check.from >= check.offset) {
                return Err((key, "covers nothing: `from` must be less than `offset`"));
            }
        }
        let covered = self.check.map_or(0..0, |check| check.span());
        let outside = |inner: Range<usize>| inner.start < covered.start || inner.end > covered.end;
        if (self.embedded_check).is_some_and(|embedded| outside(embedded.span())) {
            return Err((
                "embedded_check",
                "must lie within the bytes that `check` covers",
            ));
        }
        if self.stations_own().any(|own| overlap(&own, &covered)) {
            return Err((
                "check",
                "covers `time` or `quality`, which differ between stations",
            ));
        }
        Ok(())
    }

    fn numbers(&self) -> impl Iterator<Item = (&'static str, Field)> {
        let counter = self.counter.fields().map(|field| ("counter", field));
        counter
            .chain(self.time.map(|field| ("time", field)))
            .chain(self.quality.map(|field| ("quality", field)))
            .chain(self.steady.iter().map(|steady| ("fixed", steady.field)))
            .chain(self.select.map(|(field, _)| ("select", field)))
    }

    /// The bytes of every field. The counter comes first.
    fn places(&self) -> Vec<(&'static str, Range<usize>)> {
        let mut places: Vec<_> = self.numbers().map(|(key, f)| (key, f.place())).collect();
        places.extend(self.sync.iter().map(|sync| ("sync", sync.place())));
        places.extend(self.constants.iter().map(|bytes| ("fixed", bytes.place())));
        places.extend(self.check.map(|check| ("check", check.place())));
        places.extend((self.embedded_check).map(|check| ("embedded_check", check.place())));
        for delayed in &self.delayed {
            let starts = [delayed.offset, delayed.copy];
            places.extend(starts.map(|start| ("delayed", place(start, delayed.bytes))));
        }
        places
    }

    fn stations_own(&self) -> impl Iterator<Item = Range<usize>> {
        self.time.into_iter().chain(self.quality).map(Field::place)
    }

    /// The bytes in which all stations' good copies of a frame agree.
    pub(super) fn shared(&self) -> Range<usize> {
        if let Some(check) = self.check {
            return check.span();
        }
        self.stations_own().fold(0..self.record_bytes, |rest, own| {
            let before = rest.start..own.start.clamp(rest.start, rest.end);
            let after = own.end.clamp(rest.start, rest.end)..rest.end;
            std::cmp::max_by_key(before, after, ExactSizeIterator::len)
        })
    }
}

impl Constant {
    pub(super) fn place(&self) -> Range<usize> {
        place(self.offset, self.value.len())
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}
