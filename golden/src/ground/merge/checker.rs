//! Applies a frame's checks, and knows how often each lets a wrong frame through.

use super::{Algorithm, Check, Layout};
use crate::coding::trailer::Digest;
use crate::coding::{checksum, crc};

/// The chance that a wrong frame passes a check.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weakness {
    /// If a few single bits are wrong. Two such in one column cancel in a sum half of the time.
    pub(super) to_bits: f64,
    /// If a few whole bytes are. A sum gets a bit less than its due, as single bits mix with them.
    pub(super) to_bytes: f64,
}

impl Weakness {
    fn of(algorithm: Algorithm) -> Self {
        use checksum::Algorithm::{Fletcher16, Sum8, Sum16, Xor8};
        let (to_bits, to_bytes) = match algorithm {
            Algorithm::Checksum(Xor8) => (1.0 / 8.0, 1.0 / 128.0),
            Algorithm::Checksum(Sum8) => (9.0 / 128.0, 1.0 / 128.0),
            Algorithm::Checksum(Sum16) => (1.0 / 16.0, 1.0 / 128.0),
            Algorithm::Checksum(Fletcher16) => (1.0 / 2048.0, 1.0 / 16384.0),
            // Most polynomials spend a bit on parity, which says nothing of an even error.
            Algorithm::Crc(crc) => {
                let chance = 0.5_f64.powi(crc.bits() as i32 - 1);
                (chance, chance)
            }
        };
        Self { to_bits, to_bytes }
    }

    /// The check's real strength.
    pub(super) fn bits(self) -> f64 {
        -self.to_bits.log2()
    }
}

#[derive(Debug)]
enum Engine {
    Crc(crc::Divider),
    Checksum(checksum::Sum),
}

/// Applies a layout's checks.
#[derive(Debug)]
pub(super) struct Checker {
    /// The frame's own comes first.
    checks: Vec<(Check, Engine)>,
    pub(super) weakness: Weakness,
}

impl Checker {
    pub(super) fn new(layout: &Layout) -> Self {
        let engine = |check: Check| match check.algorithm {
            Algorithm::Crc(crc) => (check, Engine::Crc(crc::Divider::new(crc))),
            Algorithm::Checksum(sum) => (check, Engine::Checksum(checksum::Sum::new(sum))),
        };
        let checks = layout.check.into_iter().chain(layout.embedded_check);
        let blind = Weakness {
            to_bits: 1.0,
            to_bytes: 1.0,
        };
        Self {
            checks: checks.map(engine).collect(),
            weakness: (layout.check).map_or(blind, |check| Weakness::of(check.algorithm)),
        }
    }

    pub(super) fn passes(&mut self, record: &[u8]) -> bool {
        (self.checks.iter_mut()).all(|check| syndrome(check, record) == 0)
    }

    /// Whether a record that passes can be taken at its word. With no check there is no choice.
    pub(super) fn is_trusted(&self) -> bool {
        self.checks.is_empty() || self.weakness.bits() >= 12.0
    }

    /// Whether there is a check, and damage hardly ever passes it.
    pub(super) fn is_strong(&self) -> bool {
        !self.checks.is_empty() && self.is_trusted()
    }

    pub(super) fn is_crc(&self) -> bool {
        matches!(self.checks.first(), Some((_, Engine::Crc(_))))
    }

    /// The frame's check XOR the one stored. For a CRC this is affine in the record.
    pub(super) fn syndrome(&mut self, record: &[u8]) -> u32 {
        (self.checks.first_mut()).map_or(0, |check| syndrome(check, record))
    }
}

fn syndrome((check, engine): &mut (Check, Engine), record: &[u8]) -> u32 {
    fn of(digest: &mut impl Digest, covered: &[u8], stored: &[u8]) -> u32 {
        digest.restart();
        digest.update(covered);
        let pairs = digest.check_bytes().zip(stored);
        pairs.fold(0, |word, (due, stored)| word << 8 | u32::from(due ^ stored))
    }
    let (covered, stored) = record[check.from..].split_at(check.offset - check.from);
    match engine {
        Engine::Crc(divider) => of(divider, covered, stored),
        Engine::Checksum(sum) => of(sum, covered, stored),
    }
}

/// The number of bits in which two records differ.
pub(super) fn distance(a: &[u8], b: &[u8]) -> u32 {
    let ((a_words, a), (b_words, b)) = (a.as_chunks(), b.as_chunks());
    let words = a_words
        .iter()
        .zip(b_words)
        .map(|(a, b)| u64::from_ne_bytes(*a) ^ u64::from_ne_bytes(*b));
    let bytes = a.iter().zip(b).map(|(a, b)| u64::from(a ^ b));
    words.chain(bytes).map(u64::count_ones).sum()
}
