//! The tables of pass 1. It counts each program block from 0, and so do the intermediate file and SYMTAB.

use toolchain_bytewise::hex;
use toolchain_machine::table::{Cell, Table};
use toolchain_machine::table_row as row;

use super::{BLOCKS, INTERMEDIATE, LITTAB, OPTAB, SYMTAB, TII, address, by_section};
use crate::assemble::{Block, Forward, Literal, RowKind};
use crate::isa::{Mnemonic, Model};
use crate::program::Program;
use crate::syntax::Operation;

fn optab_of(program: &Program, mnemonics: Vec<Mnemonic>) -> Table<'_> {
    let format = |mnemonic: Mnemonic| match (mnemonic.shape().format(), program.model) {
        (3, Model::Xe) => "3/4".to_string(),
        (format, _) => format.to_string(),
    };
    let row = move |mnemonic: Mnemonic| row![mnemonic.name(), format(mnemonic), Cell::Hex(mnemonic.opcode().into(), 2)];
    Table::new(OPTAB, &["mnemonic", "format", "opcode"], move || mnemonics.clone().into_iter().map(row))
}

pub(super) fn optab(program: &Program) -> Table<'_> {
    optab_of(
        program,
        Mnemonic::ALL.iter().copied().filter(|it| program.model == Model::Xe || it.model() == Model::Sic).collect(),
    )
}

pub(crate) fn used_optab(program: &Program) -> Table<'_> {
    let is_used = |mnemonic: &Mnemonic| {
        program.assembly.statements.iter().any(|it| it.operation == Some(Operation::Instruction(*mnemonic)))
    };
    optab_of(program, Mnemonic::ALL.iter().copied().filter(is_used).collect())
}

pub(super) fn intermediate(program: &Program) -> Table<'_> {
    let (assembly, columns) =
        (&program.assembly, &["section", "line", "address", "block", "label", "operation", "operand"]);
    by_section(program, INTERMEDIATE, columns, move |section| {
        assembly.rows[assembly.sections[section].rows.clone()].iter().map(move |row| {
            let ([label, operation, operand], place) =
                (program.fields_of(row), Some(row).filter(|row| program.has_address(row)));
            let line = (!matches!(row.kind, RowKind::Literal(_))).then(|| program.source().line_number(row.statement));
            row![line, place.map(|row| address(row.location)), place.map(|row| row.block), label, operation, operand]
        })
    })
}

pub(super) fn symtab(program: &Program) -> Table<'_> {
    let assembly = &program.assembly;
    by_section(program, SYMTAB, &["section", "symbol", "address", "kind", "block"], move |section| {
        assembly.symbols[assembly.sections[section].symbols.clone()].iter().filter(|symbol| symbol.is_listed()).map(
            |symbol| {
                row![
                    symbol.name.as_str(),
                    assembly.location_of(symbol).map(address),
                    symbol.kind_letter(),
                    symbol.block
                ]
            },
        )
    })
}

pub(super) fn littab(program: &Program) -> Table<'_> {
    let assembly = &program.assembly;
    by_section(program, LITTAB, &["section", "literal", "value", "length", "address"], move |section| {
        assembly.made_in(section, &assembly.literals, |literal: &Literal| literal.user).iter().map(|literal| {
            let row = &assembly.rows[literal.row];
            row![literal.text.as_str(), hex(assembly.bytes_of(row)), literal.length(), address(assembly.address(row))]
        })
    })
}

pub(crate) fn block_name(block: &Block) -> &str {
    if block.name.is_empty() { "(default)" } else { &block.name }
}

pub(super) fn blocks(program: &Program) -> Table<'_> {
    by_section(program, BLOCKS, &["section", "name", "number", "address", "length"], move |section| {
        let blocks = program.assembly.sections[section].blocks.iter().enumerate();
        blocks.map(|(number, block)| row![block_name(block), number, address(block.address), address(block.length)])
    })
}

pub(super) fn forward_references(program: &Program) -> Table<'_> {
    let assembly = &program.assembly;
    by_section(program, TII, &["section", "symbol", "address"], move |section| {
        let references = assembly.made_in(section, &assembly.forward, |forward: &Forward| forward.row).iter();
        references.map(|forward| row![assembly.name_of(forward.awaited), address(assembly.field_address(forward))])
    })
}
