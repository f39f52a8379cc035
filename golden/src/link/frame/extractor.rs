//! Packet extraction (CCSDS 132.0-B-3 and 732.0-B-4, section 4.3.2).

use std::collections::{BTreeMap, BTreeSet};

use super::continuity::{Arrival, Header};
use super::{Continuity, Frame, Pointer};
use crate::link::packet::{self, Packet};

/// What an [`Extractor`] has met so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Packets returned.
    pub packets: u64,
    /// Idle packets, which are not returned.
    pub idle_packets: u64,
    /// Frames that held only fill.
    pub idle_frames: u64,
    /// Frames missing, going by each channel's count.
    pub lost_frames: u64,
    /// Packets that began and were given up: a frame of theirs was lost, their length
    /// contradicted a pointer, or their header was no packet's.
    pub broken_packets: u64,
    /// Bytes of those packets, of packets whose start never came, of encapsulation packets and of
    /// repeated frames.
    pub dropped_bytes: u64,
    /// Encapsulation packets other than idle ones. They are stepped over.
    pub encapsulation_packets: u64,
    /// Frames that came again, and were left out.
    pub repeated_frames: u64,
    /// The times that packets ended just at a first header pointer, or at the end of a frame.
    pub agreements: u64,
    /// The times that a length contradicted a pointer though no frame was lost, or a header was no
    /// packet's. The packets just before may be false.
    pub contradictions: u64,
    /// The times that an APID's steady sequence count jumped in TM frames that showed no loss.
    /// Their counts wrap at 256, so a packet there may have been joined across a fade.
    pub sequence_jumps: u64,
}

/// Puts packets together again from the frames of any number of virtual channels.
///
/// After a lost frame it drops the packets that the frame had a part of, and starts again at the
/// next first header pointer. Every pointer is also checked against the lengths of the packets
/// before it, which catches most gaps that the counts cannot show.
#[derive(Clone, Debug, Default)]
pub struct Extractor {
    continuity: Continuity,
    channels: BTreeMap<(u16, u8), Channel>,
    tally: Tally,
}

impl Extractor {
    /// Takes the next frame, and returns the space packets that end in it, except idle ones.
    pub fn push(&mut self, frame: &Frame) -> Vec<Vec<u8>> {
        let tally = &mut self.tally;
        tally.idle_frames += u64::from(frame.is_idle());
        let arrival = self.continuity.arrive(Header::of(frame), frame.data());
        let Some(pointer) = frame.pointer() else {
            return Vec::new();
        };
        let channel = (frame.spacecraft(), frame.channel());
        let channel = self.channels.entry(channel).or_default();
        match arrival {
            Arrival::Break(lost) => {
                tally.lost_frames += lost;
                channel.give_up(tally);
            }
            // An idle frame may come in the middle of a packet.
            _ if pointer == Pointer::Idle => {}
            Arrival::Repeat => {
                tally.repeated_frames += 1;
                tally.dropped_bytes += frame.data().len() as u64;
                return Vec::new();
            }
            Arrival::Stuck => channel.is_stuck = true,
            Arrival::Next => {}
        }

        let (continued, fresh) = match pointer {
            Pointer::Idle => return Vec::new(),
            Pointer::At(offset) => frame.data().split_at(offset.min(frame.data().len())),
            Pointer::NoHeader => (frame.data(), &[][..]),
        };
        let mut packets = Vec::new();
        channel.resume(continued, !fresh.is_empty(), &mut packets, tally);
        if !fresh.is_empty() {
            channel.split(fresh, &mut packets, tally);
        }
        if matches!(frame, Frame::Tm(_)) {
            let jumps = packets.iter().filter(|packet| channel.jumps_to(packet));
            tally.sequence_jumps += jumps.count() as u64;
        }
        packets
    }

    /// Takes note that this many frames went by unread, which the counts may not show.
    pub fn skip(&mut self, frames: u64) {
        self.continuity.skip(frames);
    }

    /// The counts so far.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// How many packets have begun and wait for another frame.
    pub fn unfinished(&self) -> usize {
        let waiting = |channel: &&Channel| !channel.begun.is_empty();
        self.channels.values().filter(waiting).count()
    }

    /// The virtual channels whose count stood still between frames that differ. Their frames are
    /// taken to follow each other, unless something else shows a loss.
    pub fn stuck_channels(&self) -> BTreeSet<u8> {
        self.channels_where(|channel| channel.is_stuck)
    }

