//! A value of a YAML file, with its place.

use std::rc::Rc;

use super::Problem;
use super::error::{Place, quoted};

/// A scalar, a list or a mapping, with aliases and merge keys resolved.
#[derive(Clone, Debug)]
pub struct Node {
    pub(super) place: Place,
    /// Shared, so that an alias copies nothing.
    pub(super) value: Rc<Value>,
}

#[derive(Debug)]
pub(super) enum Value {
    Empty,
    Scalar(String),
    List(Vec<Node>),
    /// Its own entries in file order, then those that `<<` brought in.
    Mapping(Vec<Entry>),
}

/// A key of a mapping and its value.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The key, always a scalar.
    pub key: Node,
    /// The value.
    pub value: Node,
    pub(super) merged: bool,
}

impl Entry {
    /// The key as it was written.
    pub fn name(&self) -> &str {
        self.key.text().unwrap_or_default()
    }
}

impl Node {
    /// A value that is written in the program, such as a default.
    pub(crate) fn literal(text: &'static str) -> Self {
        super::tree::parse(text).unwrap_or_else(|problem| panic!("`{text}`: {problem:?}"))
    }

    /// A problem that points at this node.
    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::at(self.place, message)
    }

    /// The problem that this node is not `what`.
    pub fn expected(&self, what: &str) -> Problem {
        self.problem(format!("expected {what}, found {}", self.describe()))
    }

    /// How a message refers to this node: a scalar's text in backquotes, or else its kind.
    pub fn describe(&self) -> String {
        match &*self.value {
            Value::Empty => "nothing".to_owned(),
            Value::Scalar(text) => quoted(text),
            Value::List(_) => "a list".to_owned(),
            Value::Mapping(_) => "`key: value` pairs".to_owned(),
        }
    }

    /// The line that it starts on.
    pub fn line(&self) -> usize {
        self.place.line
    }

    /// A scalar as it was written, without its quotes.
    pub fn text(&self) -> Result<&str, Problem> {
        match &*self.value {
            Value::Scalar(text) => Ok(text),
            _ => Err(self.expected("a single value")),
        }
    }

    /// The items of a list.
    pub fn list(&self) -> Result<&[Node], Problem> {
        match &*self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.expected("a list")),
        }
    }

    /// The entries of a mapping whose keys the user chooses. For fixed keys see [`Node::fields`].
    pub fn entries(&self) -> Result<&[Entry], Problem> {
        let problem = || self.expected("`key: value` pairs");
        match &*self.value {
            Value::Mapping(entries) => Ok(entries),
            Value::Scalar(text) if text.contains([':', '=']) => {
                Err(problem().help("put a colon and a space after each key"))
            }
            Value::List(_) => Err(problem().help("write the keys without `-` or `[ ]`")),
            Value::Empty => Err(problem().help("indent the lines that belong under this key")),
            Value::Scalar(_) => Err(problem()),
        }
    }
}
