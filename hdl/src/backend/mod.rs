//! What is made of the IR: Verilog, a simulation and an outline.

pub mod file;
mod gates;
mod memory;
pub mod outline;
pub mod simulator;
pub mod syntax;
mod text;
