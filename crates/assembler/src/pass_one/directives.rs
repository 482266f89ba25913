//! Pass I on declarations and directives.

use toolchain_source::{Advice, Code, Fix, Place, StatementId, digit_groups};

use super::{Assembler, Statement};
use crate::checks::Grouped;
use crate::operands::{Operands, Parsed};
use crate::pass_two::checked_address;
use crate::{Base, Ic, Operand, Operation, Pool, SymbolKind};

impl Assembler {
    pub(super) fn constants(&mut self, label: Option<usize>, operands: &mut Operands, id: StatementId) -> Parsed<()> {
        let (mut values, start) = (Vec::new(), operands.next_start());
        let read = operands.constant_list(&mut |value| values.push(value));
        self.name_word(label, SymbolKind::Constant, values.len().max(1) as u32, id);
        read?;
        if values.len() > 1 {
            let range = start..operands.position();
            let (written, place) = (&operands.text[range.clone()], Place::Statement(id, range));
            if digit_groups(written, place.clone(), || true).is_some() {
                self.grouped.push(Grouped { label, written: written.into(), place });
            }
        }
        for value in values {
            self.add_word(self.row(id, Ic::Constant(value)));
        }
        Ok(())
    }

    pub(super) fn storage(&mut self, label: Option<usize>, operands: &mut Operands, id: StatementId) -> Parsed<()> {
        let size = self.number_operand(operands, id).and_then(|operand| {
            operands.expect_end()?;
            match self.value_now(&operand, Operation::Ds, operands)? {
                words @ 0.. => Ok((operand, words)),
                words => {
                    let message = format!("`DS` cannot reserve {words} words");
                    Err(operands.message(Code::WrongOperands, operand.range(), message).into())
                }
            }
        });
        let length = size.as_ref().map_or(1, |(_, words)| u32::try_from(*words).unwrap_or(1));
        self.name_word(label, SymbolKind::Storage, length, id);
        let (operand, words) = size?;
        let row = self.row(id, Ic::Other(Operation::Ds, Some(operand)));
        if self.advance(words, id) {
            self.add_row(row);
        }
        Ok(())
    }

    pub(super) fn start(&mut self, label: Option<usize>, operands: &mut Operands, statement: &Statement) -> Parsed<()> {
        if std::mem::replace(&mut self.has_started, true) {
            let warning =
                statement.message(Code::SecondStart, 0..0, "a second `START` only moves the location counter");
            self.diagnostics
                .push(warning.advice(Advice::new("use `ORIGIN` for that", [Fix::replace("START", "ORIGIN")])));
        }
        let operand = match operands.is_at_end() {
            true => Operand::new(Base::None, 0, None),
            false => self.expression("an address", operands, statement.id)?,
        };
        self.move_lc(Operation::Start, operand, operands, statement.id)?;
        self.define_here(label, statement.id);
        Ok(())
    }

    pub(super) fn origin(&mut self, label: Option<usize>, operands: &mut Operands, id: StatementId) -> Parsed<()> {
        self.define_here(label, id);
        let operand = self.expression("an address", operands, id)?;
        if self.tables.value(&operand, self.lc).is_none() {
            // `ORIGIN` may count from a label that stands alone above it.
            self.name_word(None, SymbolKind::Label, 1, id);
        }
        self.move_lc(Operation::Origin, operand, operands, id)
    }

    fn move_lc(&mut self, by: Operation, operand: Operand, operands: &mut Operands, id: StatementId) -> Parsed<()> {
        operands.expect_end()?;
        let value = self.value_now(&operand, by, operands)?;
        let address = checked_address(value, Place::Statement(id, operand.range()))?;
        self.add_row(self.row(id, Ic::Other(by, Some(operand))));
        self.lc = address;
        Ok(())
    }

    /// The value of an operand on which the location counter depends.
    fn value_now(&mut self, operand: &Operand, operation: Operation, operands: &Operands) -> Parsed<i64> {
        self.tables.value(operand, self.lc).ok_or_else(|| {
            let symtab = &self.tables.symtab;
            let unknown = self.tables.symbols(operand).find(|symbol| symtab[*symbol].value.is_none());
            let name = unknown.map_or("", |symbol| symtab.name(symbol));
            let message = format!("`{name}` has no value yet, and `{}` needs it now", operation.name());
            let how = if operation == Operation::Ds { " with `EQU`" } else { "" };
            let help = format!("define `{name}`{how} above this line: the addresses that follow depend on it");
            operands.message(Code::NotKnownYet, operand.range(), message).help(help).into()
        })
    }

    pub(super) fn equate(
        &mut self,
        label: Option<usize>,
        operands: &mut Operands,
        statement: &Statement,
    ) -> Parsed<()> {
        if statement.label.is_empty() {
            let error =
                statement.message(Code::WrongOperands, statement.operation.clone(), "`EQU` has no name before it");
            return Err(error.into());
        }
        let operand = self.expression("an address or a number", operands, statement.id)?;
        operands.expect_end()?;
        self.add_row(self.row(statement.id, Ic::Other(Operation::Equ, Some(operand))));
        if let Some(symbol) = label {
            self.define_by_equate(symbol, self.tables.ic.len() - 1);
        }
        Ok(())
    }

    /// `LTORG` and `END`.
    pub(super) fn pool_directive(
        &mut self,
        operation: Operation,
        label: Option<usize>,
        operands: &mut Operands,
        id: StatementId,
    ) -> Parsed<()> {
        self.define_here(label, id);
        let operand = if operands.is_at_literal() {
            operands.constant_list(&mut |_| ()).map(|()| None)
        } else if operation == Operation::End && !operands.is_at_end() {
            self.expression("an address", operands, id).map(Some)
        } else {
            Ok(None)
        };
        self.add_row(self.row(id, Ic::Other(operation, operand.as_ref().ok().copied().flatten())));
        self.place_pool(id);
        (self.follows_pool, self.has_ended) = (true, operation == Operation::End);
        if self.has_ended {
            self.name_word(None, SymbolKind::Label, 1, id);
        }
        operand?;
        operands.expect_end()
    }

    pub(super) fn place_pool(&mut self, placed: StatementId) {
        let count = std::mem::take(&mut self.pool).len();
        if count == 0 {
            return;
        }
        self.name_word(None, SymbolKind::Constant, 1, placed);
        let first = self.tables.littab.len() - count;
        self.tables.pooltab.push(Pool { first, count, placed });
        for index in first..first + count {
            self.tables.littab[index].address = Some(self.lc);
            self.add_word(self.row(placed, Ic::Literal(self.tables.littab[index].value)));
        }
    }
}
