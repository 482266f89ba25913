//! The tables that have a row for each name, in any order: SYMTAB, LITTAB, the blocks and ESTAB.

use toolchain_bytewise::hex;
use toolchain_bytewise::written::{Column, Entry, Keyed, WrittenRow};
use toolchain_machine::compare::{Findings, best, holding, pairs};
use toolchain_source::Diagnostics;

use super::expected::Right;
use super::reasons::explain_address;
use crate::assemble::SymbolKind;
use crate::isa::WORD_MASK;
use crate::program::Program;

/// `reason` tells why the cell in a column of the entry with an index is what it is.
fn compare_rows(
    table: &Keyed<Right>,
    written: &[WrittenRow],
    diagnostics: &mut Diagnostics,
    reason: impl Fn(usize, usize) -> String,
) -> Findings {
    table.compare(written, diagnostics, |pair, column, cell| match pair.right[column] {
        Right::Address { address, start, .. } => explain_address(cell, address, start, || reason(pair.index, column)),
        _ => (None, reason(pair.index, column)),
    })
}

/// The findings of the reading that fits best. The flags of a reading say that the addresses are final, and not
/// counted from the start of their blocks, and that they are written in decimal.
pub(super) fn best_reading(
    program: &Program,
    diagnostics: &mut Diagnostics,
    read: impl Fn(bool, bool, &mut Diagnostics) -> Findings,
) -> Findings {
    let has_blocks = program.assembly.sections.iter().any(|section| section.blocks.len() > 1);
    // From a start of 0, counting in decimal gives the same digits as converting, and it is the likelier slip.
    let may_be_converted = program.modules.iter().any(|module| module.start > 0);
    let readings = pairs(
        [false, true].into_iter().take(1 + usize::from(may_be_converted)),
        [false, true].into_iter().take(1 + usize::from(has_blocks)),
    );
    best(readings.map(|(is_decimal, is_final)| {
        *diagnostics = Diagnostics::default();
        let findings = read(is_final, is_decimal, diagnostics);
        findings.assuming(holding([
            (is_decimal, "the addresses are converted to decimal"),
            (is_final, "the addresses count from the start of the program, and not of their blocks"),
        ]))
    }))
}

pub(super) fn symtab(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    const COLUMNS: [Column; 3] = [Column::required("address"), Column::optional("kind"), Column::optional("block")];
    let assembly = &program.assembly;
    best_reading(program, diagnostics, |is_final, is_decimal, diagnostics| {
        let entries = assembly.symbols.iter().map(|symbol| {
            let value =
                if is_final { symbol.value.as_ref().map(|value| value.constant) } else { assembly.location_of(symbol) };
            let start = assembly.section_of(&assembly.rows[symbol.row]).start;
            let address = value.map_or(Right::Unchecked, |value| Right::Address {
                address: value as u32 & WORD_MASK,
                start,
                is_decimal,
            });
            let right =
                vec![address, Right::Letter(symbol.kind_letter()), symbol.block.map_or(Right::Unchecked, Right::Count)];
            let (source, is_optional) = (Some(program.source().root(symbol.statement)), !symbol.is_listed());
            let right = match symbol.kind {
                SymbolKind::External => vec![Right::Unchecked; 3],
                SymbolKind::SectionName => vec![right[0].clone(), Right::Unchecked, Right::Unchecked],
                _ => right,
            };
            Entry { name: &symbol.name, right, source, is_optional, is_section: false }
        });
        let rule = "SYMTAB has each label once, and each name that `EQU` defines";
        let table = Keyed { noun: "symbol", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: None };
        compare_rows(&table, written, diagnostics, |index, column| match (&assembly.symbols[index], column) {
            (_, 1) => {
                "an address in the program is relative (R), and a number or a distance is absolute (A)".to_string()
            }
            (_, 2) => "blocks are numbered from 0, in the order in which `USE` first names them".to_string(),
            (symbol, _) if symbol.kind == SymbolKind::Equate => {
                "`EQU` gives it the value of its operand, and not LOCCTR; the table has that in hexadecimal".to_string()
            }
            (symbol, _) if symbol.kind == SymbolKind::SectionName => "it is the start of its section".to_string(),
            (symbol, _) => program.rule_for_address(symbol.row),
        })
    })
}

