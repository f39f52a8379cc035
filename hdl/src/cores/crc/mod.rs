//! `crc`: any cyclic redundancy check of up to 32 bits.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Mode, Parameter, Width};
use crate::blocks::Circuit;
use crate::cores::parts::trailer;
use crate::description::Description;
use crate::design::yaml::{Fields, Node, Problem};

/// A CRC in the Rocksoft model, as the RevEng catalogue lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CrcAlgorithm {
    bits: usize,
    polynomial: u32,
    init: u32,
    reflect_in: bool,
    reflect_out: bool,
    xor_out: u32,
}

const PRESETS: [(&str, CrcAlgorithm); 9] = [
    ("ccsds", CrcAlgorithm::CCSDS),
    ("crc8", CrcAlgorithm::preset(8, 0x07, 0, false, 0)),
    ("xmodem", CrcAlgorithm::preset(16, 0x1021, 0, false, 0)),
    ("kermit", CrcAlgorithm::preset(16, 0x1021, 0, true, 0)),
    (
        "x25",
        CrcAlgorithm::preset(16, 0x1021, 0xFFFF, true, 0xFFFF),
    ),
    ("modbus", CrcAlgorithm::preset(16, 0x8005, 0xFFFF, true, 0)),
    ("crc32", CrcAlgorithm::preset(32, 0x04C1_1DB7, !0, true, !0)),
    (
        "crc32c",
        CrcAlgorithm::preset(32, 0x1EDC_6F41, !0, true, !0),
    ),
    ("mpeg2", CrcAlgorithm::preset(32, 0x04C1_1DB7, !0, false, 0)),
];

pub(super) const FECF_BYTES: usize = CrcAlgorithm::CCSDS.check_bytes();

/// The keys that spell a CRC out, in place of `preset`.
const OWN_KEYS: [&str; 7] = [
    "bits",
    "polynomial",
    "init",
    "reflect",
    "reflect_in",
    "reflect_out",
    "xor_out",
];

impl CrcAlgorithm {
    /// The frame error control field of CCSDS 132.0-B.
    pub const CCSDS: Self = Self::preset(16, 0x1021, 0xFFFF, false, 0);

    const fn preset(bits: usize, polynomial: u32, init: u32, reflect: bool, xor_out: u32) -> Self {
        Self {
            bits,
            polynomial,
            init,
            reflect_in: reflect,
            reflect_out: reflect,
            xor_out,
        }
    }

    /// The degree of the polynomial, 1 to 32.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The polynomial without its top term, x^0 in bit 0. It is odd.
    pub fn polynomial(&self) -> u32 {
        self.polynomial
    }

    /// The register at the start of a frame, not reflected.
    pub fn init(&self) -> u32 {
        self.init
    }

    /// Whether each byte enters least significant bit first.
    pub fn reflect_in(&self) -> bool {
        self.reflect_in
    }

    /// Whether the register is mirrored at the end, and sent low byte first.
    pub fn reflect_out(&self) -> bool {
        self.reflect_out
    }

    /// What the result is XORed with, after any mirroring.
    pub fn xor_out(&self) -> u32 {
        self.xor_out
    }

    /// The whole bytes that hold the CRC.
    pub const fn check_bytes(&self) -> usize {
        self.bits.div_ceil(8)
    }

