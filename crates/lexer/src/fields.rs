//! Splitting a line into its fields. Columns mean nothing, so the words themselves decide.

use std::ops::Range;

use crate::pieces::{comment_start, field_word_length};

/// What a word would be if it stood in the operation field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WordKind {
    #[default]
    Unknown,
    /// An operation whose name cannot be a label.
    Reserved,
    /// An operation whose name can also be a label: an extension, a macro, `ELSE`.
    Unreserved,
    /// The word `MACRO`, which makes a name of whatever comes before it.
    Header,
    /// A mnemonic of another machine.
    Foreign,
}

/// The fields of a line as byte ranges. A missing field is an empty range.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    /// Without its colon.
    pub label: Range<usize>,
    pub has_colon: bool,
    pub operation: Range<usize>,
    /// What the operation is. If it is unknown, the first word may really be a label.
    pub kind: WordKind,
    pub operands: Range<usize>,
    /// From the comment sign to the end of the line.
    pub comment: Range<usize>,
}

impl Fields {
    /// Whether the line holds more than a comment.
    pub fn is_statement(&self) -> bool {
        !(self.label.is_empty() && self.operation.is_empty() && self.operands.is_empty())
    }
}

pub(crate) fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// The position of the first byte from `at` on that is no blank or tab.
#[inline]
pub fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && is_blank(bytes[at]) {
        at += 1;
    }
    at
}

#[inline]
fn trim_blanks(bytes: &[u8], start: usize, mut end: usize) -> usize {
    while end > start && is_blank(bytes[end - 1]) {
        end -= 1;
    }
    end
}

/// Skips what comes before a statement and means nothing: indentation, a line number, the `+` of a
/// generated line and a filler in the label column.
#[inline(always)]
pub fn skip_margin(line: &str) -> usize {
    let bytes = line.as_bytes();
    let ends_word = |at: usize| bytes.get(at).is_none_or(|byte| is_blank(*byte));
    let mut at = skip_blanks(bytes, 0);
    loop {
        let end = match bytes[at..] {
            [b'+' | b'-' | b'_', ..] if ends_word(at + 1) => at + 1,
            [b'*', b'*', ..] if ends_word(at + 2) => at + 2,
            // What is left of `&LAB:` when the parameter is null.
            [b':', ..] => at + 1,
            [b'0'..=b'9', ..] => {
                let end = at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                match bytes.get(end) {
                    Some(b'.' | b')') => end + 1,
                    Some(b':') if ends_word(end + 1) => end + 1,
                    _ if ends_word(end) => end,
                    _ => return at,
                }
            }
            _ => return at,
        };
        at = skip_blanks(bytes, end);
    }
}

/// Where the `+` of `+LDT` stands, for an operation that starts at `operation`. The `+` that marks a generated line
/// stands at the edge, so one that is no farther from the operation than from what precedes it belongs to the operation.
#[inline]
pub fn plus_of_operation(line: &str, operation: usize) -> Option<usize> {
    let bytes = line.as_bytes();
    let plus = trim_blanks(bytes, 0, operation).checked_sub(1).filter(|at| bytes[*at] == b'+')?;
    let (gap_before, gap_after) = (plus - trim_blanks(bytes, 0, plus), operation - plus - 1);
    (gap_after <= gap_before || bytes[..plus].ends_with(b"\t")).then_some(plus)
}

/// Where the statement ends once the fillers of its empty last columns are dropped.
#[inline]
fn trim_fillers(bytes: &[u8], start: usize, mut end: usize) -> usize {
    loop {
        end = trim_blanks(bytes, start, end);
        end -= match bytes[start..end] {
            [.., b' ' | b'\t', b'-' | b'_'] => 1,
            [.., b' ' | b'\t', b'*', b'*'] => 2,
            _ => return end,
        };
    }
}

/// Whether a line has only the dots with which a book shows that lines are left out.
#[cold]
fn is_ellipsis(line: &str) -> bool {
    line[..comment_start(line, 0)].chars().all(|character| "…⋮⋯. \t".contains(character))
}

/// The word at `at`, less the `+` of `+LDT`.
#[inline(always)]
fn word_at(code: &[u8], at: usize) -> Range<usize> {
    let start = if code.get(at) == Some(&b'+') { at + 1 } else { at };
    let end = start + field_word_length(&code[start..]);
    if end == start { at..at } else { start..end }
}

/// One of the first two words of a statement, with what the caller's table says of it.
struct Word<Entry> {
    range: Range<usize>,
    kind: WordKind,
    entry: Entry,
}

/// Whether the first of a statement's two words is its label, if the words themselves tell.
#[inline]
fn is_label<Entry>(code: &str, first: &Word<Entry>, second: &Word<Entry>, is_in_column_one: bool) -> Option<bool> {
    let has_argument = || {
        let rest = &code.as_bytes()[skip_blanks(code.as_bytes(), second.range.end)..];
        !matches!(rest, [] | [b',' | b'(', ..] | [b'+' | b'-', b' ' | b'\t', ..])
    };
    Some(match (first.kind, second.kind) {
        (WordKind::Header, _) => false,
        (_, WordKind::Header) => true,
        (WordKind::Reserved, _) => false,
        (_, WordKind::Reserved) => true,
        (WordKind::Unreserved, _) => false,
        (WordKind::Foreign, WordKind::Unreserved) => has_argument(),
        (WordKind::Foreign, WordKind::Foreign) => has_argument() && is_in_column_one,
        (WordKind::Foreign, WordKind::Unknown) => false,
        (WordKind::Unknown, WordKind::Unreserved) => true,
        // `A`, `B` and `L` are mnemonics of the IBM 360, but `LOAD A` has no label.
        (WordKind::Unknown, WordKind::Foreign) if has_argument() || second.range.len() > 2 => true,
        (WordKind::Unknown, _) if code[first.range.clone()].contains('$') => true,
        (WordKind::Unknown, _) => return None,
    })
}

