//! What a layout is written against. One form builds a message, and another explains one.

use super::FieldError;
use super::baudot::Text;
use super::bits::Span;
use super::kind::{Kind, Words};
use super::position::Grid;
use crate::bits::BitString;

pub(super) type Outcome<T = u64> = Result<T, FieldError>;

/// A row of one of the standards' tables.
#[derive(PartialEq)]
pub(super) struct Field {
    pub key: &'static str,
    pub span: Span,
    pub kind: Kind,
    /// Codes that have a name, whatever the kind.
    pub words: Words,
    /// The code when the key is left out. Without one, the key is required.
    pub default: Option<u64>,
}

pub(super) fn field(key: &'static str, span: Span, kind: Kind) -> Field {
    Field {
        key,
        span,
        kind,
        words: &[],
        default: None,
    }
}

pub(super) fn word(key: &'static str, span: Span, words: Words) -> Field {
    field(key, span, Kind::Word).with(words)
}

pub(super) fn flag(key: &'static str, bit: usize) -> Field {
    field(key, bit..=bit, Kind::Flag)
}

pub(super) fn text(key: &'static str, span: Span, form: Text) -> Field {
    field(key, span, Kind::Text(form))
}

pub(super) const STANDARDS: Words = &[("t018", 0), ("t001", 1)];

pub(super) fn standard(words: Words) -> Field {
    word("standard", 1..=1, words)
}

pub(super) fn self_test() -> Field {
    flag("self_test", 1).or(0)
}

/// The key that stands in place of a latitude and a longitude.
pub(super) fn no_position(grid: &Grid) -> Field {
    let words = &[("no_fix", 0), ("no_gnss", 1)][..1 + usize::from(grid.marks_no_gnss)];
    word("position", 1..=1, words).or(0)
}

pub(super) fn offsets(span: Span) -> Field {
    field("offsets", span, Kind::Data)
}

impl Field {
    pub fn with(self, words: Words) -> Self {
        Self { words, ..self }
    }

    pub fn or(self, default: u64) -> Self {
        let default = Some(default);
        Self { default, ..self }
    }
}

pub(super) trait Form {
    /// Passes one field, and gives its code.
    fn field(&mut self, field: Field) -> Outcome;

    /// Passes a key that is not simply the code in its bits: `infer` finds it in a message, and
    /// the layout goes on to set the bits that say so.
    fn choice(&mut self, field: Field, infer: fn(&BitString) -> u64) -> Outcome;

    /// Passes a field that only some messages have. `is_sent` tells whether this one does.
    fn optional(&mut self, field: Field, is_sent: fn(&BitString) -> bool) -> Outcome<()>;

    /// Passes bits that the standard prescribes.
    fn fixed(&mut self, span: Span, code: u64);

    /// Passes the position, and says whether there is a fix.
    fn position(&mut self, grid: &Grid) -> Outcome<bool>;

    /// A rule between fields. `key` is the one to blame.
    fn insist(&mut self, holds: bool, key: &'static str, problem: &str) -> Outcome<()>;

    /// A rule that the standard has and a tester may want to break. `key` is the one to blame.
    fn advise(&mut self, holds: bool, key: &'static str, problem: &str);

    /// Whether the message is known to be a self-test.
    fn is_self_test(&self) -> bool;

    /// Whether the description has this key, for defaults that depend on it.
    fn has(&self, key: &str) -> bool;

    /// Passes a word whose default is the first of `words` that is also a key of the description.
    fn implied(&mut self, key: &'static str, span: Span, words: Words) -> Outcome {
        let implied = words.iter().find(|(word, _)| self.has(word));
        self.field(word(key, span, words).or(implied.map_or(0, |&(_, code)| code)))
    }

    /// Passes an aircraft operator's designator and its serial number, which counts from 1.
    fn operator(&mut self, letters: Span, key: &'static str, serial: Span) -> Outcome<()> {
        self.field(text("operator", letters, Text::Operator))?;
        let problem = format!("`{key}` is 0, and an operator's serial numbers start at 1");
        let serial = self.field(field(key, serial, Kind::Number))?;
        self.advise(serial != 0, key, &problem);
        Ok(())
    }

    fn fields(&mut self, fields: Vec<Field>) -> Outcome<()> {
        fields
            .into_iter()
            .try_for_each(|field| self.field(field).map(drop))
    }
}
