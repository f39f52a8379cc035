//! The packets of the frames, and how far they can be trusted.
//!
//! Nothing in a frame announces all of its parts, and a wrong layout makes false packets. So the
//! first packets wait until their lengths have agreed with the first header pointers.

use std::collections::BTreeSet;

use orbitgate_golden::frame::{Extractor, Fit, Layout};
use orbitgate_golden::{FormatError, packet, receiver};

use super::settings;
use crate::console::count;

/// Other layouts are tried on this many frames. No packet waits for more.
const SAMPLE_FRAMES: usize = 256;
/// The frames hold no packets if there are more faults than this for each agreement.
const HOPELESS: u64 = 16;

#[derive(Default)]
pub struct Packets {
    layout: Layout,
    extractor: Extractor,
    /// The packets that wait, until the layout is accepted.
    held: Vec<u8>,
    is_accepted: bool,
    /// The first frames, and once the layout is accepted, those from the next fault on.
    sample: Vec<Vec<u8>>,
    faults_when_accepted: u64,
    /// A layout that fits the first frames, where the given one does not.
    better: Option<Layout>,
    readable: u64,
    unreadable: u64,
    first_fault: Option<FormatError>,
    /// TM frames whose synchronisation flag says that they hold other data.
    packetless: u64,
    blanks: u64,
}

impl Packets {
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            ..Self::default()
        }
    }

    /// Takes a frame, good or bad, and returns the packets that can now be written.
    pub fn push(&mut self, frame: &receiver::Frame) -> Vec<u8> {
        self.extractor.skip(frame.skipped + u64::from(!frame.good));
        if !frame.good || self.is_refuted() {
            return Vec::new();
        }
        let is_idle = self.extract(&frame.bytes);
        let is_wanted = !self.is_accepted || self.fit().faults > self.faults_when_accepted;
        if is_wanted && !is_idle && self.sample.len() < SAMPLE_FRAMES {
            self.sample.push(frame.bytes.clone());
        }
        if self.is_accepted || self.fit().is_convincing() || self.sample.len() == SAMPLE_FRAMES {
            return self.finish();
        }
        Vec::new()
    }

    /// Adds the packets that end in a frame to those held, and tells whether it is idle.
    fn extract(&mut self, frame: &[u8]) -> bool {
        let frame = match self.layout.parse(frame) {
            Ok(frame) => frame,
            Err(fault) => {
                self.unreadable += 1;
                self.first_fault.get_or_insert(fault);
                self.extractor.skip(1);
                return false;
            }
        };
        self.readable += 1;
        self.packetless += u64::from(frame.pointer().is_none() && !frame.is_idle());
        for packet in self.extractor.push(&frame) {
            match packet::is_blank(&packet) {
                true => self.blanks += 1,
                false => self.held.extend(packet),
            }
        }
        // A wrong layout may take other bytes for the pointer of an idle frame.
        frame.is_idle() && (frame.pointer().is_none() || self.is_accepted)
    }

    /// Judges the layout if that is still to do, and returns the packets that were held.
    pub fn finish(&mut self) -> Vec<u8> {
        if !self.is_accepted {
            self.better = (self.better).or_else(|| self.layout.better_for(&self.sample));
            if self.is_refuted() {
                return Vec::new();
            }
            (self.is_accepted, self.faults_when_accepted) = (true, self.fit().faults);
            self.sample.clear();
        }
        std::mem::take(&mut self.held)
    }

    /// Whether the frames are known to have another layout, so that no packet will be written.
    pub fn is_refuted(&self) -> bool {
        self.better.is_some()
    }

    fn fit(&self) -> Fit {
        Fit::of(&self.extractor.tally(), self.unreadable)
    }

    /// Why the packets are of no use, if that is so.
    pub fn failure(&self) -> Option<String> {
        let Fit {
            agreements, faults, ..
        } = self.fit();
        let problem = match self.first_fault {
            Some(fault) if self.readable == 0 => {
                format!("no frame is a TM or an AOS frame; in the first, {fault}")
            }
            _ if self.is_refuted() || faults > HOPELESS * agreements + 2 => {
                "the packets' headers do not agree with the frames' first header pointers".into()
            }
            _ => return None,
        };
        let help = self.working_layout().unwrap_or_else(|| {
            "no nearby setting does better: check `randomiser` and the parts of the frames, or use \
             `--write frames`"
                .into()
        });
        Some(format!("{problem}\nhelp: {help}"))
    }

    fn working_layout(&self) -> Option<String> {
        let better = (self.better).or_else(|| self.layout.better_for(&self.sample))?;
        let changes = settings::changed_parts(&self.layout, &better);
        Some(format!("the packets fit with {}", changes.join(" and ")))
    }

    pub fn warnings(&self) -> Vec<String> {
        let tally = self.extractor.tally();
        let mut warnings = Vec::new();
        let mut warn = |applies: bool, text: String| warnings.extend(applies.then_some(text));
        warn(
            tally.contradictions > 0,
            format!(
                "some packets may be false: on {}, a length or a header was wrong {}",
                channels(&self.extractor.contradicted_channels()),
                count(tally.contradictions, "time"),
            ),
        );
        warn(
            tally.agreements == 0 && self.written() > 0,
            "the packets may be false: no first header pointer confirms their lengths".into(),
        );
        warn(
            tally.sequence_jumps > 0,
            format!(
                "a packet count jumped {} where the frame counts show no loss; if they wrapped \
                 in a fade, a packet there may be false",
                count(tally.sequence_jumps, "time"),
            ),
        );
        if let Some(fault) = self.first_fault {
            let frames = count(self.unreadable, "frame");
            warn(
                true,
                format!("{frames} could not be read; in the first, {fault}"),
            );
        }
        let stuck = self.extractor.stuck_channels();
        warn(
            !stuck.is_empty(),
            format!(
                "the frame count of {} is stuck; its frames are taken to follow each other, so a \
                 packet across an unseen loss may be false",
                channels(&stuck)
            ),
        );
        for (number, noun, reason) in [
            (self.blanks, "packet", "of nothing but zeros"),
            (
                tally.encapsulation_packets,
                "encapsulation packet",
                "between the space packets",
            ),
            (
                self.packetless,
                "frame",
                "with the synchronisation flag, which marks other data",
            ),
        ] {
            warn(
                number > 0,
                format!("left out {} {reason}", count(number, noun)),
            );
        }
        warnings.extend(
            self.working_layout()
                .map(|help| format!("from the first fault on, {help}")),
        );
        warnings
    }

    pub fn describe(&self) -> String {
        format!(
            "{}, {} incomplete; {} neither TM nor AOS",
            count(self.written(), "packet"),
            self.incomplete(),
            count(self.unreadable, "frame"),
        )
    }

    pub fn json(&self) -> serde_json::Value {
        let tally = self.extractor.tally();
        serde_json::json!({
            "written": self.written(),
            "idle": tally.idle_packets,
            "incomplete": self.incomplete(),
            "encapsulation": tally.encapsulation_packets,
            "contradictions": tally.contradictions,
            "unreadable_frames": self.unreadable,
        })
    }

    fn written(&self) -> u64 {
        match self.is_refuted() {
            true => 0,
            false => self.extractor.tally().packets - self.blanks,
        }
    }

    fn incomplete(&self) -> u64 {
        self.extractor.tally().broken_packets + self.extractor.unfinished() as u64
    }
}

fn channels(ids: &BTreeSet<u8>) -> String {
    let plural = if ids.len() == 1 { "" } else { "s" };
    let ids = Vec::from_iter(ids.iter().map(u8::to_string));
    format!("virtual channel{plural} {}", ids.join(", "))
}
