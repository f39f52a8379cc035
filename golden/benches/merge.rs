//! The merge on simulated recordings of the size that Jung and Kim had: what it recovers, how often
//! it is wrong, its speed and its memory. It prints the figures of `docs/merge.md`.
//!
//! Arguments choose among its parts: `memory`, `speed`, `tm`, `votes`, `crc16`, `sum8` and
//! `crc16-shared`.

#[path = "../tests/stations/mod.rs"]
mod stations;

use std::io::Read;
use std::time::Duration;

use orbitgate_golden::checksum::Algorithm::Sum8;
use orbitgate_golden::crc::Parameters;
use orbitgate_golden::merge::{Algorithm, Layout, Merger, Options, Searches, Status};
use rustix::time::{ClockId, clock_gettime};
use stations::{Flight, Score, Transmitter};

const FLIGHT: Flight = Flight {
    algorithm: Algorithm::Crc(Parameters::CCSDS),
    frames: 1_400_000,
    noise: 1.0,
    shared_faults: 0.0,
};

/// A figure of this process's memory in MB, where Linux tells it.
fn memory(name: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix(name));
    let kibibytes = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024e-6
}

fn record(flight: Flight) -> Vec<Vec<u8>> {
    let whole = |mut recording: stations::Recording| {
        let mut bytes = Vec::new();
        recording.read_to_end(&mut bytes).unwrap();
        bytes
    };
    flight.recordings().into_iter().map(whole).collect()
}

fn speed(layout: &Layout, recordings: &[Vec<u8>]) {
    let cpu_time = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap();
    let start = cpu_time();
    let merger = Merger::new(
        layout,
        Options::default(),
        recordings.iter().map(|r| &r[..]),
    );
    let frames = merger.unwrap().count();
    let seconds = (cpu_time() - start).as_secs_f64();
    let megabytes = recordings.iter().map(Vec::len).sum::<usize>() as f64 / 1e6;
    let rate = megabytes / seconds;
    println!(
        "{frames} frames from {megabytes:.0} MB in {seconds:.2} s of CPU time: {rate:.0} MB/s"
    );
}

/// Three stations, each of which loses the last 300 of every few thousand frames.
fn tm(bytes: usize, frames: usize) {
    let recordings = [3001, 4001, 5003].map(|period| {
        let heard = (0..frames).zip(stations::tm_frames(bytes));
        let heard = heard.filter(|(number, _)| number % period < period - 300);
        heard.flat_map(|(_, frame)| frame).collect()
    });
    print!("TM frames of {bytes} bytes: ");
    // This resets the peak.
    let before =
        std::fs::write("/proc/self/clear_refs", "5").map_or(f64::NAN, |()| memory("VmRSS:"));
    speed(&Layout::tm(bytes, true, None), &recordings);
    println!("and {:.0} MB of memory", memory("VmHWM:") - before);
}

fn votes() {
    const FRAMES: usize = 200_000;
    println!("| Bytes | Repaired | Wrong repairs | Expected | Wrong as received | Misplaced |");
    for bytes in [32, 64, 140, 256, 1115] {
        let score = stations::three_damaged_copies(FRAMES, bytes, Options::default());
        let right = score.report.repaired() - score.wrong_repairs;
        println!(
            "| {bytes} | {:.2}% | {} | {:.1} | {} | {} |",
            100.0 * right as f64 / FRAMES as f64,
            score.wrong_repairs,
            score.report.expected_wrong,
            score.wrong_received,
            score.misplaced,
        );
    }
}

fn row(name: &str, flight: Flight, recordings: &[Vec<u8>], searches: Searches, risk: f64) {
    let mut options = Options::default();
    (options.searches, options.risk) = (searches, risk);
    let score = flight.score(options, recordings.iter().map(|r| &r[..]).collect());
    let Score {
        report,
        wrong_repairs,
        wrong_received,
        misplaced,
    } = score;
    let bad = report.count(Status::Bad);
    let percent = 100.0 * bad as f64 / report.frames() as f64;
    let steps = Status::ALL
        .iter()
        .copied()
        .filter(|status| status.is_repair());
    let steps: Vec<_> = steps.map(|step| report.count(step).to_string()).collect();
    println!(
        "| {name} | {searches:?} | {risk} | {bad} ({percent:.2}%) | {} | {wrong_repairs} | {:.1} | {wrong_received} | {misplaced} |",
        steps.join(" | "),
        report.expected_wrong,
    );
}

fn main() {
    let wanted = |part: &str| {
        let mut names = std::env::args()
            .skip(1)
            .filter(|name| !name.starts_with('-'))
            .peekable();
        names.peek().is_none() || names.any(|name| name == part)
    };
    // This comes first, while the peak is still the merge's own.
    for frames in [1, 10]
        .map(|times| times * FLIGHT.frames)
        .into_iter()
        .filter(|_| wanted("memory"))
    {
        let flight = Flight { frames, ..FLIGHT };
        let frames = flight
            .score(Options::default(), flight.recordings())
            .report
            .frames();
        println!(
            "{frames} frames: at most {:.1} MB in memory",
            memory("VmHWM:")
        );
    }
    if wanted("speed") {
        speed(&Transmitter::new(FLIGHT.algorithm).layout, &record(FLIGHT));
    }
    if wanted("tm") {
        tm(1115, 175_000);
        tm(140, 1_400_000);
    }
    if wanted("votes") {
        votes();
    }
    let published = [
        (Searches::None, 0.0),
        (Searches::Published, 0.001),
        (Searches::All, 0.001),
    ];
    let bold = [(Searches::All, 0.001), (Searches::All, 0.05)];
    println!(
        "| Check | Repairs | Risk | Bad | Fixed | Delayed | Voted | Combined | Solved | Wrong repairs | Expected | Wrong as received | Misplaced |"
    );
    for (name, algorithm, shared_faults, runs) in [
        ("crc16", FLIGHT.algorithm, 0.0, &published[..]),
        (
            "sum8",
            Algorithm::Checksum(Sum8),
            0.0,
            &[published[0], bold[0], bold[1]],
        ),
        ("crc16-shared", FLIGHT.algorithm, 0.05, &bold[..1]),
    ] {
        if wanted(name) {
            let flight = Flight {
                algorithm,
                shared_faults,
                ..FLIGHT
            };
            let recordings = record(flight);
            for &(searches, risk) in runs {
                row(name, flight, &recordings, searches, risk);
            }
        }
    }
}
