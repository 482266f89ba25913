//! Putting a line's fields back together, in columns.

use unicode_width::UnicodeWidthStr;

use crate::{Fields, plus_of_operation};

/// Where the operation and the operands start.
#[derive(Clone, Copy, Debug)]
pub struct Columns {
    operation: usize,
    operands: usize,
}

impl Default for Columns {
    fn default() -> Columns {
        Columns { operation: 8, operands: 16 }
    }
}

impl Columns {
    /// The columns that a line's author used, if it is laid out in columns at all.
    pub fn of(text: &str, fields: &Fields) -> Option<Columns> {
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
        Some(Columns { operation, operands: operation + gap.filter(|_| !fields.operands.is_empty()).unwrap_or(8) })
    }
}

/// Appends a statement to `output`, with each field at its column or just after the field before it.
#[inline]
pub fn lay_out(output: &mut Vec<u8>, is_marked: bool, text: &str, fields: &Fields, columns: Columns) {
    let Fields { label, has_colon, operation, operands, comment, .. } = fields;
    let mut line = LineWriter { start: output.len(), output, is_ascii: text.is_ascii() };
    let (start, text) = (plus_of_operation(text, operation.start).unwrap_or(operation.start), text.as_bytes());
    if is_marked {
        line.write(b"+ ");
    }
    if !label.is_empty() {
        line.write(&text[label.clone()]);
        line.write(if *has_colon { b":" } else { b"" });
    }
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
    fn write(&mut self, text: &[u8]) {
        self.output.extend_from_slice(text);
    }

    /// How many columns of a terminal the line takes so far.
    #[inline(always)]
    fn width(&self) -> usize {
        if self.is_ascii { self.output.len() - self.start } else { width_of(&self.output[self.start..]) }
    }

    #[inline(always)]
    fn write_field(&mut self, field: &[u8], column: usize, fewest_blanks: usize) {
        if !field.is_empty() {
            let blanks = column.saturating_sub(self.width()).max(fewest_blanks);
            self.output.resize(self.output.len() + blanks, b' ');
            self.write(field);
        }
    }
}

#[cold]
fn width_of(line: &[u8]) -> usize {
    String::from_utf8_lossy(line).width()
}
