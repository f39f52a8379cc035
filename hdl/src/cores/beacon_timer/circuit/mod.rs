//! A beacon's strobes, and the schedule that counts them.

mod jitter;
mod plan;
mod schedule;
mod strobes;

use crate::blocks::prelude::*;
use crate::cores;
pub use jitter::SEED_BITS;
use schedule::Schedule;
use strobes::Strobes;

/// A port of no bits is one that this kind of beacon does not have.
#[block]
impl BeaconTimer {
    pub fn new(core: &cores::BeaconTimer) -> Self {
        let (beacon, strobes) = (core.beacon(), Strobes::new(core));
        let purpose = "The strobes run all the time. While active is high, burst pulses whenever \
                       a burst is due. Give each beacon its own seed, and tie fast_forward low.";
        Self {
            active: Input::bit(),
            cancel: Input::new(beacon.can_cancel().into()),
            seed: Input::new(SEED_BITS),
            fast_forward: Input::bit(),
            sample_strobe: Output::new(strobes.sample_strobe.bits()),
            chip_strobe: Output::bit(),
            q_strobe: Output::new(strobes.q_strobe.bits()),
            bit_strobe: Output::bit(),
            burst: Output::bit(),
            cancelling: Output::new(beacon.can_cancel().into()),
            title: Title::new("beacon_timer", purpose),
            strobes,
            schedule: Schedule::new(&plan::Plan::new(beacon, core.clock_ppm())),
        }
    }

    fn update() {
        strobes.fast_forward = fast_forward;
        sample_strobe = strobes.sample_strobe;
        chip_strobe = strobes.chip_strobe;
        q_strobe = strobes.q_strobe;
        bit_strobe = strobes.bit_strobe;
        schedule.rst = rst || !active;
        schedule.cancel = cancel;
        schedule.seed = seed;
        schedule.tick = strobes.bit_strobe;
        burst = schedule.burst;
        cancelling = schedule.cancelling;
    }
}
