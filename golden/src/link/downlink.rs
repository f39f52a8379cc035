//! The sending end of CCSDS 131.0-B-5, from transfer frames to channel symbols. Section 9 defines
//! the attached sync marker (ASM), and the channel access data unit (CADU) that it opens.
//!
//! The stages are FECF, Reed-Solomon or turbo, randomiser, ASM, NRZ-M and the convolutional code.
//! The last two cover the ASM and run on across frames; the others start afresh with each frame.
//!
//! ```
//! use orbitgate_golden::coding::rs_encoder::{Basis, Code, Correction, Depth};
//! use orbitgate_golden::coding::randomiser::Sequence;
//! use orbitgate_golden::link::downlink;
//!
//! let mut config = downlink::Config::new(220, Some(Sequence::Tm255));
//! config.rs = Some(Code::new(Correction::E16, Basis::Dual, Depth::new(1)?));
//!
//! let cadu = downlink::encode(&config, [[0; 220]])?.into_vec();
//! assert_eq!(cadu.len(), 256);
//! assert_eq!(cadu[..6], [0x1A, 0xCF, 0xFC, 0x1D, 0xFF, 0x48]);
//! # Ok::<(), orbitgate_golden::Error>(())
//! ```

use crate::coding::convolutional::{self, Convolutional};
use crate::coding::crc::{self, Crc};
use crate::coding::nrzm::Nrzm;
use crate::coding::randomiser::{Randomiser, Sequence};
use crate::coding::rs_encoder::{self, RsEncoder};
use crate::coding::turbo_encoder::{self, TurboEncoder};
use crate::fixed_frame::FixedFrame;
use crate::model::exact_bits;
use crate::{Bits, Error, Mode, Model, PartialByte, Verdict};

const FECF_BYTES: usize = 2;
/// Far beyond any link's, and short enough that a receiver can hold several.
const LONGEST_FRAME: usize = 1 << 24;

/// An attached sync marker. The default is the standard's `1ACFFC1D`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asm(Vec<u8>);

impl Asm {
    /// A marker of these bytes.
    ///
    /// # Errors
    /// Unless there are 1 to 32.
    pub fn new(bytes: &[u8]) -> Result<Self, Error> {
        match bytes.len() {
            1..=32 => Ok(Self(bytes.to_vec())),
            value => Err(Error::Parameter {
                name: "the length of a sync marker",
                value,
                legal: "1 to 32 bytes",
            }),
        }
    }

    /// Its bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The standard's marker for a turbo code of this rate.
    pub fn turbo(rate: turbo_encoder::Rate) -> Self {
        use turbo_encoder::Rate::{Half, Quarter, Sixth, Third};
        let mut bytes = match rate {
            Half | Quarter => 0x0347_76C7_2728_95B0_u64.to_be_bytes().to_vec(),
            Third | Sixth => 0x25D5_C0CE_8990_F6C9_461B_F79C_u128.to_be_bytes()[4..].to_vec(),
        };
        if matches!(rate, Quarter | Sixth) {
            bytes.extend(bytes.clone().iter().map(|byte| !byte));
        }
        Self(bytes)
    }
}

impl Default for Asm {
    fn default() -> Self {
        Self(vec![0x1A, 0xCF, 0xFC, 0x1D])
    }
}

/// The stages of a downlink. [`Downlink::new`] checks that they go together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The length of a transfer frame, its FECF included: up to 16 MiB.
    pub frame_bytes: usize,
    /// Whether the downlink adds the FECF, which makes its input two bytes shorter.
    pub fecf: bool,
    /// The Reed-Solomon code.
    pub rs: Option<rs_encoder::Code>,
    /// The rate of the turbo code, which goes with no other code. See [`Asm::turbo`] for its marker.
    pub turbo: Option<turbo_encoder::Rate>,
    /// The sequence that covers the frame and its check symbols, or the turbo codeword.
    pub randomiser: Option<Sequence>,
    /// The marker that opens each CADU.
    pub asm: Asm,
    /// Whether the CADUs are NRZ-M coded.
    pub nrzm: bool,
    /// The convolutional code.
    pub convolutional: Option<convolutional::Code>,
}

