//! The tables of the assembler, as the book draws them. Their addresses are decimal.

mod loader;
mod pass_one;
mod pass_two;

use std::collections::HashSet;

use toolchain_bytewise::memory_table;
use toolchain_machine::table::{Cell, Feature, Phase, Table, TableKind};

pub(crate) use self::loader::lesa_rows;
pub(crate) use self::pass_two::statements_beside_code;
use crate::program::Program;

const MOT: TableKind = TableKind::new("optab", Phase::PassOne, "MOT (machine-operation table)")
    .with(&[Feature::OfTheMachine])
    .also_called("mot");
const POT: TableKind =
    TableKind::new("pot", Phase::PassOne, "POT (pseudo-operation table)").with(&[Feature::OfTheMachine]);
const ST: TableKind = TableKind::new("symtab", Phase::PassOne, "ST (symbol table)").also_called("st");
const LT: TableKind = TableKind::new("littab", Phase::PassOne, "LT (literal table)").also_called("lt");
const BT: TableKind = TableKind::new("basetab", Phase::PassTwo, "BT (base table)").also_called("bt");
const CODE: TableKind = TableKind::new("code", Phase::PassTwo, "Code (machine code)").with(&[Feature::InObjectFiles]);
const LISTING: TableKind = TableKind::new("listing", Phase::PassTwo, "Listing (source with its machine code)")
    .with(&[Feature::BlankCells, Feature::Messages]);
const XREF: TableKind =
    TableKind::new("xref", Phase::PassTwo, "Cross-reference (where each symbol is defined and used)")
        .with(&[Feature::RepeatsOthers]);

const ON_CARDS: &[Feature] = &[Feature::InObjectFiles, Feature::OfEachModule, Feature::BlankCells];
const ESD: TableKind = TableKind::new("esd", Phase::Loading, "ESD (external symbol dictionary)").with(ON_CARDS);
const TXT: TableKind = TableKind::new("txt", Phase::Loading, "TXT (text cards)").with(ON_CARDS);
const RLD: TableKind = TableKind::new("rld", Phase::Loading, "RLD (relocation and linkage directory)").with(ON_CARDS);
const GEST: TableKind =
    TableKind::new("gest", Phase::Loading, "GEST (global external symbol table)").with(&[Feature::InObjectFiles]);
const LESA: TableKind =
    TableKind::new("lesa", Phase::Loading, "LESA (local external symbol array)").with(&[Feature::InObjectFiles]);
const MEMORY: TableKind =
    TableKind::new("memory", Phase::Loading, "Memory (the program as it is loaded)").with(&[Feature::InObjectFiles]);

pub(crate) const KINDS: [TableKind; 14] =
    [MOT, POT, ST, LT, BT, CODE, LISTING, XREF, ESD, TXT, RLD, GEST, LESA, MEMORY];

pub(crate) fn table<'a>(program: &'a Program, key: &str) -> Option<Table<'a>> {
    Some(match *KINDS.iter().find(|kind| kind.key == key)? {
        MOT => pass_one::mot(program.set, MOT, |_| true),
        POT => pass_one::pot(program.set, POT, |_| true),
        ST => pass_one::st(program),
        LT => pass_one::lt(program),
        BT => pass_two::bt(program),
        CODE => pass_two::code(program),
        LISTING => pass_two::listing(program),
        XREF => pass_two::xref(program),
        ESD => loader::esd(program),
        TXT => loader::txt(program),
        RLD => loader::rld(program),
        GEST => program.link().names_table(GEST),
        LESA => loader::lesa(program),
        _ => memory_table(MEMORY, program.link(), Cell::from),
    })
}

pub(crate) fn used_part<'a>(program: &'a Program, key: &str) -> Option<Table<'a>> {
    let used = || {
        let statements = program.assembly.rows.iter().map(|row| program.statement_of(row));
        let known = statements.filter(|(_, statement)| statement.operation.is_some());
        let words: HashSet<String> =
            known.map(|(text, statement)| text[statement.word.clone()].to_uppercase()).collect();
        move |name: &str| words.contains(name)
    };
    let titled = |title| TableKind::new(if key == MOT.key { MOT.key } else { POT.key }, Phase::PassOne, title);
    match *KINDS.iter().find(|kind| kind.key == key)? {
        MOT => Some(pass_one::mot(program.set, titled("MOT (the machine operations that this program uses)"), used())),
        POT => Some(pass_one::pot(program.set, titled("POT (the pseudo-operations that this program uses)"), used())),
        _ => None,
    }
}

/// `rows` gives each row with the index of its deck. The first column is the module, which is left out unless there are several.
fn by_module<'a, Rows: Iterator<Item = (usize, Vec<Cell>)> + 'a>(
    program: &'a Program,
    kind: TableKind,
    columns: &'static [&'static str],
    rows: impl Fn() -> Rows + 'a,
) -> Table<'a> {
    let named = move || rows().map(|(deck, cells)| (&*program.decks[deck].name, cells));
    Table::by_module(kind, columns, program.decks.len() > 1, named)
}
