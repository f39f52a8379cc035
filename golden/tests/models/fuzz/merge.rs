//! Whole merges of damaged recordings, under layouts of every legal kind.

use std::io::{self, Read};

use fastrand::Rng;
use orbitgate_golden::crc::{Parameters, Reflect};
use orbitgate_golden::merge::{
    Algorithm, Check, Constant, Counter, Delayed, Field, Layout, Merged, Merger, Options, Report,
    Searches, Status, Steady,
};

use super::{damage, extreme, one_in, pick, promptly};
use crate::stations::Sealer;
use crate::support::{ALGORITHMS, random_bytes};

fuzz!(
    every_byte_is_accounted_for_and_no_claim_is_false,
    1500,
    60_000
);

/// A number in a record, read and written without the merge's help.
#[derive(Clone, Copy, Debug)]
struct Number {
    offset: usize,
    bytes: usize,
    little_endian: bool,
    shift: usize,
    bits: usize,
}

impl Number {
    fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    fn field(self) -> Field {
        let field = Field::new(self.offset, self.bytes).with_mask(self.mask() << self.shift);
        if self.little_endian {
            field.little_endian()
        } else {
            field
        }
    }

    /// The byte and the bit in it for each bit of the number, the lowest first.
    fn places(self) -> impl Iterator<Item = (usize, usize)> {
        (self.shift..self.shift + self.bits).map(move |bit| match self.little_endian {
            true => (self.offset + bit / 8, bit % 8),
            false => (self.offset + self.bytes - 1 - bit / 8, bit % 8),
        })
    }

    fn read(self, record: &[u8]) -> u64 {
        let bits = self
            .places()
            .map(|(byte, bit)| u64::from(record[byte] >> bit & 1));
        bits.enumerate().map(|(index, bit)| bit << index).sum()
    }

    fn write(self, record: &mut [u8], value: u64) {
        for (index, (byte, bit)) in self.places().enumerate() {
            record[byte] = record[byte] & !(1 << bit) | ((value >> index) as u8 & 1) << bit;
        }
    }
}

/// Hands out the bytes of a record in order.
struct Space(usize);

impl Space {
    fn take(&mut self, bytes: usize) -> usize {
        self.0 += bytes;
        self.0 - bytes
    }

    fn number(&mut self, widest: usize, rng: &mut Rng) -> Number {
        let bytes = pick(rng, &[1, 1, 2, 3, 4, 8]).min(widest);
        let bits = if one_in(rng, 3) {
            rng.usize(1..=8 * bytes)
        } else {
            8 * bytes
        };
        Number {
            offset: self.take(bytes),
            bytes,
            little_endian: rng.bool(),
            shift: rng.usize(..=8 * bytes - bits),
            bits,
        }
    }

    fn constant(&mut self, rng: &mut Rng) -> Constant {
        let length = rng.usize(1..4);
        Constant {
            offset: self.take(length),
            value: random_bytes(rng, length),
        }
    }

    fn check(&mut self, from: usize, rng: &mut Rng) -> Check {
        let bits = rng.u32(1..=32);
        let [polynomial, init, last] = [(); 3].map(|()| rng.u32(..) >> (32 - bits));
        let (input, output) = (rng.bool(), rng.bool());
        let any_crc = Parameters::new(bits, polynomial, init, Reflect { input, output }, last);
        let algorithms = [
            Algorithm::Crc(Parameters::CCSDS),
            Algorithm::Crc(any_crc.unwrap()),
            Algorithm::Checksum(pick(rng, &ALGORITHMS)),
        ];
        let algorithm = pick(rng, &algorithms);
        let offset = self.take(Sealer::new(algorithm).sealed(&[]).len());
        Check {
            algorithm,
            from,
            offset,
        }
    }
}

fn seal(check: Check, record: &mut [u8]) {
    let sealed = Sealer::new(check.algorithm).sealed(&record[check.from..check.offset]);
    record[check.from..][..sealed.len()].copy_from_slice(&sealed);
}

fn passes(check: Check, record: &[u8]) -> bool {
    record[check.from..]
        .starts_with(&Sealer::new(check.algorithm).sealed(&record[check.from..check.offset]))
}

/// A layout, and the numbers in it.
#[derive(Debug)]
struct Flight {
    layout: Layout,
    major: Number,
    /// With its first value and its count.
    minor: Option<(Number, u64, u64)>,
    time: Option<Number>,
    steady: Option<(Number, u64)>,
    select: Option<Number>,
}

