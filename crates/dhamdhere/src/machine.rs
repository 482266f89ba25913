//! The three ways to a program: assembling, loading an object file, and pass II alone.

use toolchain_course::Optab;
use toolchain_isa::{ConditionBase, InstructionSet, Register};
use toolchain_lexer::{Fields, Token, Tokens, WordKind};
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::decoding::Decoder;
use toolchain_machine::syllabus::Syllabus;
use toolchain_machine::table::TableKind;
use toolchain_machine::{
    Assembler, BuiltProgram, ByTheBook, Expected, Input, Linker, Machine, Medium, PassOneFiles, SecondPass, Term,
};
use toolchain_macros::Expansion;
use toolchain_readers::{TableFiles, assemble_from_files};
use toolchain_source::{Control, FileId, Files};

use crate::dialect::split_statement;
use crate::draft::Draft;
use crate::program::ic_options;
use crate::{Built, compare, editing, glossary, linker, load, tables};

/// The machine as the book has it.
pub struct Dhamdhere;

impl ByTheBook for Dhamdhere {
    fn machine(&self) -> &'static dyn Machine {
        &UnderCourse { course: None }
    }
}

/// The machine with the table of a course, or else with the book's.
#[derive(Clone, Copy)]
pub(crate) struct UnderCourse {
    pub(crate) course: Option<&'static Optab>,
}

impl UnderCourse {
    pub(crate) fn set(self) -> InstructionSet {
        InstructionSet::new(self.course, ConditionBase::One, false)
    }
}

impl Machine for UnderCourse {
    fn names(&self) -> &'static [&'static str] {
        &["dhamdhere"]
    }

    fn title(&self) -> &'static str {
        "Dhamdhere's machine"
    }

    fn optab(&self) -> Option<&'static Optab> {
        Some(self.set().optab())
    }

    fn under(&self, optab: &'static Optab) -> Option<Box<dyn Machine>> {
        Some(Box::new(UnderCourse { course: Some(optab) }))
    }

    fn medium(&self) -> Medium {
        Medium::Numbers
    }

    fn linker(&self) -> Option<Linker> {
        Some(Linker::new(true, "EXTRN"))
    }

    fn heeds(&self, control: &Control) -> bool {
        use Control::*;
        matches!(control, SinglePass | OnlyCompSetsCc | ConditionsFromZero | SwapDl | Littab | Relocatable)
    }

    fn dialect(&self) -> &dyn toolchain_macros::Dialect {
        self
    }

    fn split(&self, text: &str) -> Fields {
        split_statement(self.set(), text)
    }

    fn expected(&self, text: &str, at: usize) -> Expected {
        editing::expected(self.set(), text, at)
    }

    /// `DC F'4'`, `DS 10F` and `DS CL8` have this machine's operations, but a type is IBM's way to declare data.
    fn fits(&self, text: &str) -> bool {
        let fields = self.split(text);
        let declares = ["DC", "DS"].iter().any(|own| own.eq_ignore_ascii_case(&text[fields.operation.clone()]));
        let has_type = || match Tokens::new(text, fields.operands.clone()).take(2).collect::<Vec<_>>()[..] {
            [first, ..] if first.token == Token::Number => first.text.ends_with(['F', 'f']),
            [first, second] if second.token == Token::Open => ["A", "V"].contains(&first.text),
            [first, second] => first.token == Token::Name && second.token == Token::Quoted,
            [only] => ["F", "H", "C", "CL", "XL"].contains(&only.text.trim_end_matches(|it: char| it.is_ascii_digit())),
            _ => false,
        };
        matches!(fields.kind, WordKind::Reserved | WordKind::Unreserved) && !(declares && has_type())
    }

    fn is_typical(&self, text: &str) -> bool {
        Tokens::new(text, self.split(text).operands).any(|word| Register::named(word.text).is_some())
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
        glossary::terms(self.set())
    }

    fn is_object_file(&self, files: &Files, file: FileId) -> bool {
        linker::is_object_module(files, file) || load::is_object_file(self.set(), files, file)
    }

    fn assembler(&self, input: Input) -> Box<dyn Assembler> {
        Box::new(Draft::new(input, self.course))
    }

    fn load(&self, input: Input) -> Box<dyn BuiltProgram> {
        self.assembler(input).finish(&Expansion::default())
    }

    fn second_pass(&self) -> Option<&dyn SecondPass> {
        Some(self)
    }
}

impl SecondPass for UnderCourse {
    fn run(&self, input: Input, tables: PassOneFiles) -> Box<dyn BuiltProgram> {
        let from = TableFiles { ic: input.file, symtab: tables.symtab, littab: tables.littab, pooltab: tables.pooltab };
        let assembly = assemble_from_files(&input.files, from, ic_options(input.options, self.course));
        Box::new(Built::new(input, assembly))
    }
}
