//! The kinds of value that hold other values.

use std::ops::RangeInclusive;

use super::schema::{literal, merged, one_of};
use super::{Json, Key, Kind, Node, Problem, Table, Text, Values, json};
use crate::yaml::{alternatives, suggestion};

/// A mapping with a table of its own.
pub struct Mapping(pub &'static Table);

impl Kind for Mapping {
    type Value = Values;

    fn read(&self, node: &Node) -> Result<Values, Problem> {
        self.0.open(node)
    }

    fn echo(&self, values: &Values) -> String {
        braced(values.echo())
    }

    fn legal(&self) -> String {
        let names = Vec::from_iter(self.0.offered().iter().map(|row| row.name));
        format!("`{{{}}}`", names.join(", "))
    }

    fn schema(&self) -> Json {
        self.0.schema()
    }

    fn table(&self) -> Option<&'static Table> {
        Some(self.0)
    }
}

/// A long [`Mapping`], which has a key to a line in a core's header.
pub struct Part(pub &'static Table);

impl Kind for Part {
    type Value = Values;

    fn read(&self, node: &Node) -> Result<Values, Problem> {
        self.0.open(node)
    }

    fn echo(&self, values: &Values) -> String {
        let line =
            |(key, value): (_, String)| format!("\n      {key}: {},", value.replace('\n', "\n  "));
        format!(
            "{{{}\n     }}",
            String::from_iter(values.echo().into_iter().map(line))
        )
    }

    fn legal(&self) -> String {
        Mapping(self.0).legal()
    }

    fn schema(&self) -> Json {
        self.0.schema()
    }

    fn table(&self) -> Option<&'static Table> {
        Some(self.0)
    }
}

/// A [`Mapping`], or the value of this one of its keys by itself.
pub struct Shorthand<T: 'static>(pub &'static Table, pub &'static Key<T>);

impl<T: Clone> Kind for Shorthand<T> {
    type Value = Values;

    fn read(&self, node: &Node) -> Result<Values, Problem> {
        match node.text() {
            Ok(_) => Ok(Values::shorthand(node, self.1, self.0)),
            Err(_) => self.0.open(node),
        }
    }

    fn echo(&self, values: &Values) -> String {
        braced(values.echo())
    }

    fn legal(&self) -> String {
        format!("{}, or {}", self.1.kind.legal(), Mapping(self.0).legal())
    }

    fn schema(&self) -> Json {
        json!({"if": {"type": "object"}, "then": self.0.schema(), "else": self.1.kind.schema()})
    }
}

/// A value of a kind, or one of some words that stand for no value.
pub struct Or<K>(pub K, pub &'static [&'static str]);

/// A value of that kind, or `none`.
pub const fn or_none<K>(kind: K) -> Or<K> {
    Or(kind, &["none"])
}

impl<K: Kind> Kind for Or<K> {
    type Value = Option<K::Value>;

    fn read(&self, node: &Node) -> Result<Self::Value, Problem> {
        if self.1.iter().any(|word| node.is(word)) {
            return Ok(None);
        }
        self.0.read(node).map(Some).map_err(|problem| {
            let words = self.words();
            let words = Vec::from_iter(words.iter().map(String::as_str));
            match node.text() {
                _ if words.is_empty() => problem,
                Ok(text) => problem.help(suggestion(text, &words)),
                Err(_) => node.expected(&self.legal()),
            }
        })
    }

    fn echo(&self, value: &Self::Value) -> String {
        (value.as_ref()).map_or_else(|| self.1[0].into(), |value| self.0.echo(value))
    }

    fn legal(&self) -> String {
        match &self.words()[..] {
            [] => format!("{}, or {}", self.0.legal(), alternatives(self.1)),
            words => alternatives(words),
        }
    }

    fn schema(&self) -> Json {
        match (self.table(), &self.words()[..]) {
            // Unlike `anyOf`, this lets an editor point at the wrong key inside.
            (Some(_), _) => {
                json!({"if": {"type": "object"}, "then": self.0.schema(), "else": one_of(self.1)})
            }
            (None, []) => json!({"anyOf": [self.0.schema(), one_of(self.1)]}),
            (None, words) => one_of(words),
        }
    }

    fn words(&self) -> Vec<String> {
        let mut words = self.0.words();
        if !words.is_empty() {
            words.extend(self.1.iter().map(|&word| word.into()));
        }
        words
    }

    fn samples(&self) -> Vec<String> {
        let mut samples = self.0.samples();
        if !samples.is_empty() {
            samples.insert(0, self.1[0].into());
        }
        samples
    }

    fn table(&self) -> Option<&'static Table> {
        self.0.table()
    }
}

