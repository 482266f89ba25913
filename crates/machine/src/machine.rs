//! What a machine knows before it has seen a program, and the ways in which it takes one in.

use std::sync::Arc;

use toolchain_course::Optab;
use toolchain_lexer::{Columns, Fields, WordKind, lay_out};
use toolchain_macros::{Expansion, Line};
use toolchain_source::{Advice, Code, Control, Diagnostic, FileId, Files, Wording};

use crate::compare::ComparedTable;
use crate::decoding::Decoder;
use crate::syllabus::Syllabus;
use crate::table::TableKind;
use crate::{BuiltProgram, Devices, Expected, Medium, Term};

/// The points on which courses differ. A machine ignores those that mean nothing to it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The one of [`Machine::names`] that the user chose, if any.
    pub name: Option<&'static str>,
    /// Assemble in one pass, and patch forward references at the end.
    pub single_pass: bool,
    /// The table of forward references will be asked for, though the assembly may take two passes.
    pub lists_forward_references: bool,
    /// Arithmetic leaves the condition code alone.
    pub only_comp_sets_cc: bool,
    /// The first condition has the number 0, not 1.
    pub conditions_count_from_zero: bool,
    /// In intermediate code, `(DL,01)` is `DS` and `(DL,02)` is `DC`.
    pub swap_dl: bool,
    pub linking: Linking,
    /// For a sentence that is no [`Diagnostic`](toolchain_source::Diagnostic), such as the reason for a mark.
    pub wording: Wording,
}

/// The choices about object files and the linker.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Linking {
    /// Where the first module is loaded, if not at its own start.
    pub load_address: Option<u32>,
    /// An operand that no displacement reaches gets a direct address, if one fits.
    pub direct_fallback: bool,
    /// A record whose length field is wrong gets a warning, not an error.
    pub ignores_lengths: bool,
    /// What goes between the fields of a record that is written.
    pub separator: Option<char>,
    /// The program will not run, so a name that no module defines is no error.
    pub leaves_externals_open: bool,
    /// One file is checked without the others, so an undefined name is an error only if that file itself hides it.
    pub is_checked_alone: bool,
    /// The object file is what is wanted, so it gets a warning if it would not run as its source does.
    pub writes_object_file: bool,
    /// The object file says which words to relocate, even if the program shares no names.
    pub is_relocatable: bool,
    /// It says so with bit masks.
    pub writes_masks: bool,
    /// The first file is a driver, so an entry that another file names counts for nothing.
    pub starts_in_first_file: bool,
    /// The files have different authors, so a name that two of them define is an error only if some module uses it.
    pub allows_unused_duplicates: bool,
}

/// What a front end has to know of a machine's linker.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Linker {
    /// If not, a load address is typed in hexadecimal.
    pub counts_in_decimal: bool,
    /// The directive that makes a name external.
    pub asks_with: &'static str,
}

impl Linker {
    pub const fn new(counts_in_decimal: bool, asks_with: &'static str) -> Linker {
        Linker { counts_in_decimal, asks_with }
    }
}

/// Pass II alone, which only an assembler with an intermediate code has.
pub trait SecondPass {
    /// The file of `input` is the intermediate code.
    fn run(&self, input: Input, tables: PassOneFiles) -> Box<dyn BuiltProgram>;
}

/// What a machine is asked to build.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    pub files: Arc<Files>,
    /// The source, the object file or the intermediate code.
    pub file: FileId,
    /// The files to link with it, in order. A machine that has no linking loader ignores them.
    pub linked: Vec<FileId>,
    pub options: Options,
}

impl Input {
    pub fn new(files: Arc<Files>, file: FileId, options: Options) -> Input {
        Input { files, file, linked: Vec::new(), options }
    }

    /// All files of the program, in the order in which they are linked.
    pub fn programs(&self) -> impl Iterator<Item = FileId> {
        std::iter::once(self.file).chain(self.linked.iter().copied())
    }
}

/// The tables that a student's own pass I wrote beside its intermediate code. One file may hold several.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PassOneFiles {
    pub symtab: FileId,
    pub littab: Option<FileId>,
    pub pooltab: Option<FileId>,
}

impl PassOneFiles {
    pub fn new(symtab: FileId, littab: Option<FileId>, pooltab: Option<FileId>) -> PassOneFiles {
        PassOneFiles { symtab, littab, pooltab }
    }
}

