//! Comparing LITTAB and POOLTAB.

use toolchain_assembler::{Ic, Operation};
use toolchain_machine::compare::{
    ABSENT, Cause, Finding, Findings, Pairing, align, best, holding, pairs, shown, spelt_count,
};
use toolchain_readers::{Entry, PoolReading, Role};

use super::addresses::{self, Claim};
use super::{source_of, statement_text};
use crate::Program;

pub(super) fn compare_littab(program: &Program, mut entries: Vec<Entry<i64>>) -> Findings {
    entries.sort_by_key(|entry| entry.get(Role::Index));
    let as_written = littab_in_order(program, &entries);
    if entries.iter().any(|entry| entry.get(Role::Index).is_some()) {
        return as_written;
    }
    // Without an index, the addresses say all that the order would.
    let littab = &program.assembly.tables.littab;
    let mut addresses: Vec<_> = littab.iter().map(|literal| literal.address.map(i64::from)).zip(0..).collect();
    addresses.sort_unstable();
    entries.sort_by_key(|entry| {
        let at = addresses.partition_point(|(address, _)| *address < entry.get(Role::Address));
        addresses.get(at).map_or(usize::MAX, |(_, index)| *index)
    });
    best([as_written, littab_in_order(program, &entries)])
}

fn littab_in_order(program: &Program, entries: &[Entry<i64>]) -> Findings {
    let tables = &program.assembly.tables;
    let ic_rows: Vec<usize> = (0..tables.ic.len()).filter(|row| matches!(tables.ic[*row].ic, Ic::Literal(_))).collect();
    let mine: Vec<i64> = entries.iter().map(|entry| entry.name).collect();
    let right: Vec<i64> = tables.littab.iter().map(|literal| literal.value).collect();
    let (mut findings, mut claims) = (Findings::new(entries.len()), Vec::new());
    let difference = |entry: Option<&Entry<i64>>, index: Option<usize>, reason: &str| {
        let literal = index.map(|index| &tables.littab[index]);
        let text = |value: i64, address: Option<i64>| format!("='{value}' {}", shown(address));
        let value = literal.map(|literal| literal.value).or(entry.map(|entry| entry.name));
        Finding {
            subject: format!("the row of `='{}'`", value.unwrap_or(0)),
            row: entry.map(|entry| entry.line),
            mine: entry.map_or(ABSENT.into(), |entry| text(entry.name, entry.get(Role::Address))),
            right: literal.map_or(ABSENT.into(), |literal| text(literal.value, literal.address.map(i64::from))),
            source: literal.and_then(|literal| source_of(program, literal.first_seen)),
            reason: reason.to_string(),
        }
    };
    for pairing in align(&mine, &right) {
        match pairing {
            Pairing::Both { mine: row, right: index } if mine[row] != right[index] => {
                let reason = "literals enter LITTAB in the order of their first use in each pool";
                findings.add(Some(Cause::Rule("order")), || difference(Some(&entries[row]), Some(index), reason));
            }
            Pairing::Both { mine: row, right: index } => match (entries[row].get(Role::Address), ic_rows.get(index)) {
                (Some(address), Some(&ic_row)) => claims.push(Claim {
                    subject: format!("the address of `='{}'`", right[index]),
                    thing: format!("`='{}'`", right[index]),
                    row: entries[row].line,
                    ic_row,
                    mine: address,
                    right: tables.ic[ic_row].lc.into(),
                }),
                _ => findings.add(Some(Cause::Rule("unfilled")), || {
                    difference(
                        Some(&entries[row]),
                        Some(index),
                        "the next `LTORG` or `END` gives a literal its address",
                    )
                }),
            },
            Pairing::Missing { right: index } => findings.add(None, || match right[..index].contains(&right[index]) {
                true => difference(None, Some(index), "each pool has its own copy: an `LTORG` ended the last one's"),
                false => difference(None, Some(index), "every literal that an instruction uses has a row"),
            }),
            Pairing::Extra { mine: row, .. } => findings.add(None, || match right.contains(&mine[row]) {
                true => difference(Some(&entries[row]), None, "within one pool, literals of equal value share a row"),
                false => difference(Some(&entries[row]), None, "no instruction uses it; a `DC` is not a literal"),
            }),
        }
    }
    addresses::check(program, claims, &mut findings);
    findings.check_indices(entries.iter().map(|entry| (entry.get(Role::Index), entry.line)));
    if findings.is_empty() {
        check_pool_numbers(program, entries, &mut findings);
    }
    findings
}

