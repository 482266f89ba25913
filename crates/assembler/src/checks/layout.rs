//! Warnings about two things that `ORIGIN` has put at one address.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use toolchain_source::{Code, Diagnostic, Place, StatementId};

use crate::{Assembly, Ic, IcRow, Operation};

/// A run of words that overwrite others gets one warning.
pub(super) fn overwritten_words(assembly: &Assembly, warn: &mut impl FnMut(Diagnostic)) {
    if assembly.code.len() == assembly.image.object.words.len() {
        return;
    }
    let mut owners = FxHashMap::default();
    let mut run_continues_at = None;
    for word in &assembly.code {
        let statement = assembly.row_of(word).statement;
        let Some(earlier) = owners.insert(word.address, statement) else { continue };
        if run_continues_at.replace(word.address + 1) != Some(word.address) {
            let message = format!("this overwrites the word at address {}", word.address);
            warn(
                Diagnostic::new(Code::Overwrite, Place::whole_statement(statement), message)
                    .related(Place::whole_statement(earlier), "the word that is lost")
                    .help("an `ORIGIN` above moved the location counter back onto it; the later word is kept"),
            );
        }
    }
}

/// A `DC` may give a reserved word its first value. Anything else there is changed by a store into that word.
pub(super) fn reused_reserved_words(assembly: &Assembly, warn: &mut impl FnMut(Diagnostic)) {
    let tables = &assembly.tables;
    // Without a step back of the location counter, nothing can overlap.
    if tables.ic.is_sorted_by_key(|row| row.lc) {
        return;
    }
    let area = |row: &IcRow| match row.ic {
        Ic::Other(Operation::Ds, Some(size)) => {
            Some((row.lc..row.lc + tables.value(&size, row.lc).filter(|words| *words > 0)? as u32, row.statement))
        }
        _ => None,
    };
    let mut areas: Vec<(Range<u32>, StatementId)> = tables.ic.iter().filter_map(area).collect();
    areas.sort_by_key(|(words, _)| words.start);

    let mut reported = FxHashSet::default();
    let mut report = |what: &str, address: u32, statement: StatementId, reserver: StatementId| {
        if reported.insert(reserver) {
            let message = format!("{what} is placed at address {address}, which a `DS` has reserved");
            warn(
                Diagnostic::new(Code::ReservedWordsReused, Place::whole_statement(statement), message)
                    .related(Place::whole_statement(reserver), "a store into this changes both")
                    .help("an `ORIGIN` moved the location counter back; move it past the last word in use again"),
            );
        }
    };
    areas.dedup_by(|(next, statement), (words, reserver)| {
        if next.start < words.end {
            report("this `DS`", next.start, *statement, *reserver);
        }
        next.end <= words.end
    });
    for row in &tables.ic {
        let below = areas[..areas.partition_point(|(words, _)| words.start <= row.lc)].last();
        match (row.ic, below.filter(|(words, _)| words.contains(&row.lc))) {
            (Ic::Literal(value), Some((_, ds))) => {
                report(&format!("the literal `='{value}'`"), row.lc, row.statement, *ds)
            }
            (Ic::Instruction { .. }, Some((_, ds))) => report("this instruction", row.lc, row.statement, *ds),
            _ => {}
        }
    }
}
