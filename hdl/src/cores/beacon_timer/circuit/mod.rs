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
#[derive(LogicBlock)]
pub struct BeaconTimer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub active: Signal<In, Bit>,
    pub cancel: Bus<In>,
    pub seed: Bus<In>,
    pub fast_forward: Signal<In, Bit>,
    pub sample_strobe: Bus<Out>,
    pub chip_strobe: Signal<Out, Bit>,
    pub q_strobe: Bus<Out>,
    pub bit_strobe: Signal<Out, Bit>,
    pub burst: Signal<Out, Bit>,
    pub cancelling: Bus<Out>,
    title: Title,
    strobes: Strobes,
    schedule: Schedule,
}

impl BeaconTimer {
    pub fn new(core: &cores::BeaconTimer) -> Self {
        let (beacon, strobes) = (core.beacon(), Strobes::new(core));
        let purpose = "The strobes run all the time. While active is high, burst pulses whenever \
                       a burst is due. Give each beacon its own seed, and tie fast_forward low.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            active: Signal::default(),
            cancel: Bus::new(beacon.can_cancel().into()),
            seed: Bus::new(SEED_BITS),
            fast_forward: Signal::default(),
            sample_strobe: Bus::new(strobes.sample_strobe.bits()),
            chip_strobe: Signal::default(),
            q_strobe: Bus::new(strobes.q_strobe.bits()),
            bit_strobe: Signal::default(),
            burst: Signal::default(),
            cancelling: Bus::new(beacon.can_cancel().into()),
            title: Title::new("beacon_timer", purpose),
            strobes,
            schedule: Schedule::new(&plan::Plan::new(beacon, core.clock_ppm())),
        }
    }
}

impl Logic for BeaconTimer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, strobes, schedule);
        self.strobes.rst.next = self.rst.val();
        self.strobes.fast_forward.next = self.fast_forward.val();
        self.sample_strobe.next = self.strobes.sample_strobe.val();
        self.chip_strobe.next = self.strobes.chip_strobe.val();
        self.q_strobe.next = self.strobes.q_strobe.val();
        self.bit_strobe.next = self.strobes.bit_strobe.val();
        self.schedule.rst.next = self.rst.val() || !self.active.val();
        self.schedule.cancel.next = self.cancel.val();
        self.schedule.seed.next = self.seed.val();
        self.schedule.tick.next = self.strobes.bit_strobe.val();
        self.burst.next = self.schedule.burst.val();
        self.cancelling.next = self.schedule.cancelling.val();
    }
}
