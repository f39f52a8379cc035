//! The length of the frames in a file that has nothing between them.

use super::{Continuity, FECF_BYTES, HEADER_BYTES};
use crate::coding::crc::{Crc, Parameters};
use crate::{Mode, Model, Verdict};

/// Twice what the standards allow.
const LONGEST: usize = 4096;
/// Each length is tried on this many frames.
const FRAMES: usize = 32;

/// The length at which `sample`, the start of a file, is frames end to end: most have a FECF that
/// holds, or the counts of TM or AOS frames go up. It is `likely` if that will do, and otherwise
/// the shortest.
pub fn find_length(sample: &[u8], likely: usize) -> Option<usize> {
    let mut fecf = Crc::new(Parameters::CCSDS, Mode::Check);
    // Thousands of lengths are tried, so any other needs more evidence.
    let mut fits = |length: usize, least: usize| {
        let frames = sample.chunks_exact(length.max(1)).take(FRAMES);
        let sealed = frames
            .clone()
            .filter(|frame| fecf.frame(frame, &mut Vec::new()) == Verdict::Good);
        let is_sealed = sealed.count() >= least.max(frames.len().div_ceil(2));
        is_sealed || Continuity::in_step(frames) >= least as u64
    };
    let mut others = HEADER_BYTES + FECF_BYTES..=LONGEST;
    Some(likely)
        .filter(|&length| fits(length, 1))
        .or_else(|| others.find(|&length| fits(length, 2)))
}
