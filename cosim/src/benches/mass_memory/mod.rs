//! The bench of `mass_memory`.

pub(crate) mod campaign;
mod controller;
mod csr;
mod module;
pub(super) mod patrol;
mod registers;
mod scrubbing;

use fastrand::Rng;
use orbitgate_hdl::cores::MassMemory;

use crate::PowerUp;
use crate::agents::Timing;
use crate::benches::OwnBench;
use crate::benches::memory::{Script, bus};
use crate::scenario::Scenario;
use crate::vectors::Vectors;
use controller::{Play, scenario};
pub use module::VerilatedMemory;

const UPSETS: u64 = 6000;

const PROMPT: Timing = Timing::steady(1);
const ERRATIC: Timing = Timing::erratic(3, 6);
const INSTANT: Timing = Timing::steady(0);
const JAMMED: Timing = Timing {
    stall_chance: 256,
    ..ERRATIC
};

#[rustfmt::skip]
const SCENARIOS: &[(&str, &[Timing], Play)] = &[
    ("a burst of whole words", &[PROMPT], |it| bus::throughput(it)),
    ("reset in mid-request", &[PROMPT, ERRATIC], |it| bus::resets(it)),
    ("the registers", &[PROMPT], registers::settings),
    ("an injection under way", &[Timing::steady(100)], registers::busy_injecting),
    ("holding the scrubber back", &[PROMPT], patrol::holding_back),
    ("initialising a page", &[PROMPT, ERRATIC], registers::initialisation),
    ("every single and double error", &[PROMPT], scrubbing::every_error),
    ("an error on every address line", &[PROMPT], registers::places),
    ("the end of an initialisation", &[PROMPT], registers::end_of_initialisation),
    ("an error in every clock", &[PROMPT], scrubbing::floods),
    ("injected errors", &[ERRATIC], registers::injection),
    ("every upset of a record", &[PROMPT], registers::record_upsets),
    ("the scrubber's range and pace", &[PROMPT], patrol::range_and_pace),
    ("a range that moves", &[PROMPT], patrol::moving_range),
    ("restarting the scrubber", &[PROMPT], patrol::restarts),
    ("counting passes", &[PROMPT], patrol::counted_passes),
    ("scrubbing among partial writes", &[PROMPT], patrol::rhythms),
    ("scrubbing, zeroing and the host", &[PROMPT], patrol::turns),
    ("a write in each cycle of a repair",
        &[INSTANT, PROMPT, Timing::steady(3), Timing::steady(8), ERRATIC], scrubbing::races),
    ("scrubbing under a saturating host",
        &[INSTANT, Timing::steady(20), ERRATIC, JAMMED], scrubbing::saturated),
];

impl OwnBench for MassMemory {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        let mut random = Rng::with_seed(seed);
        let mut all = Vec::new();
        for (name, play) in bus::SCENARIOS {
            for timing in [PROMPT, INSTANT, ERRATIC, Timing::erratic(1, 40)] {
                let seed = random.u64(..);
                all.push(scenario(
                    *self,
                    name,
                    timing,
                    PowerUp::Random(seed),
                    seed,
                    move |it| play(it),
                ));
            }
        }
        let states = (0..8).map(|_| PowerUp::Random(random.u64(..)));
        for state in [PowerUp::Zeros, PowerUp::Ones].into_iter().chain(states) {
            let name = "what a reset leaves, with no register written";
            all.push(scenario(
                *self,
                name,
                ERRATIC,
                state,
                seed,
                scrubbing::after_reset,
            ));
        }
        for &(name, timings, play) in SCENARIOS {
            for &timing in timings {
                let seed = random.u64(..);
                all.push(scenario(
                    *self,
                    name,
                    timing,
                    PowerUp::Random(seed),
                    seed,
                    play,
                ));
            }
        }
        all.extend(campaign::scenarios(*self, UPSETS, seed));
        all
    }

    fn vectors(&self, random: &mut Rng) -> crate::Result<Vectors> {
        Ok(Script::of_controller(self, random))
    }
}
