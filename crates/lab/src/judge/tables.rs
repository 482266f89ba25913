//! Which tables a program may print, and when it surely prints one.

use toolchain_grading::compared_tables;
use toolchain_machine::Machine;
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::table::Phase;
use toolchain_marking::{Mark, Marked, MarkedCell};

use super::marks::Marks;
use crate::subject::{CALL, INSTRUCTION, Kind};

/// The tables that are looked for without being demanded.
pub(super) fn usual_tables(kind: Kind, machine: &dyn Machine) -> impl Iterator<Item = &'static str> {
    let tables: &[&str] = match kind {
        Kind::Assembler => {
            &["symtab", "littab", "pooltab", "blocks", "ic", "intermediate", "basetab", "code", "listing", "object"]
        }
        Kind::SecondPass => &["code", "listing", "object"],
        Kind::MacroProcessor => &["mnt", "mdt", "pntab", "kpdtab", "pass1", "expanded"],
        Kind::Expander => &["expanded"],
        Kind::Loader => &["memory", "estab", "ntab", "gest"],
    };
    let is_of_macros = matches!(kind, Kind::MacroProcessor | Kind::Expander);
    tables.iter().copied().filter(move |key| is_of_macros || machine.compared_tables().iter().any(|it| it.key == *key))
}

pub(super) fn is_possible(name: &str, kind: Kind, machine: &dyn Machine) -> bool {
    let has = |tables: &[ComparedTable], phases: &[Phase]| {
        tables.iter().any(|it| it.is_called(name) && phases.contains(&it.phase))
    };
    match kind {
        Kind::Assembler | Kind::SecondPass => has(machine.compared_tables(), &[Phase::PassOne, Phase::PassTwo]),
        Kind::MacroProcessor | Kind::Expander => has(&compared_tables(), &[Phase::Definitions, Phase::Calls]),
        Kind::Loader => has(machine.compared_tables(), &[Phase::Loading]),
    }
}

/// Such a table may be empty for the first inputs, and shows too little to pass a program by.
pub(super) fn is_minor(key: &str) -> bool {
    ["littab", "pooltab", "blocks", "basetab", "pntab", "kpdtab", "pass1"].contains(&key)
}

/// Without its title, or without a right row, such a table is found only if it is asked for by name.
pub(super) fn needs_naming(key: &str) -> bool {
    ["littab", "memory", "estab", "ntab", "gest", "pass1"].contains(&key)
}

/// Whether the marker has surely found a table, and not just some lines that have a few of its words.
pub(super) fn is_printed(table: ComparedTable, marked: &Marked, file: &str, marks: &Marks) -> bool {
    let filled = || marked.cells.iter().filter(|cell| !cell.yours.is_empty());
    let right = |form: &'static str| {
        filled().filter(move |cell| cell.mark == Mark::Right && marks.kind_of(table, cell).form.starts_with(form))
    };
    let has_right = |columns: &[&str]| right(INSTRUCTION).any(|cell| columns.contains(&cell.column));
    let definitions = &marks.key.build().expansion().definitions;
    let is_call =
        |cell: &MarkedCell| cell.right.split_whitespace().any(|word| definitions.iter().any(|it| it.name == word));
    let is_called_so = marked.is_titled || file.to_lowercase().contains(&table.key[..3.min(table.key.len())]);
    let missing = marked.cells.iter().filter(|cell| cell.mark == Mark::Missing).count();
    let is_half_right = marked.rows_read > 0 && marked.of > 0 && 2 * marked.marks >= marked.of;
    match table.key {
        "object" => marked.rows_read > 0,
        "symtab" if is_called_so => {
            2 * missing < marked.of && filled().any(|it| ["address", "value"].contains(&it.column))
        }
        "littab" if is_called_so => marked.of > 0,
        // The labels and addresses of a listing would pass for a SYMTAB, but for the lines between them.
        "symtab" => is_half_right && marked.passed_over.is_empty(),
        // A few small numbers or short names may be anything.
        "pooltab" | "blocks" | "basetab" | "pntab" | "kpdtab" => is_half_right && is_called_so,
        "code" => is_half_right && has_right(&["word", "bytes", "explicit"]),
        "listing" => is_half_right && has_right(&["word"]) && has_right(&["source"]),
        // The source alone has most rows of these two.
        "expanded" => is_half_right && right(CALL).any(|cell| cell.column == "source" && !is_call(cell)),
        "pass1" => is_half_right && marked.is_right(),
        _ => is_half_right,
    }
}
