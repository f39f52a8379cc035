//! The ways to write a feedback polynomial.

use crate::keys::*;

pub(super) const MAX_DEGREE: u32 = 64;
/// A polynomial with more terms is printed in hex.
const MOST_SPELT_TERMS: u32 = 8;
const POLYNOMIAL_FORMS: &str =
    "write it as `x^23 + x^18 + 1`, as `[23, 18, 0]`, or in hex with its top term: `0x840001`";

/// A polynomial over GF(2), read as a number with x^n in bit `n`.
pub(super) struct Polynomial;

impl Kind for Polynomial {
    type Value = u128;

    fn read(&self, node: &Node) -> Result<u128, Problem> {
        read_polynomial(node)
    }

    fn echo(&self, polynomial: &u128) -> String {
        spelt(*polynomial)
    }

    fn legal(&self) -> String {
        "a form such as `x^23 + x^18 + 1`, `[23, 18, 0]` or `0x840001`".into()
    }

    fn schema(&self) -> Json {
        let pattern = "^(0[xX][0-9A-Fa-f _]+|[xX0-9^*+ _]+)$";
        let text = schema::scalar(&["string", "array", "integer"], pattern, &self.legal());
        let power = Whole(0..=MAX_DEGREE).schema();
        let others = json!({"items": power, "minItems": 2, "uniqueItems": true, "minimum": 3});
        schema::merged(text, others)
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
