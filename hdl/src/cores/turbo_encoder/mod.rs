//! `turbo_encoder`: the turbo codes of CCSDS 131.0-B, section 6.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Parameter};
use crate::blocks::Circuit;
use crate::cores::parts::frame_error;
use crate::cores::parts::guarded::Guarded;
use crate::description::{Description, Stream};
use crate::design::yaml::{Fields, Node, Problem, alternatives, choices};

const FRAME_BYTES: [usize; 4] = [223, 446, 892, 1115];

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

    /// The code at `rate` for the `frame_bytes` among these fields.
    pub(super) fn read(fields: &Fields, rate: TurboRate) -> Result<Self, Problem> {
        let lengths = alternatives(FRAME_BYTES);
        let node = fields.require("frame_bytes", &lengths)?;
        match node.number() {
            Some(bytes) if !FRAME_BYTES.contains(&bytes) => Err(node
                .problem(format!("the turbo code has no frame of {bytes} bytes"))
                .help(format!("its frames, FECF included, have {lengths} bytes"))),
            _ => Ok(Self {
                frame_bytes: node.integer_among(&FRAME_BYTES)?,
                rate,
            }),
        }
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

impl CoreSpec for TurboEncoder {
    fn core_type() -> CoreType {
        CoreType {
            name: "turbo_encoder",
            summary: "CCSDS turbo code, rates 1/2 to 1/6, at an information bit a clock",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&["type", "frame_bytes", "rate", "width"])?;
        fields.or("width", 8, |width| {
            let help = "the encoder takes a bit a clock, so its ports are a byte wide";
            width
                .integer_among(&[8])
                .map_err(|problem| problem.help(help))
        })?;
        let code = TurboCode::read(&fields, fields.choice("rate")?)?;
        Ok(Self { code })
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            ("frame_bytes", self.code.frame_bytes.to_string()),
            ("rate", self.code.rate.to_string()),
        ]
    }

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
