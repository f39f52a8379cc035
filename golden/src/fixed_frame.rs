//! Gathers frames for the models that take only certain lengths.

use crate::Verdict;
use crate::bits::BitString;

/// Pads a short frame with zeros, and cuts a long one.
#[derive(Clone, Debug)]
pub(crate) struct FixedFrame {
    length: usize,
    bytes: Vec<u8>,
    overran: bool,
}

impl FixedFrame {
    pub(crate) fn new(length: usize) -> Self {
        Self {
            length,
            bytes: Vec::new(),
            overran: false,
        }
    }

    pub(crate) fn length(&self) -> usize {
        self.length
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) {
        let room = self.length - self.bytes.len();
        self.overran |= bytes.len() > room;
        self.bytes
            .extend_from_slice(&bytes[..bytes.len().min(room)]);
    }

    /// Replaces `frame` with the mended frame, and starts the next.
    pub(crate) fn end(&mut self, frame: &mut Vec<u8>) -> Verdict {
        let wrong_length = self.overran || self.bytes.len() < self.length;
        self.bytes.resize(self.length, 0);
        std::mem::swap(&mut self.bytes, frame);
        self.clear();
        if wrong_length {
            Verdict::WrongLength
        } else {
            Verdict::Good
        }
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.overran = false;
    }
}

/// Collects a short frame for a model that needs all of it at once.
#[derive(Clone, Debug, Default)]
pub(crate) struct WholeFrame(Vec<u8>);

impl WholeFrame {
    /// More than any legal length, so that what is dropped cannot matter.
    const KEPT: usize = 64;

    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend(bytes.iter().take(Self::KEPT - self.0.len()));
    }

    /// Ends the frame, and gives it if it has one of these lengths.
    pub fn take(&mut self, lengths: &[usize]) -> Option<BitString> {
        let frame = std::mem::take(&mut self.0);
        lengths
            .contains(&frame.len())
            .then(|| BitString::from_vec(frame))
    }
}
