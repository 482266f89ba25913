//! The machine code: a row for each instruction and each value, in order.

use std::collections::HashSet;

use toolchain_bytewise::hex;
use toolchain_bytewise::written::WrittenRow;
use toolchain_machine::compare::{
    ABSENT, Cause, Finding, Findings, Pairing, alignments, best, best_of_first, holding, pairs, quoted,
};
use toolchain_source::Diagnostics;

use super::spellings::{instruction_in, is_spelt_by};
use super::{Radix, Slips};
use crate::isa::Instruction;
use crate::program::{CodeEntry, Meaning, Program};
use crate::syntax::{Directive, Operation};

struct MyRow<'a> {
    row: &'a WrittenRow<'a>,
    address: Option<&'a str>,
    cells: Vec<&'a str>,
    instruction: Option<Instruction>,
}

struct Reading<'a> {
    program: &'a Program,
    slips: &'a Slips<'a>,
    radix: Radix,
    is_explicit_wanted: bool,
    mine: Vec<MyRow<'a>>,
    right: Vec<&'a CodeEntry<'a>>,
}

/// None for a row that has no code, such as that of a `DS`.
fn read<'a>(program: &Program, row: &'a WrittenRow<'a>, has_address: bool) -> Option<MyRow<'a>> {
    let mut cells: Vec<&str> = row.cells().collect();
    let is_symbol = |cell: &str| program.assembly.symbols.get(cell).is_some();
    let has_no_code = |cell: &&str| {
        matches!(Operation::named(cell), Some(Operation::Directive(it)) if it != Directive::Dc) && !is_symbol(cell)
    };
    if cells.iter().take(4).any(has_no_code) {
        return None;
    }
    let address = (has_address && !cells.is_empty()).then(|| cells.remove(0));
    // A label may stand before the statement, which may follow its bytes.
    let label = cells
        .windows(2)
        .take(2)
        .position(|pair| is_symbol(pair[0]) && Operation::named(pair[1]).is_some() && !is_symbol(pair[1]));
    label.map(|at| cells.remove(at));
    if matches!(cells[..], [first, value] if first.eq_ignore_ascii_case("DC") && value.contains(['\'', '('])) {
        cells.remove(0);
    }
    (!cells.is_empty()).then(|| MyRow { row, address, instruction: instruction_in(&cells), cells })
}

pub(super) fn compare(
    program: &Program,
    slips: &Slips,
    written: &[WrittenRow],
    diagnostics: &mut Diagnostics,
) -> Findings {
    let has_digit = |row: &WrittenRow| row.text.contains(|it: char| it.is_ascii_digit());
    let (rows, others): (Vec<_>, Vec<_>) =
        written.iter().partition(|row| has_digit(row) && (!row.is_heading() || row.text.contains(',')));
    let is_known = |row: &WrittenRow| row.is_heading() || read(program, row, false).is_none();
    for row in others.into_iter().filter(|row| !is_known(row)) {
        diagnostics
            .push(row.unreadable("an address, and then bytes in hexadecimal or an instruction such as `L 1,16(0,15)`"));
    }

    let is_explicit_wanted = written.iter().any(|row| row.cells().any(|cell| cell.eq_ignore_ascii_case("explicit")));
    let entries: Vec<CodeEntry> = program.code().collect();
    let addresses = [(true, Radix::Decimal), (true, Radix::Hexadecimal), (false, Radix::Decimal)];
    let readings = pairs([true, false], addresses).filter_map(|(has_constants, (has_address, radix))| {
        let mine: Vec<MyRow> = rows.iter().filter_map(|row| read(program, row, has_address)).collect();
        (has_constants || mine.iter().all(|row| row.instruction.is_some())).then_some(())?;
        let is_reserved = |row: &&WrittenRow| {
            has_address && (row.cells().count() == 1 || row.cells().any(|cell| cell.eq_ignore_ascii_case("DS")))
        };
        let reserved: Vec<&WrittenRow> = rows.iter().copied().filter(is_reserved).collect();
        let right =
            entries.iter().filter(|it| has_constants || matches!(it.meaning, Meaning::Instruction(_))).collect();
        let assumed = holding([
            (!has_constants, "the table leaves out the constants"),
            (!has_address, "the table has no addresses"),
        ]);
        Some(
            Reading { program, slips, radix, is_explicit_wanted, mine, right }
                .findings(&reserved)
                .assuming(assumed)
                .assuming(radix.assumption()),
        )
    });
    best_of_first(rows.len(), readings)
}

