//! The form that explains a message, or as much of one as is known.

use std::ops::RangeInclusive;

use super::Standard;
use super::bits::{Numbered, Span, width};
use super::form::{Field, Form, Outcome, field};
use super::kind::{Kind, word_of};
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
    self_test: bool,
    pub entries: Vec<Entry>,
    /// Where the message departs from the standard.
    pub remarks: Vec<String>,
    /// Values that the standard calls invalid.
    pub warnings: Vec<String>,
}

impl<'a> Reader<'a> {
    /// Reads the fields that lie within the `known` bits.
    pub fn explain(
        standard: Standard,
        self_test: bool,
        bits: &'a BitString,
        known: &'a [Span],
    ) -> Self {
        let mut reader = Self {
            bits,
            known,
            self_test,
            entries: Vec::new(),
            remarks: Vec::new(),
            warnings: Vec::new(),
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
            // A short code would pass for a name.
            let digits = match kind {
                Kind::Text(_) => width(&field.span).div_ceil(4),
                _ => 1,
            };
            format!("0x{code:0digits$X}")
        });
        self.add(key, value, field.span, kind.meaning(code));
        Ok(code)
    }

    /// Adds the offsets if the position alone would give other bits, as it does for older beacons.
    fn unusual_offsets(&mut self, grid: &Grid, position: Position) -> Outcome<()> {
        let (Some(span), mut again) = (grid.offset_span(), self.bits.clone()) else {
            return Ok(());
        };
        grid.write(position, &mut again);
        if again == *self.bits {
            return Ok(());
        }
        let code = self.bits.code(span.clone());
        if grid.write_with_offsets(position, code, &mut again) && again == *self.bits {
            self.field(field("offsets", span, Kind::Data))?;
        } else {
            let remark = "an offset takes the position into the other hemisphere";
            self.remarks.push(remark.into());
        }
        Ok(())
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

    fn optional(&mut self, field: Field, is_sent: fn(&BitString) -> bool) -> Outcome<()> {
        match is_sent(self.bits) {
            true => self.field(field).map(drop),
            false => Ok(()),
        }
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
        if let Some(position) = position {
            self.unusual_offsets(&grid, position)?;
        }
        Ok(matches!(position, Some(Position::Fix(_))))
    }

    fn insist(&mut self, holds: bool, key: &'static str, problem: &str) -> Outcome<()> {
        if !holds && self.has(key) {
            self.remarks.push(problem.into());
        }
        Ok(())
    }

    fn advise(&mut self, holds: bool, key: &'static str, problem: &str) {
        if !holds && self.has(key) {
            self.warnings.push(problem.into());
        }
    }

    fn is_self_test(&self) -> bool {
        self.self_test
    }

    fn has(&self, key: &str) -> bool {
        self.entries.iter().any(|entry| entry.key == key)
    }
}
