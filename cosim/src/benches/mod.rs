//! The bench of each type of core.
//!
//! A new type is one line of [`kind`]. A stream core that needs only its lengths and its golden model
//! has them at the end of this file. One with corner cases or scenarios of its own has a file.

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
mod trailer;
mod turbo_encoder;

use fastrand::Rng;
use orbitgate_golden::{Model, serialiser};
use orbitgate_hdl::cores::Serialiser;
use orbitgate_hdl::{Core, CoreKind};

pub use downlink::{code_config, downlink_config};
pub use framer::framer_config;
pub(crate) use framer::{Coder, Link};
pub use mass_memory::VerilatedMemory;
pub(crate) use own_bench::OwnBench;

use crate::stream::{Lengths, Reference, Stage, StreamCore};
use crate::vectors::{self, Vectors};
use crate::{Error, Result};

/// How a core is driven and judged.
pub(crate) enum Bench<'a> {
    /// By the shared stream bench, against this reference.
    Stream(Reference<'a>),
    /// By scenarios of its own.
    Own(&'a dyn OwnBench),
}

enum Kind<'a> {
    Stream(&'a dyn StreamCore),
    Own(&'a dyn OwnBench),
}

fn kind(core: &Core) -> Result<Kind<'_>> {
    Ok(match core.kind() {
        CoreKind::Checksum(core) => Kind::Stream(core),
        CoreKind::Crc(core) => Kind::Stream(core),
        CoreKind::RsEncoder(core) => Kind::Stream(core),
        CoreKind::Randomiser(core) => Kind::Stream(core),
        CoreKind::Convolutional(core) => Kind::Stream(core),
        CoreKind::TurboEncoder(core) => Kind::Stream(core),
        CoreKind::Serialiser(core) => Kind::Stream(core),
        CoreKind::Downlink(core) => Kind::Stream(core),
        CoreKind::BchEncoder(core) => Kind::Stream(core),
        CoreKind::BeaconT018(core) => Kind::Stream(core),
        CoreKind::BeaconT001(core) => Kind::Stream(core),
        CoreKind::Lfsr(core) => Kind::Own(core),
        CoreKind::BeaconTimer(core) => Kind::Own(core),
        CoreKind::Edac(core) => Kind::Own(core),
        CoreKind::ScrubbedRam(core) => Kind::Own(core),
        CoreKind::MassMemory(core) => Kind::Own(core),
        CoreKind::Framer(core) => Kind::Own(core),
        CoreKind::Transmitter(core) => Kind::Own(core),
        _ => return Err(Error::NoGoldenModel(core.name().into())),
    })
}

/// The bench of a built-in core.
pub(crate) fn of(core: &Core) -> Result<Bench<'_>> {
    Ok(match kind(core)? {
        Kind::Stream(_) => Bench::Stream(Reference::of(core.description(), stage(core)?)),
        Kind::Own(bench) => Bench::Own(bench),
    })
}

/// A built-in stream core, with its golden model.
pub(crate) fn stage(core: &Core) -> Result<Stage<'_>> {
    let Kind::Stream(stream) = kind(core)? else {
        return Err(Error::NotAStream(core.name().into()));
    };
    let model = Box::new(golden(core, stream)?);
    Ok(Stage::new(core.name(), &core.description(), stream, model))
}

pub(crate) fn golden(core: &Core, stream: &dyn StreamCore) -> Result<Box<dyn Model>> {
    let missing = || Error::NoGoldenModel(core.name().into());
    stream.golden().ok_or_else(missing)
}

impl Bench<'_> {
    pub fn vectors(self) -> Result<Vectors> {
        let random = &mut Rng::with_seed(1);
        match self {
            Self::Stream(mut reference) => {
                let vectors = vectors::of_stream(&mut reference, random);
                reference.check().map(|()| vectors)
            }
            Self::Own(bench) => bench.vectors(random),
        }
    }
}

impl Vectors {
    /// Those of a built-in core.
    pub fn of(core: &Core) -> Result<Self> {
        of(core)?.vectors()
    }
}

impl StreamCore for Serialiser {
    fn lengths(&self) -> Lengths {
        Lengths::any(300)
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        let bits = serialiser::SymbolBits::new(self.bits()).ok()?;
        Some(Box::new(serialiser::Serialiser::new(bits)))
    }
}
