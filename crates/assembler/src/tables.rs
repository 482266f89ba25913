//! What pass I hands to pass II.

use toolchain_lexer::Names;
use toolchain_source::StatementId;

use crate::{IcRow, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SymbolKind {
    #[default]
    Undefined,
    Label,
    Constant,
    Storage,
    Equate,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Symbol {
    pub kind: SymbolKind,
    /// Its address, or what its `EQU` gives it.
    pub value: Option<i64>,
    /// In words.
    pub length: u32,
    pub is_used: bool,
    pub first_seen: StatementId,
    pub defined: Option<StatementId>,
    /// The statement that settled its value: later than `defined` for an `EQU` that refers forward.
    pub known: StatementId,
}

impl Symbol {
    /// Whether it names a `DC` or a `DS`.
    #[inline]
    pub(crate) fn is_data(&self) -> bool {
        matches!(self.kind, SymbolKind::Constant | SymbolKind::Storage)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub value: i64,
    pub address: Option<u32>,
    pub first_seen: StatementId,
}

/// The literals that one `LTORG` or `END` places.
#[derive(Clone, Copy, Debug)]
pub struct Pool {
    /// An index into LITTAB.
    pub first: usize,
    pub count: usize,
    pub placed: StatementId,
}

/// All indices count from 0.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// The symbol table, in order of first appearance.
    pub symtab: Names<Symbol>,
    /// The literal table.
    pub littab: Vec<Literal>,
    /// The pool table. An empty pool has no entry.
    pub pooltab: Vec<Pool>,
    /// The intermediate code.
    pub ic: Vec<IcRow>,
    /// The terms of operands that have more than a symbol and a number.
    pub sums: Vec<Term>,
}
