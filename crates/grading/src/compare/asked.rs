//! Which tables can be compared, and which of them a student asks about.

use toolchain_machine::compare::{ComparedTable, titles};
use toolchain_machine::table::Phase::{self, Calls, Definitions};
use toolchain_machine::table::TableKind;
use toolchain_marking::{Presence, Titles};
use toolchain_pipeline::{Build, MACHINES};
use toolchain_tables::{Book, table_kinds};

const MACRO_TABLES: [ComparedTable; 16] = [
    ComparedTable::new("mnt", Definitions, "MNT").also_called(&["namtab"]),
    ComparedTable::new("mdt", Definitions, "MDT").also_called(&["deftab"]),
    ComparedTable::new("pntab", Definitions, "PNTAB").also_called(&["pnt"]),
    ComparedTable::new("evntab", Definitions, "EVNTAB"),
    ComparedTable::new("ssntab", Definitions, "SSNTAB"),
    ComparedTable::new("kpdtab", Definitions, "KPDTAB").also_called(&["kpdt"]),
    ComparedTable::new("pdt", Definitions, "PDT"),
    ComparedTable::new("sstab", Definitions, "SSTAB"),
    ComparedTable::new("sst", Definitions, "SST"),
    ComparedTable::new("pass1", Definitions, "output of pass 1"),
    ComparedTable::new("aptab", Calls, "APTAB").also_called(&["argtab"]),
    ComparedTable::new("apt", Calls, "APT"),
    ComparedTable::new("evtab", Calls, "EVTAB"),
    ComparedTable::new("evt", Calls, "EVT"),
    ComparedTable::new("ala", Calls, "ALA"),
    ComparedTable::new("expanded", Calls, "expanded program"),
];

/// `all` never takes it, because a student's program may well print such a word above its other tables.
pub(super) const RESULTS: ComparedTable = ComparedTable::new("results", Phase::Running, "table of results");

/// Tables that hold the same, so that either's title will do for the other.
const TWINS: [[&str; 2]; 6] =
    [["kpdtab", "pdt"], ["sstab", "sst"], ["aptab", "apt"], ["evtab", "evt"], ["aptab", "ala"], ["pass1", "ic"]];
/// `all` takes these only under their titles, because their rows look like those of other tables.
/// The linker's need no title in a program that shares names.
const TOLD_BY_TITLE: [&str; 24] = [
    "pdt",
    "sst",
    "apt",
    "evt",
    "evntab",
    "ssntab",
    "sstab",
    "evtab",
    "tii",
    "xref",
    "optab",
    "pot",
    "addressing",
    "memory",
    "pass1",
    "modules",
    "reloctab",
    "linktab",
    "ntab",
    "esd",
    "txt",
    "rld",
    "gest",
    "lesa",
];

/// Every table that can be compared: each machine's, then the macro processor's, and that of a run.
pub fn compared_tables() -> Vec<ComparedTable> {
    let mut tables: Vec<ComparedTable> = Vec::new();
    for table in MACHINES.iter().flat_map(|machine| machine.compared_tables()).chain(&MACRO_TABLES).chain([&RESULTS]) {
        match tables.iter_mut().find(|known| known.key == table.key) {
            Some(known) if known.aliases.is_empty() => known.aliases = table.aliases,
            Some(_) => {}
            None => tables.push(*table),
        }
    }
    tables
}

#[derive(Clone, Copy)]
pub(super) struct Asked {
    pub(super) table: ComparedTable,
    /// The key of the table that `show` prints for it, and its name in the marks.
    pub(super) key: &'static str,
    pub(super) name: &'static str,
    pub(super) presence: Presence,
}

impl Asked {
    /// The book that alone has a table of this name.
    pub(super) fn book(&self) -> Option<Book> {
        match self.key {
            _ if self.presence != Presence::Always => None,
            "namtab" | "deftab" | "argtab" => Some(Book::Beck),
            "ala" => Some(Book::Donovan),
            _ => None,
        }
    }
}

/// Those of `tables` that `names` ask for, in the order in which they are made.
pub(super) fn asked_tables(names: &[&str], tables: &[ComparedTable]) -> Vec<Asked> {
    let (kinds, mut asked) = (table_kinds(), Vec::<Asked>::new());
    let is_asked = |name: &str| names.iter().any(|asked| asked.eq_ignore_ascii_case(name));
    let all = compared_tables();
    for &table in tables {
        let forms: Vec<&'static str> = kinds.iter().map(|kind| kind.key).filter(|key| table.is_called(key)).collect();
        let first = forms.first().copied().unwrap_or(table.key);
        let has_other_name = |name: &&str| {
            all.iter().any(|it| it.key == table.key && it.is_called(name))
                && !forms.iter().any(|form| form.eq_ignore_ascii_case(name))
        };
        let is_named = names.iter().any(has_other_name);
        for key in forms {
            let presence = match key == first {
                _ if is_asked(key) => Presence::Always,
                true if is_named => Presence::Always,
                _ if table == RESULTS => continue,
                true if is_asked("all") && !TOLD_BY_TITLE.contains(&key) => Presence::IfThere,
                _ if is_asked("all") => Presence::IfTitled,
                // The IC may number the symbols as the student's SYMTAB does.
                _ if key == "symtab" && ["ic", "ic1", "ic2"].into_iter().any(is_asked) => Presence::ForOthers,
                _ => continue,
            };
            asked.push(Asked {
                table,
                key,
                name: if key == first && !is_asked(key) { table.key } else { key },
                presence,
            });
        }
    }
    asked
}

pub(super) fn is_idle_in(build: &Build, phase: Phase, key: &str) -> bool {
    phase == Phase::Loading && !build.program().needs_table(key)
}

pub(super) fn titles_of(asked: &Asked, build: &Build) -> Titles {
    let machine = build.machine();
    let of_macros = table_kinds()
        .into_iter()
        .filter(|kind| kind.phase < Phase::PassOne || kind.phase == Phase::Running && kind.key == asked.key);
    let compared = |kind: &TableKind| {
        MACRO_TABLES.iter().chain(machine.compared_tables()).find(|it| it.is_called(kind.key)).copied()
    };
    let [mut own, mut twins, mut others]: [Vec<String>; 3] = Default::default();
    let may_be_there =
        |kind: &&TableKind| asked.table.phase == Phase::Loading || !is_idle_in(build, kind.phase, kind.key);
    for kind in of_macros.chain(machine.tables().iter().filter(may_be_there).copied()) {
        let table = compared(&kind);
        let key = table.map_or(kind.key, |table| table.key);
        let is_twin = key == asked.table.key
            || TWINS.iter().any(|twins| twins.contains(&key) && twins.contains(&asked.table.key));
        let is_first_form = table.is_some_and(|table| table.key == kind.key || kind.alias == Some(table.key));
        let list = match kind.key == asked.key {
            true => &mut own,
            false if is_twin => &mut twins,
            false => &mut others,
        };
        list.extend(titles(kind, table.filter(|_| is_first_form)));
        let is_a_form = |alias: &&&str| {
            machine.tables().iter().any(|it| it.key == **alias) || ["namtab", "deftab", "argtab"].contains(alias)
        };
        list.extend(
            table.iter().flat_map(|it| it.aliases).filter(|alias| !is_a_form(alias)).map(|alias| alias.to_string()),
        );
    }
    Titles::new(&own, &twins, &others)
}
