//! The form that lists a standard's keys, by taking every path through its layout.

use std::collections::BTreeMap;

use super::bits::Span;
use super::form::{
    Field, Form, Outcome, STANDARDS, no_position, offsets, self_test, standard, word,
};
use super::kind::{Kind, Syntax, Words, word_of};
use super::position::{AXES, Grid};
use super::{Standard, glossary};
use crate::bits::BitString;

/// A key of a description, in all the messages of one standard.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Key {
    pub name: &'static str,
    pub sentence: &'static str,
    /// Its legal values other than words.
    pub syntaxes: Vec<Syntax>,
    pub words: Vec<&'static str>,
    /// Its default, unless that depends on other keys.
    pub default: Option<String>,
    /// Whether every message needs it.
    pub is_required: bool,
    /// The values of `protocol` with which every message needs it.
    pub required_by: Vec<&'static str>,
}

impl Standard {
    /// The keys that its messages take, `standard` first.
    #[doc(hidden)]
    pub fn keys(self) -> Vec<Key> {
        let mut survey = Survey::default();
        survey.note(standard(match self {
            Self::T018 => &STANDARDS[..1],
            Self::T001 => &STANDARDS[1..],
        }));
        survey.note(self_test());
        // Some defaults depend on which other keys are given.
        for has_keys in [false, true] {
            survey.has_keys = has_keys;
            while survey.walk(self) {}
        }
        let keys = glossary::of(self).map(|(name, sentence)| survey.key(name, sentence));
        keys.flatten().collect()
    }
}

#[derive(Default)]
struct Survey {
    /// Each different field that a key has stood for.
    fields: BTreeMap<&'static str, Vec<Field>>,
    /// The keys that every path has needed, for each protocol. T.018 has no protocols.
    required: BTreeMap<Option<&'static str>, Vec<&'static str>>,
    has_keys: bool,
    /// At each fork of this path, the codes that are still to try. The last is the one in use.
    forks: Vec<Vec<u64>>,
    path: Path,
}

/// What one path has met so far.
#[derive(Default)]
struct Path {
    forks: usize,
    protocol: Option<&'static str>,
    required: Vec<&'static str>,
}

impl Survey {
    /// Takes one path, and says whether there is another.
    fn walk(&mut self, standard: Standard) -> bool {
        self.path = Path::default();
        standard.lay_out(self).expect("only a writer refuses");
        let path = &self.path;
        (self.required.entry(path.protocol))
            .and_modify(|keys| keys.retain(|key| path.required.contains(key)))
            .or_insert_with(|| path.required.clone());
        while let Some(codes) = self.forks.last_mut() {
            codes.pop();
            if !codes.is_empty() {
                return true;
            }
            self.forks.pop();
        }
        false
    }

    fn note(&mut self, field: Field) {
        let known = self.fields.entry(field.key).or_default();
        if !known.contains(&field) {
            known.push(field);
        }
    }

    /// Notes a field that a description must give, unless it has a default.
    fn ask(&mut self, field: Field) {
        if field.default.is_none() {
            self.path.required.push(field.key);
        }
        self.note(field);
    }

    /// The code that this path gives a field: in turn, each that has a name.
    fn fork(&mut self, field: &Field) -> u64 {
        if self.path.forks == self.forks.len() {
            self.forks.push(match (field.kind, field.words) {
                (Kind::Flag, _) => vec![0, 1],
                (_, []) => vec![0],
                (_, words) => words.iter().map(|&(_, code)| code).collect(),
            });
        }
        let codes = &self.forks[self.path.forks];
        self.path.forks += 1;
        codes[codes.len() - 1]
    }

    fn key(&self, name: &'static str, sentence: &'static str) -> Option<Key> {
        let mut key = Key {
            name,
            sentence,
            ..Key::default()
        };
        if let Some(axis) = AXES.iter().find(|axis| axis.key == name) {
            key.syntaxes.push(axis.syntax());
            return Some(key);
        }
        let fields = self.fields.get(name)?;
        for field in fields {
            key.admit(field);
        }
        let first = default(&fields[0]);
        key.default = first
            .clone()
            .filter(|_| fields.iter().all(|x| default(x) == first));
        let needing = || {
            self.required
                .iter()
                .filter(|(_, keys)| keys.contains(&name))
        };
        key.is_required = needing().count() == self.required.len();
        key.required_by = needing().filter_map(|(protocol, _)| *protocol).collect();
        Some(key)
    }
}

