//! The streaming interface that every model has.

use crate::Bits;

/// What a model makes of a finished frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing is wrong.
    Good,
    /// In [`Mode::Check`](crate::Mode::Check), the frame does not end in its check bytes.
    BadCheck,
    /// The frame has a length that the model's parameters do not allow.
    WrongLength,
    /// The packet is for a channel that the framer does not have, and was dropped.
    NoChannel,
}

/// Output bits that do not fill a byte yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartialByte {
    /// The bits, the earliest in bit 7, followed by zeros.
    pub byte: u8,
    /// How many there are, from 1 to 7.
    pub bits: u32,
}

/// A core seen as a stream of frames.
///
/// Output is appended to `out`, which the caller may empty between calls. How a frame is cut into
/// pieces never changes the result, and memory does not grow with the length of the input.
pub trait Model {
    /// Takes the next bytes of the current frame.
    fn push(&mut self, bytes: &[u8], out: &mut Vec<u8>);

    /// Ends the current frame, and appends every whole byte that is still due for it.
    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict;

    /// Returns to the state of a new model, dropping any unfinished frame.
    fn reset(&mut self);

    /// The bits that follow the output so far and wait for more input to fill their byte.
    /// Only punctured codes, and a downlink at turbo rate 1/3, leave any.
    fn partial_byte(&self) -> Option<PartialByte> {
        None
    }

    /// Sets the `self_test` input for the frames that follow. Only the beacons have one.
    fn set_self_test(&mut self, _on: bool) {}

    /// Pushes `bytes` and ends the frame.
    fn frame(&mut self, bytes: &[u8], out: &mut Vec<u8>) -> Verdict {
        self.push(bytes, out);
        self.end_frame(out)
    }
}

/// The output of a new model for one frame.
pub(crate) fn output_of(mut model: impl Model, frame: &[u8]) -> Vec<u8> {
    let mut out = Vec::with_capacity(frame.len());
    model.frame(frame, &mut out);
    out
}

/// Joins a model's whole bytes and the bits that it still holds.
pub(crate) fn exact_bits(mut bytes: Vec<u8>, rest: Option<PartialByte>) -> Bits {
    let length = 8 * bytes.len() + rest.map_or(0, |rest| rest.bits as usize);
    bytes.extend(rest.map(|rest| rest.byte));
    let mut bits = Bits::from_vec(bytes);
    bits.truncate(length);
    bits
}
