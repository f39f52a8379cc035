//! What is made of the IR: Verilog, a simulation and an outline.

mod gates;
pub mod outline;
pub mod simulator;
pub mod syntax;
pub mod text;
