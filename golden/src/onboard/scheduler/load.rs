//! The most that any second can ask of the link and of the mass memory.

use super::{Rate, Scheduler};

/// The worst second at one rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// The real-time packets. Commands can fill every position, and can add none.
    pub real_time: usize,
    /// The storage-only packets, in the second where most of their periods meet.
    pub storage_only: usize,
    /// The bits of the real-time packets' CADUs.
    pub bits_per_second: u64,
    /// The bits that the link carries.
    pub link_bits_per_second: u64,
    /// The whole CADUs that the link has left. `None` if it cannot carry the real-time packets.
    pub spare_cadus: Option<u64>,
}

/// The worst second at each rate, over a run in which commands define packets.
#[derive(Clone, Copy, Debug)]
pub struct WorstLoads(pub [(Rate, Load); 2]);

impl WorstLoads {
    /// For the packets that are defined now.
    pub fn of(scheduler: &Scheduler) -> Self {
        Self([Rate::Low, Rate::High].map(|rate| (rate, scheduler.worst_case(rate))))
    }

    /// Takes note of new definitions, which can change only the storage-only packets.
    pub fn update(&mut self, scheduler: &Scheduler) {
        let storage_only = |loads: &Self| loads.0[0].1.storage_only;
        *self = std::cmp::max_by_key(*self, Self::of(scheduler), storage_only);
    }

    /// The rates at which the link cannot carry the real-time packets.
    pub fn overloads(&self) -> impl Iterator<Item = &(Rate, Load)> {
        self.0.iter().filter(|(_, load)| load.spare_cadus.is_none())
    }
}

impl Scheduler {
    /// The worst second at `rate`, for the packets that are defined now.
    pub fn worst_case(&self, rate: Rate) -> Load {
        let link_bits_per_second = match rate {
            Rate::Low => self.settings.low_bits_per_second,
            Rate::High => self.settings.high_bits_per_second,
        };
        let cadu_bits = 8 * self.settings.cadu_bytes as u64;
        let bits_per_second = rate.positions() as u64 * cadu_bits;
        let spare_bits = link_bits_per_second.checked_sub(bits_per_second);
        Load {
            real_time: rate.positions(),
            storage_only: most_at_once(&self.storage_cycles()),
            bits_per_second,
            link_bits_per_second,
            spare_cadus: spare_bits.map(|bits| bits / cadu_bits),
        }
    }

    pub(super) fn storage_cycles(&self) -> Vec<Cycle> {
        let stored = self.periodic.iter().filter(|packet| packet.storage_only);
        stored.map(|packet| packet.cycle).collect()
    }
}

/// The seconds `first`, `first + period`, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cycle {
    pub first: u64,
    pub period: u64,
}

impl Cycle {
    pub fn has(self, second: u64) -> bool {
        second >= self.first && (second - self.first).is_multiple_of(self.period)
    }

    fn meets(self, other: Self) -> bool {
        let (mut divisor, mut rest) = (self.period, other.period);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        self.first.abs_diff(other.first).is_multiple_of(divisor)
    }
}

/// The most cycles that ever share a second. By the Chinese remainder theorem, some cycles all
/// meet if every two of them do.
pub(super) fn most_at_once(cycles: &[Cycle]) -> usize {
    let with = |(index, cycle): (usize, &Cycle)| {
        let later = cycles[index + 1..]
            .iter()
            .filter(|other| cycle.meets(**other));
        1 + most_at_once(&Vec::from_iter(later.copied()))
    };
    cycles.iter().enumerate().map(with).max().unwrap_or(0)
}
