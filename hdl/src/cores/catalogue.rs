//! The list of core types. A new type is one line here.

use super::CoreSpec;
use crate::description::Description;
use crate::design::yaml::{Node, Problem, alternatives, closest};

macro_rules! catalogue {
    ($($name:ident,)+) => {
        /// A core's type, with its parameters.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum CoreKind {
            $(
                #[doc = concat!("See [`", stringify!($name), "`](super::", stringify!($name), ").")]
                $name(super::$name),
            )+
        }

        impl CoreKind {
            /// The type's name and summary.
            pub fn core_type(&self) -> CoreType {
                match self {
                    $(Self::$name(_) => super::$name::core_type(),)+
                }
            }

            pub(crate) fn spec(&self) -> &dyn CoreSpec {
                match self {
                    $(Self::$name(spec) => spec,)+
                }
            }
        }

        fn catalogue() -> Vec<(CoreType, Reader)> {
            vec![$((super::$name::core_type(), |core| super::$name::read(core).map(CoreKind::$name)),)+]
        }
    };
}

catalogue! {
    Checksum,
    Crc,
    RsEncoder,
    Randomiser,
    Convolutional,
    TurboEncoder,
    Serialiser,
    Downlink,
    Lfsr,
    BchEncoder,
    BeaconT018,
    BeaconT001,
    BeaconTimer,
    Edac,
    ScrubbedRam,
    MassMemory,
    Framer,
    Transmitter,
}

type Reader = fn(&Node) -> Result<CoreKind, Problem>;

/// A type of core that a design may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CoreType {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
}

impl CoreType {
    /// Every type.
    pub fn all() -> impl Iterator<Item = Self> {
        catalogue().into_iter().map(|(core_type, _)| core_type)
    }

    /// The value of `type` in a design file.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it does, in one line.
    pub fn summary(self) -> &'static str {
        self.summary
    }
}

impl CoreKind {
    /// Its clocks, streams, buses and other ports.
    pub fn description(&self) -> Description {
        self.spec().description()
    }

    pub(crate) fn read(core: &Node) -> Result<Self, Problem> {
        let Some(name) = core.peek("type")? else {
            return Err(missing_type(core)?);
        };
        let readers = catalogue()
            .into_iter()
            .map(|(core_type, read)| (core_type.name, read));
        name.one_of("core type", readers)?(core)
    }
}

fn missing_type(core: &Node) -> Result<Problem, Problem> {
    let mut entries = core.entries()?.iter();
    Ok(
        match entries.find(|entry| closest(entry.name(), ["type"]).is_some()) {
            Some(slip) => {
                let problem = slip
                    .key
                    .problem(format!("unknown key {}", slip.key.describe()));
                problem.help("did you mean `type`?")
            }
            None => {
                let types = alternatives(CoreType::all().map(CoreType::name));
                core.problem("the key `type` is missing")
                    .help(format!("add `type`: {types}"))
            }
        },
    )
}
