//! A blank table, which a student fills in a cell at a time. Its layout is known, so only its rows must be paired.

use std::cmp::Reverse;
use std::collections::HashMap;

use toolchain_sheets::Line;
use toolchain_source::{Span, squeezed};

use crate::attempt::{Answer, Attempt, Given};
use crate::column::Need;
use crate::follow::Shifts;
use crate::marks::mark_of;
use crate::spec::Link;
use crate::{Cell, Column, Kind, Mark, Marked, Row, Spec};

/// The table as `show` has it, beside the spec that it is marked by. Rows and columns are numbered as they are shown.
pub struct Blank<'a> {
    spec: Spec<'a>,
    /// There is none for a column that a student would not write.
    columns: Vec<Option<Column>>,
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
    /// The line of the program that its row stems from.
    pub source: Option<Span>,
}

/// What is typed in one row, by column. A cell that is not answered yet is left out.
type Typed = Vec<(usize, Line)>;

impl<'a> Blank<'a> {
    /// `anywhere` is any line of the program. It stands for the file that a blank table does not have.
    pub fn new(mut spec: Spec<'a>, names: &[&str], shown: Vec<Vec<String>>, anywhere: Span) -> Blank<'a> {
        // A table's own reader takes whole lines, so one of several columns is marked a cell at a time without it.
        spec.own_reader.take_if(|_| names.len() > 1);
        let columns = names.iter().map(|name| spec.column(name).filter(|it| it.need != Need::Ours).copied()).collect();
        let mut blank = Blank { spec, columns, shown, rows: Vec::new(), anywhere };
        let mut next = 0;
        for row in 0..blank.shown.len() {
            let right = if blank.spec.own_reader.is_some() { Some(row) } else { blank.find_in_spec(row, next) };
            blank.rows.push(right.filter(|right| *right < blank.spec.rows.len()));
            next = right.map_or(next, |right| right + 1);
        }
        blank
    }

    /// The spec may have optional rows that are not shown, and it has none for a line without words.
    fn find_in_spec(&self, row: usize, next: usize) -> Option<usize> {
        let checked = (0..self.columns.len()).filter(|column| self.columns[*column].is_some());
        let cells: Typed = checked.map(|column| (column, self.line(row, self.shown(row, column)))).collect();
        if cells.iter().all(|(_, words)| words.is_blank()) {
            return None;
        }
        let rows = &self.spec.rows;
        let required = (next..rows.len()).find(|at| !rows[*at].is_optional);
        let (end, wrapped) = match required {
            _ if !self.spec.is_ordered => (rows.len(), next),
            Some(required) => (required + 1, 0),
            None => (rows.len(), 0),
        };
        let fits = |right: &usize| cells.iter().all(|(column, words)| self.accepts(*right, *column, words));
        (next..end).chain(0..wrapped).find(fits).or(required.filter(|_| self.spec.is_ordered))
    }

    fn shown(&self, row: usize, column: usize) -> &str {
        self.shown[row].get(column).map_or("", String::as_str)
    }

    /// A cell as a line, whose span says which row it is in.
    fn line(&self, row: usize, text: &str) -> Line {
        // Reasons print a true minus, and a student may copy it.
        let line = Line::new(&text.replace('−', "-"), Span { start: row as u32, end: row as u32, ..self.anywhere });
        let Some(respell) = &self.spec.respell else { return line };
        match &respell(std::slice::from_ref(&line))[..] {
            [respelt] => respelt.clone(),
            _ => line,
        }
    }

    fn cell(&self, right: usize, column: usize) -> Option<&Cell<'a>> {
        let row = &self.spec.rows[right];
        row.cell_in(self.columns.get(column)?.as_ref()?.name).map(|at| &row.cells[at])
    }

    fn is_serial(&self, row: usize, column: usize) -> bool {
        self.rows[row].and_then(|right| self.cell(right, column)).is_some_and(|it| matches!(it.link, Link::Serial))
    }

    /// Any serial number is accepted, because only the whole column can tell whether it is right.
    fn accepts(&self, right: usize, column: usize, words: &Line) -> bool {
        match self.cell(right, column).zip(self.columns[column]) {
            Some((Cell { link: Link::Serial, .. }, _)) => true,
            Some((cell, column)) => cell.value.is_spelt_by(words.words(), column.notations[0]),
            None => words.is_blank(),
        }
    }

