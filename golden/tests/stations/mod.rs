//! Simulated recordings, chiefly of a flight heard by four stations, for the tests and the benchmark
//! of the merge.
//!
//! Every frame and every error follows from a seed, so no truth need be stored.

use std::collections::HashMap;
use std::io::{self, Read};

use fastrand::Rng;
use orbitgate_golden::checksum::Checksum;
use orbitgate_golden::crc::{Crc, Parameters};
use orbitgate_golden::merge::{
    Algorithm, Check, Constant, Counter, Delayed, Field, Layout, Merger, Options, Report, Status,
    Steady,
};
use orbitgate_golden::{Mode, Model};

pub const RECORD_BYTES: usize = 140;
pub const SYNC: [u8; 3] = [0xFA, 0xF3, 0x20];
/// Where the bytes that the check covers start.
pub const COVERED: usize = 11;
const FILLER: [u8; 8] = *b"\xEB\x90filler";
const DELAY: u64 = 200;
const TICKS_PER_FRAME: u64 = 1000;
/// The share of the flight that each station hears. At most three overlap.
const IN_VIEW: [(f64, f64); 4] = [(0.0, 0.55), (0.0, 0.8), (0.15, 1.0), (0.6, 1.0)];

/// Appends a check of any kind.
pub struct Sealer(Box<dyn Model>);

impl Sealer {
    pub fn new(algorithm: Algorithm) -> Self {
        Self(match algorithm {
            Algorithm::Crc(crc) => Box::new(Crc::new(crc, Mode::Append)),
            Algorithm::Checksum(sum) => Box::new(Checksum::new(sum, Mode::Append)),
            other => unimplemented!("{other:?}"),
        })
    }

    pub fn sealed(&mut self, covered: &[u8]) -> Vec<u8> {
        let mut sealed = Vec::new();
        self.0.frame(covered, &mut sealed);
        sealed
    }
}

/// The frames of a flight.
pub struct Transmitter {
    sealer: Sealer,
    pub layout: Layout,
    check_offset: usize,
}

impl Transmitter {
    pub fn new(algorithm: Algorithm) -> Self {
        let mut sealer = Sealer::new(algorithm);
        let check = Check {
            algorithm,
            from: COVERED,
            offset: RECORD_BYTES - sealer.sealed(&[]).len(),
        };
        let mut layout = Layout::new(
            RECORD_BYTES,
            Counter::Single(Field::new(11, 4)),
            Some(check),
        );
        layout.time = Some(Field::new(0, 8));
        layout.sync = Some(Constant {
            offset: 8,
            value: SYNC.into(),
        });
        layout.steady = [(15, 0), (17, 3)]
            .map(|(offset, step)| Steady {
                field: Field::new(offset, 2),
                step,
            })
            .into();
        layout.constants.push(Constant {
            offset: 19,
            value: FILLER.into(),
        });
        layout.delayed.push(Delayed {
            offset: 27,
            bytes: 12,
            copy: 39,
            frames: DELAY as usize,
        });
        Self {
            sealer,
            layout,
            check_offset: check.offset,
        }
    }

    /// The record of frame `number`, with the time of a true clock.
    pub fn record(&mut self, number: u64) -> Vec<u8> {
        let mut record = vec![0; self.check_offset];
        record[..8].copy_from_slice(&(number * TICKS_PER_FRAME).to_be_bytes());
        record[8..11].copy_from_slice(&SYNC);
        record[11..15].copy_from_slice(&(number as u32).to_be_bytes());
        record[15..17].copy_from_slice(&((number / 50_000) as u16).to_be_bytes());
        record[17..19].copy_from_slice(&((3 * number) as u16).to_be_bytes());
        record[19..27].copy_from_slice(&FILLER);
        seeded(1, number).fill(&mut record[27..39]);
        seeded(1, number.wrapping_sub(DELAY)).fill(&mut record[39..51]);
        seeded(2, number).fill(&mut record[51..]);
        self.seal(&record)
    }

    /// Adds the check, or replaces it.
    pub fn seal(&mut self, record: &[u8]) -> Vec<u8> {
        let covered = &record[COVERED..self.check_offset];
        [&record[..COVERED], &self.sealer.sealed(covered)].concat()
    }
}

fn seeded(purpose: u64, number: u64) -> Rng {
    Rng::with_seed(Rng::with_seed(number).u64(..) ^ purpose)
}

/// What goes wrong on the way down.
#[derive(Clone, Copy, Debug)]
pub struct Flight {
    pub algorithm: Algorithm,
    pub frames: u64,
    /// Scales the number of errors. At 1, about as many frames reach no station whole as in the
    /// flight that Jung and Kim describe.
    pub noise: f64,
    /// The share of frames with a wrong bit before they leave the antenna.
    pub shared_faults: f64,
}

/// How a merge compares with the truth.
#[derive(Debug, Default)]
pub struct Score {
    pub report: Report,
    pub wrong_repairs: u64,
    /// Damaged frames that passed the check as they came.
    pub wrong_received: u64,
    /// Frames under a number that is not the flight's, or that are out of order.
    pub misplaced: u64,
}

impl Flight {
    pub fn recordings(self) -> Vec<Recording> {
        let recording = |(station, (from, to)): (u64, (f64, f64))| Recording {
            flight: self,
            station,
            transmitter: Transmitter::new(self.algorithm),
            numbers: (from * self.frames as f64) as u64..(to * self.frames as f64) as u64,
            record: io::Cursor::default(),
        };
        (0..).zip(IN_VIEW).map(recording).collect()
    }

