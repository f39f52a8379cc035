//! What a mission came to, and whether it passed.

use orbitgate_golden::onboard::scheduler::Rejection;

use crate::{Fate, MemoryState, Reception};

/// What happened.
pub struct Outcome {
    /// Of each packet, in the order that they were made.
    pub fates: Vec<Fate>,
    /// Frames that the merge gave as good, and that differ from what was made.
    pub altered: usize,
    /// The memories after each second.
    pub memory: Vec<MemoryState>,
    /// Each frame with a packet in it that was sent during a pass, in order.
    pub frames: Vec<Reception>,
    /// The CADUs of all passes, fill included.
    pub cadus: usize,
    /// The clocks that the two memories ran.
    pub memory_cycles: u64,
    /// The scheduler's number for each command that it rejected, and why.
    pub rejections: Vec<(usize, Rejection)>,
}

impl Outcome {
    /// Whether no frame was altered, and every lost packet was lost at a known stage.
    pub fn is_accounted_for(&self) -> bool {
        self.altered == 0 && self.packets(Fate::Unaccounted) == 0
    }

    /// The packets that met this fate.
    pub fn packets(&self, fate: Fate) -> u64 {
        self.fates.iter().filter(|&&each| each == fate).count() as u64
    }

    /// The frames that were good at the station of this index.
    pub fn good_at(&self, station: usize) -> u64 {
        self.count(|frame| frame.stations[station])
    }

    /// The frames that were good at one station or more.
    pub fn good_at_any_station(&self) -> u64 {
        self.count(|frame| frame.stations.contains(&true))
    }

    /// The frames that the merge gave as good.
    pub fn good_after_merge(&self) -> u64 {
        self.count(|frame| frame.merged)
    }

    fn count(&self, is_good: impl Fn(&Reception) -> bool) -> u64 {
        self.frames.iter().filter(|frame| is_good(frame)).count() as u64
    }
}
