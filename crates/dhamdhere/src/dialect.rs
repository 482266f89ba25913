//! Dhamdhere's machine, described to the macro processor.

use std::sync::LazyLock;

use toolchain_assembler::{Assembler, SymbolKind, operation_words};
use toolchain_isa::Register;
use toolchain_lexer::{Fields, Names, WordKind, split};
use toolchain_macros::Declaration;
use toolchain_source::Span;

/// Splits a line that holds no macro call.
pub(crate) fn split_statement(text: &str) -> Fields {
    static KINDS: LazyLock<Names<WordKind>> = LazyLock::new(|| {
        let mut kinds = Names::default();
        for (name, kind) in operation_words() {
            kinds.intern(name, || kind);
        }
        kinds
    });
    split(text, |word| KINDS.get(word).copied().unwrap_or_default(), || false)
}

pub(crate) struct Dialect;

impl toolchain_macros::Dialect for Dialect {
    fn operations(&self) -> Vec<(&'static str, WordKind)> {
        operation_words()
    }

    fn is_register(&self, word: &str) -> bool {
        Register::named(word).is_some()
    }

    fn is_statement(&self, text: &str, fields: &Fields, line: Span) -> bool {
        let mut assembler = Assembler::default();
        assembler.statement(text, fields, line.into(), true);
        !assembler.tables().ic.is_empty()
    }

    /// Runs pass I on the labelled statements alone, and reads SYMTAB. Its addresses and errors mean nothing.
    fn declarations(&self, statements: &mut dyn Iterator<Item = (&str, Fields, Span)>) -> Names<Declaration> {
        let mut assembler = Assembler::default();
        let mut follows_lone_label = false;
        for (text, fields, line) in statements.filter(|(_, fields, _)| fields.is_statement()) {
            if follows_lone_label || !fields.label.is_empty() {
                assembler.statement(text, &fields, line.into(), true);
            }
            follows_lone_label = fields.operation.is_empty();
        }
        let mut declarations = Names::default();
        for (name, symbol) in assembler.tables().symtab.iter() {
            let kind = match symbol.kind {
                SymbolKind::Constant => 'C',
                SymbolKind::Storage => 'S',
                SymbolKind::Label => 'I',
                SymbolKind::Equate | SymbolKind::Undefined => continue,
            };
            declarations.intern(name, || Declaration {
                kind,
                items: symbol.length.into(),
                words: symbol.length.into(),
            });
        }
        declarations
    }
}
