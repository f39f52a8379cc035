//! Frames that another receiver has already decoded, end to end.

use super::{Counts, Frame, Phase};
use crate::coding::crc::{Crc, Parameters};
use crate::{Mode, Model, Verdict};

#[derive(Debug)]
pub(super) struct Cutter {
    frame_bytes: usize,
    fecf: Option<Crc>,
    /// Less than a frame.
    rest: Vec<u8>,
    pub(super) counts: Counts,
}

impl Cutter {
    pub(super) fn new(frame_bytes: usize, fecf: bool) -> Self {
        Self {
            frame_bytes,
            fecf: fecf.then(|| Crc::new(Parameters::CCSDS, Mode::Check)),
            rest: Vec::new(),
            counts: Counts::default(),
        }
    }

    pub(super) fn push(&mut self, bytes: &[u8], out: &mut Vec<Frame>) {
        self.rest.extend_from_slice(bytes);
        for bytes in self.rest.chunks_exact(self.frame_bytes) {
            let holds = |fecf: &mut Crc| fecf.frame(bytes, &mut Vec::new()) == Verdict::Good;
            let frame = Frame {
                bytes: bytes.to_vec(),
                good: self.fecf.as_mut().is_none_or(holds),
                corrected: 0,
                symbol: 8 * self.frame_bytes as u64 * (self.counts.good + self.counts.bad),
                inverted: false,
                phase: Phase::default(),
                skipped: 0,
            };
            self.counts.add(&frame);
            out.push(frame);
        }
        self.rest
            .drain(..self.rest.len() - self.rest.len() % self.frame_bytes);
    }
}
