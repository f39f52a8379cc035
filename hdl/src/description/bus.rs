//! Memory-mapped buses.

use super::Signal;
use super::registers::Register;
use super::signal::opposite;
use crate::PortDirection::{Input, Output};

/// A bus that is addressed by words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bus {
    /// What its signals' names start with, such as `host`.
    pub name: String,
    /// The name of its [`Domain`](super::Domain).
    pub clock: String,
    /// Its handshake.
    pub protocol: BusProtocol,
    /// The core's part on it.
    pub role: BusRole,
    /// The width of an address.
    pub address_bits: usize,
    /// The width of a word.
    pub data_bits: usize,
    /// A write may be of some bytes only, by `sel`.
    pub has_select: bool,
    /// A request may fail, with `err`.
    pub has_error: bool,
    /// What its addresses lead to.
    pub contents: Contents,
}

/// A bus's handshake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusProtocol {
    /// Wishbone B4 pipelined: a request in every clock that `stall` is low.
    Wishbone,
    /// Wishbone classic: the master holds each request until it is answered.
    WishboneClassic,
}

/// A core's part on a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BusRole {
    /// It makes requests.
    Master,
    /// It answers them.
    Slave,
}

/// What a bus's addresses lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// Words that read as they were written.
    Memory,
    /// These registers.
    Registers(&'static [Register]),
}

impl Bus {
    /// A memory that the core offers, with `sel` and `err`.
    pub fn slave(name: &str, protocol: BusProtocol, address_bits: usize, data_bits: usize) -> Self {
        Self {
            name: name.into(),
            clock: String::new(),
            protocol,
            role: BusRole::Slave,
            address_bits,
            data_bits,
            has_select: true,
            has_error: true,
            contents: Contents::Memory,
        }
    }

    /// A memory that the core uses in whole words, and that never fails.
    pub fn master(name: &str, protocol: BusProtocol, address_bits: usize, bits: usize) -> Self {
        Self {
            role: BusRole::Master,
            has_select: false,
            has_error: false,
            ..Self::slave(name, protocol, address_bits, bits)
        }
    }

    /// The same, leading to registers.
    #[must_use]
    pub fn with_registers(self, registers: &'static [Register]) -> Self {
        Self {
            contents: Contents::Registers(registers),
            ..self
        }
    }

    /// The port of one of its signals, such as `stb`.
    pub fn port(&self, signal: &str) -> String {
        format!("{}_{signal}", self.name)
    }

    /// Whether the master holds each request until it is answered, and sees no `stall`.
    pub fn is_classic(&self) -> bool {
        self.protocol == BusProtocol::WishboneClassic
    }

    /// Its ports.
    pub fn signals(&self) -> Vec<Signal> {
        let ask = match self.role {
            BusRole::Master => Output,
            BusRole::Slave => Input,
        };
        let (answer, address, data) = (opposite(ask), self.address_bits, self.data_bits);
        let select = usize::from(self.has_select) * data / 8;
        let (error, stall) = (self.has_error.into(), (!self.is_classic()).into());
        let (request, write) = (&["cyc", "stb"][..], &["cyc", "stb", "we"][..]);
        #[rustfmt::skip]
        let signals = [
            ("cyc", ask, 1, &[][..], "A bus cycle is under way."),
            ("stb", ask, 1, &[], "A request is on offer."),
            ("we", ask, 1, request, "The request is a write."),
            ("adr", ask, address, request, "The word's address"),
            ("sel", ask, select, write, "The bytes to write"),
            ("dat_w", ask, data, write, "The word to write"),
            ("dat_r", answer, data, &["ack"], "The word that was read, with `ack`"),
            ("ack", answer, 1, &[], "A request is done."),
            ("err", answer, error, &[], "A request has failed."),
            ("stall", answer, stall, &[], "The request on offer is not taken."),
        ];
        let signal = |(signal, direction, bits, qualifiers, meaning)| {
            Signal::new(self.port(signal), direction, bits, meaning, &self.clock)
                .within(&self.name, qualifiers)
        };
        let present = signals.into_iter().filter(|&(_, _, bits, ..)| bits > 0);
        present.map(signal).collect()
    }
}
