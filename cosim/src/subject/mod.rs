//! A core, and the model that it is held to.

use orbitgate_hdl::Core;

use crate::Result;
use crate::benches::{self, Bench};
use crate::vectors::Vectors;

/// What verification and its evidence work on.
#[derive(Clone)]
pub struct Subject {
    core: Core,
}

/// A built-in core, with its golden model.
impl From<&Core> for Subject {
    fn from(core: &Core) -> Self {
        Self { core: core.clone() }
    }
}

impl Subject {
    /// The hardware.
    pub fn core(&self) -> &Core {
        &self.core
    }

    /// A short run and the model's answers, for the testbench in a package.
    pub fn vectors(&self) -> Result<Vectors> {
        Ok(self.bench()?.vectors(&self.core.description()))
    }

    pub(crate) fn bench(&self) -> Result<Bench<'_>> {
        benches::of(&self.core)
    }
}
