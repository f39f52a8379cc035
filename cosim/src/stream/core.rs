//! What the bench must know of a stream core, beyond its description.

use fastrand::Rng;
use orbitgate_golden::Model;

use super::{Case, Lengths, Packing, random_bytes};

/// A stream core, as the bench sees it.
pub(crate) trait StreamCore {
    /// The lengths of frame that it is meant for.
    fn lengths(&self) -> Lengths;

    /// Its golden model, if it is built in and its parameters have one.
    fn golden(&self) -> Option<Box<dyn Model>>;

    /// How its output fills beats.
    fn packing(&self) -> Packing {
        Packing::Frames
    }

    /// The most clocks that a frame may take, if it works more slowly than a beat a clock.
    fn frame_clocks(&self) -> Option<usize> {
        None
    }

    /// Whether a frame in is a message that gives a long burst, in a mode that its flag chooses.
    fn is_beacon(&self) -> bool {
        false
    }

    /// Frames for its own corners, beyond those that every core gets.
    fn cases(&self, _random: &mut Rng) -> Vec<Case> {
        Vec::new()
    }

    /// A frame of about `bytes` for random traffic, which should mix all that the core tells apart.
    fn random_frame(&self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        random_bytes(bytes, random)
    }
}
