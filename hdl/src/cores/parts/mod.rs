//! Circuits that several cores share, and that are too special for the block library.

mod guard;
pub mod guarded;
pub mod scrub_engine;
pub mod trailer;

use crate::description::{Qualifier, Sideband};

/// The port of each core that takes frames of a set length.
pub fn frame_error() -> Sideband {
    let meaning = "High for one clock for each frame of the wrong length";
    Sideband::output("frame_error", 1, meaning).qualified(Qualifier::FrameError("s_axis".into()))
}
