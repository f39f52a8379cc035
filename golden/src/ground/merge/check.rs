//! A frame's checks, as a layout states them.

use std::ops::Range;

use super::field::place;
use crate::coding::{checksum, crc};

/// How a check is computed. It is stored as the `crc` and `checksum` cores append it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// A cyclic redundancy check.
    Crc(crc::Parameters),
    /// A sum.
    Checksum(checksum::Algorithm),
}

/// A check of the bytes from `from` up to its own `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Check {
    /// How it is computed.
    pub algorithm: Algorithm,
    /// The first byte that it covers.
    pub from: usize,
    /// Where it lies.
    pub offset: usize,
}

impl Check {
    pub(super) fn place(self) -> Range<usize> {
        let length = match self.algorithm {
            Algorithm::Crc(parameters) => parameters.check_length(),
            Algorithm::Checksum(algorithm) => algorithm.check_length(),
        };
        place(self.offset, length)
    }

    /// What it covers, and itself.
    pub(super) fn span(self) -> Range<usize> {
        self.from..self.place().end
    }
}
