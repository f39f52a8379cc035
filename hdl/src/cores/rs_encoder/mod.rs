//! `rs_encoder`: the Reed-Solomon codes of CCSDS 131.0-B, section 4.

pub(super) mod circuit;

use super::{CoreSpec, Declared, WIDTH, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::keys::*;
use crate::yaml::{alternatives, choices};

choices! {
    /// How a byte stands for an element of GF(256).
    pub enum Basis ("basis") {
        /// Berlekamp's dual basis, which the standard prescribes.
        Dual = "dual",
        /// Powers of alpha.
        Conventional = "conventional",
    }
}

const DEPTHS: [usize; 6] = [1, 2, 3, 4, 5, 8];

/// A Reed-Solomon code and its interleaving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RsCode {
    e: usize,
    basis: Basis,
    interleave: usize,
}

impl RsCode {
    /// The symbol errors that a codeword can correct: 16 or 8.
    pub fn e(&self) -> usize {
        self.e
    }

    /// The basis of the bytes that are sent.
    pub fn basis(&self) -> Basis {
        self.basis
    }

    /// The codewords in a frame: 1 to 5, or 8.
    pub fn interleave(&self) -> usize {
        self.interleave
    }

    /// The bytes that the code adds to a frame.
    pub fn check_bytes(&self) -> usize {
        2 * self.e * self.interleave
    }

    /// The longest frame, which needs no virtual fill.
    pub fn max_frame_bytes(&self) -> usize {
        (255 - 2 * self.e) * self.interleave
    }

    /// Whether a frame of this length gives each codeword an equal share that fits.
    pub(super) fn takes_frame_of(&self, bytes: usize) -> bool {
        bytes.is_multiple_of(self.interleave) && (1..=self.max_frame_bytes()).contains(&bytes)
    }

    /// Reads [`CODE_KEYS`].
    pub(super) fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            e: keys.value(&E)?,
            basis: keys.value(&BASIS)?,
            interleave: keys.value(&INTERLEAVE)?,
        })
    }

    /// Reads `width`. Each lane must serve the same codewords in every beat.
    pub(super) fn read_width(&self, keys: &Values) -> Result<Width, Problem> {
        let width = Width::read(keys)?;
        let (depth, lanes) = (self.interleave, width.bytes());
        if depth.is_multiple_of(lanes) {
            return Ok(width);
        }
        let widths = Width::LEGAL_BITS
            .iter()
            .filter(|&bits| depth.is_multiple_of(bits / 8));
        let mut help = format!("set `width` to {}", alternatives(widths));
        let depths = alternatives(DEPTHS.iter().filter(|depth| depth.is_multiple_of(lanes)));
        if !depths.is_empty() {
            help += &format!(", or `interleave` to {depths}");
        }
        let message = format!(
            "a width of {width} is {lanes} bytes a beat, which does not divide the interleaving depth of {depth}"
        );
        Err(keys.problem(&WIDTH, message).help(help))
    }
}

/// A core that appends Reed-Solomon check bytes. `tlast` sets the virtual fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RsEncoder {
    code: RsCode,
    width: Width,
}

impl RsEncoder {
    /// The code.
    pub fn code(&self) -> RsCode {
        self.code
    }

    /// The size of a beat. Its bytes divide the interleaving depth.
    pub fn width(&self) -> Width {
        self.width
    }
}

keys! {
    CODE_KEYS {
        /// Wrong bytes that a codeword can correct: 16 is RS(255,223), 8 is RS(255,239).
        E: usize = key("e", &Among(&[16, 8])).or("16");
        /// Basis of the bytes sent: the standard's is dual.
        BASIS: Basis = key("basis", &words()).or("dual");
        /// Interleaving depth: codewords in a frame.
        INTERLEAVE: usize = key("interleave", &Among(&DEPTHS)).or("1");
    }

    KEYS {
        CODE_KEYS;
        /// Input bits in a beat, whose bytes divide the interleaving depth.
        RS_WIDTH: usize = WIDTH.sweep("8|16|24|32|40|64");
    }
}

impl Declared for RsEncoder {
    const NAME: &str = "rs_encoder";
    const SUMMARY: &str = "CCSDS Reed-Solomon (255,223) or (255,239), interleaved and shortened";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "",
        "e: 8, basis: conventional, interleave: 5",
        "interleave: 8, width: 32",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let code = RsCode::read(keys)?;
        Ok(Self {
            code,
            width: code.read_width(keys)?,
        })
    }
}

impl CoreSpec for RsEncoder {
    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::RsEncoder::new(self.code, self.width.bytes()))
    }

    fn description(&self) -> Description {
        let bits = self.width.bits();
        Description::streaming(Stream::input(bits), Stream::output(bits))
            .sending(bits, 1)
            .following(["CCSDS 131.0-B, section 4"])
    }
}
