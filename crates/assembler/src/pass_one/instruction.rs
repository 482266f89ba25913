//! Pass I on an instruction.

use toolchain_isa::{Form, Opcode, Register};
use toolchain_lexer::Lexeme;
use toolchain_source::{Code, Place, StatementId};

use super::Assembler;
use crate::operands::{Operands, Parsed};
use crate::{Base, Ic, IcRow, Literal, Operand, SymbolKind, Term};

impl Assembler {
    #[inline]
    pub(super) fn instruction(
        &mut self,
        opcode: Opcode,
        label: Option<usize>,
        operands: &mut Operands,
        id: StatementId,
    ) -> Parsed<()> {
        self.name_word(label, SymbolKind::Label, 1, id);
        let names_register = || operands.peek().is_some_and(|next| Register::named(next.text).is_some());
        let form = match opcode.form() {
            Form::RegisterOrMemory if names_register() => Form::Register,
            Form::RegisterOrMemory => Form::Memory,
            form => form,
        };
        let (digit, first) = match form {
            Form::None | Form::Memory | Form::RegisterOrMemory => (0, 0..0),
            Form::ConditionAndMemory => {
                let (condition, written) = operands.condition()?;
                (condition.digit(self.options.condition_base), written.range())
            }
            Form::Register | Form::RegisterAndMemory | Form::RegisterAndNumber => {
                let found = operands.register()?;
                (self.register(found, id).digit(), found.1.range())
            }
        };
        operands.skip_comma();
        let operand = match form {
            Form::None | Form::Register => None,
            Form::RegisterAndNumber => Some(self.number_operand(operands, id)?),
            _ => Some(self.memory_operand(opcode, operands, id)?),
        };
        operands.expect_end()?;
        self.add_word(IcRow {
            first_columns: first.into(),
            ..self.row(id, Ic::Instruction { opcode, digit, operand })
        });
        Ok(())
    }

    #[inline]
    fn register(&mut self, (register, written): (Register, Lexeme), id: StatementId) -> Register {
        if written.text.len() < register.name().len() {
            self.aliases.intern(written.text, || Place::Statement(id, written.range()));
        }
        register
    }

    #[inline]
    fn memory_operand(&mut self, opcode: Opcode, operands: &mut Operands, id: StatementId) -> Parsed<Operand> {
        let start = operands.next_start();
        let mut operand = if operands.is_at_literal() {
            let literal = self.literal(operands.literal()?, id);
            if opcode.stores() {
                let message = format!("`{}` stores into a literal, which changes it for every use", opcode.mnemonic());
                let warning = operands.message(Code::StoreIntoLiteral, start..operands.position(), message);
                operands.warnings.push(warning.help("store into a word declared with `DS`"));
            }
            Operand::new(Base::Literal(literal), 0, None)
        } else {
            let operand = self.expression("a memory operand", operands, id)?;
            Operand { index: operands.index_register()?.map(|index| self.register(index, id)), ..operand }
        };
        operand.columns = (start..operands.position()).into();
        Ok(operand)
    }

    /// The n of `ADDI` or `DS`, which may be spelt like a literal.
    pub(super) fn number_operand(&mut self, operands: &mut Operands, id: StatementId) -> Parsed<Operand> {
        let start = operands.next_start();
        if !operands.text[start..].starts_with('=') {
            return self.expression("a number", operands, id);
        }
        let number = Operand::new(Base::None, operands.single_constant()?, None);
        Ok(Operand { columns: (start..operands.position()).into(), ..number })
    }

    /// Reads an expression, and enters its symbols in SYMTAB.
    #[inline]
    pub(super) fn expression(&mut self, what: &str, operands: &mut Operands, id: StatementId) -> Parsed<Operand> {
        let start = operands.next_start();
        self.terms.clear();
        let offset = operands.expression(what, |(is_negative, name)| {
            let symbol = name.map(|name| self.use_symbol(name, id));
            self.terms.push(Term { is_negative, symbol });
        })?;
        let base = self.tables.base_of(&self.terms);
        Ok(Operand { base, offset, index: None, columns: (start..operands.position()).into() })
    }

    /// The LITTAB index for a value, which is entered unless the current pool has it.
    fn literal(&mut self, value: i64, first_seen: StatementId) -> u32 {
        let littab = &mut self.tables.littab;
        *self.pool.entry(value).or_insert_with(|| {
            littab.push(Literal { value, address: None, first_seen });
            littab.len() as u32 - 1
        })
    }
}
