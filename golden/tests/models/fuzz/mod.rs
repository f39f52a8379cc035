//! Seeded fuzzing of everything that reads input from outside. A round starts from valid input,
//! damages it, and checks what must hold whatever the damage.

use std::ops::Range;
use std::panic::{catch_unwind, resume_unwind};

use fastrand::Rng;
use rustix::time::{ClockId, clock_gettime};

use crate::support::random_bytes;

/// Makes a quick and a long test of a function that plays one round, and says whether its input
/// got past the first checks.
macro_rules! fuzz {
    ($round:ident, $quick:literal, $long:literal) => {
        mod $round {
            #[test]
            fn quick() {
                crate::fuzz::play(0..$quick, super::$round);
            }

            #[test]
            #[ignore = "long"]
            fn long() {
                crate::fuzz::play($quick..$quick + $long, super::$round);
            }
        }
    };
}

mod beacon;
mod flight_manager;
mod frames;
mod merge;
mod merge_fades;
mod receiver;
mod scheduler;

fn play(seeds: Range<u64>, round: fn(&mut Rng) -> bool) {
    let rounds = seeds.end - seeds.start;
    let deep = seeds.filter(|&seed| {
        catch_unwind(|| promptly(|| round(&mut Rng::with_seed(seed)))).unwrap_or_else(|panic| {
            eprintln!("the seed is {seed}");
            resume_unwind(panic)
        })
    });
    let deep = deep.count() as u64;
    assert!(10 * deep > rounds, "only {deep} of {rounds} rounds got far");
}

/// Fails work that takes many times too long. The thread's own time does not depend on the load.
fn promptly<T>(work: impl FnOnce() -> T) -> T {
    let now = || clock_gettime(ClockId::ThreadCPUTime).tv_sec;
    let (start, outcome) = (now(), work());
    let seconds = now() - start;
    assert!(seconds < 20, "it took {seconds} s");
    outcome
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn one_in(rng: &mut Rng, times: usize) -> bool {
    rng.usize(..times) == 0
}

/// Small, or next to a power of two.
fn extreme(rng: &mut Rng) -> u64 {
    let edge = match rng.u8(..4) {
        0 => 0,
        1 => rng.u64(..20),
        2 => 1 << pick(rng, &[8, 16, 32, 63]),
        _ => 1 << rng.u8(..64),
    };
    edge.wrapping_add_signed(rng.i64(-1..=1))
}

/// Up to `most` faults, each of which flips, overwrites, drops, adds or repeats bytes.
fn damage(bytes: &mut Vec<u8>, most: usize, rng: &mut Rng) {
    for _ in 0..rng.usize(..=most) {
        let length = pick(rng, &[1, 1, 1, 2, 4, 9, 140, 700]);
        let start = rng.usize(..=bytes.len());
        let place = start..bytes.len().min(start + length);
        let elsewhere = rng.usize(..=bytes.len());
        match rng.u8(..40) {
            0 => bytes.truncate(start),
            1 => rng.fill(bytes),
            2..5 => drop(bytes.drain(place)),
            5..7 => drop(bytes.splice(start..start, random_bytes(rng, length))),
            7..9 => drop(bytes.splice(start..start, bytes[place].to_vec())),
            9..11 => drop(bytes.splice(elsewhere..elsewhere, bytes[place].to_vec())),
            11..16 => bytes[place].fill(pick(rng, &[0, 0x7F, 0x80, 0xFF])),
            16..24 => rng.fill(&mut bytes[place]),
            _ => bytes[place]
                .iter_mut()
                .take(1)
                .for_each(|byte| *byte ^= 1 << rng.u8(..8)),
        }
    }
}

/// `bytes` in pieces of any length, some of them empty.
fn pieces<'a>(mut bytes: &'a [u8], rng: &mut Rng) -> Vec<&'a [u8]> {
    let (longest, mut pieces) = (pick(rng, &[2, 9, 300, 20_000]), Vec::new());
    while !bytes.is_empty() {
        pieces.extend(bytes.split_off(..rng.usize(..=longest).min(bytes.len())));
    }
    pieces
}
