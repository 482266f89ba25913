//! What the macro processor needs to be told about the target machine.

use toolchain_lexer::{Fields, Names, WordKind};
use toolchain_source::Span;

use crate::Notation;

/// What open code says about a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// Its `T'` attribute.
    pub kind: char,
    /// Its `L'` attribute.
    pub items: i64,
    /// Its `S'` attribute.
    pub words: i64,
}

/// A machine's assembly language, as far as the macro processor must know it.
pub trait Dialect {
    /// Every word that is an operation.
    fn operations(&self) -> Vec<(&'static str, WordKind)>;

    fn is_register(&self, word: &str) -> bool;

    /// The symbols that these statements of open code declare. Asked at most once, when a macro
    /// first uses an attribute.
    fn declarations(&self, statements: &mut dyn Iterator<Item = (&str, Fields, Span)>) -> Names<Declaration>;

    /// Whether a blank ends the operands of a model statement with this kind of operation. What follows
    /// is then a remark, in which nothing is replaced. SIC's statements in Beck's macros are written so.
    fn allows_remark(&self, operation: WordKind, notation: Notation) -> bool {
        operation == WordKind::Foreign && notation == Notation::Beck
    }
}
