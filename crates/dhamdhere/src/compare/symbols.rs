//! Comparing SYMTAB, in which the order of the rows means nothing.

use toolchain_assembler::{Operation, Symbol, SymbolKind};
use toolchain_isa::{Condition, Register};
use toolchain_lexer::closest;
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, best, shown, spelt_count};
use toolchain_readers::{Entry, Role, WrittenTable};

use super::addresses::{self, Claim, ic_row_of};
use super::{source_of, statement_text};
use crate::Program;

pub(super) fn compare(program: &Program, table: &WrittenTable<String>) -> Findings {
    best(table.readings().map(|(entries, assumption)| compare_entries(program, &entries).assuming(assumption)))
}

fn compare_entries(program: &Program, entries: &[Entry<String>]) -> Findings {
    let tables = &program.assembly.tables;
    let mut findings = Findings::new(entries.len());
    findings.check_indices(entries.iter().map(|entry| (entry.get(Role::Index), entry.line)));
    let mut listed: Vec<Option<&Entry<String>>> = vec![None; tables.symtab.len()];
    for entry in entries {
        match tables.symtab.position(&entry.name) {
            Some(index) if listed[index].is_none() => listed[index] = Some(entry),
            found => findings.add(None, || extra(program, entry, found.is_some())),
        }
    }

    let (mut claims, mut equates) = (Vec::new(), Vec::new());
    for ((name, symbol), entry) in tables.symtab.iter().zip(listed) {
        let (Some(statement), Some(right)) = (symbol.defined, symbol.value) else { continue };
        let ic_row = ic_row_of(program, statement);
        let finding = move |subject: &str, mine: String, right: String, reason: &str| Finding {
            subject: format!("{subject} `{name}`"),
            row: entry.map(|entry| entry.line),
            mine,
            right,
            source: source_of(program, statement),
            reason: format!("`{}` {reason}", statement_text(program, statement)),
        };
        let Some(entry) = entry else {
            // Many courses leave the program's name out.
            if tables.ic.get(ic_row).is_none_or(|row| row.operation() != Operation::Start) {
                let reason = "defines it, so it has a row even if nothing uses it";
                findings.add(None, || finding("the row of", ABSENT.into(), format!("{name} {right}"), reason));
            }
            continue;
        };
        match entry.get(Role::Address) {
            Some(mine) if symbol.kind != SymbolKind::Equate => {
                let (subject, thing) = (format!("the address of `{name}`"), format!("`{name}`"));
                claims.push(Claim { subject, thing, row: entry.line, ic_row, mine, right });
            }
            Some(mine) if mine == right => {}
            Some(mine) => equates.push((mine.saturating_sub(right), move || {
                let reason = "gives it the value of the operand, not the location counter";
                finding("the value of", mine.to_string(), right.to_string(), reason)
            })),
            None => findings.add(Some(Cause::Rule("unfilled")), || {
                finding("the address of", shown(None), right.to_string(), "defines it, and fills in its row")
            }),
        }
        if let Some(mine) = entry.get(Role::Length).filter(|mine| !is_length(symbol, *mine)) {
            let reason = format!("gives it a length of {}", spelt_count(symbol.length as usize, "word"));
            let finding = || finding("the length of", mine.to_string(), symbol.length.to_string(), &reason);
            findings.add(Some(Cause::Rule("length")), finding);
        }
    }
    addresses::check(program, claims, &mut findings);
    // After the addresses, so that an `EQU` of a shifted symbol joins that finding.
    for (shift, finding) in equates {
        findings.add(Some(Cause::Shift("address", shift)), finding);
    }
    findings
}

/// Courses write 0 or 1 for a symbol that names no data.
fn is_length(symbol: &Symbol, length: i64) -> bool {
    let names_data = matches!(symbol.kind, SymbolKind::Constant | SymbolKind::Storage);
    length == i64::from(symbol.length) || !names_data && (0..=1).contains(&length)
}

fn extra(program: &Program, entry: &Entry<String>, is_repeated: bool) -> Finding {
    const MOST_SEARCHED: usize = 1_000;
    let name = &entry.name;
    let reason = if is_repeated {
        "a symbol has one row; its definition fills in the row that its first use made".to_string()
    } else if Register::named(name).is_some() || Condition::named(name).is_some() || Operation::named(name).is_some() {
        "registers, conditions and mnemonics are not symbols".to_string()
    } else {
        let similar = closest(name, program.assembly.tables.symtab.names().take(MOST_SEARCHED));
        let hint = similar.map_or(String::new(), |similar| format!("; did you mean `{similar}`?"));
        format!("the program has no symbol `{name}`{hint}")
    };
    let mine = format!("{name} {}", shown(entry.get(Role::Address)));
    Finding {
        subject: format!("the row of `{name}`"),
        row: Some(entry.line),
        mine,
        right: ABSENT.into(),
        source: None,
        reason,
    }
}
