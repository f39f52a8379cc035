//! `scrubbed_ram`: block RAM that repairs itself.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, HostBus, Parameter, WordSize};
use crate::blocks::Circuit;
use crate::blocks::Ram;
use crate::description::{Bus, Description, Sideband};
use crate::design::yaml::{Node, Problem};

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

impl CoreSpec for ScrubbedRam {
    fn core_type() -> CoreType {
        CoreType {
            name: "scrubbed_ram",
            summary: "Block RAM on Wishbone, with error correction and a background scrubber",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let keys = [
            "type",
            "data_bits",
            "words",
            "scrub_interval",
            "clear_on_reset",
            "bus",
        ];
        let fields = core.fields(&keys)?;
        Ok(Self {
            word: WordSize::read(&fields)?,
            words: fields
                .require("words", "how many words it holds")?
                .integer(1..=1 << 20)?,
            scrub_interval: fields.or("scrub_interval", 1, |node| node.integer(1..=1 << 24))?,
            clear_on_reset: fields.or("clear_on_reset", false, Node::flag)?,
            bus: HostBus::read(&fields)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = vec![
            ("data_bits", self.word.data_bits().to_string()),
            ("words", self.words.to_string()),
            ("scrub_interval", self.scrub_interval.to_string()),
            ("clear_on_reset", self.clear_on_reset.to_string()),
        ];
        parameters.extend(self.bus.parameter());
        parameters
    }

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