impl Flight {
    fn random(rng: &mut Rng) -> Self {
        let mut space = Space(0);
        let time = rng.bool().then(|| space.number(8, rng));
        let after_time = space.0;
        let sync = rng.bool().then(|| space.constant(rng));
        let after_sync = space.0;
        let is_split = one_in(rng, 3);
        let major = space.number(if is_split { 4 } else { 8 }, rng);
        let minor = is_split.then(|| {
            let minor = space.number(2, rng);
            let first = rng.u64(..2);
            (
                minor,
                first,
                rng.u64(1..=(minor.mask() + 1 - first).min(40)),
            )
        });
        let from = pick(rng, &[after_time, after_sync, after_sync, space.0]);
        let select = one_in(rng, 5).then(|| space.number(1, rng));
        let steady = rng.bool().then(|| (space.number(8, rng), extreme(rng)));
        let constant = rng.bool().then(|| space.constant(rng));
        let delayed = rng.bool().then(|| Delayed {
            offset: space.take(3),
            bytes: 3,
            copy: space.take(3),
            frames: pick(rng, &[1, 2, 20, Delayed::MOST_FRAMES]),
        });
        let data = space.take(pick(rng, &[1, 4, 30]));
        let has_check = !one_in(rng, 5);
        let embedded = (has_check && one_in(rng, 4)).then(|| space.check(data, rng));
        let check = has_check.then(|| space.check(from, rng));
        let quality = one_in(rng, 3).then(|| space.number(8, rng));

        let counter = minor.map_or(Counter::Single(major.field()), |(minor, first, count)| {
            let (major, minor) = (major.field(), minor.field());
            Counter::Split {
                major,
                minor,
                first,
                count,
            }
        });
        let mut layout = Layout::new(space.0, counter, check);
        (layout.time, layout.quality) = (time.map(Number::field), quality.map(Number::field));
        (layout.sync, layout.embedded_check) = (sync, embedded);
        layout.select = select.map(|number| (number.field(), 1));
        layout.constants.extend(constant);
        layout.delayed.extend(delayed);
        layout.steady.extend(steady.map(|(number, step)| Steady {
            field: number.field(),
            step,
        }));
        Self {
            layout,
            major,
            minor,
            time,
            steady,
            select,
        }
    }

    fn checks(&self) -> impl Iterator<Item = Check> {
        self.layout
            .embedded_check
            .into_iter()
            .chain(self.layout.check)
    }

    fn counter(&self, record: &[u8]) -> u64 {
        let major = self.major.read(record);
        self.minor.map_or(major, |(minor, first, count)| {
            let modulus = count << self.major.bits;
            (major * count + minor.read(record) + modulus - first) % modulus
        })
    }

    fn records(&self, rng: &mut Rng) -> Vec<Vec<u8>> {
        let longest = if one_in(rng, 200) { 6000 } else { 60 };
        let length = rng.u64(..longest);
        let start = u128::from(extreme(rng).wrapping_sub(rng.u64(..=length)));
        let period = pick(rng, &[0, 1, 1000, 1 << 60]);
        let mut records: Vec<Vec<u8>> = Vec::new();
        for number in start..start + u128::from(length) {
            let mut record = random_bytes(rng, self.layout.record_bytes);
            let count = u128::from(self.minor.map_or(1, |(_, _, count)| count));
            self.major.write(&mut record, (number / count) as u64);
            let times = |step: u64| step.wrapping_mul(number as u64);
            let values = [
                self.minor
                    .map(|(minor, first, _)| (minor, first + (number % count) as u64)),
                self.time
                    .map(|time| (time, times(period.min(time.mask() / 4)))),
                self.steady.map(|(steady, step)| (steady, times(step))),
                self.select.map(|select| (select, 1)),
            ];
            values
                .into_iter()
                .flatten()
                .for_each(|(field, value)| field.write(&mut record, value));
            for Constant { offset, value } in self.layout.sync.iter().chain(&self.layout.constants)
            {
                record[*offset..][..value.len()].copy_from_slice(value);
            }
            for delayed in &self.layout.delayed {
                if let Some(earlier) = records.iter().nth_back(delayed.frames - 1) {
                    record[delayed.copy..][..3].copy_from_slice(&earlier[delayed.offset..][..3]);
                }
            }
            self.checks().for_each(|check| seal(check, &mut record));
            records.push(record);
        }
        records
    }

