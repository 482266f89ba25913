//! The words that can be an operation, each with what the glossary says of it.

use toolchain_lexer::{Names, WordKind, same_name};
use toolchain_machine::Machine;
use toolchain_macros::directive_words;
use toolchain_tables::terms_of;

#[derive(Clone, Default)]
pub(crate) struct Meaning {
    pub(crate) title: String,
    pub(crate) text: String,
}

pub(crate) fn operations(machine: &dyn Machine) -> Names<Meaning> {
    let of_macros: Vec<String> = directive_words().map(|(word, _)| word).chain(["PATTERN".to_string()]).collect();
    let is_of_machine =
        |word: &str| matches!(machine.split(&format!(" {word}")).kind, WordKind::Reserved | WordKind::Unreserved);
    let is_operation = |word: &&String| of_macros.iter().any(|own| same_name(own, word)) || is_of_machine(word);
    let mut operations = Names::default();
    for term in terms_of(machine) {
        for word in term.words.iter().filter(is_operation) {
            // Where a table has the name of an instruction, the instruction's entry comes later.
            let entry = operations.intern(word, Meaning::default);
            operations[entry] = Meaning { title: term.title.clone(), text: term.text.replace('\n', " ") };
        }
    }
    operations
}
