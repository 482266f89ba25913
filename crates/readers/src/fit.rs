//! Warnings for tables that were read, but do not fit the intermediate code, and so may be misread.

use std::collections::{BTreeSet, HashMap};

use toolchain_assembler::{Assembly, Ic, IcRow, Operation, Word};
use toolchain_isa::Cell;

use crate::{Reader, WrittenIc};

pub(crate) fn check_fit(reader: &mut Reader, assembly: &Assembly, written: &WrittenIc) {
    let (tables, line) = (&assembly.tables, |row: &IcRow| assembly.map.origin(row.statement).line);
    overwritten_words(reader, assembly);
    let literals: BTreeSet<i64> = tables.littab.iter().filter_map(|literal| Some(literal.address?.into())).collect();
    let covers_a_literal = |row: &&IcRow| {
        let Ic::Other(Operation::Ds, Some(size)) = row.ic else { return false };
        let start = i64::from(row.lc);
        literals.range(start..).next().is_some_and(|literal| literal - start < tables.value(&size, row.lc).unwrap_or(0))
    };
    if let Some(row) = tables.ic.iter().find(covers_a_literal) {
        let help =
            "check the addresses in LITTAB; if your course swaps the codes of `DC` and `DS`, add or remove `--swap-dl`";
        reader.ambiguous(line(row), "read as a `DS`, this row covers the address of a literal", help);
    }
    // Either of these can rightly put a symbol anywhere.
    if written.rows.iter().any(|row| matches!(row.operation, Operation::Equ | Operation::Origin)) {
        return;
    }
    let (cells, first) = (assembly.image.cells(), tables.ic.iter().filter_map(IcRow::address).min().unwrap_or(0));
    let is_stray = |value: i64| match written.has_lc_column {
        // Its `DS` rows may be missing.
        true => value < i64::from(first) / 2,
        false => {
            value != cells.len() as i64
                && usize::try_from(value).ok().and_then(|at| cells.get(at)).is_none_or(|cell| *cell == Cell::Nothing)
        }
    };
    let stray = tables.ic.iter().find_map(|row| {
        let symbol =
            tables.symbols(row.operand()?).find(|symbol| tables.symtab[*symbol].value.is_some_and(is_stray))?;
        Some((row, tables.symtab.name(symbol), tables.symtab[symbol].value?))
    });
    if let Some((row, name, value)) = stray {
        let message = format!("SYMTAB is read as having `{name}` at {value}, where the IC lays nothing out");
        reader.ambiguous(
            line(row),
            message,
            "name the columns of SYMTAB in a header, and check the codes of `DC` and `DS`",
        );
    }
}

/// Only the later of two words at one address reaches the object file. The first such pair is reported.
fn overwritten_words(reader: &mut Reader, assembly: &Assembly) {
    let (digits, mut owners) = (assembly.image.object.digits, HashMap::new());
    let clash = assembly.code.iter().find_map(|word| {
        let earlier: &Word = owners.insert(word.address, word)?;
        let (lost, kept) = (assembly.row_of(earlier), assembly.row_of(word));
        // A literal may be listed both by its pool and in a row of its own.
        let is_same_constant = earlier.value(digits) == word.value(digits) && lost.operation() == kept.operation();
        (!is_same_constant).then_some((lost, kept))
    });
    let Some((lost, kept)) = clash else { return };
    let line = |row: &IcRow| assembly.map.origin(row.statement).line;
    let (row, message) = match (lost.ic, kept.ic) {
        (Ic::Literal(value), _) => (kept, format!("this row overwrites the literal `='{value}'` at {}", kept.lc)),
        (_, Ic::Literal(value)) => {
            (lost, format!("the literal `='{value}'` overwrites this row's word at {}", kept.lc))
        }
        _ => (
            kept,
            format!("this row overwrites the word of line {} at {}", reader.files.line_number(line(lost)), kept.lc),
        ),
    };
    reader.ambiguous(
        line(row),
        message,
        "check that LITTAB and the IC agree on each address, and that no row is missing",
    );
}
