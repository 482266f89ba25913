//! Putting the columns of a spreadsheet in their usual order, for the tables that are read by position.

use toolchain_source::Span;

use crate::columns::words_of;
use crate::sheet::cells_between;

/// The names that each column may have, in the usual order. The last two say what a row is about, and what that holds.
pub(crate) const OF_LISTS: [&str; 5] = [
    "index idx no srno",
    "call",
    "macro macroname",
    "name parameter keyword formal variable",
    "value default argument actual",
];
pub(crate) const OF_CODES: [&str; 3] =
    ["index idx no srno", "address lc location", "word code machinecode intermediatecode ic"];

/// Sorts the cells under a header that has the last two of `columns` the other way round.
pub(crate) fn restore(rows: &mut [(String, Span)], columns: &[&str], most_lines_above: usize) {
    let rank = |cell: &&str| {
        let name = words_of(cell).concat();
        columns.iter().position(|names| names.split(' ').any(|known| known == name))
    };
    let header = rows.iter().take(most_lines_above + 1).enumerate().find_map(|(at, (text, _))| {
        let separator = ['\t', ','].into_iter().find(|separator| text.contains(*separator))?;
        Some((at, separator, cells_between(text, separator).iter().map(rank).collect::<Option<Vec<usize>>>()?))
    });
    let Some((at, separator, ranks)) = header else { return };
    if ranks.iter().filter(|rank| **rank + 2 >= columns.len()).is_sorted() {
        return;
    }
    for (text, _) in &mut rows[at..] {
        let cells = cells_between(text, separator);
        if cells.len() == ranks.len() {
            let mut cells: Vec<_> = cells.into_iter().zip(&ranks).collect();
            cells.sort_by_key(|(_, rank)| **rank);
            *text = cells.into_iter().map(|(cell, _)| cell).collect::<Vec<_>>().join("\t");
        }
    }
}
