//! Frames as input beats, with the output beats that the models expect for them.

use std::ops::Range;

use fastrand::Rng;

use super::{Interface, Packing, Reference, Sent};
use crate::agents::{ANY_FRAME, RawBeat};

/// Enough answers to hold all that a chain can have begun, and the most input to spend on them.
const SEQUEL_ANSWERS: usize = 4;
const MOST_SEQUEL_BYTES: usize = 1 << 15;

/// What a core is given after a reset, and what it must do.
#[derive(Default)]
pub(crate) struct Traffic {
    pub input: Vec<RawBeat>,
    pub expected: Vec<RawBeat>,
    /// What would follow if the input went on. A core that reframes may have begun it.
    pub sequel: Vec<RawBeat>,
    pub frames: Vec<Frame>,
    /// The clocks that the busiest stage needs for it all.
    pub clocks: u64,
}

/// A frame's place in the traffic.
pub(crate) struct Frame {
    pub input_beats: Range<usize>,
    /// Where its output starts, in lanes from the start of the output.
    pub output_start: usize,
    pub frame_errors: usize,
}

/// The beats that are expected, as they are put together.
#[derive(Default)]
struct Output {
    beats: Vec<RawBeat>,
    /// Packed output carries over from frame to frame, with the place where each one ends.
    packed: Vec<u8>,
    last_symbols: Vec<usize>,
}

impl Traffic {
    /// A core that takes bad frames gets a third of these marked so.
    pub fn new(reference: &mut Reference, frames: &[impl AsRef<[u8]>]) -> Self {
        let marks = reference.interface.takes_bad_frames;
        let is_bad = |index: usize| marks && (index + frames[index].as_ref().len()) % 3 == 1;
        Self::with_flags(reference, frames, is_bad)
    }

    /// `flag` gives a beacon's mode, or the mark of a bad frame, for the frame of each index.
    pub fn with_flags(
        reference: &mut Reference,
        frames: &[impl AsRef<[u8]>],
        flag: impl Fn(usize) -> bool,
    ) -> Self {
        let (interface, lanes) = (reference.interface, reference.interface.output_lanes());
        let (mut traffic, mut output) = (Self::default(), Output::default());
        reference.reset();
        for (index, frame) in frames.iter().enumerate() {
            let (first_input, flag) = (traffic.input.len(), flag(index));
            let mut frame = frame.as_ref().to_vec();
            interface.fit(&mut frame);
            RawBeat::pack(&frame, interface.input_lanes, true, &mut traffic.input);
            if interface.takes_bad_frames {
                let beats = traffic.input[first_input..].iter_mut();
                beats.for_each(|beat| beat.user = flag && beat.last);
            } else if interface.is_beacon {
                // Only the first beat's mode counts, so the others get the opposite.
                for (index, beat) in traffic.input[first_input..].iter_mut().enumerate() {
                    beat.user = flag == (index == 0);
                }
            }
            let answer = reference.frame(&frame, flag);
            traffic.clocks += answer.clocks as u64;
            traffic.frames.push(Frame {
                input_beats: first_input..traffic.input.len(),
                output_start: output.lanes(lanes),
                frame_errors: answer.frame_errors,
            });
            output.add(answer.frames, &interface);
        }
        let due = output.lanes(lanes) / lanes;
        if interface.reframes {
            output.add_sequel(reference);
        }
        traffic.expected = output.finish(lanes);
        traffic.sequel = traffic.expected.split_off(due);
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

impl Output {
    /// Its length, with the empty lanes.
    fn lanes(&self, in_a_beat: usize) -> usize {
        self.beats.len() * in_a_beat + self.packed.len()
    }

    fn add(&mut self, frames: Vec<Sent>, interface: &Interface) {
        for sent in frames {
            if interface.packing != Packing::Frames {
                self.packed.extend(sent.bytes);
                self.last_symbols
                    .push(self.packed.len() + usize::from(sent.ends_in_mid_byte) - 1);
            } else if sent.is_undefined {
                self.beats.push(ANY_FRAME);
            } else {
                let first = self.beats.len();
                RawBeat::pack(
                    &sent.bytes,
                    interface.output_lanes(),
                    !interface.is_endless,
                    &mut self.beats,
                );
                if let Some(last) = self.beats[first..].last_mut() {
                    last.user = sent.flag;
                }
            }
        }
    }

    /// The core cannot know that its input has ended, so what it has begun starts any answer to more.
    fn add_sequel(&mut self, reference: &mut Reference) {
        let (random, bytes) = (&mut Rng::with_seed(1), reference.lengths.near(64));
        let mut answers = 0;
        for _ in 0..SEQUEL_ANSWERS.max(MOST_SEQUEL_BYTES / bytes) {
            let mut frame = reference.random_frame(bytes, random);
            reference.interface.fit(&mut frame);
            let frames = reference.frame(&frame, false).frames;
            answers += usize::from(!frames.is_empty());
            self.add(frames, &reference.interface);
            if answers == SEQUEL_ANSWERS {
                break;
            }
        }
    }

    fn finish(mut self, lanes: usize) -> Vec<RawBeat> {
        let full = self.packed.chunks_exact(lanes);
        self.beats
            .extend(full.map(|bytes| RawBeat::of(bytes, false)));
        for byte in self.last_symbols {
            if let Some(beat) = self.beats.get_mut(byte / lanes) {
                beat.last = true;
            }
        }
        self.beats
    }
}
