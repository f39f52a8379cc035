//! The waits that the `beacon_timer` core draws from its seed.

use std::ops::Range;

use super::Schedule;
use super::strata::Strata;

/// How far the sequence moves in a bit time.
const PLACES: u64 = 13;
/// The bit times of a wait, from 0, that each draw the number at the front of the sequence.
const DRAWS: Range<u64> = 15..255;
const TOP_BIT: u64 = 1 << 30;

#[derive(Clone)]
pub(super) struct Waits {
    schedule: Schedule,
    margin: u64,
    strata: Strata,
    sequence: u64,
    burst: usize,
    /// The place of the next random wait in the cycle of blocks.
    turn: usize,
    /// The strata that this block has had, and their offset.
    used: Vec<usize>,
    offset: u64,
}

impl Waits {
    pub fn new(schedule: Schedule, seed: u32, clock_ppm: usize) -> Self {
        Self {
            schedule,
            margin: schedule.margin(clock_ppm),
            strata: Strata::new(schedule, clock_ppm),
            sequence: (u64::from(seed) % TOP_BIT) | TOP_BIT,
            burst: 0,
            turn: 0,
            used: Vec::new(),
            offset: 0,
        }
    }

    /// Gives the front of the sequence, and moves on by a bit time.
    fn draw(&mut self) -> u64 {
        let front = self.sequence;
        let new = (front ^ front >> 3) % (1 << PLACES);
        self.sequence = front >> PLACES | new << (31 - PLACES);
        front
    }

    /// What is added to the shortest wait.
    fn extra(&mut self, draws: &[u64]) -> u64 {
        if self.used.is_empty() {
            let (offsets, modulus) = (self.strata.offsets(self.turn), self.strata.modulus());
            let mut numbers = draws.iter().rev().map(|draw| draw % modulus);
            let number = numbers.find(|&number| number <= offsets.limit);
            self.offset = offsets.least + number.unwrap_or(0);
        }
        let drawn = (draws[draws.len() - 1] >> 10) as usize;
        let stratum = self.strata.choose(self.turn, drawn, &self.used);
        self.used.push(stratum);
        self.turn += 1;
        if self.turn.is_multiple_of(self.strata.starts.len()) {
            self.used.clear();
        }
        self.strata.starts[stratum] + self.offset
    }
}

impl Iterator for Waits {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.burst += 1;
        let window = self.schedule.window(self.burst);
        let early: Vec<_> = (0..DRAWS.end).map(|_| self.draw()).collect();
        let draws = &early[DRAWS.start as usize..];
        let wait = if window.random {
            self.schedule.bit_times(window.earliest) + self.margin + self.extra(draws)
        } else {
            self.turn += draws.iter().filter(|&draw| draw % 2 == 1).count();
            self.schedule.bit_times(window.chosen())
        };
        (DRAWS.end..wait).for_each(|_| _ = self.draw());
        Some(wait)
    }
}

/// For each limit that an offset can have, a seed whose first random wait has that limit, and draws
/// last a number that is `excess` more.
pub(super) fn seeds_at_the_edge(schedule: Schedule, clock_ppm: usize, excess: i64) -> Vec<u32> {
    let fixed = (1..).take_while(|&burst| !schedule.window(burst).random);
    let (fixed, strata) = (fixed.count(), Strata::new(schedule, clock_ppm));
    let before = schedule.waits(0, clock_ppm).take(fixed).sum::<u64>() + DRAWS.end - 1;
    let back = |front: u64, _| {
        let last = |front: u64, _| ((front << 1) % (1 << 31)) | (front >> 30 ^ front >> 2) & 1;
        (0..PLACES).fold(front, last)
    };
    let first_limit = |seed| {
        let mut waits = Waits::new(schedule, seed, clock_ppm);
        waits.by_ref().take(fixed).for_each(drop);
        strata.offsets(waits.turn).limit
    };
    let seed = |limit: u64| {
        let number = limit.wrapping_add_signed(excess) % strata.modulus();
        let fronts = (number..1 << 31).step_by(strata.modulus() as usize);
        let starts = fronts.map(|front| (0..before).fold(front, back));
        let mut seeds = starts.filter_map(|start| Some(start.checked_sub(TOP_BIT)? as u32));
        let seed = seeds.find(|&seed| first_limit(seed) == limit);
        seed.expect("half of all starts are seeds, and they begin in every block")
    };
    let mut limits = Vec::from_iter(strata.blocks.iter().map(|block| block.limit));
    limits.sort_unstable();
    limits.dedup();
    limits.into_iter().map(seed).collect()
}

#[test]
fn a_seed_at_the_edge_gives_the_longest_wait_and_one_beyond_it_does_not() {
    // 52.5 s of 400 bit times, less a margin of one.
    let first = |excess| {
        let seed = seeds_at_the_edge(Schedule::T001, 0, excess)[0];
        Schedule::T001.waits(seed, 0).next().unwrap()
    };
    assert_eq!([0, -3].map(first), [20_999, 20_996]);
    assert!(first(1) < 20_999);
}