impl Config {
    /// An uncoded downlink with the standard marker.
    pub fn new(frame_bytes: usize, randomiser: Option<Sequence>) -> Self {
        Self {
            frame_bytes,
            fecf: false,
            rs: None,
            turbo: None,
            randomiser,
            asm: Asm::default(),
            nrzm: false,
            convolutional: None,
        }
    }

    /// The length of an input frame, if `frame_bytes` is legal.
    fn input_bytes(&self) -> Result<usize, Error> {
        let added = if self.fecf { FECF_BYTES } else { 0 };
        // The frame must keep a byte for data, and be long enough to reach every codeword.
        let shortest = (added + 1).next_multiple_of(self.rs.map_or(1, |code| code.depth.get()));
        if self.frame_bytes < shortest {
            return Err(Error::FrameLength {
                bytes: self.frame_bytes,
                nearest: vec![shortest],
            });
        }
        if let Some(code) = self.rs {
            code.validate_frame_length(self.frame_bytes)?;
        }
        if self.frame_bytes > LONGEST_FRAME {
            return Err(Error::FrameLength {
                bytes: self.frame_bytes,
                nearest: vec![LONGEST_FRAME],
            });
        }
        Ok(self.frame_bytes - added)
    }

    /// Refuses what [`Downlink::new`] does.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.turbo_code()?;
        self.input_bytes().map(drop)
    }

    /// Whether anything but its marker shows that a frame is right.
    pub(crate) fn is_checked(&self) -> bool {
        self.fecf || self.rs.is_some() || self.turbo.is_some()
    }

    /// The bytes that Reed-Solomon adds to a frame.
    pub(crate) fn rs_bytes(&self) -> usize {
        self.rs.map_or(0, rs_encoder::Code::check_length)
    }

    /// The turbo code, if there is one and it is legal here.
    pub(crate) fn turbo_code(&self) -> Result<Option<turbo_encoder::Code>, Error> {
        let Some(rate) = self.turbo else {
            return Ok(None);
        };
        if self.rs.is_some() || self.nrzm || self.convolutional.is_some() {
            return Err(Error::TurboWithOtherCode);
        }
        turbo_encoder::Code::new(self.frame_bytes, rate).map(Some)
    }
}

/// The one continuous stream that a new downlink sends for `frames`.
///
/// # Errors
/// If `config` is illegal, or a frame has the wrong length.
pub fn encode(
    config: &Config,
    frames: impl IntoIterator<Item = impl AsRef<[u8]>>,
) -> Result<Bits, Error> {
    let mut downlink = Downlink::new(config)?;
    let mut out = Vec::new();
    for frame in frames {
        if downlink.frame(frame.as_ref(), &mut out) != Verdict::Good {
            return Err(Error::FrameLength {
                bytes: frame.as_ref().len(),
                nearest: vec![downlink.input_bytes()],
            });
        }
    }
    Ok(exact_bits(out, downlink.partial_byte()))
}

/// The streaming model of the `downlink` core. A frame's output comes when the frame ends.
///
/// A short frame is padded with zeros and a long one is cut. Either still makes a whole CADU, and
/// gets [`Verdict::WrongLength`]. If the downlink adds the FECF, it complements it, so that the
/// receiver drops the frame.
#[derive(Clone, Debug)]
pub struct Downlink {
    frame: FixedFrame,
    fecf: Option<Crc>,
    rs: Option<RsEncoder>,
    turbo: Option<TurboEncoder>,
    randomiser: Option<Randomiser>,
    asm: Asm,
    nrzm: Option<Nrzm>,
    convolutional: Option<Convolutional>,
    /// Only for CADUs that end in mid-byte.
    half_bytes: Option<HalfBytePacker>,
    /// The frame, which each stage replaces with its own output.
    block: Vec<u8>,
    /// Takes turns with `block`, so that no frame allocates.
    spare: Vec<u8>,
}

