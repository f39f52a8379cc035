//! Design files, cores in rust-hdl and their Verilog.
//!
//! [`Design::parse`] reads a file, and [`Core::rtl`] gives each core's Verilog. [`blocks`] is what
//! hardware is described with. What is hidden from these pages serves Orbitgate's other crates, and
//! may change in any release.

mod backend;
pub mod blocks;
pub mod cores;
pub mod description;
mod design;
mod ir;
#[doc(hidden)]
pub mod keys;
mod passes;
mod port;
mod rtl;
#[doc(hidden)]
pub mod self_test;
#[doc(hidden)]
pub mod verilog;
#[doc(hidden)]
pub mod yaml;

#[doc(hidden)]
pub use blocks as primitives;
pub use cores::{CoreKind, CoreType};
pub use description::Description;
#[doc(hidden)]
pub use design::Cores;
pub use design::{Core, Design};
pub use ir::error::BlockError;
pub use port::{Port, PortDirection};
pub use rtl::Rtl;
pub use yaml::FileError;
