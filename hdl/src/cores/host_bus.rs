//! The `bus` key of the memory cores.

use crate::blocks::WishboneShape;
use crate::description::BusProtocol;
use crate::keys::*;
use crate::yaml::choices;

choices! {
    /// The bus on which a memory core is a slave.
    pub enum HostBus ("bus") {
        /// Wishbone B4 pipelined: a request in every clock that `stall` is low.
        Wishbone = "wishbone",
        /// Wishbone classic: the master holds each request until it is answered.
        WishboneClassic = "wishbone_classic",
    }
}

impl HostBus {
    /// Whether the master holds each request until it is answered, and sees no `stall`.
    pub fn is_classic(self) -> bool {
        self == Self::WishboneClassic
    }

    pub(super) fn shape(self, address_bits: usize, data_bits: usize) -> WishboneShape {
        let shape = WishboneShape::new(address_bits, data_bits);
        match self {
            Self::Wishbone => shape,
            Self::WishboneClassic => shape.classic(),
        }
    }

    pub(super) fn protocol(self) -> BusProtocol {
        match self {
            Self::Wishbone => BusProtocol::Wishbone,
            Self::WishboneClassic => BusProtocol::WishboneClassic,
        }
    }

    /// What a memory core's datasheet says of its bus.
    pub(super) fn notes(self) -> [&'static str; 2] {
        let errors = "`host_err` answers a read of an uncorrectable word, a partial write to one, \
            and an address beyond the end. A word that was never written is not valid: write it \
            whole, or have the core zero it.";
        let master = match self {
            Self::Wishbone => {
                "For a classic master, generate the core with `bus: wishbone_classic`."
            }
            Self::WishboneClassic => {
                "A request that is withdrawn before its answer is not answered, and happens whole \
                 or not at all."
            }
        };
        [master, errors]
    }
}

pub(super) const BUS: Key<HostBus> = key("bus", &words())
    .or("wishbone")
    .quiet()
    .meaning("Form of Wishbone on which the core is a slave: pipelined, or classic");
