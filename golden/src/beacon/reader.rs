//! The form that explains a message, or as much of one as is known.

use std::ops::RangeInclusive;

use super::Standard;
use super::bits::{Numbered, Span, width};
use super::form::{Field, Form, Outcome};
use super::kind::word_of;
use super::position::{AXES, Grid, Position};
use crate::bits::BitString;

/// One field of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its key in a description.
    pub key: &'static str,
    /// Its value in a description, or else its code in hex if that has no meaning.
    pub value: String,
    /// The numbers of its first and last bit. A position's offsets lie elsewhere.
    pub bits: RangeInclusive<usize>,
    /// Those bits as a number.
    pub code: u64,
    /// What else there is to say of the value.
    pub meaning: Option<String>,
}

pub(super) struct Reader<'a> {
    bits: &'a BitString,
    known: &'a [Span],
    pub entries: Vec<Entry>,
    /// Where the message departs from the standard.
    pub remarks: Vec<String>,
}

impl<'a> Reader<'a> {
    /// Reads the fields that lie within the `known` bits.
    pub fn explain(standard: Standard, bits: &'a BitString, known: &'a [Span]) -> Self {
        let mut reader = Self {
            bits,
            known,
            entries: Vec::new(),
            remarks: Vec::new(),
        };
        standard
            .lay_out(&mut reader)
            .expect("only a writer refuses");
        reader
    }

    fn knows(&self, span: &Span) -> bool {
        let covers = |known: &Span| known.contains(span.start()) && known.contains(span.end());
        self.known.iter().any(covers)
    }

    fn add(&mut self, key: &'static str, value: String, bits: Span, meaning: Option<String>) {
        self.entries.push(Entry {
            key,
            value,
            code: self.bits.code(bits.clone()),
            bits,
            meaning,
        });
    }

    fn record(&mut self, field: Field, code: u64) -> Outcome {
        if !self.knows(&field.span) {
            return Ok(field.default.unwrap_or(0));
        }
        let Field { key, kind, .. } = field;
        let value = word_of(field.words, code).map(String::from);
        let value = value.or_else(|| kind.decode(code, &field.span));
        let value = value.unwrap_or_else(|| {
            let remark = format!("`{key}` has the code {code:#X}, which has no meaning");
            self.remarks.push(remark);
            format!("{code:#X}")
        });
        self.add(key, value, field.span, kind.meaning(code));
        Ok(code)
    }
}

impl Form for Reader<'_> {
    fn field(&mut self, field: Field) -> Outcome {
        let code = self.bits.code(field.span.clone());
        self.record(field, code)
    }

    fn choice(&mut self, field: Field, infer: fn(&BitString) -> u64) -> Outcome {
        self.record(field, infer(self.bits))
    }

    fn fixed(&mut self, span: Span, code: u64) {
        let (found, digits) = (self.bits.code(span.clone()), width(&span));
        if self.knows(&span) && found != code {
            let (first, last) = span.into_inner();
            self.remarks.push(format!(
                "bits {first}-{last} are {found:0digits$b}, where the standard has {code:0digits$b}"
            ));
        }
    }

    fn position(&mut self, grid: &Grid) -> Outcome<bool> {
        let span = grid.first_bit..=*grid.span(1).end();
        if !self.knows(&span) {
            return Ok(false);
        }
        let offsets = grid
            .offsets
            .map(|offsets| offsets.first_bit..=offsets.first_bit);
        let grid = match offsets {
            Some(start) if self.knows(&start) => *grid,
            _ => grid.without_offsets(),
        };
        let position = grid.read(self.bits);
        match position {
            Some(Position::Fix(degrees)) => {
                for (index, axis) in AXES.iter().enumerate() {
                    let degrees = degrees[index];
                    let hemisphere = axis.hemispheres[usize::from(degrees.is_sign_negative())];
                    let tenths = (degrees.abs() * 36_000.0).round() as u64;
                    let (whole, minutes) = (tenths / 36_000, tenths / 600 % 60);
                    let seconds = (tenths % 600) as f64 / 10.0;
                    let meaning = format!("{whole}°{minutes:02}'{seconds:04.1}\" {hemisphere}");
                    let value = format!("{degrees:.5}");
                    self.add(axis.key, value, grid.span(index), Some(meaning));
                }
            }
            Some(Position::NoFix) => self.add("position", "no_fix".into(), span, None),
            Some(Position::NoGnss) => self.add("position", "no_gnss".into(), span, None),
            None => {
                self.remarks
                    .push("the position is no place on Earth".into());
                self.add("position", "invalid".into(), span, None);
            }
        }
        Ok(matches!(position, Some(Position::Fix(_))))
    }

    fn insist(&mut self, holds: bool, key: &'static str, problem: &str) -> Outcome<()> {
        if !holds && self.has(key) {
            self.remarks.push(problem.into());
        }
        Ok(())
    }

    fn has(&self, key: &str) -> bool {
        self.entries.iter().any(|entry| entry.key == key)
    }
}
