//! Which tables a program may print, and when it surely prints one.

use toolchain_grading::compared_tables;
use toolchain_machine::Machine;
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::table::Phase;
use toolchain_marking::{Mark, Marked, MarkedCell};
use toolchain_source::Span;

use super::faults::differs_in_one_field;
use super::marks::{Marks, has_half_its_rows};
use crate::subject::{CALL, INSTRUCTION, Kind};
use crate::words::words_in;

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
    let is_half_right = marked.rows_read > 0 && marked.of > 0 && 2 * marked.marks >= marked.of;
    let has_operation = |line: &Span| {
        let mut words = words_in(marks.output.files.text(*line)).filter(|it| it.len() > 1);
        let optab = marks.key.build().machine().optab();
        words.any(|word| ["IS", "DL"].contains(&word) || optab.is_some_and(|it| it.operation_named(word).is_some()))
    };
    let has_wrong_address_field =
        || filled().filter(|cell| cell.mark == Mark::Wrong && differs_in_one_field(cell)).count();
    match table.key {
        "object" => marked.rows_read > 0,
        "symtab" if is_called_so => {
            has_half_its_rows(marked) && filled().any(|it| ["address", "value"].contains(&it.column))
        }
        "littab" if is_called_so => marked.of > 0,
        // The labels or literals of a listing would pass for such a table, but for the statements among them.
        "symtab" => is_half_right && !marked.passed_over.iter().any(has_operation),
        "littab" => is_half_right && !filled().filter_map(|cell| cell.line).any(|line| has_operation(&line)),
        // A few small numbers or short names may be anything.
        "pooltab" | "blocks" | "basetab" => is_half_right && is_called_so,
        "pntab" | "kpdtab" => has_half_its_rows(marked) && is_called_so,
        "code" => {
            is_half_right && has_right(&["word", "bytes", "explicit"])
                || 2 * has_wrong_address_field() >= marked.of.max(2)
        }
        "listing" => is_half_right && has_right(&["word"]) && has_right(&["source"]),
        // The source alone has most rows of these two.
        "expanded" => is_half_right && right(CALL).any(|cell| cell.column == "source" && !is_call(cell)),
        "pass1" => is_half_right && marked.is_right(),
        _ => is_half_right,
    }
}
