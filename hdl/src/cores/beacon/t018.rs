//! `beacon_t018`: the baseband of a second-generation 406 MHz beacon.

use super::circuit;
use super::sampling::Rates;
use crate::blocks::Circuit;
use crate::cores::{CoreSpec, CoreType, Parameter, Sampling};
use crate::description::Description;
use crate::design::yaml::{Node, Problem, choices};

pub(crate) const RATES: Rates = Rates {
    step: BeaconT018::HALF_CHIP_RATE,
    range: 76_800..=2_457_600,
    default: 153_600,
    reason: "Q is half a chip late, which must be a whole number of samples",
};

choices! {
    /// The shape of a chip.
    pub enum PulseShape ("pulse shape") {
        /// Full scale for the whole chip.
        Rectangular = "rectangular",
        /// Half a period of a sine.
        HalfSine = "half_sine",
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

impl CoreSpec for BeaconT018 {
    fn core_type() -> CoreType {
        CoreType {
            name: "beacon_t018",
            summary: "Turns a message into the burst of a second-generation 406 MHz beacon",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let sample_keys = [Sampling::KEYS, ["pulse_shape", "invert_q"]].concat();
        let fields = core.fields(&[&["type", "output"], &sample_keys[..]].concat())?;
        Ok(Self {
            sampling: Sampling::read(&fields, &RATES, &sample_keys)?,
            pulse_shape: fields.or("pulse_shape", PulseShape::HalfSine, Node::choice)?,
            invert_q: fields.or("invert_q", false, Node::flag)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = Sampling::parameters(self.sampling);
        if self.sampling.is_some() {
            parameters.push(("pulse_shape", self.pulse_shape.to_string()));
            parameters.push(("invert_q", self.invert_q.to_string()));
        }
        parameters
    }

    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::t018(self))
    }

    fn description(&self) -> Description {
        let message = "A message of 26 bytes: bits 1 to 202, and then zeros";
        let chips = "The I chip in bit 0, and the Q chip in bit 1";
        super::description(message, self.sampling, chips).following(["C/S T.018"])
    }
}
