//! The rows of machine code that hold an address and no word.

use std::collections::HashSet;

use toolchain_assembler::{IcRow, Operation};
use toolchain_isa::Cell;
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings};
use toolchain_readers::WrittenWord;
use toolchain_source::Span;

use super::{source_of, statement_text};
use crate::Program;

/// Each such row is that of a `DS` or a directive. A table that lists one `DS` so must list them all.
pub(super) fn check(program: &Program, words: &[WrittenWord], mine: &[(Span, i64)], findings: &mut Findings) {
    let tables = &program.assembly.tables;
    let value = |row: &IcRow| tables.value(row.operand()?, row.lc);
    let is_reserved = |address: i64| u32::try_from(address).is_ok_and(|at| program.image().cell(at) == Cell::Reserved);
    // Beside a directive, courses print the LC before it or after it.
    let of_directives: HashSet<i64> = (tables.ic.iter().enumerate())
        .filter(|(_, row)| row.address().is_none())
        .flat_map(|(at, row)| {
            let after_pool = tables.ic[at + 1..].iter().take_while(|next| next.statement == row.statement).last();
            [Some(row.lc.into()), value(row), after_pool.map(|last| i64::from(last.lc) + 1)]
        })
        .flatten()
        .collect();
    let lists_storage = mine.iter().any(|(_, address)| is_reserved(*address));
    let listed: HashSet<i64> =
        mine.iter().map(|(_, address)| *address).chain(words.iter().filter_map(|word| word.address)).collect();
    let mut missing = tables.ic.iter().filter(|row| {
        row.operation() == Operation::Ds && is_reserved(row.lc.into()) && !listed.contains(&row.lc.into())
    });
    let of_storage = |row: &IcRow, mine: Option<&(Span, i64)>| Finding {
        subject: format!("the address of `{}`", statement_text(program, row.statement)),
        row: mine.map(|(line, _)| *line),
        mine: mine.map_or(ABSENT.into(), |(_, address)| address.to_string()),
        right: row.lc.to_string(),
        source: source_of(program, row.statement),
        reason: format!("the location counter is {} at this `DS`", row.lc),
    };
    for stray in mine.iter().filter(|(_, address)| !is_reserved(*address) && !of_directives.contains(address)) {
        let storage = missing.next();
        findings.add(Some(Cause::Rule("DS")), || match storage {
            Some(row) => of_storage(row, Some(stray)),
            None => Finding {
                subject: "an extra row".to_string(),
                row: Some(stray.0),
                mine: stray.1.to_string(),
                right: ABSENT.into(),
                source: None,
                reason: "no `DS` reserves this address".to_string(),
            },
        });
    }
    for row in missing.filter(|_| lists_storage) {
        findings.add(Some(Cause::Rule("DS")), || of_storage(row, None));
    }
}
