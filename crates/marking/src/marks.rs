//! The marks for a table, and the findings that explain them.

use std::collections::{HashMap, HashSet};

use toolchain_source::{Span, abridge, count_of};

use crate::attempt::{Answer, Attempt, Given};
use crate::follow::{Shifts, Trace, cells_of};
use crate::spec::Link;
use crate::{Cell, Column, Mistake, Notation, Reason, Row, Spec};

pub const NO_ROW: &str = "(no such row)";
const BLANK: &str = "(blank)";
/// A reason takes time to work out, and nobody reads more than so many.
const MOST_FINDINGS: usize = 10_000;
const MOST_FOLLOWERS_NAMED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    Right,
    /// It is wrong, but only because an earlier answer was, so it keeps its mark.
    Follows,
    Wrong,
    Missing,
    Extra,
}

impl Mark {
    pub fn name(self) -> &'static str {
        match self {
            Mark::Right => "right",
            Mark::Follows => "follows",
            Mark::Wrong => "wrong",
            Mark::Missing => "missing",
            Mark::Extra => "extra",
        }
    }
}

/// One cell of a table, or a whole row that is missing or extra.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MarkedCell {
    pub row: String,
    pub column: &'static str,
    /// The line of the student's file, and that of the program.
    pub line: Option<Span>,
    pub source: Option<Span>,
    pub yours: String,
    pub right: String,
    pub mark: Mark,
    /// Whether its row is one that courses may leave out.
    pub is_optional: bool,
}

/// A difference, with the others that have its cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What differs: "the address of `N`".
    pub subject: String,
    /// The line of the student's file, and that of the program.
    pub line: Option<Span>,
    pub source: Option<Span>,
    pub yours: String,
    pub right: String,
    pub why: String,
    /// The subjects of the first few others, and how many there are.
    pub also: Vec<String>,
    pub also_count: usize,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Marked {
    /// The first of its rows, or none if no sheet has the table.
    pub first_line: Option<Span>,
    pub is_titled: bool,
    pub rows_read: usize,
    /// The rows that are right or follow, those that are right, and those that the table must have.
    pub marks: usize,
    pub exact: usize,
    pub of: usize,
    pub cells: Vec<MarkedCell>,
    pub findings: Vec<Finding>,
    pub assumptions: Vec<String>,
    /// The lines with numbers, among the rows or next to them, that were taken for no rows.
    pub passed_over: Vec<Span>,
}

impl Marked {
    pub fn is_right(&self) -> bool {
        self.cells.iter().all(|cell| cell.mark == Mark::Right)
    }

    /// Whether the table should have rows, and none was found.
    pub fn is_missing(&self) -> bool {
        self.rows_read == 0 && self.of > 0
    }
}

