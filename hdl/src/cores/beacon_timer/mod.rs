//! `beacon_timer`: a 406 MHz beacon's strobes, and its schedule of bursts.

pub(super) mod circuit;

use super::beacon::{t001, t018};
use super::{BeaconT001, BeaconT018, CoreSpec, Declared};
use crate::blocks::Circuit;
use crate::description::{Description, Domain, Sideband};
use crate::keys::*;
use crate::yaml::choices;

choices! {
    /// A kind of beacon, with its own schedule or tolerance.
    pub enum BeaconKind ("kind of beacon") {
        /// A second-generation EPIRB, ELT or PLB.
        T018 = "t018",
        /// A second-generation beacon with two-way messages.
        T018TwoWay = "t018_two_way",
        /// A second-generation ELT(DT).
        T018EltDt = "t018_elt_dt",
        /// A first-generation EPIRB, ELT or PLB.
        T001 = "t001",
        /// A first-generation beacon with the return link service.
        T001Rls = "t001_rls",
        /// A first-generation ELT(DT).
        T001EltDt = "t001_elt_dt",
        /// A first-generation ELT that its G-switch activates, whose first burst comes at once.
        T001Elt = "t001_elt",
    }
}

impl BeaconKind {
    /// Whether it follows C/S T.018, and not T.001.
    pub fn is_second_generation(self) -> bool {
        matches!(self, Self::T018 | Self::T018TwoWay | Self::T018EltDt)
    }

    /// Whether it has a cancellation message.
    pub fn can_cancel(self) -> bool {
        !matches!(self, Self::T001 | Self::T001Rls | Self::T001Elt)
    }

    /// The half chips, or for T.001 the half bits, in a second.
    pub(crate) fn half_rate(self) -> usize {
        if self.is_second_generation() {
            BeaconT018::HALF_CHIP_RATE
        } else {
            BeaconT001::HALF_BIT_RATE
        }
    }

    /// How far the rate may be off, in parts per million: 0.6 of 38,400 chips, 1 % or 0.1 %.
    const fn tolerance_ppm(self) -> usize {
        match self {
            Self::T018 | Self::T018TwoWay | Self::T018EltDt => 15,
            Self::T001 | Self::T001Elt => 10_000,
            Self::T001Rls | Self::T001EltDt => 1000,
        }
    }

    /// The slowest clock whose strobes may be a whole period out of place, and what sets it.
    fn slowest_uneven_clock(self, ppm: usize) -> (usize, &'static str) {
        if self.is_second_generation() {
            return (100 * 38_400, "Q within 1 % of a chip of its place");
        }
        // The rate is taken over the 15 bits of the bit sync, which last 37.5 ms.
        let spare_ppm = self.tolerance_ppm() - ppm;
        let for_rate = (80_000_000usize / 3).div_ceil(spare_ppm.max(1));
        [
            (8000, "the halves of a bit within 5 %"),
            (for_rate, "the bit rate within its tolerance"),
        ]
        .into_iter()
        .max()
        .unwrap_or_default()
    }
}

/// A core that paces a beacon's baseband, and says when to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BeaconTimer {
    beacon: BeaconKind,
    clock_hz: usize,
    clock_ppm: usize,
    sample_rate: Option<usize>,
}

impl BeaconTimer {
    /// The kind of beacon.
    #[doc(hidden)]
    pub fn beacon(&self) -> BeaconKind {
        self.beacon
    }

    /// The frequency of `clk`.
    pub fn clock_hz(&self) -> usize {
        self.clock_hz
    }

    /// How far that may be off, in parts per million.
    pub fn clock_ppm(&self) -> usize {
        self.clock_ppm
    }

    /// The rate of `sample_strobe`, if there is one.
    pub fn sample_rate(&self) -> Option<usize> {
        self.sample_rate
    }

    fn check_clock(&self, keys: &Values) -> Result<(), Problem> {
        let (clock, half_rate) = (self.clock_hz, self.beacon.half_rate());
        let (slowest, demand) = self.beacon.slowest_uneven_clock(self.clock_ppm);
        if clock < slowest && !clock.is_multiple_of(half_rate) {
            let nearest = clock.next_multiple_of(half_rate);
            return Err(keys
                .problem(
                    &CLOCK_HZ,
                    format!("a clock of {clock} Hz cannot keep {demand}"),
                )
                .help(format!(
                    "use at least {slowest} Hz, or a multiple of {half_rate} such as {nearest}"
                )));
        }
        match self.sample_rate.filter(|&rate| rate > clock) {
            None => Ok(()),
            Some(rate) => Err(keys
                .problem(
                    &CLOCK_HZ,
                    format!("a clock of {clock} Hz cannot give {rate} samples a second"),
                )
                .help("use a faster clock or a lower `sample_rate`")),
        }
    }
}

