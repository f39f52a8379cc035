//! The form that builds a message from a description.

use super::bits::{Numbered, Span};
use super::form::{Field, Form, Outcome, STANDARDS, no_position, offsets, self_test, standard};
use super::kind::word_code;
use super::position::{AXES, Grid, Position};
use super::{Built, FieldError, KEYS, Message, Standard};
use crate::bits::BitString;

struct Writer<'a> {
    description: &'a [(&'a str, &'a str)],
    /// The keys that this kind of message takes.
    asked: Vec<&'static str>,
    self_test: bool,
    bits: BitString,
    remarks: Vec<String>,
    warnings: Vec<String>,
}

pub(super) fn build(description: &[(&str, &str)]) -> Outcome<Built> {
    let mut writer = Writer {
        description,
        asked: Vec::new(),
        self_test: false,
        bits: BitString::repeat(false, 250),
        remarks: Vec::new(),
        warnings: Vec::new(),
    };
    let standard = match writer.code(&standard(STANDARDS))? {
        0 => Standard::T018,
        _ => Standard::T001,
    };
    writer.self_test = writer.code(&self_test())? == 1;
    standard.lay_out(&mut writer)?;
    writer.check_all_used()?;
    let mut message = Message::sealed(standard, writer.self_test, &writer.bits);
    if writer.has("final_data") {
        message.bits.put(133..=144, writer.bits.code(133..=144));
    }
    Ok(Built {
        message,
        remarks: writer.remarks,
        warnings: writer.warnings,
    })
}

impl<'a> Writer<'a> {
    fn text(&mut self, key: &'static str) -> Option<&'a str> {
        debug_assert!(KEYS.contains(&key), "{key} is not listed");
        self.asked.push(key);
        let found = self.description.iter().find(|(given, _)| *given == key);
        found.map(|&(_, text)| text)
    }

    fn code(&mut self, field: &Field) -> Outcome {
        let Field { key, kind, .. } = *field;
        let Some(text) = self.text(key) else {
            return (field.default).ok_or_else(|| FieldError::missing(key, &legal(field)));
        };
        let code = word_code(field.words, text).or_else(|| kind.encode(text, &field.span));
        let code = code.ok_or_else(|| FieldError::illegal(key, &legal(field)))?;
        if let Some(sent) = kind.decode(code, &field.span).filter(|_| kind.limits(text)) {
            let remark = format!("the standard sends an `{key}` of {text} as {sent}, its limit");
            self.remarks.push(remark);
        }
        Ok(code)
    }

    fn write_position(&mut self, grid: &Grid, position: Position) -> Outcome<()> {
        let Some(span) = grid
            .offset_span()
            .filter(|_| self.text("offsets").is_some())
        else {
            grid.write(position, &mut self.bits);
            return Ok(());
        };
        let code = self.code(&offsets(span))?;
        if grid.write_with_offsets(position, code, &mut self.bits) {
            return Ok(());
        }
        let problem = "these `offsets` lead to this position from no point of the protocol's grid";
        let help = "remove `offsets`, and they are worked out from the nearest point";
        Err(FieldError::new(
            "offsets",
            problem.into(),
            Some(help.into()),
        ))
    }

    fn check_all_used(&self) -> Outcome<()> {
        for (index, &(key, _)) in self.description.iter().enumerate() {
            if self.description[..index]
                .iter()
                .any(|&(seen, _)| seen == key)
            {
                return Err(FieldError::new(
                    key,
                    format!("`{key}` is given twice"),
                    None,
                ));
            }
            if !self.asked.contains(&key) {
                let problem = format!("this kind of message has no field `{key}`");
                let help = format!("its keys are {}", self.asked.join(", "));
                return Err(FieldError::new(key, problem, Some(help)));
            }
        }
        Ok(())
    }

    fn degrees(&mut self, axis: usize) -> Outcome<f64> {
        let axis = &AXES[axis];
        let (key, legal) = (axis.key, axis.expected());
        let text = self
            .text(key)
            .ok_or_else(|| FieldError::missing(key, &legal))?;
        axis.parse(text)
            .ok_or_else(|| FieldError::illegal(key, &legal))
    }
}

fn legal(field: &Field) -> String {
    let words = field.words.iter().map(|(word, _)| format!("`{word}`"));
    let mut choices: Vec<_> = (field.kind.expected(&field.span).into_iter().chain(words)).collect();
    let last = choices.pop().unwrap_or_default();
    match choices.is_empty() {
        true => last,
        false => format!("{} or {last}", choices.join(", ")),
    }
}

impl Form for Writer<'_> {
    fn field(&mut self, field: Field) -> Outcome {
        let code = self.code(&field)?;
        self.bits.put(field.span, code);
        Ok(code)
    }

    fn choice(&mut self, field: Field, _infer: fn(&BitString) -> u64) -> Outcome {
        self.code(&field)
    }

    fn optional(&mut self, field: Field, _is_sent: fn(&BitString) -> bool) -> Outcome<()> {
        self.field(field.or(0)).map(drop)
    }

    fn fixed(&mut self, span: Span, code: u64) {
        self.bits.put(span, code);
    }

    fn position(&mut self, grid: &Grid) -> Outcome<bool> {
        let has_fix = AXES.iter().any(|axis| self.has(axis.key));
        let position = if has_fix {
            let problem = "`position` cannot go with `latitude` and `longitude`";
            self.insist(!self.has("position"), "position", problem)?;
            Position::Fix([self.degrees(0)?, self.degrees(1)?])
        } else {
            self.asked.extend(AXES.iter().map(|axis| axis.key));
            match self.code(&no_position(grid))? {
                0 => Position::NoFix,
                _ => Position::NoGnss,
            }
        };
        self.write_position(grid, position)?;
        Ok(has_fix)
    }

    fn insist(&mut self, holds: bool, key: &'static str, problem: &str) -> Outcome<()> {
        match holds {
            true => Ok(()),
            false => Err(FieldError::new(key, problem.into(), None)),
        }
    }

    fn advise(&mut self, holds: bool, _key: &'static str, problem: &str) {
        if !holds {
            self.warnings.push(problem.into());
        }
    }

    fn is_self_test(&self) -> bool {
        self.self_test
    }

    fn has(&self, key: &str) -> bool {
        self.description.iter().any(|(given, _)| *given == key)
    }
}
