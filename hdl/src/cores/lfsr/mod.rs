//! `lfsr`: a generator of chips, with the spreading sequences of C/S T.018 as presets.

pub(super) mod circuit;
mod polynomial;

pub(crate) use polynomial::spelt;

use super::{CoreSpec, Declared, Family};
use crate::blocks::Circuit;
use crate::description::{Description, Framing, Qualifier, Sideband, Stream};
use crate::keys::*;
use crate::yaml::choices;
use polynomial::{MAX_DEGREE, Polynomial};

choices! {
    /// A spreading sequence of C/S T.018, Table 2.2.
    pub enum LfsrPreset ("LFSR preset") {
        /// The I channel of a normal burst.
        T018NormalI = "t018_normal_i",
        /// The Q channel of a normal burst.
        T018NormalQ = "t018_normal_q",
        /// The I channel of a self-test burst.
        T018SelfTestI = "t018_self_test_i",
        /// The Q channel of a self-test burst.
        T018SelfTestQ = "t018_self_test_q",
    }
}

/// A core that sends a linear recurring sequence without end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lfsr {
    preset: Option<LfsrPreset>,
    polynomial: u128,
    seed: u64,
    width: usize,
}

impl Lfsr {
    /// The preset, if the design names one.
    #[doc(hidden)]
    pub fn preset(&self) -> Option<LfsrPreset> {
        self.preset
    }

    /// The polynomial, with x^n in bit `n`. Its degree is 1 to 64, and it is odd.
    pub fn polynomial(&self) -> u128 {
        self.polynomial
    }

    /// The first chips, from bit 0 up. It is not zero.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The chips in a beat: 1 to 64.
    pub fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn of(preset: LfsrPreset, width: usize) -> Self {
        let seed = match preset {
            LfsrPreset::T018NormalI => 0x00_0001,
            LfsrPreset::T018NormalQ => 0x1A_C1FC,
            LfsrPreset::T018SelfTestI => 0x52_C9F0,
            LfsrPreset::T018SelfTestQ => 0x3C_E928,
        };
        Self {
            preset: Some(preset),
            polynomial: 0x84_0001,
            seed,
            width,
        }
    }
}

keys! {
    KEYS {
        /// Spreading sequence of C/S T.018.
        PRESET: LfsrPreset = key("preset", &words()).optional();
        /// Feedback polynomial of degree 1 to 64, with its top term and an x^0 term.
        POLYNOMIAL: u128 = key("polynomial", &Polynomial).optional()
            .if_missing("such as `x^23 + x^18 + 1`; or add `preset`, such as `t018_normal_i`")
            .sweep("[1, 0]|[7, 6, 0]|[31, 28, 0]|[64, 63, 61, 60, 0]");
        /// First chips in hex, from bit 0 up: not zero.
        SEED: u64 = key("seed", &Hinted(Hex, r#"{"not": {"const": 0}}"#)).or_computed("all ones");
        /// Chips in a beat.
        CHIPS: usize = key("width", &Whole(1..=64)).or("1").sweep("1|2|7|8|33|64")
            .help("`width` is the number of chips in a beat");

        [Given(&PRESET)] => Refuse(
            &[&POLYNOMIAL, &SEED],
            "cannot go with `preset`",
            "for a sequence of your own, remove `preset` and give `polynomial` and `seed`",
        );
        [Not(&Given(&PRESET))] => Require(&[&POLYNOMIAL]);
    }
}

impl Declared for Lfsr {
    const NAME: &str = "lfsr";
    const SUMMARY: &str = "Generates the chips of a T.018 spreading sequence, or of any polynomial";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "preset: t018_normal_i, width: 8",
        "preset: t018_normal_q",
        "polynomial: x + 1, width: 12",
        "polynomial: 0x1AD93D23594C935A9, seed: 0x1, width: 64",
    ];
    const SWEEP: &[Family] = &[
        Family("", &[&PRESET, &CHIPS]),
        Family("", &[&POLYNOMIAL, &CHIPS]),
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let width = keys.value(&CHIPS)?;
        if let Some(preset) = keys.get(&PRESET)? {
            return Ok(Self::of(preset, width));
        }
        let polynomial = keys.value(&POLYNOMIAL)?;
        let degree = polynomial.ilog2();
        let seed = match keys.has(&SEED) {
            true => keys.checked(&SEED, |seed| seed.bit_pattern(degree as usize))?,
            false => keys.value_or(&SEED, u64::MAX >> (MAX_DEGREE - degree))?,
        };
        if seed == 0 {
            return Err(keys
                .problem(&SEED, "a `seed` of all zeros gives nothing but zeros")
                .help("set at least one bit, as in `0x1`"));
        }
        Ok(Self {
            preset: None,
            polynomial,
            seed,
            width,
        })
    }
}

impl CoreSpec for Lfsr {
    fn circuit(&self) -> Circuit {
        Circuit::Other(Box::new(circuit::Lfsr::new(self)))
    }

    fn description(&self) -> Description {
        let chips = Stream::output(self.width)
            .framed(Framing::Endless)
            .carrying("Chips. In each byte, the earliest is the top bit.")
            .ending("Always low");
        let restart = Sideband::input("restart", 1, "Returns to the first beat of the sequence")
            .qualified(Qualifier::Flush(chips.name.clone()));
        Description::default()
            .with_stream(chips)
            .with_sidebands([restart])
            .sending(self.width, 1)
            .following(self.preset().map(|_| "C/S T.018"))
    }
}
