//! Which differences are surely faults, and how to say them.

use toolchain_machine::compare::ComparedTable;
use toolchain_machine::{Machine, may_be_filler};
use toolchain_marking::{Mark, Marked, MarkedCell};
use toolchain_source::{Files, abridge, printable};

use super::record::CellKind;
use crate::subject::Input;

/// Something that a program has surely got wrong.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// Two inputs show the same fault if this is the same.
    pub(crate) identity: String,
    pub(crate) message: String,
    /// The rule that it breaks, as a sentence. It may be empty.
    pub(crate) why: String,
    /// Whether there is nothing to judge: a table is not there, or the program has not ended.
    pub(crate) is_silence: bool,
}

impl Fault {
    pub(crate) fn silence(identity: &str, message: String) -> Fault {
        Fault { identity: identity.into(), message, why: String::new(), is_silence: true }
    }

    pub(super) fn in_cell(table: ComparedTable, marked: &Marked, cell: &MarkedCell, output: &Files) -> Fault {
        let shown = |text: &str| printable(&abridge(text, 300)).into_owned();
        let finding =
            marked.findings.iter().find(|it| (it.line, it.source, &it.right) == (cell.line, cell.source, &cell.right));
        let finding = finding.or(marked.findings.iter().find(|it| (it.line, it.source) == (cell.line, cell.source)));
        let place = match cell.line.or(marked.first_line).map(|line| output.get(line.file).name()) {
            Some("") | None => format!("your {}", table.title),
            Some(file) => format!("your {} (`{}`)", table.title, shown(file)),
        };
        let subject = finding.map_or_else(
            || format!("the {} of `{}`", if cell.column.is_empty() { "row" } else { cell.column }, cell.row),
            |it| it.subject.clone(),
        );
        let (subject, yours, right) = (shown(&subject), shown(&cell.yours), shown(&cell.right));
        let what = match cell.mark {
            Mark::Missing if subject.contains(&right) || right.contains("(its") => format!("{subject} is missing."),
            Mark::Missing => format!("{subject} is missing. It should be `{right}`."),
            Mark::Extra => format!("the row `{yours}` does not belong."),
            _ if subject == format!("`{right}`") => format!("`{yours}` stands where `{right}` should."),
            _ if right.starts_with("(its") => format!("{subject} is wrong in `{yours}`."),
            _ if yours.is_empty() => format!("{subject} should be `{right}`, and is blank."),
            _ if right.is_empty() => format!("{subject} should be blank, and is `{yours}`."),
            _ => format!("{subject} should be `{right}`, and is `{yours}`."),
        };
        let why = finding.map_or(String::new(), |it| format!(" Why: {}.", shown(&it.why)));
        let identity = format!("{} {} {}", table.key, cell.column, cell.mark.name());
        Fault { identity, message: format!("In {place}, {what}"), why, is_silence: false }
    }
}

/// Whether a difference is a fault under any conventions. Others are faults only in a program that can do better.
pub(super) fn is_beyond_doubt(table: ComparedTable, cell: &MarkedCell, input: &Input, machine: &dyn Machine) -> bool {
    let is_operation = |word: &str| machine.optab().is_some_and(|optab| optab.operation_named(word).is_some());
    let is_number =
        |text: &str| may_be_filler(text) || text.chars().all(|it| it.is_ascii_hexdigit() || " +-xXhH".contains(it));
    let value = |literal: &str| literal.trim_matches(['=', '\'', 'F']).parse::<i64>().ok();
    let is_in_input = |word: &str| {
        let words = input.files.iter().flat_map(|(_, text)| text.split(|it: char| it.is_whitespace() || it == ','));
        word.contains(char::is_alphanumeric)
            && words.into_iter().any(|own| own.replace('\'', "").eq_ignore_ascii_case(&word.replace('\'', "")))
    };
    match (table.key, cell.mark) {
        // An array that is printed whole has empty rows, and a line with a whole statement is one of another table.
        ("symtab" | "littab", Mark::Extra) => {
            is_in_input(&cell.row)
                && !may_be_filler(&cell.row)
                && !cell.yours.split_whitespace().skip(1).any(|word| is_operation(word) && word != cell.row)
        }
        ("symtab" | "littab" | "estab" | "memory", Mark::Missing) | ("object", Mark::Missing | Mark::Wrong) => true,
        ("littab", Mark::Wrong) if cell.column == "literal" => {
            value(&cell.right).is_some_and(|right| value(&cell.yours).is_some_and(|it| it != right))
        }
        // Anything else in such a cell may be the marker's misreading.
        _ if !is_number(&cell.yours) => false,
        ("symtab" | "littab" | "estab", _) => ["address", "value"].contains(&cell.column) && cell.yours.len() <= 10,
        ("code" | "listing" | "memory", Mark::Wrong) => ["word", "bytes"].contains(&cell.column),
        _ => false,
    }
}

/// Whether a difference is never held against a program, unless it is beyond doubt. Programs add all kinds of lines
/// to most tables, leave out addresses, and number their rows, repeat their source and list their pools in all kinds of ways.
pub(super) fn is_harmless(CellKind { table, column, form }: &CellKind, cell: &MarkedCell) -> bool {
    let repeats_source = ["listing", "intermediate"].contains(table) && !["address", "word"].contains(column);
    let lists_pool = ["ic", "intermediate"].contains(table) && (form.starts_with("LTORG") || form.starts_with("END"));
    let is_left_out = cell.yours.is_empty() && ["lc", "address", "label"].contains(column);
    match cell.mark {
        Mark::Extra => !["expanded", "mdt", "mnt", "memory", "object"].contains(table),
        Mark::Missing => lists_pool,
        _ => is_left_out || ["index", "line", "used"].contains(column) || repeats_source || lists_pool,
    }
}
