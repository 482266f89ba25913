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
struct Columns(usize, usize);

const USUAL_COLUMNS: Columns = Columns(8, 16);

/// Gathers the lines of an expansion.
pub struct ExpandedText<'a> {
    files: &'a Files,
    marks: Marks,
    /// Those of the first statement that its author laid out in columns.
    columns: Option<Columns>,
    text: String,
}

impl<'a> ExpandedText<'a> {
    pub fn new(files: &'a Files, marks: Marks) -> ExpandedText<'a> {
        ExpandedText { files, marks, columns: None, text: String::new() }
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

impl Observer for ExpandedText<'_> {
    #[inline]
    fn line(&mut self, Line { text, fields, origin, kind }: Line) {
        let is_marked = self.marks == Marks::AsInTheBook;
        match kind {
            LineKind::Call(Notation::Beck) if is_marked => {
                self.text.push('.');
                self.text.push_str(text.strip_prefix(' ').unwrap_or(text));
            }
            LineKind::Call(_) => return,
            LineKind::Typed => {
                self.columns = self.columns.or_else(|| columns_of(text, fields));
                self.text.push_str(self.files.as_typed(origin.line));
            }
            LineKind::Substituted => self.text.push_str(text),
            LineKind::Generated(notation) => {
                let mark = if is_marked && notation != Notation::Beck { "+ " } else { "" };
                lay_out(&mut self.text, mark, text, fields, self.columns.unwrap_or(USUAL_COLUMNS));
            }
        }
        self.text.push('\n');
    }
}

fn columns_of(text: &str, fields: &Fields) -> Option<Columns> {
    const NARROWEST: usize = 6;
    const WIDEST: usize = 24;
    if fields.operation.is_empty() || fields.operation.start == 0 {
        return None;
    }
    let column = |at: usize| {
        text[..at].chars().fold(0, |column, next| if next == '\t' { column / 8 * 8 + 8 } else { column + 1 })
    };
    let operation = Some(column(fields.operation.start)).filter(|column| (4..=WIDEST).contains(column))?;
    let gap = Some(column(fields.operands.start) - operation).filter(|gap| (NARROWEST..=WIDEST).contains(gap));
    Some(Columns(operation, operation + gap.filter(|_| !fields.operands.is_empty()).unwrap_or(8)))
}

/// A generated statement with its fields in the usual columns, after `mark`.
pub fn laid_out(mark: &str, text: &str) -> String {
    let mut line = String::new();
    lay_out(&mut line, mark, text, &split_statement(text), USUAL_COLUMNS);
    line
}

#[inline]
fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

#[inline]
fn lay_out(output: &mut String, mark: &str, text: &str, fields: &Fields, Columns(first, second): Columns) {
    const BLANKS: &str = "                                                ";
    let label = &text[fields.label.clone()];
    let is_extended = text.as_bytes()[..fields.operation.start].ends_with(b"+");
    let start = fields.operation.start - usize::from(is_extended);
    // `X=X+1` and `F(3)` stay in one piece.
    let is_joined = fields.operands.start == fields.operation.end;
    let operation = &text[start..if is_joined { fields.operands.end } else { fields.operation.end }];

    output.push_str(mark);
    let mut column = mark.len();
    if !label.is_empty() {
        output.push_str(label);
        output.push_str(if fields.has_colon { ":" } else { "" });
        column += width(label) + usize::from(fields.has_colon);
    }
    if !operation.is_empty() {
        let blanks = first.saturating_sub(column).max(1);
        output.push_str(&BLANKS[..blanks]);
        output.push_str(operation);
        column += blanks + width(operation);
    }
    if !is_joined && !fields.operands.is_empty() {
        output.push_str(&BLANKS[..second.saturating_sub(column).max(1)]);
        output.push_str(&text[fields.operands.clone()]);
    }
    if !fields.comment.is_empty() {
        output.push_str("  ");
        output.push_str(&text[fields.comment.clone()]);
    }
}
