//! The bench of each type of core. A new type is one file or folder, and one line below.

mod bch_encoder;
mod beacon;
mod beacon_timer;
mod checksum;
mod convolutional;
mod crc;
mod downlink;
mod edac;
mod framer;
mod guard;
mod lfsr;
pub(crate) mod mass_memory;
mod memory;
mod own_bench;
mod randomiser;
mod rs_encoder;
mod scrubbed_ram;
mod serialiser;
mod trailer;
mod turbo_encoder;

use fastrand::Rng;
use orbitgate_golden::Model;
use orbitgate_hdl::{Core, CoreKind};

pub use downlink::{code_config, downlink_config};
pub use framer::framer_config;
pub(crate) use framer::{Coder, Link};
pub use mass_memory::VerilatedMemory;
pub(crate) use own_bench::OwnBench;

use crate::stream::StreamCore;
use crate::vectors::{self, Vectors};
use crate::{Error, Result};

/// The bench of a core that is not a stream.
pub(crate) fn own_bench(core: &Core) -> Option<&dyn OwnBench> {
    match core.kind() {
        CoreKind::Lfsr(core) => Some(core),
        CoreKind::BeaconTimer(core) => Some(core),
        CoreKind::Edac(core) => Some(core),
        CoreKind::ScrubbedRam(core) => Some(core),
        CoreKind::MassMemory(core) => Some(core),
        CoreKind::Framer(core) => Some(core),
        CoreKind::Transmitter(core) => Some(core),
        _ => None,
    }
}

/// A stream core's description and its golden model.
pub(crate) fn describe(core: &Core) -> Result<(&dyn StreamCore, Box<dyn Model>)> {
    if own_bench(core).is_some() {
        return Err(Error::NotAStream(core.name().into()));
    }
    let missing = || Error::NoGoldenModel(core.name().into());
    let described: &dyn StreamCore = match core.kind() {
        CoreKind::Checksum(core) => core,
        CoreKind::Crc(core) => core,
        CoreKind::RsEncoder(core) => core,
        CoreKind::Randomiser(core) => core,
        CoreKind::Convolutional(core) => core,
        CoreKind::TurboEncoder(core) => core,
        CoreKind::Serialiser(core) => core,
        CoreKind::Downlink(core) => core,
        CoreKind::BchEncoder(core) => core,
        CoreKind::BeaconT018(core) => core,
        CoreKind::BeaconT001(core) => core,
        _ => return Err(missing()),
    };
    Ok((described, described.golden().ok_or_else(missing)?))
}

impl Vectors {
    /// Those of `core`.
    pub fn of(core: &Core) -> Result<Self> {
        let random = &mut Rng::with_seed(1);
        if let Some(bench) = own_bench(core) {
            return Ok(bench.vectors(random));
        }
        let (core, mut golden) = describe(core)?;
        Ok(vectors::of_stream(core, &mut *golden, random))
    }
}
