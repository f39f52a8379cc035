//! What a type of core declares, and the macro that lists the types.

use crate::description::Description;
use crate::keys::*;
use crate::yaml::{alternatives, closest};

use super::{CATALOGUE, CoreKind};

/// A type of core as a design file sees it.
pub(crate) trait Declared: Sized {
    /// The value of `type`, and the name of its page in the manual.
    const NAME: &str;
    /// What it does, in one line.
    const SUMMARY: &str;
    /// Its own keys.
    const KEYS: &Table;
    /// The keys of a few cores, which between them take each of the circuit's shapes. All go through
    /// the linters. The first stands for the type: it is packaged, proved, mutated and measured.
    const EXAMPLES: &[&str];
    /// The families of `verify --sweep`, if its keys do not all go together.
    const SWEEP: &[Family] = &[];

    /// Reads the keys, and checks those rules between them that are not in the table.
    fn read(keys: &Values) -> Result<Self, Problem>;
}

/// Cores of the sweep that have the same keys: those that stay fixed, as YAML, and those that vary.
pub(crate) struct Family(pub &'static str, pub &'static [&'static dyn Rows]);

/// What a type [declares](Declared), as data.
pub(crate) struct Declaration {
    pub core_type: CoreType,
    pub keys: &'static Table,
    pub examples: &'static [&'static str],
    pub sweep: &'static [Family],
    read: fn(&Values) -> Result<CoreKind, Problem>,
}

keys! {
    /// The keys that every type takes.
    COMMON_KEYS {
        /// Type of core.
        TYPE: Node = key("type", &Text("a type of core", ""));
    }
}

impl Declaration {
    pub(super) const fn of<T: Declared>(read: fn(&Values) -> Result<CoreKind, Problem>) -> Self {
        Self {
            core_type: CoreType::of::<T>(),
            keys: T::KEYS,
            examples: T::EXAMPLES,
            sweep: T::SWEEP,
            read,
        }
    }

    /// All the keys of a core of this type.
    pub fn tables(&self) -> [&dyn Rows; 2] {
        [&COMMON_KEYS, self.keys]
    }
}

/// Exports each `module::Type`, and makes it a [`CoreKind`] and an entry of the `CATALOGUE`.
macro_rules! list_types {
    ($($module:ident::$name:ident,)+) => {
        $(pub use $module::$name;)+

        /// A core's type, with its parameters.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum CoreKind {
            $(
                #[doc = concat!("See [`", stringify!($name), "`].")]
                $name($name),
            )+
            #[doc(hidden)]
            Own(own::Own),
        }

        impl CoreKind {
            /// The type's name and summary.
            pub fn core_type(&self) -> CoreType {
                match self {
                    $(Self::$name(_) => CoreType::of::<$name>(),)+
                    Self::Own(own) => own.0.core_type,
                }
            }

            pub(crate) fn spec(&self) -> &dyn CoreSpec {
                match self {
                    $(Self::$name(spec) => spec,)+
                    Self::Own(own) => own,
                }
            }
        }

        pub(crate) const CATALOGUE: &[catalogue::Declaration] = &[
            $(catalogue::Declaration::of::<$name>(|keys| $name::read(keys).map(CoreKind::$name)),)+
        ];
    };
}
pub(super) use list_types;

/// A type of core that a design may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CoreType {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
}

impl CoreType {
    pub(super) const fn of<T: Declared>() -> Self {
        Self {
            name: T::NAME,
            summary: T::SUMMARY,
        }
    }

    /// Every type.
    pub fn all() -> impl Iterator<Item = Self> {
        CATALOGUE.iter().map(|declared| declared.core_type)
    }

    /// The value of `type` in a design file.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it does, in one line.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Its own keys, if a design file can ask for it.
    #[doc(hidden)]
    pub fn keys(self) -> Option<&'static Table> {
        let found = CATALOGUE.iter().find(|declared| declared.core_type == self);
        found.map(|declared| declared.keys)
    }
}

impl CoreKind {
    /// Its clocks, streams, buses and other ports.
    pub fn description(&self) -> Description {
        self.spec().description()
    }

    /// Reads a core's mapping. Also gives the keys that were read, for their echo.
    pub(crate) fn read(core: &Node) -> Result<(Self, Values), Problem> {
        let Some(name) = core.peek(TYPE.name())? else {
            return Err(missing_type(core)?);
        };
        let types = CATALOGUE.iter().map(|x| (x.core_type.name, x));
        let declared = name.one_of("core type", types)?;
        let keys = Values::open(core, &declared.tables())?;
        keys.echo_as(&TYPE, declared.core_type.name);
        Ok(((declared.read)(&keys)?, keys))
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
            None => core.missing("type", &alternatives(CoreType::all().map(CoreType::name))),
        },
    )
}
