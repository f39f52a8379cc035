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
mod parts;
mod randomiser;
mod rs_encoder;
mod scrubbed_ram;
mod serialiser;
mod transmitter;
mod turbo_encoder;
mod width;

pub use bch_encoder::{BchCode, BchEncoder};
pub use beacon::{BeaconT001, BeaconT018, Sampling};
pub use beacon_timer::BeaconTimer;
pub use catalogue::{CoreKind, CoreType};
pub use checksum::Checksum;
pub use convolutional::{Convolutional, ConvolutionalCode, Rate};
pub use crc::{Crc, CrcAlgorithm};
pub use downlink::Downlink;
pub use edac::{Edac, WordSize};
pub use framer::Framer;
pub use lfsr::Lfsr;
pub use mass_memory::MassMemory;
pub use mode::Mode;
pub use randomiser::Randomiser;
pub use rs_encoder::{Basis, RsCode, RsEncoder};
pub use scrubbed_ram::ScrubbedRam;
pub use serialiser::Serialiser;
pub use transmitter::Transmitter;
pub use turbo_encoder::{TurboCode, TurboEncoder, TurboRate};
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

pub(crate) use lfsr::spelt;

use crate::blocks::Circuit;
use crate::description::Description;
use crate::design::yaml::{Node, Problem};

/// A key of the design file and its value as YAML.
pub(crate) type Parameter = (&'static str, String);

/// What each type of core provides.
pub(crate) trait CoreSpec {
    /// Its name in a design file, and a line about it.
    fn core_type() -> CoreType
    where
        Self: Sized;

    /// Reads a core's mapping, `type` included.
    fn read(core: &Node) -> Result<Self, Problem>
    where
        Self: Sized;

    /// Every key but `type`, in a form that [`read`](Self::read) takes back. A key that is newer
    /// than its core is left out at its default, so that an old design's text stays as it was.
    fn parameters(&self) -> Vec<Parameter>;

    /// What is legal in it but seldom meant, each with its remedy.
    fn warnings(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Its hardware.
    fn circuit(&self) -> Circuit;

    /// Its ports and what it does with them. It is quick: no circuit is built.
    fn description(&self) -> Description;
}
