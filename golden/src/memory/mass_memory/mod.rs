//! A memory of error-corrected words, with a record of errors for each page.
//!
//! It has no clock: scrubbing happens when [`MassMemory::scrub_pass`] is called. With a single page
//! it is also the model of a `scrubbed_ram`.

mod interface;
mod module;
mod period;

use std::collections::HashMap;
use std::ops::Range;

use crate::memory::edac::{Code, Decoded};
pub use interface::{Geometry, InterfaceFault, MemoryModule};
#[doc(hidden)]
pub use module::{Span, spans};
pub use period::UpsetRate;

const MOST_SINGLES: u32 = 1023;
const MOST_DOUBLES: u32 = 15;
/// Words are allocated this many at a time, as they are first written.
const BLOCK_WORDS: usize = 1024;

/// The errors that reads of one page have found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Reads that found one wrong bit, up to 1023.
    pub singles: u32,
    /// Reads that found an uncorrectable word, up to 15.
    pub doubles: u32,
    /// An upset destroyed the counts, and they started again.
    pub lost: bool,
}

impl Counts {
    /// The counts after that many reads of each kind.
    pub fn saturating(singles: u32, doubles: u32) -> Self {
        Self {
            singles: singles.min(MOST_SINGLES),
            doubles: doubles.min(MOST_DOUBLES),
            lost: false,
        }
    }
}

/// A word has more wrong bits than can be corrected, or does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a word cannot be corrected")]
pub struct Uncorrectable;

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    counts: Counts,
    skip: bool,
}

/// The memory. A word that was never written holds all zeros, and so is uncorrectable.
///
/// A method that takes a page panics if there is no such page.
#[derive(Clone, Debug)]
pub struct MassMemory {
    code: Code,
    page_words: usize,
    blocks: HashMap<usize, Vec<u128>>,
    records: Vec<Record>,
    scrubbed: Range<usize>,
    connected: bool,
}

impl MassMemory {
    /// A memory of `pages` pages, none of which is initialised or being scrubbed.
    pub fn new(code: Code, pages: usize, page_words: usize) -> Self {
        Self {
            code,
            page_words,
            blocks: HashMap::new(),
            records: vec![Record::default(); pages],
            scrubbed: 0..0,
            connected: true,
        }
    }

    /// The code of its words.
    pub fn code(&self) -> Code {
        self.code
    }

    /// The words in all pages.
    pub fn words(&self) -> usize {
        self.records.len() * self.page_words
    }

    /// The addresses of a page.
    pub fn page(&self, page: usize) -> Range<usize> {
        page * self.page_words..(page + 1) * self.page_words
    }

    /// What is stored at an address, errors and all.
    pub fn codeword(&self, address: usize) -> u128 {
        let block = self.blocks.get(&(address / BLOCK_WORDS));
        block.map_or(0, |block| block[address % BLOCK_WORDS])
    }

    /// Inverts those bits of what is stored at an address.
    pub fn upset(&mut self, address: usize, flips: u128) {
        self.set_codeword(address, self.codeword(address) ^ flips);
    }

    /// Replaces what is stored at an address.
    pub fn set_codeword(&mut self, address: usize, codeword: u128) {
        let block = self.blocks.entry(address / BLOCK_WORDS);
        block.or_insert_with(|| vec![0; BLOCK_WORDS])[address % BLOCK_WORDS] = codeword;
    }

    /// A word's corrected data. The word is not repaired, and any error is counted.
    pub fn read_word(&mut self, address: usize) -> Result<u64, Uncorrectable> {
        let decoded = self.code.decode(self.codeword(address));
        let page = address.checked_div(self.page_words);
        let record = page.and_then(|page| self.records.get_mut(page));
        let counts = &mut record.ok_or(Uncorrectable)?.counts;
        match decoded {
            Decoded::Clean(_) => {}
            Decoded::Corrected(_) => counts.singles = MOST_SINGLES.min(counts.singles + 1),
            Decoded::Uncorrectable => counts.doubles = MOST_DOUBLES.min(counts.doubles + 1),
        }
        decoded.data().ok_or(Uncorrectable)
    }

    /// Writes the bytes of `data` that `lanes` has a bit for. Unless that is all of them, the word
    /// is read first, and left as it is if it is uncorrectable.
    pub fn write_word(
        &mut self,
        address: usize,
        data: u64,
        lanes: u8,
    ) -> Result<(), Uncorrectable> {
        let kept = (0..self.code.data_bits() / 8).filter(|lane| lanes >> lane & 1 == 0);
        let kept: u64 = kept.map(|lane| 0xFF << (8 * lane)).sum();
        let is_whole = kept == 0 && address < self.words();
        let old = if is_whole {
            0
        } else {
            self.read_word(address)?
        };
        self.set_codeword(address, self.code.encode(old & kept | data & !kept));
        Ok(())
    }

    /// Zeroes a page and its counts.
    pub fn initialise(&mut self, page: usize) {
        self.records[page].counts = Counts::default();
        for address in self.page(page) {
            self.set_codeword(address, self.code.encode(0));
        }
    }

    /// Reads every word of a page, and repairs those that can be repaired.
    pub fn scrub_page(&mut self, page: usize) {
        for address in self.page(page) {
            if let Ok(data) = self.read_word(address) {
                self.set_codeword(address, self.code.encode(data));
            }
        }
    }

    /// Scrubs, once, the pages that a flight manager has chosen.
    pub fn scrub_pass(&mut self) {
        for page in self.scrubbed.clone() {
            if !self.records[page].skip {
                self.scrub_page(page);
            }
        }
    }

    /// Does to a page's record what two upsets in it do.
    pub fn lose_record(&mut self, page: usize) {
        self.records[page] = Record::default();
        self.records[page].counts.lost = true;
    }

    /// Makes or breaks its connection to the flight manager.
    pub fn set_connected(&mut self, connected: bool) {
        self.connected = connected;
    }
}