impl Downlink {
    /// A model at the start of a stream.
    ///
    /// # Errors
    /// If `frame_bytes` is out of range, or the codes cannot carry it or do not go together.
    pub fn new(config: &Config) -> Result<Self, Error> {
        let turbo = config.turbo_code()?;
        Ok(Self {
            frame: FixedFrame::new(config.input_bytes()?),
            fecf: config
                .fecf
                .then(|| Crc::new(crc::Parameters::CCSDS, Mode::Append)),
            rs: config.rs.map(RsEncoder::new),
            turbo: turbo.map(TurboEncoder::new),
            randomiser: config.randomiser.map(Randomiser::new),
            asm: config.asm.clone(),
            nrzm: config.nrzm.then(Nrzm::default),
            convolutional: config
                .convolutional
                .map(|code| Convolutional::new(code, false)),
            half_bytes: turbo
                .filter(|code| !code.codeword_bits().is_multiple_of(8))
                .map(|_| HalfBytePacker::default()),
            block: Vec::new(),
            spare: Vec::new(),
        })
    }

    /// The length that an input frame must have.
    pub fn input_bytes(&self) -> usize {
        self.frame.length()
    }
}

impl Model for Downlink {
    fn push(&mut self, bytes: &[u8], _out: &mut Vec<u8>) {
        self.frame.push(bytes);
    }

    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict {
        let Self { block, spare, .. } = self;
        let verdict = self.frame.end(block);

        pass_through(&mut self.fecf, block, spare);
        if verdict != Verdict::Good {
            for fecf_byte in &mut block[self.frame.length()..] {
                *fecf_byte = !*fecf_byte;
            }
        }
        pass_through(&mut self.rs, block, spare);
        pass_through(&mut self.turbo, block, spare);
        pass_through(&mut self.randomiser, block, spare);
        block.splice(..0, self.asm.0.iter().copied());
        if let Some(packer) = &mut self.half_bytes {
            packer.pack(block);
        }
        if let Some(nrzm) = &mut self.nrzm {
            nrzm.encode_all(block);
        }
        pass_through(&mut self.convolutional, block, spare);
        out.append(block);
        verdict
    }

    fn reset(&mut self) {
        self.frame.clear();
        self.half_bytes = self.half_bytes.map(|_| HalfBytePacker::default());
        self.nrzm = self.nrzm.map(|_| Nrzm::default());
        if let Some(convolutional) = &mut self.convolutional {
            convolutional.reset();
        }
    }

    fn partial_byte(&self) -> Option<PartialByte> {
        match self.half_bytes {
            Some(packer) => packer.held.map(|byte| PartialByte { byte, bits: 4 }),
            None => self.convolutional.as_ref()?.partial_byte(),
        }
    }
}

/// Joins CADUs whose last byte is only half used, as at turbo rate 1/3.
#[derive(Clone, Copy, Debug, Default)]
struct HalfBytePacker {
    /// The end of the CADU before, in the high half.
    held: Option<u8>,
}

impl HalfBytePacker {
    fn pack(&mut self, cadu: &mut Vec<u8>) {
        match self.held.take() {
            None => self.held = cadu.pop().map(|last| last & 0xF0),
            Some(mut carried) => {
                for byte in cadu {
                    (*byte, carried) = (carried | *byte >> 4, *byte << 4);
                }
            }
        }
    }
}

/// Replaces `block` with what the stage makes of it, if there is such a stage.
fn pass_through(stage: &mut Option<impl Model>, block: &mut Vec<u8>, spare: &mut Vec<u8>) {
    if let Some(stage) = stage {
        spare.clear();
        stage.frame(block, spare);
        std::mem::swap(block, spare);
    }
}
