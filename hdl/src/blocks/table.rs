//! A small table of constants.

use rust_hdl_core::ast::{
    VerilogCase, VerilogExpression as Expression, VerilogMatch, VerilogStatement,
};

use super::prelude::*;

/// Looks a constant up in the same clock. An address beyond the end gives the last entry.
#[derive(LogicBlock)]
pub struct Table {
    /// The index of an entry.
    pub address: Bus<In>,
    /// That entry.
    pub entry: Bus<Out>,
    size: Requirement,
    _entries: Vec<usize>,
}

impl Table {
    /// A table of at least one entry, each of which fits in `bits` bits.
    pub fn new(bits: usize, entries: impl IntoIterator<Item = usize>) -> Self {
        let mut entries = Vec::from_iter(entries);
        let words = Vec::from_iter(entries.iter().map(|&entry| Word::from(entry)));
        let size = Requirement::that(!words.is_empty(), "it has no entries", "give it at least 1");
        entries.resize(entries.len().max(1), 0);
        Self {
            address: Bus::new(bits_for(entries.len() - 1)),
            entry: Bus::new(bits),
            size: size.fitting(bits, &words),
            _entries: entries,
        }
    }
}

impl Child for Table {}

impl Logic for Table {
    fn update(&mut self) {
        let index = self.address.val().index().min(self._entries.len() - 1);
        self.entry.next = self._entries[index].into();
    }

    fn connect(&mut self) {
        self.entry.connect();
    }

    fn hdl(&self) -> Verilog {
        let case = |(index, &entry): (usize, &usize)| VerilogCase {
            condition: index.to_string(),
            block: vec![VerilogStatement::Assignment(
                Expression::Signal("entry".into()),
                Expression::Literal(entry.into()),
            )],
        };
        Verilog::Combinatorial(vec![VerilogStatement::Match(VerilogMatch {
            test: Expression::Signal("address".into()),
            cases: self._entries.iter().enumerate().map(case).collect(),
        })])
    }
}
