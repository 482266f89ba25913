//! Telling a statement from a sentence that starts with a mnemonic such as `A` or `OR`.

use toolchain_lexer::{Names, name_length, same_name, without_comment};
use toolchain_macros::directive_words;

use super::{mark_of, may_be_filler};
use crate::Machine;

/// The words of a machine, and of one file for it.
pub(super) struct Vocabulary<'a, M: ?Sized> {
    machine: &'a M,
    operations: Names<()>,
    /// The macro processor's own operations.
    directives: Names<()>,
    macros: Names<()>,
    labels: Names<()>,
}

fn names<Name: AsRef<str>>(words: impl IntoIterator<Item = Name>) -> Names<()> {
    let mut names = Names::default();
    words.into_iter().for_each(|word| _ = names.intern(word.as_ref(), || ()));
    names
}

impl<'a, M: Machine + ?Sized> Vocabulary<'a, M> {
    pub(super) fn of<'b>(machine: &'a M, lines: impl Iterator<Item = &'b str>) -> Vocabulary<'a, M> {
        let (mut labels, mut macros, mut is_prototype) = (Names::default(), Names::default(), false);
        for line in lines {
            let fields = machine.split(line);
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
        let operations = names(machine.dialect().operations().into_iter().map(|(name, _)| name));
        Vocabulary { machine, operations, directives: names(directive_words().map(|(word, _)| word)), macros, labels }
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
        let is_kept = |word: &&str| !word.bytes().all(|sign| sign == b'*');
        let mut words: Vec<&str> = without_comment(text).split_whitespace().take(4).collect();
        words.truncate(words.iter().rposition(is_kept).map_or(0, |last| last + 1));
        let Some(first) = words.first().map(|first| first.trim_start_matches('+')) else { return false };
        if !first.starts_with(|it: char| it.is_alphabetic() || it == '&') {
            return false;
        }
        let is_known = [&self.operations, &self.directives, &self.macros].iter().any(|own| own.get(first).is_some());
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
