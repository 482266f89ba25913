//! The words that can stand in the operation field, each with its class.

use std::rc::Rc;

use toolchain_lexer::{Names, WordKind};
use toolchain_machine::pane::TokenClass;
use toolchain_macros::{Definition, Dialect, Notation};

/// The macro processor's own words, except the two that open a definition.
const DIRECTIVES: [&str; 23] = [
    "MEND", "ENDM", "LCL", "GBL", "SET", "AIF", "AGO", "ANOP", "IF", "ELSE", "ENDIF", "WHILE", "ENDW", "REPT", "IRP",
    "MEXIT", "MNOTE", "SETA", "SETC", "LCLA", "LCLC", "GBLA", "GBLC",
];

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
            |name, kind, class| words.intern(name, || Word { kind, class: Some(class), is_becks_macro: false });
        add("MACRO", WordKind::Header, TokenClass::MacroDirective);
        // In a program without pattern macros, `PATTERN` is a name like any other.
        let has_patterns = definitions.iter().any(|definition| definition.notation == Notation::Pattern);
        for name in DIRECTIVES.into_iter().chain(has_patterns.then_some("PATTERN")) {
            add(name, WordKind::Unreserved, TokenClass::MacroDirective);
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

#[cfg(test)]
mod tests {
    use toolchain_pipeline::{Settings, Sources};
    use toolchain_source::File;

    use crate::Stepper;

    #[test]
    fn the_macro_processor_knows_every_directive_in_the_list() {
        let reaches_the_assembler = |word: &str| {
            let sources =
                Sources::new([], File::new("p.asm", format!("MACRO M &V\n&V {word} 1\nMEND\nM A\nSTOP")).unwrap());
            let stepper = Stepper::new(sources, &Settings::default(), Vec::new(), None);
            stepper.build().map().statement_count() > 1
        };
        assert!(reaches_the_assembler("UNTIL"));
        assert_eq!(super::DIRECTIVES.into_iter().find(|word| reaches_the_assembler(word)), None);
    }
}
