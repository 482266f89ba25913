//! Finding the line that closes a definition or a block.

use toolchain_lexer::{Names, name_length, similarity, without_comment};

use crate::MAX_NESTING;
use crate::vocabulary::{Directive, Statement, Vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// It takes this many lines, the closing one included.
    Lines(usize),
    Unclosed,
    /// The line with this index opens one level too many.
    TooDeep(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Definition {
        /// In Beck's notation a line that starts with a dot is a comment, unless an `AIF` or `AGO` names it.
        dots_are_comments: bool,
    },
    Repetition,
    If,
    While,
}

/// Enters the sequencing symbols that an `AIF` or `AGO` names.
pub(super) fn note_targets(text: &str, statement: &Statement, targets: &mut Names<()>) {
    if matches!(statement.directive, Some(Directive::Aif | Directive::Ago)) {
        for after_dot in text[statement.fields.operands.clone()].split('.').skip(1) {
            targets.intern(&after_dot[..name_length(after_dot)], || ());
        }
    }
}

/// How far the definition or block that the first of `lines` opens reaches.
pub(crate) fn extent<'a>(lines: impl Iterator<Item = &'a str>, vocabulary: &Vocabulary) -> Extent {
    let mut stack: Vec<Open> = Vec::new();
    let mut targets = Names::default();
    for (index, text) in lines.enumerate() {
        let definition = stack.iter().rposition(|open| matches!(open, Open::Definition { .. }));
        let dots_are_comments =
            definition.map_or(index > 0, |at| stack[at] == Open::Definition { dots_are_comments: true });
        let statement = vocabulary.read_in_body(text, |_| true);
        note_targets(text, &statement, &mut targets);
        if let Some(symbol) = text[statement.sequencing.clone()].strip_prefix('.')
            && dots_are_comments
            && targets.position(symbol).is_none()
        {
            continue;
        }
        let innermost = |kind: Open| stack.iter().rposition(|open| *open == kind);
        let closed = match statement.directive {
            Some(Directive::Mend) => definition.or(Some(0)),
            Some(Directive::Endm) => definition.max(innermost(Open::Repetition)),
            Some(Directive::Endif) if definition.is_none() => innermost(Open::If),
            Some(Directive::Endw) if definition.is_none() => innermost(Open::While),
            _ => None,
        };
        stack.truncate(closed.unwrap_or(stack.len()));
        stack.extend(match statement.directive {
            Some(Directive::Macro) => Some(Open::Definition { dots_are_comments: !statement.fields.label.is_empty() }),
            Some(Directive::Pattern) => Some(Open::Definition { dots_are_comments: vocabulary.is_text }),
            Some(Directive::Rept | Directive::Irp) => Some(Open::Repetition),
            Some(Directive::If) if definition.is_none() => Some(Open::If),
            Some(Directive::While) if definition.is_none() => Some(Open::While),
            _ => None,
        });
        match stack.len() {
            0 => return Extent::Lines(index + 1),
            depth if depth > MAX_NESTING => return Extent::TooDeep(index),
            _ => {}
        }
    }
    Extent::Unclosed
}

/// Whether a line looks like an attempt at `MEND`: `MACROEND`, `END MACRO`, `MENT`.
pub(crate) fn misspelt_mend(text: &str) -> bool {
    let letters: String = without_comment(text).chars().filter(char::is_ascii_alphabetic).take(20).collect();
    let letters = letters.to_uppercase();
    let is_like = |word: &&str| similarity(&letters, word) >= 0.75;
    let is_right = ["MEND", "ENDM"].iter().any(|word| without_comment(text).trim().eq_ignore_ascii_case(word));
    let is_other_statement = ["END", "ENDW", "MACRO"].contains(&letters.as_str());
    !is_right && !is_other_statement && ["MEND", "ENDM", "MACROEND", "ENDMACRO", "MACEND", "ENDMAC"].iter().any(is_like)
}
