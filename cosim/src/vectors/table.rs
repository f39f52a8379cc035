//! Rows of numbers, in named columns.

/// Rows of numbers.
#[derive(Default)]
pub struct Table {
    /// Each column's name and bits.
    pub columns: Vec<(String, usize)>,
    /// A value for each column.
    pub rows: Vec<Vec<u128>>,
}

impl Table {
    /// A column of no bits is left out.
    pub fn new(
        columns: impl IntoIterator<Item = (impl Into<String>, usize)>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = u128>>,
    ) -> Self {
        let named = columns.into_iter().map(|(name, bits)| (name.into(), bits));
        let mut columns = Vec::from_iter(named);
        let rows = Vec::from_iter(rows.into_iter().map(|row| {
            let cells = row.into_iter().zip(&columns);
            Vec::from_iter(cells.filter(|(_, (_, bits))| *bits > 0).map(|x| x.0))
        }));
        columns.retain(|(_, bits)| *bits > 0);
        Self { columns, rows }
    }

    /// The name of a column of one bit, which is zero where the value of `port` is not defined.
    pub fn defined(port: &str) -> String {
        format!("{port} is defined")
    }

    /// Each column's name and its value in that row. There are none past the last row.
    pub fn row(&self, index: usize) -> impl Iterator<Item = (&str, u128)> {
        let values = self.rows.get(index).into_iter().flatten().copied();
        self.columns.iter().map(|(name, _)| &**name).zip(values)
    }

    /// The value in a row and a column, if there are both.
    pub fn cell(&self, row: usize, column: &str) -> Option<u128> {
        let found = self.row(row).find(|(name, _)| *name == column);
        found.map(|(_, value)| value)
    }

    /// The rows in which a column is not zero.
    pub fn rows_with(&self, column: &str) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(move |&row| self.cell(row, column).is_some_and(|x| x != 0))
    }
}
