//! What a user writes to say which frames a block sends.

use std::borrow::Borrow;
use std::ops::RangeInclusive;

use crate::stream::Sent;

/// The frames that a block must send, whatever its latency and however its streams stall.
///
/// The model is a value. A reset replaces it with a clone of the one that was given, and until then
/// it keeps whatever state it likes.
///
/// A frame is its bytes in the order of the stream. A beat of under 8 bits is one byte, in its low
/// bits. A wider one is several, the lowest first.
pub trait FrameModel: Clone + Send + Sync + 'static {
    /// Takes the next frame, and gives `out` those that it completes: none, one or several.
    ///
    /// It must answer any bytes. The block may begin a frame before the model gives it.
    fn frame(&mut self, frame: &[u8], out: &mut Frames);

    /// The same for a frame whose last beat has `s_axis.tuser` high, if the block has that port.
    fn bad_frame(&mut self, frame: &[u8], out: &mut Frames) {
        self.frame(frame, out);
    }

    /// The lengths of frame that the block takes, in bytes. With no limit, or one over 131,072,
    /// the longest that is tried has 1,200.
    fn lengths(&self) -> RangeInclusive<usize> {
        1..=usize::MAX
    }

    /// Legal lengths are this far apart, from the shortest.
    fn length_step(&self) -> usize {
        1
    }

    /// Changes a frame of random bytes into one that matters, if chance seldom makes one: say, by
    /// giving it the right address. Most scenarios' frames pass through here.
    fn random_frame(&self, _frame: &mut [u8]) {}

    /// Frames to send in this order, besides those that every core gets.
    fn corner_frames(&self) -> Vec<Vec<u8>> {
        Vec::new()
    }

    /// The values at which the block's other inputs are held. Any that is not named stays at 0.
    fn settings(&self) -> Vec<(&str, u128)> {
        Vec::new()
    }
}

/// Where a [`FrameModel`] puts the frames that the block must send.
#[derive(Default)]
pub struct Frames(pub(super) Vec<Sent>);

impl Frames {
    /// Adds a frame, of at least one byte.
    pub fn send(&mut self, frame: impl IntoIterator<Item = impl Borrow<u8>>) {
        self.add(frame, false);
    }

    /// Adds a frame whose last beat has `m_axis.tuser` high.
    pub fn send_bad(&mut self, frame: impl IntoIterator<Item = impl Borrow<u8>>) {
        self.add(frame, true);
    }

    /// The frames so far, for a test of the model itself.
    pub fn to_vec(&self) -> Vec<Vec<u8>> {
        self.0.iter().map(|sent| sent.bytes.clone()).collect()
    }

    fn add(&mut self, frame: impl IntoIterator<Item = impl Borrow<u8>>, is_bad: bool) {
        let bytes = frame.into_iter().map(|byte| *byte.borrow());
        self.0.push(Sent::new(bytes.collect(), is_bad));
    }
}
