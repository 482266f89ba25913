//! Comparing the table of incomplete instructions, in which the order of the rows means nothing.

use std::collections::BTreeMap;

use toolchain_lexer::Names;
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, best, pairs};
use toolchain_source::Span;

use super::addresses::{self, Claim};
use super::{source_of, statement_text};
use crate::Program;

/// A symbol or literal, the numbers in its row, and the row.
type Written = (String, Vec<i64>, Span);

pub(super) fn compare(program: &Program, rows: &[Written]) -> Findings {
    let counts =
        |first: i64| rows.iter().zip(first..).all(|((_, numbers, _), index)| numbers.len() > 1 && numbers[0] == index);
    let skipped = [0].into_iter().chain((counts(0) || counts(1)).then_some(1));
    let has_literals = rows.iter().any(|(name, ..)| name.starts_with('='));
    let readings = pairs([true].into_iter().chain((!has_literals).then_some(false)), skipped);
    best(readings.map(|(lists_literals, skipped)| {
        compare_as(program, rows, skipped, lists_literals)
            .assuming((!lists_literals).then_some("literals are kept in a table of their own"))
    }))
}

/// `skipped` is 1 if the first number in a row is its index.
fn compare_as(program: &Program, rows: &[Written], skipped: usize, lists_literals: bool) -> Findings {
    let (assembly, mut findings) = (program.assembly, Findings::new(rows.len()));
    let mut mine: Names<BTreeMap<i64, Span>> = Names::default();
    let mut extra: Vec<(String, i64, Span)> = Vec::new();
    for (name, numbers, line) in rows {
        let symbol = mine.intern(name, BTreeMap::new);
        let repeated = numbers.iter().skip(skipped).filter(|address| mine[symbol].insert(**address, *line).is_some());
        extra.extend(repeated.map(|address| (name.clone(), *address, *line)));
    }
    // Rows that are right are set aside first. The others are then paired in order, as rows with a wrong address.
    let (mut claims, mut unmatched) = (Vec::new(), Vec::new());
    let entries = assembly.tii.iter().filter(|entry| lists_literals || entry.symbol.is_some());
    for (name, word) in entries.map(|entry| (program.awaited(entry), &assembly.code[entry.word])) {
        match mine.position(&name).and_then(|symbol| mine[symbol].remove(&word.address.into())) {
            Some(line) => claims.push((name, word, word.address.into(), line)),
            None => unmatched.push((name, word)),
        }
    }
    for (name, word) in unmatched {
        let statement = assembly.row_of(word).statement;
        match mine.position(&name).and_then(|symbol| mine[symbol].pop_first()) {
            Some((address, line)) => claims.push((name, word, address, line)),
            None => findings.add(name.starts_with('=').then_some(Cause::Rule("literals")), || Finding {
                subject: format!("the row for address {}", word.address),
                row: None,
                mine: ABSENT.into(),
                right: format!("{} {name}", word.address),
                source: source_of(program, statement),
                reason: format!("`{name}` has no address yet when `{}` is read", statement_text(program, statement)),
            }),
        }
    }
    extra.extend(
        mine.iter().flat_map(|(name, left)| left.iter().map(|(address, line)| (name.to_string(), *address, *line))),
    );
    for (name, address, line) in extra {
        findings.add(None, || Finding {
            subject: "an extra row".to_string(),
            row: Some(line),
            mine: format!("{address} {name}"),
            right: ABSENT.into(),
            source: None,
            reason: "an instruction has one row, and only if its operand is defined further down".to_string(),
        });
    }
    let claims = claims.into_iter().map(|(name, word, mine, row)| Claim {
        subject: format!("the instruction that waits for `{name}`"),
        thing: format!("`{}`", statement_text(program, assembly.row_of(word).statement)),
        row,
        ic_row: word.row as usize,
        mine,
        right: word.address.into(),
    });
    addresses::check(program, claims.collect(), &mut findings);
    findings
}
