//! The numbers in a record.

use std::ops::Range;

/// An unsigned number of 1 to 8 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    offset: usize,
    bytes: usize,
    little_endian: bool,
    mask: u64,
}

impl Field {
    /// A big-endian number that fills its bytes.
    pub fn new(offset: usize, bytes: usize) -> Self {
        Self {
            offset,
            bytes,
            little_endian: false,
            mask: u64::MAX >> (64 - 8 * bytes.clamp(1, 8)),
        }
    }

    /// The same with its low byte first.
    #[must_use]
    pub fn little_endian(mut self) -> Self {
        self.little_endian = true;
        self
    }

    /// Only these adjacent bits of it, shifted down.
    #[must_use]
    pub fn with_mask(self, mask: u64) -> Self {
        Self { mask, ..self }
    }

    pub(super) fn validate(self) -> Result<(), String> {
        let ones = self.mask.checked_shr(self.mask.trailing_zeros());
        if !(1..=8).contains(&self.bytes) {
            Err(format!("has {} bytes, and a number has 1 to 8", self.bytes))
        } else if ones.is_none_or(|ones| ones & ones.wrapping_add(1) != 0) {
            Err("needs a mask of one or more adjacent bits".to_owned())
        } else if self.mask > Self::new(0, self.bytes).mask {
            Err("has a mask that is wider than its bytes".to_owned())
        } else {
            Ok(())
        }
    }

    pub(super) fn place(self) -> Range<usize> {
        place(self.offset, self.bytes)
    }

    pub(super) fn bits(self) -> u32 {
        self.mask.count_ones()
    }

    pub(super) fn modulus(self) -> i128 {
        1 << self.bits()
    }

    pub(super) fn shares_bits_with(mut self, mut other: Self) -> bool {
        if self.offset.abs_diff(other.offset) >= 8 {
            return false;
        }
        let start = self.offset.min(other.offset);
        (self.offset, other.offset) = (self.offset - start, other.offset - start);
        let mut record = [0; 16];
        self.write(&mut record, u64::MAX);
        other.read(&record) != 0
    }

    fn word(self, record: &[u8]) -> u64 {
        let (bytes, push) = (record[self.place()].iter(), |word, &byte| {
            word << 8 | u64::from(byte)
        });
        match self.little_endian {
            true => bytes.rfold(0, push),
            false => bytes.fold(0, push),
        }
    }

    pub(super) fn read(self, record: &[u8]) -> u64 {
        (self.word(record) & self.mask) >> self.mask.trailing_zeros()
    }

    /// Writes as many of the low bits of `value` as fit.
    pub(super) fn write(self, record: &mut [u8], value: u64) {
        let word = self.word(record) & !self.mask | value << self.mask.trailing_zeros() & self.mask;
        let bytes = &mut record[self.place()];
        bytes.copy_from_slice(&word.to_le_bytes()[..self.bytes]);
        if !self.little_endian {
            bytes.reverse();
        }
    }
}

pub(super) fn place(offset: usize, bytes: usize) -> Range<usize> {
    offset..offset.saturating_add(bytes)
}
