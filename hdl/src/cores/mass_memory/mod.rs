//! `mass_memory`: a controller for a large external memory, kept in pages.

pub(super) mod circuit;

pub mod registers;

use super::{CoreSpec, CoreType, HostBus, Parameter, WordSize};
use crate::blocks::Circuit;
use crate::blocks::Ram;
use crate::description::{Bus, BusProtocol, Description, Sideband};
use crate::design::yaml::{Fields, Node, Problem};

const MOST_PAGES: usize = 1 << 16;
const MOST_PAGE_BYTES: usize = 1 << 20;
/// An address fits a register.
const MOST_WORDS: usize = 1 << 32;

/// A controller that corrects, scrubs and initialises an external memory, and counts its errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MassMemory {
    word: WordSize,
    pages: usize,
    page_bytes: usize,
    scrub_on_reset: bool,
    bus: HostBus,
}

impl MassMemory {
    /// The bus on which it is a slave.
    #[doc(hidden)]
    pub fn bus(&self) -> HostBus {
        self.bus
    }

    /// The size of a word.
    pub fn word(&self) -> WordSize {
        self.word
    }

    /// The number of pages.
    pub fn pages(&self) -> usize {
        self.pages
    }

    /// The bytes of data in a page: a power of two.
    pub fn page_bytes(&self) -> usize {
        self.page_bytes
    }

    /// The words in a page.
    pub fn page_words(&self) -> usize {
        self.page_bytes / self.word.bytes()
    }

    /// The words in all pages.
    pub fn words(&self) -> usize {
        self.pages * self.page_words()
    }

    /// Whether a reset starts the scrubber on every page.
    pub fn scrub_on_reset(&self) -> bool {
        self.scrub_on_reset
    }
}

impl CoreSpec for MassMemory {
    fn core_type() -> CoreType {
        CoreType {
            name: "mass_memory",
            summary: "Corrects, scrubs and initialises an external memory, page by page",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&[
            "type",
            "data_bits",
            "pages",
            "page_bytes",
            "scrub_on_reset",
            "bus",
        ])?;
        let word = WordSize::read(&fields)?;
        let memory = Self {
            word,
            pages: fields.or("pages", 2048, |pages| pages.integer(1..=MOST_PAGES))?,
            page_bytes: page_bytes(&fields, word)?,
            scrub_on_reset: fields.or("scrub_on_reset", false, Node::flag)?,
            bus: HostBus::read(&fields)?,
        };
        if memory.words() > MOST_WORDS {
            let most = MOST_WORDS / memory.page_words();
            return Err(fields
                .problem("pages", "the memory would have more than 2^32 words")
                .help(format!("use at most {most} pages of this size")));
        }
        Ok(memory)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = vec![
            ("data_bits", self.word.data_bits().to_string()),
            ("pages", self.pages.to_string()),
            ("page_bytes", self.page_bytes.to_string()),
            ("scrub_on_reset", self.scrub_on_reset.to_string()),
        ];
        parameters.extend(self.bus.parameter());
        parameters
    }

    fn circuit(&self) -> Circuit {
        Circuit::Other(Box::new(circuit::MassMemory::new(self)))
    }

    fn description(&self) -> Description {
        let (address_bits, protocol) = (Ram::address_bits(self.words()), self.bus.protocol());
        let (data, codeword) = (self.word.data_bits(), self.word.codeword_bits());
        let csr = Bus::slave("csr", protocol, registers::ADDRESS_BITS, 32);
        let irq = "High while a bit is set in both `EVENTS` and `IRQ_ENABLE`";
        Description::default()
            .with_bus(Bus::slave("host", protocol, address_bits, data))
            .with_bus(csr.with_registers(registers::ALL))
            .with_bus(Bus::master(
                "mem",
                BusProtocol::Wishbone,
                address_bits,
                codeword,
            ))
            .with_sidebands([Sideband::output("irq", 1, irq)])
    }
}

fn page_bytes(fields: &Fields, word: WordSize) -> Result<usize, Problem> {
    fields.or("page_bytes", 131_072, |node| {
        let bytes = node.integer(2 * word.bytes()..=MOST_PAGE_BYTES)?;
        if bytes.is_power_of_two() {
            return Ok(bytes);
        }
        let above = bytes.next_power_of_two();
        Err(node
            .problem(format!(
                "a page cannot have {bytes} bytes: its size is a power of two"
            ))
            .help(format!("use {} or {above}", above / 2)))
    })
}
