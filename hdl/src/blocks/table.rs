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
    _entries: Vec<usize>,
}

impl Table {
    /// A table of at least one entry, each cut to `bits`.
    pub fn new(bits: usize, entries: impl IntoIterator<Item = usize>) -> Self {
        let cut = |entry| Word::new(bits, entry).index();
        let entries: Vec<_> = entries.into_iter().map(cut).collect();
        Self {
            address: Bus::new(bits_for(entries.len() - 1)),
            entry: Bus::new(bits),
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