/// Differences with equal causes make one finding.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Cause {
    Rule(&'static str),
    Text(String),
    /// An address, or else the numbers of a column, are off by this much.
    Shift(Option<&'static str>, i64),
}

#[derive(Default)]
struct Findings {
    list: Vec<Finding>,
    by_cause: HashMap<Cause, usize>,
}

impl Findings {
    fn join(&mut self, cause: &Cause, subject: &str) -> bool {
        let Some(finding) = self.by_cause.get(cause).map(|at| &mut self.list[*at]) else { return false };
        finding.also.extend((finding.also.len() < MOST_FOLLOWERS_NAMED).then(|| subject.to_string()));
        finding.also_count += 1;
        true
    }

    /// `shift` is how far a number is off. Those that are off by as much later on join the same finding.
    fn add(&mut self, mut finding: Finding, shift: Option<Cause>, why: impl FnOnce() -> Reason) {
        if shift.as_ref().is_some_and(|shift| self.join(shift, &finding.subject)) || self.list.len() == MOST_FINDINGS {
            return;
        }
        let reason = why();
        let cause = reason.rule.map_or_else(|| Cause::Text(reason.text.clone()), Cause::Rule);
        if !self.join(&cause, &finding.subject) {
            finding.why = reason.text;
            self.by_cause.insert(cause.clone(), self.list.len());
            self.list.push(finding);
        }
        let at = self.by_cause[&cause];
        self.by_cause.extend(shift.map(|shift| (shift, at)));
    }
}

impl Spec<'_> {
    fn why_it_has(&self, row: &Row) -> String {
        row.why.as_ref().map_or_else(|| self.rule.clone(), |why| why())
    }

    /// What a sentence calls a cell.
    fn subject(&self, row: &Row, cell: Option<&Cell>, column: &str) -> String {
        let noun = self.column(column).map_or(column, |column| column.noun);
        cell.and_then(|cell| cell.subject.clone()).unwrap_or_else(|| format!("the {noun} of {}", row.subject))
    }

    /// The cells of a row that a table must have, as one text.
    fn shown(&self, row: &Row) -> String {
        let is_main = |column: &&Column| column.is_key || column.need == crate::column::Need::Required;
        let cells = row
            .cells
            .iter()
            .filter_map(|cell| Some(cell.value.shown(self.column(cell.column).filter(is_main)?.notations[0])));
        let text = cells.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ");
        abridge(if text.is_empty() { &row.name } else { text.trim() }, 200).into_owned()
    }

    pub(crate) fn why(&self, row: &Row, given: &Given, trace: Trace) -> Reason {
        if let Some((_, why)) = given.correction.as_deref() {
            return why.clone();
        }
        let cell = given.cell.map(|at| &row.cells[at]);
        let mistake = Mistake { yours: &given.words, off_by: trace.off_by, since: trace.since, change: trace.change };
        let column = self.column(cell.map_or(given.column, |cell| cell.column));
        let is_number = cell.is_some_and(|cell| cell.value.as_number().is_some());
        let reason = match cell.and_then(|cell| cell.why.as_ref()) {
            Some(why) => why(&mistake),
            None if cell.is_none_or(|cell| cell.value.is_empty()) => {
                format!("this row has no {}", column.map_or("", |it| it.noun)).into()
            }
            None => self.why_it_has(row).into(),
        };
        let radix = if given.notation == Notation::Decimal { "decimal" } else { "hexadecimal" };
        match given.words.is_blank() {
            true if is_number => Reason { rule: Some(given.column), ..reason.after("this cell must be filled in") },
            false if is_number && given.number().is_none() => reason.after(&format!("this cell is one {radix} number")),
            _ => reason,
        }
    }
}

pub(crate) fn right_text(row: &Row, given: &Given) -> String {
    if let Some((right, _)) = given.correction.as_deref() {
        return right.clone();
    }
    match given.cell.map(|at| &row.cells[at]) {
        Some(Cell { link: Link::Serial, .. }) if given.is_right => given.words.quoted(),
        Some(Cell { link: Link::Serial, value, .. }) => {
            let from_zero = value.as_number().unwrap_or(0);
            (from_zero + i64::from(given.number() != Some(from_zero + 1))).to_string()
        }
        cell => cell.map(|cell| cell.value.shown(given.notation)).unwrap_or_default(),
    }
}

pub(crate) fn mark_of(given: &Given, trace: Trace) -> Mark {
    match (given.is_right, trace.follows) {
        (true, _) => Mark::Right,
        (false, true) => Mark::Follows,
        (false, false) => Mark::Wrong,
    }
}

