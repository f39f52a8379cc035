//! What a bench is composed from: an agent for each kind of interface, which drives it, logs it and
//! checks its protocol in every cycle.
//!
//! A [`Bench`] runs the clocks of a core's description. Attach any number of agents to it, give
//! them work, let it run, and judge their logs. The work of each cycle is in `cpp/agents`.

mod beat;
mod bench;
mod clocking;
mod scoreboard;
mod sideband;
mod stalls;
mod stream;
mod wishbone;

pub(crate) use bench::{Bench, Checked};
pub(crate) use clocking::Clocking;
pub(crate) use scoreboard::{ANY_FRAME, Scoreboard};
pub(crate) use sideband::{Pulse, Pulses};
pub(crate) use stalls::Pattern;
pub(crate) use stream::{RawBeat, Sink, Source, Stalls, Transfer};
pub(crate) use wishbone::{Master, Memory, Reply, Request, Timing};

/// The cycle that holds an instant, which agents log in picoseconds.
pub(crate) fn cycle_at(picoseconds: u64) -> u64 {
    picoseconds / 10_000
}
