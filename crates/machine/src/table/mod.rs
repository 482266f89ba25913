//! A table as data. Its rows are made as they are written, so that a table of millions takes no memory.

mod cell;
mod listing;

pub use self::cell::Cell;
pub use self::listing::{ListedPart, listing, listing_laid_out};

/// The part of the work that fills a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    Definitions,
    Calls,
    PassOne,
    PassTwo,
    Loading,
    Running,
    /// It tells of the steps of all the others.
    Stepping,
}

impl Phase {
    /// Whether each machine has its own tables for it.
    pub fn is_of_a_machine(self) -> bool {
        (Phase::PassOne..=Phase::Loading).contains(&self)
    }
}

/// What sets a table apart from most others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// It only repeats other tables, so a worked solution leaves it out.
    RepeatsOthers,
    /// As text, an empty cell is left blank rather than given a dash.
    BlankCells,
    /// Its last column holds messages, which go under their rows in text.
    Messages,
    /// Only a single pass fills it.
    NeedsSinglePass,
    /// An object file has it too.
    InObjectFiles,
    /// It describes the machine, so it is the same for any program.
    OfTheMachine,
    /// The linker reads it, but a module has it without being linked.
    OfEachModule,
}

/// Which table it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableKind {
    /// Its name on the command line and in JSON.
    pub key: &'static str,
    pub phase: Phase,
    /// The book's name, then its meaning in brackets.
    pub title: &'static str,
    /// A shorter name on the command line.
    pub alias: Option<&'static str>,
    features: &'static [Feature],
}

impl TableKind {
    pub const fn new(key: &'static str, phase: Phase, title: &'static str) -> TableKind {
        TableKind { key, phase, title, alias: None, features: &[] }
    }

    pub const fn with(self, features: &'static [Feature]) -> TableKind {
        TableKind { features, ..self }
    }

    pub const fn also_called(self, alias: &'static str) -> TableKind {
        TableKind { alias: Some(alias), ..self }
    }

    /// Whether it is right only once every external name is defined.
    pub fn needs_all_modules(&self) -> bool {
        matches!(self.phase, Phase::Loading | Phase::Running) && !self.has(Feature::OfEachModule)
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }
}

type Rows<'a> = Box<dyn Iterator<Item = Vec<Cell>> + 'a>;

pub struct Table<'a> {
    pub kind: TableKind,
    pub columns: &'static [&'static str],
    rows: Box<dyn Fn() -> Rows<'a> + 'a>,
}

impl<'a> Table<'a> {
    pub fn new<I: Iterator<Item = Vec<Cell>> + 'a>(
        kind: TableKind,
        columns: &'static [&'static str],
        rows: impl Fn() -> I + 'a,
    ) -> Table<'a> {
        Table { kind, columns, rows: Box::new(move || Box::new(rows())) }
    }

    /// `rows` gives each row with the name of its module. That is the first of `columns`, unless it is not shown.
    pub fn by_module<I: Iterator<Item = (&'a str, Vec<Cell>)> + 'a>(
        kind: TableKind,
        columns: &'static [&'static str],
        shows_module: bool,
        rows: impl Fn() -> I + 'a,
    ) -> Table<'a> {
        let row = move |(name, mut cells): (&str, Vec<Cell>)| {
            cells.splice(0..0, shows_module.then(|| name.into()));
            cells
        };
        Table::new(kind, &columns[usize::from(!shows_module)..], move || rows().map(row))
    }

    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell>> + use<'a> {
        (self.rows)()
    }
}
