//! Which tables there are, and which of them each book draws.

use toolchain_macros::Notation;
use toolchain_pipeline::Program;

use crate::{CallLog, Table};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Book {
    #[default]
    Dhamdhere,
    Beck,
    Donovan,
}

impl Book {
    /// The book whose notation the program's first macro is in.
    pub fn of(program: &Program) -> Book {
        match program.expansion.definitions.first().map(|definition| definition.notation) {
            Some(Notation::Beck) => Book::Beck,
            _ => Book::Dhamdhere,
        }
    }
}

/// The part of the work that fills a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Definitions,
    Calls,
    PassOne,
    PassTwo,
}

impl Stage {
    pub(crate) fn heading(self) -> &'static str {
        match self {
            Stage::Definitions => "Macro processor: the definitions",
            Stage::Calls => "Macro processor: the calls",
            Stage::PassOne => "Assembler: pass I",
            Stage::PassTwo => "Assembler: pass II",
        }
    }
}

macro_rules! names {
    ($($name:ident $key:literal $stage:ident $title:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Name {
            $($name,)*
        }

        impl Name {
            /// In the order that a worked solution gives them.
            pub const ALL: &[Name] = &[$(Name::$name,)*];

            fn entry(self) -> (&'static str, Stage, &'static str) {
                match self {
                    $(Name::$name => ($key, Stage::$stage, $title),)*
                }
            }
        }
    };
}

names! {
    Mnt "mnt" Definitions "MNT (macro name table)",
    Pntab "pntab" Definitions "PNTAB (parameter name table)",
    Evntab "evntab" Definitions "EVNTAB (expansion-time variable name table)",
    Ssntab "ssntab" Definitions "SSNTAB (sequencing symbol name table)",
    Kpdtab "kpdtab" Definitions "KPDTAB (keyword parameter default table)",
    Sstab "sstab" Definitions "SSTAB (sequencing symbol table)",
    Mdt "mdt" Definitions "MDT (macro definition table)",
    Pdt "pdt" Definitions "PDT (parameter default table)",
    Sst "sst" Definitions "SST (sequencing symbols with their MDT entries)",
    Namtab "namtab" Definitions "NAMTAB (macro name table)",
    Deftab "deftab" Definitions "DEFTAB (macro definition table)",
    Pass1 "pass1" Definitions "PASS1 (the program without its definitions)",
    Aptab "aptab" Calls "APTAB (actual parameter table)",
    Evtab "evtab" Calls "EVTAB (expansion-time variables as each call ends)",
    Apt "apt" Calls "APT (actual parameters by name)",
    Evt "evt" Calls "EVT (expansion-time variables by name)",
    Argtab "argtab" Calls "ARGTAB (argument table)",
    Ala "ala" Calls "ALA (argument list array)",
    Optab "optab" PassOne "OPTAB (mnemonic table)",
    Symtab "symtab" PassOne "SYMTAB (symbol table)",
    Littab "littab" PassOne "LITTAB (literal table)",
    Pooltab "pooltab" PassOne "POOLTAB (literal pool table)",
    Ic1 "ic1" PassOne "IC1 (intermediate code, variant I)",
    Ic2 "ic2" PassOne "IC2 (intermediate code, variant II)",
    Code "code" PassTwo "CODE (machine code)",
    Tii "tii" PassTwo "TII (the incomplete instructions that a single pass would patch)",
    Listing "listing" PassTwo "LISTING (source with its machine code)",
    Xref "xref" PassTwo "XREF (cross-reference)",
}

impl Name {
    /// As on the command line and in JSON.
    pub fn key(self) -> &'static str {
        self.entry().0
    }

    pub fn stage(self) -> Stage {
        self.entry().1
    }

    pub fn title(self) -> &'static str {
        self.entry().2
    }

    /// Whether `book` draws it. The assembler's tables go with every book.
    fn is_in(self, book: Book) -> bool {
        match self {
            Name::Pass1 => true,
            Name::Mnt | Name::Mdt => book != Book::Beck,
            Name::Namtab | Name::Deftab | Name::Argtab => book == Book::Beck,
            Name::Ala => book == Book::Donovan,
            _ => book == Book::Dhamdhere || self.stage() >= Stage::PassOne,
        }
    }

    /// Whether it only repeats other tables, with names in place of indices.
    pub(crate) fn is_unsplit(self) -> bool {
        matches!(self, Name::Pdt | Name::Sst | Name::Apt | Name::Evt)
    }
}

/// A program, and how to draw its tables.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a Program,
    /// Empty unless it watched the expansion.
    pub calls: &'a CallLog,
    pub book: Book,
    /// The number of a table's first row: 0 or 1.
    pub base: usize,
}

impl<'a> View<'a> {
    pub fn table(self, name: Name) -> Table<'a> {
        match name.stage() {
            Stage::Definitions => self.definition_table(name),
            Stage::Calls => self.call_table(name),
            Stage::PassOne | Stage::PassTwo => self.assembler_table(name),
        }
    }

    /// The tables that say something about this program.
    pub fn applicable(self) -> Vec<Name> {
        let has_macros = !self.program.expansion.definitions.is_empty();
        let is_assembled = self.program.map().statement_count() > 0;
        let applies = |name: &Name| match name.stage() {
            _ if self.program.is_object_file => *name == Name::Code,
            Stage::Definitions | Stage::Calls => has_macros && name.is_in(self.book),
            Stage::PassOne | Stage::PassTwo => is_assembled,
        };
        Name::ALL.iter().copied().filter(applies).collect()
    }
}
