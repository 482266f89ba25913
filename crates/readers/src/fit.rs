//! Warnings for tables that were read, but do not fit the intermediate code, and so may be misread.

use std::collections::BTreeSet;

use toolchain_assembler::{Assembly, Ic, IcRow, Operation};
use toolchain_isa::Cell;

use crate::{Reader, WrittenIc};

pub(crate) fn check_fit(reader: &mut Reader, assembly: &Assembly, written: &WrittenIc) {
    let (tables, line) = (&assembly.tables, |row: &IcRow| assembly.map.origin(row.statement).line);
    let has = |operation: Operation| written.rows.iter().any(|row| row.operation == operation);
    // Either of these can rightly put a symbol or a literal anywhere.
    if has(Operation::Equ) || has(Operation::Origin) {
        return;
    }
    let literals: BTreeSet<i64> = tables.littab.iter().filter_map(|literal| Some(literal.address?.into())).collect();
    let covers_a_literal = |row: &&IcRow| {
        let Ic::Other(Operation::Ds, Some(size)) = row.ic else { return false };
        let start = i64::from(row.lc);
        literals.range(start..).next().is_some_and(|literal| literal - start < tables.value(&size, row.lc).unwrap_or(0))
    };
    if let Some(row) = tables.ic.iter().find(covers_a_literal) {
        let help = "if your course swaps the codes of `DC` and `DS`, add or remove `--swap-dl`";
        reader.ambiguous(line(row), "read as a `DS`, this row covers an address in LITTAB", help);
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
