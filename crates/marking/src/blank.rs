//! A blank table, which a student fills in a cell at a time. Its layout is known, so only its rows must be paired.

use toolchain_sheets::Line;
use toolchain_source::Span;

use crate::attempt::{Answer, Attempt, Given};
use crate::familiar::Familiar;
use crate::follow::Shifts;
use crate::marks::{mark_of, right_text};
use crate::pair::{pair_in_any_order, pair_in_order};
use crate::spec::Link;
use crate::{Mark, Spec};

/// The table as `show` has it, beside the spec that it is marked by.
pub struct Blank<'a> {
    spec: Spec<'a>,
    columns: &'a [&'static str],
    shown: Vec<Vec<String>>,
    /// The row of the spec for each row that is shown.
    rows: Vec<Option<usize>>,
    anywhere: Span,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BlankMark {
    pub row: usize,
    pub column: usize,
    pub mark: Mark,
    pub right: String,
    /// It is empty for a right cell.
    pub why: String,
}

impl<'a> Blank<'a> {
    /// `anywhere` is any line of the program. It stands for the file that a blank table does not have.
    pub fn new(spec: Spec<'a>, columns: &'a [&'static str], shown: Vec<Vec<String>>, anywhere: Span) -> Blank<'a> {
        let mut blank = Blank { spec, columns, shown, rows: Vec::new(), anywhere };
        let (spec, familiar) = (&blank.spec, Familiar::new(&blank.spec));
        let checked = |cells: &[String]| {
            let cells = cells.iter().zip(columns).filter(|(_, column)| spec.column(column).is_some());
            cells.map(|(text, _)| text.as_str()).collect::<Vec<_>>().join("\t")
        };
        let lines: Vec<Line> =
            blank.shown.iter().enumerate().map(|(at, cells)| blank.line(at, &checked(cells))).collect();
        let is_optional: Vec<bool> = spec.rows.iter().map(|row| row.is_optional).collect();
        let likeness = |line: usize, row: usize| familiar.likeness(&lines[line], row);
        blank.rows = match spec.is_ordered {
            _ if spec.rows.len() == lines.len() => (0..lines.len()).map(Some).collect(),
            true => pair_in_order(lines.len(), is_optional.len(), |row| is_optional[row], likeness),
            false => pair_in_any_order(&familiar, &lines, &is_optional, |_, _| false),
        };
        blank
    }

    /// A cell as a line, whose span says which row it is in.
    fn line(&self, row: usize, text: &str) -> Line {
        let line = Line::new(text, Span { start: row as u32, end: row as u32, ..self.anywhere });
        let respelt = self.spec.respell.as_ref().and_then(|respell| respell(&line)).filter(|lines| lines.len() == 1);
        respelt.and_then(|mut lines| lines.pop()).unwrap_or(line)
    }

    /// Whether a student can be asked for a cell. It must be one that is checked, and not be empty.
    pub fn asks(&self, row: usize, column: usize) -> bool {
        let Some((Some(right), name)) = self.rows.get(row).zip(self.columns.get(column)) else { return false };
        let right = &self.spec.rows[*right];
        let is_checked = !right.is_remark && right.cell_in(name).is_some_and(|at| !right.cells[at].value.is_empty());
        is_checked
            && self.spec.column(name).is_some_and(|it| it.need != crate::column::Need::Ours)
            && !self.shown[row][column].is_empty()
    }

    fn given(&self, row: usize, right: usize, column: usize, text: &str) -> Option<Given> {
        let (name, words) = (self.columns[column], self.line(row, text));
        let (cell, notation) = (self.spec.rows[right].cell_in(name), self.spec.column(name)?.notations[0]);
        let is_right = match cell.map(|at| &self.spec.rows[right].cells[at]) {
            Some(cell) => cell.value.is_spelt_by(words.words(), notation),
            None => words.is_blank(),
        };
        Some(Given { cell, column: name, words, notation, is_right })
    }

    /// The row of the spec for each row on the screen. A typed key may take any row that fits the cells on show.
    fn meant_rows(&self, typed: &[(usize, usize, String)], is_on_show: &[bool]) -> Vec<Option<usize>> {
        let mut rows = self.rows.clone();
        let is_key = |column: usize| self.spec.column(self.columns[column]).is_some_and(|column| column.is_key);
        let mut is_settled = vec![false; rows.len()];
        for (row, column, text) in typed.iter().filter(|(_, column, _)| !self.spec.is_ordered && is_key(*column)) {
            let is_serial = |given: &Given, right: usize| {
                given.cell.is_some_and(|at| matches!(self.spec.rows[right].cells[at].link, Link::Serial))
            };
            let accepts = |right: usize, column: usize, text: &str| {
                self.given(*row, right, column, text).is_none_or(|given| given.is_right || is_serial(&given, right))
            };
            let fits = |other: &usize| {
                let mut on_show = (0..self.columns.len()).filter(|at| is_on_show.get(*at) == Some(&true));
                rows[*other].is_some_and(|right| {
                    !is_settled[*other]
                        && accepts(right, *column, text)
                        && on_show.all(|at| accepts(right, at, &self.shown[*row][at]))
                })
            };
            let right_cells = |other: &usize| {
                let own = typed.iter().filter(|(own, ..)| own == row);
                (
                    own.filter(|(_, column, text)| rows[*other].is_some_and(|right| accepts(right, *column, text)))
                        .count(),
                    other == row,
                )
            };
            if let Some(other) =
                (0..rows.len()).rev().filter(fits).max_by_key(right_cells).filter(|_| !is_settled[*row])
            {
                rows.swap(*row, other);
                is_settled[*row] = true;
            }
        }
        rows
    }

    /// Marks the cells that are typed, each given with its row and its column. `is_on_show` tells the columns that
    /// the student was given.
    pub fn mark(&self, typed: &[(usize, usize, String)], is_on_show: &[bool]) -> Vec<BlankMark> {
        let typed: Vec<_> = typed.iter().filter(|(row, column, _)| self.asks(*row, *column)).cloned().collect();
        let rows = self.meant_rows(&typed, is_on_show);
        let mut attempt = Attempt::default();
        attempt.answers = (0..rows.len()).map(|at| Answer::new(rows[at], self.line(at, ""))).collect();
        let mut places = Vec::new();
        for (row, column, text) in &typed {
            let Some(right) = rows[*row] else { continue };
            let given = match &self.spec.own_reader {
                Some(read) => self.read_whole(read, *row, text),
                None => self.given(*row, right, *column, text),
            };
            places.extend(given.is_some().then(|| (*row, *column, right, attempt.answers[*row].cells.len())));
            attempt.answers[*row].cells.extend(given);
        }
        let traces = Shifts::default().trace(&self.spec, &attempt);
        let marked = |(row, column, right, at): (usize, usize, usize, usize)| {
            let (given, right) = (&attempt.answers[row].cells[at], &self.spec.rows[right]);
            let trace = traces.get(&(row, at)).copied().unwrap_or_default();
            let why = if given.is_right { String::new() } else { self.spec.why(right, given, trace).text };
            let is_own_row = rows[row] == self.rows[row];
            let right = if is_own_row {
                toolchain_source::squeezed(&self.shown[row][column])
            } else {
                right_text(right, given)
            };
            BlankMark { row, column, mark: mark_of(given, trace), right, why }
        };
        places.into_iter().map(marked).collect()
    }

    /// Reads a typed row among the right ones, and gives its first wrong cell, or else its first.
    fn read_whole(&self, read: &dyn Fn(&[Line]) -> Vec<Answer>, row: usize, text: &str) -> Option<Given> {
        let line = |(at, cells): (usize, &Vec<String>)| self.line(at, if at == row { text } else { &cells[0] });
        let answers = read(&self.shown.iter().enumerate().map(line).collect::<Vec<_>>());
        let is_all_right = answers.len() == self.shown.len() && answers.iter().all(Answer::is_right);
        let own = answers.into_iter().find(|answer| answer.row == Some(row));
        let wrong = own.and_then(|answer| answer.cells.into_iter().find(|given| !given.is_right));
        wrong.or_else(|| Some(Given { is_right: is_all_right, ..self.given(row, row, 0, text)? }))
    }
}
