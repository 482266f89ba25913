//! The three ways to a program: assembling, loading object files, and pass 2 alone.

use toolchain_course::Optab;
use toolchain_lexer::Fields;
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::decoding::Decoder;
use toolchain_machine::syllabus::Syllabus;
use toolchain_machine::table::TableKind;
use toolchain_machine::{
    Assembler, BuiltProgram, ByTheBook, Devices, Expected, Input, Linker, Machine, PassOneFiles, SecondPass, Term,
};
use toolchain_macros::{Expansion, Line, LineKind};
use toolchain_source::{Control, FileId, Files};

use crate::isa::{InstructionSet, Mnemonic, Model};
use crate::program::Draft;
use crate::syntax::{Layout, Operation, Statement};
use crate::{compare, glossary, object, pass_two, tables};

/// The machine as the book has it.
pub struct Sic;

impl ByTheBook for Sic {
    fn machine(&self) -> &'static dyn Machine {
        &InstructionSet::OF_THE_BOOK
    }
}

/// A course changes nothing but the instruction set, so that is all that a machine holds.
impl Machine for InstructionSet {
    fn names(&self) -> &'static [&'static str] {
        &Model::NAMES
    }

    fn title(&self) -> &'static str {
        "SIC"
    }

    fn optab(&self) -> Option<&'static Optab> {
        Some(InstructionSet::optab(*self))
    }

    fn under(&self, optab: &'static Optab) -> Option<Box<dyn Machine>> {
        Some(Box::new(InstructionSet::of_course(optab)))
    }

    fn devices(&self) -> Option<&dyn Devices> {
        Some(self)
    }

    fn linker(&self) -> Option<Linker> {
        Some(Linker::new(self.is_decimal(), "EXTREF"))
    }

    fn heeds(&self, control: &Control) -> bool {
        matches!(
            control,
            Control::SinglePass
                | Control::DirectFallback
                | Control::IgnoreLengths
                | Control::Separator
                | Control::Masks
        )
    }

    fn address_text(&self, address: u32) -> String {
        InstructionSet::address_text(*self, address)
    }

    fn dialect(&self) -> &dyn toolchain_macros::Dialect {
        self
    }

    fn split(&self, text: &str) -> Fields {
        Statement::split(text, Layout::usual(*self), true).fields(text)
    }

    /// Most of its mnemonics are those of some real machine too, but not these.
    fn is_typical(&self, text: &str) -> bool {
        use Mnemonic::*;
        let operation = Statement::split(text, Layout::usual(*self), true).operation;
        matches!(operation, Some(Operation::Instruction(Jsub | Rsub | Ldch | Stch | Tix | Tixr)))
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
        Box::new(Draft::new(input, *self))
    }

    fn load(&self, input: Input) -> Box<dyn BuiltProgram> {
        Box::new(Draft::new(input, *self).build(&Expansion::default(), None))
    }

    fn second_pass(&self) -> Option<&dyn SecondPass> {
        Some(self)
    }
}

impl SecondPass for InstructionSet {
    fn run(&self, input: Input, tables: PassOneFiles) -> Box<dyn BuiltProgram> {
        Box::new(pass_two::pass_two(input, *self, tables.symtab))
    }
}

impl Assembler for Draft {
    fn start_file(&mut self, file: FileId) {
        self.add_file(file);
    }

    fn statement(&mut self, line: Line) {
        if line.fields.is_statement() {
            self.add_statement(line.origin, (line.kind != LineKind::Typed).then_some(line.text));
        }
    }

    fn finish(self: Box<Self>, expansion: &Expansion) -> Box<dyn BuiltProgram> {
        Box::new(self.build(expansion, None))
    }
}
