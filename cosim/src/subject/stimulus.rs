//! Values for inputs of which nothing is known but their widths.

use fastrand::Rng;
use orbitgate_hdl::Port;

use crate::PowerUp;

/// A scenario that is there for its start lasts no longer than this.
const OPENING: usize = 200;
const RANDOM_POWER_UPS: usize = 14;
const MIXTURES: usize = 8;
/// However short the model's own figure.
const FEWEST_CYCLES: usize = 64;

/// One scenario's stimulus. Its first clock is a reset.
#[derive(Clone)]
pub(super) struct Pattern {
    pub name: String,
    pub power_up: PowerUp,
    pub cycles: usize,
    drives: Vec<Drive>,
    /// The mean clocks between further resets, if there are any.
    reset_period: Option<usize>,
    seed: u64,
}

/// How one input moves.
#[derive(Clone, Copy)]
struct Drive {
    /// All its bits.
    ones: u128,
    first: u128,
    /// It keeps its first value until this clock.
    still_until: usize,
    /// The mean clocks for which it then keeps 0, and any other value.
    dwell: [usize; 2],
}

/// A [`Pattern`] under way.
pub(super) struct Stimulus {
    pattern: Pattern,
    values: Vec<u128>,
    cycle: usize,
    random: Rng,
}

/// Every scenario, the simplest first. The long ones last `cycles`.
pub(super) fn patterns(inputs: &[Port], cycles: usize, seed: u64) -> Vec<Pattern> {
    let (mut all, cycles) = (Vec::new(), cycles.max(FEWEST_CYCLES));
    let (random, mixer) = (&mut Rng::with_seed(seed), &mut Rng::with_seed(!seed));
    let mut add = |name: String, cycles, drives, reset_period| {
        let power_up = PowerUp::Random(random.u64(..));
        let seed = random.u64(..);
        all.push(Pattern {
            name,
            power_up,
            cycles,
            drives,
            reset_period,
            seed,
        });
    };

    let held = |is_high: &dyn Fn(&Port) -> bool| {
        Vec::from_iter(inputs.iter().map(|x| Drive::held(x, is_high(x))))
    };
    add("inputs held low".into(), cycles, held(&|_| false), None);
    if !inputs.is_empty() {
        add("inputs held high".into(), cycles, held(&|_| true), None);
    }
    // A long count may need one input on and another off, which chance seldom keeps up.
    for port in inputs.iter().filter(|_| inputs.len() > 1) {
        let name = &port.name;
        add(
            format!("only {name} high"),
            cycles,
            held(&|x| x == port),
            None,
        );
        add(
            format!("only {name} low"),
            cycles,
            held(&|x| x != port),
            None,
        );
    }

    let dwells = std::iter::successors(Some(1_usize), |dwell| dwell.checked_mul(8));
    let dwells = Vec::from_iter(dwells.take_while(|&dwell| dwell < cycles));
    let mut mixture = || {
        let mut dwell = || dwells[mixer.usize(..dwells.len())];
        Vec::from_iter(
            inputs
                .iter()
                .map(|port| Drive::moving(port, [dwell(), dwell()])),
        )
    };
    if !inputs.is_empty() {
        for &dwell in &dwells {
            let drives = inputs.iter().map(|port| Drive::moving(port, [dwell; 2]));
            add(
                format!("random inputs that last about {dwell} clocks"),
                cycles,
                drives.collect(),
                None,
            );
        }
        for index in 0..MIXTURES {
            add(
                format!("inputs at mixed rates {index}"),
                cycles,
                mixture(),
                None,
            );
        }
    }
    for &period in &dwells {
        let period = 4 * period;
        add(
            format!("a reset about every {period} clocks, inputs held high"),
            cycles,
            held(&|_| true),
            Some(period),
        );
        let busy = inputs.iter().map(|port| Drive::moving(port, [1, 4]));
        add(
            format!("a reset about every {period} clocks, random inputs"),
            cycles,
            busy.collect(),
            Some(period),
        );
    }
    for index in 0..RANDOM_POWER_UPS {
        add(
            format!("random power-up {index}"),
            cycles.min(OPENING),
            mixture(),
            None,
        );
    }
    for (name, power_up) in [("zeros", PowerUp::Zeros), ("ones", PowerUp::Ones)] {
        let name = format!("power-up with {name}");
        all.push(Pattern {
            name,
            power_up,
            ..all[usize::from(!inputs.is_empty())].clone()
        });
    }
    all
}

/// Inputs of one bit start high and stay so for most of it, as they are mostly enables.
pub(super) fn for_package(inputs: &[Port], cycles: usize, random: &mut Rng) -> Pattern {
    let cycles = cycles.max(FEWEST_CYCLES);
    let drive = |port: &Port| match port.bits {
        1 => Drive {
            first: 1,
            still_until: cycles / 2,
            ..Drive::moving(port, [4, 4])
        },
        _ => Drive::moving(port, [1, 1]),
    };
    Pattern {
        name: String::new(),
        power_up: PowerUp::Zeros,
        cycles,
        drives: inputs.iter().map(drive).collect(),
        reset_period: None,
        seed: random.u64(..),
    }
}

impl Drive {
    fn moving(port: &Port, dwell: [usize; 2]) -> Self {
        Self {
            ones: u128::MAX >> (128 - port.bits),
            first: 0,
            still_until: 0,
            dwell,
        }
    }

    fn held(port: &Port, is_high: bool) -> Self {
        let moving = Self::moving(port, [1, 1]);
        Self {
            first: if is_high { moving.ones } else { 0 },
            still_until: usize::MAX,
            ..moving
        }
    }

    /// The ends of the range, small numbers and single bits come more often than by chance.
    fn draw(&self, random: &mut Rng) -> u128 {
        let value = match random.u8(..16) {
            0 => 0,
            1 => self.ones,
            2 => random.u128(..8),
            3 => 1 << random.u32(..self.ones.count_ones()),
            _ => random.u128(..),
        };
        value & self.ones
    }
}

impl Pattern {
    pub fn start(&self) -> Stimulus {
        Stimulus {
            values: self.drives.iter().map(|drive| drive.first).collect(),
            pattern: self.clone(),
            cycle: 0,
            random: Rng::with_seed(self.seed),
        }
    }
}

impl Stimulus {
    /// Gives the inputs of the next clock, and says whether it is one of reset.
    pub fn next(&mut self, inputs: &mut [u128]) -> bool {
        let random = &mut self.random;
        for (drive, value) in self.pattern.drives.iter().zip(&mut self.values) {
            let dwell = drive.dwell[usize::from(*value != 0)];
            if self.cycle >= drive.still_until && random.usize(..dwell) == 0 {
                *value = drive.draw(random);
            }
        }
        inputs.copy_from_slice(&self.values);
        self.cycle += 1;
        let period = self.pattern.reset_period;
        self.cycle == 1 || period.is_some_and(|period| random.usize(..period) == 0)
    }
}
