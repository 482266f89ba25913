//! The intermediate code, and working out an operand from the tables.

use std::ops::Range;

use rustc_hash::FxHashMap;
use toolchain_isa::{Opcode, Register};
use toolchain_source::StatementId;

use crate::{Operation, Tables};

/// A symbol or `*` in an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub is_negative: bool,
    /// An index into SYMTAB, or none for `*`.
    pub symbol: Option<u32>,
}

/// The part of an operand that is not a plain number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    #[default]
    None,
    Term(Term),
    Literal(u32),
    /// This many of [`Tables::sums`], from `first`.
    Sum {
        first: u32,
        count: u16,
    },
}

/// Part of a statement's text, kept small because every row has two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Columns(u16, u16);

impl From<Range<usize>> for Columns {
    fn from(range: Range<usize>) -> Columns {
        u16::try_from(range.end).map_or(Columns(0, 0), |end| Columns(range.start as u16, end))
    }
}

impl From<Columns> for Range<usize> {
    fn from(Columns(start, end): Columns) -> Range<usize> {
        start.into()..end.into()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Operand {
    pub base: Base,
    pub offset: i64,
    pub index: Option<Register>,
    pub(crate) columns: Columns,
}

impl Operand {
    pub fn new(base: Base, offset: i64, index: Option<Register>) -> Operand {
        Operand { base, offset, index, columns: Columns::default() }
    }

    /// Where it stands in its statement.
    pub fn range(&self) -> Range<usize> {
        self.columns.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ic {
    /// `digit` is the register or the condition, 0 for neither.
    Instruction { opcode: Opcode, digit: u8, operand: Option<Operand> },
    /// One value of a `DC`.
    Constant(i64),
    /// A literal in its pool, with its value.
    Literal(i64),
    /// `DS`, or a directive.
    Other(Operation, Option<Operand>),
}

#[derive(Clone, Copy, Debug)]
pub struct IcRow {
    pub statement: StatementId,
    /// The location counter as the row begins.
    pub lc: u32,
    pub ic: Ic,
    /// The register or condition as written.
    pub(crate) first_columns: Columns,
}

impl IcRow {
    pub fn new(statement: StatementId, lc: u32, ic: Ic) -> IcRow {
        IcRow { statement, lc, ic, first_columns: Columns::default() }
    }

    pub fn operation(&self) -> Operation {
        match self.ic {
            Ic::Instruction { opcode, .. } => Operation::Instruction(opcode),
            Ic::Constant(_) | Ic::Literal(_) => Operation::Dc,
            Ic::Other(operation, _) => operation,
        }
    }

    pub fn operand(&self) -> Option<&Operand> {
        match &self.ic {
            Ic::Instruction { operand, .. } | Ic::Other(_, operand) => operand.as_ref(),
            Ic::Constant(_) | Ic::Literal(_) => None,
        }
    }

    /// Where its register or condition stands in its statement; empty if it has none.
    pub fn first_operand_range(&self) -> Range<usize> {
        self.first_columns.into()
    }

    /// Its address, if it takes memory.
    pub fn address(&self) -> Option<u32> {
        (!matches!(self.ic, Ic::Other(operation, _) if operation != Operation::Ds)).then_some(self.lc)
    }
}

impl Tables {
    #[inline]
    pub fn terms<'a>(&'a self, operand: &'a Operand) -> &'a [Term] {
        match &operand.base {
            Base::None | Base::Literal(_) => &[],
            Base::Term(term) => std::slice::from_ref(term),
            Base::Sum { first, count } => &self.sums[*first as usize..][..usize::from(*count)],
        }
    }

    /// The symbols in an operand, as indices into SYMTAB.
    pub fn symbols<'a>(&'a self, operand: &'a Operand) -> impl Iterator<Item = usize> {
        self.terms(operand).iter().filter_map(|term| Some(term.symbol? as usize))
    }

    /// The base for an operand with these terms.
    pub fn base_of(&mut self, terms: &[Term]) -> Base {
        match terms {
            [] => Base::None,
            [term] => Base::Term(*term),
            _ => {
                self.sums.extend(terms);
                // A line of 64 KiB has fewer terms than this holds.
                Base::Sum { first: (self.sums.len() - terms.len()) as u32, count: terms.len() as u16 }
            }
        }
    }

    /// How many addresses an operand adds up: 1 for `TAB+2`, and 0 for a plain number such as `5` or `LAST-FIRST`.
    /// `of_equates` has that count for each symbol that an `EQU` defines.
    #[inline]
    pub(crate) fn address_count(&self, operand: &Operand, of_equates: &FxHashMap<usize, i64>) -> i64 {
        self.terms(operand).iter().fold(0, |sum: i64, term| {
            let count = term.symbol.and_then(|symbol| of_equates.get(&(symbol as usize))).copied().unwrap_or(1);
            if term.is_negative { sum.saturating_sub(count) } else { sum.saturating_add(count) }
        })
    }

    /// Help for an operand such as `X+Y`, whose author wants to compute with the values of variables.
    #[cold]
    pub(crate) fn help_for_sum_of_variables(&self, operand: &Operand) -> Option<String> {
        let [first, second, ..] = self.terms(operand) else { return None };
        let variable = |term: &Term| {
            let index = term.symbol? as usize;
            self.symtab[index].is_data().then(|| self.symtab.name(index))
        };
        let (one, other, step) = (variable(first)?, variable(second)?, if second.is_negative { "SUB" } else { "ADD" });
        Some(format!(
            "to compute with their values, use a register: `MOVER AREG, {one}` and then `{step} AREG, {other}`"
        ))
    }

    /// The value of an operand of a statement at `lc`, if the tables know all of it.
    #[inline]
    pub fn value(&self, operand: &Operand, lc: u32) -> Option<i64> {
        if let Base::Literal(literal) = operand.base {
            return Some(i64::from(self.littab[literal as usize].address?).saturating_add(operand.offset));
        }
        self.terms(operand).iter().try_fold(operand.offset, |sum, term| {
            let value = term.symbol.map_or(Some(i64::from(lc)), |symbol| self.symtab[symbol as usize].value)?;
            Some(if term.is_negative { sum.saturating_sub(value) } else { sum.saturating_add(value) })
        })
    }
}
