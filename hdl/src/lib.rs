//! Design files, cores in rust-hdl and their Verilog.
//!
//! [`Design::parse`] reads a file, and [`Core::rtl`] gives each core's Verilog. What is hidden from
//! these pages serves Orbitgate's other crates, and may change in any release.

mod backend;
pub mod blocks;
pub mod cores;
pub mod description;
mod design;
mod ir;
mod passes;
mod rtl;
#[doc(hidden)]
pub mod self_test;
#[doc(hidden)]
pub mod verilog;

#[doc(hidden)]
pub use blocks as primitives;
pub use cores::{CoreKind, CoreType};
pub use description::Description;
pub use design::yaml::FileError;
pub use design::{Core, Design};
#[doc(hidden)]
pub use design::{Cores, keys, yaml};
pub use ir::error::BlockError;
pub use rtl::{Port, PortDirection, Rtl};
