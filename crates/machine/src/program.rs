//! A program that a machine has assembled or loaded.

use toolchain_course::Change;
use toolchain_lexer::Names;
use toolchain_marking::{Marked, Reading, Spec};
use toolchain_sheets::Line;
use toolchain_source::{Diagnostics, FileId, Files, SourceMap, Span, StatementId};

use crate::compare::{Findings, findings_in};
use crate::table::{Cell, Table};
use crate::{AssemblyReplay, Processor, SteppedProcessor, Symbol, Working};

/// The text behind a program, the origin of each statement, and the messages about them.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Source<'a> {
    pub files: &'a Files,
    /// The program's own file.
    pub file: FileId,
    /// The files that are linked with it. Any others are libraries.
    pub linked: &'a [FileId],
    pub map: &'a SourceMap,
    pub diagnostics: &'a Diagnostics,
}

impl<'a> Source<'a> {
    pub fn new(files: &'a Files, file: FileId, map: &'a SourceMap, diagnostics: &'a Diagnostics) -> Source<'a> {
        Source { files, file, linked: &[], map, diagnostics }
    }

    pub fn linking(self, linked: &'a [FileId]) -> Source<'a> {
        Source { linked, ..self }
    }

    /// A statement as the assembler saw it.
    pub fn text(self, statement: StatementId) -> &'a str {
        self.map.text(self.files, statement)
    }

    /// The line of open code that a statement stems from: its own, or that of its outermost call.
    pub fn root(self, statement: StatementId) -> Span {
        self.map.root(self.map.origin(statement))
    }

    pub fn line_number(self, statement: StatementId) -> usize {
        self.files.line_number(self.root(statement))
    }
}

/// One row that a statement takes in a listing. `DC 1, 2` has two parts, and `LTORG` one more for each literal.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Part {
    pub statement: StatementId,
    pub address: Option<u32>,
    pub kind: PartKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PartKind {
    Instruction,
    Constant,
    /// It puts nothing in memory, though it may reserve some.
    Directive,
}

impl Part {
    pub fn new(statement: StatementId, address: Option<u32>, kind: PartKind) -> Part {
        Part { statement, address, kind }
    }
}

/// What a program has for the files that it may be linked with, and what it wants from them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SharedNames {
    /// The names of its modules, and their public names.
    pub offered: Names<()>,
    /// The external names that it uses and does not offer itself. Both lists spell a name as the linker knows it.
    pub needed: Names<()>,
    /// Whether an `END` says where a run starts.
    pub names_entry: bool,
    /// The offered names that stand for the place where a run would start. A file that needs one calls this program.
    pub of_start: Names<()>,
    /// Whether it has several modules, or a public label where it would start. A library is made so.
    pub may_be_library: bool,
}

/// A program with errors is still built as far as possible, so that its tables can be shown.
pub trait BuiltProgram: std::any::Any {
    fn source(&self) -> Source<'_>;

    /// Lets the pipeline add the macro processor's calls and messages.
    fn source_mut(&mut self) -> (&mut SourceMap, &mut Diagnostics);

    /// The name of its machine, or of that machine's model, in a sentence.
    fn machine_title(&self) -> &'static str;

    /// Whether most of its statements belong to some other machine.
    fn is_for_another_machine(&self) -> bool;

    /// Whether it offers names to other modules, or asks for theirs.
    fn shares_names(&self) -> bool {
        false
    }

    fn shared_names(&self) -> SharedNames {
        SharedNames::default()
    }

    fn object_text(&self) -> String;

    /// Source that assembles to the same object file.
    fn disassembly(&self) -> String;

    /// One of [`Machine::tables`](crate::Machine::tables), with its rows numbered from `base`.
    fn table(&self, key: &str, base: usize) -> Option<Table<'_>>;

    /// For a table of code that does not show its source, the statement that each row was made from.
    fn statements_beside(&self, _key: &str) -> Vec<Cell> {
        Vec::new()
    }

    /// Whether a worked solution for this program includes a table.
    fn needs_table(&self, _key: &str) -> bool {
        true
    }

    /// Of a table that describes the machine, only the rows that this program uses.
    fn used_part(&self, key: &str) -> Option<Table<'_>>;

    /// The code of each register and each condition, for a question whose answer needs those.
    fn operand_codes(&self) -> Vec<(&str, u8)> {
        Vec::new()
    }

    /// Roughly how many rows its longest table has.
    fn size(&self) -> usize;

    /// Reads the student's file `mine` as one of [`Machine::compared_tables`](crate::Machine::compared_tables).
    /// It gives the differences, and the messages about what could not be read.
    fn compare(&self, key: &str, files: &Files, mine: FileId) -> Option<(Findings, Diagnostics)> {
        findings_in(files, mine, |reading| self.spec(key, reading))
    }

    /// The right version of a table under a reading, for the marker. `key` is that of a table or a compared table.
    fn spec(&self, _key: &str, _reading: &Reading) -> Option<Spec<'_>> {
        None
    }

    /// The changes to the course under which a student's table might be right, if any suggest themselves. They are
    /// only tried, so a guess does no harm. `lines` are those of the student's file, and `marked` is how they fared.
    fn renumbering(&self, _key: &str, _lines: &[Line], _marked: &Marked) -> Vec<Change> {
        Vec::new()
    }

    /// The parts of all statements are numbered in order from 0. There is none past the last.
    fn part(&self, index: usize) -> Option<Part>;

    /// What a listing shows as the source of a part that is not its statement's first.
    fn part_text(&self, index: usize) -> String;

    /// The address that the assembler gave a part, before any loader moved it.
    fn assembled_address(&self, index: usize) -> Option<u32> {
        self.part(index)?.address
    }

    /// The code of a part, if it has any.
    fn working(&self, index: usize) -> Option<Working>;

    /// Each has its place in the symbol table as its index. One that is only used is none.
    fn symbols(&self) -> Vec<Option<Symbol<'_>>>;

    /// The value of the symbol with this index and what is there, in words that follow its name: "is at 104".
    fn describe_symbol(&self, index: usize) -> String;

    /// The number of the section in which the names of a statement are looked up.
    fn section_of(&self, _statement: StatementId) -> usize {
        0
    }

    /// Sections with the same number here see each other's names, where they have none of their own.
    fn group_of(&self, section: usize) -> usize {
        section
    }

    /// The address of each word or instruction that came from an object file, in order.
    fn loaded_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_>;

    /// The addresses at which an instruction may be fetched, in order.
    fn instruction_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_>;

    /// The statement that made what is at `address`.
    fn statement_at(&self, address: u32) -> Option<StatementId>;

    /// The file and the number of the line that `address` stems from, in the source or in an object file.
    fn line_of(&self, address: u32) -> Option<(FileId, usize)>;

    /// The address and the instruction there as it was loaded, for a program that has no source.
    fn instruction_text(&self, address: u32) -> String;

    /// A processor with the program loaded, before its first step.
    fn processor(&self) -> Box<dyn Processor + '_>;

    fn stepped_processor(&self) -> Box<dyn SteppedProcessor + '_>;

    fn assembly_replay(&self) -> Box<dyn AssemblyReplay + '_>;
}
