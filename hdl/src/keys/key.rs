//! One key: its name, its kind of value, its default and its sentence.

use super::{Json, Node, Problem, Table, schema};

/// A kind of value, with its range.
pub trait Kind: 'static {
    /// What the reader makes of it.
    type Value: Clone + 'static;

    /// Reads a value, or says what is wrong with it.
    fn read(&self, node: &Node) -> Result<Self::Value, Problem>;

    /// A value as YAML, in a form that [`read`](Self::read) takes back.
    fn echo(&self, value: &Self::Value) -> String;

    /// The legal values in a few words, for the manual and for whoever left the key out.
    fn legal(&self) -> String;

    /// The legal values as a JSON Schema.
    fn schema(&self) -> Json;

    /// Every legal value, if they make a short list.
    fn words(&self) -> Vec<String> {
        Vec::new()
    }

    /// The values that the sweep gives a key which states none.
    fn samples(&self) -> Vec<String> {
        self.words()
    }

    /// The keys inside it, if it is a mapping.
    fn table(&self) -> Option<&'static Table> {
        None
    }
}

/// A [`Kind`] whose type of value is hidden, so that a table can hold any.
trait AnyKind {
    fn check(&self, node: &Node) -> Result<(), Problem>;
    fn legal_values(&self) -> String;
    fn json_schema(&self) -> Json;
    fn to_sweep(&self) -> (Vec<String>, Option<&'static Table>);
}

impl<K: Kind> AnyKind for K {
    fn check(&self, node: &Node) -> Result<(), Problem> {
        self.read(node).map(drop)
    }

    fn legal_values(&self) -> String {
        self.legal()
    }

    fn json_schema(&self) -> Json {
        self.schema()
    }

    fn to_sweep(&self) -> (Vec<String>, Option<&'static Table>) {
        (self.samples(), self.table())
    }
}

/// What it means to leave a key out.
#[derive(Clone, Copy)]
enum Absence {
    Error,
    /// The reader decides. The text is for the manual.
    Allowed(&'static str),
    /// As YAML.
    Default(&'static str),
}

/// When a key that was read stands in a core's header.
#[derive(Clone, Copy)]
enum Echo {
    Always,
    UnlessDefault,
    Never,
}

/// A key whose value is read as a `T`.
pub struct Key<T: 'static> {
    pub(super) row: Row,
    pub(super) kind: &'static dyn Kind<Value = T>,
}

/// A required key.
pub const fn key<K: Kind>(name: &'static str, kind: &'static K) -> Key<K::Value> {
    let row = Row {
        name,
        kind,
        sentence: "",
        absence: Absence::Error,
        echo: Echo::Always,
        help: None,
        if_missing: None,
        sweep: None,
    };
    Key { row, kind }
}

impl<T> Key<T> {
    /// Gives it its sentence. An empty one leaves what it has.
    pub const fn meaning(mut self, sentence: &'static str) -> Self {
        if !sentence.is_empty() {
            self.row.sentence = sentence;
        }
        self
    }

    /// Gives it a default, written as YAML.
    pub const fn or(mut self, default: &'static str) -> Self {
        self.row.absence = Absence::Default(default);
        self
    }

    /// Its default depends on other keys: the reader works it out, and the manual shows `words`.
    pub const fn or_computed(mut self, words: &'static str) -> Self {
        self.row.absence = Absence::Allowed(words);
        self
    }

    /// It may be left out, and has no default.
    pub const fn optional(self) -> Self {
        self.or_computed("")
    }

    /// Leaves it out of the header at its default. A key that is newer than its core needs this, so
    /// that the Verilog of an older design stays as it was.
    pub const fn quiet(mut self) -> Self {
        self.row.echo = Echo::UnlessDefault;
        self
    }

    /// Leaves it out of the header, where other keys say the same.
    pub const fn silent(mut self) -> Self {
        self.row.echo = Echo::Never;
        self
    }

    /// Says how to fix a wrong value.
    pub const fn help(mut self, help: &'static str) -> Self {
        self.row.help = Some(help);
        self
    }

