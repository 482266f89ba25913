//! Comparing intermediate code, in either variant.

use toolchain_assembler::{Base, Ic, IcRow, Operation};
use toolchain_isa::Form;
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, Pairing, alignments, best_of_first, quoted};
use toolchain_readers::{Atom, WrittenIc, WrittenRow};
use toolchain_source::Files;

use super::addresses::{self, Claim};
use super::ic_layouts::layouts;
use super::{source_of, statement_text};
use crate::{Program, Variant};

#[derive(Clone, Copy)]
struct Reading<'a> {
    program: &'a Program<'a>,
    /// The student's.
    files: &'a Files,
    has_lc_column: bool,
    /// The numbers of the first rows of SYMTAB and LITTAB.
    symbol_base: i64,
    literal_base: i64,
}

pub(super) fn compare(program: &Program, files: &Files, mut written: WrittenIc) -> Findings {
    let (tables, has_lc_column) = (&program.assembly.tables, written.has_lc_column);
    written.resolve_short_indices(|name| tables.symtab.get(name).is_some());
    let mine = &with_own_rows_for_literals(written.rows);
    let key = |operation: Operation| (operation.class() as u8, operation.code());
    // A row that has no address is known by its operation.
    let place = |address: Option<i64>, operation| address.ok_or(key(operation));
    let my_keys: Vec<_> = mine.iter().map(|row| key(row.operation)).collect();
    let my_places: Vec<_> = mine.iter().map(|row| place(row.lc, row.operation)).collect();
    let layouts = layouts(&tables.ic, mine, has_lc_column);
    let readings = layouts.iter().flat_map(|layout| {
        let rows = || layout.rows.iter().map(|row| &tables.ic[*row]);
        let keys: Vec<_> = rows().map(|row| key(row.operation())).collect();
        let places: Vec<_> = rows().map(|row| place(row.address().map(i64::from), row.operation())).collect();
        let ways = alignments([&my_keys, &keys], has_lc_column.then_some([&my_places, &places]));
        ways.into_iter().flat_map(move |pairings| {
            [(1, 1), (0, 0), (1, 0), (0, 1)].into_iter().map(move |(symbol_base, literal_base)| {
                let reading = Reading { program, files, has_lc_column, symbol_base, literal_base };
                reading
                    .compare(mine, &layout.rows, &pairings)
                    .assuming(&layout.assumptions)
                    .assuming(reading.assumption())
            })
        })
    });
    best_of_first(mine.len().max(tables.ic.len()), readings)
}

/// Some programs write `(AD,05)` once for each literal, with the literal beside it.
fn with_own_rows_for_literals(written: Vec<WrittenRow>) -> Vec<WrittenRow> {
    let mut rows = Vec::new();
    let mut placing = None;
    for mut row in written {
        let literal = row.literal.take();
        let own_row = literal.map(|atom| WrittenRow {
            operation: Operation::Dc,
            label: None,
            terms: vec![(false, atom)],
            ..row.clone()
        });
        row.lc = row.lc.filter(|_| own_row.is_none());
        let is_repeat = own_row.is_some() && placing == Some(row.operation);
        placing = own_row.is_some().then_some(row.operation);
        rows.extend((!is_repeat).then_some(row).into_iter().chain(own_row));
    }
    rows
}

/// An operand's symbols with their signs, its literal and its number.
#[derive(Default, PartialEq, Eq)]
struct Meaning {
    symbols: Vec<(bool, i64)>,
    literal: Option<i64>,
    number: i64,
}

impl Meaning {
    fn add(&mut self, is_negative: bool, number: i64) {
        self.number = if is_negative { self.number.saturating_sub(number) } else { self.number.saturating_add(number) };
    }
}

