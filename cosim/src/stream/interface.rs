//! A stream core's ports, and how its output fills beats.

use orbitgate_hdl::Port;
use orbitgate_hdl::PortDirection::{Input, Output};

use crate::sim::ports;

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

    pub fn ports(&self) -> Vec<Port> {
        let keep_bits = |lanes| if lanes > 1 { lanes } else { 0 };
        let flag_bits = |flag| usize::from(self.flag == Some(flag));
        ports::clocked([
            ("self_test", Input, self.is_beacon.into()),
            ("s_axis_tdata", Input, 8 * self.input_lanes),
            ("s_axis_tkeep", Input, keep_bits(self.input_lanes)),
            ("s_axis_tvalid", Input, 1),
            ("s_axis_tready", Output, 1),
            ("s_axis_tlast", Input, 1),
            ("m_axis_tdata", Output, self.output_bits),
            ("m_axis_tkeep", Output, keep_bits(self.output_lanes())),
            ("m_axis_tvalid", Output, 1),
            ("m_axis_tready", Input, 1),
            ("m_axis_tlast", Output, 1),
            ("m_axis_tuser", Output, flag_bits(Flag::BadFrame)),
            ("frame_error", Output, flag_bits(Flag::FrameError)),
        ])
    }
}
