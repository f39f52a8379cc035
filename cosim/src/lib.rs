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

mod agents;
mod benches;
mod error;
mod run;
mod scenario;
mod self_test;
mod sim;
mod stream;
mod stream_check;
mod subject;
mod threads;
mod verify;
mod verilator;

pub use benches::VerilatedMemory;
pub use error::{Error, Result};
pub use scenario::{Failure, Fault};
pub use sim::{Model, PortValue, PowerUp, Simulation, Source};
pub use stream_check::StreamCheck;
pub use subject::{CycleModel, FrameModel, Frames, Ports};
pub use verify::{Report, verify};
pub use verilator::{Settings, Toolchain};

// The rest serves Orbitgate's other crates and its tests, and may change in any release.
#[doc(hidden)]
pub mod evidence;
#[doc(hidden)]
pub mod vectors;
#[doc(hidden)]
pub use {
    benches::{code_config, downlink_config, framer_config},
    run::{Engine, Framing, Sent, Summary, run, send_burst, send_frames},
    self_test::SelfTest,
    subject::Subject,
    threads::all_at_once,
    verify::{soak, upset_campaign},
};
