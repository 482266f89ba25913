//! A row of an intermediate file or a listing: some numbers, a statement, and perhaps its code.

use toolchain_bytewise::hexadecimal;
use toolchain_bytewise::written::{WrittenRow, is_filler, is_heading_word};
use toolchain_lexer::is_name;

use crate::syntax::{Directive, Operation};

pub(crate) struct WrittenStatement<'a> {
    /// The cells before the statement, such as its line, its address and its block.
    pub(crate) lead: Vec<&'a str>,
    pub(crate) label: &'a str,
    /// It is a literal in a row of a pool.
    pub(crate) operation: &'a str,
    /// The rest of the line.
    pub(crate) rest: &'a str,
}

impl<'a> WrittenStatement<'a> {
    pub(crate) fn of(row: &WrittenRow<'a>, is_symbol: impl Fn(&str) -> bool) -> Option<WrittenStatement<'a>> {
        let word = |index: usize| row.words.get(index).map_or("", |(_, word)| *word);
        let is_literal = |word: &str| word.starts_with('=') && !is_filler(word);
        let find_from = |start: usize| {
            (start..row.words.len()).find(|at| Operation::in_word(word(*at)).is_some() || is_literal(word(*at)))
        };
        // A first column may name the section, and that may be called `SUB`. A number follows it then.
        let first =
            find_from(1).filter(|_| word(1).starts_with(|it: char| it.is_ascii_digit())).or_else(|| find_from(0))?;
        // A mnemonic is a label if the place of the label is not taken, and a whole statement follows it.
        let has_no_label_yet = first == 0 || word(first - 1).starts_with(|it: char| it.is_ascii_digit());
        let is_followed = Operation::in_word(word(first + 1))
            .is_some_and(|next| !is_filler(word(first + 2)) || !next.takes_operands());
        let index = first + usize::from(has_no_label_yet && is_followed);

        let (start, operation) = row.words[index];
        let before = index.checked_sub(1).map_or("", word);
        // An address or a code such as `A003` looks like a label, so only the symbols can tell.
        let is_header =
            matches!(Operation::in_word(operation), Some(Operation::Directive(Directive::Start | Directive::Csect)));
        let is_label =
            is_name(before) && (!before.chars().all(|it| it.is_ascii_hexdigit()) || is_header || is_symbol(before));
        let lead: Vec<&str> = (0..index - usize::from(is_label)).map(word).filter(|word| !is_filler(word)).collect();
        let is_comment = lead.iter().any(|word| word.starts_with('.'))
            || row.text[..start].contains(';') && !row.text[start..].contains(';');
        let rest = row.text.get(start + operation.len()..).unwrap_or_default();
        (!is_comment).then_some(WrittenStatement { lead, label: if is_label { before } else { "" }, operation, rest })
    }

    /// Whether it only looks like a statement, because a title has a word such as `and`.
    pub(crate) fn is_title(&self) -> bool {
        self.lead.iter().any(|word| is_heading_word(word)) && self.address().is_none()
    }

    pub(crate) fn is_literal(&self) -> bool {
        self.operation.starts_with('=')
    }

    /// Of the numbers before it, the longest. A line's number comes before an address that is as long.
    pub(crate) fn address(&self) -> Option<u32> {
        self.lead
            .iter()
            .filter_map(|word| Some((word.len(), hexadecimal(word)?)))
            .max_by_key(|(length, _)| *length)
            .map(|(_, it)| it)
    }
}
