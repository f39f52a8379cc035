//! How a stream core's frames fill beats.

use orbitgate_hdl::Description;
use orbitgate_hdl::description::{Framing, Qualifier};

use super::{Packing, StreamCore};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interface {
    pub input_bits: usize,
    pub input_lanes: usize,
    /// Whole bytes, or a symbol of fewer bits that counts as one lane.
    pub output_bits: usize,
    pub packing: Packing,
    /// Its `tlast` never rises, and its frames only follow each other.
    pub is_endless: bool,
    pub flag: Option<Flag>,
    /// The most clocks that a frame may take, if the core works more slowly than a beat a clock.
    pub frame_clocks: Option<usize>,
    /// It has the input `self_test`, and a frame in is a message that gives a long burst.
    pub is_beacon: bool,
    /// A frame may end in one more beat, with `tlast` and no bit of `tkeep`.
    pub takes_empty_last_beats: bool,
    /// `s_axis_tuser` marks a bad frame, on its last beat.
    pub takes_bad_frames: bool,
    /// It is a user's block or a chain, so nobody has promised its rate, latency or depth.
    pub is_own: bool,
    /// It does not give one frame for each, and so may stop in mid-frame when its input does.
    pub reframes: bool,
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
    /// For a core that one stream passes through.
    pub fn new(description: &Description, core: &dyn StreamCore) -> Self {
        let streams = description.inputs().zip(description.outputs()).next();
        let (input, output) = streams.expect("a stream passes through it");
        let mut errors = description.qualified(Qualifier::FrameError(input.name.clone()));
        let pulse = errors.next().map(|_| Flag::FrameError);
        Self {
            input_bits: input.data_bits,
            input_lanes: input.lanes(),
            output_bits: output.data_bits,
            packing: core.packing(),
            is_endless: output.framing == Framing::Endless,
            flag: pulse.or((output.user_bits > 0).then_some(Flag::BadFrame)),
            frame_clocks: core.frame_clocks(),
            is_beacon: core.is_beacon(),
            takes_empty_last_beats: input.takes_empty_last_beats,
            takes_bad_frames: input.user_bits > 0,
            is_own: false,
            reframes: false,
        }
    }

    /// Clears the bits of a frame for which `tdata` has no wire.
    pub fn fit(&self, frame: &mut [u8]) {
        let spare = 8 * self.input_lanes - self.input_bits;
        if spare > 0 {
            let top_lanes = frame.iter_mut().skip(self.input_lanes - 1);
            top_lanes
                .step_by(self.input_lanes)
                .for_each(|byte| *byte &= 0xFF >> spare);
        }
    }

    pub fn output_lanes(&self) -> usize {
        self.output_bits.div_ceil(8)
    }
}
