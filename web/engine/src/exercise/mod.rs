//! A blank table as the page draws it: what is given, what is asked, and the marks for what is typed.

#[cfg(test)]
mod tests;

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use toolchain_grading::AnswerKey;
use toolchain_handouts::{Figure, FigureColumn};
use toolchain_machine::table::Table;
use toolchain_marking::{BlankMark, Mark};
use toolchain_source::{Span, abridge, as_sentence, printable};
use tsify::Tsify;

use crate::Outcome;
use crate::pasted::{Score, answer_key};
use crate::project::Project;
use crate::solution::{Sheet, drawing, solve};

/// These columns say which row it is, so they are given at first, like those that repeat the program.
const NAMING_A_ROW: [&str; 5] = ["section", "symbol", "literal", "name", "mnemonic"];

#[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq, Tsify)]
enum Role {
    Asked,
    LeftOut,
    Given,
}

/// A student's work on one table. It names its rows and columns, so it still fits after the table has changed.
#[derive(Default, Deserialize, Tsify)]
pub struct Attempt {
    /// The columns whose roles the student has chosen.
    roles: Vec<(String, Role)>,
    entries: Vec<Entry>,
}

impl Attempt {
    pub(crate) fn leaving_out(columns: &[&str], entries: Vec<Entry>) -> Attempt {
        Attempt { roles: columns.iter().map(|name| (name.to_string(), Role::LeftOut)).collect(), entries }
    }
}

