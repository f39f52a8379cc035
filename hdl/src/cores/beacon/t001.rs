//! `beacon_t001`: the baseband of a first-generation 406 MHz beacon.

use super::circuit;
use super::sampling::Rates;
use crate::blocks::Circuit;
use crate::cores::{CoreSpec, CoreType, Parameter, Sampling};
use crate::description::Description;
use crate::design::yaml::{Node, Problem};

pub(crate) const RATES: Rates = Rates {
    step: BeaconT001::HALF_BIT_RATE,
    range: 16_000..=384_000,
    default: 48_000,
    reason: "half a bit is a whole number of samples, and an edge takes at least two",
};

/// A core that turns a message into the half bits or the samples of a C/S T.001 burst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BeaconT001 {
    sampling: Option<Sampling>,
    bch2: bool,
}

impl BeaconT001 {
    pub(crate) const HALF_BIT_RATE: usize = 800;

    /// Its samples, or `None` if it sends symbols.
    pub fn sampling(&self) -> Option<Sampling> {
        self.sampling
    }

    /// Whether it replaces bits 133 to 144 of a long message by their parity.
    pub fn bch2(&self) -> bool {
        self.bch2
    }
}

impl CoreSpec for BeaconT001 {
    fn core_type() -> CoreType {
        CoreType {
            name: "beacon_t001",
            summary: "Turns a message into the burst of a first-generation 406 MHz beacon",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&[&["type", "bch2", "output"][..], &Sampling::KEYS].concat())?;
        let sampling = Sampling::read(&fields, &RATES, &Sampling::KEYS)?;
        let bch2 = fields.or("bch2", true, Node::flag)?;
        Ok(Self { sampling, bch2 })
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = Sampling::parameters(self.sampling);
        parameters.extend((!self.bch2).then(|| ("bch2", false.to_string())));
        parameters
    }

    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::t001(self))
    }

    fn description(&self) -> Description {
        let message = match self.bch2 {
            true => {
                "A message from bit 25 on, in 11 or 15 bytes. The core overwrites its BCH fields, \
                 even where an orbitography message has data in place of BCH-2."
            }
            false => {
                "A message from bit 25 on, in 11 or 15 bytes. The core overwrites bits 86 to 106 \
                 with BCH-1."
            }
        };
        let symbols = "Half a bit: 0 for plain carrier, 1 for +1.1 rad and 2 for -1.1 rad";
        super::description(message, self.sampling, symbols).following(["C/S T.001"])
    }
}
