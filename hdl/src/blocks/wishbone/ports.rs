//! The two ends of a Wishbone bus.

use crate::blocks::prelude::*;
use crate::description::{self, BusProtocol, BusRole, Contents, registers};

/// The form and the widths of a Wishbone bus, which is addressed by words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WishboneShape {
    is_classic: bool,
    address_bits: usize,
    data_bits: usize,
    contents: Contents,
}

impl WishboneShape {
    /// A pipelined bus to a memory whose words are whole bytes.
    pub fn new(address_bits: usize, data_bits: usize) -> Self {
        Self {
            is_classic: false,
            address_bits,
            data_bits,
            contents: Contents::Memory,
        }
    }

    /// A pipelined bus to the registers of `map`. The block's C header and datasheet list them.
    pub fn of_registers(map: &'static [registers::Register]) -> Self {
        Self {
            contents: Contents::Registers(map),
            ..Self::new(registers::address_bits(map), registers::BITS)
        }
    }

    /// The same in the classic form: the master holds each request until it is answered.
    #[must_use]
    pub fn classic(self) -> Self {
        Self {
            is_classic: true,
            ..self
        }
    }

    /// Whether it has the classic form, and so no `stall`.
    pub fn is_classic(self) -> bool {
        self.is_classic
    }

    /// The width of `adr`.
    pub fn address_bits(self) -> usize {
        self.address_bits
    }

    /// The width of `dat_w` and `dat_r`.
    pub fn data_bits(self) -> usize {
        self.data_bits
    }

    /// The width of `sel`.
    pub fn lanes(self) -> usize {
        self.data_bits / 8
    }

    pub(super) fn registers(self) -> Option<&'static [registers::Register]> {
        match self.contents {
            Contents::Registers(map) => Some(map),
            _ => None,
        }
    }

    fn describe(self, name: &str, role: BusRole) -> description::Bus {
        let protocol = match self.is_classic {
            true => BusProtocol::WishboneClassic,
            false => BusProtocol::Wishbone,
        };
        description::Bus {
            role,
            contents: self.contents,
            ..description::Bus::slave(name, protocol, self.address_bits, self.data_bits)
        }
    }
}

macro_rules! wishbone_end {
    ($(#[$attribute:meta])* $name:ident, $role:ident, $request:ty, $answer:ty) => {
        #[derive(LogicInterface)]
        $(#[$attribute])*
        pub struct $name {
            /// A bus cycle is under way. If it falls, no earlier request is answered.
            pub cyc: Signal<$request, Bit>,
            /// A request is on offer.
            pub stb: Signal<$request, Bit>,
            /// The request is a write.
            pub we: Signal<$request, Bit>,
            /// The word's address.
            pub adr: Bus<$request>,
            /// The bytes to write.
            pub sel: Bus<$request>,
            /// The word to write.
            pub dat_w: Bus<$request>,
            /// The word that was read, with `ack`.
            pub dat_r: Bus<$answer>,
            /// A request is done.
            pub ack: Signal<$answer, Bit>,
            /// A request has failed.
            pub err: Signal<$answer, Bit>,
            /// The request on offer is not taken. A classic bus has none, so read it with `.any()`.
            pub stall: Bus<$answer>,
            _shape: WishboneShape,
        }

        impl $name {
            /// Ports of that shape.
            pub fn new(shape: WishboneShape) -> Self {
                Self {
                    cyc: Signal::default(),
                    stb: Signal::default(),
                    we: Signal::default(),
                    adr: Bus::new(shape.address_bits),
                    sel: Bus::new(shape.lanes()),
                    dat_w: Bus::new(shape.data_bits).requiring(
                        shape.data_bits > 0 && shape.data_bits.is_multiple_of(8),
                        format!("a Wishbone bus cannot have words of {} bits", shape.data_bits),
                        "make them one or more whole bytes",
                    ),
                    dat_r: Bus::new(shape.data_bits),
                    ack: Signal::default(),
                    err: Signal::default(),
                    stall: Bus::new((!shape.is_classic).into()),
                    _shape: shape,
                }
            }

            /// The form and the widths of these ports.
            pub fn shape(&self) -> WishboneShape {
                self._shape
            }

            /// These ports in a block's description, if its field is called `name`.
            pub fn describe(&self, name: &str) -> description::Bus {
                self._shape.describe(name, BusRole::$role)
            }
        }

        impl __block::Buses for $name {
            fn buses(&self, name: &str, clock: &str) -> Vec<description::Bus> {
                let clock = clock.into();
                vec![description::Bus { clock, ..self.describe(name) }]
            }
        }
    };
}

wishbone_end!(
    /// Where a block answers a Wishbone master.
    WishboneSlave, Slave, In, Out
);
wishbone_end!(
    /// Where a block makes requests of a Wishbone slave.
    #[join = "WishboneSlave"]
    WishboneMaster, Master, Out, In
);
