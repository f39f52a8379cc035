//! What a field holds, and how its value is written as text.

use super::baudot::Text;
use super::bits::{Span, ones, width};

/// Words, and the code of each.
pub(super) type Words = &'static [(&'static str, u64)];

const FLAGS: Words = &[
    ("true", 1),
    ("false", 0),
    ("yes", 1),
    ("no", 0),
    ("on", 1),
    ("off", 0),
];
/// Far beyond the field's range, a value is more likely in feet, or a slip.
const METRES: (f64, f64) = (-1000.0, 20_000.0);
const ALTITUDE_FLOOR: f64 = -400.0;
const ALTITUDE_STEP: f64 = 16.0;
const ALTITUDE_TOP_CODE: f64 = 1022.0;

/// How a value is written, for an editor. A pair of texts is a regular expression and the same in
/// words.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Syntax {
    Flag,
    /// From 0 to this.
    Whole(u64),
    Real(f64, f64),
    /// It may look like a number.
    Text(String, String),
    /// It never looks like a number.
    Letters(String, String),
    Time(String, String),
    /// As a plain number, it lies within this either side of 0.
    Degrees(String, String, f64),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Only the field's words.
    Word,
    Flag,
    /// A whole number from 0 to this.
    UpTo(u64),
    /// Any whole number that fits.
    Number,
    /// The same, shown in hex.
    Data,
    /// An aircraft's address, which is always written in hex.
    Address,
    Text(Text),
    /// The code is the index of the first of these upper limits that the value does not pass.
    Bands {
        range: (f64, f64),
        limits: &'static [u32],
    },
    /// Metres, in the steps of T.018.
    Altitude,
    /// Seconds since midnight.
    TimeOfDay,
}

impl Kind {
    pub fn encode(self, text: &str, span: &Span) -> Option<u64> {
        let code = match self {
            Self::Word => None,
            Self::Flag => word_code(FLAGS, text),
            Self::UpTo(most) => whole(text).filter(|&number| number <= most),
            Self::Number | Self::Data => whole(text),
            Self::Address => {
                let digits = without_hex_prefix(text).unwrap_or(text).replace(' ', "");
                hexadecimal(&digits).filter(|_| digits.len() == 6)
            }
            Self::Text(form) => form.encode(text, width(span)),
            Self::Bands { range, limits } => real(text)
                .filter(|value| (range.0..=range.1).contains(value))
                .map(|value| limits.partition_point(|&limit| f64::from(limit) < value) as u64),
            Self::Altitude => {
                altitude_steps(text).map(|steps| steps.clamp(0.0, ALTITUDE_TOP_CODE) as u64)
            }
            Self::TimeOfDay => seconds_of_day(text),
        };
        code.filter(|&code| code <= ones(span))
    }

    /// The text that [`encode`](Self::encode) turns into `code`, if there is one.
    pub fn decode(self, code: u64, span: &Span) -> Option<String> {
        match self {
            Self::Word => None,
            Self::Flag => Some((code == 1).to_string()),
            Self::UpTo(most) => (code <= most).then(|| code.to_string()),
            Self::Number => Some(code.to_string()),
            Self::Data => Some(format!("0x{code:00$X}", width(span).div_ceil(4))),
            Self::Address => Some(format!("0x{code:06X}")),
            Self::Text(form) => form.decode(code, width(span)),
            Self::Bands { limits, .. } => limits.get(code as usize).map(u32::to_string),
            Self::Altitude => Some((ALTITUDE_FLOOR + ALTITUDE_STEP * code as f64).to_string()),
            Self::TimeOfDay => (code < 86_400)
                .then(|| format!("{:02}:{:02}:{:02}", code / 3600, code / 60 % 60, code % 60)),
        }
    }

