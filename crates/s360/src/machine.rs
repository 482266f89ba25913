//! The two ways to a program: assembling source, and loading an object file.

use std::sync::LazyLock;

use toolchain_course::Optab;
use toolchain_lexer::Fields;
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::decoding::Decoder;
use toolchain_machine::syllabus::Syllabus;
use toolchain_machine::table::TableKind;
use toolchain_machine::{Assembler, BuiltProgram, ByTheBook, Expected, Input, Linker, Machine, Term};
use toolchain_macros::Expansion;
use toolchain_source::{FileId, Files};

use crate::isa::{Mnemonic, register_named};
use crate::program::Draft;
use crate::set::InstructionSet;
use crate::syntax::{Directive, Operands, Operation, Statement, is_digits, with_blanks_for_at_signs};
use crate::{compare, glossary, object, tables};

/// The machine as the book has it.
pub struct System360;

impl ByTheBook for System360 {
    fn machine(&self) -> &'static dyn Machine {
        static BY_THE_BOOK: LazyLock<InstructionSet> = LazyLock::new(InstructionSet::default);
        &*BY_THE_BOOK
    }
}

/// A course changes nothing but the names and the opcodes, so they are all that a machine has to hold.
impl Machine for InstructionSet {
    fn names(&self) -> &'static [&'static str] {
        &["s360"]
    }

    fn title(&self) -> &'static str {
        "IBM 360"
    }

    fn optab(&self) -> Option<&'static Optab> {
        Some(self.optab)
    }

    fn under(&self, optab: &'static Optab) -> Option<Box<dyn Machine>> {
        Some(Box::new(InstructionSet { optab }))
    }

    fn has_input_and_output(&self) -> bool {
        false
    }

    fn linker(&self) -> Option<Linker> {
        Some(Linker::new(true, "EXTRN"))
    }

    fn dialect(&self) -> &dyn toolchain_macros::Dialect {
        self
    }

    fn split(&self, text: &str) -> Fields {
        Statement::split(*self, text).fields(text)
    }

    /// A short mnemonic is also a name in other machines' programs, as in `A DZ 5`, so it counts only with its operands.
    fn fits(&self, text: &str) -> bool {
        let meant = with_blanks_for_at_signs(*self, text);
        let text = meant.as_deref().unwrap_or(text);
        let statement = Statement::split(*self, text);
        let mut words = text[statement.rest.clone()].split_whitespace();
        let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        let is_register = |word: &str| is_digits(word) || register_named(word).is_some() || word.starts_with('&');
        match statement.operation {
            Some(Operation::Instruction(mnemonic)) if mnemonic.has_optional_operands() => true,
            Some(Operation::Instruction(_) | Operation::Outside(1..)) => {
                first.contains(',') || second.starts_with(',') || is_register(first) && !second.is_empty()
            }
            Some(Operation::Branch(..)) => !is_digits(second.trim_matches('\'')) && !second.ends_with(','),
            operation => operation.is_some(),
        }
    }

    fn is_typical(&self, text: &str) -> bool {
        let statement = Statement::split(*self, text);
        match statement.operation {
            Some(Operation::Directive(Directive::Dc | Directive::Ds)) => {
                let first = Operands::read(text, &statement).ok().and_then(|it| it.items.into_iter().next()?.constant);
                first.is_some_and(|constant| constant.values.is_some() || constant.count.is_some())
            }
            operation => matches!(
                operation,
                Some(Operation::Directive(Directive::Using) | Operation::Instruction(Mnemonic::Balr))
            ),
        }
    }

    fn mnemonics(&self) -> Vec<&'static str> {
        self.operations().map(|(name, _)| name).collect()
    }

    fn opening_directive(&self) -> &'static str {
        "USING"
    }

    fn has_star_comments(&self) -> bool {
        true
    }

    fn expected(&self, text: &str, at: usize) -> Expected {
        crate::program::expected(*self, text, at)
    }

    fn tables(&self) -> &'static [TableKind] {
        &tables::KINDS
    }

    fn compared_tables(&self) -> &'static [ComparedTable] {
        &compare::TABLES
    }

    fn syllabus(&self) -> Option<&'static Syllabus> {
        Some(&crate::syllabus::SYLLABUS)
    }

    fn decoder(&self) -> Option<&dyn Decoder> {
        Some(self)
    }

    fn glossary(&self) -> Vec<Term> {
        glossary::terms(*self)
    }

    fn is_object_file(&self, files: &Files, file: FileId) -> bool {
        object::is_object_file(files, file)
    }

    fn assembler(&self, input: Input) -> Box<dyn Assembler> {
        Box::new(Draft::new(*self, input))
    }

    fn load(&self, input: Input) -> Box<dyn BuiltProgram> {
        self.assembler(input).finish(&Expansion::default())
    }
}
