//! Small parts of the panes and the narration.

/// Finds the rows of a pane whose items each take several.
pub struct RowIndex {
    /// For each item its first row, and then the number of rows.
    first_rows: Vec<usize>,
}

impl RowIndex {
    pub fn new(rows_of_each_item: impl Iterator<Item = u32>) -> RowIndex {
        let mut first_rows = vec![0];
        rows_of_each_item.for_each(|rows| first_rows.push(first_rows[first_rows.len() - 1] + rows as usize));
        RowIndex { first_rows }
    }

    pub fn row_count(&self) -> usize {
        self.first_rows[self.first_rows.len() - 1]
    }

    /// The item that a row belongs to, and how many of its rows come before that one.
    pub fn item_at(&self, row: usize) -> (usize, u32) {
        let item = self.first_rows.partition_point(|first| *first <= row) - 1;
        (item, (row - self.first_rows[item]) as u32)
    }

    /// The inverse of [`RowIndex::item_at`].
    pub fn row_of(&self, item: usize, rows_before: u32) -> usize {
        self.first_rows[item] + rows_before as usize
    }
}

/// The first few names with commas between them, if there are any.
pub fn listed(names: impl Iterator<Item = String>) -> Option<String> {
    const MOST_NAMED: usize = 6;
    Some(names.take(MOST_NAMED).collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty())
}
