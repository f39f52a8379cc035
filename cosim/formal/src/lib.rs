//! What Yosys adds to verification: a core's netlist after synthesis, faults planted in it, and
//! proofs about it.

mod mutation;
mod proof;
mod surroundings;
mod yosys;

#[doc(hidden)]
pub use mutation::{Effect, Mutants, PlantedFault};
pub use proof::{Proof, Standing};
pub use yosys::Yosys;

use orbitgate_constraints::{FlowError, Scratch, Tool, Toolbox};

/// The z3 that proofs would use.
#[doc(hidden)]
pub fn find_z3(toolbox: &Toolbox) -> Result<Tool, FlowError> {
    proof::solver::z3(toolbox, &Scratch::new()?)
}
