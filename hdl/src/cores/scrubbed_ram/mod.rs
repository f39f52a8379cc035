//! `scrubbed_ram`: block RAM that repairs itself.

pub(super) mod circuit;

use super::edac::DATA_BITS;
use super::{BUS, CoreSpec, Declared, HostBus, WordSize};
use crate::blocks::Circuit;
use crate::blocks::Ram;
use crate::description::{Bus, Description, Sideband};
use crate::keys::*;

/// Block RAM behind a Wishbone port, with error correction and a background scrubber.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScrubbedRam {
    word: WordSize,
    words: usize,
    scrub_interval: usize,
    clear_on_reset: bool,
    bus: HostBus,
}

impl ScrubbedRam {
    /// The bus on which it is a slave.
    #[doc(hidden)]
    pub fn bus(&self) -> HostBus {
        self.bus
    }

    /// The size of a word.
    pub fn word(&self) -> WordSize {
        self.word
    }

    /// The number of words.
    pub fn words(&self) -> usize {
        self.words
    }

    /// The clocks from scrubbing one word to the next, where the host leaves time for that.
    pub fn scrub_interval(&self) -> usize {
        self.scrub_interval
    }

    /// Whether a reset fills it with zeros. Otherwise a reset leaves the contents alone.
    pub fn clear_on_reset(&self) -> bool {
        self.clear_on_reset
    }
}

keys! {
    KEYS {
        DATA_BITS;
        /// Words in the RAM.
        WORDS: usize = key("words", &Whole(1..=1 << 20)).sweep("1|3|64|1000");
        /// Clocks from scrubbing one word to the next: 1 is as fast as it can.
        SCRUB_INTERVAL: usize = key("scrub_interval", &Whole(1..=1 << 24)).or("1").sweep("1|7|30");
        /// A reset fills the RAM with zeros.
        CLEAR_ON_RESET: bool = key("clear_on_reset", &Flag).or("false");
        BUS;
    }
}

impl Declared for ScrubbedRam {
    const NAME: &str = "scrubbed_ram";
    const SUMMARY: &str = "Block RAM on Wishbone, with error correction and a background scrubber";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "words: 256",
        "data_bits: 8, words: 1, scrub_interval: 20, clear_on_reset: true",
        "words: 12, bus: wishbone_classic",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            word: WordSize::read(keys)?,
            words: keys.value(&WORDS)?,
            scrub_interval: keys.value(&SCRUB_INTERVAL)?,
            clear_on_reset: keys.value(&CLEAR_ON_RESET)?,
            bus: keys.value(&BUS)?,
        })
    }
}

impl CoreSpec for ScrubbedRam {
    fn circuit(&self) -> Circuit {
        Circuit::Other(Box::new(circuit::ScrubbedRam::new(self)))
    }

    fn description(&self) -> Description {
        let (address_bits, word) = (Ram::address_bits(self.words), self.word);
        let inject = "For tests: a write is stored with `inject_bits` flipped. Tie it low.";
        let culprit = "That word, while one of those two is high";
        Description::default()
            .with_bus(Bus::slave(
                "host",
                self.bus.protocol(),
                address_bits,
                word.data_bits(),
            ))
            .noting(self.bus.notes())
            .with_sidebands(super::edac::error_pulses())
            .with_sidebands([
                Sideband::input("inject_enable", 1, inject),
                Sideband::input(
                    "inject_bits",
                    word.codeword_bits(),
                    "The bits of the codeword to flip",
                ),
                Sideband::output("error_address", address_bits, culprit)
                    .valid_with(&["error_single", "error_double"]),
                Sideband::pulse(
                    "scrub_pass",
                    "High for one clock at the end of each scrub pass",
                ),
            ])
    }
}
