//! A source of chips, which has no stream in.

use fastrand::Rng;
use orbitgate_golden::lfsr;
use orbitgate_hdl::cores::{Lfsr, LfsrPreset};

use crate::benches::OwnBench;
use crate::scenario::{Played, Scenario};
use crate::vectors::{Part, Sink, Table, Vectors};
use crate::{Failure, Fault, PowerUp, Simulation};

/// A name, a length, and how many cycles in 256 have `m_axis_tready`, `restart` and `rst` high.
const PLANS: [(&str, usize, [u16; 3]); 5] = [
    ("no stalls", 40_000, [256, 0, 0]),
    ("random stalls", 4000, [128, 0, 0]),
    ("restarts, no stalls", 4000, [256, 4, 0]),
    ("restarts, a slow sink", 4000, [64, 16, 0]),
    ("restarts and resets, random stalls", 4000, [128, 8, 8]),
];

impl OwnBench for Lfsr {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        let mut random = Rng::with_seed(seed);
        let solid = [
            ("power-up with zeros", PowerUp::Zeros),
            ("power-up with ones", PowerUp::Ones),
        ];
        let plans = PLANS.map(|plan| (plan, PowerUp::Random(random.u64(..))));
        let solid = solid.map(|(name, state)| ((name, 200, [128, 0, 0]), state));
        let scenario = |((name, cycles, chances), state)| {
            let seed = random.u64(..);
            Scenario::new(name, state, move |simulation| {
                play(self, simulation, cycles, chances, seed)
            })
        };
        plans.into_iter().chain(solid).map(scenario).collect()
    }

    fn vectors(&self, _: &mut Rng) -> crate::Result<Vectors> {
        let (mut chips, keep) = (golden(self), keep_bits(self));
        let columns = [
            ("m_axis_tdata", self.width()),
            ("m_axis_tkeep", keep),
            ("m_axis_tlast", 1),
        ];
        let beat = |_| {
            [
                next_beat(&mut chips, self.width()).into(),
                (1 << keep) - 1,
                0,
            ]
        };
        let beats = Table::new(columns, (0..2000).map(beat));
        Ok(Vectors::new([Part::Sink(Sink::endless("m_axis", beats))]))
    }
}

fn keep_bits(core: &Lfsr) -> usize {
    match core.width() {
        bits @ 16.. if bits % 8 == 0 => bits / 8,
        _ => 0,
    }
}

/// A preset's sequence is the golden model's own, so that a wrong seed shows.
fn golden(core: &Lfsr) -> lfsr::Lfsr {
    match core.preset() {
        Some(LfsrPreset::T018NormalI) => lfsr::Lfsr::T018_NORMAL_I,
        Some(LfsrPreset::T018NormalQ) => lfsr::Lfsr::T018_NORMAL_Q,
        Some(LfsrPreset::T018SelfTestI) => lfsr::Lfsr::T018_SELF_TEST_I,
        Some(LfsrPreset::T018SelfTestQ) => lfsr::Lfsr::T018_SELF_TEST_Q,
        None => lfsr::Lfsr::new(core.polynomial(), core.seed()).expect("a design's keys are legal"),
    }
}

/// The chips in groups of eight, each from its top down.
fn next_beat(chips: &mut lfsr::Lfsr, width: usize) -> u64 {
    let lane = |first: usize| {
        let chips = chips.by_ref().take(8.min(width - first));
        chips.fold(0, |lane, chip| lane << 1 | u64::from(chip)) << first
    };
    (0..width).step_by(8).map(lane).sum()
}

fn play(
    core: &Lfsr,
    simulation: &mut Simulation,
    cycles: usize,
    chances: [u16; 3],
    seed: u64,
) -> Played {
    let mut random = Rng::with_seed(seed);
    let [ready, restart, mut rst] = chances
        .map(|chance| Vec::from_iter((0..cycles).map(|_| u64::from(random.u16(..256) < chance))));
    rst[0] = 1;
    let inputs = [
        ("m_axis_tready", &ready[..]),
        ("restart", &restart),
        ("rst", &rst),
    ];
    let names = [
        "m_axis_tvalid",
        "m_axis_tdata",
        "m_axis_tlast",
        "m_axis_tkeep",
    ];
    let names = &names[..3 + usize::from(keep_bits(core) > 0)];
    let outputs = simulation.run(Some("clk"), cycles, &inputs, names)?;

    let (mut chips, mut beat, mut taken, mut reset_cycle) = (golden(core), 0, 0, 0);
    for cycle in 1..cycles {
        let before = cycle - 1;
        let moved = before > 0 && outputs[0][before] & ready[before] == 1;
        taken += u64::from(moved);
        if rst[before] | restart[before] == 1 {
            chips = golden(core);
        }
        if moved || rst[before] | restart[before] == 1 {
            beat = next_beat(&mut chips, core.width());
        }
        reset_cycle = if rst[before] == 1 {
            before
        } else {
            reset_cycle
        };

        // The clock after a reset has no beat, and every other has one.
        let expected = [1 - rst[before], beat, 0, (1 << keep_bits(core)) - 1];
        let checked = if rst[before] == 1 { 1 } else { names.len() };
        if let Some(port) = (0..checked).find(|&port| outputs[port][cycle] != expected[port]) {
            let [expected, actual] =
                [expected[port], outputs[port][cycle]].map(|x| format!("{x:X}"));
            let summary = format!("wrong {}", names[port]);
            return Err(Failure {
                reset_cycle: reset_cycle as u64,
                ..Failure::at(cycle as u64, Fault::Mismatch, summary, expected, actual)
            }
            .into());
        }
    }
    Ok(vec![("chips", taken * core.width() as u64)])
}
