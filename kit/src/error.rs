//! Why something could not be done, or was found wrong.

use std::fmt;

use orbitgate_constraints::{FlowError, UnknownName};
use orbitgate_hdl::{BlockError, FileError};

use crate::Report;

/// The result of working with a block.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why something could not be done, or was found wrong.
///
/// Its `Debug` form is its message, so a test or a `main` that returns it prints well.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The core failed a scenario, or some evidence fell short.
    #[error("{0}")]
    Failed(Box<Report>),
    /// The core is too large for its device, or too slow for its clock.
    #[error("{0}")]
    Unfit(String),
    /// A block or a chain is not sound hardware.
    #[error(transparent)]
    Block(Box<BlockError>),
    /// The keys of a built-in core are wrong.
    #[error(transparent)]
    Keys(#[from] FileError),
    /// There is no such device.
    #[error(transparent)]
    Device(#[from] UnknownName),
    /// Something was said of a core that does not suit it.
    #[error("{0}")]
    Usage(String),
    /// A package could not be made or written.
    #[error(transparent)]
    Package(#[from] orbitgate_package::Error),
    /// A simulation could not be built or run, or a model is at fault.
    #[error(transparent)]
    Simulation(#[from] orbitgate_cosim::Error),
    /// Yosys, nextpnr or z3 is missing or broke.
    #[error("{}{}", .0, remedy(.0))]
    Flow(#[from] FlowError),
}

impl From<BlockError> for Error {
    fn from(error: BlockError) -> Self {
        Self::Block(error.into())
    }
}

fn remedy(error: &FlowError) -> String {
    match error {
        FlowError::MissingTool { mend, .. } => format!("\nhelp: {mend}"),
        _ => String::new(),
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
