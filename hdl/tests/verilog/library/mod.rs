//! The library's blocks, each against a plain reference and through the linters.

mod arbiter;
mod clocks;
mod fifo;
mod power_up;
mod primitives;
mod register_bank;
mod states;
mod synchronisers;

use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog::{Hardware, Simulator};

use crate::lint::assert_clean;

pub fn hardware(block: &dyn Block) -> Hardware {
    Hardware::try_new("top", "", block).unwrap_or_else(|error| panic!("{error}"))
}

/// The block's Verilog, which no tool objects to.
pub fn linted(block: &dyn Block) -> String {
    let rtl = hardware(block).rtl();
    assert_clean(tempfile::tempdir().unwrap().path(), &rtl);
    let long = rtl.verilog().lines().find(|line| line.len() > 100);
    assert_eq!(long, None);
    rtl.verilog().into()
}

fn is_high(simulator: &Simulator, port: &str) -> bool {
    simulator.get(port) == 1
}
