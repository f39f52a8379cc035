//! Any CRC of up to 32 bits, in the Rocksoft parameters that the RevEng catalogue uses.
//! The preset is the frame error control field (FECF) of CCSDS 132.0-B-3, section 4.1.6.
//!
//! The value is sent as an integer in the fewest whole bytes, zero-extended: high byte first, or
//! low byte first when the output is reflected.

use crate::coding::trailer::{Digest, Trailer, model_from_trailer};
use crate::model::output_of;
use crate::{Error, Mode, Model, Verdict};

/// Which ends of a CRC are bit-reversed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reflect {
    /// Each byte enters least significant bit first (`refin`).
    pub input: bool,
    /// The register is reversed before the final XOR (`refout`).
    pub output: bool,
}

/// The definition of one CRC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    bits: u32,
    polynomial: u32,
    init: u32,
    reflect: Reflect,
    final_xor: u32,
}

impl Parameters {
    /// The CCSDS FECF: x^16 + x^12 + x^5 + 1, starting from all ones.
    pub const CCSDS: Self = Self {
        bits: 16,
        polynomial: 0x1021,
        init: 0xFFFF,
        reflect: Reflect {
            input: false,
            output: false,
        },
        final_xor: 0,
    };

    /// A CRC from its catalogue entry. `polynomial` leaves out its top term; neither it nor `init`
    /// is reflected.
    ///
    /// # Errors
    /// If `bits` is not from 1 to 32, or a constant is wider than `bits`.
    pub fn new(
        bits: u32,
        polynomial: u32,
        init: u32,
        reflect: Reflect,
        final_xor: u32,
    ) -> Result<Self, Error> {
        if !(1..=32).contains(&bits) {
            return Err(Error::Parameter {
                name: "the width of a CRC",
                value: bits as usize,
                legal: "1 to 32 bits",
            });
        }
        for (name, value) in [
            ("polynomial", polynomial),
            ("initial value", init),
            ("final XOR", final_xor),
        ] {
            if u64::from(value) >> bits != 0 {
                return Err(Error::CrcConstant { name, value, bits });
            }
        }
        Ok(Self {
            bits,
            polynomial,
            init,
            reflect,
            final_xor,
        })
    }

    pub(crate) fn bits(self) -> u32 {
        self.bits
    }

    /// How many bytes the CRC adds to a frame.
    pub fn check_length(self) -> usize {
        self.bits.div_ceil(8) as usize
    }

    /// The unused bits below a CRC that sits at the top of a `u32`.
    fn spare_bits(self) -> u32 {
        32 - self.bits
    }
}

/// The CRC of `bytes` as a number.
pub fn value(parameters: Parameters, bytes: &[u8]) -> u32 {
    let mut divider = Divider::new(parameters);
    divider.update(bytes);
    divider.value()
}

/// The frame followed by its CRC.
pub fn append(parameters: Parameters, frame: &[u8]) -> Vec<u8> {
    output_of(Crc::new(parameters, Mode::Append), frame)
}

/// Whether the frame ends in the CRC of the bytes before it.
pub fn check(parameters: Parameters, frame: &[u8]) -> bool {
    Crc::new(parameters, Mode::Check).frame(frame, &mut Vec::new()) == Verdict::Good
}

/// The streaming model of the `crc` core.
#[derive(Clone, Debug)]
pub struct Crc(Trailer<Divider>);

impl Crc {
    /// A model at the start of a frame.
    pub fn new(parameters: Parameters, mode: Mode) -> Self {
        Self(Trailer::new(Divider::new(parameters), mode))
    }
}

model_from_trailer!(Crc);

/// Polynomial division, eight bytes at a time. The remainder sits at the top of a `u32`, so that one
/// loop serves every width, those under a byte included.
#[derive(Clone, Debug)]
pub(crate) struct Divider {
    parameters: Parameters,
    /// What 8, 16 and so on to 64 steps of division make of each top byte.
    tables: Box<[[u32; 256]; 8]>,
    remainder: u32,
}

impl Divider {
    pub(crate) fn new(parameters: Parameters) -> Self {
        let polynomial = parameters.polynomial << parameters.spare_bits();
        let step = |remainder: u32, _| (remainder << 1) ^ ((remainder >> 31) * polynomial);
        let first: [u32; 256] = std::array::from_fn(|top| (0..8).fold((top as u32) << 24, step));
        let mut tables = Box::new([first; 8]);
        for n in 1..8 {
            tables[n] = tables[n - 1].map(|rest| (rest << 8) ^ first[(rest >> 24) as usize]);
        }
        let mut divider = Self {
            parameters,
            tables,
            remainder: 0,
        };
        divider.restart();
        divider
    }

    fn value(&self) -> u32 {
        let value = if self.parameters.reflect.output {
            self.remainder.reverse_bits()
        } else {
            self.remainder >> self.parameters.spare_bits()
        };
        value ^ self.parameters.final_xor
    }
}

impl Digest for Divider {
    fn length(&self) -> usize {
        self.parameters.check_length()
    }

    fn update(&mut self, bytes: &[u8]) {
        let reflect = self.parameters.reflect.input;
        let (words, rest) = bytes.as_chunks();
        let remainder = words.iter().fold(self.remainder, |remainder, &word| {
            let word = match reflect {
                true => u64::from_le_bytes(word).reverse_bits(),
                false => u64::from_be_bytes(word),
            };
            let dividend = word ^ u64::from(remainder) << 32;
            (0..8).fold(0, |sum, n| {
                sum ^ self.tables[n][usize::from((dividend >> (8 * n)) as u8)]
            })
        });
        self.remainder = rest.iter().fold(remainder, |remainder, &byte| {
            let byte = if reflect { byte.reverse_bits() } else { byte };
            (remainder << 8) ^ self.tables[0][usize::from((remainder >> 24) as u8 ^ byte)]
        });
    }

    fn check_bytes(&self) -> impl Iterator<Item = u8> {
        let mut bytes = self.value().to_le_bytes();
        if !self.parameters.reflect.output {
            bytes[..self.length()].reverse();
        }
        bytes.into_iter().take(self.length())
    }

    fn restart(&mut self) {
        self.remainder = self.parameters.init << self.parameters.spare_bits();
    }
}
