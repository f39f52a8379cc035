//! Frames as input beats, with the output beats that the golden model expects for them.

use std::ops::Range;

use orbitgate_golden::{Model, Verdict};

use super::{Flag, Interface, Packing};
use crate::agents::{ANY_FRAME, RawBeat};

/// What a core is given after a reset, and what it must do.
#[derive(Default)]
pub(crate) struct Traffic {
    pub input: Vec<RawBeat>,
    pub expected: Vec<RawBeat>,
    pub frames: Vec<Frame>,
    /// The clocks that the busiest stage needs for it all.
    pub clocks: u64,
}

/// A frame's place in the traffic.
pub(crate) struct Frame {
    pub input_beats: Range<usize>,
    /// Where its output starts, in lanes from the start of the output.
    pub output_start: usize,
    pub pulses_frame_error: bool,
}

impl Traffic {
    pub fn new(interface: &Interface, golden: &mut dyn Model, frames: &[impl AsRef<[u8]>]) -> Self {
        Self::with_modes(interface, golden, frames, |_| false)
    }

    /// `self_test` gives a beacon's mode for the frame of each index.
    pub fn with_modes(
        interface: &Interface,
        golden: &mut dyn Model,
        frames: &[impl AsRef<[u8]>],
        self_test: impl Fn(usize) -> bool,
    ) -> Self {
        let lanes = interface.output_lanes();
        let mut traffic = Self::default();
        // Punctured output carries over from frame to frame, with the place where each one ends.
        let (mut output, mut last_symbols) = (Vec::new(), Vec::new());
        golden.reset();
        for frame in frames.iter().map(AsRef::as_ref) {
            let (first_input, first_output) = (traffic.input.len(), traffic.expected.len());
            let output_start = first_output * lanes + output.len();
            RawBeat::pack(frame, interface.input_lanes, true, &mut traffic.input);
            if interface.is_beacon {
                // Only the first beat's mode counts, so the others get the opposite.
                let mode = self_test(traffic.frames.len());
                golden.set_self_test(mode);
                for (index, beat) in traffic.input[first_input..].iter_mut().enumerate() {
                    beat.user = mode == (index == 0);
                }
            }
            let verdict = golden.frame(frame, &mut output);
            let pulses_frame_error =
                verdict != Verdict::Good && interface.flag == Some(Flag::FrameError);

            let clocks = match interface.packing {
                Packing::Frames => {
                    traffic.expect_frame(&output, lanes, verdict, interface.flag);
                    output.clear();
                    traffic.expected.len() - first_output
                }
                Packing::Punctured { coded_bytes, .. } => coded_bytes
                    .unwrap_or(frame.len())
                    .div_ceil(interface.input_lanes),
                Packing::Gapless { frame_bits } => frame_bits.div_ceil(8 * lanes),
            };
            if interface.packing != Packing::Frames {
                last_symbols.push(output.len() + usize::from(golden.partial_byte().is_some()) - 1);
            }
            traffic.clocks += interface.frame_clocks.unwrap_or(clocks) as u64;
            let input_beats = first_input..traffic.input.len();
            traffic.frames.push(Frame {
                input_beats,
                output_start,
                pulses_frame_error,
            });
        }

        traffic.expected.extend(
            output
                .chunks_exact(lanes)
                .map(|bytes| RawBeat::of(bytes, false)),
        );
        for byte in last_symbols {
            if let Some(beat) = traffic.expected.get_mut(byte / lanes) {
                beat.last = true;
            }
        }
        traffic
    }

    /// Moves `tlast` to one more beat, with no bytes, in the frames whose index is `chosen`.
    pub fn with_empty_last_beats(mut self, mut chosen: impl FnMut(usize) -> bool) -> Self {
        let given = std::mem::take(&mut self.input);
        for (index, frame) in self.frames.iter_mut().enumerate() {
            let start = self.input.len();
            self.input.extend(&given[frame.input_beats.clone()]);
            if let Some(last) = self.input.last_mut().filter(|_| chosen(index)) {
                last.last = false;
                self.input.push(RawBeat {
                    last: true,
                    ..RawBeat::default()
                });
                self.clocks += 1;
            }
            frame.input_beats = start..self.input.len();
        }
        self
    }

    fn expect_frame(&mut self, output: &[u8], lanes: usize, verdict: Verdict, flag: Option<Flag>) {
        if verdict == Verdict::WrongLength && flag.is_none() {
            return self.expected.push(ANY_FRAME);
        }
        RawBeat::pack(output, lanes, true, &mut self.expected);
        if let Some(last) = self.expected.last_mut() {
            last.user = verdict == Verdict::BadCheck;
        }
    }

    /// The frame that holds this lane of the output, counted from its start, and the byte in it.
    pub fn locate(&self, lane: usize) -> (usize, usize) {
        let frame = self
            .frames
            .partition_point(|frame| frame.output_start <= lane)
            .saturating_sub(1);
        (
            frame,
            lane - self.frames.get(frame).map_or(0, |frame| frame.output_start),
        )
    }
}
