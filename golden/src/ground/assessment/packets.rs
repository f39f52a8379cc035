//! The packets of the frames, and how far they can be trusted.
//!
//! Nothing in a frame announces all of its parts, and a wrong layout makes false packets. So the
//! first packets wait until their lengths have agreed with the first header pointers.

use crate::FormatError;
use crate::ground::receiver;
use crate::link::frame::{Extractor, Fit, Layout};
use crate::link::packet;

/// Other layouts are tried on this many frames. No packet waits for more.
const SAMPLE_FRAMES: usize = 256;
/// The frames hold no packets if there are more faults than this for each agreement.
const HOPELESS: u64 = 16;

/// Why the packets are of no use.
pub enum PacketsFault {
    /// No frame is a TM or an AOS frame. This is the fault of the first.
    NoFrame(FormatError),
    /// Their headers do not agree with the first header pointers.
    Disagreement,
}

/// Takes the packets out of a receiver's frames.
#[derive(Default)]
pub struct Packets {
    /// The layout that was given.
    pub layout: Layout,
    /// Knows the doubts about each channel.
    pub extractor: Extractor,
    /// The packets that wait, until the layout is accepted.
    held: Vec<u8>,
    is_accepted: bool,
    /// The first frames, and once the layout is accepted, those from the next fault on.
    sample: Vec<Vec<u8>>,
    faults_when_accepted: u64,
    /// A layout that fits the first frames, where the given one does not.
    better: Option<Layout>,
    readable: u64,
    /// Good frames that are neither TM nor AOS.
    pub unreadable: u64,
    /// What was wrong with the first of those.
    pub first_fault: Option<FormatError>,
    /// TM frames whose synchronisation flag says that they hold other data.
    pub packetless: u64,
    /// Packets of nothing but zeros, which are left out.
    pub blanks: u64,
}

impl Packets {
    /// For frames that are said to have this layout.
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
            self.better = self.better_layout();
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
    pub fn fault(&self) -> Option<PacketsFault> {
        let fit = self.fit();
        match self.first_fault {
            Some(fault) if self.readable == 0 => Some(PacketsFault::NoFrame(fault)),
            _ => (self.is_refuted() || fit.faults > HOPELESS * fit.agreements + 2)
                .then_some(PacketsFault::Disagreement),
        }
    }

    /// A layout that fits where the given one did not.
    pub fn better_layout(&self) -> Option<Layout> {
        (self.better).or_else(|| self.layout.better_for(&self.sample))
    }

    /// The packets that were given out.
    pub fn written(&self) -> u64 {
        match self.is_refuted() {
            true => 0,
            false => self.extractor.tally().packets - self.blanks,
        }
    }

    /// The packets of which only a part came.
    pub fn incomplete(&self) -> u64 {
        self.extractor.tally().broken_packets + self.extractor.unfinished() as u64
    }
}
