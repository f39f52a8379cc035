//! An unsigned value whose width is known only at run time.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Not, Shl, Shr, Sub};

use num_bigint::BigUint;

/// The run-time counterpart of `Bits<N>`, with the method names that `#[hdl_gen]` translates.
///
/// Arithmetic wraps. Of two words, the narrower is extended with zeros; a plain number takes the
/// word's width. A product is as wide as its factors together.
#[derive(Clone, Debug, Default)]
pub struct Word {
    bits: usize,
    value: BigUint,
    /// It was a `SignedWord`, and so a cast or an assignment extends its sign.
    pub(super) is_signed: bool,
}

/// The fewest bits that hold `value`.
pub fn bits_for(value: usize) -> usize {
    (usize::BITS - value.leading_zeros()) as usize
}

/// `word`, cut or extended to `bits`: with zeros, or with its sign if it was signed.
pub fn bit_cast_to(word: Word, bits: usize) -> Word {
    if word.is_signed && word.bits > 0 && word.get_bit(word.bits - 1) {
        return Word::new(bits, word.value | (Word::ones(bits).value << word.bits));
    }
    Word::new(bits, word.value)
}

impl Word {
    /// The low `bits` bits of `value`.
    pub fn new(bits: usize, value: impl Into<BigUint>) -> Self {
        let value = value.into() & Self::ones(bits).value;
        Self {
            bits,
            value,
            is_signed: false,
        }
    }

    /// `bits` ones.
    pub fn ones(bits: usize) -> Self {
        let value = (BigUint::from(1u8) << bits) - 1u8;
        Self {
            bits,
            value,
            is_signed: false,
        }
    }

    /// The bytes as a stream carries them: the first in the lowest lane.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self::new(8 * bytes.len(), BigUint::from_bytes_le(bytes))
    }

    /// The bits, the first in bit 0.
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Self {
        let mut word = Self::default();
        for bit in bits {
            word.value.set_bit(word.bits as u64, bit);
            word.bits += 1;
        }
        word
    }

    /// Every bit, from bit 0 up.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> {
        (0..self.bits).map(|index| self.get_bit(index))
    }

    /// Each byte back to front: between a stream's lanes and the order in which bits are sent.
    pub fn mirrored_bytes(&self) -> Self {
        Self::from_bits((0..self.bits).map(|index| self.get_bit(index ^ 7)))
    }

    /// The width.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The value.
    pub fn value(&self) -> &BigUint {
        &self.value
    }

    /// The value, as an index or a shift.
    pub fn index(&self) -> usize {
        usize::try_from(&self.value).unwrap_or(usize::MAX)
    }

    /// One bit; false beyond the top.
    pub fn get_bit(&self, index: usize) -> bool {
        self.value.bit(index as u64)
    }

    /// `N` bits from `offset` up; zeros beyond the top.
    pub fn get_bits<const N: usize>(&self, offset: usize) -> Self {
        Self::new(N, &self.value >> offset)
    }

    /// This word with `field`, of any width, in place of the bits from `offset` up.
    pub fn replace_bit(&self, offset: usize, field: impl Into<Self>) -> Self {
        let field = field.into();
        let old = Self::new(field.bits, &self.value >> offset);
        Self::new(self.bits, &self.value ^ ((old ^ field).value << offset))
    }

    /// Whether a bit is set.
    pub fn any(&self) -> bool {
        self.value.count_ones() > 0
    }

    /// Whether every bit is set.
    pub fn all(&self) -> bool {
        self.value.count_ones() == self.bits as u64
    }

    /// Whether an odd number of bits is set.
    pub fn xor(&self) -> bool {
        self.value.count_ones() % 2 == 1
    }
}

impl From<bool> for Word {
    fn from(bit: bool) -> Self {
        Self::new(1, bit)
    }
}

impl From<usize> for Word {
    fn from(number: usize) -> Self {
        Self::new(bits_for(number), number)
    }
}

macro_rules! wrapping_operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident, $bits:pat_param| $value:expr) => {
        impl $trait for Word {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                let bits = self.bits.max(other.bits);
                let ($a, $b, $bits) = (self.value, other.value, bits);
                Self::new(bits, $value)
            }
        }

        impl $trait<usize> for Word {
            type Output = Self;
            fn $method(self, other: usize) -> Self {
                let other = Self::new(self.bits, other);
                self.$method(other)
            }
        }
    };
}

wrapping_operator!(BitAnd, bitand, |a, b, _| a & b);
wrapping_operator!(BitOr, bitor, |a, b, _| a | b);
wrapping_operator!(BitXor, bitxor, |a, b, _| a ^ b);
wrapping_operator!(Add, add, |a, b, _| a + b);
wrapping_operator!(Sub, sub, |a, b, bits| a + (BigUint::from(1u8) << bits) - b);

impl<T: Into<Word>> Mul<T> for Word {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        let other = other.into();
        Self::new(self.bits + other.bits, self.value * other.value)
    }
}

impl<T: Into<Word>> Shl<T> for Word {
    type Output = Self;
    fn shl(self, distance: T) -> Self {
        let distance = distance.into().index().min(self.bits);
        Self::new(self.bits, self.value << distance)
    }
}

impl<T: Into<Word>> Shr<T> for Word {
    type Output = Self;
    fn shr(self, distance: T) -> Self {
        let distance = distance.into().index().min(self.bits);
        Self::new(self.bits, self.value >> distance)
    }
}

impl Not for Word {
    type Output = Self;
    fn not(self) -> Self {
        Self::ones(self.bits) ^ self
    }
}

impl<T: Into<Word> + Clone> PartialEq<T> for Word {
    fn eq(&self, other: &T) -> bool {
        self.value == other.clone().into().value
    }
}

impl<T: Into<Word> + Clone> PartialOrd<T> for Word {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(self.value.cmp(&other.clone().into().value))
    }
}