impl Key {
    /// Adds the legal values of one of its fields.
    fn admit(&mut self, field: &Field) {
        for (word, _) in field.words {
            if !self.words.contains(word) {
                self.words.push(word);
            }
        }
        let Some(new) = field.kind.syntax(&field.span) else {
            return;
        };
        for known in &mut self.syntaxes {
            match (known, &new) {
                (Syntax::Whole(most), Syntax::Whole(other)) => return *most = *other.max(most),
                (known, new) if known == new => return,
                _ => {}
            }
        }
        self.syntaxes.push(new);
    }
}

fn default(field: &Field) -> Option<String> {
    let code = field.default?;
    match (word_of(field.words, code), field.kind) {
        (Some(word), _) => Some(word.into()),
        (None, Kind::Data) => Some(code.to_string()),
        (None, kind) => kind.decode(code, &field.span),
    }
}

impl Form for Survey {
    fn field(&mut self, field: Field) -> Outcome {
        let code = self.fork(&field);
        if field.key == "protocol" {
            self.path.protocol = word_of(field.words, code);
        }
        self.ask(field);
        Ok(code)
    }

    /// The layout never sees their codes, so they make no forks.
    fn fields(&mut self, fields: Vec<Field>) -> Outcome<()> {
        fields.into_iter().for_each(|field| self.ask(field));
        Ok(())
    }

    fn choice(&mut self, field: Field, _infer: fn(&BitString) -> u64) -> Outcome {
        self.field(field)
    }

    fn implied(&mut self, key: &'static str, span: Span, words: Words) -> Outcome {
        let field = word(key, span, words);
        let code = self.fork(&field);
        self.note(field);
        Ok(code)
    }

    fn optional(&mut self, field: Field, _is_sent: fn(&BitString) -> bool) -> Outcome<()> {
        self.note(field);
        Ok(())
    }

    fn fixed(&mut self, _span: Span, _code: u64) {}

    fn position(&mut self, grid: &Grid) -> Outcome<bool> {
        self.note(no_position(grid));
        if let Some(span) = grid.offset_span() {
            self.note(offsets(span));
        }
        Ok(self.has_keys)
    }

    fn insist(&mut self, _holds: bool, _key: &'static str, _problem: &str) -> Outcome<()> {
        Ok(())
    }

    fn advise(&mut self, _holds: bool, _key: &'static str, _problem: &str) {}

    fn is_self_test(&self) -> bool {
        false
    }

    fn has(&self, _key: &str) -> bool {
        self.has_keys
    }
}

#[test]
fn the_glossary_has_exactly_the_keys_of_the_layouts() {
    use std::collections::BTreeSet;
    let mut survey = Survey::default();
    for standard in [Standard::T018, Standard::T001] {
        while survey.walk(standard) {}
    }
    let outside = ["standard", "self_test", "latitude", "longitude"];
    let found = BTreeSet::from_iter(survey.fields.into_keys().chain(outside));
    assert_eq!(found, super::KEYS.iter().copied().collect());
}

#[test]
fn a_key_sums_up_its_fields_in_every_protocol() {
    let keys = Standard::T001.keys();
    let key = |name| keys.iter().find(|key| key.name == name).unwrap();
    assert!(key("country").is_required && !key("serial").is_required);
    assert_eq!(key("serial").syntaxes, [Syntax::Whole(0xF_FFFF)]);
    // An ELT(DT) takes it only with one kind of identity.
    assert_eq!(key("operator").required_by, ["standard_operator"]);
    assert_eq!(key("position_source").default.as_deref(), Some("internal"));
    assert_eq!(
        [&key("format").default, &key("has_tac").default],
        [&None; 2]
    );
}
