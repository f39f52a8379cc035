//! A mapping of a file, read through its table.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::{Key, Node, Problem, Row, Rows, Rule};

/// A key and its value as YAML.
pub type Parameter = (&'static str, String);

/// Called at the end, when the keys inside a nested mapping have been read too.
type Echo = Box<dyn Fn() -> String>;

/// A mapping that has only the keys of its table, and keeps the table's rules.
///
/// It remembers each value that is read from it, defaults included, and that is its
/// [`echo`](Self::echo). So a header shows exactly the keys that made its core.
#[derive(Clone)]
pub struct Values {
    mapping: Node,
    /// Each key of the table, and its value if it is given.
    rows: Rc<[(Row, Option<Node>)]>,
    read: Rc<RefCell<HashMap<&'static str, Echo>>>,
}

impl Values {
    /// Checks a mapping against several tables as one.
    pub fn open(mapping: &Node, tables: &[&dyn Rows]) -> Result<Self, Problem> {
        let (rows, rules) = (tables.rows(), tables.rules());
        // A key that is always refused gets its rule's message, and is never suggested.
        let is_known = |row: &&Row| {
            !Rule::any_bars(&rules, row) || matches!(mapping.peek(row.name), Ok(Some(_)))
        };
        let names = Vec::from_iter(rows.iter().filter(is_known).map(|row| row.name));
        let fields = mapping.fields(&names)?;
        let values = Self::of(mapping, &rows, |name| fields.get(name).cloned());
        rules.iter().try_for_each(|rule| rule.check(&values))?;
        Ok(values)
    }

    /// A lone value that stands for a mapping with only `key`.
    pub(super) fn shorthand<T>(value: &Node, key: &Key<T>, table: &dyn Rows) -> Self {
        let given = |name: &str| (name == key.name()).then(|| value.clone());
        Self::of(value, &table.rows(), given)
    }

    fn of(mapping: &Node, rows: &[Row], given: impl Fn(&str) -> Option<Node>) -> Self {
        Self {
            mapping: mapping.clone(),
            rows: rows.iter().map(|row| (*row, given(row.name))).collect(),
            read: Rc::default(),
        }
    }

    /// The value of `key`, or its default. Without either it is missing.
    pub fn value<T: Clone>(&self, key: &Key<T>) -> Result<T, Problem> {
        match (self.get(key)?, key.row.default()) {
            (Some(value), _) => Ok(value),
            (None, Some(text)) => Ok(self.remember(key, key.kind.read(&Node::literal(text))?)),
            (None, None) => Err(key.row.missing_from(&self.mapping)),
        }
    }

    /// The value of `key`, if it is given.
    pub fn get<T: Clone>(&self, key: &Key<T>) -> Result<Option<T>, Problem> {
        debug_assert!(
            self.rows.iter().any(|(row, _)| row.name == key.name()),
            "`{}` is not in the table",
            key.name()
        );
        let Some(node) = self.given(key.name()) else {
            return Ok(None);
        };
        let value = (key.kind.read(node)).map_err(|problem| key.row.explain(node, problem))?;
        Ok(Some(self.remember(key, value)))
    }

    /// The value of `key`, or a default that depends on other keys.
    pub fn value_or<T: Clone>(&self, key: &Key<T>, default: T) -> Result<T, Problem> {
        Ok((self.get(key)?).unwrap_or_else(|| self.remember(key, default)))
    }

    /// The same as [`value`](Self::value), for a key whose range depends on others. If it is given,
    /// `check` sees it first, so that the message states the range that applies.
    pub fn checked<T: Clone, U>(
        &self,
        key: &Key<T>,
        check: impl FnOnce(&Node) -> Result<U, Problem>,
    ) -> Result<T, Problem> {
        self.given(key.name()).map(check).transpose()?;
        self.value(key)
    }

    /// Whether `key` is given, or any key of a table.
    pub fn has(&self, keys: &dyn Rows) -> bool {
        self.first_given(&keys.rows()).is_some()
    }

    /// What is written for the key of this name.
    pub fn given(&self, name: &str) -> Option<&Node> {
        let found = self.rows.iter().find(|(row, _)| row.name == name);
        found?.1.as_ref()
    }

    /// What a message about `key` points at: its value, or the mapping if it is not given.
    pub fn node<T>(&self, key: &Key<T>) -> &Node {
        self.given(key.name()).unwrap_or(&self.mapping)
    }

    /// A problem with `key`.
    pub fn problem<T>(&self, key: &Key<T>, message: impl Into<String>) -> Problem {
        self.node(key).problem(message)
    }

    /// The whole mapping.
    pub fn mapping(&self) -> &Node {
        &self.mapping
    }

    /// Makes the echo show `text` for `key`, as where a preset is written out.
    pub fn echo_as<T>(&self, key: &Key<T>, text: impl ToString) {
        let text = text.to_string();
        (self.read.borrow_mut()).insert(key.name(), Box::new(move || text.clone()));
    }

    /// The keys that have been read, in the order of the table.
    pub fn echo(&self) -> Vec<Parameter> {
        let read = self.read.borrow();
        let parameter = |(row, _): &(Row, _)| {
            let value = read.get(row.name)?();
            row.is_echoed(&value).then_some((row.name, value))
        };
        self.rows.iter().filter_map(parameter).collect()
    }

    pub(super) fn first_given(&self, rows: &[Row]) -> Option<(Row, &Node)> {
        (rows.iter()).find_map(|row| Some((*row, self.given(row.name)?)))
    }

    fn remember<T: Clone>(&self, key: &Key<T>, value: T) -> T {
        let (kind, kept) = (key.kind, value.clone());
        (self.read.borrow_mut()).insert(key.name(), Box::new(move || kind.echo(&kept)));
        value
    }
}
