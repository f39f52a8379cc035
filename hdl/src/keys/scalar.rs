//! The kinds of single value.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::schema::{merged, one_of, scalar};
use super::{Json, Kind, Node, Problem, json};
use crate::yaml::{Choice, alternatives};

/// `true` or `false`.
pub struct Flag;

impl Kind for Flag {
    type Value = bool;

    fn read(&self, node: &Node) -> Result<bool, Problem> {
        node.flag()
    }

    fn echo(&self, value: &bool) -> String {
        value.to_string()
    }

    fn legal(&self) -> String {
        "`true` or `false`".into()
    }

    fn schema(&self) -> Json {
        one_of(["true", "false", "yes", "no", "on", "off"])
    }

    fn words(&self) -> Vec<String> {
        vec!["false".into(), "true".into()]
    }
}

/// A whole number in a range, of any unsigned type.
pub struct Whole<T = usize>(pub RangeInclusive<T>);

impl<T: Copy + TryInto<usize>> Whole<T> {
    fn ends(&self) -> [usize; 2] {
        [self.0.start(), self.0.end()].map(|&end| end.try_into().unwrap_or(usize::MAX))
    }
}

impl<T: Copy + Display + TryFrom<usize> + TryInto<usize> + 'static> Kind for Whole<T> {
    type Value = T;

    fn read(&self, node: &Node) -> Result<T, Problem> {
        let [least, most] = self.ends();
        T::try_from(node.integer(least..=most)?).map_err(|_| node.expected("a smaller number"))
    }

    fn echo(&self, value: &T) -> String {
        value.to_string()
    }

    fn legal(&self) -> String {
        match self.ends() {
            [least, usize::MAX] => format!("{least} or more"),
            [least, most] => format!("{least} to {most}"),
        }
    }

    fn schema(&self) -> Json {
        let limits = match self.ends() {
            [least, usize::MAX] => json!({"minimum": least}),
            [least, most] => json!({"minimum": least, "maximum": most}),
        };
        let pattern = "^([0-9_]+|0[xX][0-9A-Fa-f_]+)$";
        merged(
            scalar(&["integer", "string"], pattern, "a whole number"),
            limits,
        )
    }

    fn samples(&self) -> Vec<String> {
        self.ends().map(|end| end.to_string()).into()
    }
}

/// One of a few numbers.
pub struct Among(pub &'static [usize]);

impl Kind for Among {
    type Value = usize;

    fn read(&self, node: &Node) -> Result<usize, Problem> {
        node.integer_among(self.0)
    }

    fn echo(&self, value: &usize) -> String {
        value.to_string()
    }

    fn legal(&self) -> String {
        alternatives(self.0)
    }

    fn schema(&self) -> Json {
        one_of(self.0)
    }

    fn words(&self) -> Vec<String> {
        self.0.iter().map(usize::to_string).collect()
    }
}

/// One of a list of words: what a message calls such a word, and the value of each.
pub struct Words<T: 'static>(pub &'static str, pub &'static [(&'static str, T)]);

/// The words of an enum that `choices!` declares.
pub const fn words<T: Choice>() -> Words<T> {
    Words(T::WHAT, T::WORDS)
}

impl<T: Copy + PartialEq> Kind for Words<T> {
    type Value = T;

    fn read(&self, node: &Node) -> Result<T, Problem> {
        node.one_of(self.0, self.1.iter().copied())
    }

    fn echo(&self, value: &T) -> String {
        let found = self.1.iter().find(|(_, known)| known == value);
        found.map_or("", |(word, _)| word).into()
    }

    fn legal(&self) -> String {
        alternatives(self.words())
    }

    fn schema(&self) -> Json {
        one_of(self.words())
    }

    fn words(&self) -> Vec<String> {
        self.1.iter().map(|&(word, _)| word.into()).collect()
    }
}

/// A pattern of up to 64 bits in hex, such as a polynomial.
pub struct Hex;

impl Kind for Hex {
    type Value = u64;

    fn read(&self, node: &Node) -> Result<u64, Problem> {
        node.bit_pattern(64)
    }

    fn echo(&self, value: &u64) -> String {
        format!("{value:#X}")
    }

    fn legal(&self) -> String {
        "hex, after `0x`".into()
    }

    fn schema(&self) -> Json {
        scalar(
            &["number", "string"],
            "^(0[xX])?[0-9A-Fa-f _]+$",
            "hex digits",
        )
    }
}