    /// The virtual channels in which [`Tally::contradictions`] fell.
    pub fn contradicted_channels(&self) -> BTreeSet<u8> {
        self.channels_where(|channel| channel.is_contradicted)
    }

    fn channels_where(&self, holds: fn(&Channel) -> bool) -> BTreeSet<u8> {
        let channels = self.channels.iter().filter(|(_, channel)| holds(channel));
        channels.map(|(&(_, id), _)| id).collect()
    }
}

#[derive(Clone, Debug, Default)]
struct Channel {
    /// The start of a packet that goes on in the next frame.
    begun: Vec<u8>,
    /// Whether it is known where in a packet the next frame starts.
    is_aligned: bool,
    is_stuck: bool,
    is_contradicted: bool,
    /// For each APID since the last known break, its latest count and whether that was the next.
    sequences: BTreeMap<u16, (u16, bool)>,
}

impl Channel {
    /// Adds the bytes before the pointer to the packet that has begun. If `must_end`, another
    /// packet follows them.
    fn resume(&mut self, bytes: &[u8], must_end: bool, out: &mut Vec<Vec<u8>>, tally: &mut Tally) {
        if self.begun.is_empty() {
            tally.dropped_bytes += bytes.len() as u64;
            if self.is_aligned && !bytes.is_empty() {
                self.contradict(tally);
            }
            return;
        }
        self.begun.extend(bytes);
        match packet::length_so_far(&self.begun) {
            Some(length) if length == self.begun.len() => {
                tally.agreements += u64::from(!packet::is_blank(&self.begun));
                sort(&self.begun, out, tally);
                self.begun.clear();
            }
            Some(length) if length > self.begun.len() && !must_end => {
                // Only an encapsulation packet can be longer, and memory must stay bounded.
                if self.begun.len() > packet::LONGEST {
                    tally.encapsulation_packets += 1;
                    tally.dropped_bytes += std::mem::take(&mut self.begun).len() as u64;
                    self.is_aligned = false;
                }
            }
            _ => self.contradict(tally),
        }
    }

    /// Cuts `bytes`, which start with a header, into packets.
    fn split(&mut self, mut bytes: &[u8], out: &mut Vec<Vec<u8>>, tally: &mut Tally) {
        // Fill of single bytes or of zeros would fit anywhere.
        let (mut is_telling, mut has_blanks) = (false, false);
        while let Some(packet) = packet::length_so_far(bytes).and_then(|n| bytes.split_off(..n)) {
            is_telling |= packet.len() > 1;
            has_blanks |= packet::is_blank(packet);
            sort(packet, out, tally);
        }
        tally.agreements += u64::from(bytes.is_empty() && is_telling && !has_blanks);
        self.is_aligned = true;
        self.begun.extend(bytes);
        if packet::length_so_far(&self.begun).is_none() {
            self.contradict(tally);
        }
    }

    /// Whether `packet` breaks a sequence count that was going up by one.
    fn jumps_to(&mut self, packet: &[u8]) -> bool {
        Packet::parse(packet).is_ok_and(|Packet { apid, count, .. }| {
            let (latest, is_steady) = self.sequences.entry(apid).or_insert((count, false));
            let is_next = count == (std::mem::replace(latest, count) + 1) % packet::COUNT_MODULUS;
            std::mem::replace(is_steady, is_next) && !is_next
        })
    }

    fn contradict(&mut self, tally: &mut Tally) {
        tally.contradictions += 1;
        self.is_contradicted = true;
        self.give_up(tally);
    }

    fn give_up(&mut self, tally: &mut Tally) {
        tally.broken_packets += u64::from(!self.begun.is_empty());
        tally.dropped_bytes += self.begun.len() as u64;
        self.begun.clear();
        self.sequences.clear();
        self.is_aligned = false;
    }
}

/// Counts a whole packet, and keeps it if it is a space packet with something to say.
fn sort(bytes: &[u8], out: &mut Vec<Vec<u8>>, tally: &mut Tally) {
    match Packet::parse(bytes) {
        Ok(packet) if packet.is_idle() => tally.idle_packets += 1,
        Ok(_) => {
            tally.packets += 1;
            out.push(bytes.to_vec());
        }
        Err(_) => {
            let protocol = bytes[0] >> 2 & 0b111;
            tally.encapsulation_packets += u64::from(protocol != 0);
            tally.dropped_bytes += bytes.len() as u64;
        }
    }
}
