//! Why something could not be done, or was found wrong.

use std::fmt;

use orbitgate_constraints::FlowError;

/// The result of working with a block.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why something could not be done, or was found wrong.
///
/// Its `Debug` form is its message, so a test or a `main` that returns it prints well.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A simulation could not be built or run.
    #[error(transparent)]
    Simulation(#[from] orbitgate_cosim::Error),
    /// Yosys, nextpnr or z3 is missing or broke.
    #[error("{}{}", .0, remedy(.0))]
    Flow(#[from] FlowError),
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
