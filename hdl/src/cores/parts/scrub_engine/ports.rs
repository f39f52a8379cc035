//! The bus between the engine and its memory.

use crate::blocks::prelude::*;

/// The bits of a tag below its address: who asked, whether it is part of a read-modify-write, and
/// whether it writes.
pub const KIND_BITS: usize = 3;

/// The engine's requests. The memory answers each in order, and hands its tag back.
#[derive(LogicInterface)]
pub struct Requests {
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    pub write: Signal<Out, Bit>,
    pub address: Bus<Out>,
    pub codeword: Bus<Out>,
    pub tag: Bus<Out>,
}

impl Requests {
    pub fn new(address_bits: usize, codeword_bits: usize) -> Self {
        Self {
            valid: Signal::default(),
            ready: Signal::default(),
            write: Signal::default(),
            address: Bus::new(address_bits),
            codeword: Bus::new(codeword_bits),
            tag: Bus::new(KIND_BITS + address_bits),
        }
    }
}

/// The memory's answers, which cannot be stalled.
#[derive(LogicInterface)]
pub struct Replies {
    pub valid: Signal<In, Bit>,
    pub codeword: Bus<In>,
    pub tag: Bus<In>,
}

impl Replies {
    pub fn new(address_bits: usize, codeword_bits: usize) -> Self {
        Self {
            valid: Signal::default(),
            codeword: Bus::new(codeword_bits),
            tag: Bus::new(KIND_BITS + address_bits),
        }
    }
}
