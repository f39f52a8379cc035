//! A file of vectors: the tables of all parts, side by side.

use orbitgate_cosim::vectors::Table;

use crate::CREDIT;

/// The first table is on the right. A column starts on a fresh hex digit.
#[derive(Default)]
pub struct Sheet<'a>(pub Vec<&'a Table>);

impl Sheet<'_> {
    pub fn rows(&self) -> usize {
        let rows = self.0.iter().map(|table| table.rows.len());
        rows.max().unwrap_or(0)
    }

    pub fn bits(&self) -> usize {
        self.0.iter().map(|table| row_bits(table)).sum()
    }

    /// For `$readmemh`. The closing row lets the bench tell a whole file from a short or missing one.
    pub fn hex(&self, title: &str) -> String {
        let columns = self.0.iter().flat_map(|table| &table.columns);
        let names = Vec::from_iter(columns.rev().map(|(name, _)| &**name));
        let mut text = format!("// {title}. {CREDIT}.\n// Columns: {}\n", names.join(", "));
        for row in 0..self.rows() {
            let cells = self.0.iter().flat_map(|table| {
                let columns = table.columns.iter().enumerate();
                columns.map(move |(column, (_, bits))| {
                    let value = table.rows.get(row).map_or(0, |values| values[column]);
                    format!("{value:0digits$x}", digits = bits.div_ceil(4))
                })
            });
            let cells = Vec::from_iter(cells.rev()).join("_");
            text += if cells.is_empty() { "0" } else { &cells };
            text += "\n";
        }
        text + &"f".repeat(self.bits().max(4) / 4) + " // The end\n"
    }
}

pub fn row_bits(table: &Table) -> usize {
    let bits = table.columns.iter();
    bits.map(|(_, bits)| bits.next_multiple_of(4)).sum()
}

/// A wire that holds one row of a table.
#[derive(Clone)]
pub struct Row<'a> {
    pub wire: String,
    pub table: &'a Table,
}

impl Row<'_> {
    /// Verilog for a column, cut or extended to `bits`. One that the table lacks is zero.
    pub fn field(&self, column: &str, bits: usize) -> String {
        let (wire, mut low) = (&self.wire, 0);
        for (name, width) in &self.table.columns {
            if name == column {
                let slice = match bits.min(*width) {
                    1 => format!("{wire}[{low}]"),
                    taken => format!("{wire}[{}:{low}]", low + taken - 1),
                };
                return match bits.saturating_sub(*width) {
                    0 => slice,
                    zeros => format!("{{{zeros}'d0, {slice}}}"),
                };
            }
            low += width.next_multiple_of(4);
        }
        format!("{bits}'d0")
    }
}
