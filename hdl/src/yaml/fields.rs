//! A mapping whose keys come from a fixed list.

use super::tree::repeated;
use super::{Entry, Node, Problem};

/// A mapping that is known to have no misspelt or repeated key.
#[derive(Debug)]
pub struct Fields<'a> {
    node: &'a Node,
    entries: Vec<(&'a str, &'a Entry)>,
}

impl Node {
    /// This mapping, which may have only `keys`.
    pub fn fields<'a>(&'a self, keys: &[&'a str]) -> Result<Fields<'a>, Problem> {
        let mut entries: Vec<(&str, &Entry)> = Vec::new();
        for entry in self.entries()? {
            if entry.name().contains(':') {
                let problem = entry
                    .key
                    .problem(format!("unknown key {}", entry.key.describe()));
                return Err(problem.help("put a space after the colon"));
            }
            let key = entry
                .key
                .one_of("key", keys.iter().map(|&key| (key, key)))?;
            match entries.iter().find(|(seen, _)| *seen == key) {
                None => entries.push((key, entry)),
                Some(_) if entry.merged => {}
                Some((_, first)) => return Err(repeated(&entry.key, &first.key)),
            }
        }
        Ok(Fields {
            node: self,
            entries,
        })
    }

    /// The problem that this mapping lacks `key`. `meaning` tells whoever left it out what to give.
    pub fn missing(&self, key: &str, meaning: &str) -> Problem {
        let problem = self.problem(format!("the key `{key}` is missing"));
        problem.help(format!("add `{key}`: {meaning}"))
    }

    /// One value of this mapping, for a key such as `type` that decides what the others may be.
    pub fn peek(&self, key: &str) -> Result<Option<&Node>, Problem> {
        let entry = self.entries()?.iter().find(|entry| entry.key.is(key));
        Ok(entry.map(|entry| &entry.value))
    }
}

impl<'a> Fields<'a> {
    /// The value of `key`, if it is given.
    pub fn get(&self, key: &str) -> Option<&'a Node> {
        let found = self.entries.iter().find(|(name, _)| *name == key);
        found.map(|(_, entry)| &entry.value)
    }

    /// The first of `keys` that is given.
    pub fn first_given<'k>(&self, keys: &[&'k str]) -> Option<&'k str> {
        keys.iter().copied().find(|key| self.get(key).is_some())
    }

    /// The value of `key`. `meaning` tells whoever left it out what to give.
    pub fn require(&self, key: &str, meaning: &str) -> Result<&'a Node, Problem> {
        self.get(key).ok_or_else(|| self.node.missing(key, meaning))
    }

    /// What `read` makes of the value of `key`, or `default` if it is not given.
    pub fn or<T>(
        &self,
        key: &str,
        default: T,
        read: impl FnOnce(&'a Node) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        self.get(key).map_or(Ok(default), read)
    }

    /// A problem that points at the value of `key`, or at the mapping if it is not given.
    pub fn problem(&self, key: &str, message: impl Into<String>) -> Problem {
        self.get(key).unwrap_or(self.node).problem(message)
    }
}
