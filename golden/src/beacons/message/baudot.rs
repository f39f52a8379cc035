//! Text in the modified Baudot code (T.018, Table 3.2), which both generations use.

use super::kind::Syntax;

const CHARACTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 -/";
const CODES: [u64; 39] = [
    0o70, 0o63, 0o56, 0o62, 0o60, 0o66, 0o53, 0o45, 0o54, 0o72, 0o76, 0o51, 0o47, 0o46, 0o43, 0o55,
    0o75, 0o52, 0o64, 0o41, 0o74, 0o57, 0o71, 0o67, 0o65, 0o61, 0o15, 0o35, 0o31, 0o20, 0o12, 0o01,
    0o25, 0o34, 0o14, 0o03, 0o44, 0o30, 0o27,
];

/// How a text fills its field.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Text {
    /// Six bits a character, with spaces after it.
    Left,
    /// Six bits a character, with spaces before it.
    Right,
    /// Exactly three letters, in five or six bits each.
    Operator,
    /// Four characters of six bits and three digits of four, with spaces after it.
    CallSign,
}

impl Text {
    /// The bits of each character in a field of `bits`.
    fn widths(self, bits: usize) -> Vec<usize> {
        match self {
            Self::Left | Self::Right => vec![6; bits / 6],
            Self::Operator => vec![bits / 3; 3],
            Self::CallSign => vec![6, 6, 6, 6, 4, 4, 4],
        }
    }

    pub fn expected(self, bits: usize) -> String {
        match (self, bits / 6) {
            (Self::Operator, _) => "three letters".into(),
            (Self::CallSign, _) => "up to 4 letters or digits, then up to 3 digits".into(),
            (_, 1) => "one letter or digit".into(),
            (_, most) => format!("up to {most} letters, digits, spaces, `-` or `/`"),
        }
    }

    pub fn syntax(self, bits: usize) -> Syntax {
        let expected = self.expected(bits);
        match (self, self.widths(bits).len()) {
            (Self::Operator, _) => Syntax::Letters("^[A-Za-z]{3}$".into(), expected),
            (_, 1) => Syntax::Letters("^[0-9A-Za-z/-]?$".into(), expected),
            (_, most) => Syntax::Text(format!("^[0-9A-Za-z /-]{{1,{most}}}$"), expected),
        }
    }

    pub fn encode(self, text: &str, bits: usize) -> Option<u64> {
        let (widths, text) = (self.widths(bits), text.to_ascii_uppercase());
        let count = widths.len();
        let padded = match self {
            Self::Right => format!("{text:>count$}"),
            _ => format!("{text:<count$}"),
        };
        if padded.len() != count || (matches!(self, Self::Operator) && !is_letters(&padded)) {
            return None;
        }
        let mut characters = padded.chars().zip(widths);
        characters.try_fold(0, |code, (character, width)| {
            let (_, next) = alphabet(width).find(|(known, _)| *known == character)?;
            Some(code << width | next)
        })
    }

    /// The text without its padding, if every character has a meaning.
    pub fn decode(self, code: u64, mut bits: usize) -> Option<String> {
        let widths = self.widths(bits);
        let character = |width: usize| {
            bits -= width;
            let code = code >> bits & ((1 << width) - 1);
            alphabet(width).find_map(|(character, known)| (known == code).then_some(character))
        };
        let text: String = widths.into_iter().map(character).collect::<Option<_>>()?;
        Some(match self {
            Self::Operator if !is_letters(&text) => return None,
            Self::Right => text.trim_start().into(),
            _ => text.trim_end().into(),
        })
    }
}

fn is_letters(text: &str) -> bool {
    text.chars()
        .all(|character| character.is_ascii_alphabetic())
}

/// The characters that `width` bits can hold, and their codes.
fn alphabet(width: usize) -> Box<dyn Iterator<Item = (char, u64)>> {
    let baudot = CHARACTERS.chars().zip(CODES);
    match width {
        4 => Box::new("0123456789 ".chars().zip(0..)),
        5 => Box::new(baudot.take(26).map(|(letter, code)| (letter, code & 0o37))),
        _ => Box::new(baudot),
    }
}
