//! A table as the texts of its cells, for the page and for paper.

use toolchain_machine::Machine;
use toolchain_machine::table::{Cell, Table};
use toolchain_pipeline::Build;
use toolchain_tables::Layout;

/// These columns only number the rows or repeat the program, so no one is asked for them.
const OF_THE_PROGRAM: [&str; 10] =
    ["index", "line", "call", "macro", "module", "statement", "source", "label", "operation", "operand"];
/// Students do not write these, so a blank table leaves them out.
const OURS_ALONE: [&str; 2] = ["used", "working"];

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figure {
    pub key: &'static str,
    pub name: &'static str,
    pub subtitle: &'static str,
    pub columns: Vec<FigureColumn>,
    /// A cell past the last column holds the messages about its row.
    pub rows: Vec<Vec<String>>,
    /// How many rows the whole table has.
    pub row_count: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FigureColumn {
    pub name: &'static str,
    pub is_right_aligned: bool,
    /// The characters of its longest cell.
    pub width: usize,
    /// If not, it only numbers the rows or repeats the program.
    pub is_worked_out: bool,
}

impl Figure {
    /// The first rows of a table.
    pub fn new(table: &Table, most_rows: usize) -> Figure {
        let cells: Vec<Vec<Cell>> = table.rows().take(most_rows).collect();
        let mut layout = Layout::new(table);
        cells.iter().for_each(|row| layout.take_in(row));
        let text = |cell: &Cell| layout.text(cell, "").trim_end().to_string();
        let rows: Vec<Vec<String>> = cells.iter().map(|row| row.iter().map(text).collect()).collect();
        let names = layout.columns();
        // In a table such as the MDT, the statements are all that there is to work out.
        let repeats_only = names.iter().all(|name| OF_THE_PROGRAM.contains(name));
        let column = |(index, &name): (usize, _)| FigureColumn {
            name,
            is_right_aligned: layout.is_right_aligned(index),
            width: rows.iter().filter_map(|row| row.get(index)).map(|text| text.chars().count()).max().unwrap_or(0),
            is_worked_out: !OF_THE_PROGRAM.contains(&name) || repeats_only && index + 1 == names.len(),
        };
        let (name, subtitle) = table.kind.title.split_once(" (").unwrap_or((table.kind.title, ""));
        Figure {
            key: table.kind.key,
            name,
            subtitle: subtitle.strip_suffix(')').unwrap_or(subtitle),
            columns: names.iter().enumerate().map(column).collect(),
            row_count: if rows.len() < most_rows { rows.len() } else { table.rows().count() },
            rows,
        }
    }

    /// For a table of code, one column with the statement of each of its first rows.
    pub fn of_statements(table: &Table, build: &Build, most_rows: usize) -> Option<Figure> {
        let statements = build.program().statements_beside(table.kind.key);
        let column = Table::new(table.kind, &["statement"], || statements.iter().map(|cell| vec![cell.clone()]));
        let mut figure = statements.iter().any(|cell| *cell != Cell::Empty).then(|| Figure::new(&column, most_rows))?;
        figure.columns[0].is_worked_out = false;
        Some(figure)
    }

    /// A table as it is printed, with its statements in front if it is one of code.
    pub(crate) fn on_paper(table: &Table, build: &Build, most_rows: usize) -> Figure {
        let mut figure = Figure::new(table, most_rows);
        if let Some(Figure { columns, rows, .. }) =
            Figure::of_statements(table, build, most_rows).filter(|it| it.row_count == figure.row_count)
        {
            figure.columns.splice(0..0, columns);
            figure.rows.iter_mut().zip(rows).for_each(|(row, statement)| _ = row.splice(0..0, statement));
        }
        figure.without_comments(build.machine())
    }

    /// The source is printed above, so a table need not repeat its comments and its empty lines.
    fn without_comments(mut self, machine: &dyn Machine) -> Figure {
        let Some(at) = self.columns.iter().position(|column| column.name == "source") else { return self };
        let has_line_alone = |row: &[String]| {
            !row[0].is_empty()
                && row.iter().enumerate().all(|(index, text)| index == 0 || index == at || text.is_empty())
        };
        let before = self.rows.len();
        self.rows.retain(|row| !has_line_alone(row) || machine.split(&row[at]).is_statement());
        self.row_count -= before - self.rows.len();
        self.columns[at].width = self.rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0);
        self
    }

    pub(crate) fn without_columns(mut self, names: &[&str]) -> Figure {
        while let Some(at) = self.columns.iter().position(|column| names.contains(&column.name)) {
            self.columns.remove(at);
            self.rows.iter_mut().for_each(|row| _ = row.remove(at));
        }
        self
    }

    /// It has only the columns that a student would write or be given.
    pub(crate) fn for_students(self) -> Figure {
        self.without_columns(&OURS_ALONE)
    }

    /// The cells to be worked out are empty, and the columns keep their widths.
    pub(crate) fn blank(self) -> Figure {
        let mut figure = self.for_students();
        for row in &mut figure.rows {
            row.truncate(figure.columns.len());
            // Where a literal is placed is to be worked out too, so its row does not name it.
            let mut texts = row.iter().zip(&figure.columns).filter(|(_, it)| !it.is_worked_out && !it.is_right_aligned);
            let first_word = texts.find_map(|(text, _)| text.split_whitespace().find(|word| *word != "*"));
            let is_literal = first_word.is_some_and(|word| word.starts_with('='));
            let hidden = row.iter_mut().zip(&figure.columns).filter(|(_, it)| it.is_worked_out || is_literal);
            hidden.for_each(|(text, _)| text.clear());
        }
        figure
    }
}
