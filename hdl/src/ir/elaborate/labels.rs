//! Names in place of the indices of a block's arrays, as a register bank has from its map.

use std::collections::HashMap;

/// The name of each index that has one.
#[derive(Clone, Default)]
pub struct Labels(pub HashMap<String, String>);

impl Labels {
    /// `value$3$q` as `value$rate$q`. Any other path stays as it is.
    pub fn apply(&self, path: &str) -> String {
        let mut parts = Vec::from_iter(path.split('$'));
        if let Some(label) = parts.get(1).and_then(|index| self.0.get(*index)) {
            parts[1] = label;
        }
        parts.join("$")
    }

    /// Whether the port `path`, of `bits` bits, only fills a place in its array.
    pub fn is_gap(&self, path: &str, bits: usize) -> bool {
        let index = path
            .split('$')
            .nth(1)
            .filter(|x| x.parse::<usize>().is_ok());
        !self.0.is_empty() && index.is_some_and(|index| bits == 0 || !self.0.contains_key(index))
    }
}
