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
use orbitgate_hdl::{Core, CoreKind, Description};

pub use downlink::{code_config, downlink_config};
pub use framer::framer_config;
pub(crate) use framer::{Coder, Link};
pub use mass_memory::VerilatedMemory;
pub(crate) use own_bench::OwnBench;

use crate::stream::StreamCore;
use crate::vectors::{self, Vectors};
use crate::{Error, Result};

/// How a core is driven and judged.
pub(crate) enum Bench<'a> {
    /// By the shared stream bench, against this model.
    Stream(&'a dyn StreamCore, Box<dyn Model>),
    /// By scenarios of its own.
    Own(&'a dyn OwnBench),
}

/// The bench of a built-in core.
pub(crate) fn of(core: &Core) -> Result<Bench<'_>> {
    let missing = || Error::NoGoldenModel(core.name().into());
    let stream: &dyn StreamCore = match core.kind() {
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
        CoreKind::Lfsr(core) => return Ok(Bench::Own(core)),
        CoreKind::BeaconTimer(core) => return Ok(Bench::Own(core)),
        CoreKind::Edac(core) => return Ok(Bench::Own(core)),
        CoreKind::ScrubbedRam(core) => return Ok(Bench::Own(core)),
        CoreKind::MassMemory(core) => return Ok(Bench::Own(core)),
        CoreKind::Framer(core) => return Ok(Bench::Own(core)),
        CoreKind::Transmitter(core) => return Ok(Bench::Own(core)),
        _ => return Err(missing()),
    };
    Ok(Bench::Stream(stream, stream.golden().ok_or_else(missing)?))
}

/// What the bench knows of a stream core, and its golden model.
pub(crate) fn describe(core: &Core) -> Result<(&dyn StreamCore, Box<dyn Model>)> {
    match of(core)? {
        Bench::Stream(core, golden) => Ok((core, golden)),
        Bench::Own(_) => Err(Error::NotAStream(core.name().into())),
    }
}

impl Bench<'_> {
    pub fn vectors(self, description: &Description) -> Vectors {
        let random = &mut Rng::with_seed(1);
        match self {
            Self::Stream(core, mut golden) => {
                vectors::of_stream(description, core, &mut *golden, random)
            }
            Self::Own(bench) => bench.vectors(random),
        }
    }
}

impl Vectors {
    /// Those of a built-in core.
    pub fn of(core: &Core) -> Result<Self> {
        Ok(of(core)?.vectors(&core.description()))
    }
}
