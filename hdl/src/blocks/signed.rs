//! A value in two's complement whose width is known only at run time.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Shl, Shr, Sub};

use num_bigint::BigInt;

use super::Word;

/// What `.signed()` gives in a block, and [`Word::to_signed_bits`] outside one. `.into()` makes it
/// a word again, and an assignment or `bit_cast_to` then extends its sign.
///
/// Arithmetic wraps at the width of the wider operand, and a plain number is as wide as it needs
/// to be. A product is as wide as its factors together, and `>>` rounds towards minus infinity.
#[derive(Clone, Debug)]
pub struct SignedWord {
    bits: usize,
    value: BigInt,
}

impl Word {
    /// The same bits, read in two's complement.
    pub fn to_signed_bits(&self) -> SignedWord {
        SignedWord::wrapping(self.bits(), self.value().clone().into())
    }
}

impl SignedWord {
    /// The low `bits` bits of `value`.
    pub fn new(bits: usize, value: i128) -> Self {
        Self::wrapping(bits, value.into())
    }

    fn wrapping(bits: usize, value: BigInt) -> Self {
        let range = BigInt::from(1) << bits;
        let half = &range >> 1;
        let value = ((value + &half) & (range - 1)) - half;
        Self { bits, value }
    }
}

impl From<SignedWord> for Word {
    fn from(SignedWord { bits, value }: SignedWord) -> Self {
        let mut word = Self::from_bits((0..bits as u64).map(|index| value.bit(index)));
        word.is_signed = true;
        word
    }
}

macro_rules! from_number {
    ($($number:ty),*) => {$(
        impl From<$number> for SignedWord {
            fn from(number: $number) -> Self {
                let bits = BigInt::from(number.max(!number)).bits() as usize + 1;
                Self::wrapping(bits, number.into())
            }
        }
    )*};
}

from_number!(i32, isize);

impl From<usize> for SignedWord {
    fn from(number: usize) -> Self {
        Self::wrapping(super::bits_for(number) + 1, number.into())
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $width:expr) => {
        impl<T: Into<SignedWord>> $trait<T> for SignedWord {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                let other = other.into();
                Self::wrapping(
                    $width(self.bits, other.bits),
                    self.value.$method(other.value),
                )
            }
        }
    };
}

operator!(Add, add, usize::max);
operator!(Sub, sub, usize::max);
operator!(Mul, mul, usize::add);

macro_rules! shift {
    ($trait:ident, $method:ident) => {
        impl<T: Into<Word>> $trait<T> for SignedWord {
            type Output = Self;
            fn $method(self, distance: T) -> Self {
                let distance = distance.into().index().min(self.bits);
                Self::wrapping(self.bits, self.value.$method(distance))
            }
        }
    };
}

shift!(Shl, shl);
shift!(Shr, shr);

impl Neg for SignedWord {
    type Output = Self;
    fn neg(self) -> Self {
        Self::wrapping(self.bits, -self.value)
    }
}

impl<T: Into<SignedWord> + Clone> PartialEq<T> for SignedWord {
    fn eq(&self, other: &T) -> bool {
        self.value == other.clone().into().value
    }
}

impl<T: Into<SignedWord> + Clone> PartialOrd<T> for SignedWord {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(self.value.cmp(&other.clone().into().value))
    }
}