    /// What one station makes of the records.
    fn heard(&self, records: &[Vec<u8>], rng: &mut Rng) -> Vec<u8> {
        let (rarity, mut bytes) = (pick(rng, &[8, 8, 20, 100]), Vec::new());
        for record in &records[rng.usize(..=records.len() / 4)..] {
            let mut record = record.clone();
            let fault = rng.usize(..rarity);
            for _ in 0..rng.usize(1..3) * usize::from(fault < 6) {
                record[rng.usize(..self.layout.record_bytes)] ^= 1 << rng.u8(..8);
            }
            match fault {
                0 => continue,
                // As from a faulty transmitter, or with damage that the check misses.
                1 => self
                    .layout
                    .check
                    .into_iter()
                    .for_each(|check| seal(check, &mut record)),
                _ => {}
            }
            bytes.extend(record);
        }
        damage(&mut bytes, pick(rng, &[0, 0, 2, 30]), rng);
        bytes
    }
}

/// Gives a few bytes at a time, and sometimes an error that passes.
struct Fitful<'a>(&'a [u8], Rng);

impl Read for Fitful<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.1.usize(1..200).min(buffer.len());
        match self.1.u8(..20) {
            0 => Err(io::ErrorKind::Interrupted.into()),
            1 => Err(io::ErrorKind::TimedOut.into()),
            _ => self.0.read(&mut buffer[..length]),
        }
    }
}

/// Stops after `most` frames, so that an endless merge fails.
fn merge(
    layout: &Layout,
    options: Options,
    recordings: impl IntoIterator<Item = impl Read>,
    most: usize,
) -> (Vec<Merged>, Report) {
    let mut merger = Merger::new(layout, options, recordings).unwrap();
    let merged = merger.by_ref().flatten().take(most).collect();
    assert_eq!(merger.by_ref().flatten().next(), None);
    (merged, merger.report())
}

fn every_byte_is_accounted_for_and_no_claim_is_false(rng: &mut Rng) -> bool {
    let flight = Flight::random(rng);
    let (layout, truth) = (&flight.layout, flight.records(rng));
    let mut options = Options::default();
    options.risk = pick(rng, &[0.0, 1e-3, 1e-3, 1.0]);
    options.searches = pick(
        rng,
        &[
            Searches::None,
            Searches::Published,
            Searches::All,
            Searches::All,
        ],
    );

    if one_in(rng, 8) {
        let whole = truth.concat();
        let (merged, _) = merge(layout, options, [&whole[..]; 2], truth.len());
        assert!(
            merged.iter().map(|frame| &frame.record).eq(&truth),
            "{flight:?}"
        );
        return false;
    }

    let recordings: Vec<_> = (0..rng.usize(..6))
        .map(|_| flight.heard(&truth, rng))
        .collect();
    let most = recordings.concat().len() / layout.record_bytes;
    let (merged, report) = merge(layout, options, recordings.iter().map(Vec::as_slice), most);
    if one_in(rng, 3) {
        let fitful = recordings.iter().map(|bytes| Fitful(bytes, rng.fork()));
        assert!(merge(layout, options, fitful, most) == (merged.clone(), report.clone()));
    }

    let (mut taken, mut duplicates) = (0, 0);
    for (station, recording) in report.stations.iter().zip(&recordings) {
        let in_records = (station.records + station.unselected) * layout.record_bytes as u64;
        let left_out = station.skipped_bytes + station.cut_off_bytes;
        assert_eq!(in_records + left_out, recording.len() as u64);
        taken += station.records - station.too_late - station.leading_noise;
        duplicates += station.duplicates;
    }
    let copies: u64 = merged.iter().map(|frame| frame.copies as u64).sum();
    assert!(
        (taken - duplicates..=taken).contains(&copies),
        "{copies} of {report:?}"
    );
    assert_eq!(report.frames(), merged.len() as u64);

    for frame in &merged {
        let (record, status) = (&frame.record, frame.status);
        let is_as_claimed = match status {
            Status::Bad => !passes(layout.check.unwrap(), record),
            _ => flight.checks().all(|check| passes(check, record)),
        };
        assert!(is_as_claimed, "{frame:?} with {flight:?}");
        assert_eq!(
            flight.counter(record),
            frame.counter,
            "{frame:?} with {flight:?}"
        );
        assert!((0.0..=options.risk).contains(&frame.risk), "{frame:?}");
        assert!(!status.is_repair() || (options.searches != Searches::None && options.risk > 0.0));
    }
    report.repaired() > 0
}

/// With no check, every record of noise follows a gap, after which its station must be aligned.
#[test]
#[ignore = "long"]
fn aligning_noise_takes_time_in_proportion_to_its_length() {
    let mut rng = Rng::with_seed(1);
    let recordings = [(); 2].map(|()| random_bytes(&mut rng, 12 * 30_000));
    let (layout, recordings) = (
        Layout::tm(12, false, None),
        recordings.each_ref().map(Vec::as_slice),
    );
    let (merged, _) = promptly(|| merge(&layout, Options::default(), recordings, 60_000));
    assert!(merged.len() > 59_000, "{}", merged.len());
}
