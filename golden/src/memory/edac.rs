//! Hsiao codes, which correct one wrong bit in a word and detect two.
//!
//! A codeword is its data, with the check bits above.
//!
//! ```
//! use orbitgate_golden::memory::edac::{Code, Decoded};
//!
//! let code = Code::new(32)?;
//! let codeword = code.encode(0xCAFE_F00D);
//! assert_eq!(code.decode(codeword ^ 0b100), Decoded::Corrected(0xCAFE_F00D));
//! assert_eq!(code.decode(codeword ^ 0b101), Decoded::Uncorrectable);
//! # Ok::<(), orbitgate_golden::Error>(())
//! ```

use crate::Error;

/// One of the four codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    data_bits: usize,
    /// For each check bit, the data bits whose parity it is.
    rows: &'static [u64],
    /// The check bits that have odd parity, so that a stuck word is no codeword.
    odd: u8,
}

/// What a codeword holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    /// This data, with no error.
    Clean(u64),
    /// This data, after one bit was corrected.
    Corrected(u64),
    /// More than one bit is wrong.
    Uncorrectable,
}

impl Decoded {
    /// The data, if it is known.
    pub fn data(self) -> Option<u64> {
        match self {
            Self::Clean(data) | Self::Corrected(data) => Some(data),
            Self::Uncorrectable => None,
        }
    }
}

impl Code {
    /// The code for words of 8, 16, 32 or 64 bits.
    pub fn new(data_bits: usize) -> Result<Self, Error> {
        let (rows, odd): (&[u64], u8) = match data_bits {
            8 => (&[0x5B, 0xAD, 0x36, 0xC7, 0xF8], 0x1B),
            16 => (&[0x2B1B, 0x456D, 0x16B6, 0x98C7, 0xE0F8, 0xFF00], 0x0F),
            32 => (
                &[
                    0x088C_965B,
                    0x1135_2AAD,
                    0x225A_4D36,
                    0x4460_71C7,
                    0x8783_81F8,
                    0xF803_FE00,
                    0xFFFC_0000,
                ],
                0x09,
            ),
            64 => (
                &[
                    0xF104_2258_44B1_2CB7,
                    0xE308_44A8_8952_555B,
                    0xC710_8931_1264_9A6D,
                    0x8F21_11C2_2388_E38E,
                    0x1F42_1E04_3C0F_03F0,
                    0x3E83_E007_C00F_FC00,
                    0x7CFC_0007_FFF0_0000,
                    0xF8FF_FFF8_0000_0000,
                ],
                0x0F,
            ),
            _ => {
                return Err(Error::Parameter {
                    name: "the data bits of a word",
                    value: data_bits,
                    legal: "8, 16, 32 or 64",
                });
            }
        };
        Ok(Self {
            data_bits,
            rows,
            odd,
        })
    }

    /// The bits of data in a codeword.
    pub fn data_bits(self) -> usize {
        self.data_bits
    }

    /// All the bits of a codeword.
    pub fn codeword_bits(self) -> usize {
        self.data_bits + self.rows.len()
    }

    /// The codeword of the low bits of `data`.
    pub fn encode(self, data: u64) -> u128 {
        let data = self.data_of(data.into());
        u128::from(self.parities(data) ^ self.odd) << self.data_bits | u128::from(data)
    }

    /// The data of a codeword that may have been damaged. Bits above the codeword are ignored.
    pub fn decode(self, codeword: u128) -> Decoded {
        let data = self.data_of(codeword);
        let checks = ((codeword ^ self.encode(data)) >> self.data_bits) as u8;
        let syndrome = checks & u8::MAX >> (8 - self.rows.len());
        if syndrome == 0 {
            return Decoded::Clean(data);
        }
        if syndrome.is_power_of_two() {
            return Decoded::Corrected(data);
        }
        // The wrong bit is in every row that fails, and in none that holds.
        let suspects = self
            .rows
            .iter()
            .enumerate()
            .fold(u64::MAX, |suspects, (index, &row)| {
                suspects
                    & if syndrome >> index & 1 == 1 {
                        row
                    } else {
                        !row
                    }
            });
        match suspects {
            0 => Decoded::Uncorrectable,
            bit => Decoded::Corrected(data ^ bit),
        }
    }

    fn data_of(self, codeword: u128) -> u64 {
        codeword as u64 & u64::MAX >> (64 - self.data_bits)
    }

    fn parities(self, data: u64) -> u8 {
        let parity = |row: &u64| (row & data).count_ones() as u8 & 1;
        self.rows
            .iter()
            .rev()
            .fold(0, |bits, row| bits << 1 | parity(row))
    }
}
