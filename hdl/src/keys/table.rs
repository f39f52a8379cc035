//! The keys of one mapping, and the rules between them.

use super::{Json, Key, Node, Problem, Row, Rule, Values, schema};

/// A key, or several.
pub trait Rows {
    /// The keys, in order.
    fn rows(&self) -> Vec<Row>;

    /// The rules between them.
    fn rules(&self) -> Vec<&'static Rule> {
        Vec::new()
    }
}

impl<T> Rows for Key<T> {
    fn rows(&self) -> Vec<Row> {
        vec![self.row]
    }
}

impl Rows for [&dyn Rows] {
    fn rows(&self) -> Vec<Row> {
        self.iter().flat_map(|part| part.rows()).collect()
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.iter().flat_map(|part| part.rules()).collect()
    }
}

/// The keys of a mapping, in the order of the header and the manual. [`keys!`](super::keys)
/// declares one.
pub struct Table {
    /// Its keys, and the tables that it includes.
    pub rows: &'static [&'static dyn Rows],
    /// Its own rules, which are checked in order and before those of the tables in it.
    pub rules: &'static [Rule],
}

impl Rows for Table {
    fn rows(&self) -> Vec<Row> {
        self.rows.rows()
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.rules.iter().chain(self.rows.rules()).collect()
    }
}

impl Table {
    /// Checks that a mapping has only these keys and keeps their rules.
    pub fn open(&self, mapping: &Node) -> Result<Values, Problem> {
        Values::open(mapping, &[self])
    }

    /// The JSON Schema of such a mapping.
    pub fn schema(&self) -> Json {
        schema::mapping(&[self])
    }

    /// Its table in the manual.
    pub fn markdown(&self) -> String {
        let lines = String::from_iter(self.offered().iter().map(Row::markdown));
        format!("| Key | Values | Default | Meaning |\n|---|---|---|---|\n{lines}")
    }

    /// Its keys, without those that a rule always refuses.
    pub(super) fn offered(&self) -> Vec<Row> {
        let (mut rows, rules) = (self.rows(), self.rules());
        rows.retain(|row| !Rule::any_bars(&rules, row));
        rows
    }
}
