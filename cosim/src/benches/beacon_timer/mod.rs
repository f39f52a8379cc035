//! The timer is judged by the standards' rates and windows, and by the golden model's own waits.

mod schedule;
mod strobes;

use std::collections::BTreeMap;

use fastrand::Rng;
use orbitgate_golden::beacon_timer::Schedule;
use orbitgate_hdl::CoreKind;
use orbitgate_hdl::cores::{BeaconKind, BeaconTimer};

use crate::agents::{Bench, Checked, Clocking, Pulses};
use crate::benches::OwnBench;
use crate::scenario::{Played, Scenario};
use crate::vectors::{Intervals, Part, Table, Vectors};
use crate::{PowerUp, Simulation};

const SEED_BITS: usize = 30;
/// Enough for a few random waits of any schedule.
const VECTOR_BIT_TIMES: u64 = 150_000;

impl OwnBench for BeaconTimer {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        type Play = fn(&mut Timer) -> Played;
        let mut random = Rng::with_seed(seed);
        let mut any = || PowerUp::Random(random.u64(..));
        let mut plays: Vec<(&str, PowerUp, Play)> = vec![
            ("strobes", any(), strobes::check),
            ("hours of schedule", any(), schedule::hours),
            ("a schedule that pauses", any(), schedule::pauses),
            ("restarts, from zeros", PowerUp::Zeros, schedule::restarts),
            ("restarts, from ones", PowerUp::Ones, schedule::restarts),
            ("neighbouring seeds", any(), schedule::seeds),
            ("the longest random waits", any(), schedule::edges),
        ];
        if self.beacon().can_cancel() {
            plays.push(("cancellation", any(), schedule::cancellation));
        }
        let scenario = |(name, state, play): (&str, PowerUp, Play)| {
            let seed = random.u64(..);
            Scenario::new(name, state, move |simulation| {
                play(&mut Timer::new(self, simulation, seed))
            })
        };
        plays.into_iter().map(scenario).collect()
    }

    fn vectors(&self, random: &mut Rng) -> crate::Result<Vectors> {
        let seed = random.u32(..1 << SEED_BITS);
        let waits = golden(self).waits(seed, self.clock_ppm());
        let waits = waits.scan(0, |total, wait| {
            *total += wait;
            (*total <= VECTOR_BIT_TIMES).then_some([wait.into()])
        });
        let strobe = |(port, rate): (&str, Option<usize>)| {
            let port = port.into();
            rate.map(|hertz| Part::Strobe { port, hertz })
        };
        let bursts = Part::Intervals(Intervals {
            pulse: "burst".into(),
            unit: "bit_strobe".into(),
            fast_forward: "fast_forward".into(),
            counts: Table::new([("bit_times", 32)], waits),
        });
        let can_cancel = self.beacon().can_cancel();
        let uncancelled = can_cancel.then(|| Part::never_high(&["cancelling"], 1));
        // The chips come first, for the datasheet.
        let mut strobes = strobes(self);
        strobes.swap(0, 1);
        let strobes = strobes.into_iter().filter_map(strobe);
        Ok(Vectors::new(strobes.chain([bursts]).chain(uncancelled))
            .holding("seed", seed.to_le_bytes())
            .holding("active", [1]))
    }
}

fn golden(core: &BeaconTimer) -> Schedule {
    match core.beacon() {
        BeaconKind::T018 => Schedule::T018,
        BeaconKind::T018TwoWay => Schedule::T018TwoWay,
        BeaconKind::T018EltDt => Schedule::T018EltDt,
        BeaconKind::T001 | BeaconKind::T001Rls => Schedule::T001,
        BeaconKind::T001EltDt => Schedule::T001EltDt,
        BeaconKind::T001Elt => Schedule::T001Elt,
    }
}

/// Each strobe, and its rate if the core has it.
fn strobes(core: &BeaconTimer) -> [(&'static str, Option<usize>); 4] {
    let (bits, chips) = (golden(core).bit_rate(), golden(core).chip_rate());
    let has_q = core.beacon().is_second_generation();
    [
        ("bit_strobe", Some(bits)),
        ("chip_strobe", Some(chips)),
        ("q_strobe", has_q.then_some(chips)),
        ("sample_strobe", core.sample_rate()),
    ]
}

/// A running timer.
struct Timer<'a> {
    core: &'a BeaconTimer,
    bench: Bench,
    outputs: BTreeMap<&'static str, Pulses>,
    random: Rng,
}

impl<'a> Timer<'a> {
    fn new(core: &'a BeaconTimer, simulation: &Simulation, seed: u64) -> Self {
        let description = CoreKind::BeaconTimer(*core).description();
        Self {
            core,
            bench: Bench::new(simulation, description, Clocking::ALIKE, seed),
            outputs: BTreeMap::new(),
            random: Rng::with_seed(seed),
        }
    }

    fn golden(&self) -> Schedule {
        golden(self.core)
    }

    /// Sets these inputs, runs, and gives for each output the cycles in which it was high.
    fn run(
        &mut self,
        inputs: &[(&str, u64)],
        cycles: u64,
        outputs: &[&'static str],
    ) -> Checked<Vec<Vec<u64>>> {
        inputs
            .iter()
            .for_each(|&(port, value)| self.bench.set(port, value.into()));
        for &port in outputs {
            let monitor = self.outputs.entry(port);
            monitor.or_insert_with(|| self.bench.pulses(port)).clear();
        }
        self.bench.wait(cycles)?;
        let highs = |port| self.outputs.get_mut(port).map(Pulses::take_cycles);
        Ok(outputs.iter().filter_map(highs).collect())
    }
}