    /// Whether a student can be asked for a cell. It must be one that is checked, and not be empty.
    pub fn asks(&self, row: usize, column: usize) -> bool {
        let right = self.rows.get(row).copied().flatten().filter(|right| !self.spec.rows[*right].is_remark);
        right.and_then(|right| self.cell(right, column)).is_some_and(|cell| !cell.value.is_empty())
            && !self.shown(row, column).trim().is_empty()
    }

    /// The right entry, if a setting that `show` passes over makes it another than the one that is shown.
    pub fn corrected(&self, row: usize, column: usize) -> Option<String> {
        let right =
            self.rows.get(row).copied()?.filter(|_| self.asks(row, column) && self.spec.own_reader.is_none())?;
        let is_accepted = self.accepts(right, column, &self.line(row, self.shown(row, column)));
        (!is_accepted).then(|| self.spelt_by_spec(row, column))?
    }

    fn spelt_by_spec(&self, row: usize, column: usize) -> Option<String> {
        Some(self.cell(self.rows[row]?, column)?.value.shown(self.columns[column]?.notations[0]))
    }

    /// The spec has a statement without its remark, and `show` has a number with its usual digits.
    fn right_text(&self, row: usize, column: usize) -> String {
        let is_statement = self.columns[column].is_some_and(|column| column.kind == Kind::Statement);
        let own = if is_statement { self.spelt_by_spec(row, column) } else { self.corrected(row, column) };
        own.unwrap_or_else(|| squeezed(self.shown(row, column)))
    }

