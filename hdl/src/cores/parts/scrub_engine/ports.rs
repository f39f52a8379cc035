//! The buses on either side of the engine.

use crate::blocks::prelude::*;
use crate::cores::HostBus;

/// A Wishbone B4 slave, addressed by words. A classic one has no `stall`.
#[derive(LogicInterface)]
pub struct Wishbone {
    pub cyc: Signal<In, Bit>,
    pub stb: Signal<In, Bit>,
    pub we: Signal<In, Bit>,
    pub adr: Bus<In>,
    pub sel: Bus<In>,
    pub dat_w: Bus<In>,
    pub dat_r: Bus<Out>,
    pub ack: Signal<Out, Bit>,
    pub err: Signal<Out, Bit>,
    pub stall: Bus<Out>,
}

impl Wishbone {
    pub fn new(bus: HostBus, address_bits: usize, data_bits: usize) -> Self {
        Self {
            cyc: Signal::default(),
            stb: Signal::default(),
            we: Signal::default(),
            adr: Bus::new(address_bits),
            sel: Bus::new(data_bits / 8),
            dat_w: Bus::new(data_bits),
            dat_r: Bus::new(data_bits),
            ack: Signal::default(),
            err: Signal::default(),
            stall: Bus::new((!bus.is_classic()).into()),
        }
    }
}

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
