//! `mass_memory`: a controller for a large external memory, kept in pages.

pub(super) mod circuit;

pub mod registers;

use super::edac::DATA_BITS;
use super::{BUS, CoreSpec, Declared, HostBus, WordSize};
use crate::blocks::Circuit;
use crate::blocks::Ram;
use crate::description::{Bus, BusProtocol, Description, Sideband};
use crate::keys::*;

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

keys! {
    KEYS {
        DATA_BITS;
        /// Pages in the memory, for at most 2^32 words in all.
        PAGES: usize = key("pages", &Whole(1..=MOST_PAGES)).or("2048").sweep("1|4|7");
        /// Bytes of data in a page: a power of two, and at least two words.
        PAGE_BYTES: usize = key("page_bytes", &PageSize(2)).or("131072").sweep("16|512");
        /// A reset starts the scrubber on every page.
        SCRUB_ON_RESET: bool = key("scrub_on_reset", &Flag).or("false");
        BUS;
    }
}

impl Declared for MassMemory {
    const NAME: &str = "mass_memory";
    const SUMMARY: &str = "Corrects, scrubs and initialises an external memory, page by page";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "pages: 8, page_bytes: 256",
        "",
        "pages: 3, page_bytes: 16, bus: wishbone_classic",
        "data_bits: 64, pages: 1, page_bytes: 16, scrub_on_reset: true",
        "data_bits: 16, pages: 3, page_bytes: 16, scrub_on_reset: true",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let word = WordSize::read(keys)?;
        let memory = Self {
            word,
            pages: keys.value(&PAGES)?,
            page_bytes: keys.checked(&PAGE_BYTES, |node| PageSize(2 * word.bytes()).read(node))?,
            scrub_on_reset: keys.value(&SCRUB_ON_RESET)?,
            bus: keys.value(&BUS)?,
        };
        if memory.words() > MOST_WORDS {
            let most = MOST_WORDS / memory.page_words();
            return Err(keys
                .problem(&PAGES, "the memory would have more than 2^32 words")
                .help(format!("use at most {most} pages of this size")));
        }
        Ok(memory)
    }
}

impl CoreSpec for MassMemory {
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
            .noting(self.bus.notes())
            .defining(&[
                ("PAGES", self.pages()),
                ("PAGE_BYTES", self.page_bytes()),
                ("WORD_BYTES", self.word.bytes()),
            ])
    }
}

/// A power of two, from this many bytes up.
struct PageSize(usize);

impl Kind for PageSize {
    type Value = usize;

    fn read(&self, node: &Node) -> Result<usize, Problem> {
        let bytes = node.integer(self.0..=MOST_PAGE_BYTES)?;
        if bytes.is_power_of_two() {
            return Ok(bytes);
        }
        let above = bytes.next_power_of_two();
        Err(node
            .problem(format!(
                "a page cannot have {bytes} bytes: its size is a power of two"
            ))
            .help(format!("use {} or {above}", above / 2)))
    }

    fn echo(&self, bytes: &usize) -> String {
        bytes.to_string()
    }

    fn legal(&self) -> String {
        format!("a power of two, up to {MOST_PAGE_BYTES}")
    }

    fn schema(&self) -> Json {
        let powers = (self.0.ilog2()..=MOST_PAGE_BYTES.ilog2()).map(|power| 1 << power);
        let quoted = Whole(self.0..=MOST_PAGE_BYTES).schema();
        json!({"if": {"type": "string"}, "then": quoted, "else": schema::one_of(powers)})
    }
}
