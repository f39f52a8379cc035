//! `beacon_t001`: the baseband of a first-generation 406 MHz beacon.

use super::circuit;
use super::sampling::{OUTPUT, Rates, SAMPLE_WIDTH, SYMBOLS, only_for_samples};
use crate::blocks::Circuit;
use crate::cores::{CoreSpec, Declared, Family, Sampling};
use crate::description::Description;
use crate::keys::*;

pub(crate) const RATES: Rates = Rates {
    step: BeaconT001::HALF_BIT_RATE,
    range: 16_000..=384_000,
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

keys! {
    KEYS {
        OUTPUT;
        /// Samples in a second.
        SAMPLE_RATE: usize = key("sample_rate", &RATES).or("48000").sweep("16000|48000|384000");
        SAMPLE_WIDTH;
        /// Replaces bits 133 to 144 by their parity; `false` sends them as given, for orbitography.
        BCH2: bool = key("bch2", &Flag).or("true").quiet();

        [SYMBOLS] => only_for_samples(&[&SAMPLE_RATE, &SAMPLE_WIDTH]);
    }
}

impl Declared for BeaconT001 {
    const NAME: &str = "beacon_t001";
    const SUMMARY: &str = "Turns a message into the burst of a first-generation 406 MHz beacon";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "",
        "bch2: false",
        "output: samples, sample_rate: 16000, sample_width: 12",
    ];
    const SWEEP: &[Family] = &[
        Family("", &[&OUTPUT.sweep("symbols"), &BCH2]),
        Family("output: samples", &[&SAMPLE_RATE, &SAMPLE_WIDTH]),
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            sampling: Sampling::read(keys, &SAMPLE_RATE)?,
            bch2: keys.value(&BCH2)?,
        })
    }
}

impl CoreSpec for BeaconT001 {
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
