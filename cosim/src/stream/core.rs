//! What the bench must know of a stream core.

use fastrand::Rng;
use orbitgate_golden::Model;

use super::{Case, Interface, Lengths, random_bytes};

/// A stream core, as the bench sees it.
pub(crate) trait StreamCore {
    /// Its ports, and how its output fills beats.
    fn interface(&self) -> Interface;

    /// The lengths of frame that it is meant for.
    fn lengths(&self) -> Lengths;

    /// Its golden model, or `None` for parameters that have none.
    fn golden(&self) -> Option<Box<dyn Model>>;

    /// Frames for its own corners, beyond those that every core gets.
    fn cases(&self, _random: &mut Rng) -> Vec<Case> {
        Vec::new()
    }

    /// A frame of about `bytes` for random traffic, which should mix all that the core tells apart.
    fn random_frame(&self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        random_bytes(bytes, random)
    }
}
