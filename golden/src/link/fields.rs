//! Headers as rows of bit fields, the first field in the top bits.

use bitvec::prelude::*;

use crate::FormatError;

/// A field's name, its width in bits and its value.
pub(crate) type Field = (&'static str, usize, u32);

/// The bytes that `fields` fill exactly.
pub(crate) fn pack<const BYTES: usize>(fields: &[Field]) -> Result<[u8; BYTES], FormatError> {
    let mut bytes = [0; BYTES];
    let mut rest = bytes.view_bits_mut::<Msb0>();
    for &(name, bits, value) in fields {
        if value >> bits != 0 {
            return Err(FormatError::Field {
                name,
                value: value as usize,
                least: 0,
                most: (1 << bits) - 1,
            });
        }
        rest[..bits].store_be(value);
        rest = &mut rest[bits..];
    }
    debug_assert!(rest.is_empty());
    Ok(bytes)
}

/// Reads the fields of a header of up to eight bytes, in sending order.
pub(crate) struct Reader(u64);

impl Reader {
    pub fn new(header: &[u8]) -> Self {
        let mut bytes = [0; 8];
        bytes[..header.len()].copy_from_slice(header);
        Self(u64::from_be_bytes(bytes))
    }

    pub fn number(&mut self, bits: u32) -> u32 {
        let value = self.0 >> (64 - bits);
        self.0 <<= bits;
        value as u32
    }

    pub fn flag(&mut self) -> bool {
        self.number(1) == 1
    }

    /// Reads the version number of `what`, which must be `expected`.
    pub fn version(
        &mut self,
        what: &'static str,
        bits: u32,
        expected: u32,
    ) -> Result<(), FormatError> {
        match self.number(bits) {
            found if found == expected => Ok(()),
            found => Err(FormatError::Version {
                what,
                found,
                expected,
            }),
        }
    }
}

/// The first `bytes` bytes of `rest`, which then holds what follows them.
pub(crate) fn take<'a>(
    rest: &mut &'a [u8],
    bytes: usize,
    what: &'static str,
) -> Result<&'a [u8], FormatError> {
    let found = rest.len();
    rest.split_off(..bytes).ok_or(FormatError::Length {
        what,
        found,
        expected: bytes,
    })
}