/// A list: what a message calls its items, how many there may be, and their kind.
pub struct List<K>(pub &'static str, pub RangeInclusive<usize>, pub K);

impl<K> List<K> {
    /// A list of any length.
    pub const fn of(items: &'static str, kind: K) -> Self {
        Self(items, 0..=usize::MAX, kind)
    }
}

impl<K: Kind> Kind for List<K> {
    type Value = Vec<K::Value>;

    fn read(&self, node: &Node) -> Result<Self::Value, Problem> {
        let items = node.list()?;
        check_count(node, self.0, &self.1, items.len())?;
        items.iter().map(|item| self.2.read(item)).collect()
    }

    fn echo(&self, items: &Self::Value) -> String {
        let items = Vec::from_iter(items.iter().map(|item| self.2.echo(item)));
        format!("[{}]", items.join(", "))
    }

    fn legal(&self) -> String {
        format!(
            "a list of {}, each {}",
            counted(self.0, &self.1),
            self.2.legal()
        )
    }

    fn schema(&self) -> Json {
        let schema = json!({"type": "array", "items": self.2.schema()});
        with_count(schema, "Items", &self.1)
    }
}

/// A list of mappings, or one of them without the list around it.
pub struct OneOrList(pub List<Mapping>);

impl Kind for OneOrList {
    type Value = Vec<Values>;

    fn read(&self, node: &Node) -> Result<Vec<Values>, Problem> {
        match node.entries() {
            Ok(_) => Ok(vec![self.0.2.read(node)?]),
            Err(_) => self.0.read(node),
        }
    }

    fn echo(&self, items: &Vec<Values>) -> String {
        self.0.echo(items)
    }

    fn legal(&self) -> String {
        self.0.legal()
    }

    fn schema(&self) -> Json {
        json!({"if": {"type": "array"}, "then": self.0.schema(), "else": self.0.2.schema()})
    }
}

/// A mapping whose keys are names that the user chooses. Its parts are those of a [`List`].
pub struct Named<K>(pub &'static str, pub RangeInclusive<usize>, pub K);

impl<K: Kind> Kind for Named<K> {
    type Value = Vec<(Node, K::Value)>;

    fn read(&self, node: &Node) -> Result<Self::Value, Problem> {
        let entries = node.entries()?;
        check_count(node, self.0, &self.1, entries.len())?;
        let values = entries
            .iter()
            .map(|entry| Ok((entry.key.clone(), self.2.read(&entry.value)?)));
        values.collect()
    }

    fn echo(&self, entries: &Self::Value) -> String {
        let entries = entries.iter();
        braced(entries.map(|(name, value)| (name.text().unwrap_or_default(), self.2.echo(value))))
    }

    fn legal(&self) -> String {
        format!(
            "{} by name, each {}",
            counted(self.0, &self.1),
            self.2.legal()
        )
    }

    fn schema(&self) -> Json {
        let schema = json!({"type": "object", "additionalProperties": self.2.schema()});
        with_count(schema, "Properties", &self.1)
    }
}

/// A [`Named`] whose names are such a [`Text`].
pub struct NamedLike<K>(pub Text, pub Named<K>);

impl<K: Kind> Kind for NamedLike<K> {
    type Value = Vec<(Node, K::Value)>;

    fn read(&self, node: &Node) -> Result<Self::Value, Problem> {
        self.1.read(node)
    }

    fn echo(&self, entries: &Self::Value) -> String {
        self.1.echo(entries)
    }

    fn legal(&self) -> String {
        self.1.legal()
    }

    fn schema(&self) -> Json {
        merged(self.1.schema(), json!({"propertyNames": self.0.schema()}))
    }
}

/// A kind, and more keywords for its schema as JSON. They tell an editor of a limit that the
/// reader's own code checks, with a better message than the kind could give.
pub struct Hinted<K>(pub K, pub &'static str);

impl<K: Kind> Kind for Hinted<K> {
    type Value = K::Value;

    fn read(&self, node: &Node) -> Result<K::Value, Problem> {
        self.0.read(node)
    }

    fn echo(&self, value: &K::Value) -> String {
        self.0.echo(value)
    }

    fn legal(&self) -> String {
        self.0.legal()
    }

    fn schema(&self) -> Json {
        let hint = literal(self.1);
        assert!(hint.is_object(), "{} is not JSON", self.1);
        merged(self.0.schema(), hint)
    }
}

/// A mapping on one line.
pub fn braced<'a>(entries: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let entries = entries
        .into_iter()
        .map(|(key, value)| format!("{key}: {value}"));
    format!("{{{}}}", Vec::from_iter(entries).join(", "))
}

fn counted(items: &str, count: &RangeInclusive<usize>) -> String {
    match (*count.start(), *count.end()) {
        (0, usize::MAX) => items.into(),
        (least, usize::MAX) => format!("{least} or more {items}"),
        (least, most) => format!("{least} to {most} {items}"),
    }
}

fn check_count(
    node: &Node,
    items: &str,
    count: &RangeInclusive<usize>,
    found: usize,
) -> Result<(), Problem> {
    if count.contains(&found) {
        return Ok(());
    }
    Err(node.problem(format!("expected {}, found {found}", counted(items, count))))
}

fn with_count(mut schema: Json, keyword: &str, count: &RangeInclusive<usize>) -> Json {
    if *count.start() > 0 {
        schema[format!("min{keyword}")] = (*count.start()).into();
    }
    if *count.end() < usize::MAX {
        schema[format!("max{keyword}")] = (*count.end()).into();
    }
    schema
}