pub(crate) fn mark(spec: &Spec, attempt: &Attempt, shifts: &mut Shifts) -> Marked {
    let traces = shifts.trace(spec, attempt);
    let (of, first_line) = (spec.required_rows(), attempt.answers.first().map(|answer| answer.line.span()));
    let mut marked = Marked { of, first_line, rows_read: attempt.answers.len(), ..Marked::default() };
    let (mut findings, mut wrong) = (Findings::default(), Vec::new());
    let (mut lost, mut inexact) = (attempt.missing.len(), attempt.missing.len());
    for (index, answer) in attempt.answers.iter().enumerate() {
        let first_cell = marked.cells.len();
        match answer.row.map(|row| &spec.rows[row]) {
            Some(row) => {
                for (at, given) in answer.cells.iter().enumerate() {
                    let trace = traces.get(&(index, at)).copied().unwrap_or_default();
                    wrong.extend((!given.is_right).then_some((trace, row, given)));
                    marked.cells.push(marked_cell(row, given, trace));
                }
            }
            None => marked.cells.push(extra(spec, answer, &mut findings)),
        }
        lost += usize::from(
            marked.cells[first_cell..].iter().any(|cell| !matches!(cell.mark, Mark::Right | Mark::Follows)),
        );
        inexact += usize::from(!answer.is_right());
    }
    (marked.marks, marked.exact) = (of.saturating_sub(lost), of.saturating_sub(inexact));
    // A finding is about the cell where the slip was made, and not about one that only follows from it.
    wrong.sort_by_key(|(trace, row, _)| (trace.follows, row.source));
    let mut named = HashSet::new();
    for (trace, row, given) in wrong {
        let (cell, shown) = (given.cell.map(|at| &row.cells[at]), marked_cell(row, given, trace));
        let subject = spec.subject(row, cell, shown.column);
        // Two columns may say the same, as the bytes and the fields of an instruction do.
        if !named.insert((shown.line, subject.clone())) {
            continue;
        }
        let shift = trace.off_by.and_then(|off_by| match cell?.link {
            Link::Address(_) | Link::Operand { .. } => Some(Cause::Shift(None, off_by)),
            Link::Running => Some(Cause::Shift(Some(shown.column), off_by)),
            Link::None | Link::Serial => None,
        });
        findings.add(finding(subject, &shown, BLANK), shift, || match trace.follows {
            true => spec.why(row, given, trace).after("it follows from your earlier answers, and keeps its mark"),
            false => spec.why(row, given, trace),
        });
    }
    for row in attempt.missing.iter().map(|row| &spec.rows[*row]) {
        let (yours, right) = (String::new(), spec.shown(row));
        let (name, source) = (row.name.clone(), row.source);
        let cell = MarkedCell {
            row: name,
            column: "",
            line: None,
            source,
            yours,
            right,
            mark: Mark::Missing,
            is_optional: false,
        };
        findings
            .add(finding(format!("the row of {}", row.subject), &cell, NO_ROW), None, || spec.why_it_has(row).into());
        marked.cells.push(cell);
    }
    marked.assumptions.extend(unchecked_cells(spec, attempt));
    marked.findings = if marked.is_missing() { Vec::new() } else { findings.list };
    marked.findings.sort_by_key(|finding| (finding.source.is_none(), finding.source));
    marked
}

/// Names the cells that pass only because courses differ on them.
fn unchecked_cells(spec: &Spec, attempt: &Attempt) -> Option<String> {
    let mut cells = cells_of(spec, attempt).filter(|(_, cell, given)| {
        let is_filled = !given.words.is_blank();
        cell.is_loose && given.is_right && is_filled && !cell.value.is_spelt_by(given.words.words(), given.notation)
    });
    let ((answer, _), first, _) = cells.next()?;
    let subject = spec.subject(&spec.rows[attempt.answers[answer].row?], Some(first), first.column);
    Some(match cells.count() {
        0 => format!("{subject} need not be checked"),
        more => format!("{subject}, and {} like it, need not be checked", count_of(more, "cell")),
    })
}

fn marked_cell(row: &Row, given: &Given, trace: Trace) -> MarkedCell {
    let column = given.cell.map_or(given.column, |at| row.cells[at].column);
    let (line, yours, mark) = (Some(given.words.span()), given.words.quoted(), mark_of(given, trace));
    let source = given.cell.and_then(|at| row.cells[at].source).or(row.source);
    MarkedCell {
        row: row.name.clone(),
        column,
        line,
        source,
        yours,
        right: right_text(row, given),
        mark,
        is_optional: row.is_optional,
    }
}

fn extra(spec: &Spec, answer: &Answer, findings: &mut Findings) -> MarkedCell {
    let (line, yours) = (Some(answer.line.span()), answer.line.quoted());
    let named = answer.line.filled().find(|word| !word.is_numeral()).filter(|_| !spec.is_ordered);
    let row = named.or(answer.line.filled().next()).map(|word| word.text().to_string()).unwrap_or_default();
    let cell = MarkedCell {
        row,
        column: "",
        line,
        source: None,
        yours,
        right: String::new(),
        mark: Mark::Extra,
        is_optional: false,
    };
    let of_the_spec = || (spec.why_extra)(&answer.line).unwrap_or_else(|| spec.rule.clone()).into();
    let why = || answer.why_extra.clone().unwrap_or_else(of_the_spec);
    findings.add(finding(format!("the extra row `{}`", cell.yours), &cell, NO_ROW), None, why);
    cell
}

/// `nothing` stands for a side that is empty.
fn finding(subject: String, cell: &MarkedCell, nothing: &str) -> Finding {
    let [yours, right] =
        [&cell.yours, &cell.right].map(|text| if text.is_empty() { nothing } else { text }.to_string());
    let MarkedCell { line, source, .. } = *cell;
    Finding { subject, line, source, yours, right, why: String::new(), also: Vec::new(), also_count: 0 }
}
