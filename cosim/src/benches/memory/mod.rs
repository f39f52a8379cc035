//! What the benches of the two memory cores share.

pub mod bus;
pub mod host;
mod vectors;

use orbitgate_golden::edac::Code;
use orbitgate_hdl::cores::WordSize;

pub(crate) use host::Host;
pub(crate) use vectors::Script;

pub(crate) fn code(word: WordSize) -> Code {
    Code::new(word.data_bits()).expect("a design has only words that have a code")
}

pub(crate) fn address_bits(words: usize) -> usize {
    words.max(2).next_power_of_two().ilog2() as usize
}
