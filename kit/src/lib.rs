//! Write a block in Rust, and get its Verilog, verification, package and area.

mod error;
mod evidence;

pub use error::{Error, Result};
pub use evidence::{Checks, Evidence};
