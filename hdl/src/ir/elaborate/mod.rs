//! From a rust-hdl block to the IR.

pub mod dataflow;
pub mod lower;
pub mod scope;