pub trait Machine: Sync {
    /// What `--machine` calls it. A machine that has several models has a name for each.
    fn names(&self) -> &'static [&'static str];

    /// What a message calls it.
    fn title(&self) -> &'static str {
        self.names().first().copied().unwrap_or_default()
    }

    /// The names, codes and lengths that it goes by. A machine that has none cannot follow a course.
    fn optab(&self) -> Option<&'static Optab> {
        None
    }

    /// The same machine with another table, which a course has made from its own.
    fn under(&self, _optab: &'static Optab) -> Option<Box<dyn Machine>> {
        None
    }

    /// Devices carry bytes, and a machine without them reads and prints numbers.
    fn medium(&self) -> Medium {
        if self.devices().is_some() { Medium::Bytes } else { Medium::Numbers }
    }

    /// With devices, a program says where each byte comes from or goes to.
    fn devices(&self) -> Option<&dyn Devices> {
        None
    }

    /// If not, the result of a run is what it leaves in memory, and [`Machine::medium`] means nothing.
    fn has_input_and_output(&self) -> bool {
        true
    }

    /// With a linker, a program may be made of several files.
    fn linker(&self) -> Option<Linker> {
        None
    }

    fn links(&self) -> bool {
        self.linker().is_some()
    }

    /// Whether one of the [`Options`], or a table that is given to pass II, means anything to it.
    fn heeds(&self, _control: &Control) -> bool {
        false
    }

    /// An address as its textbook writes one.
    fn address_text(&self, address: u32) -> String {
        address.to_string()
    }

    /// What the macro processor needs to know of its assembly language.
    fn dialect(&self) -> &dyn toolchain_macros::Dialect;

    /// Splits a line that holds no macro call.
    fn split(&self, text: &str) -> Fields;

    /// What may start at the byte `at`, which is among the operands of a line that holds no macro call.
    fn expected(&self, _text: &str, _at: usize) -> Expected {
        Expected::symbol_or([])
    }

    /// Whether a statement looks like one of its own. The machine that most statements fit is taken for a file.
    fn fits(&self, text: &str) -> bool {
        matches!(self.split(text).kind, WordKind::Reserved | WordKind::Unreserved)
    }

    /// Whether a statement that fits has something that programs for other machines never have. It then counts twice.
    fn is_typical(&self, _text: &str) -> bool {
        false
    }

    /// The operations that it assembles.
    fn mnemonics(&self) -> Vec<&'static str> {
        let operations = self.dialect().operations().into_iter();
        operations.filter(|(_, kind)| *kind != WordKind::Foreign).map(|(name, _)| name).collect()
    }

    /// The directive without which a program seldom works. If it has a star in front, the star is likely a filler.
    fn opening_directive(&self) -> &'static str {
        "START"
    }

    /// Whether its comments usually start with a star, so that `**` may start one too.
    fn has_star_comments(&self) -> bool {
        false
    }

    /// Only the whole file tells a filler in an empty column from a comment sign or a symbol.
    /// This gives the text for [`Files::reread`], in which each line tells that by itself, if any line has to change.
    fn without_fillers(&self, files: &Files, file: FileId) -> Option<String> {
        crate::fillers::without_fillers(self, files, file)
    }

    /// A statement with its fields in the usual columns, and a `+` in front if it is marked.
    fn laid_out(&self, text: &str, is_marked: bool) -> String {
        let mut line = Vec::new();
        lay_out(&mut line, is_marked, text, &self.split(text), Columns::default());
        String::from_utf8_lossy(&line).into_owned()
    }

    /// Its assembler's tables, in the order that a worked solution gives them.
    fn tables(&self) -> &'static [TableKind];

    /// The tables that it can check a student's version of.
    fn compared_tables(&self) -> &'static [ComparedTable];

    /// What programs are generated from, for tests and exercises.
    fn syllabus(&self) -> Option<&'static Syllabus> {
        None
    }

    fn decoder(&self) -> Option<&dyn Decoder> {
        None
    }

    /// Its mnemonics, directives and tables, each with an example.
    fn glossary(&self) -> Vec<Term>;

    fn is_object_file(&self, files: &Files, file: FileId) -> bool;

    /// It will be fed the source files of `input` in order, and reads any object files among them itself.
    fn assembler(&self, input: Input) -> Box<dyn Assembler>;

    /// Loads a program whose files are all object files.
    fn load(&self, input: Input) -> Box<dyn BuiltProgram>;

    fn second_pass(&self) -> Option<&dyn SecondPass> {
        None
    }

    /// Runs [`Machine::second_pass`]. Without one, it gives an empty program with an error that says so.
    fn pass_two(&self, input: Input, tables: PassOneFiles) -> Box<dyn BuiltProgram> {
        if let Some(pass) = self.second_pass() {
            return pass.run(input, tables);
        }
        let mut program = self.assembler(input).finish(&Expansion::default());
        let message =
            format!("{} has no intermediate code: its pass 2 reads the source again", program.machine_title());
        let commands = ["compare symtab FILE MINE", "asm FILE"].map(Control::Command);
        let advice = Advice::naming("check your pass 1 with {}, and assemble with {}", commands);
        program.source_mut().1.push(Diagnostic::unplaced(Code::UnreadableTable, message).advice(advice));
        program
    }
}

/// An assembler is fed by the macro processor, so the expanded program never has to be kept as a whole.
pub trait Assembler {
    /// The lines that follow stem from this file.
    fn start_file(&mut self, _file: FileId) {}

    /// Reads a line of the expanded program.
    fn statement(&mut self, line: Line);

    /// Ends the assembly. `expansion` tells whether any statement was lost to an error on the way.
    fn finish(self: Box<Self>, expansion: &Expansion) -> Box<dyn BuiltProgram>;
}
