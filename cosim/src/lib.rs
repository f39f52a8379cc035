//! Cosimulation of Verilog cores against golden models, in Verilator.
//!
//! | To | Use |
//! |---|---|
//! | Check a stream module of your own against a closure | [`StreamCheck`] |
//! | Check a design's core, or your own Verilog in its place | [`verify()`] |
//! | Clock a module with any ports | [`Toolchain::build`], [`Model`] and [`Simulation`] |
//! | Run flight software on a simulated `mass_memory` | [`VerilatedMemory`] |
//!
//! Each needs Verilator 5 and a C++ compiler at run time, which a [`Toolchain`] finds.

mod bridge;
mod cores;
mod error;
mod memory;
mod model;
mod ports;
mod run;
mod self_test;
mod stream;
mod stream_check;
mod threads;
mod verify;
mod verilator;

pub use error::{Error, Result};
pub use memory::VerilatedMemory;
pub use model::{Model, PortValue, PowerUp, Simulation, Source};
pub use stream_check::StreamCheck;
pub use verify::{Failure, Fault, Report, verify};
pub use verilator::{Settings, Toolchain};

// The rest serves Orbitgate's other crates and its tests, and may change in any release.
#[doc(hidden)]
pub mod evidence;
#[doc(hidden)]
pub mod mission;
#[doc(hidden)]
pub mod vectors;
#[doc(hidden)]
pub use {
    cores::{code_config, downlink_config, framer_config},
    memory::upset_campaign,
    run::{Engine, Framing, Sent, Summary, run, send_burst, send_frames},
    self_test::SelfTest,
    verify::soak,
};
