//! A CRC's register one bit at a time, from which the circuit's matrices are worked out.

use crate::blocks::{Word, bit_cast_to};
use crate::cores::CrcAlgorithm;

/// Every operation is linear in its words.
#[derive(Clone, Copy)]
pub struct Polynomial(pub CrcAlgorithm);

impl Polynomial {
    pub fn word(self, value: u32) -> Word {
        Word::new(self.0.bits(), value)
    }

    /// The register after the bytes of `data`.
    pub fn absorb(self, register: Word, data: &Word) -> Word {
        let in_order = if self.0.reflect_in() {
            data.clone()
        } else {
            data.mirrored_bytes()
        };
        in_order.iter().fold(register, |register, bit| {
            let feedback = register.get_bit(self.0.bits() - 1) ^ bit;
            (register << 1) ^ self.word(self.0.polynomial() * u32::from(feedback))
        })
    }

    /// The register as it was before `bytes` zeros. The polynomial is odd, so bit 0 shows what
    /// was fed back.
    pub fn unwind(self, register: Word, bytes: usize) -> Word {
        (0..8 * bytes).fold(register, |register, _| {
            let feedback = register.get_bit(0);
            let shifted = register ^ self.word(self.0.polynomial() * u32::from(feedback));
            (shifted >> 1).replace_bit(self.0.bits() - 1, feedback)
        })
    }

    /// The register as the CRC's value, before the final XOR.
    pub fn value(self, register: Word) -> Word {
        if self.0.reflect_out() {
            Word::from_bits(register.iter().rev())
        } else {
            register
        }
    }

    /// A value as check bytes, the first in the lowest lane.
    pub fn in_lanes(self, value: Word) -> Word {
        let low_first = bit_cast_to(value, 8 * self.0.check_bytes());
        if self.0.reflect_out() {
            low_first
        } else {
            Word::from_bits(low_first.iter().rev()).mirrored_bytes()
        }
    }
}
