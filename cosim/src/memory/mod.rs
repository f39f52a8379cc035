//! Benches for the memory cores.

mod bench;
mod bridge;
mod host;
mod module;
mod registers;
pub(crate) mod scenarios;

use orbitgate_golden::edac::Code;
use orbitgate_hdl::cores::WordSize;

pub(crate) use bench::Checked;
pub(crate) use bridge::Timing;
pub(crate) use host::Host;
pub use module::VerilatedMemory;
pub use scenarios::campaign::upset_campaign;

pub(crate) fn code(word: WordSize) -> Code {
    Code::new(word.data_bits()).expect("a design has only words that have a code")
}

pub(crate) fn address_bits(words: usize) -> usize {
    words.max(2).next_power_of_two().ilog2() as usize
}
