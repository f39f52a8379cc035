//! The bench of `scrubbed_ram`.

mod ram;

use fastrand::Rng;
use orbitgate_hdl::CoreKind;
use orbitgate_hdl::cores::ScrubbedRam;

use crate::PowerUp;
use crate::agents::{Bench, Checked, Clocking};
use crate::benches::OwnBench;
use crate::benches::memory::{Host, Script, bus};
use crate::scenario::Scenario;
use crate::vectors::Vectors;

/// A scenario that waits for the scrubber is left out if it would take about this many clocks.
const TOO_LONG: u64 = 30_000_000;

impl OwnBench for ScrubbedRam {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        let mut random = Rng::with_seed(seed);
        let mut states = [PowerUp::Zeros, PowerUp::Ones].into_iter();
        let mut start = || {
            let seed = random.u64(..);
            (states.next().unwrap_or(PowerUp::Random(seed)), seed)
        };
        let reset: bus::Play = if self.clear_on_reset() {
            ram::cleared
        } else {
            bus::resets
        };
        let plays = bus::SCENARIOS.into_iter().chain([
            ("a burst of whole words", bus::throughput as bus::Play),
            ("what a reset leaves", reset),
            ("every single and double error", ram::every_error),
            ("a campaign of upsets", ram::campaign),
        ]);
        let mut all: Vec<_> = plays
            .map(|(name, play)| scenario(self, name, start(), play))
            .collect();

        let clearing = if self.clear_on_reset() {
            self.words()
        } else {
            0
        };
        if 1000 * ((self.scrub_interval() + clearing) as u64) < TOO_LONG {
            let name = "a write in each cycle of a repair";
            all.push(scenario(self, name, start(), |host| ram::races(host, self)));
            if !self.clear_on_reset() && self.words() > 1 {
                let name = "the scrubber's order and its turns";
                all.push(scenario(self, name, start(), |host| ram::order(host, self)));
            }
        }
        if 30 * ram::pass_clocks(self) < TOO_LONG {
            for (requests, slowest) in [("partial writes", true), ("whole words", false)] {
                let name = format!("scrubbing while the host saturates it with {requests}");
                all.push(scenario(self, &name, start(), move |host| {
                    ram::passes(host, self, slowest)
                }));
            }
        }
        all
    }

    fn vectors(&self, random: &mut Rng) -> crate::Result<Vectors> {
        Ok(Script::of_ram(self, random))
    }
}

/// A scenario that starts straight after one cycle of reset.
fn scenario<'a>(
    core: &'a ScrubbedRam,
    name: &str,
    (power_up, seed): (PowerUp, u64),
    play: impl Fn(&mut Host) -> Checked + 'a,
) -> Scenario<'a> {
    Scenario::new(name, power_up, move |simulation| {
        let description = CoreKind::ScrubbedRam(*core).description();
        let bus = description.buses[0].clone();
        let mut bench = Bench::new(simulation, description, Clocking::ALIKE, seed);
        let master = bench.master(&bus, Some(["inject_enable", "inject_bits"]));
        let mut host = Host::new(master, core.word(), 1, core.words(), seed);
        host.bench.reset()?;
        play(&mut host)?;
        host.covered()
    })
}
