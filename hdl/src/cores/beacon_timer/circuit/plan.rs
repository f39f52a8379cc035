//! The schedules of C/S T.018, 2.2.1 and 4.5.7 and C/S T.001, 2.2.1, 3.4 and 4.5.6, in bit times.

use std::ops::Range;

use crate::cores::BeaconKind;

/// Soon enough for the 5 s or 15 s that the standards allow, and later than any burst under way.
const LEAD: Wait = Wait::Fixed(2000);
/// The middles of 5 s and 10 s, +0/-0.2.
const FIVE_SECONDS: Wait = Wait::Fixed(4900);
const TEN_SECONDS: Wait = Wait::Fixed(9900);
const CANCELLATION: [(usize, Wait); 2] = [(1, LEAD), (9, Wait::Fixed(10_000))];
/// A run of random waits must come within these milliseconds of each limit.
const REACH: usize = 200;

/// In milliseconds.
#[derive(Clone, Copy)]
enum Wait {
    Fixed(usize),
    /// This, and a random share of the beacon's spread.
    Random(usize),
}

/// Bursts that each come after the same kind of wait.
pub struct Phase {
    pub bursts: usize,
    pub wait: usize,
    pub is_random: bool,
    /// The phase after it. The last one in distress follows itself.
    pub successor: usize,
}

/// What is added to a random wait: the start of a stratum, and an offset.
///
/// A block of waits takes each stratum once, at one offset, which fixes its standard deviation.
pub struct Strata {
    /// The most that is added.
    pub spread: usize,
    /// The lower half rises and the upper half falls, so strata four apart are mirror images.
    pub starts: Vec<usize>,
    /// The offsets that each block of a cycle may have.
    pub offsets: Vec<Range<usize>>,
    /// For each wait of a block, a mask of the strata that it may not take.
    pub out_of_turn: Vec<usize>,
}

impl Strata {
    /// `reach` is the number of waits at each end of the range that are near enough to its limit.
    fn new(beacon: BeaconKind, spread: usize, reach: usize) -> Self {
        let width = (spread + 1) / 8;
        let reach = reach.min(width.div_ceil(2));
        let (low, high) = (0..reach, width - reach..width);
        let (offsets, out_of_turn) = match beacon {
            // No spread is required, so each wait is drawn on its own from the whole range.
            BeaconKind::T001 | BeaconKind::T001Rls | BeaconKind::T001Elt => {
                return Self {
                    spread,
                    starts: vec![0],
                    offsets: std::iter::once(0..spread + 1).collect(),
                    out_of_turn: vec![0],
                };
            }
            // Any 18 waits are judged, so each has its distance from the middle, on a random side.
            BeaconKind::T001EltDt => {
                let pairs = [0, 0, 3, 2, 3, 1, 1, 2];
                (vec![low, high], pairs.map(|pair| !(0x11 << pair)).into())
            }
            // Any 47 waits hold a whole low block and a whole high one. Where that gives the ends
            // more than their share, the other blocks leave them out.
            BeaconKind::T018 | BeaconKind::T018TwoWay | BeaconKind::T018EltDt => {
                let skipped = if 5 * reach < width { reach } else { 0 };
                let other = || skipped..width - skipped;
                (vec![low, other(), high, other(), other()], vec![0])
            }
        };
        let start = |rank| rank * (spread + 1 - width) / 7;
        Self {
            spread,
            starts: (0..4).chain((4..8).rev()).map(start).collect(),
            offsets,
            out_of_turn,
        }
    }
}

pub struct Plan {
    pub phases: Vec<Phase>,
    pub strata: Strata,
    /// The first phase of a cancellation. The one that follows those is silent.
    pub cancellation: Option<usize>,
    pub ticks_per_second: usize,
}

impl Plan {
    pub fn new(beacon: BeaconKind, clock_ppm: usize) -> Self {
        let ordinary = |half_minutes| {
            let later = [
                (half_minutes, Wait::Random(25_000)),
                (1, Wait::Random(115_000)),
            ];
            [[(1, LEAD), (5, FIVE_SECONDS)], later].concat()
        };
        let tracking = [
            (1, LEAD),
            (23, FIVE_SECONDS),
            (18, TEN_SECONDS),
            (1, Wait::Random(27_000)),
        ];
        let (distress, spread) = match beacon {
            BeaconKind::T018 => (ordinary(59), 10_000),
            BeaconKind::T018TwoWay => (ordinary(119), 10_000),
            BeaconKind::T018EltDt | BeaconKind::T001EltDt => (tracking.into(), 3000),
            BeaconKind::T001 | BeaconKind::T001Rls => (vec![(1, Wait::Random(47_500))], 5000),
            BeaconKind::T001Elt => (vec![(1, LEAD), (1, Wait::Random(47_500))], 5000),
        };
        let ticks_per_second = if beacon.is_second_generation() {
            150
        } else {
            400
        };
        let ticks = |milliseconds: usize| milliseconds * ticks_per_second / 1000;

        // Random waits keep clear of their limits by the clock's error over the longest.
        let endless = distress.len() - 1;
        let (Wait::Fixed(longest) | Wait::Random(longest)) = distress[endless].1;
        let margin = 1 + (ticks(longest + spread) * clock_ppm).div_ceil(1_000_000);
        let rows = distress
            .iter()
            .chain(CANCELLATION.iter().filter(|_| beacon.can_cancel()));
        let phase = |(index, &(bursts, wait)): (usize, &(usize, Wait))| Phase {
            bursts,
            wait: match wait {
                Wait::Fixed(milliseconds) => ticks(milliseconds),
                Wait::Random(milliseconds) => ticks(milliseconds) + margin,
            },
            is_random: matches!(wait, Wait::Random(_)),
            successor: index + usize::from(index != endless),
        };
        Self {
            phases: rows.enumerate().map(phase).collect(),
            strata: Strata::new(
                beacon,
                ticks(spread) - 2 * margin,
                (ticks(REACH) + 1).saturating_sub(2 * margin),
            ),
            cancellation: beacon.can_cancel().then_some(distress.len()),
            ticks_per_second,
        }
    }
}
