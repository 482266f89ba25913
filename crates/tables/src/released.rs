//! Items that version 0.1.0 exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use std::fmt;
use std::io::{self, Write};

use toolchain_assembler::{IcRow, Incomplete, Word};
use toolchain_machine::Source;
use toolchain_machine::table::{self as seam, Phase, TableKind};
use toolchain_macros::{Definition, Value};
use toolchain_pipeline::Program;
use toolchain_source::StatementId;

use crate::{Book, CallLog, Format, MacroTable, MacroTables, MdtLayout, table_kinds};

impl Book {
    #[deprecated = "use `Book::of_macros`"]
    #[doc(hidden)]
    pub fn of(program: &Program) -> Book {
        Book::of_macros(&program.expansion)
    }
}

#[deprecated = "use `toolchain_machine::table::Phase`"]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Definitions,
    Calls,
    PassOne,
    PassTwo,
}

#[deprecated = "it is in `toolchain_dhamdhere`"]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    One,
    Two,
}

macro_rules! names {
    ($($name:ident)*) => {
        #[deprecated = "use `table_kinds`"]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Name {
            $($name,)*
        }

        impl Name {
            pub const ALL: &[Name] = &[$(Name::$name,)*];
        }
    };
}

names! {
    Mnt Pntab Evntab Ssntab Kpdtab Sstab Mdt Pdt Sst Namtab Deftab Pass1 Aptab Evtab Apt Evt Argtab Ala
    Optab Symtab Littab Pooltab Ic1 Ic2 Code Tii Listing Xref
}

impl Name {
    fn kind(self) -> TableKind {
        let key = format!("{self:?}").to_lowercase();
        table_kinds().into_iter().find(|kind| kind.key == key).unwrap_or(MacroTable::Mnt.kind())
    }

    pub fn key(self) -> &'static str {
        self.kind().key
    }

    pub fn title(self) -> &'static str {
        self.kind().title
    }

    pub fn stage(self) -> Stage {
        match self.kind().phase {
            Phase::Definitions => Stage::Definitions,
            Phase::Calls => Stage::Calls,
            Phase::PassOne => Stage::PassOne,
            _ => Stage::PassTwo,
        }
    }
}

#[deprecated = "it is in `toolchain_machine::table`"]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    #[default]
    Empty,
    Number(i64),
    Code(u8),
    Numbers(Vec<usize>),
    Flag(bool),
    Text(String),
    Statement([String; 3]),
}

impl Cell {
    fn from_seam(cell: seam::Cell) -> Cell {
        match cell {
            seam::Cell::Number(it) => Cell::Number(it),
            seam::Cell::Code(it) => Cell::Code(it),
            seam::Cell::Numbers(it) => Cell::Numbers(it),
            seam::Cell::Flag(it) => Cell::Flag(it),
            seam::Cell::Text(it) => Cell::Text(it),
            seam::Cell::Statement(it) => Cell::Statement(it),
            _ => Cell::Empty,
        }
    }

    fn into_seam(self) -> seam::Cell {
        match self {
            Cell::Number(it) => seam::Cell::Number(it),
            Cell::Code(it) => seam::Cell::Code(it),
            Cell::Numbers(it) => seam::Cell::Numbers(it),
            Cell::Flag(it) => seam::Cell::Flag(it),
            Cell::Text(it) => seam::Cell::Text(it),
            Cell::Statement(it) => seam::Cell::Statement(it),
            Cell::Empty => seam::Cell::Empty,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.clone().into_seam().fmt(formatter)
    }
}

macro_rules! cell_from {
    ($($type:ty),*) => {$(
        impl From<$type> for Cell {
            fn from(value: $type) -> Cell {
                Cell::from_seam(value.into())
            }
        }
    )*};
}

cell_from!(usize, u32, i64, bool, String, &str, &Value);

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Cell {
        value.map_or(Cell::Empty, Into::into)
    }
}

#[deprecated = "it is in `toolchain_machine::table`"]
pub struct Table<'a> {
    pub name: Name,
    pub columns: &'static [&'static str],
    table: seam::Table<'a>,
}

impl<'a> Table<'a> {
    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell>> + use<'a> {
        self.table.rows().map(|row| row.into_iter().map(Cell::from_seam).collect())
    }
}

#[deprecated = "use `write`"]
#[doc(hidden)]
pub fn write_tables(tables: &[Table], format: Format, as_solution: bool, sink: &mut dyn Write) -> io::Result<()> {
    let tables = tables.iter().map(|table| {
        seam::Table::new(table.name.kind(), table.columns, || {
            table.rows().map(|row| row.into_iter().map(Cell::into_seam).collect())
        })
    });
    crate::write(&tables.collect::<Vec<_>>(), format, as_solution, sink)
}

#[deprecated = "use `Solution`"]
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a Program,
    pub calls: &'a CallLog,
    pub book: Book,
    pub base: usize,
}

impl<'a> View<'a> {
    fn source(self) -> Source<'a> {
        Source::new(
            &self.program.sources.files,
            self.program.sources.program,
            self.program.map(),
            self.program.diagnostics(),
        )
    }

    pub fn table(self, name: Name) -> Table<'a> {
        let macro_tables = MacroTables::new(self.source(), &self.program.expansion, self.calls, self.book, self.base);
        let table = MacroTable::with_key(name.key()).map(|name| macro_tables.table(name));
        let table = table.or_else(|| self.program.view().table(name.key(), self.base));
        let table = table.unwrap_or_else(|| seam::Table::new(name.kind(), &[], std::iter::empty));
        Table { name, columns: table.columns, table }
    }

    pub fn applicable(self) -> Vec<Name> {
        let applies = |name: &Name| match MacroTable::with_key(name.key()) {
            _ if self.program.is_object_file => *name == Name::Code,
            Some(table) => !self.program.expansion.definitions.is_empty() && table.is_in(self.book),
            None => self.program.map().statement_count() > 0,
        };
        Name::ALL.iter().copied().filter(applies).collect()
    }

    pub fn mnt_entries(self, layout: MdtLayout) -> impl Iterator<Item = (&'a Definition, [usize; 6])> {
        layout.mnt_entries(&self.program.expansion.definitions)
    }

    pub fn word_text(self, word: &Word) -> String {
        self.program.view().word_text(word)
    }

    pub fn awaited(self, entry: &Incomplete) -> String {
        self.program.view().awaited(entry)
    }

    pub fn line_number(self, statement: StatementId) -> usize {
        self.source().line_number(statement)
    }

    pub fn ic_text(self, row: &IcRow, variant: Variant) -> String {
        use toolchain_dhamdhere::Variant::{One, Two};
        self.program.view().ic_text(row, if variant == Variant::One { One } else { Two }, self.base)
    }
}
