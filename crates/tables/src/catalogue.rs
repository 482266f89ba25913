//! Which tables there are, and which of the macro processor's each book draws.

use toolchain_course::Author;
use toolchain_machine::Source;
use toolchain_machine::table::{Feature, Phase, Table, TableKind};
use toolchain_macros::{Expansion, Notation};
use toolchain_pipeline::MACHINES;

use crate::CallLog;
use crate::expanded::EXPANDED;
use crate::results::RESULTS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Book {
    #[default]
    Dhamdhere,
    Beck,
    Donovan,
}

impl From<Author> for Book {
    fn from(author: Author) -> Book {
        match author {
            Author::Dhamdhere => Book::Dhamdhere,
            Author::Beck => Book::Beck,
            Author::Donovan => Book::Donovan,
        }
    }
}

impl Book {
    /// The book whose notation the program's first macro is in.
    pub fn of_macros(expansion: &Expansion) -> Book {
        match expansion.definitions.first().map(|definition| definition.notation) {
            Some(Notation::Beck) => Book::Beck,
            _ => Book::Dhamdhere,
        }
    }
}

macro_rules! macro_tables {
    ($($name:ident $key:literal $phase:ident $title:literal $($feature:ident)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum MacroTable {
            $($name,)*
        }

        impl MacroTable {
            /// In the order that a worked solution gives them.
            pub(crate) const ALL: &[MacroTable] = &[$(MacroTable::$name,)*];

            pub fn kind(self) -> TableKind {
                match self {
                    $(MacroTable::$name => TableKind::new($key, Phase::$phase, $title).with(&[$(Feature::$feature)?]),)*
                }
            }
        }
    };
}

macro_tables! {
    Mnt "mnt" Definitions "MNT (macro name table)",
    Pntab "pntab" Definitions "PNTAB (parameter name table)",
    Evntab "evntab" Definitions "EVNTAB (expansion-time variable name table)",
    Ssntab "ssntab" Definitions "SSNTAB (sequencing symbol name table)",
    Kpdtab "kpdtab" Definitions "KPDTAB (keyword parameter default table)",
    Sstab "sstab" Definitions "SSTAB (sequencing symbol table)",
    Mdt "mdt" Definitions "MDT (macro definition table)",
    Pdt "pdt" Definitions "PDT (parameter default table)" RepeatsOthers,
    Sst "sst" Definitions "SST (sequencing symbols with their MDT entries)" RepeatsOthers,
    Namtab "namtab" Definitions "NAMTAB (macro name table)",
    Deftab "deftab" Definitions "DEFTAB (macro definition table)",
    Pass1 "pass1" Definitions "PASS1 (the program without its definitions)",
    Aptab "aptab" Calls "APTAB (actual parameter table)",
    Evtab "evtab" Calls "EVTAB (expansion-time variables as each call ends)",
    Apt "apt" Calls "APT (actual parameters by name)" RepeatsOthers,
    Evt "evt" Calls "EVT (expansion-time variables by name)" RepeatsOthers,
    Argtab "argtab" Calls "ARGTAB (argument table)",
    Ala "ala" Calls "ALA (argument list array)",
}

impl MacroTable {
    pub(crate) fn with_key(key: &str) -> Option<MacroTable> {
        MacroTable::ALL.iter().copied().find(|table| table.kind().key == key)
    }

    /// Whether `book` draws it.
    pub(crate) fn is_in(self, book: Book) -> bool {
        match self {
            MacroTable::Pass1 => true,
            MacroTable::Mnt | MacroTable::Mdt => book != Book::Beck,
            MacroTable::Namtab | MacroTable::Deftab | MacroTable::Argtab => book == Book::Beck,
            MacroTable::Ala => book == Book::Donovan,
            _ => book == Book::Dhamdhere,
        }
    }
}

/// The macro processor's tables, then those of each machine, and last that of a run. A key that machines share comes once.
pub fn table_kinds() -> Vec<TableKind> {
    let mut kinds: Vec<TableKind> = MacroTable::ALL.iter().map(|table| table.kind()).chain([EXPANDED]).collect();
    for kind in MACHINES.iter().flat_map(|machine| machine.tables()) {
        if kinds.iter().all(|known| known.key != kind.key) {
            kinds.push(*kind);
        }
    }
    kinds.push(RESULTS);
    kinds
}

/// An expansion, and how to draw its tables.
#[derive(Clone, Copy)]
pub struct MacroTables<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) expansion: &'a Expansion,
    pub(crate) calls: &'a CallLog,
    pub(crate) book: Book,
    pub(crate) base: usize,
}

impl<'a> MacroTables<'a> {
    /// The tables of calls are empty unless `calls` watched the expansion. `base` is the number of a first row.
    pub fn new(source: Source<'a>, expansion: &'a Expansion, calls: &'a CallLog, book: Book, base: usize) -> Self {
        MacroTables { source, expansion, calls, book, base }
    }

    pub fn table(self, table: MacroTable) -> Table<'a> {
        if table.kind().phase == Phase::Calls { self.call_table(table) } else { self.definition_table(table) }
    }
}
