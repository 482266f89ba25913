//! The tables that have a row for each statement, in order: the intermediate file and the listing.

use std::collections::HashSet;

use toolchain_bytewise::written::{Column, Pair, WrittenRow, compare_cells, is_filler, words};
use toolchain_bytewise::{from_hex, hex, hexadecimal};
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, Pairing, align, quoted};
use toolchain_source::{Diagnostics, StatementId};

use super::expected::Right;
use super::keyed::best_reading;
use super::reasons::explain_address;
use crate::assemble::{Row, RowKind};
use crate::program::Program;
use crate::written::WrittenStatement;

const COLUMNS: [Column; 2] = [Column::required("address"), Column::required("object code")];

/// What rows are paired by: the label and the operation.
fn key(label: &str, operation: &str) -> String {
    format!("{} {operation}", label.trim_matches('*')).to_uppercase()
}

fn plain_words(text: &str) -> impl Iterator<Item = String> {
    words(text).into_iter().map(|(_, word)| word.to_uppercase()).filter(|word| !is_filler(word))
}

/// The lines that a listing may repeat though they have no row: comments, macro definitions and calls.
fn lines_without_rows(program: &Program) -> HashSet<Vec<String>> {
    let (files, map) = (&program.input.files, &program.map);
    let statements = (0..map.statement_count())
        .map(StatementId::from_index)
        .filter(|id| !program.assembly.statements[id.index()].word.is_empty());
    let with_rows: HashSet<_> =
        statements.map(|id| map.origin(id)).filter(|origin| origin.call.is_none()).map(|origin| origin.line).collect();
    let lines = std::iter::once(program.input.file)
        .chain(program.input.linked.iter().copied())
        .flat_map(|file| files.lines(file));
    lines.filter(|(_, line)| !with_rows.contains(line)).map(|(text, _)| plain_words(text).collect()).collect()
}

fn read<'a>(
    program: &Program,
    written: &'a [WrittenRow],
    diagnostics: &mut Diagnostics,
) -> Vec<(&'a WrittenRow<'a>, WrittenStatement<'a>)> {
    let (without_rows, mut statements) = (lines_without_rows(program), Vec::new());
    let symbols: HashSet<String> = program.assembly.symbols.iter().map(|symbol| symbol.name.to_uppercase()).collect();
    for row in written {
        let all: Vec<String> = plain_words(row.text).collect();
        let numbers = all.iter().take_while(|word| hexadecimal(word).is_some()).count();
        let repeats = |skipped: usize| all.get(skipped..).is_some_and(|rest| without_rows.contains(rest));
        // Only a line's number stands before such a line. A generated statement that looks the same has an address too.
        let is_repeated = repeats(0) || numbers > 0 && all[0].len() < 4 && repeats(1);
        let is_remark = all.get(numbers).is_none_or(|word| word.starts_with('.')) || row.text.contains("warning[");
        match WrittenStatement::of(row, |name| symbols.contains(&name.to_uppercase())) {
            _ if is_repeated => {}
            Some(statement) if !statement.is_title() => statements.push((row, statement)),
            _ if is_remark || row.is_heading() || (1..=numbers).any(repeats) => {}
            _ => diagnostics.push(row.unreadable("an address, and a statement with an operation of SIC")),
        }
    }
    statements
}

/// The cells around a statement. Those after it that only repeat its operands and its remark are left out.
fn cells<'a>(program: &Program, statement: &WrittenStatement<'a>, row: &Row) -> Vec<&'a str> {
    let after_operation = match row.kind {
        RowKind::Literal(_) => "",
        _ => &program.source().text(row.statement)[program.assembly.statements[row.statement.index()].word.end..],
    };
    let mut own = plain_words(after_operation).peekable();
    let after = words(statement.rest).into_iter().map(|(_, word)| word).filter(|word| !is_filler(word));
    let after = after.filter(|word| {
        own.next_if(|own| own.eq_ignore_ascii_case(word)).is_none() && word.chars().all(|it| it.is_ascii_hexdigit())
    });
    statement.lead.iter().copied().chain(after).collect()
}

pub(super) fn compare(
    program: &Program,
    written: &[WrittenRow],
    has_code: bool,
    diagnostics: &mut Diagnostics,
) -> Findings {
    let (assembly, mine) = (&program.assembly, read(program, written, diagnostics));
    let lists_literals = mine.iter().any(|(_, statement)| statement.is_literal());
    let is_listed = |row: &Row| {
        if matches!(row.kind, RowKind::Literal(_)) { lists_literals } else { !program.fields_of(row)[1].is_empty() }
    };
    let right: Vec<usize> = (0..assembly.rows.len()).filter(|index| is_listed(&assembly.rows[*index])).collect();
    let my_keys: Vec<String> = mine.iter().map(|(_, statement)| key(statement.label, statement.operation)).collect();
    let right_keys: Vec<String> =
        right.iter().map(|index| program.fields_of(&assembly.rows[*index])).map(|it| key(it[0], it[1])).collect();
    let pairings = align(&my_keys, &right_keys);

    best_reading(program, &mut Diagnostics::default(), |is_final, is_decimal, _| {
        let (mut findings, mut pairs) = (Findings::new(mine.len()), Vec::new());
        for pairing in &pairings {
            let (my_index, index) = match *pairing {
                Pairing::Both { mine, right: at } => (Some(mine), Some(right[at])),
                Pairing::Missing { right: at } => (None, Some(right[at])),
                Pairing::Extra { mine, .. } => (Some(mine), None),
            };
            let (written, row) = (my_index.map(|at| &mine[at]), index.map(|index| &assembly.rows[index]));
            let (source, text) = (
                row.map(|row| program.source().root(row.statement)),
                row.map(|row| quoted(&program.fields_of(row).join(" "))),
            );
            match (written, index.zip(row)) {
                (Some((written, statement)), Some((index, row)))
                    if statement.operation.eq_ignore_ascii_case(program.fields_of(row)[1]) =>
                {
                    let (address, start) =
                        (if is_final { assembly.address(row) } else { row.location }, assembly.section_of(row).start);
                    let code = Some(hex(assembly.bytes_of(row))).filter(|code| has_code && !code.is_empty());
                    let right = vec![
                        if row.size > 0 { Right::Address { address, start, is_decimal } } else { Right::Unchecked },
                        code.map_or(Right::Unchecked, Right::Code),
                    ];
                    let (subject, cells) = (format!("`{}`", text.unwrap_or_default()), cells(program, statement, row));
                    pairs.push(Pair { subject, line: written.line, cells, right, source, index });
                }
                // Courses differ on which directives they list.
                (None, Some((_, row))) if row.size == 0 => {}
                _ => findings.add(Some(Cause::Rule("rows")), || Finding {
                    subject: format!(
                        "the row for `{}`",
                        text.clone().or(written.map(|(row, _)| quoted(row.text))).unwrap_or_default()
                    ),
                    row: written.map(|(row, _)| row.line),
                    mine: written.map_or(ABSENT.to_string(), |(row, _)| quoted(row.text)),
                    right: text.unwrap_or(ABSENT.to_string()),
                    source,
                    reason: "there is a row for each statement that takes room, in the order of the source".to_string(),
                }),
            }
        }
        compare_cells(&COLUMNS, &pairs, "", &mut findings, |pair, column, cell| match pair.right[column] {
            Right::Address { address, start, .. } => {
                explain_address(cell, address, start, || program.rule_for_address(pair.index))
            }
            _ => program.explain_code(&assembly.rows[pair.index], &from_hex(cell).unwrap_or_default()),
        });
        findings
    })
}
