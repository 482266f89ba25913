//! Telling a statement from a sentence that starts with a mnemonic such as `A` or `OR`.

use toolchain_lexer::{Names, WordKind, name_length, same_name, without_comment};
use toolchain_macros::directive_words;

use super::{mark_of, may_be_filler, words_of};
use crate::Machine;

/// The words of a machine, and of one file for it.
pub(super) struct Vocabulary<'a, M: ?Sized> {
    machine: &'a M,
    operations: Names<()>,
    /// The macro processor's own operations.
    directives: Names<()>,
    macros: Names<()>,
    labels: Names<()>,
    /// Whether the statements that surely are such have their operations in capitals.
    is_in_capitals: bool,
}

const MOST_WORDS: usize = 4;

fn has_small_letters(word: &str) -> bool {
    word.contains(char::is_lowercase)
}

/// The first words of a line, without any stars at its end, or a remark that a wide gap parts from the operand.
fn first_words(text: &str) -> Vec<&str> {
    let code = without_comment(text).trim_end_matches(['*', ' ', '\t']);
    let words: Vec<_> = words_of(code).take(MOST_WORDS).collect();
    let is_apart = match &words[..] {
        [_, second, third, ..] => &code[second.end..third.start] != " " && !code[third.start..].starts_with(','),
        _ => false,
    };
    words.into_iter().take(if is_apart { 2 } else { MOST_WORDS }).map(|word| &code[word]).collect()
}

impl<'a, M: Machine + ?Sized> Vocabulary<'a, M> {
    pub(super) fn of<'b>(machine: &'a M, lines: impl Iterator<Item = &'b str>) -> Vocabulary<'a, M> {
        let (mut labels, mut macros, mut is_prototype) = (Names::default(), Names::default(), false);
        let mut is_in_capitals = true;
        for line in lines {
            let fields = machine.split(line);
            is_in_capitals &= fields.kind == WordKind::Unknown || !has_small_letters(&line[fields.operation]);
            labels.intern(&line[fields.label], || ());
            let mut words = line[mark_of(line).map_or(0, |(_, mark)| mark.end)..].split_whitespace().take(3);
            let is_header = |word: &str| same_name(word, "MACRO");
            if words.clone().take(2).any(is_header) || is_prototype {
                let is_name =
                    |word: &&str| word.starts_with(char::is_alphabetic) && !is_header(word) && !may_be_filler(word);
                let name = words.find(is_name);
                is_prototype = name.is_none();
                macros.intern(name.unwrap_or("MACRO"), || ());
            }
        }
        let operations = machine.dialect().operations().into_iter().map(|(name, _)| name).collect();
        Vocabulary {
            machine,
            operations,
            directives: directive_words().map(|(word, _)| word).collect(),
            macros,
            labels,
            is_in_capitals,
        }
    }

    pub(super) fn is_label(&self, word: &str) -> bool {
        !word.is_empty() && self.labels.get(word).is_some()
    }

    pub(super) fn is_macro(&self, word: &str) -> bool {
        self.macros.get(word).is_some()
    }

    /// Whether this operation only frames the program or a macro, and needs no address.
    pub(super) fn is_frame(&self, word: &str) -> bool {
        ["START", "END", "LTORG"].iter().any(|own| same_name(own, word)) || self.directives.get(word).is_some()
    }

    /// `text` follows a mark. A misspelt operation passes too, so that it gets its message.
    pub(super) fn is_statement(&self, text: &str) -> bool {
        let mut words = first_words(text);
        let Some(first) = words.first().map(|first| first.trim_start_matches('+')) else { return false };
        if !first.starts_with(|it: char| it.is_alphabetic() || it == '&') {
            return false;
        }
        let is_known = [&self.operations, &self.directives, &self.macros].iter().any(|own| own.get(first).is_some());
        // In a file that is typed in capitals, small letters are those of a sentence or of a remark.
        match words.iter().position(|word| has_small_letters(word)).filter(|_| self.is_in_capitals) {
            Some(0) if words.len() == MOST_WORDS && !words[1].contains(',') => return false,
            Some(2) if is_known => words.truncate(2),
            _ => {}
        }
        let Some(second) = words.get(1) else { return is_known };
        let name = &second[..name_length(second)];
        let own_words = || self.machine.expected(text, self.machine.split(text).operands.start).words;
        let is_name = self.is_label(name)
            || self.machine.dialect().is_register(name)
            || is_known && own_words().iter().any(|own| same_name(own, name));
        let is_list = second.trim_end_matches(',').contains(',');
        let is_operand = is_name || is_list || !second.starts_with(char::is_alphabetic) || second.contains('\'');
        if !is_known {
            let is_short = first.len() <= 5 && words.len() <= 3 && second.starts_with(char::is_alphanumeric);
            return is_list || is_short && is_operand;
        }
        // The operand may be a name that is not defined, which must not make the statement a comment.
        let has_comma = second.ends_with(',') || words.get(2).is_some_and(|third| third.starts_with(','));
        let is_whole = words.len() == 2 && (self.operations.get(first).is_none() || self.machine.fits(text));
        is_operand || has_comma || is_whole
    }
}
