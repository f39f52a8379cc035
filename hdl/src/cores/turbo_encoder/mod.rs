//! `turbo_encoder`: the turbo codes of CCSDS 131.0-B, section 6.

pub(super) mod circuit;

use super::{CoreSpec, Declared, WIDTH};
use crate::blocks::Circuit;
use crate::cores::parts::frame_error;
use crate::cores::parts::guarded::Guarded;
use crate::description::{Description, Stream};
use crate::keys::*;
use crate::yaml::choices;

const LENGTHS: [usize; 4] = [223, 446, 892, 1115];

choices! {
    /// Information bits for each symbol of a turbo code, leaving its tail aside.
    pub enum TurboRate ("turbo rate") {
        /// 1/2.
        Half = "1/2",
        /// 1/3.
        Third = "1/3",
        /// 1/4.
        Quarter = "1/4",
        /// 1/6.
        Sixth = "1/6",
    }
}

impl TurboRate {
    /// The symbols that are sent for each information bit.
    pub fn symbols_per_bit(self) -> usize {
        match self {
            Self::Half => 2,
            Self::Third => 3,
            Self::Quarter => 4,
            Self::Sixth => 6,
        }
    }

    /// The standard's attached sync marker for this rate (section 9.3).
    pub(super) fn asm(self) -> Vec<u8> {
        const SHORT: &[u8] = b"\x03\x47\x76\xC7\x27\x28\x95\xB0";
        const LONG: &[u8] = b"\x25\xD5\xC0\xCE\x89\x90\xF6\xC9\x46\x1B\xF7\x9C";
        let then_complement = |marker: &[u8]| {
            let complement = marker.iter().map(|byte| !byte);
            marker.iter().copied().chain(complement).collect()
        };
        match self {
            Self::Half => SHORT.to_vec(),
            Self::Third => LONG.to_vec(),
            Self::Quarter => then_complement(SHORT),
            Self::Sixth => then_complement(LONG),
        }
    }
}

/// The turbo code for one frame length at one rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TurboCode {
    frame_bytes: usize,
    rate: TurboRate,
}

impl TurboCode {
    const TAIL_STEPS: usize = 4;

    /// The length of a frame: 223, 446, 892 or 1115.
    pub fn frame_bytes(&self) -> usize {
        self.frame_bytes
    }

    /// The rate.
    pub fn rate(&self) -> TurboRate {
        self.rate
    }

    /// The length of a codeword, its tail included.
    pub fn codeword_bits(&self) -> usize {
        (8 * self.frame_bytes + Self::TAIL_STEPS) * self.rate.symbols_per_bit()
    }

    /// The clocks that a codeword takes: a step of the code in each, until its last byte is full.
    pub fn codeword_clocks(&self) -> usize {
        let padded = self.codeword_bits().next_multiple_of(8);
        padded.div_ceil(self.rate.symbols_per_bit())
    }

    /// The code at `rate` for the `frame_bytes` among these keys.
    pub(super) fn read(keys: &Values, rate: TurboRate) -> Result<Self, Problem> {
        let frame_bytes = keys.value(&FRAME_BYTES)?;
        Ok(Self { frame_bytes, rate })
    }
}

/// A core that turns each frame into a turbo codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TurboEncoder {
    code: TurboCode,
}

impl TurboEncoder {
    /// The code.
    pub fn code(&self) -> TurboCode {
        self.code
    }
}

keys! {
    KEYS {
        /// Bytes in a transfer frame, FECF included.
        FRAME_BYTES: usize = key("frame_bytes", &Among(&LENGTHS))
            .help("the turbo code's frames, FECF included, have `223`, `446`, `892` or `1115` bytes");
        /// Nominal rate of the turbo code.
        RATE: TurboRate = key("rate", &words());
        BYTE_WIDE: usize = WIDTH.within(&Among(&[8])).silent().unswept()
            .help("the encoder takes a bit a clock, so its ports are a byte wide");
    }
}

impl Declared for TurboEncoder {
    const NAME: &str = "turbo_encoder";
    const SUMMARY: &str = "CCSDS turbo code, rates 1/2 to 1/6, at an information bit a clock";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &["frame_bytes: 223, rate: 1/2"];

    fn read(keys: &Values) -> Result<Self, Problem> {
        keys.value(&BYTE_WIDE)?;
        let code = TurboCode::read(keys, keys.value(&RATE)?)?;
        Ok(Self { code })
    }
}

impl CoreSpec for TurboEncoder {
    fn circuit(&self) -> Circuit {
        let stages = circuit::stages(self.code).into();
        Circuit::stream(Guarded::new(self.code.frame_bytes, stages))
    }

    fn description(&self) -> Description {
        Description::streaming(Stream::input(8), Stream::output(8))
            .with_sidebands([frame_error()])
            .sending(self.code.codeword_bits(), self.code.codeword_clocks())
            .following(["CCSDS 131.0-B, section 6"])
    }
}
