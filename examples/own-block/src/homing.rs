use orbitgate_kit::{Result, prelude::*};

/// A watch crystal. A phase of 15 bits then turns once a second for each unit of its step.
const CLOCK_HZ: usize = 1 << 15;
const TOP_HZ: usize = 1600;
const BOTTOM_HZ: usize = 300;
/// The clocks at each whole hertz, for 3.1 sweeps a second.
const DWELL: usize = 8;

/// The swept tone of a 121.5 MHz homing signal: a square wave that falls from 1,600 to 300 Hz.
#[block]
impl SweptTone {
    fn new(dwell: usize) -> Self {
        Self {
            /// While it is low the tone is off, and then a sweep starts from the top.
            enable: Input::bit(),
            /// Keys the carrier.
            tone: Output::bit(),
            sweep_rate: Requirement::that(
                (7..=12).contains(&dwell),
                "the tone must sweep two to four times a second",
                "dwell for 7 to 12 clocks",
            ),
            pace: Countdown::new(dwell),
            hertz: Register::new(11),
            phase: Register::new(15),
        }
    }

    fn update() {
        /// The frequency falls a hertz at a time, and then jumps back to the top.
        let idle = rst || !enable;
        pace.rst = idle;
        pace.step = true;
        if idle || (pace.last && hertz == BOTTOM_HZ) {
            hertz = TOP_HZ;
        } else if pace.last {
            hertz -= 1;
        }

        /// The phase runs on through the jump, so no half period is cut short.
        phase = if idle { 0 } else { phase + hertz };
        tone = phase.get_bit(14);
    }
}

/// The same from the time since the tone was switched on.
#[derive(Clone, Default)]
struct Sweep {
    clocks: usize,
    turns: f64,
}

impl Sweep {
    fn next(&mut self) -> bool {
        let level = self.turns.fract() >= 0.5;
        let hertz = TOP_HZ - self.clocks / DWELL % (TOP_HZ - BOTTOM_HZ + 1);
        self.turns += hertz as f64 / CLOCK_HZ as f64;
        self.clocks += 1;
        level
    }
}

impl CycleModel for Sweep {
    fn clock(&mut self, ports: &mut Ports) {
        ports.expect("tone", self.next());
        if !ports.is_high("enable") {
            *self = Self::default();
        }
    }

    /// A second, which holds three sweeps.
    fn cycles(&self) -> usize {
        CLOCK_HZ
    }
}

pub fn homing() -> Result<Core> {
    Core::block("homing", || SweptTone::new(DWELL))?
        .with_cycle_model(Sweep::default())?
        .clocked_at(CLOCK_HZ)
}

#[test]
fn the_tone_does_what_its_model_does() -> Result {
    println!("{}", homing()?.verify(&Checks::with_evidence(40))?);
    Ok(())
}

#[test]
fn the_model_falls_from_1600_to_300_hz_two_to_four_times_a_second() {
    let mut sweep = Sweep::default();
    let levels = Vec::from_iter((0..10 * CLOCK_HZ).map(|_| sweep.next()));
    let rises = Vec::from_iter((1..levels.len()).filter(|&at| levels[at] && !levels[at - 1]));
    let hertz = Vec::from_iter(rises.windows(2).map(|at| CLOCK_HZ / (at[1] - at[0])));
    // A period is a whole number of clocks: 20 or 21 at the top, and about 109 at the bottom.
    assert!((1560..=1640).contains(hertz.iter().max().unwrap()));
    assert!((300..=315).contains(hertz.iter().min().unwrap()));
    let is_low = hertz.iter().map(|&hertz| hertz < 400);
    let sweeps = Vec::from_iter(is_low)
        .windows(2)
        .filter(|x| x == &[true, false])
        .count();
    assert!((20..=40).contains(&sweeps), "{sweeps} in ten seconds");
}
