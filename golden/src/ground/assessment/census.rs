//! The counts of frames: how they came, and how many did not.

use std::collections::BTreeMap;

use crate::coding::convolutional::{Code, Rate};
use crate::ground::receiver::{Counts, Frame, Phase};
use crate::link::frame::{Continuity, Gaps};

/// Follows every frame of a recording.
#[derive(Default)]
pub struct Census {
    /// The receiver's, which takes any pause for loss.
    pub counts: Counts,
    continuity: Continuity,
    /// The CADUs that went by unseen while the stream kept its beat.
    skipped: u64,
    /// The good frames that came in each.
    phases: BTreeMap<Phase, u64>,
}

impl Census {
    /// Takes the next frame, good or bad.
    pub fn add(&mut self, frame: &Frame) {
        self.skipped += frame.skipped;
        self.continuity.skip(frame.skipped);
        if frame.good {
            self.continuity.push(&frame.bytes);
            *self.phases.entry(frame.phase).or_default() += 1;
        } else {
            self.continuity.push_bad();
        }
    }

    /// By the frame counts, or without them by the beat of the stream.
    pub fn gaps(&self) -> Gaps {
        self.continuity.gaps().unwrap_or(Gaps {
            missing: self.skipped,
            restarts: 0,
        })
    }

    /// Whether the frame counts tell the losses.
    pub fn is_counted(&self) -> bool {
        self.continuity.gaps().is_some()
    }

    /// The frames that were bad or missing.
    pub fn lost(&self) -> u64 {
        self.counts.bad + self.gaps().missing
    }

    /// The frames that came again.
    pub fn repeated(&self) -> u64 {
        self.continuity.repeated()
    }

    /// The frames that pauses have room for, where no count shows whether any was lost.
    pub fn perhaps_lost(&self) -> u64 {
        match self.is_counted() {
            true => 0,
            false => self.counts.missing - self.skipped,
        }
    }

    /// Each phase with its good frames, the commonest first.
    pub fn phases(&self) -> Vec<(Phase, u64)> {
        let mut phases = Vec::from_iter(self.phases.clone());
        phases.sort_by_key(|&(_, frames)| std::cmp::Reverse(frames));
        phases
    }

    /// The code that a BPSK link must have, for its symbols to look like those of `code` in the
    /// commonest phase. At rate 1/2 each of a bit's two symbols has a rail to itself.
    pub fn code_in_place_of(&self, code: Code) -> Option<Code> {
        let (phase, _) = *(self.phases().first()).filter(|_| code.rate() == Rate::Half)?;
        let is_opposed = phase.degrees % 180 == 90;
        // An exchange of the rails and a delay of one both move it by a symbol against the other.
        let is_reordered = match i8::from(phase.swapped != is_opposed) + phase.q_delay {
            0 => false,
            -1 | 1 => true,
            _ => return None,
        };
        let other = code.with_invert_g2(code.inverts_g2() != is_opposed);
        Some(other.with_g2_first(code.sends_g2_first() != is_reordered))
    }
}