const SECOND_GENERATION: When = Is(&BEACON, &["t018", "t018_two_way", "t018_elt_dt"]);

keys! {
    KEYS {
        /// Kind of beacon, which sets the schedule and the tolerance.
        BEACON: BeaconKind = key("beacon", &words())
            .sweep("t018|t018_two_way|t018_elt_dt|t001|t001_elt|t001_rls|t001_elt_dt");
        /// Frequency of `clk`, such as `12 MHz`.
        CLOCK_HZ: usize = key("clock_hz", &Hertz).sweep("153600|12000000|1000000000");
        /// The clock's worst error, in parts per million.
        CLOCK_PPM: usize = key("clock_ppm", &Whole(0..=BeaconKind::T001.tolerance_ppm())).or("10")
            .help("the standard allows the rate of a `t001` beacon to be off by 10000 ppm")
            .unswept();
        /// The baseband's sample rate, which adds the output `sample_strobe`.
        SAMPLE_RATE: Option<usize> = key("sample_rate", &or_none(Hertz)).or("none").quiet();

        [SECOND_GENERATION] => Narrow(&SAMPLE_RATE.within(&or_none(t018::RATES)));
        [Given(&BEACON), Not(&SECOND_GENERATION)] =>
            Narrow(&SAMPLE_RATE.within(&or_none(t001::RATES)));
        [SECOND_GENERATION] => Narrow(
            &CLOCK_PPM.within(&Whole(0..=BeaconKind::T018.tolerance_ppm()))
                .help("the standard allows this beacon's rate to be off by 15 ppm"),
        );
        [Is(&BEACON, &["t001_rls", "t001_elt_dt"])] => Narrow(
            &CLOCK_PPM.within(&Whole(0..=BeaconKind::T001Rls.tolerance_ppm()))
                .help("the standard allows this beacon's rate to be off by 1000 ppm"),
        );
    }
}

impl Declared for BeaconTimer {
    const NAME: &str = "beacon_timer";
    const SUMMARY: &str =
        "Gives a 406 MHz beacon its chip and bit strobes, and schedules its bursts";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "beacon: t018, clock_hz: 153600",
        "beacon: t018, clock_hz: 12 MHz, sample_rate: 153600",
        "beacon: t001, clock_hz: 800",
        "beacon: t001_elt, clock_hz: 800",
        "beacon: t001_elt_dt, clock_hz: 32768",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let timer = Self {
            beacon: keys.value(&BEACON)?,
            clock_hz: keys.value(&CLOCK_HZ)?,
            clock_ppm: keys.value(&CLOCK_PPM)?,
            sample_rate: keys.value(&SAMPLE_RATE)?,
        };
        timer.check_clock(keys).map(|()| timer)
    }
}

impl CoreSpec for BeaconTimer {
    fn circuit(&self) -> Circuit {
        Circuit::Other(Box::new(circuit::BeaconTimer::new(self)))
    }

    fn description(&self) -> Description {
        let (can_cancel, has_q) = (self.beacon.can_cancel(), self.beacon.is_second_generation());
        let (input, pulse) = (Sideband::input, Sideband::pulse);
        #[rustfmt::skip]
        let sidebands = [
            input("active", 1, "High while the beacon is activated. Low returns the schedule to its start."),
            input("cancel", can_cancel.into(), "Starts the cancellation bursts"),
            input("seed", circuit::SEED_BITS, "Different for each beacon. It is read while `rst` is high or `active` is low."),
            input("fast_forward", 1, "Makes every clock a bit time, for simulation. Tie it low in hardware."),
            pulse("sample_strobe", "High for one clock at `sample_rate`").only_if(self.sample_rate().is_some()),
            pulse("chip_strobe", "High for one clock at each chip, or for T.001 at each half bit"),
            pulse("q_strobe", "High for one clock, half a chip after `chip_strobe`").only_if(has_q),
            pulse("bit_strobe", "High for one clock at each bit time"),
            pulse("burst", "High for one clock when a burst is due"),
            Sideband::output("cancelling", can_cancel.into(), "High from `cancel` until `active` falls"),
        ];
        Description {
            clocks: vec![Domain::default().at(self.clock_hz())],
            ..Description::default()
        }
        .with_sidebands(sidebands)
        .following([if has_q { "C/S T.018" } else { "C/S T.001" }])
    }
}
