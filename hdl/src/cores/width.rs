//! The `width` key, which every stream core takes.

use std::fmt;

use crate::keys::*;

pub(super) const WIDTH: Key<usize> = key("width", &Among(&Width::LEGAL_BITS))
    .or("8")
    .meaning("Input bits in a beat")
    .help("`width` is the number of input bits in a beat");

/// The size of an input beat: 1 to 8 whole bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width {
    bytes: usize,
}

impl Width {
    pub(super) const LEGAL_BITS: [usize; 8] = [8, 16, 24, 32, 40, 48, 56, 64];

    /// Bits in a beat.
    pub fn bits(self) -> usize {
        8 * self.bytes
    }

    /// Byte lanes in a beat.
    pub fn bytes(self) -> usize {
        self.bytes
    }

    pub(super) fn read(keys: &Values) -> Result<Self, Problem> {
        keys.value(&WIDTH).map(|bits| Self { bytes: bits / 8 })
    }
}

/// Displays the bits, as a design file gives them.
impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bits().fmt(f)
    }
}
