//! How the timer makes its random waits, so that every run of them has the required spread.
//!
//! The range is cut into eight strata. A block of eight waits has one in each, in random order, and
//! all at the same random offset into their strata. Its deviation is therefore the same whatever is
//! drawn. In a cycle of blocks, one has its offset near the bottom and another near the top, which
//! gives the shortest and the longest wait.

use super::Schedule;

/// The strata in the order in which a free one is sought. Mirror images are four apart.
const SEARCH_ORDER: [u64; 8] = [0, 1, 2, 3, 7, 6, 5, 4];
/// A run of 18 is too short for a free order. Each place in a block then takes this stratum or its
/// mirror image.
const SHORT_RUN_ORDER: [u64; 8] = [0, 0, 3, 2, 3, 1, 1, 2];

/// The offsets that a block may have: `least`, plus a drawn number up to `limit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Offsets {
    pub least: u64,
    pub limit: u64,
}

/// All times are in bit times, from the shortest wait.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Strata {
    pub starts: Vec<u64>,
    pub blocks: Vec<Offsets>,
    is_ordered: bool,
}

impl Strata {
    pub fn new(schedule: Schedule, clock_ppm: usize) -> Self {
        let window = schedule.window(usize::MAX);
        let values = |seconds| schedule.bit_times(seconds) + 1 - 2 * schedule.margin(clock_ppm);
        let (all, is_ordered) = (
            values(window.latest - window.earliest),
            schedule == Schedule::T001EltDt,
        );
        let offsets = |least, count: u64| Offsets {
            least,
            limit: count - 1,
        };
        if schedule.spreads().is_empty() {
            return Self {
                starts: vec![0],
                blocks: vec![offsets(0, all)],
                is_ordered,
            };
        }
        let width = all / 8;
        // So poor a clock that no wait is sure to be near a limit is one that the core refuses.
        let near = (schedule.bit_times(super::NEAR_LIMIT) + 1)
            .saturating_sub(2 * schedule.margin(clock_ppm))
            .clamp(1, width.div_ceil(2).max(1));
        let (low, high) = (offsets(0, near), offsets(width - near, near));
        // Where the two ends have more than their share, the other blocks leave them out.
        let other = match 5 * near < width {
            true => offsets(near, width - 2 * near),
            false => offsets(0, width),
        };
        Self {
            starts: SEARCH_ORDER.map(|rank| rank * (all - width) / 7).into(),
            blocks: match is_ordered {
                true => vec![low, high],
                false => vec![low, other, high, other, other],
            },
            is_ordered,
        }
    }

    /// The waits in a cycle of blocks.
    pub fn turns(&self) -> usize {
        self.starts.len() * self.blocks.len()
    }

    pub fn offsets(&self, turn: usize) -> Offsets {
        self.blocks[turn % self.turns() / self.starts.len()]
    }

    /// An offset is drawn modulo this.
    pub fn modulus(&self) -> u64 {
        let limits = self.blocks.iter().map(|block| block.limit);
        (limits.max().unwrap_or(0) + 1).next_power_of_two()
    }

    /// The stratum that a wait takes if it draws `drawn`, when its block has `used` these.
    pub fn choose(&self, turn: usize, drawn: usize, used: &[usize]) -> usize {
        let is_in_turn = |stratum: usize| {
            let rank = SEARCH_ORDER[stratum];
            !self.is_ordered || rank.min(7 - rank) == SHORT_RUN_ORDER[turn % 8]
        };
        let count = self.starts.len();
        (drawn..drawn + count)
            .map(|stratum| stratum % count)
            .find(|stratum| !used.contains(stratum) && is_in_turn(*stratum))
            .expect("a block has a stratum for each of its waits")
    }
}