    /// The range that a code stands for, where that is more than its text says.
    pub fn meaning(self, code: u64) -> Option<String> {
        match self {
            Self::Bands { range, limits } => {
                let below = (code as usize).checked_sub(1).map(|band| limits.get(band));
                match (below, limits.get(code as usize)) {
                    (None, Some(top)) => Some(format!("up to {top}")),
                    (Some(Some(low)), Some(top)) => Some(format!("above {low}, up to {top}")),
                    (Some(Some(&low)), None) if f64::from(low) < range.1 => {
                        Some(format!("above {low}"))
                    }
                    _ => None,
                }
            }
            Self::Altitude if code == 0 => Some("or lower".into()),
            Self::Altitude if code == ALTITUDE_TOP_CODE as u64 => Some("or higher".into()),
            _ => None,
        }
    }

    /// Whether the standard sends this value as the end of the field's range.
    pub fn limits(self, text: &str) -> bool {
        matches!(self, Self::Altitude)
            && altitude_steps(text).is_some_and(|steps| !(0.0..=ALTITUDE_TOP_CODE).contains(&steps))
    }

    /// The legal values other than words.
    pub fn expected(self, span: &Span) -> Option<String> {
        Some(match self {
            Self::Word => return None,
            Self::Flag => "`true` or `false`".into(),
            Self::UpTo(most) => format!("a whole number from 0 to {most}"),
            Self::Number => format!("a whole number from 0 to {}", ones(span)),
            Self::Data => format!("a whole number from 0 to {:#X}", ones(span)),
            Self::Address => "six hex digits".into(),
            Self::Text(form) => form.expected(width(span)),
            Self::Bands { range, .. } => format!("a number from {} to {}", range.0, range.1),
            Self::Altitude => format!("metres, from {} to {}", METRES.0, METRES.1),
            Self::TimeOfDay => "a time from 00:00:00 to 23:59:59".into(),
        })
    }

    /// The same for an editor.
    pub fn syntax(self, span: &Span) -> Option<Syntax> {
        let expected = self.expected(span)?;
        Some(match self {
            Self::Word => return None,
            Self::Flag => Syntax::Flag,
            Self::UpTo(most) => Syntax::Whole(most),
            Self::Number | Self::Data => Syntax::Whole(ones(span)),
            Self::Address => Syntax::Text("^(0[xX])?( *[0-9A-Fa-f]){6}$".into(), expected),
            Self::Text(form) => form.syntax(width(span)),
            Self::Bands { range, .. } => Syntax::Real(range.0, range.1),
            Self::Altitude => Syntax::Real(METRES.0, METRES.1),
            Self::TimeOfDay => {
                Syntax::Time("^([01]?[0-9]|2[0-3])(:[0-5]?[0-9]){2}$".into(), expected)
            }
        })
    }
}

pub(super) fn word_code(words: Words, text: &str) -> Option<u64> {
    let found = words
        .iter()
        .find(|(word, _)| word.eq_ignore_ascii_case(text));
    found.map(|&(_, code)| code)
}

pub(super) fn word_of(words: Words, code: u64) -> Option<&'static str> {
    let found = words.iter().find(|&&(_, known)| known == code);
    found.map(|&(word, _)| word)
}

pub(super) fn without_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

pub(super) fn real(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// `from_str_radix` alone would take a sign for a digit.
fn hexadecimal(digits: &str) -> Option<u64> {
    let number = u64::from_str_radix(digits, 16).ok();
    number.filter(|_| !digits.starts_with('+'))
}

fn whole(text: &str) -> Option<u64> {
    let text = text.replace('_', "");
    match without_hex_prefix(&text) {
        Some(digits) => hexadecimal(digits),
        None => text.parse().ok(),
    }
}

fn altitude_steps(text: &str) -> Option<f64> {
    let metres = real(text).filter(|metres| (METRES.0..=METRES.1).contains(metres))?;
    Some(((metres - ALTITUDE_FLOOR) / ALTITUDE_STEP + 0.5).floor())
}

fn seconds_of_day(text: &str) -> Option<u64> {
    let parts: Vec<u64> = (text.split(':').map(|part| part.parse().ok())).collect::<Option<_>>()?;
    match parts[..] {
        [hours @ ..24, minutes @ ..60, seconds @ ..60] => {
            Some(3600 * hours + 60 * minutes + seconds)
        }
        _ => None,
    }
}
