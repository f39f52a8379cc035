//! Hex as people paste it.

use super::bits::Numbered;
use super::kind::without_hex_prefix;
use crate::bits::BitString;

/// Why a text is neither a message nor a beacon's ID.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HexError {
    /// A character is neither a hex digit nor a separator.
    #[error("character {place}, `{}`, is not a hex digit{}", .character.escape_debug(), lookalike(*.character))]
    #[non_exhaustive]
    Character {
        /// The character.
        character: char,
        /// Where it is, counted from 1.
        place: usize,
    },
    /// No form has this many digits.
    #[error(
        "no message has {0} hex digits\nhelp: T.018 has 63, or 51 without parity; T.001 has 28 or \
         36, or 22 or 30 without sync; an ID has 15 or 23"
    )]
    Length(usize),
    /// It has the length of a T.001 message with its sync, and starts otherwise.
    #[error("a T.001 message of this length starts with FFFE2F, or FFFED0 in self-test mode")]
    Sync,
    /// It has the length of a 23-hex ID, without the bits that all of those share.
    #[error("this is no 23-hex ID: bit 1 must be 1, and bits 12-14 must be 101")]
    Id,
}

fn lookalike(character: char) -> &'static str {
    match character {
        'O' | 'o' => "\nhelp: did you mean the digit 0?",
        'I' | 'l' => "\nhelp: did you mean the digit 1?",
        _ => "",
    }
}

/// The bits of the digits, which may be in groups, each with or without `0x`.
pub(super) fn parse(text: &str) -> Result<BitString, HexError> {
    let is_separator = |c: char| c.is_whitespace() || ":-_,\"'\u{FEFF}\u{200B}".contains(c);
    let (mut bits, mut place) = (BitString::new(), 1);
    for group in text.split(is_separator) {
        let digits = without_hex_prefix(group).unwrap_or(group);
        place += group.len() - digits.len();
        for character in digits.chars() {
            let digit = character.to_digit(16);
            let digit = digit.ok_or(HexError::Character { character, place })?;
            bits.extend((0..4).rev().map(|bit| digit >> bit & 1 == 1));
            place += 1;
        }
        place += 1;
    }
    Ok(bits)
}

pub(super) fn digits(bits: &BitString) -> String {
    let digit = |index| format!("{:X}", bits.code(4 * index + 1..=4 * index + 4));
    (0..bits.len() / 4).map(digit).collect()
}
