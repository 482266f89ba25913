//! Which differences are surely faults, and how to say them.

use toolchain_machine::compare::{ComparedTable, quoted};
use toolchain_machine::may_be_filler;
use toolchain_marking::{Mark, Marked, MarkedCell};
use toolchain_source::{abridge, printable};

use super::marks::Marks;
use super::record::CellKind;
use super::tables::is_minor;
use crate::subject::{CALL, INSTRUCTION};
use crate::words::words_in;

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

    pub(super) fn in_cell(table: ComparedTable, marked: &Marked, cell: &MarkedCell, marks: &Marks) -> Fault {
        let (output, shown) = (&marks.output.files, |text: &str| printable(&abridge(text, 300)).into_owned());
        let of_its_row = || marked.findings.iter().filter(|it| (it.line, it.source) == (cell.line, cell.source));
        let finding = of_its_row().find(|finding| finding.right == cell.right).or(of_its_row().next());
        let place = match cell.line.or(marked.first_line).map(|line| output.get(line.file).name()) {
            Some("") | None => format!("your {}", table.title),
            Some(file) => format!("your {} (`{}`)", table.title, shown(file)),
        };
        let row = marks.statement_of(cell).map_or(cell.row.clone(), quoted);
        let own_subject = format!("the {} for `{row}`", if cell.column.is_empty() { "row" } else { cell.column });
        let [subject, yours, right] =
            [finding.map_or(&own_subject, |it| &it.subject), &cell.yours, &cell.right].map(|it| shown(it));
        // The marker may have cut a wrong row in the wrong places, so only a plain number is quoted without its line.
        let is_plain = !yours.is_empty() && !yours.contains(' ') && ["address", "value", "lc"].contains(&cell.column);
        let line = cell.line.map_or(yours.clone(), |line| shown(&quoted(output.text(line))));
        let what = match cell.mark {
            Mark::Missing if subject.contains(&right) || right.contains("(its") => format!("{subject} is missing."),
            Mark::Missing => format!("{subject} is missing. It should be `{right}`."),
            Mark::Extra => format!("the row `{yours}` does not belong."),
            _ if table.key == "expanded" => format!("`{line}` stands where `{right}` should."),
            _ if right.starts_with("(its") => format!("{subject} is wrong in `{line}`."),
            _ if right.is_empty() => format!("{subject} should be blank, and your line is `{line}`."),
            _ if is_plain => format!("{subject} should be `{right}`, and is `{yours}`."),
            _ => format!("{subject} should be `{right}`, and your line is `{line}`."),
        };
        let why = finding.map_or(String::new(), |finding| format!(" Why: {}.", shown(&finding.why)));
        let identity = format!("{} {} {}", table.key, cell.column, cell.mark.name());
        Fault { identity, message: format!("In {place}, {what}"), why, is_silence: false }
    }
}

fn fields(text: &str) -> Vec<&str> {
    words_in(text).map(|word| word.trim_start_matches('0')).collect()
}

/// Whether a word of machine code is right but for its address or displacement. No course has its own way there.
pub(super) fn differs_in_one_field(cell: &MarkedCell) -> bool {
    let (yours, right) = (fields(&cell.yours), fields(&cell.right));
    let differences: Vec<usize> = (0..right.len()).filter(|at| yours.get(*at) != right.get(*at)).collect();
    ["word", "explicit"].contains(&cell.column) && yours.len() == right.len() && differences == [2]
}

/// Whether a difference is a fault under any conventions. Others are faults only in a program that can do better.
pub(super) fn is_beyond_doubt(table: ComparedTable, cell: &MarkedCell, marks: &Marks) -> bool {
    let is_operation =
        |word: &str| marks.key.build().machine().optab().is_some_and(|it| it.operation_named(word).is_some());
    let is_number =
        |text: &str| may_be_filler(text) || text.chars().all(|it| it.is_ascii_hexdigit() || " +-xXhH".contains(it));
    let value = |literal: &str| literal.trim_matches(['=', '\'', 'F']).parse::<i64>().ok();
    let is_in_input = |word: &str| {
        let texts = marks.output.input.files.iter().map(|(_, text)| text.replace('\'', ""));
        let has = |text: String| {
            text.split([' ', '\t', '\n', ',']).any(|own| own.eq_ignore_ascii_case(&word.replace('\'', "")))
        };
        word.contains(char::is_alphanumeric) && !may_be_filler(word) && texts.into_iter().any(has)
    };
    match (table.key, cell.mark) {
        // An array that is printed whole has empty rows, and a line with a whole statement is one of another table.
        ("symtab" | "littab", Mark::Extra) => {
            is_in_input(&cell.row)
                && !cell.yours.split_whitespace().skip(1).any(|it| is_operation(it) && it != cell.row)
        }
        ("symtab" | "littab" | "estab" | "memory", Mark::Missing) | ("object", Mark::Missing | Mark::Wrong) => true,
        ("littab", Mark::Wrong) if cell.column == "literal" => {
            value(&cell.right).zip(value(&cell.yours)).is_some_and(|(right, yours)| right != yours)
        }
        ("code", Mark::Wrong) if differs_in_one_field(cell) => true,
        // Anything else in such a cell may be the marker's misreading.
        _ if !is_number(&cell.yours) => false,
        ("symtab" | "littab" | "estab", _) => ["address", "value"].contains(&cell.column) && cell.yours.len() <= 10,
        ("code" | "listing" | "memory", Mark::Wrong) => ["word", "bytes"].contains(&cell.column),
        _ => false,
    }
}

/// Whether a difference is never held against a program, unless it is beyond doubt. Programs add all kinds of lines to
/// most tables, leave out addresses, and number their rows, repeat their source and list their pools in all kinds of ways.
pub(super) fn is_harmless(CellKind { table, column, form }: &CellKind, cell: &MarkedCell) -> bool {
    let repeats_source = ["listing", "intermediate"].contains(table) && !["address", "word"].contains(column);
    let lists_pool = ["ic", "intermediate"].contains(table) && (form.starts_with("LTORG") || form.starts_with("END"));
    let is_left_out = cell.yours.is_empty() && ["lc", "address", "label"].contains(column);
    // The row of a table that stands beside this one may have been taken for a part of the name.
    let has_its_name =
        ["symbol", "literal"].contains(column) && cell.yours.split_whitespace().any(|it| it == cell.right);
    match cell.mark {
        Mark::Extra => !["expanded", "mdt", "mnt", "memory", "object"].contains(table),
        Mark::Missing => lists_pool,
        _ => is_left_out || has_its_name || ["index", "line", "used"].contains(column) || repeats_source || lists_pool,
    }
}

/// Whether a habit is more likely a bug than a convention, so that no test may pass on it.
pub(super) fn is_suspicious(CellKind { table, column, form }: &CellKind, cell: &MarkedCell) -> bool {
    let is_of_directive = ["START", "ORIGIN", "EQU"].iter().any(|it| form.starts_with(it));
    let is_essential = form.starts_with(INSTRUCTION) || form.starts_with(CALL) && *table == "expanded";
    match cell.mark {
        Mark::Missing => is_essential,
        Mark::Wrong => {
            !is_minor(table) && *table != "symtab" && !is_of_directive && !column.is_empty() || *table == "kpdtab"
        }
        _ => false,
    }
}
