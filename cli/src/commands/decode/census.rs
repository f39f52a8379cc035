//! The counts of frames: how they came, and how many did not.

use std::collections::BTreeMap;

use orbitgate_golden::frame::{Continuity, Gaps};
use orbitgate_golden::receiver::{Counts, Frame, Phase};
use serde_json::{Value, json};

use super::advice::code_in_place_of;
use super::link::{Format, Link};
use crate::console::count;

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
    fn gaps(&self) -> Gaps {
        self.continuity.gaps().unwrap_or_else(|| {
            let mut gaps = Gaps::default();
            gaps.missing = self.skipped;
            gaps
        })
    }

    /// The commonest first. Bare frames have none.
    fn phases(&self, link: &Link) -> Vec<(Phase, u64)> {
        let phases = self.phases.iter().filter(|_| link.format != Format::Frames);
        let mut phases = Vec::from_iter(phases.map(|(&phase, &frames)| (phase, frames)));
        phases.sort_by_key(|&(_, frames)| std::cmp::Reverse(frames));
        phases
    }

    fn other_code(&self, link: &Link) -> Option<String> {
        code_in_place_of(self.phases(link).first()?.0, link)
    }

    pub fn describe(&self, link: &Link) -> Vec<String> {
        let (counts, gaps) = (self.counts, self.gaps());
        let mut text = count(counts.good, "good frame");
        if !link.is_checked() && counts.good > 0 {
            text += " (unchecked)";
        }
        for (number, state) in [
            (counts.inverted, "inverted"),
            (self.continuity.repeated(), "repeated"),
        ] {
            if number > 0 {
                text += &format!(", {number} {state}");
            }
        }
        text += &format!(", {} corrected", counts.corrected);
        if counts.corrected > 0 {
            text += &format!(" ({})", count(counts.corrected_bytes, "byte"));
        }
        text += &format!("; {} lost", counts.bad + gaps.missing);
        if counts.bad + gaps.missing > 0 {
            text += &format!(" ({} bad, {} missing)", counts.bad, gaps.missing);
        }

        let phases = self.phases(link);
        let phase = |(phase, frames): &(Phase, u64)| match phases.len() {
            1 => format!("phase {phase}"),
            _ => format!("phase {phase}: {}", count(frames, "frame")),
        };
        let other_code = self.other_code(link);
        let other_code = other_code.map(|key| format!("if the link is BPSK, it has {key}"));
        [text]
            .into_iter()
            .chain(phases.iter().map(phase))
            .chain(other_code)
            .collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let (restarts, room) = (self.gaps().restarts, self.counts.missing - self.skipped);
        if restarts > 0 {
            let times = count(restarts, "time");
            warnings.push(format!(
                "a frame count went back {times}, so a loss there is unseen"
            ));
        }
        if room > 0 && self.continuity.gaps().is_none() {
            warnings.push(format!(
                "pauses have room for {}; no frame count shows whether any was lost there",
                count(room, "more frame")
            ));
        }
        warnings
    }

    pub fn json(&self, link: &Link) -> Value {
        let (counts, gaps) = (self.counts, self.gaps());
        let phase = |(phase, frames): (Phase, u64)| {
            json!({
                "degrees": phase.degrees,
                "swapped": phase.swapped,
                "q_delay": phase.q_delay,
                "frames": frames,
            })
        };
        json!({
            "good": counts.good,
            "checked": link.is_checked(),
            "corrected": counts.corrected,
            "corrected_bytes": counts.corrected_bytes,
            "inverted": counts.inverted,
            "lost": counts.bad + gaps.missing,
            "bad": counts.bad,
            "missing": gaps.missing,
            "repeated": self.continuity.repeated(),
            "judged_by": if self.continuity.gaps().is_some() { "counts" } else { "spacing" },
            "phases": Vec::from_iter(self.phases(link).into_iter().map(phase)),
        })
    }
}