pub(super) fn littab(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    const COLUMNS: [Column; 3] = [Column::required("address"), Column::optional("value"), Column::optional("length")];
    let assembly = &program.assembly;
    best_reading(program, diagnostics, |is_final, is_decimal, diagnostics| {
        let entries = assembly.literals.iter().map(|literal| {
            let (row, source) =
                (&assembly.rows[literal.row], Some(program.source().root(assembly.rows[literal.user].statement)));
            let address = Right::Address {
                address: if is_final { assembly.address(row) } else { row.location },
                start: assembly.section_of(row).start,
                is_decimal,
            };
            let right = vec![address, Right::Code(hex(assembly.bytes_of(row))), Right::Count(row.size)];
            Entry { name: &literal.text, right, source, is_optional: false, is_section: false }
        });
        let rule = "LITTAB has each value once for each pool that it is used in";
        let table = Keyed { noun: "literal", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: None };
        compare_rows(&table, written, diagnostics, |index, column| match column {
            0 => format!(
                "a pool goes at the next `LTORG`, or at the end; {}",
                program.rule_for_address(assembly.literals[index].row)
            ),
            _ => "`=C'…'` has a byte for each character, `=X'…'` one for two digits, and a number three".to_string(),
        })
    })
}

pub(super) fn blocks(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    const COLUMNS: [Column; 3] = [Column::required("address"), Column::required("length"), Column::optional("number")];
    let blocks = program
        .assembly
        .sections
        .iter()
        .flat_map(|section| section.blocks.iter().zip(0..).map(move |it| (section.start, it)));
    let entries = blocks.map(|(start, (block, number))| {
        let right = vec![
            Right::Address { address: block.address, start, is_decimal: false },
            Right::Length(block.length),
            Right::Count(number),
        ];
        let source = Some(program.source().root(program.assembly.rows[block.first_row].statement));
        Entry {
            name: if number == 0 { "default" } else { &block.name },
            right,
            source,
            is_optional: false,
            is_section: false,
        }
    });
    let rule = "the table has the default block, and each block that `USE` names";
    let table = Keyed { noun: "block", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: Some("default") };
    let reasons = [
        "each block starts where the one before it ends",
        "a block's length is its LOCCTR at the end, in hexadecimal, with any literals that were placed in it",
        "blocks are numbered from 0, in the order in which `USE` first names them",
    ];
    compare_rows(&table, written, diagnostics, |_, column| reasons[column].to_string())
}

pub(super) fn estab(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    const COLUMNS: [Column; 2] = [Column::required("address"), Column::optional("length")];
    let Program { image, modules, .. } = program;
    let entries = image.estab.iter().map(|external| {
        let ((name, stem), is_section) = (external.name_and_stem(modules), external.definition.is_none());
        let length = if is_section { Right::Length(modules[external.module].length) } else { Right::Unchecked };
        let right = vec![
            Right::Address { address: external.address, start: image.load_addresses[0], is_decimal: false },
            length,
        ];
        Entry { name, right, source: Some(program.line_of_stem(stem)), is_optional: false, is_section }
    });
    let rule = "ESTAB has each section, and each name in an `EXTDEF`";
    let table = Keyed { noun: "name", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: None };
    compare_rows(&table, written, diagnostics, |index, column| {
        let (external, start) = (&image.estab[index], image.load_addresses[image.estab[index].module]);
        match (column, external.definition, external.module.checked_sub(1)) {
            (1, ..) => "a section's length is in its H record, in hexadecimal".to_string(),
            (_, Some(_), _) => {
                format!("it is CSADDR {start:04X} + {:04X}, from its D record", external.address.wrapping_sub(start))
            }
            (_, None, Some(before)) => format!(
                "the section before it is at {:04X}, and its length is {:04X}",
                image.load_addresses[before], modules[before].length
            ),
            (_, None, None) => {
                "the first section goes at PROGADDR; if yours is another, give it with `--at`".to_string()
            }
        }
    })
}
