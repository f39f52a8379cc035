//! The bench of `framer` and `transmitter`.
//!
//! Which frame comes next depends on when packets arrive, so there are two kinds of scenario. In
//! lockstep, the core settles between frames and must do exactly what the golden model does. When
//! it runs freely, each frame may be any that the golden model could have made then.

mod follow;
mod link;
mod lockstep;
mod packets;
mod plan;
mod rig;
mod vectors;

use fastrand::Rng;
use orbitgate_golden::frame::AosIssue;
use orbitgate_golden::framer::{Config, Kind, Order};
use orbitgate_hdl::Core;
use orbitgate_hdl::cores::{self, FrameFormat, Framer, Transmitter};

use crate::benches::OwnBench;
use crate::scenario::Scenario;
use crate::vectors::Vectors;
pub(crate) use link::{Coder, Link};

impl OwnBench for Framer {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        plan::scenarios(Link::bare(self), seed)
    }

    fn vectors(&self, random: &mut Rng) -> crate::Result<Vectors> {
        Ok(vectors::vectors(Link::bare(self), random))
    }
}

impl OwnBench for Transmitter {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        plan::scenarios(Link::coded(self), seed)
    }

    fn vectors(&self, random: &mut Rng) -> crate::Result<Vectors> {
        Ok(vectors::vectors(Link::coded(self), random))
    }
}

/// The golden framer's settings for a core, if it is a `framer` or a `transmitter`.
pub fn framer_config(core: &Core) -> Option<Config> {
    Link::of(core).map(|link| settings(link.core))
}

fn settings(core: &Framer) -> Config {
    let kind = match core.format() {
        FrameFormat::Tm => Kind::Tm {
            idle_channel: core.idle_channel() as u8,
        },
        FrameFormat::Aos => Kind::Aos,
    };
    let mut config = Config::new(kind, core.frame_bytes());
    config.fecf = core.fecf();
    config.spacecraft = core.spacecraft_id() as u16;
    config.channels = core.virtual_channels().iter().map(|&id| id as u8).collect();
    config.order = match core.order() {
        cores::Order::Fair => Order::Fair,
        cores::Order::Priority => Order::Priority,
    };
    config.timeout_frames = core.timeout_frames();
    config.aos_issue = match core.aos_issue() {
        cores::AosIssue::Four => AosIssue::Four,
        cores::AosIssue::Five => AosIssue::Five,
    };
    config.ocf = core.ocf();
    config.extra_bytes = core.extra_bytes();
    config
}