    pub fn score(self, options: Options, recordings: Vec<impl Read>) -> Score {
        let mut transmitter = Transmitter::new(self.algorithm);
        let mut merger = Merger::new(&transmitter.layout, options, recordings).unwrap();
        let (mut score, mut last) = (Score::default(), None);
        for merged in merger.by_ref().map(Result::unwrap) {
            let in_place = merged.counter < self.frames && Some(merged.counter) > last;
            score.misplaced += u64::from(!in_place);
            last = Some(merged.counter);
            let wrong = u64::from(merged.record[8..] != transmitter.record(merged.counter)[8..]);
            match merged.status {
                Status::Bad => {}
                Status::Received | Status::Disputed => score.wrong_received += wrong,
                _ => score.wrong_repairs += wrong,
            }
        }
        score.report = merger.report();
        score
    }
}

/// One station's recording, made as it is read.
pub struct Recording {
    flight: Flight,
    station: u64,
    transmitter: Transmitter,
    numbers: std::ops::Range<u64>,
    record: io::Cursor<Vec<u8>>,
}

impl Recording {
    /// Fades last 500 frames. Some are the station's own, and some, as from the plume, are all's.
    fn errors_per_frame(&self, number: u64) -> f64 {
        let depth =
            |purpose, share: f64| (1.0 - seeded(purpose, number / 500).f64() / share).max(0.0);
        let fade = depth(10 + self.station, 0.3).max(depth(3, 0.1));
        self.flight.noise * 0.02 * 2000_f64.powf(fade)
    }

    fn receive(&mut self, number: u64) -> Vec<u8> {
        let (mut record, mut rng) = (
            self.transmitter.record(number),
            seeded(20 + self.station, number),
        );
        let time = number * TICKS_PER_FRAME + 7_777_777 * self.station + rng.u64(..100);
        record[..8].copy_from_slice(&time.to_be_bytes());
        let bits = 64..8 * RECORD_BYTES;
        let mut flip = |bit: usize| record[(bit / 8).min(RECORD_BYTES - 1)] ^= 0x80 >> (bit % 8);
        let mut on_board = seeded(4, number);
        if on_board.f64() < self.flight.shared_faults {
            flip(on_board.usize(bits.clone()));
        }
        // A Poisson number of events: single bits, and one time in four a burst of up to 48.
        let mut left = self.errors_per_frame(number) + (1.0 - rng.f64()).ln();
        while left > 0.0 {
            let (start, burst) = (rng.usize(bits.clone()), rng.u8(..4) == 0);
            let length = if burst { rng.usize(2..=48) } else { 1 };
            flip(start);
            (start + 1..start + length)
                .filter(|_| rng.bool())
                .for_each(&mut flip);
            left += (1.0 - rng.f64()).ln();
        }
        match rng.u16(..1000) {
            0..5 => Vec::new(),
            5 => record.repeat(2),
            _ => record,
        }
    }
}

impl Read for Recording {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.record.position() == self.record.get_ref().len() as u64
            && let Some(number) = self.numbers.next()
        {
            self.record = io::Cursor::new(self.receive(number));
        }
        self.record.read(buffer)
    }
}

/// TM frames of random data, one after another.
pub fn tm_frames(bytes: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut sealer = Sealer::new(Algorithm::Crc(Parameters::CCSDS));
    (0..).map(move |number: u64| {
        let mut frame = vec![0; bytes - 2];
        seeded(5, number).fill(&mut frame);
        frame[..4].copy_from_slice(&[0x12, 0x30, number as u8, number as u8]);
        sealer.sealed(&frame)
    })
}

/// Merges three copies of TM frames, each with 1 to 8 wrong bits anywhere in every frame.
pub fn three_damaged_copies(frames: usize, bytes: usize, options: Options) -> Score {
    let sent: Vec<_> = tm_frames(bytes).take(frames).collect();
    let mut rng = seeded(6, bytes as u64);
    let mut damaged = |frame: &Vec<u8>| {
        let (mut copy, mut left) = (frame.clone(), rng.usize(1..=8));
        while left > 0 {
            let (place, bit) = (rng.usize(..bytes), 1 << rng.u8(..8));
            if (copy[place] ^ frame[place]) & bit == 0 {
                copy[place] ^= bit;
                left -= 1;
            }
        }
        copy
    };
    let recordings: [Vec<u8>; 3] = [(); 3].map(|()| sent.iter().flat_map(&mut damaged).collect());
    let recordings = recordings.iter().map(Vec::as_slice);
    let mut merger = Merger::new(&Layout::tm(bytes, true, None), options, recordings).unwrap();
    let numbers: HashMap<_, _> = sent.iter().zip(0_usize..).collect();
    let (mut score, mut last) = (Score::default(), None);
    for merged in merger.by_ref().map(Result::unwrap) {
        match (merged.status, numbers.get(&merged.record)) {
            (Status::Bad, _) => {}
            (_, number @ Some(_)) => {
                score.misplaced += u64::from(number <= last);
                last = number;
            }
            (status, None) if status.is_repair() => score.wrong_repairs += 1,
            (_, None) => score.wrong_received += 1,
        }
    }
    score.report = merger.report();
    score
}
