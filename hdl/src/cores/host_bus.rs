//! The `bus` key of the memory cores.

use super::Parameter;
use crate::description::BusProtocol;
use crate::design::yaml::{Fields, Node, Problem, choices};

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

    pub(super) fn read(fields: &Fields) -> Result<Self, Problem> {
        fields.or("bus", Self::Wishbone, Node::choice)
    }

    pub(super) fn parameter(self) -> Option<Parameter> {
        (self != Self::Wishbone).then(|| ("bus", self.to_string()))
    }
}
