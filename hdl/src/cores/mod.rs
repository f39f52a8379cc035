//! The types of core and their parameters.
//!
//! Parameters come only from [`Design::parse`](crate::Design::parse), so every value is legal.
//! [`Core::parameters`](crate::Core::parameters) gives them all as text, also those with no method here.

mod bch_encoder;
mod beacon;
mod beacon_timer;
mod catalogue;
mod checksum;
mod convolutional;
mod crc;
mod downlink;
mod edac;
mod framer;
mod host_bus;
mod lfsr;
pub mod mass_memory;
mod mode;
pub(crate) mod own;
mod parts;
mod randomiser;
mod rs_encoder;
mod scrubbed_ram;
mod serialiser;
mod transmitter;
mod turbo_encoder;
mod width;

// In the order of `orbitgate list` and of the manual.
catalogue::list_types! {
    checksum::Checksum,
    crc::Crc,
    rs_encoder::RsEncoder,
    randomiser::Randomiser,
    convolutional::Convolutional,
    turbo_encoder::TurboEncoder,
    serialiser::Serialiser,
    downlink::Downlink,
    lfsr::Lfsr,
    bch_encoder::BchEncoder,
    beacon::BeaconT018,
    beacon::BeaconT001,
    beacon_timer::BeaconTimer,
    edac::Edac,
    scrubbed_ram::ScrubbedRam,
    mass_memory::MassMemory,
    framer::Framer,
    transmitter::Transmitter,
}

pub use bch_encoder::BchCode;
pub use beacon::Sampling;
pub use catalogue::CoreType;
pub use convolutional::{ConvolutionalCode, Rate};
pub use crc::CrcAlgorithm;
pub use edac::WordSize;
pub use mode::Mode;
pub use rs_encoder::{Basis, RsCode};
pub use turbo_encoder::{TurboCode, TurboRate};
pub use width::Width;

// These lists will grow. They are hidden, and not `non_exhaustive`, so that `cosim` does not compile
// until each new value has its golden model.
#[doc(hidden)]
pub use {
    beacon::PulseShape,
    beacon_timer::BeaconKind,
    checksum::ChecksumAlgorithm,
    framer::{AosIssue, FrameFormat, Order},
    host_bus::HostBus,
    lfsr::LfsrPreset,
    randomiser::Sequence,
};

pub(crate) use catalogue::{Declaration, Declared, Family, TYPE};
pub(crate) use lfsr::spelt;

use {host_bus::BUS, mode::MODE, width::WIDTH};

use crate::blocks::Circuit;
use crate::description::Description;

/// What a core of any type provides, once its keys have been read.
pub(crate) trait CoreSpec {
    /// What is legal in it but seldom meant, each with its remedy.
    fn warnings(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Its hardware.
    fn circuit(&self) -> Circuit;

    /// Its ports and what it does with them. It is quick: no circuit is built.
    fn description(&self) -> Description;
}
