//! `rs_encoder`: the Reed-Solomon codes of CCSDS 131.0-B, section 4.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Parameter, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::design::yaml::{Fields, Node, Problem, alternatives, choices};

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
    pub(super) const KEYS: [&str; 3] = ["e", "basis", "interleave"];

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

    pub(super) fn read(fields: &Fields) -> Result<Self, Problem> {
        Ok(Self {
            e: fields.or("e", 16, |e| e.integer_among(&[16, 8]))?,
            basis: fields.or("basis", Basis::Dual, Node::choice)?,
            interleave: fields.or("interleave", 1, |depth| depth.integer_among(&DEPTHS))?,
        })
    }

    /// Reads `width`. Each lane must serve the same codewords in every beat.
    pub(super) fn read_width(&self, fields: &Fields) -> Result<Width, Problem> {
        let width = Width::read(fields)?;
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
        Err(fields.problem("width", message).help(help))
    }

    pub(super) fn parameters(&self) -> Vec<Parameter> {
        vec![
            ("e", self.e.to_string()),
            ("basis", self.basis.to_string()),
            ("interleave", self.interleave.to_string()),
        ]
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

impl CoreSpec for RsEncoder {
    fn core_type() -> CoreType {
        CoreType {
            name: "rs_encoder",
            summary: "CCSDS Reed-Solomon (255,223) or (255,239), interleaved and shortened",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&[&["type"][..], &RsCode::KEYS, &["width"]].concat())?;
        let code = RsCode::read(&fields)?;
        Ok(Self {
            code,
            width: code.read_width(&fields)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        [
            self.code.parameters(),
            vec![("width", self.width.to_string())],
        ]
        .concat()
    }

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
