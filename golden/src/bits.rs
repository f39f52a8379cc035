//! Bit streams that need not fill their last byte.

use std::fmt;

use bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};

/// For work inside the crate. [`Bits`] keeps `bitvec` and its version out of the interface.
pub(crate) type BitString = BitVec<u8, Msb0>;
pub(crate) type BitStr = BitSlice<u8, Msb0>;

/// A bit stream of exact length. The first bit is the top bit of the first byte.
///
/// ```
/// use orbitgate_golden::Bits;
///
/// let bits: Bits = [true, false, true].into_iter().collect();
/// assert_eq!((bits.len(), bits.get(2)), (3, Some(true)));
/// assert_eq!(bits.into_vec(), [0b1010_0000]);
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Bits(pub(crate) BitString);

impl Bits {
    /// All the bits of these bytes.
    pub fn from_vec(bytes: Vec<u8>) -> Self {
        Self(BitString::from_vec(bytes))
    }

    /// The same from a copy.
    pub fn from_slice(bytes: &[u8]) -> Self {
        Self(BitString::from_slice(bytes))
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The bit at `index`, counted from 0.
    pub fn get(&self, index: usize) -> Option<bool> {
        self.0.get(index).map(|bit| *bit)
    }

    /// The bits in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        self.0.iter().by_vals()
    }

    /// Keeps no more than the first `length` bits.
    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    /// Its bytes, the last one padded with zeros.
    pub fn into_vec(mut self) -> Vec<u8> {
        self.0.set_uninitialized(false);
        self.0.into_vec()
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self(bits.into_iter().collect())
    }
}

impl Extend<bool> for Bits {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        self.0.extend(bits);
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.iter().map(|one| if one { '1' } else { '0' });
        write!(f, "Bits({})", String::from_iter(digits))
    }
}

#[test]
fn bits_that_were_cut_off_do_not_show_in_the_padding() {
    let mut bits = Bits::from_slice(&[0xFF; 3]);
    bits.truncate(11);
    assert_eq!(bits.into_vec(), [0xFF, 0xE0]);
}
