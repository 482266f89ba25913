//! The expanded program as text, with the generated lines in columns.

use toolchain_lexer::Fields;
use toolchain_macros::{Line, LineKind, Notation, Observer};
use toolchain_source::Files;
use unicode_width::UnicodeWidthStr;

use crate::split_statement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marks {
    /// As the notation's book has it: a `+` on generated lines, or the call kept as a comment.
    AsInTheBook,
    None,
}

/// Where the operation and the operands start.
#[derive(Clone, Copy)]
struct Columns {
    operation: usize,
    operands: usize,
}

/// A field that its author made wider than this is not imitated.
const WIDEST: usize = 24;
const USUAL_COLUMNS: Columns = Columns { operation: 8, operands: 16 };

/// Gathers the lines of an expansion.
pub struct ExpandedText<'a> {
    files: &'a Files,
    marks: Marks,
    /// Those of the first statement that its author laid out in columns.
    columns: Option<Columns>,
    /// It is UTF-8, kept as bytes because that is what a caller writes out.
    text: Vec<u8>,
}

impl<'a> ExpandedText<'a> {
    pub fn new(files: &'a Files, marks: Marks) -> ExpandedText<'a> {
        ExpandedText { files, marks, columns: None, text: Vec::new() }
    }

    /// The lines gathered so far. A caller may write them out and clear them.
    #[inline]
    pub fn text(&mut self) -> &mut Vec<u8> {
        &mut self.text
    }

    #[inline]
    fn is_marked(&self, notation: Notation) -> bool {
        self.marks == Marks::AsInTheBook && notation != Notation::Beck
    }

    /// Adds a line of open code, or a call as a comment.
    fn copy(&mut self, Line { text, fields, origin, kind }: Line) {
        match kind {
            LineKind::Call(_) => self.text.extend(b".".iter().chain(text.strip_prefix(' ').unwrap_or(text).as_bytes())),
            LineKind::Typed => {
                self.columns = self.columns.or_else(|| columns_of(text, fields));
                self.text.extend_from_slice(self.files.as_typed(origin.line).as_bytes());
            }
            _ => self.text.extend_from_slice(text.as_bytes()),
        }
    }
}

impl Observer for ExpandedText<'_> {
    #[inline]
    fn line(&mut self, line: Line) {
        match line.kind {
            LineKind::Call(notation) if notation != Notation::Beck || self.marks == Marks::None => return,
            LineKind::Generated(notation) => {
                let is_marked = self.is_marked(notation);
                lay_out(&mut self.text, is_marked, line.text, line.fields, self.columns.unwrap_or(USUAL_COLUMNS));
            }
            _ => self.copy(line),
        }
        self.text.push(b'\n');
    }
}

fn columns_of(text: &str, fields: &Fields) -> Option<Columns> {
    const NARROWEST: usize = 6;
    if fields.operation.is_empty() || fields.operation.start == 0 {
        return None;
    }
    let column = |at: usize| {
        text[..at].chars().fold(0, |column, next| if next == '\t' { column / 8 * 8 + 8 } else { column + 1 })
    };
    let operation = Some(column(fields.operation.start)).filter(|column| (4..=WIDEST).contains(column))?;
    let gap = Some(column(fields.operands.start) - operation).filter(|gap| (NARROWEST..=WIDEST).contains(gap));
    Some(Columns { operation, operands: operation + gap.filter(|_| !fields.operands.is_empty()).unwrap_or(8) })
}

/// A statement with its fields in the usual columns, and a `+` in front if it is marked.
pub fn laid_out(text: &str, is_marked: bool) -> String {
    let mut line = Vec::new();
    lay_out(&mut line, is_marked, text, &split_statement(text), USUAL_COLUMNS);
    String::from_utf8_lossy(&line).into_owned()
}

/// Appends a statement to `output`, with each field at its column or just after the field before it.
#[inline]
fn lay_out(output: &mut Vec<u8>, is_marked: bool, text: &str, fields: &Fields, columns: Columns) {
    let Fields { label, has_colon, operation, operands, comment, .. } = fields;
    let mut line = LineWriter { start: output.len(), output, is_ascii: text.is_ascii() };
    if is_marked {
        line.write("+ ");
    }
    if !label.is_empty() {
        line.write(&text[label.clone()]);
        line.write(if *has_colon { ":" } else { "" });
    }
    // The `+` of `+LDT` belongs to the operation.
    let start = operation.start - usize::from(text[..operation.start].ends_with('+'));
    if operands.start == operation.end {
        // `X=X+1` and `F(3)` stay in one piece.
        line.write_field(&text[start..operands.end], columns.operation, 1);
    } else {
        line.write_field(&text[start..operation.end], columns.operation, 1);
        line.write_field(&text[operands.clone()], columns.operands, 1);
    }
    line.write_field(&text[comment.clone()], 0, 2);
}

/// Writes one line at the end of `output`.
struct LineWriter<'a> {
    output: &'a mut Vec<u8>,
    start: usize,
    is_ascii: bool,
}

impl LineWriter<'_> {
    #[inline]
    fn write(&mut self, text: &str) {
        self.output.extend_from_slice(text.as_bytes());
    }

    /// How many columns of a terminal the line takes so far.
    #[inline]
    fn width(&self) -> usize {
        let line = &self.output[self.start..];
        if self.is_ascii { line.len() } else { String::from_utf8_lossy(line).width() }
    }

    #[inline]
    fn write_field(&mut self, field: &str, column: usize, fewest_blanks: usize) {
        if !field.is_empty() {
            let blanks = column.saturating_sub(self.width()).max(fewest_blanks);
            self.output.resize(self.output.len() + blanks, b' ');
            self.write(field);
        }
    }
}