    /// A name for each row, which another book, another counting or an edit never gives to a different row.
    pub fn row_keys(&self) -> Vec<String> {
        let subject = |row: &'_ Row| match row.cells.iter().any(|cell| matches!(cell.link, Link::Serial)) {
            // The number in "pool 2" depends on the counting.
            true => row.subject.trim_end_matches(char::is_numeric).to_string(),
            false => row.subject.clone(),
        };
        let subjects = || self.rows.iter().map(|right| right.map(|right| subject(&self.spec.rows[right])));
        let mut twins: HashMap<Option<String>, (usize, usize)> = HashMap::new();
        subjects().for_each(|subject| twins.entry(subject).or_default().1 += 1);
        // Rows with one subject are told apart by their order, which holds only while there are as many of them.
        let key = |subject: Option<String>| {
            let (seen, count) = twins.entry(subject.clone()).or_default();
            *seen += 1;
            format!("{} {seen}/{count}", subject.unwrap_or_default())
        };
        subjects().map(key).collect()
    }

    /// The shown row that each row is meant for. Where the order means nothing, a row may be meant for any that looks
    /// the same to the student. The surest pairs are made first.
    fn meant_rows(&self, typed: &[Typed], is_on_show: impl Fn(usize) -> bool) -> Vec<usize> {
        let (count, columns) = (self.rows.len(), 0..self.columns.len());
        let frees_order = |column: usize| self.columns[column].is_some_and(|it| it.frees_order);
        let has_place = |row: usize| typed[row].iter().any(|(column, _)| frees_order(*column));
        if self.spec.is_ordered && !(0..count).any(has_place) {
            return (0..count).collect();
        }
        let look = |row: usize| -> Vec<_> {
            let text = |column| (is_on_show(column) && !self.is_serial(row, column)).then(|| self.shown(row, column));
            columns.clone().map(|column| (text(column), self.asks(row, column))).collect()
        };
        let (looks, mut pairs) = ((0..count).map(look).collect::<Vec<_>>(), Vec::new());
        for (row, other) in (0..count).flat_map(|row| (0..count).map(move |other| (row, other))) {
            let Some(right) = self.rows[other].filter(|_| looks[row] == looks[other]) else { continue };
            let cells = typed[row].iter().filter(|(column, words)| self.accepts(right, *column, words));
            let cells: Vec<Column> = cells.filter_map(|(column, _)| self.columns[*column]).collect();
            let keys = cells.iter().filter(|column| column.is_key).count();
            let is_whole = !cells.is_empty() && cells.len() == typed[row].len();
            pairs.push((Reverse((keys, is_whole, cells.len(), !typed[row].is_empty(), row == other)), row, other));
        }
        pairs.sort_unstable();
        let (mut meant, mut is_taken) = (vec![None; count], vec![false; count]);
        for (_, row, other) in pairs {
            if meant[row].is_none() && !std::mem::replace(&mut is_taken[other], true) {
                meant[row] = Some(other);
            }
        }
        meant.into_iter().enumerate().map(|(row, other)| other.unwrap_or(row)).collect()
    }

    /// Rows in any order may share out the table's numbers. Of two with one number, that in its place keeps it.
    fn is_right_serial(&self, typed: &[Typed], row: usize, column: usize) -> bool {
        let own = |row: usize| self.shown(row, column).parse::<i64>().ok();
        let number = |row: usize| match typed[row].iter().find(|(at, _)| *at == column)?.1.words() {
            [word] => word.decimal(),
            _ => None,
        };
        let rows = || (0..typed.len()).filter(|other| *other == row || !self.spec.is_ordered);
        let keeper = rows().filter(|other| number(*other) == number(row)).min_by_key(|it| number(*it) != own(*it));
        keeper == Some(row) && rows().any(|other| own(other) == number(row))
    }

    /// An answer for each row: first the cells that are typed, and then those on show, which others may follow from.
    fn read_cells(&self, typed: &[Typed], meant: &[usize], is_on_show: impl Fn(usize) -> bool) -> Vec<Answer> {
        let answer = |row: usize| {
            let mut answer = Answer::new(self.rows[meant[row]], self.line(row, ""));
            let Some(right) = answer.row else { return answer };
            let is_right = |column: usize, words: &Line| match self.is_serial(row, column) {
                true => self.is_right_serial(typed, row, column),
                false => self.accepts(right, column, words),
            };
            let own = typed[row].iter().map(|(column, words)| (*column, words.clone(), is_right(*column, words)));
            let on_show = (0..self.columns.len()).filter(|column| is_on_show(*column) && self.asks(row, *column));
            let given = |(column, words, is_right): (usize, Line, bool)| {
                let Column { name, notations, .. } = self.columns[column]?;
                Some(Given {
                    cell: self.spec.rows[right].cell_in(name),
                    column: name,
                    words,
                    notation: notations[0],
                    is_right,
                    correction: None,
                })
            };
            answer.cells =
                own.chain(on_show.map(|column| (column, self.line(row, ""), true))).filter_map(given).collect();
            answer
        };
        (0..typed.len()).map(answer).collect()
    }

    fn mark_cells(&self, typed: &[Typed], meant: &[usize], is_on_show: impl Fn(usize) -> bool) -> Vec<BlankMark> {
        let attempt = Attempt { answers: self.read_cells(typed, meant, is_on_show), ..Attempt::default() };
        let (traces, mut marks) = (Shifts::default().trace(&self.spec, &attempt), Vec::new());
        for (row, answer) in attempt.answers.iter().enumerate() {
            let Some(right) = answer.row.map(|right| &self.spec.rows[right]) else { continue };
            for (at, (&(column, _), given)) in typed[row].iter().zip(&answer.cells).enumerate() {
                let trace = traces.get(&(row, at)).copied().unwrap_or_default();
                let (holder, why) = match self.is_serial(row, column) {
                    _ if given.is_right => (meant[row], String::new()),
                    true => (row, format!("the rows are numbered from {}, each number once", self.shown(0, column))),
                    false => (meant[row], self.spec.why(right, given, trace).text),
                };
                marks.push(BlankMark {
                    row,
                    column,
                    mark: mark_of(given, trace),
                    right: self.right_text(holder, column),
                    why,
                    source: right.source,
                });
            }
        }
        marks
    }

    /// For a table of one column that has its own reader. The right lines stand in for those that are not typed yet.
    fn mark_lines(&self, read: &dyn Fn(&[Line]) -> Vec<Answer>, typed: &[Typed]) -> Vec<BlankMark> {
        let bare = |text: &str| text.to_uppercase().replace(|it: char| !it.is_alphanumeric() && !"+-".contains(it), "");
        let own = |row: usize| typed[row].first().map(|(_, line)| line);
        let written: Vec<String> = (0..typed.len()).filter_map(own).map(|line| bare(line.text())).collect();
        let stand_in = |row| Some(self.shown(row, 0)).filter(|text| !written.contains(&bare(text)));
        let line = |row| own(row).cloned().or_else(|| Some(self.line(row, stand_in(row)?)));
        let answers = read(&(0..typed.len()).filter_map(line).collect::<Vec<_>>());
        let attempt = Attempt { answers, ..Attempt::default() };
        let traces = Shifts::default().trace(&self.spec, &attempt);
        let mut verdicts: Vec<Vec<(Mark, String)>> = vec![Vec::new(); typed.len()];
        let mut add =
            |line: &Line, mark, why| verdicts.get_mut(line.span().start as usize).map(|it| it.push((mark, why)));
        for (index, answer) in attempt.answers.iter().enumerate() {
            let Some(right) = answer.row.map(|right| &self.spec.rows[right]) else {
                add(&answer.line, Mark::Wrong, (self.spec.why_extra)(&answer.line).unwrap_or(self.spec.rule.clone()));
                continue;
            };
            for (at, given) in answer.cells.iter().enumerate() {
                let trace = traces.get(&(index, at)).copied().unwrap_or_default();
                let subject =
                    given.cell.and_then(|cell| right.cells[cell].subject.as_deref()).unwrap_or(&right.subject);
                let why = || format!("{subject} differs: {}", self.spec.why(right, given, trace).text);
                add(&given.words, mark_of(given, trace), if given.is_right { String::new() } else { why() });
            }
        }
        let marked = |(row, verdicts): (usize, Vec<(Mark, String)>)| {
            let worst = verdicts.into_iter().min_by_key(|(mark, _)| (*mark != Mark::Wrong, *mark != Mark::Follows));
            let (mark, why) = match worst {
                _ if bare(own(row)?.text()) == bare(self.shown(row, 0)) => (Mark::Right, String::new()),
                Some(verdict) => verdict,
                None => (Mark::Wrong, self.spec.rule.clone()),
            };
            let source = self.rows[row].and_then(|right| self.spec.rows[right].source);
            Some(BlankMark { row, column: 0, mark, right: self.shown(row, 0).trim_end().to_string(), why, source })
        };
        verdicts.into_iter().enumerate().filter_map(marked).collect()
    }

    /// `asked` has each cell that is asked for: its row, its column and what is typed there, if anything.
    /// `is_on_show` tells the columns that the student was given. The result has a mark for each cell that is typed,
    /// and the marks of the table, in which a row that is not complete counts as missing.
    pub fn mark(&self, asked: &[(usize, usize, &str)], is_on_show: &[bool]) -> (Vec<BlankMark>, Marked) {
        let count = self.rows.len();
        let (mut typed, mut open): (Vec<Typed>, _) = (vec![Vec::new(); count], vec![0; count]);
        for &(row, column, text) in asked.iter().filter(|(row, column, _)| self.asks(*row, *column)) {
            match text.trim() {
                "" => open[row] += 1,
                text => typed[row].push((column, self.line(row, text))),
            }
        }
        let is_on_show = |column: usize| is_on_show.get(column) == Some(&true);
        let meant = self.meant_rows(&typed, is_on_show);
        let cells = match &self.spec.own_reader {
            Some(read) => self.mark_lines(read, &typed),
            None => self.mark_cells(&typed, &meant, is_on_show),
        };
        let (mut of, mut lost, mut inexact) = (0, 0, 0);
        for row in (0..count).filter(|row| open[*row] + typed[*row].len() > 0) {
            let is_required = self.rows[meant[row]].is_some_and(|right| !self.spec.rows[right].is_optional);
            let has = |mark: Mark| cells.iter().any(|cell| cell.row == row && cell.mark == mark);
            let is_lost = has(Mark::Wrong) || is_required && open[row] > 0;
            of += usize::from(is_required);
            (lost, inexact) = (lost + usize::from(is_lost), inexact + usize::from(is_lost || has(Mark::Follows)));
        }
        (cells, Marked { of, marks: of.saturating_sub(lost), exact: of.saturating_sub(inexact), ..Marked::default() })
    }
}