impl Reading<'_> {
    fn assumption(self) -> Option<&'static str> {
        let tables = &self.program.assembly.tables;
        match (self.symbol_base == 0 && !tables.symtab.is_empty(), self.literal_base == 0 && !tables.littab.is_empty())
        {
            (true, true) => Some("SYMTAB and LITTAB count from 0"),
            (true, false) => Some("SYMTAB counts from 0"),
            (false, true) => Some("LITTAB counts from 0"),
            (false, false) => None,
        }
    }

    /// Whether pass II could do without the operand of a directive.
    fn can_spare_operand(self, row: &IcRow) -> bool {
        let assembly = self.program.assembly;
        let first_instruction = || assembly.tables.ic.iter().find(|row| matches!(row.ic, Ic::Instruction { .. }));
        match row.operation() {
            Operation::Start | Operation::Origin => self.has_lc_column,
            Operation::End => first_instruction().is_none_or(|first| first.lc == assembly.image.object.entry),
            _ => true,
        }
    }

    fn compare(self, mine: &[WrittenRow], right: &[usize], pairings: &[Pairing]) -> Findings {
        let ic = &self.program.assembly.tables.ic;
        let (mut findings, mut claims) = (Findings::new(mine.len()), Vec::new());
        for pairing in pairings {
            match *pairing {
                Pairing::Both { mine: row, right: index } => {
                    let (written, ic_row) = (&mine[row], right[index]);
                    if let Some((cause, reason)) = self.difference(written, &ic[ic_row]) {
                        findings.add(cause, || self.finding(Some(written), &ic[ic_row], reason));
                    }
                    if let (Some(lc), Some(address)) = (written.lc, ic[ic_row].address()) {
                        let thing = self.name(&ic[ic_row]);
                        let subject = format!("the LC of {thing}");
                        claims.push(Claim {
                            subject,
                            thing,
                            row: written.line,
                            ic_row,
                            mine: lc,
                            right: address.into(),
                        });
                    }
                }
                Pairing::Missing { right: index } => {
                    let row = &ic[right[index]];
                    let reason = "each statement, each value of a `DC` and each literal has a row".to_string();
                    findings.add(Some(Cause::Rule(row.operation().name())), || self.finding(None, row, reason));
                }
                Pairing::Extra { mine: row, before } => findings.add(None, || Finding {
                    subject: "an extra row".to_string(),
                    row: Some(mine[row].line),
                    mine: quoted(self.files.text(mine[row].line)),
                    right: ABSENT.into(),
                    source: right.get(before).and_then(|next| source_of(self.program, ic[*next].statement)),
                    reason: format!("the program has no `{}` before this point", mine[row].operation.name()),
                }),
            }
        }
        addresses::check(self.program, claims, &mut findings);
        findings
    }

    fn name(self, row: &IcRow) -> String {
        match row.ic {
            Ic::Literal(value) => format!("`='{value}'`"),
            _ => format!("`{}`", statement_text(self.program, row.statement)),
        }
    }

    fn finding(self, written: Option<&WrittenRow>, row: &IcRow, reason: String) -> Finding {
        let base = self.symbol_base as usize;
        Finding {
            subject: format!("the row of {}", self.name(row)),
            row: written.map(|written| written.line),
            mine: written.map_or(ABSENT.into(), |written| quoted(self.files.text(written.line))),
            right: self.program.ic_text(row, Variant::One, base),
            source: source_of(self.program, row.statement),
            reason,
        }
    }

    fn difference(self, written: &WrittenRow, row: &IcRow) -> Option<(Option<Cause>, String)> {
        let operation = row.operation();
        if written.operation != operation {
            let is_swapped =
                written.operation.class() == operation.class() && operation.class() == Operation::Dc.class();
            let hint = if is_swapped { "; if your course swaps `DC` and `DS`, use `--swap-dl`" } else { "" };
            let reason =
                format!("`{}` is ({},{:02}){hint}", operation.name(), operation.class().name(), operation.code());
            return Some((Some(Cause::Rule(if is_swapped { "DC and DS" } else { operation.name() })), reason));
        }
        if let Ic::Instruction { opcode, digit, .. } = row.ic
            && written.digit != digit
        {
            let (cause, reason) = match opcode.form() {
                Form::ConditionAndMemory => {
                    ("condition", "`LT LE EQ GT GE ANY NE` count from 1, or from 0 with `--condition-base 0`")
                }
                _ => ("register", "`AREG` to `DREG` are 1 to 4"),
            };
            return Some((Some(Cause::Rule(cause)), reason.to_string()));
        }
        let symtab = &self.program.assembly.tables.symtab;
        let is_defined_here = |number: i64| {
            let index =
                usize::try_from(number.saturating_sub(self.symbol_base)).ok().filter(|index| *index < symtab.len());
            index.is_some_and(|index| {
                symtab[index].defined == Some(row.statement) || symtab[index].known == row.statement
            })
        };
        if let Some(number) = written.label.filter(|number| !is_defined_here(*number)) {
            return Some((
                Some(Cause::Rule("symbol number")),
                format!("row {number} of SYMTAB is not the label of this statement"),
            ));
        }
        self.operand_difference(written, row)
    }

    fn operand_difference(self, written: &WrittenRow, row: &IcRow) -> Option<(Option<Cause>, String)> {
        let tables = &self.program.assembly.tables;
        let right = self.right_meaning(row);
        let mine = self.written_meaning(written, row, right.literal);
        if mine == right && written.index == row.operand().and_then(|operand| operand.index) {
            return None;
        }
        // A directive's operand may be left out, or worked out already.
        let is_directive = !matches!(row.ic, Ic::Instruction { .. });
        if is_directive && written.terms.is_empty() {
            let reason = format!("pass II needs the operand of `{}`", row.operation().name());
            return (!self.can_spare_operand(row)).then_some((None, reason));
        }
        if is_directive && self.value(&mine).is_some_and(|value| self.value(&right) == Some(value)) {
            return None;
        }
        Some(match (right.literal, right.symbols.first()) {
            (Some(index), _) if mine.literal != right.literal => {
                let (value, number) = (tables.littab[index as usize].value, index + self.literal_base);
                let reason = format!(
                    "this `='{value}'` is row {number} of LITTAB; equal literals share a row only within a pool"
                );
                (Some(Cause::Rule("literal number")), reason)
            }
            (_, Some((_, index))) if mine.symbols != right.symbols => {
                let (name, number) = (tables.symtab.name(*index as usize), index + self.symbol_base);
                let reason = format!(
                    "`{name}` is row {number} of SYMTAB, which takes each symbol as it is first used or defined"
                );
                (Some(Cause::Rule("symbol number")), reason)
            }
            (None, None) => (None, format!("the operand is the constant {}", right.number)),
            _ => (None, "the operand keeps the numbers and the index register of the source".to_string()),
        })
    }

    fn right_meaning(self, row: &IcRow) -> Meaning {
        let mut meaning = Meaning::default();
        if let Ic::Constant(value) | Ic::Literal(value) = row.ic {
            meaning.number = value;
        }
        let Some(operand) = row.operand() else { return meaning };
        meaning.number = operand.offset;
        if let Base::Literal(index) = operand.base {
            meaning.literal = Some(index.into());
        }
        for term in self.program.assembly.tables.terms(operand) {
            match term.symbol {
                Some(symbol) => meaning.symbols.push((term.is_negative, symbol.into())),
                None => meaning.add(term.is_negative, row.lc.into()),
            }
        }
        meaning
    }

    /// A literal that is written out means `expected` if it has that one's value.
    fn written_meaning(self, written: &WrittenRow, row: &IcRow, expected: Option<i64>) -> Meaning {
        const UNKNOWN: i64 = -1;
        let tables = &self.program.assembly.tables;
        let value_of = |index: i64| Some(tables.littab.get(usize::try_from(index).ok()?)?.value);
        let is_instruction = matches!(row.ic, Ic::Instruction { .. });
        let mut meaning = Meaning::default();
        for (is_negative, atom) in &written.terms {
            match atom {
                Atom::Symbol(number) => meaning.symbols.push((*is_negative, number.saturating_sub(self.symbol_base))),
                Atom::Name(name) => meaning
                    .symbols
                    .push((*is_negative, tables.symtab.position(name).map_or(UNKNOWN, |index| index as i64))),
                Atom::Literal(number) => match value_of(number.saturating_sub(self.literal_base)) {
                    Some(value) if !is_instruction => meaning.add(*is_negative, value),
                    _ => meaning.literal = Some(number.saturating_sub(self.literal_base)),
                },
                Atom::LiteralValue(value) if is_instruction => {
                    meaning.literal = expected.filter(|index| value_of(*index) == Some(*value)).or(Some(UNKNOWN))
                }
                Atom::Number(value) | Atom::LiteralValue(value) => meaning.add(*is_negative, *value),
                Atom::Here => meaning.add(*is_negative, row.lc.into()),
            }
        }
        meaning
    }

    fn value(self, meaning: &Meaning) -> Option<i64> {
        let symtab = &self.program.assembly.tables.symtab;
        let mut sum = Meaning { number: meaning.number, ..Meaning::default() };
        for (is_negative, index) in &meaning.symbols {
            sum.add(*is_negative, symtab[usize::try_from(*index).ok().filter(|index| *index < symtab.len())?].value?);
        }
        meaning.literal.is_none().then_some(sum.number)
    }
}
