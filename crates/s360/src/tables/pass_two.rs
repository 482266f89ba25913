//! The tables of pass 2.

use toolchain_bytewise::{LinesOfUse, abridged_hex, hex};
use toolchain_machine::table::{self, Cell, ListedPart, Table};
use toolchain_machine::{BuiltProgram, Machine, table_row as row};

use super::{BT, CODE, LISTING, XREF, by_module};
use crate::assemble::{RowKind, SymbolKind};
use crate::program::{CodeEntry, Program};

pub(super) fn bt(program: &Program) -> Table<'_> {
    Table::new(BT, &["line", "register", "contents"], || {
        program.assembly.base_entries.iter().map(|entry| {
            let contents = entry.contents.as_ref().map(|contents| contents.constant);
            row![program.source().line_number(entry.statement), u32::from(entry.register), contents]
        })
    })
}

pub(super) fn code(program: &Program) -> Table<'_> {
    by_module(program, CODE, &["module", "address", "bytes", "explicit"], || {
        program.code().map(|(deck, it)| {
            let explicit = it.number().map_or_else(|| it.explicit(program.set).into(), Cell::Number);
            (deck, row![it.address, hex(it.bytes), explicit])
        })
    })
}

pub(crate) fn statements_beside_code(program: &Program) -> Vec<Cell> {
    let mut last_statement = None;
    let cell = |(_, CodeEntry { row, .. })| {
        let Some((index, row)) = row.map(|index| (index, &program.assembly.rows[index])) else { return Cell::Empty };
        let (text, is_new) =
            (program.source().text(row.statement), last_statement.replace(row.statement) != Some(row.statement));
        match row.kind {
            RowKind::Literal(_) => Cell::operand(&program.part_text(index)),
            _ if is_new => Cell::statement(text, program.set.split(text)),
            _ => Cell::Empty,
        }
    };
    program.code().map(cell).collect()
}

pub(super) fn listing(program: &Program) -> Table<'_> {
    let assembly = &program.assembly;
    let part = move |index: usize| {
        let row = &assembly.rows[index];
        let is_first = index == 0 || assembly.rows[index - 1].statement != row.statement;
        // An `EQU` is listed with the value that it gives.
        let value = || {
            let (text, statement) = program.statement_of(row);
            let symbol = assembly.symbol_in(row.statement, &text[statement.label.clone()]);
            symbol.filter(|it| it.kind == SymbolKind::Equate && it.row == index)?.number()
        };
        let bytes = assembly.bytes_of(row);
        ListedPart {
            statement: row.statement,
            is_first,
            address: program.has_address(row).then_some(i64::from(row.address)).or_else(value).into(),
            word: abridged_hex(bytes).into(),
            text: if is_first { String::new() } else { program.part_text(index) },
        }
    };
    let rows = move || table::listing(&program.set, program.source(), (0..assembly.rows.len()).map(part));
    Table::new(LISTING, &["line", "address", "word", "source", "message"], rows)
}

pub(super) fn xref(program: &Program) -> Table<'_> {
    let (symbols, source) = (&program.assembly.symbols, program.source());
    by_module(program, XREF, &["module", "symbol", "defined", "used"], move || {
        let (mut order, uses) = (Vec::from_iter(0..symbols.len()), LinesOfUse::new(source, &program.assembly.uses));
        order.sort_by_cached_key(|index| (symbols[*index].section, symbols.name(*index).to_uppercase()));
        order.into_iter().map(move |index| {
            let cells = row![symbols.name(index), source.line_number(symbols[index].statement), uses.of(index)];
            (program.deck_of_section[symbols[index].section], cells)
        })
    })
}
