//! Appending and checking the bytes that close a frame, for checksums and CRCs alike.

use crate::{Model, Verdict};

/// What a checksum or CRC model does with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Pass the frame, then add its check bytes.
    Append,
    /// Pass the frame unchanged, and judge whether it ends in the check bytes of what precedes
    /// them. A frame shorter than its check bytes is bad.
    Check,
}

/// A running value over the bytes of a frame.
pub(crate) trait Digest {
    /// How many check bytes the value takes.
    fn length(&self) -> usize;
    fn update(&mut self, bytes: &[u8]);
    /// The check bytes of all bytes since the last restart, in sending order.
    fn check_bytes(&self) -> impl Iterator<Item = u8>;
    fn restart(&mut self);
}

#[derive(Clone, Debug)]
pub(crate) struct Trailer<D> {
    digest: D,
    mode: Mode,
    /// When checking, the newest bytes: they stay out of the digest while they may be the trailer.
    held: Vec<u8>,
}

impl<D: Digest> Trailer<D> {
    pub(crate) fn new(digest: D, mode: Mode) -> Self {
        Self {
            digest,
            mode,
            held: Vec::new(),
        }
    }

    fn hold_newest(&mut self, bytes: &[u8]) {
        let surplus = (self.held.len() + bytes.len()).saturating_sub(self.digest.length());
        let from_held = surplus.min(self.held.len());
        let (covered, newest) = bytes.split_at(surplus - from_held);
        self.digest.update(self.held.drain(..from_held).as_slice());
        self.digest.update(covered);
        self.held.extend_from_slice(newest);
    }
}

impl<D: Digest> Model for Trailer<D> {
    fn push(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(bytes);
        match self.mode {
            Mode::Append => self.digest.update(bytes),
            Mode::Check => self.hold_newest(bytes),
        }
    }

    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict {
        let verdict = match self.mode {
            Mode::Append => {
                out.extend(self.digest.check_bytes());
                Verdict::Good
            }
            Mode::Check if self.digest.check_bytes().eq(self.held.iter().copied()) => Verdict::Good,
            Mode::Check => Verdict::BadCheck,
        };
        self.reset();
        verdict
    }

    fn reset(&mut self) {
        self.digest.restart();
        self.held.clear();
    }
}

/// Makes a public wrapper of a [`Trailer`] a [`Model`], so that [`Digest`] stays private.
macro_rules! model_from_trailer {
    ($wrapper:ty) => {
        impl $crate::Model for $wrapper {
            fn push(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
                self.0.push(bytes, out);
            }

            fn end_frame(&mut self, out: &mut Vec<u8>) -> $crate::Verdict {
                self.0.end_frame(out)
            }

            fn reset(&mut self) {
                self.0.reset();
            }
        }
    };
}
pub(crate) use model_from_trailer;
