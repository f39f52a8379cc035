//! Byte-wise checksums, as found in recorder and payload formats. CCSDS channel coding has none.

use crate::coding::trailer::{Digest, Trailer, model_from_trailer};
use crate::model::output_of;
use crate::{Mode, Model, Verdict};

/// Which checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The sum of the bytes modulo 256.
    Sum8,
    /// The sum of the bytes modulo 65536, high byte first.
    Sum16,
    /// The XOR of the bytes.
    Xor8,
    /// Fletcher's two sums modulo 255, each from 0 to 254. The sum of sums goes first.
    Fletcher16,
}

impl Algorithm {
    /// How many bytes the checksum adds to a frame.
    pub fn check_length(self) -> usize {
        match self {
            Self::Sum8 | Self::Xor8 => 1,
            Self::Sum16 | Self::Fletcher16 => 2,
        }
    }
}

/// The frame followed by its checksum.
pub fn append(algorithm: Algorithm, frame: &[u8]) -> Vec<u8> {
    output_of(Checksum::new(algorithm, Mode::Append), frame)
}

/// Whether the frame ends in the checksum of the bytes before it.
pub fn check(algorithm: Algorithm, frame: &[u8]) -> bool {
    Checksum::new(algorithm, Mode::Check).frame(frame, &mut Vec::new()) == Verdict::Good
}

/// The streaming model of the `checksum` core.
#[derive(Clone, Debug)]
pub struct Checksum(Trailer<Sum>);

impl Checksum {
    /// A model at the start of a frame.
    pub fn new(algorithm: Algorithm, mode: Mode) -> Self {
        Self(Trailer::new(Sum::new(algorithm), mode))
    }
}

model_from_trailer!(Checksum);

#[derive(Clone, Debug)]
pub(crate) struct Sum {
    algorithm: Algorithm,
    /// The checksum is the low `check_length` bytes.
    value: u16,
}

impl Sum {
    pub(crate) fn new(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            value: 0,
        }
    }
}

impl Digest for Sum {
    fn length(&self) -> usize {
        self.algorithm.check_length()
    }

    fn update(&mut self, bytes: &[u8]) {
        let bytes = bytes.iter().map(|&byte| u16::from(byte));
        self.value = match self.algorithm {
            Algorithm::Sum8 | Algorithm::Sum16 => bytes.fold(self.value, u16::wrapping_add),
            Algorithm::Xor8 => bytes.fold(self.value, |value, byte| value ^ byte),
            Algorithm::Fletcher16 => {
                let (mut sum_of_sums, mut sum) = (self.value >> 8, self.value & 0xFF);
                for byte in bytes {
                    sum = (sum + byte) % 255;
                    sum_of_sums = (sum_of_sums + sum) % 255;
                }
                (sum_of_sums << 8) | sum
            }
        };
    }

    fn check_bytes(&self) -> impl Iterator<Item = u8> {
        self.value.to_be_bytes().into_iter().skip(2 - self.length())
    }

    fn restart(&mut self) {
        self.value = 0;
    }
}
