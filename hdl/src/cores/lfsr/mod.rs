//! `lfsr`: a generator of chips, with the spreading sequences of C/S T.018 as presets.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Parameter};
use crate::blocks::Circuit;
use crate::description::{Description, Framing, Qualifier, Sideband, Stream};
use crate::design::yaml::{Choice, Fields, Node, Problem, alternatives, choices};

const MAX_DEGREE: u32 = 64;
/// A polynomial with more terms is printed in hex.
const MOST_SPELT_TERMS: u32 = 8;
const POLYNOMIAL_FORMS: &str =
    "write it as `x^23 + x^18 + 1`, as `[23, 18, 0]`, or in hex with its top term: `0x840001`";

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

    fn read_own(fields: &Fields, width: usize) -> Result<Self, Problem> {
        let presets = alternatives(LfsrPreset::WORDS.iter().map(|(word, _)| word));
        let meaning = format!("such as `x^23 + x^18 + 1`; or add `preset`: {presets}");
        let polynomial = read_polynomial(fields.require("polynomial", &meaning)?)?;
        let degree = polynomial.ilog2();
        let ones = u64::MAX >> (MAX_DEGREE - degree);
        let seed = fields.or("seed", ones, |seed| seed.bit_pattern(degree as usize))?;
        if seed == 0 {
            return Err(fields
                .problem("seed", "a `seed` of all zeros gives nothing but zeros")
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

/// A polynomial with x^n in bit `n`, in a form that the design file takes.
pub(crate) fn spelt(polynomial: u128) -> String {
    if polynomial.count_ones() > MOST_SPELT_TERMS {
        return format!("{polynomial:#X}");
    }
    let powers = (0..=MAX_DEGREE)
        .rev()
        .filter(|power| polynomial >> power & 1 == 1);
    let terms = powers.map(|power| match power {
        0 => "1".into(),
        1 => "x".into(),
        _ => format!("x^{power}"),
    });
    terms.collect::<Vec<_>>().join(" + ")
}

fn read_polynomial(node: &Node) -> Result<u128, Problem> {
    let powers =
        powers(node).ok_or_else(|| node.expected("a polynomial").help(POLYNOMIAL_FORMS))?;
    let degree = powers.iter().copied().max().unwrap_or(0);
    if !(1..=MAX_DEGREE as usize).contains(&degree) {
        let message = format!("the polynomial's degree is {degree}; it must be 1 to {MAX_DEGREE}");
        return Err(node.problem(message));
    }
    let polynomial = powers.iter().fold(0u128, |sum, power| sum | 1 << power);
    if polynomial.count_ones() as usize != powers.len() {
        return Err(node.problem("the polynomial has the same term twice"));
    }
    if polynomial % 2 == 0 {
        return Err(node
            .problem("the polynomial has no x^0 term")
            .help(POLYNOMIAL_FORMS));
    }
    Ok(polynomial)
}

/// The power of each term.
fn powers(node: &Node) -> Option<Vec<usize>> {
    if let Ok(items) = node.list() {
        return items.iter().map(Node::number).collect();
    }
    let text = node
        .text()
        .ok()?
        .to_ascii_lowercase()
        .replace([' ', '_'], "");
    if let Some(digits) = text.strip_prefix("0x") {
        let pattern = u128::from_str_radix(digits, 16).ok()?;
        return Some((0..128).filter(|power| pattern >> power & 1 == 1).collect());
    }
    let power = |term: &str| match term {
        "1" => Some(0),
        "x" => Some(1),
        _ => term
            .strip_prefix('x')?
            .trim_start_matches(['^', '*'])
            .parse()
            .ok(),
    };
    text.split('+').map(power).collect()
}

impl CoreSpec for Lfsr {
    fn core_type() -> CoreType {
        CoreType {
            name: "lfsr",
            summary: "Generates the chips of a T.018 spreading sequence, or of any polynomial",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&["type", "preset", "polynomial", "seed", "width"])?;
        let width = fields
            .or("width", 1, |width| width.integer(1..=64))
            .map_err(|problem| problem.help("`width` is the number of chips in a beat"))?;
        let Some(preset) = fields.get("preset") else {
            return Self::read_own(&fields, width);
        };
        match fields.first_given(&["polynomial", "seed"]) {
            None => Ok(Self::of(preset.choice()?, width)),
            Some(key) => Err(fields
                .problem(key, format!("`{key}` cannot go with `preset`"))
                .help(
                    "for a sequence of your own, remove `preset` and give `polynomial` and `seed`",
                )),
        }
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = match self.preset {
            Some(preset) => vec![("preset", preset.to_string())],
            None => vec![
                ("polynomial", spelt(self.polynomial)),
                ("seed", format!("{:#X}", self.seed)),
            ],
        };
        parameters.push(("width", self.width.to_string()));
        parameters
    }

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
