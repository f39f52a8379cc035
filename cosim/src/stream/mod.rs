//! AXI4-Stream: beats and frames, a core's interface, and the bench that drives it.

mod beat;
mod bench;
mod frames;
mod interface;
mod stalls;
mod traffic;

pub(crate) use bench::{Bench, PATIENCE};
pub(crate) use frames::{Case, Lengths, random_bytes};
pub(crate) use interface::{Flag, Interface, Packing};
pub(crate) use stalls::Pattern;
pub(crate) use traffic::{ANY_FRAME, Traffic};