/// From one to this many bytes, in hex.
pub struct Bytes(pub usize);

impl Kind for Bytes {
    type Value = Vec<u8>;

    fn read(&self, node: &Node) -> Result<Vec<u8>, Problem> {
        node.hex_bytes(1..=self.0)
    }

    fn echo(&self, bytes: &Vec<u8>) -> String {
        let digits = String::from_iter(bytes.iter().map(|byte| format!("{byte:02X}")));
        format!("\"{digits}\"")
    }

    fn legal(&self) -> String {
        format!("1 to {} bytes of hex", self.0)
    }

    fn schema(&self) -> Json {
        // Some validators refuse a larger count in a pattern.
        let count = match self.0 {
            most @ ..=1000 => format!("{{1,{most}}}"),
            _ => "+".into(),
        };
        let pattern = format!("^(0[xX])?([ _]*[0-9A-Fa-f][ _]*[0-9A-Fa-f]){count}$");
        scalar(&["number", "string"], &pattern, &self.legal())
    }
}

/// A number in a range, which need not be whole.
pub struct Real(pub RangeInclusive<f64>);

impl Kind for Real {
    type Value = f64;

    fn read(&self, node: &Node) -> Result<f64, Problem> {
        let number = node.text().ok().and_then(|text| text.parse().ok());
        (number.filter(|number| self.0.contains(number)))
            .ok_or_else(|| node.expected(&self.legal()))
    }

    fn echo(&self, value: &f64) -> String {
        value.to_string()
    }

    fn legal(&self) -> String {
        format!("a number from {} to {}", self.0.start(), self.0.end())
    }

    fn schema(&self) -> Json {
        let pattern = "^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?$";
        let limits = json!({"minimum": self.0.start(), "maximum": self.0.end()});
        merged(scalar(&["number", "string"], pattern, "a number"), limits)
    }
}

/// A whole number of hertz, as in `12000000`, `12e6` or `12 MHz`.
pub struct Hertz;

impl Hertz {
    const MOST: usize = 1_000_000_000;
}

impl Kind for Hertz {
    type Value = usize;

    fn read(&self, node: &Node) -> Result<usize, Problem> {
        const UNITS: [(&str, f64); 5] = [
            ("ghz", 1e9),
            ("mhz", 1e6),
            ("khz", 1e3),
            ("hz", 1.0),
            ("", 1.0),
        ];
        let text = node.text().unwrap_or_default().to_ascii_lowercase();
        let text = text.replace([' ', '_'], "");
        let scaled = |(unit, scale)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * scale);
        let hertz = UNITS.into_iter().find_map(scaled);
        let hertz = hertz.or(node.number().map(|hex| hex as f64));
        let is_legal = |hertz: &f64| {
            (1.0..=Self::MOST as f64).contains(hertz) && (hertz - hertz.round()).abs() < 1e-6
        };
        let whole = hertz.filter(is_legal).map(|hertz| hertz.round() as usize);
        whole.ok_or_else(|| {
            (node.expected(&self.legal())).help("write it as `12000000` or as `12 MHz`")
        })
    }

    fn echo(&self, value: &usize) -> String {
        value.to_string()
    }

    fn legal(&self) -> String {
        "a whole number of hertz, up to 1 GHz".into()
    }

    fn schema(&self) -> Json {
        let pattern =
            "^0[xX][0-9A-Fa-f_]+$|^[0-9][0-9 _.]*([eE][+-]?[0-9]+)? *([kKmMgG]?[hH][zZ])?$";
        let form = scalar(
            &["number", "string"],
            pattern,
            "a frequency such as 12000000 or 12 MHz",
        );
        merged(form, json!({"minimum": 1, "maximum": Self::MOST}))
    }
}

/// Text that the reader judges for itself: what it is, and the pattern that tells an editor so.
/// The value is its node, for the place of a message.
pub struct Text(pub &'static str, pub &'static str);

impl Kind for Text {
    type Value = Node;

    fn read(&self, node: &Node) -> Result<Node, Problem> {
        node.text().map(|_| node.clone())
    }

    fn echo(&self, node: &Node) -> String {
        json!(node.text().unwrap_or_default()).to_string()
    }

    fn legal(&self) -> String {
        self.0.into()
    }

    fn schema(&self) -> Json {
        scalar(&["number", "string"], self.1, self.0)
    }
}
