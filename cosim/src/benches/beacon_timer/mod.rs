//! The timer is judged by the standards' rates and windows, and by the golden model's own waits.

mod schedule;
mod strobes;

use fastrand::Rng;
use orbitgate_golden::beacon_timer::Schedule;
use orbitgate_hdl::Port;
use orbitgate_hdl::PortDirection::{Input, Output};
use orbitgate_hdl::cores::{BeaconKind, BeaconTimer};

use crate::benches::OwnBench;
use crate::scenario::{Played, Scenario};
use crate::sim::ports;
use crate::vectors::{Protocol, Table, Vectors};
use crate::{PowerUp, Result, Simulation};

const SEED_BITS: usize = 30;
/// The most cycles whose outputs are held at once.
const BATCH: u64 = 1 << 16;
/// Enough for a few random waits of any schedule.
const VECTOR_BIT_TIMES: u64 = 150_000;

impl OwnBench for BeaconTimer {
    fn ports(&self) -> Vec<Port> {
        let (can_cancel, has_q) = (
            self.beacon().can_cancel(),
            self.beacon().is_second_generation(),
        );
        ports::clocked([
            ("active", Input, 1),
            ("cancel", Input, can_cancel.into()),
            ("seed", Input, SEED_BITS),
            ("fast_forward", Input, 1),
            ("sample_strobe", Output, self.sample_rate().is_some().into()),
            ("chip_strobe", Output, 1),
            ("q_strobe", Output, has_q.into()),
            ("bit_strobe", Output, 1),
            ("burst", Output, 1),
            ("cancelling", Output, can_cancel.into()),
        ])
    }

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
                play(&mut Timer {
                    core: self,
                    simulation,
                    random: Rng::with_seed(seed),
                })
            })
        };
        plays.into_iter().map(scenario).collect()
    }

    fn vectors(&self, random: &mut Rng) -> Vectors {
        let seed = random.u32(..1 << SEED_BITS);
        let waits = golden(self).waits(seed, self.clock_ppm());
        let waits = waits.scan(0, |total, wait| {
            *total += wait;
            (*total <= VECTOR_BIT_TIMES).then_some([wait.into()])
        });
        let rates = strobes(self).map(|(_, rate)| [rate.unwrap_or(0) as u128]);
        Vectors {
            protocol: Protocol::Timer {
                clock_hz: self.clock_hz(),
            },
            stimulus: Table::new([("rate", 32)], rates),
            expected: Table::new([("bit_times", 32)], waits),
            held: vec![("seed", seed.to_le_bytes().into())],
        }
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
struct Timer<'a, 'model> {
    core: &'a BeaconTimer,
    simulation: &'a mut Simulation<'model>,
    random: Rng,
}

impl Timer<'_, '_> {
    fn golden(&self) -> Schedule {
        golden(self.core)
    }

    /// Sets these inputs, runs, and gives for each output the cycles in which it was high.
    fn run(
        &mut self,
        inputs: &[(&str, u64)],
        cycles: u64,
        outputs: &[&str],
    ) -> Result<Vec<Vec<u64>>> {
        let mut inputs: Vec<_> = (inputs.iter())
            .map(|(name, value)| (*name, std::slice::from_ref(value)))
            .collect();
        let mut highs = vec![Vec::new(); outputs.len()];
        let end = self.simulation.cycle() + cycles;
        while self.simulation.cycle() < end {
            // An input keeps its value, so one cycle is enough to set it.
            let start = self.simulation.cycle();
            let count = if inputs.is_empty() {
                BATCH.min(end - start)
            } else {
                1
            };
            let columns = self
                .simulation
                .run(Some("clk"), count as usize, &inputs, outputs)?;
            for (highs, column) in highs.iter_mut().zip(columns) {
                let cycles = (start..).zip(column);
                highs.extend(cycles.filter_map(|(cycle, value)| (value == 1).then_some(cycle)));
            }
            inputs.clear();
        }
        Ok(highs)
    }
}