/// Splits a line. `kind_of` classifies a word. `label_is_likely` is asked only when the words
/// leave it open whether the first is a label.
#[inline]
pub fn split<'a>(
    line: &'a str,
    kind_of: impl Fn(&'a str) -> WordKind,
    label_is_likely: impl FnOnce() -> bool,
) -> Fields {
    split_and_look_up(line, kind_of, |kind| *kind, label_is_likely).0
}

/// Splits a line as [`split`] does, and also gives the entry that `look_up` found for its operation.
#[inline]
pub fn split_and_look_up<'a, Entry>(
    line: &'a str,
    look_up: impl Fn(&'a str) -> Entry,
    kind_of: impl Fn(&Entry) -> WordKind,
    label_is_likely: impl FnOnce() -> bool,
) -> (Fields, Entry) {
    let start = skip_margin(line);
    let comment = match line.as_bytes().get(start) {
        Some(b'#' | b'*' | b'.') => start,
        Some(0x80..) if is_ellipsis(&line[start..]) => start,
        _ => comment_start(line, start),
    };
    let code = &line[..trim_fillers(line.as_bytes(), start, comment)];
    let bytes = code.as_bytes();
    let classified = |range: Range<usize>| {
        let entry = look_up(&line[range.clone()]);
        Word { kind: kind_of(&entry), entry, range }
    };
    let finish = |label, has_colon, Word { range: operation, kind, entry }| {
        let operands = skip_blanks(bytes, operation.end)..code.len();
        (Fields { label, has_colon, operation, kind, operands, comment: comment..line.len() }, entry)
    };

    let first = word_at(bytes, start);
    let after_first = skip_blanks(bytes, first.end);
    if bytes.get(after_first) == Some(&b':') && bytes.get(after_first + 1) != Some(&b'=') {
        return finish(first, true, classified(word_at(bytes, skip_blanks(bytes, after_first + 1))));
    }
    let (first, second) = (classified(first), word_at(bytes, after_first));
    // No operation is followed by a comma, so such a word is an operand whatever its name.
    if !second.is_empty() && bytes.get(second.end) != Some(&b',') {
        let second = classified(second);
        if is_label(code, &first, &second, start == 0).unwrap_or_else(label_is_likely) {
            return finish(first.range, false, second);
        }
    }
    finish(start..start, false, first)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(line: &str, expected: [&str; 4]) {
        let kind_of = |word: &str| match word {
            "ADD" | "DS" | "DC" | "STOP" | "PRINT" => WordKind::Reserved,
            "SWAP" | "SUM" => WordKind::Unreserved,
            "MACRO" => WordKind::Header,
            "STA" | "LDT" | "L" | "A" => WordKind::Foreign,
            _ => WordKind::Unknown,
        };
        let Fields { label, operation, operands, comment, .. } = split(line, kind_of, || false);
        assert_eq!([label, operation, operands, comment].map(|field| &line[field]), expected, "{line}");
    }

    #[test]
    fn columns_mean_nothing() {
        check("ADD AREG, X", ["", "ADD", "AREG, X", ""]);
        check("\t  TOP\tADD AREG X ; more", ["TOP", "ADD", "AREG X", "; more"]);
        check("TOP : STOP//done", ["TOP", "STOP", "", "//done"]);
        check("TOP:", ["TOP", "", "", ""]);
    }

    #[test]
    fn an_unreserved_operation_can_be_a_label() {
        check("SWAP DS 1", ["SWAP", "DS", "1", ""]);
        check("SWAP AREG, X", ["", "SWAP", "AREG, X", ""]);
        check("SUM ADD, X", ["", "SUM", "ADD, X", ""]);
        check("ADD MACRO &X", ["ADD", "MACRO", "&X", ""]);
        check("MACRO ADD &X", ["", "MACRO", "ADD &X", ""]);
    }

    #[test]
    fn a_macro_name_can_be_an_operand() {
        check("PRINT SUM", ["", "PRINT", "SUM", ""]);
        check("STA SUM", ["", "STA", "SUM", ""]);
        check("STA SUM,X", ["", "STA", "SUM,X", ""]);
        check("L SUM P,Q", ["L", "SUM", "P,Q", ""]);
    }

    #[test]
    fn other_machines() {
        check("GO +LDT #4", ["GO", "LDT", "#4", ""]);
        check("LOAD A", ["", "LOAD", "A", ""]);
        check("$TOP LOAD A", ["$TOP", "LOAD", "A", ""]);
    }

    #[test]
    fn margins_and_fillers_are_ignored() {
        for line in ["7 STOP", "7.STOP", "7) STOP", "+ STOP", "+STOP", "- STOP -", "** STOP **", "7 _ STOP _ _"] {
            check(line, ["", "STOP", "", ""]);
        }
        check("DC - 5", ["", "DC", "- 5", ""]);
    }

    #[test]
    fn comments() {
        for line in ["# note", "* note", ". note", "; note", "// note", "*** note"] {
            check(line, ["", "", "", line]);
        }
        check("DC ';' ; sign", ["", "DC", "';'", "; sign"]);
        check("DC '19 ; Ann's age", ["", "DC", "'19", "; Ann's age"]);
        check("DC L'&A ; a 'length'", ["", "DC", "L'&A", "; a 'length'"]);
    }
}
