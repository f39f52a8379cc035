//! What a mission is given.

use std::f64::consts::PI;
use std::ops::Range;

use orbitgate_golden::onboard::scheduler::Scheduler;
use orbitgate_hdl::Core;

/// A spacecraft, its surroundings and its ground stations.
pub struct Scenario {
    /// How long it lasts. Seconds count from 1.
    pub seconds: u32,
    /// Its packets, with [`FRAME_HEADER_BYTES`](crate::FRAME_HEADER_BYTES), fill the downlink's input.
    pub scheduler: Scheduler,
    /// A `mass_memory`, of which there are two.
    pub memory: Core,
    /// A `downlink`.
    pub downlink: Core,
    /// How long each memory is clocked in a second, besides its transfers.
    pub clocks_per_second: u64,
    /// The mean number of bits that flip in each memory in a second.
    pub upsets_per_second: f64,
    /// In order, apart, and within `seconds`.
    pub passes: Vec<Range<u32>>,
    /// At least one.
    pub stations: Vec<Station>,
    /// The greatest chance of being wrong that the merge may take with a repair.
    pub merge_risk: f64,
}

/// A ground station, which hears every pass.
pub struct Station {
    /// What reports call it.
    pub name: String,
    /// In decibels, outside its fades.
    pub eb_n0: f64,
    /// Where they overlap, their losses add.
    pub fades: Vec<Fade>,
}

/// A dip in the signal, shaped as a raised cosine.
pub struct Fade {
    /// When it starts.
    pub at: f64,
    /// How long it lasts.
    pub seconds: f64,
    /// The loss at its middle, in decibels.
    pub depth: f64,
}

impl Station {
    pub(crate) fn eb_n0_at(&self, time: f64) -> f64 {
        let loss = |fade: &Fade| {
            let phase = ((time - fade.at) / fade.seconds).clamp(0.0, 1.0);
            fade.depth * (PI * phase).sin().powi(2)
        };
        self.eb_n0 - self.fades.iter().map(loss).sum::<f64>()
    }
}
