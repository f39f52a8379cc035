//! What a block tells the printer about itself.

use rust_hdl_core::prelude::*;
use rust_hdl_core::signal::get_signal_id;

use super::constants::constant_block;
use super::{Word, bit_cast_to};

/// The type name by which a mark is known. No Rust type has it.
const MARK: &str = "orbitgate mark";

/// A condition on a block's parameters. As a field of the block, it makes an illegal argument an
/// error that names the block, where an `assert!` would panic.
///
/// The constructor must still return, so it goes on with any legal value.
#[derive(Clone, Debug, Default)]
pub struct Requirement(Marks);

impl Requirement {
    /// Unless it `holds`, the block is refused for that `cause`, with `help` on how to fix it.
    pub fn that(holds: bool, cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self::default().and(holds, cause, help)
    }

    /// This condition and another.
    #[must_use]
    pub fn and(self, holds: bool, cause: impl Into<String>, help: impl Into<String>) -> Self {
        if holds {
            return self;
        }
        let (cause, help) = (cause.into(), help.into());
        Self(self.0.with(Mark::Unmet { cause, help }))
    }

    /// This condition, and that each of a table's `entries` fits in `bits` bits.
    pub(super) fn fitting(self, bits: usize, entries: &[Word]) -> Self {
        let fits = |entry: &Word| {
            let mut stored = bit_cast_to(entry.clone(), bits);
            stored.is_signed = entry.is_signed;
            bit_cast_to(stored, entry.bits()) == *entry
        };
        let Some(index) = entries.iter().position(|entry| !fits(entry)) else {
            return self;
        };
        let cause = format!("entry {index} does not fit in {bits} bits");
        self.and(false, cause, "widen the table, or correct the entry")
    }
}

constant_block!(Requirement);

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Title {
        name: String,
        purpose: String,
    },
    Kept,
    /// The constant just before it is never folded.
    Named,
    Synchronising,
    Capturing,
    Unmet {
        cause: String,
        help: String,
    },
    /// The same for the signal just before it.
    Faulty {
        cause: String,
        help: String,
    },
    /// The field `port` belongs to the block's input `clock`.
    Domain {
        port: String,
        clock: String,
    },
    /// In each of the block's arrays, element `index` is called `name`. A port in such an array
    /// exists only if it has a name and some bits.
    Label {
        index: String,
        name: String,
    },
}

impl Mark {
    /// The mark that an atom of this type carries.
    pub fn of(descriptor: &TypeDescriptor) -> Option<Self> {
        let (MARK, TypeKind::Enum(words)) = (descriptor.name.as_str(), &descriptor.kind) else {
            return None;
        };
        let [kind, a, b] = words.clone().try_into().ok()?;
        match kind.as_str() {
            "title" => Some(Self::Title {
                name: a,
                purpose: b,
            }),
            "kept" => Some(Self::Kept),
            "named" => Some(Self::Named),
            "synchronising" => Some(Self::Synchronising),
            "capturing" => Some(Self::Capturing),
            "unmet" => Some(Self::Unmet { cause: a, help: b }),
            "faulty" => Some(Self::Faulty { cause: a, help: b }),
            "domain" => Some(Self::Domain { port: a, clock: b }),
            "label" => Some(Self::Label { index: a, name: b }),
            _ => None,
        }
    }

    fn words(&self) -> [&str; 3] {
        match self {
            Self::Title { name, purpose } => ["title", name, purpose],
            Self::Kept => ["kept", "", ""],
            Self::Named => ["named", "", ""],
            Self::Synchronising => ["synchronising", "", ""],
            Self::Capturing => ["capturing", "", ""],
            Self::Unmet { cause, help } => ["unmet", cause, help],
            Self::Faulty { cause, help } => ["faulty", cause, help],
            Self::Domain { port, clock } => ["domain", port, clock],
            Self::Label { index, name } => ["label", index, name],
        }
    }
}

/// A field that holds marks.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks(Vec<Carrier>);

impl Marks {
    pub fn with(mut self, mark: Mark) -> Self {
        let id = get_signal_id();
        self.0.push(Carrier { mark, id });
        self
    }
}

constant_block!(Marks);

/// rust-hdl shows a visitor nothing but atoms, so a mark travels as the "variants" of one.
#[derive(Clone, Debug)]
struct Carrier {
    mark: Mark,
    id: usize,
}

impl Logic for Carrier {
    fn update(&mut self) {}
}

impl Block for Carrier {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_atom(name, self);
    }
}

impl Atom for Carrier {
    fn bits(&self) -> usize {
        0
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        AtomKind::Constant
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor {
            name: MARK.into(),
            kind: TypeKind::Enum(self.mark.words().map(String::from).into()),
        }
    }

    fn vcd(&self) -> VCDValue {
        VCDValue::String(self.mark.words()[0].into())
    }

    fn id(&self) -> usize {
        self.id
    }

    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
