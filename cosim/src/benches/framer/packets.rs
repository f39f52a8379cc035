//! What the source sends.

use fastrand::Rng;
use orbitgate_golden::packet::{self, Packet};

use super::Link;
use crate::stream::random_bytes;

/// The bytes up to a `tlast`, and the `tdest` of the first.
#[derive(Clone)]
pub(super) struct Offer {
    pub channel: usize,
    pub bytes: Vec<u8>,
}

impl Offer {
    /// A packet of `length` bytes in all, or else the shortest.
    pub fn packet(channel: usize, length: usize, random: &mut Rng) -> Self {
        let data = random_bytes(length.max(packet::SHORTEST) - packet::HEADER_BYTES, random);
        let apid = random.u16(..packet::IDLE_APID);
        let mut packet = Packet::telemetry(apid, random.u16(..packet::COUNT_MODULUS), &data);
        // No packet then starts with the same byte as an idle one, so frames can be told apart.
        packet.secondary_header = apid >= 0x700 || random.bool();
        let bytes = packet.to_bytes().expect("every field is in range");
        Self { channel, bytes }
    }

    /// A packet of any channel. Most lengths are near the shortest, or near a whole frame's.
    pub fn random(link: Link, random: &mut Rng) -> Self {
        let data = link.core.data_bytes();
        let length = match random.u8(..8) {
            0 | 1 => random.usize(7..=12),
            2 => data + random.usize(..16) - 7,
            3 => random.usize(data..=3 * data),
            _ => random.usize(7..=7 + data / 2),
        };
        Self::packet(random.usize(..link.channels()), length, random)
    }

    /// The same, but too short, too long, or for a channel that there is not.
    pub fn faulty(link: Link, random: &mut Rng) -> Self {
        let mut offer = Self::random(link, random);
        let right = offer.bytes.len();
        match random.u8(..6) {
            0 => offer.bytes.truncate(random.usize(1..=packet::HEADER_BYTES)),
            1 => offer.bytes.truncate(right - 1),
            2 => offer.bytes.truncate(random.usize(1..right)),
            3 => offer.bytes.push(random.u8(..)),
            4 => offer.bytes.extend(Self::random(link, random).bytes),
            _ => {}
        }
        if link.channels() > 1 && random.bool() {
            offer.channel = random.usize(..1 << link.core.tdest_bits());
        }
        offer
    }

    /// The length that its header gives, or that it has once zeros complete the header.
    pub fn declared(&self) -> usize {
        let mut header = self.bytes[..self.bytes.len().min(packet::HEADER_BYTES)].to_vec();
        header.resize(packet::HEADER_BYTES, 0);
        packet::length(&header).expect("every offer starts as a space packet")
    }
}

/// Packets from `make`, until they fill `frames` frames.
pub(super) fn filling(link: Link, frames: usize, mut make: impl FnMut() -> Offer) -> Vec<Offer> {
    let (mut offers, mut bytes) = (Vec::new(), 0);
    while bytes < frames * link.core.data_bytes() {
        bytes += offers.push_mut(make()).declared();
    }
    offers
}
