//! `beacon_t018`: the baseband of a second-generation 406 MHz beacon.

use super::circuit;
use super::sampling::{OUTPUT, Rates, SAMPLE_WIDTH, SYMBOLS, only_for_samples};
use crate::blocks::Circuit;
use crate::cores::{CoreSpec, Declared, Family, Sampling};
use crate::description::Description;
use crate::keys::*;
use crate::yaml::choices;

pub(crate) const RATES: Rates = Rates {
    step: BeaconT018::HALF_CHIP_RATE,
    range: 76_800..=2_457_600,
    reason: "Q is half a chip late, which must be a whole number of samples",
};

choices! {
    /// The shape of a chip.
    pub enum PulseShape ("pulse shape") {
        /// Half a period of a sine.
        HalfSine = "half_sine",
        /// Full scale for the whole chip.
        Rectangular = "rectangular",
    }
}

/// A core that turns a message into the chips or the samples of a C/S T.018 burst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BeaconT018 {
    sampling: Option<Sampling>,
    pulse_shape: PulseShape,
    invert_q: bool,
}

impl BeaconT018 {
    pub(crate) const HALF_CHIP_RATE: usize = 76_800;

    /// Its samples, or `None` if it sends symbols.
    pub fn sampling(&self) -> Option<Sampling> {
        self.sampling
    }

    /// The shape of a chip among samples.
    #[doc(hidden)]
    pub fn pulse_shape(&self) -> PulseShape {
        self.pulse_shape
    }

    /// Whether Q samples have the opposite sign.
    pub fn invert_q(&self) -> bool {
        self.invert_q
    }
}

keys! {
    SAMPLE_KEYS {
        /// Samples in a second.
        SAMPLE_RATE: usize = key("sample_rate", &RATES).or("153600")
            .sweep("76800|153600|230400|2457600");
        SAMPLE_WIDTH;
        /// Shape of a chip.
        PULSE_SHAPE: PulseShape = key("pulse_shape", &words()).or("half_sine");
        /// Gives Q the opposite sign.
        INVERT_Q: bool = key("invert_q", &Flag).or("false");
    }

    KEYS {
        OUTPUT;
        SAMPLE_KEYS;

        [SYMBOLS] => only_for_samples(&[&SAMPLE_KEYS]);
    }
}

impl Declared for BeaconT018 {
    const NAME: &str = "beacon_t018";
    const SUMMARY: &str = "Turns a message into the burst of a second-generation 406 MHz beacon";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "",
        "output: samples, sample_rate: 230400",
        "output: samples, sample_rate: 76800, sample_width: 4, pulse_shape: rectangular, \
         invert_q: true",
    ];
    const SWEEP: &[Family] = &[
        Family("", &[&OUTPUT.sweep("symbols")]),
        Family("output: samples", &[&SAMPLE_KEYS]),
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let sampling = Sampling::read(keys, &SAMPLE_RATE)?;
        let (pulse_shape, invert_q) = match sampling {
            Some(_) => (keys.value(&PULSE_SHAPE)?, keys.value(&INVERT_Q)?),
            None => (PulseShape::HalfSine, false),
        };
        Ok(Self {
            sampling,
            pulse_shape,
            invert_q,
        })
    }
}

impl CoreSpec for BeaconT018 {
    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::t018(self))
    }

    fn description(&self) -> Description {
        let message = "A message of 26 bytes: bits 1 to 202, and then zeros";
        let chips = "The I chip in bit 0, and the Q chip in bit 1";
        super::description(message, self.sampling, chips).following(["C/S T.018"])
    }
}
