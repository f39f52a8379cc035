//! What the bench must know of a stream core, beyond its description.

use fastrand::Rng;
use orbitgate_golden::Model;

use super::{Case, Lengths, random_bytes};

/// How frames fill the output's beats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    /// Each frame starts on a fresh beat.
    Frames,
    /// Every beat is full, and `tlast` marks those that hold a frame's last symbol.
    Punctured {
        /// The input bits in the pattern. The first gives two symbols, and each other one.
        period: u64,
        /// What the encoder takes for each frame, if that is not the frame itself.
        coded_bytes: Option<usize>,
    },
    /// The same, for frames that give a fixed number of bits.
    Gapless { frame_bits: usize },
}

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
        let mut frame = random_bytes(bytes, random);
        self.shape(&mut frame);
        frame
    }

    /// Makes any bytes into a frame that matters to it.
    fn shape(&self, _frame: &mut [u8]) {}
}