    /// The keys that [`read`](Self::read) looks at.
    #[doc(hidden)]
    pub fn keys() -> impl Iterator<Item = &'static str> {
        ["preset"].into_iter().chain(OWN_KEYS)
    }

    /// The CRC that a mapping names or spells out, in a design or in any other file.
    #[doc(hidden)]
    pub fn read(fields: &Fields) -> Result<Self, Problem> {
        match (fields.get("preset"), fields.first_given(&OWN_KEYS)) {
            (None, None) => Ok(Self::CCSDS),
            (Some(preset), None) => preset.one_of("CRC preset", PRESETS),
            (None, Some(_)) => Self::read_own(fields),
            (Some(_), Some(key)) => Err(fields
                .problem(key, format!("`{key}` cannot go with `preset`"))
                .help("`preset` names a whole CRC; for your own, remove it and give `bits`, `polynomial` and `init`")),
        }
    }

    fn read_own(fields: &Fields) -> Result<Self, Problem> {
        let polynomial =
            fields.require("polynomial", "hex without the top term, such as 0x1021")?;
        let bits = fields
            .require("bits", "the length of the CRC, 1 to 32")?
            .integer(1..=32)?;
        let register = |node: &Node| node.bit_pattern(bits).map(|pattern| pattern as u32);
        if let (Some(_), Some(key)) = (
            fields.get("reflect"),
            fields.first_given(&["reflect_in", "reflect_out"]),
        ) {
            return Err(fields
                .problem(key, format!("`{key}` cannot go with `reflect`"))
                .help("give `reflect` for both, or `reflect_in` and `reflect_out`"));
        }
        let reflect = fields.or("reflect", false, Node::flag)?;
        Ok(Self {
            bits,
            polynomial: read_polynomial(polynomial, bits)?,
            init: fields.or("init", 0, register)?,
            reflect_in: fields.or("reflect_in", reflect, Node::flag)?,
            reflect_out: fields.or("reflect_out", reflect, Node::flag)?,
            xor_out: fields.or("xor_out", 0, register)?,
        })
    }
}

fn read_polynomial(node: &Node, bits: usize) -> Result<u32, Problem> {
    let top_term = 1 << bits;
    let polynomial =
        node.bit_pattern(bits)
            .map_err(|problem| match node.bit_pattern(bits + 1) {
                Ok(whole) => problem.help(format!(
                    "leave out the x^{bits} term: `0x{:X}`",
                    whole - top_term
                )),
                Err(_) => problem,
            })?;
    if polynomial % 2 == 1 {
        return Ok(polynomial as u32);
    }
    let reversed = polynomial.reverse_bits() >> (64 - bits);
    let koopman = (polynomial << 1 | 1) % top_term;
    // Both notations have the top bit set.
    let help = if reversed % 2 == 1 {
        format!(
            "if that is reversed notation write `0x{reversed:X}`, and if it is Koopman's, `0x{koopman:X}`"
        )
    } else {
        "write it with x^0 in bit 0, not in reversed or Koopman notation".to_owned()
    };
    let message = format!(
        "the polynomial {} is even, so it has no x^0 term",
        node.describe()
    );
    Err(node.problem(message).help(help))
}

/// A core that appends or checks a CRC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Crc {
    algorithm: CrcAlgorithm,
    mode: Mode,
    width: Width,
}

impl Crc {
    /// Which CRC.
    pub fn algorithm(&self) -> CrcAlgorithm {
        self.algorithm
    }

    /// Whether it adds the check bytes or tests them.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The size of an input beat.
    pub fn width(&self) -> Width {
        self.width
    }
}

impl CoreSpec for Crc {
    fn core_type() -> CoreType {
        CoreType {
            name: "crc",
            summary: "Appends or checks the CCSDS FECF or any CRC of up to 32 bits",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields =
            core.fields(&[&["type", "preset", "mode", "width"][..], &OWN_KEYS].concat())?;
        Ok(Self {
            algorithm: CrcAlgorithm::read(&fields)?,
            mode: fields.or("mode", Mode::Append, Node::choice)?,
            width: Width::read(&fields)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        let crc = self.algorithm;
        let hex = |value: u32| format!("0x{value:00$X}", crc.bits.div_ceil(4));
        vec![
            ("bits", crc.bits.to_string()),
            ("polynomial", hex(crc.polynomial)),
            ("init", hex(crc.init)),
            ("reflect_in", crc.reflect_in.to_string()),
            ("reflect_out", crc.reflect_out.to_string()),
            ("xor_out", hex(crc.xor_out)),
            ("mode", self.mode.to_string()),
            ("width", self.width.to_string()),
        ]
    }

    fn circuit(&self) -> Circuit {
        Circuit::chain(circuit::stages(
            self.algorithm,
            self.mode,
            self.width.bytes(),
        ))
    }

    fn description(&self) -> Description {
        let is_fecf = self.algorithm == CrcAlgorithm::CCSDS;
        trailer::description(self.mode, self.width.bits())
            .following(is_fecf.then_some("CCSDS 132.0-B"))
    }
}
