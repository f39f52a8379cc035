//! The `bus` key of the memory cores.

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

    pub(super) fn protocol(self) -> BusProtocol {
        match self {
            Self::Wishbone => BusProtocol::Wishbone,
            Self::WishboneClassic => BusProtocol::WishboneClassic,
        }
    }
}

pub(super) const BUS: Key<HostBus> = key("bus", &words())
    .or("wishbone")
    .quiet()
    .meaning("Form of Wishbone on which the core is a slave: pipelined, or classic");
