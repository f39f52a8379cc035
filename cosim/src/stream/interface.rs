//! How a stream core's frames fill beats.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interface {
    pub input_lanes: usize,
    /// Whole bytes, or a symbol of fewer bits that counts as one lane.
    pub output_bits: usize,
    pub packing: Packing,
    pub flag: Option<Flag>,
    /// The most clocks that a frame may take, if the core works more slowly than a beat a clock.
    pub frame_clocks: Option<usize>,
    /// It has the input `self_test`, and a frame in is a message that gives a long burst.
    pub is_beacon: bool,
    /// A frame may end in one more beat, with `tlast` and no bit of `tkeep`.
    pub takes_empty_last_beats: bool,
}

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

/// How a core reports a frame that is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    /// `m_axis_tuser`, on its last beat.
    BadFrame,
    /// A pulse of `frame_error`.
    FrameError,
}

impl Interface {
    /// Frames in and frames out, equally wide.
    pub fn frames(lanes: usize) -> Self {
        Self {
            input_lanes: lanes,
            output_bits: 8 * lanes,
            packing: Packing::Frames,
            flag: None,
            frame_clocks: None,
            is_beacon: false,
            takes_empty_last_beats: false,
        }
    }

    pub fn output_lanes(&self) -> usize {
        self.output_bits.div_ceil(8)
    }
}
