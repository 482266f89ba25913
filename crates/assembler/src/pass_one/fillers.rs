//! Programs copied from a table, with a word such as `NAN` in each empty column.
//!
//! Such a word may also be a real symbol, so it counts as a filler only once it has caused an error.

use std::borrow::Cow;

use toolchain_lexer::name_length;
use toolchain_source::{Advice, Code, Fix};

use super::{Assembler, Statement};
use crate::Operation;

const FILLERS: [&str; 10] = ["NAN", "NULL", "NONE", "NIL", "NA", "N/A", "EMPTY", "BLANK", "--", "---"];

impl Assembler {
    /// Whether a statement with an error has a filler. The first one is reported for all of them.
    #[cold]
    pub(super) fn is_spoilt_by_filler(&mut self, statement: &Statement) -> bool {
        let Statement { text, label, operation, operands, .. } = statement;
        let start = if label.is_empty() { operation.start } else { label.start };
        let words: Vec<&str> = text[start..operands.end].split_whitespace().collect();
        let outer = [words.first(), words.last()].into_iter().flatten().filter(|_| words.len() > 1);
        let Some(word) = outer.copied().find(|word| FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word)))
        else {
            return false;
        };
        // In `NULL DC 0` and `COMP AREG, NULL` the word stands where a real symbol would.
        let is_declaration = matches!(Operation::named(&text[operation.clone()]), Some(Operation::Dc | Operation::Ds));
        let is_symbol = match word == words[0] {
            true => is_declaration && words.len() == 3,
            false => words[words.len() - 2].ends_with(','),
        };
        if self.mistakes.filler.is_some() || is_symbol {
            return false;
        }
        let at = start + text[start..].find(word).unwrap_or(0);
        let message = format!("`{word}` seems to fill the empty columns, but it is read as a label or an operand");
        let help = format!("delete every `{word}`, or write `-` in its place");
        let advice = Advice::new(help, ["", "-"].map(|new| Fix::replace_in_file(word, new)));
        self.diagnostics.push(statement.message(Code::FillerWord, at..at + word.len(), message).advice(advice));
        self.mistakes.note_possible_labels(&text[start..operands.end]);
        self.mistakes.filler = Some(word.to_string());
        true
    }

    /// The statement without the filler that has been reported, so that no more errors follow from it.
    #[inline]
    pub(super) fn without_fillers<'a, 'b>(&self, statement: &'b Statement<'a>) -> Cow<'b, Statement<'a>> {
        let Some(filler) = &self.mistakes.filler else { return Cow::Borrowed(statement) };
        let mut statement = statement.clone();
        let Statement { text, label, operation, operands, .. } = &mut statement;
        if text[label.clone()] == *filler {
            label.end = label.start;
        }
        while let Some(rest) = text[operands.clone()].strip_suffix(filler.as_str())
            && (rest.is_empty() || rest.ends_with([' ', '\t']))
        {
            operands.end = operands.start + rest.trim_end().len();
        }
        let after_word = |start: usize, length: usize, end: usize| end - text[start + length..end].trim_start().len();
        while text[operands.clone()].split_whitespace().next() == Some(filler) {
            operands.start = after_word(operands.start, filler.len(), operands.end);
        }
        if text[operation.clone()] == *filler {
            *operation = operands.start..operands.start + name_length(&text[operands.clone()]);
            operands.start = after_word(operation.start, operation.len(), operands.end);
        }
        Cow::Owned(statement)
    }
}
