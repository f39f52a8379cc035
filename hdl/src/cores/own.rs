//! A core that no design file gives: a user's block, or a chain of cores.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::{CoreSpec, CoreType};
use crate::Description;
use crate::blocks::Circuit;

/// The [`CoreKind`](super::CoreKind) of such a core. It equals only its own clones.
#[derive(Clone)]
pub struct Own(pub(crate) Arc<Made>);

#[derive(Clone)]
pub(crate) struct Made {
    pub core_type: CoreType,
    /// What it does, in one line.
    pub summary: String,
    /// What it was generated from, to end a sentence of its header.
    pub origin: String,
    pub warnings: Vec<&'static str>,
    pub description: Description,
    pub circuit: Arc<AssertUnwindSafe<Box<dyn Fn() -> Circuit + Send + Sync>>>,
}

impl CoreType {
    pub(crate) const BLOCK: Self = Self {
        name: "block",
        summary: "A block written in Rust",
    };
    pub(crate) const CHAIN: Self = Self {
        name: "chain",
        summary: "Cores end to end",
    };
}

impl CoreSpec for Own {
    fn warnings(&self) -> Vec<&'static str> {
        self.0.warnings.clone()
    }

    fn circuit(&self) -> Circuit {
        self.0.circuit.0()
    }

    fn description(&self) -> Description {
        self.0.description.clone()
    }
}

impl fmt::Debug for Own {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Own").field(&self.0.summary).finish()
    }
}

impl PartialEq for Own {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Own {}

impl Hash for Own {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}
