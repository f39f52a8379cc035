//! Flags, numbers and hex.

use std::ops::RangeInclusive;

use super::{Node, Problem, alternatives};

impl Node {
    /// `true` or `false`, or YAML's older words for them.
    pub fn flag(&self) -> Result<bool, Problem> {
        [("true", "false"), ("yes", "no"), ("on", "off")]
            .into_iter()
            .find(|(yes, no)| self.is(yes) || self.is(no))
            .map(|(yes, _)| self.is(yes))
            .ok_or_else(|| self.expected("`true` or `false`"))
    }

    /// A whole number within `range`, in decimal or after `0x` in hex.
    pub fn integer(&self, range: RangeInclusive<usize>) -> Result<usize, Problem> {
        self.number()
            .filter(|number| range.contains(number))
            .ok_or_else(|| {
                self.expected(&format!(
                    "a whole number from {} to {}",
                    range.start(),
                    range.end()
                ))
            })
    }

    /// One of the `legal` numbers.
    pub fn integer_among(&self, legal: &[usize]) -> Result<usize, Problem> {
        self.number()
            .filter(|number| legal.contains(number))
            .ok_or_else(|| self.expected(&alternatives(legal)))
    }

    /// The whole number that this is, if it is one.
    pub fn number(&self) -> Option<usize> {
        let text = self.text().ok()?.replace('_', "");
        match without_hex_prefix(&text) {
            Some(digits) => usize::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        }
    }

    /// A pattern of at most `bits` bits (up to 64) in hex, such as a polynomial.
    ///
    /// Standards print `1021` for 0x1021 and scripts write `4129`, so digits that could be
    /// either are refused.
    pub fn bit_pattern(&self, bits: usize) -> Result<u64, Problem> {
        let (digits, prefixed) = self.hex_digits()?;
        let hex = u128::from_str_radix(&digits, 16).unwrap_or(u128::MAX);
        if let (false, Ok(decimal @ 10..)) = (prefixed, digits.parse::<u64>()) {
            return Err(self
                .problem(format!("{} could be hex or decimal", self.describe()))
                .help(format!(
                    "write `0x{digits}` if it is hex, or `0x{decimal:X}` if it is decimal"
                )));
        }
        let is_binary = |rest: &&str| !prefixed && rest.bytes().all(|x| x == b'0' || x == b'1');
        let binary = digits.strip_prefix("0b").filter(is_binary);
        if let Some(binary) = binary.and_then(|rest| u64::from_str_radix(rest, 2).ok()) {
            return Err(self
                .problem(format!("{} could be hex or binary", self.describe()))
                .help(format!(
                    "write `0x{digits}` if it is hex, or `0x{binary:X}` if it is binary"
                )));
        }
        u64::try_from(hex)
            .ok()
            .filter(|_| hex >> bits == 0)
            .ok_or_else(|| self.problem(format!("{} does not fit in {bits} bits", self.describe())))
    }

    /// Whole bytes in hex, as many as `count` allows, with or without `0x` and spaces.
    pub fn hex_bytes(&self, count: RangeInclusive<usize>) -> Result<Vec<u8>, Problem> {
        let (digits, _) = self.hex_digits()?;
        let text = self.describe();
        if digits.len() % 2 == 1 {
            return Err(self
                .problem(format!("{text} has an odd number of hex digits"))
                .help("give two digits for each byte, leading zeros included"));
        }
        let bytes = digits.len() / 2;
        if !count.contains(&bytes) {
            let (least, most) = count.into_inner();
            return Err(self.problem(format!("expected {least} to {most} bytes, found {bytes}")));
        }
        (0..bytes)
            .map(|byte| u8::from_str_radix(&digits[2 * byte..][..2], 16))
            .collect::<Result<_, _>>()
            .map_err(|_| self.expected("hex digits"))
    }

    /// The digits, and whether `0x` marked them as hex.
    fn hex_digits(&self) -> Result<(String, bool), Problem> {
        let text = self.text().unwrap_or_default();
        let marked = without_hex_prefix(text);
        let digits = marked.unwrap_or(text).replace([' ', '_'], "");
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(self.expected("hex digits (0 to 9 and A to F)"));
        }
        Ok((digits, marked.is_some()))
    }
}

fn without_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}