    /// Says what to add if it is missing, in place of its legal values and its sentence.
    pub const fn if_missing(mut self, advice: &'static str) -> Self {
        self.row.if_missing = Some(advice);
        self
    }

    /// Its values in the sweep, between bars: the ends of its range, and the sizes at which the
    /// circuit changes shape. Without this they are its words, or the two ends.
    pub const fn sweep(mut self, values: &'static str) -> Self {
        self.row.sweep = Some(values);
        self
    }

    /// The sweep leaves it at its default.
    pub const fn unswept(self) -> Self {
        self.sweep("")
    }

    /// The same key with fewer legal values.
    pub const fn within<K: Kind<Value = T>>(mut self, kind: &'static K) -> Self {
        (self.kind, self.row.kind) = (kind, kind);
        self
    }

    /// Its name in a file.
    pub const fn name(&self) -> &'static str {
        self.row.name
    }
}

/// A [`Key`] as a table sees it.
#[derive(Clone, Copy)]
pub struct Row {
    /// Its name in a file.
    pub name: &'static str,
    kind: &'static dyn AnyKind,
    sentence: &'static str,
    absence: Absence,
    echo: Echo,
    help: Option<&'static str>,
    if_missing: Option<&'static str>,
    sweep: Option<&'static str>,
}

impl Row {
    fn sentence(&self) -> &'static str {
        self.sentence.trim().trim_end_matches('.')
    }

    /// Its default as YAML, unless it has none or the reader works it out.
    pub fn default(&self) -> Option<&'static str> {
        match self.absence {
            Absence::Default(text) => Some(text),
            Absence::Error | Absence::Allowed(_) => None,
        }
    }

    pub(super) fn is_required(&self) -> bool {
        matches!(self.absence, Absence::Error)
    }

    pub(super) fn is_echoed(&self, value: &str) -> bool {
        match self.echo {
            Echo::Always => true,
            Echo::UnlessDefault => self.default() != Some(value),
            Echo::Never => false,
        }
    }

    pub(super) fn check(&self, node: &Node) -> Result<(), Problem> {
        (self.kind.check(node)).map_err(|problem| self.explain(node, problem))
    }

    /// Adds its help, unless the problem is with one of the keys or items inside it.
    pub(super) fn explain(&self, node: &Node, problem: Problem) -> Problem {
        let is_inside = node.entries().is_ok() || (node.list().is_ok() && !problem.is_at(node));
        match self.help {
            Some(help) if !is_inside => problem.help(help),
            _ => problem,
        }
    }

    pub(super) fn missing_from(&self, mapping: &Node) -> Problem {
        let described = || format!("{}. {}", self.kind.legal_values(), self.sentence());
        mapping.missing(
            self.name,
            &self.if_missing.map_or_else(described, Into::into),
        )
    }

    pub(super) fn kind_schema(&self) -> Json {
        self.kind.json_schema()
    }

    pub(super) fn schema(&self) -> Json {
        let mut property = self.kind_schema();
        property["description"] = self.sentence().into();
        if let Some(default) = self.default() {
            property["default"] = schema::literal(default);
        }
        property
    }

    /// Its line of the manual's table.
    pub(super) fn markdown(&self) -> String {
        let default = match self.absence {
            Absence::Error => "required".into(),
            Absence::Allowed(words) => words.into(),
            Absence::Default(text) => format!("`{text}`"),
        };
        let (name, legal, sentence) = (self.name, self.kind.legal_values(), self.sentence());
        format!("| `{name}` | {legal} | {default} | {sentence} |\n")
    }

    /// Its name and its values in the sweep. A mapping that states none gives the keys inside it,
    /// each as `outer.inner`.
    pub fn swept(&self) -> Vec<(String, Vec<String>)> {
        let (samples, table) = match self.sweep {
            Some(text) => (text.split_terminator('|').map(Into::into).collect(), None),
            None => self.kind.to_sweep(),
        };
        if !samples.is_empty() {
            return vec![(self.name.into(), samples)];
        }
        let inner = table.map(Table::offered).unwrap_or_default();
        let nested = |(name, values)| (format!("{}.{name}", self.name), values);
        inner.iter().flat_map(Self::swept).map(nested).collect()
    }
}
