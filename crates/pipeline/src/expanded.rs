//! The expanded program as text, with the generated lines in columns.

use toolchain_lexer::{Fields, WordKind};
use toolchain_macros::{Chunk, Line, LineKind, Notation, Observer};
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

/// A field that its author made wider than this is not imitated.
const WIDEST: usize = 24;
const USUAL_COLUMNS: Columns = Columns(8, 16);

/// Gathers the lines of an expansion.
pub struct ExpandedText<'a> {
    files: &'a Files,
    marks: Marks,
    /// Those of the first statement that its author laid out in columns.
    columns: Option<Columns>,
    /// UTF-8. As bytes it can be cut and joined without checks.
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
    const TAKES_BARE_LINES: bool = true;

    #[inline(always)]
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

    #[inline(always)]
    fn bare_line(&mut self, mnemonic: Chunk, operands: impl Iterator<Item = Chunk>, notation: Notation) -> usize {
        let (Columns(first, second), start) = (self.columns.unwrap_or(USUAL_COLUMNS), self.text.len());
        let mark = if self.is_marked(notation) { b'+' } else { b' ' };
        let text = &mut self.text;
        text.extend([b' '; WIDEST]);
        text[start] = mark;
        text.truncate(start + first);
        mnemonic.append_to(text);
        let operands_start = (start + second).max(text.len() + 1);
        text.extend([b' '; WIDEST]);
        text.truncate(operands_start);
        for chunk in operands {
            chunk.append_to(text);
        }
        text.push(b'\n');
        text.len() - 1 - operands_start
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
    Some(Columns(operation, operation + gap.filter(|_| !fields.operands.is_empty()).unwrap_or(8)))
}

/// A statement with its fields in the usual columns, and a `+` in front if it is marked.
pub fn laid_out(text: &str, is_marked: bool) -> String {
    let mut line = Vec::new();
    lay_out(&mut line, is_marked, text, &split_statement(text), USUAL_COLUMNS);
    String::from_utf8_lossy(&line).into_owned()
}

#[inline(always)]
fn lay_out(output: &mut Vec<u8>, is_marked: bool, text: &str, fields: &Fields, columns: Columns) {
    let (Fields { label, operation, kind, operands, comment, .. }, bytes) = (fields, text.as_bytes());
    let is_bare = label.is_empty() && comment.is_empty() && operation.end < operands.start && !operands.is_empty();
    if !is_bare || *kind != WordKind::Reserved || bytes[..operation.start].ends_with(b"+") {
        return lay_out_any(output, is_marked, text, fields, columns);
    }
    // Most lines are a mnemonic and its operands. They are written over a fixed run of blanks.
    let start = output.len();
    output.extend_from_slice(&[b' '; 2 * WIDEST]);
    let line = &mut output[start..];
    line[0] = if is_marked { b'+' } else { b' ' };
    line[columns.0..][..operation.len()].copy_from_slice(&bytes[operation.clone()]);
    output.truncate(start + columns.1.max(columns.0 + operation.len() + 1));
    output.extend_from_slice(&bytes[operands.clone()]);
}

fn lay_out_any(output: &mut Vec<u8>, is_marked: bool, text: &str, fields: &Fields, Columns(first, second): Columns) {
    let is_extended = text.as_bytes()[..fields.operation.start].ends_with(b"+");
    // `X=X+1` and `F(3)` stay in one piece.
    let is_joined = fields.operands.start == fields.operation.end;
    let operation = fields.operation.start - usize::from(is_extended)..if is_joined {
        fields.operands.end
    } else {
        fields.operation.end
    };
    // Each part with the column that it is meant for, and the fewest blanks before it.
    let parts = [
        (if is_marked { "+ " } else { "" }, 0, 0),
        (&text[fields.label.clone()], 0, 0),
        (if fields.has_colon && !fields.label.is_empty() { ":" } else { "" }, 0, 0),
        (&text[operation], first, 1),
        (if is_joined { "" } else { &text[fields.operands.clone()] }, second, 1),
        (&text[fields.comment.clone()], 0, 2),
    ];
    let mut column = 0;
    for (part, meant, fewest) in parts.into_iter().filter(|(part, ..)| !part.is_empty()) {
        let blanks = usize::saturating_sub(meant, column).max(fewest);
        output.resize(output.len() + blanks, b' ');
        output.extend_from_slice(part.as_bytes());
        column += blanks + if part.is_ascii() { part.len() } else { part.width() };
    }
}