impl Reading<'_> {
    /// `reserved` has the rows that give only an address, or a `DS`.
    fn findings(&self, reserved: &[&WrittenRow]) -> Findings {
        let opcode = |instruction: Option<Instruction>| instruction.map(|it| it.mnemonic.opcode());
        let my_keys: Vec<_> = self.mine.iter().map(|row| opcode(row.instruction)).collect();
        let right_keys: Vec<_> = self.right.iter().map(|entry| opcode(instruction_in(&[&hex(entry.bytes)]))).collect();
        let my_addresses: Vec<_> = self.mine.iter().map(|row| self.radix.read(row.address?)).collect();
        let right_addresses: Vec<_> = self.right.iter().map(|entry| Some(i64::from(entry.address))).collect();
        let ways = alignments([&my_keys, &right_keys], Some([&my_addresses, &right_addresses]));
        best(ways.into_iter().map(|pairings| {
            let mut findings = Findings::new(self.mine.len());
            for pairing in pairings {
                match pairing {
                    Pairing::Both { mine, right } => {
                        self.compare_row(&self.mine[mine], self.right[right], &mut findings)
                    }
                    Pairing::Missing { right } => self.add_unpaired(None, Some(self.right[right]), &mut findings),
                    Pairing::Extra { mine, .. } => self.add_unpaired(Some(&self.mine[mine]), None, &mut findings),
                }
            }
            self.check_reserved(reserved, &mut findings);
            findings
        }))
    }

    fn check_reserved(&self, mine: &[&WrittenRow], findings: &mut Findings) {
        let rows = self
            .program
            .assembly
            .rows
            .iter()
            .filter(|row| !mine.is_empty() && self.program.assembly.bytes_of(row).is_empty());
        let addresses: HashSet<i64> =
            rows.flat_map(|row| [row.address, row.address - row.skipped]).map(i64::from).collect();
        for row in mine {
            let Some(address) =
                row.cells().next().and_then(|cell| self.radix.read(cell)).filter(|it| !addresses.contains(it))
            else {
                continue;
            };
            findings.add(Some(Cause::Rule("reserved")), || Finding {
                subject: format!("the row `{}`", quoted(row.text)),
                row: Some(row.line),
                mine: self.radix.write(address),
                right: ABSENT.to_string(),
                source: None,
                reason: "no `DS` or other statement without code has that address".to_string(),
            });
        }
    }

    fn finding(&self, what: &str, mine: Option<&MyRow>, entry: Option<&CodeEntry>) -> Finding {
        let row = entry.and_then(|entry| entry.row).map(|index| &self.program.assembly.rows[index]);
        let (text, own) = (
            row.map(|row| quoted(&self.program.text_of(row))),
            mine.map(|mine| quoted(&mine.row.text.replace(';', " "))),
        );
        Finding {
            subject: format!("{what} `{}`", text.or(own.clone()).unwrap_or_default()),
            row: mine.map(|mine| mine.row.line),
            mine: own.unwrap_or(ABSENT.to_string()),
            right: entry.map_or(ABSENT.to_string(), |it| format!("{} {} {}", it.address, hex(it.bytes), it.explicit())),
            source: row.map(|row| self.program.source().root(row.statement)),
            reason: String::new(),
        }
    }

    fn add_unpaired(&self, mine: Option<&MyRow>, entry: Option<&CodeEntry>, findings: &mut Findings) {
        let reason = "there is a row for each instruction, each value of a `DC` and each literal, and none for a `DS`"
            .to_string();
        findings.add(Some(Cause::Rule(if mine.is_some() { "extra" } else { "missing" })), || Finding {
            reason,
            ..self.finding("the row for", mine, entry)
        });
    }

    fn compare_row(&self, mine: &MyRow, entry: &CodeEntry, findings: &mut Findings) {
        let Some(row) = entry.row else { return };
        let off_by = |cell| self.radix.read(cell).map(|address| address.saturating_sub(entry.address.into()));
        if let Some(cell) = mine.address.filter(|cell| off_by(cell) != Some(0)) {
            let (cause, reason) = self.slips.explain(row, off_by(cell));
            let (own, right) = (cell.to_string(), self.radix.write(entry.address.into()));
            findings.add(cause, || Finding {
                mine: own,
                right,
                reason,
                ..self.finding("the address of", Some(mine), Some(entry))
            });
        }
        if !is_spelt_by(self.program, entry, &mine.cells, self.is_explicit_wanted) {
            let (cause, reason) = self.explain_code(row, entry, mine.instruction);
            findings.add(cause, || Finding { reason, ..self.finding("the code of", Some(mine), Some(entry)) });
        }
    }

    fn explain_code(&self, row: usize, entry: &CodeEntry, mine: Option<Instruction>) -> (Option<Cause>, String) {
        let (program, reaches) = (self.program, self.program.assembly.reaches_of(row));
        let Meaning::Instruction(right) = entry.meaning else {
            return (
                None,
                "a fullword has 4 bytes and a halfword 2, a character is its EBCDIC code, and `A(…)` is the address"
                    .to_string(),
            );
        };
        let (name, opcode) = (right.mnemonic.name(), right.mnemonic.opcode());
        let workings = reaches.iter().map(|reach| format!("; {}", program.working(reach)));
        let general = format!(
            "`{name}` has the opcode {opcode:02X} and the format {}{}",
            right.mnemonic.form().format(),
            workings.collect::<String>()
        );
        let fields =
            mine.filter(|it| it.mnemonic == right.mnemonic).into_iter().flat_map(|it| it.fields().zip(right.fields()));
        let Some(((mine, right), reach)) = fields.zip(reaches).find(|((mine, right), _)| mine != right) else {
            return (None, general);
        };
        let working = program.working(reach);
        if (mine.index, mine.base) == (right.base, right.index) && mine.base != right.base {
            return (Some(Cause::Rule("order")), "in `D(X,B)` the index comes first, and then the base".to_string());
        }
        if mine.base != right.base {
            let rule = "of the bases in force, the one with the smallest displacement from 0 to 4095 is taken, and of equals the higher";
            return (Some(Cause::Rule("base")), format!("{rule}: {working}"));
        }
        let off_by = i64::from(mine.displacement) - i64::from(right.displacement);
        let target = u32::try_from(reach.target)
            .ok()
            .and_then(|target| program.row_index_at(target))
            .filter(|_| reach.base.is_some());
        match target.map(|target| self.slips.explain(target, Some(off_by))) {
            _ if off_by == 0 => (None, format!("the index register is {}, and it comes before the base", right.index)),
            _ if i64::from(mine.displacement) == reach.target => (Some(Cause::Rule("displacement")), working),
            Some((cause, reason)) => (cause, format!("{working}; {reason}")),
            None => (None, working),
        }
    }
}