/// A LITTAB may say which pool each literal is in, counted from 0 or 1. Its rows are known to be the right ones.
fn check_pool_numbers(program: &Program, entries: &[Entry<i64>], findings: &mut Findings) {
    let base = i64::from(entries.first().and_then(|first| first.get(Role::Pool)) != Some(0));
    for (pool, right) in program.assembly.tables.pooltab.iter().zip(base..) {
        for entry in entries.iter().skip(pool.first).take(pool.count) {
            let Some(mine) = entry.get(Role::Pool).filter(|mine| *mine != right) else { continue };
            findings.add(Some(Cause::Shift("pool", mine.saturating_sub(right))), || Finding {
                subject: format!("the pool of `='{}'`", entry.name),
                row: Some(entry.line),
                mine: mine.to_string(),
                right: right.to_string(),
                source: source_of(program, pool.placed),
                reason: format!("`{}` places it, and ends pool {right}", statement_text(program, pool.placed)),
            });
        }
    }
}

pub(super) fn compare_pooltab(program: &Program, readings: &[PoolReading]) -> Findings {
    best(pairs([false, true], pairs(readings, [1, 0]).collect::<Vec<_>>()).map(|(has_empty_pools, (entries, base))| {
        let entries = if has_empty_pools { without_empty_pools(program, entries.clone()) } else { entries.clone() };
        let assumptions =
            [(base == 0, "LITTAB counts from 0"), (has_empty_pools, "an `LTORG` with no literals has a row too")];
        pooltab_counted_from(program, entries, base).assuming(holding(assumptions))
    }))
}

/// The book's algorithm starts a pool at every `LTORG`, so a row is repeated after one that has nothing to place.
fn without_empty_pools(program: &Program, mut entries: PoolReading) -> PoolReading {
    let ic = &program.assembly.tables.ic;
    let directives = ic.chunk_by(|_, next| matches!(next.ic, Ic::Literal(_)));
    let mut is_empty = directives
        .filter(|rows| matches!(rows[0].operation(), Operation::Ltorg | Operation::End))
        .map(|rows| rows.len() == 1);
    let mut firsts = entries.iter().map(|entry| entry.get(Role::First)).skip(1).collect::<Vec<_>>().into_iter();
    entries.retain(|entry| {
        let (is_empty, next) = (is_empty.next() == Some(true), firsts.next());
        !(is_empty && next == Some(entry.get(Role::First)) && entry.get(Role::Count).unwrap_or(0) == 0)
    });
    entries
}

fn pooltab_counted_from(program: &Program, mut entries: PoolReading, base: i64) -> Findings {
    let tables = &program.assembly.tables;
    let mut findings = Findings::new(entries.len());
    entries.sort_by_key(|entry| entry.get(Role::Index));
    findings.check_indices(entries.iter().map(|entry| (entry.get(Role::Index), entry.line)));
    // The book's algorithm leaves a row for the pool that would come next.
    entries.pop_if(|last| {
        last.get(Role::First) == Some(tables.littab.len() as i64 + base) && last.get(Role::Count).unwrap_or(0) == 0
    });
    let mine: Vec<_> = entries.iter().map(|entry| entry.get(Role::First)).collect();
    let right: Vec<_> = tables.pooltab.iter().map(|pool| Some(pool.first as i64 + base)).collect();
    let difference = |subject: &str, row: Option<usize>, index: usize, mine: String, right: String| {
        let pool = &tables.pooltab[index];
        let (placer, literals) = (statement_text(program, pool.placed), spelt_count(pool.count, "literal"));
        let (first, value) = (pool.first as i64 + base, tables.littab[pool.first].value);
        Finding {
            subject: format!("{subject} pool {}", index as i64 + base),
            row: row.map(|row| entries[row].line),
            mine,
            right,
            source: source_of(program, pool.placed),
            reason: format!("`{placer}` places {literals}, starting with `='{value}'` in row {first} of LITTAB"),
        }
    };
    for pairing in align(&mine, &right) {
        match pairing {
            Pairing::Both { mine: row, right: index } => {
                let count = tables.pooltab[index].count as i64;
                if mine[row] != right[index] {
                    let shift = mine[row].unwrap_or(0).saturating_sub(right[index].unwrap_or(0));
                    let finding =
                        || difference("the first literal of", Some(row), index, shown(mine[row]), shown(right[index]));
                    findings.add(Some(Cause::Shift("literals", shift)), finding);
                }
                if let Some(mine) = entries[row].get(Role::Count).filter(|mine| *mine != count) {
                    let finding = || difference("the count of", Some(row), index, mine.to_string(), count.to_string());
                    findings.add(Some(Cause::Shift("literals", mine.saturating_sub(count))), finding);
                }
            }
            Pairing::Missing { right: index } => {
                findings.add(None, || difference("the row of", None, index, ABSENT.into(), shown(right[index])));
            }
            Pairing::Extra { mine: row, .. } => findings.add(None, || Finding {
                subject: "an extra pool".to_string(),
                row: Some(entries[row].line),
                mine: shown(mine[row]),
                right: ABSENT.into(),
                source: None,
                reason: format!(
                    "the program has {}; an `LTORG` or `END` with no literal to place makes none",
                    spelt_count(right.len(), "pool")
                ),
            }),
        }
    }
    findings
}