#[derive(Clone, Deserialize, Tsify)]
pub(crate) struct Entry {
    pub(crate) row: String,
    pub(crate) column: String,
    pub(crate) text: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Exercise {
    /// Only the cells that the student may see have their text. The working of a row that is filled in stands past the
    /// last column.
    pub(crate) sheet: Sheet,
    columns: Vec<Choice>,
    pub(crate) row_keys: Vec<String>,
    pub(crate) fields: Vec<Field>,
    score: Score,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Choice {
    role: Role,
    can_be_asked: bool,
    /// All fields of a column have one width, so that none gives its answer's length away.
    width: usize,
}

/// A cell that is asked for.
#[derive(Serialize, Tsify)]
pub(crate) struct Field {
    pub(crate) row: usize,
    pub(crate) column: usize,
    /// The text that was marked.
    text: String,
    #[tsify(type = r#""open" | "right" | "follows" | "wrong""#)]
    pub(crate) mark: &'static str,
    pub(crate) reason: String,
    #[serde(skip)]
    pub(crate) source: Option<Span>,
}

fn choices(columns: &[FigureColumn], attempt: &Attempt, can_be_asked: impl Fn(usize) -> bool) -> Vec<Choice> {
    let is_question = |column: usize| !columns[column].is_worked_out || NAMING_A_ROW.contains(&columns[column].name);
    let askable = || (0..columns.len()).filter(|column| can_be_asked(*column));
    let last_resort = askable().next_back().filter(|_| askable().all(is_question));
    let choice = |(column, &FigureColumn { name, width, .. }): (usize, &FigureColumn)| {
        let can_be_asked = can_be_asked(column);
        let at_first = match is_question(column) && last_resort != Some(column) {
            true => Role::Given,
            false if can_be_asked => Role::Asked,
            false => Role::LeftOut,
        };
        let chosen = attempt.roles.iter().find(|(own, role)| own == name && (can_be_asked || *role != Role::Asked));
        Choice { role: chosen.map_or(at_first, |(_, role)| *role), can_be_asked, width }
    };
    columns.iter().enumerate().map(choice).collect()
}

fn reason(cell: &BlankMark) -> String {
    let right = abridge(&cell.right, 200);
    let reason = match cell.mark {
        Mark::Right => String::new(),
        Mark::Follows => format!("It follows from an earlier slip, and keeps its mark. Without that it is `{right}`."),
        _ => format!("It should be `{right}`. {}", as_sentence(&cell.why)),
    };
    printable(&reason).into_owned()
}

pub(crate) fn exercise(project: &Project, table: &str, attempt: &Attempt, most_rows: usize) -> Outcome<Exercise> {
    let (solution, key) = (solve(project)?, answer_key(project, table)?);
    let (book, base) = drawing(&solution);
    let tables = solution.worked_tables(book, base);
    let table = tables.iter().find(|own| own.kind.key == table).ok_or("This program has no such table.")?;
    Exercise::new(table, &key, attempt, most_rows)
}

impl Exercise {
    pub(crate) fn new(table: &Table, key: &AnswerKey, attempt: &Attempt, most_rows: usize) -> Outcome<Exercise> {
        let base = key.build().settings().conventions().index_base();
        let blank = key.blank(table, most_rows, base).ok_or("This table cannot be filled in for this program.")?;
        let (mut figure, row_keys) = (Figure::new(table, most_rows), blank.row_keys());
        let has_working = figure.columns.pop_if(|column| column.name == "working").is_some();
        let names: Vec<&str> = figure.columns.iter().map(|column| column.name).collect();
        let columns =
            choices(&figure.columns, attempt, |column| (0..row_keys.len()).any(|row| blank.asks(row, column)));
        let mut sheet = Sheet::from(figure);

        let typed: HashMap<_, _> = attempt.entries.iter().map(|it| ((&*it.row, &*it.column), &*it.text)).collect();
        let is_asked = |row, column: usize| columns[column].role == Role::Asked && blank.asks(row, column);
        let cells = (0..row_keys.len()).flat_map(|row| (0..names.len()).map(move |column| (row, column)));
        let text_in = |row: usize, column: usize| typed.get(&(&*row_keys[row], names[column])).copied().unwrap_or("");
        let asked = cells.filter(|(row, column)| is_asked(*row, *column));
        let asked: Vec<_> = asked.map(|(row, column)| (row, column, text_in(row, column))).collect();
        let is_on_show: Vec<bool> = columns.iter().map(|column| column.role == Role::Given).collect();
        let (marks, marked) = blank.mark(&asked, &is_on_show);

        for (row, texts) in sheet.rows.iter_mut().enumerate() {
            let marked_cells = marks.iter().filter(|cell| cell.row == row).count();
            let is_checked = marked_cells > 0 && marked_cells == asked.iter().filter(|(own, ..)| *own == row).count();
            texts.truncate(names.len() + usize::from(has_working && is_checked));
            for (column, text) in texts.iter_mut().enumerate().take(names.len()) {
                match columns[column].role {
                    Role::Given => blank.corrected(row, column).into_iter().for_each(|right| *text = right),
                    Role::Asked if !is_asked(row, column) => {}
                    _ => text.clear(),
                }
            }
        }
        let field = |&(row, column, text): &(usize, usize, &str)| {
            let cell = marks.iter().find(|cell| (cell.row, cell.column) == (row, column));
            let (mark, reason) = cell.map_or(("open", String::new()), |cell| (cell.mark.name(), reason(cell)));
            Field { row, column, text: text.to_string(), mark, reason, source: cell.and_then(|cell| cell.source) }
        };
        Ok(Exercise { fields: asked.iter().map(field).collect(), sheet, columns, row_keys, score: (&marked).into() })
    }

    /// For an exercise that is set, so that no one chooses the columns. It loses those that are left out, and the empty
    /// rows at its top, and gets `statements` in front if there are any.
    pub(crate) fn trimmed(mut self, statements: Option<Figure>) -> Exercise {
        while let Some(column) = self.columns.iter().position(|it| it.role == Role::LeftOut) {
            self.columns.remove(column);
            self.sheet.columns.remove(column);
            self.sheet.rows.iter_mut().for_each(|row| _ = row.remove(column));
            self.fields.iter_mut().filter(|field| field.column > column).for_each(|field| field.column -= 1);
        }
        if let Some(Sheet { columns, rows, .. }) = statements.map(Sheet::from) {
            self.columns.insert(0, Choice { role: Role::Given, can_be_asked: false, width: 0 });
            self.sheet.columns.splice(0..0, columns);
            self.sheet.rows.iter_mut().zip(rows).for_each(|(row, statement)| _ = row.splice(0..0, statement));
            self.fields.iter_mut().for_each(|field| field.column += 1);
        }
        let first_asked = self.fields.first().map_or(0, |field| field.row);
        let empty = self.sheet.rows[..first_asked].iter().take_while(|texts| texts.concat().is_empty()).count();
        self.sheet.rows.drain(..empty);
        self.row_keys.drain(..empty);
        self.fields.iter_mut().for_each(|field| field.row -= empty);
        self.sheet.row_count -= empty;
        self
    }
}
