//! `crc`: any cyclic redundancy check of up to 32 bits.

pub(super) mod circuit;

use super::{CoreSpec, Declared, Family, MODE, Mode, WIDTH, Width};
use crate::blocks::Circuit;
use crate::cores::parts::trailer;
use crate::description::Description;
use crate::keys::*;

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

    /// The keys that [`read`](Self::read) takes.
    #[doc(hidden)]
    pub const KEYS: Table = ALGORITHM_KEYS;

    /// The CRC that a mapping names or spells out, in a design or in any other file.
    #[doc(hidden)]
    pub fn read(keys: &Values) -> Result<Self, Problem> {
        if !keys.has(&OWN_KEYS) {
            return keys.value(&PRESET);
        }
        let (bits, reflect) = (keys.value(&BITS)?, keys.value(&REFLECT)?);
        let register = |key| keys.checked(key, |node| node.bit_pattern(bits));
        Ok(Self {
            bits,
            polynomial: keys.checked(&POLYNOMIAL, |node| check_polynomial(node, bits))? as u32,
            init: register(&INIT)? as u32,
            reflect_in: keys.value(&REFLECT_IN)? || reflect,
            reflect_out: keys.value(&REFLECT_OUT)? || reflect,
            xor_out: register(&XOR_OUT)? as u32,
        })
    }

    /// Makes the header spell it out, so that nobody need look a preset up.
    fn echo(&self, keys: &Values) {
        let hex = |value: u32| format!("0x{value:00$X}", self.bits.div_ceil(4));
        keys.echo_as(&BITS, self.bits);
        keys.echo_as(&POLYNOMIAL, hex(self.polynomial));
        keys.echo_as(&INIT, hex(self.init));
        keys.echo_as(&REFLECT_IN, self.reflect_in);
        keys.echo_as(&REFLECT_OUT, self.reflect_out);
        keys.echo_as(&XOR_OUT, hex(self.xor_out));
    }
}

fn check_polynomial(node: &Node, bits: usize) -> Result<(), Problem> {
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
        return Ok(());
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

keys! {
    /// The keys that spell a CRC out.
    OWN_KEYS {
        /// Bits in the CRC.
        BITS: usize = key("bits", &Whole(1..=32)).optional().sweep("3|12|21|31");
        /// Generator polynomial in hex, without its top term: x^16 + x^12 + x^5 + 1 is `0x1021`.
        POLYNOMIAL: u64 = key("polynomial", &Hex).optional();
        /// Register at the start of a frame, not reflected.
        INIT: u64 = key("init", &Hex).or("0");
        /// Sets both `reflect_in` and `reflect_out`.
        REFLECT: bool = key("reflect", &Flag).or("false").silent();
        /// Each byte enters least significant bit first.
        REFLECT_IN: bool = key("reflect_in", &Flag).or("false");
        /// The result is mirrored and sent low byte first.
        REFLECT_OUT: bool = key("reflect_out", &Flag).or("false");
        /// Value XORed with the result.
        XOR_OUT: u64 = key("xor_out", &Hex).or("0");
    }

    ALGORITHM_KEYS {
        /// Name of a standard CRC, in place of its parameters.
        PRESET: CrcAlgorithm = key("preset", &Words("CRC preset", &PRESETS)).or("ccsds").silent();
        OWN_KEYS;

        [Given(&PRESET)] => Refuse(
            &[&OWN_KEYS],
            "cannot go with `preset`",
            "`preset` names a whole CRC; for your own, remove it and give `bits`, `polynomial` \
             and `init`",
        );
        [Given(&OWN_KEYS)] => Require(&[&POLYNOMIAL, &BITS]);
        [Given(&REFLECT)] => Refuse(
            &[&REFLECT_IN, &REFLECT_OUT],
            "cannot go with `reflect`",
            "give `reflect` for both, or `reflect_in` and `reflect_out`",
        );
    }

    KEYS {
        ALGORITHM_KEYS;
        MODE;
        WIDTH;
    }
}

impl Declared for Crc {
    const NAME: &str = "crc";
    const SUMMARY: &str = "Appends or checks the CCSDS FECF or any CRC of up to 32 bits";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "",
        "width: 64",
        "preset: crc32, width: 24",
        "preset: crc32, mode: check, width: 16",
        "bits: 1, polynomial: 0x1, width: 40",
        "bits: 12, polynomial: 0x80F, reflect_out: true, mode: check",
    ];
    const SWEEP: &[Family] = &[
        Family("", &[&PRESET, &MODE, &WIDTH]),
        Family(
            "polynomial: 0x5, init: 0x3, xor_out: 0x6",
            &[&BITS, &REFLECT_IN, &REFLECT_OUT, &MODE, &WIDTH],
        ),
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let algorithm = CrcAlgorithm::read(keys)?;
        algorithm.echo(keys);
        Ok(Self {
            algorithm,
            mode: keys.value(&MODE)?,
            width: Width::read(keys)?,
        })
    }
}

impl CoreSpec for Crc {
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
