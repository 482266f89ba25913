//! The words that can stand in the operation field, each with its class.

use std::rc::Rc;

use toolchain_lexer::{Names, WordKind};
use toolchain_machine::pane::TokenClass;
use toolchain_macros::{Definition, Dialect, Notation, directive_words};

#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) kind: WordKind,
    pub(super) class: Option<TokenClass>,
    /// A blank ends the arguments of a macro in Beck's notation, and the rest is a remark.
    pub(super) is_becks_macro: bool,
}

pub(super) struct Vocabulary(Names<Word>);

impl Vocabulary {
    pub(super) fn new(dialect: &dyn Dialect, definitions: &[Rc<Definition>]) -> Vocabulary {
        let mut words = Names::default();
        let mut add =
            |name: &str, kind, class| words.intern(name, || Word { kind, class: Some(class), is_becks_macro: false });
        for (name, kind) in directive_words() {
            add(&name, kind, TokenClass::MacroDirective);
        }
        // In a program without pattern macros, `PATTERN` is a name like any other.
        let has_patterns = definitions.iter().any(|definition| definition.notation == Notation::Pattern);
        if has_patterns {
            add("PATTERN", WordKind::Unreserved, TokenClass::MacroDirective);
        }
        for (name, kind) in dialect.operations() {
            add(name, kind, TokenClass::Operation);
        }
        for definition in definitions.iter().filter(|definition| definition.notation != Notation::Pattern) {
            let index = words.intern(&definition.name, Word::default);
            let kind = if words[index].kind == WordKind::Reserved { WordKind::Reserved } else { WordKind::Unreserved };
            let is_becks_macro = definition.notation == Notation::Beck;
            words[index] = Word { kind, class: Some(TokenClass::MacroName), is_becks_macro };
        }
        Vocabulary(words)
    }

    pub(super) fn word(&self, name: &str) -> Word {
        self.0.get(name).copied().unwrap_or_default()
    }
}
