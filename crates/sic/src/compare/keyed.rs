//! The tables that have a row for each name, in any order: SYMTAB, LITTAB, the blocks and ESTAB.

use std::collections::{HashMap, VecDeque};

use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, best, holding, pairs, quoted};
use toolchain_source::{Diagnostics, Span};

use super::cells::{Column, Pair, Right, compare_cells};
use super::reasons::explain_address;
use crate::assemble::SymbolKind;
use crate::isa::{WORD_MASK, hex};
use crate::program::Program;
use crate::syntax::constants::hexadecimal;
use crate::written::WrittenRow;

const fn column(name: &'static str, is_required: bool) -> Column {
    Column { name, is_required }
}

/// A row of the right table.
struct Entry<'a> {
    name: &'a str,
    right: Vec<Right>,
    source: Option<Span>,
    /// Courses differ on whether the table has it.
    is_optional: bool,
    /// A section's name may also stand beside a symbol, which is then the name of the row.
    is_section: bool,
}

struct Keyed<'a> {
    /// What a row is about, and which of those the table has.
    noun: &'static str,
    rule: &'static str,
    columns: &'static [Column],
    entries: Vec<Entry<'a>>,
    /// The name of a row that has none.
    unnamed: Option<&'static str>,
}

fn key(name: &str) -> String {
    name.trim_start_matches('=').to_uppercase()
}

impl Keyed<'_> {
    /// `reason` tells why the cell in a column of the entry with an index is what it is.
    fn compare(
        &self,
        written: &[WrittenRow],
        is_decimal: bool,
        diagnostics: &mut Diagnostics,
        reason: impl Fn(usize, usize) -> String,
    ) -> Findings {
        let mut unmatched: HashMap<String, VecDeque<usize>> = HashMap::new();
        self.entries
            .iter()
            .enumerate()
            .for_each(|(index, entry)| unmatched.entry(key(entry.name)).or_default().push_back(index));
        let (mut paired, mut extra, mut header) = (Vec::new(), Vec::new(), String::new());
        for row in written {
            let mut cells: Vec<&str> = row.cells().collect();
            let has_number = cells.iter().any(|cell| cell.contains(|it: char| it.is_ascii_digit()));
            let entry_of = |cell: &str| unmatched.get(&key(cell))?.front().copied();
            let named = cells.iter().enumerate().filter_map(|(position, cell)| Some((position, entry_of(cell)?)));
            let found = named
                .min_by_key(|(_, index)| self.entries[*index].is_section || self.entries[*index].is_optional)
                .map(|(position, index)| (Some(position), index));
            let is_unnamed = cells.iter().all(|cell| hexadecimal(cell).is_some());
            match found.or_else(|| Some((None, entry_of(self.unnamed.filter(|_| is_unnamed)?)?))) {
                _ if row.is_heading()
                    && (found.is_none() || !has_number || row.text.to_lowercase().contains("program ")) =>
                {
                    header += &row.text.to_lowercase()
                }
                Some((position, index)) => {
                    let Entry { name, right, source, .. } = &self.entries[index];
                    unmatched.get_mut(&key(name)).and_then(VecDeque::pop_front);
                    position.map(|position| cells.remove(position));
                    paired.push(Pair {
                        subject: format!("`{name}`"),
                        line: row.line,
                        cells,
                        right: right.clone(),
                        source: *source,
                        index,
                    });
                }
                None if cells.len() > 1 && cells.iter().any(|cell| hexadecimal(cell).is_some()) => extra.push(row),
                None => diagnostics.push(row.unreadable(&format!("a {} and its address", self.noun))),
            }
        }

        let mut findings = Findings::new(paired.len() + extra.len());
        compare_cells(self.columns, &paired, &header, is_decimal, &mut findings, |pair, column, cell| {
            match pair.right[column] {
                Right::Address { address, start } => {
                    explain_address(cell, address, start, || reason(pair.index, column))
                }
                _ => (None, reason(pair.index, column)),
            }
        });
        let mut missing: Vec<usize> =
            unmatched.into_values().flatten().filter(|index| !self.entries[*index].is_optional).collect();
        missing.sort_unstable();
        for Entry { name, right, source, .. } in missing.into_iter().map(|index| &self.entries[index]) {
            let (subject, right) = (format!("the {} `{name}`", self.noun), format!("{name} {}", right[0].text()));
            findings.add(Some(Cause::Rule("missing")), || Finding {
                subject,
                row: None,
                mine: ABSENT.into(),
                right,
                source: *source,
                reason: self.rule.into(),
            });
        }
        for row in extra {
            let (subject, mine) = (format!("the row `{}`", quoted(row.text)), quoted(row.text));
            findings.add(Some(Cause::Rule("extra")), || Finding {
                subject,
                row: Some(row.line),
                mine,
                right: ABSENT.into(),
                source: None,
                reason: self.rule.into(),
            });
        }
        findings.assuming(holding([(is_decimal, "the addresses are converted to decimal")]))
    }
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
        findings.assuming(holding([(
            is_final,
            "the addresses count from the start of the program, and not of their blocks",
        )]))
    }))
}

pub(super) fn symtab(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    const COLUMNS: [Column; 3] = [column("address", true), column("kind", false), column("block", false)];
    let assembly = &program.assembly;
    best_reading(program, diagnostics, |is_final, is_decimal, diagnostics| {
        let entries = assembly.symbols.iter().map(|symbol| {
            let value =
                if is_final { symbol.value.as_ref().map(|value| value.constant) } else { assembly.location_of(symbol) };
            let start = assembly.section_of(&assembly.rows[symbol.row]).start;
            let address =
                value.map_or(Right::Unchecked, |value| Right::Address { address: value as u32 & WORD_MASK, start });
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
        table.compare(written, is_decimal, diagnostics, |index, column| match (&assembly.symbols[index], column) {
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
    const COLUMNS: [Column; 3] = [column("address", true), column("value", false), column("length", false)];
    let assembly = &program.assembly;
    best_reading(program, diagnostics, |is_final, is_decimal, diagnostics| {
        let entries = assembly.literals.iter().map(|literal| {
            let (row, source) =
                (&assembly.rows[literal.row], Some(program.source().root(assembly.rows[literal.user].statement)));
            let address = Right::Address {
                address: if is_final { assembly.address(row) } else { row.location },
                start: assembly.section_of(row).start,
            };
            let right = vec![address, Right::Code(hex(assembly.bytes_of(row))), Right::Count(row.size)];
            Entry { name: &literal.text, right, source, is_optional: false, is_section: false }
        });
        let rule = "LITTAB has each value once for each pool that it is used in";
        let table = Keyed { noun: "literal", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: None };
        table.compare(written, is_decimal, diagnostics, |index, column| match column {
            0 => format!(
                "a pool goes at the next `LTORG`, or at the end; {}",
                program.rule_for_address(assembly.literals[index].row)
            ),
            _ => "`=C'…'` has a byte for each character, `=X'…'` one for two digits, and a number three".to_string(),
        })
    })
}

pub(super) fn blocks(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    const COLUMNS: [Column; 3] = [column("address", true), column("length", true), column("number", false)];
    let blocks = program
        .assembly
        .sections
        .iter()
        .flat_map(|section| section.blocks.iter().zip(0..).map(move |it| (section.start, it)));
    let entries = blocks.map(|(start, (block, number))| {
        let right =
            vec![Right::Address { address: block.address, start }, Right::Length(block.length), Right::Count(number)];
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
    table.compare(written, false, diagnostics, |_, column| reasons[column].to_string())
}

pub(super) fn estab(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    const COLUMNS: [Column; 2] = [column("address", true), column("length", false)];
    let Program { image, modules, .. } = program;
    let entries = image.estab.iter().map(|external| {
        let ((name, stem), is_section) = (external.name_and_stem(modules), external.definition.is_none());
        let length = if is_section { Right::Length(modules[external.module].length) } else { Right::Unchecked };
        let right = vec![Right::Address { address: external.address, start: image.load_addresses[0] }, length];
        Entry { name, right, source: Some(program.line_of_stem(stem)), is_optional: false, is_section }
    });
    let rule = "ESTAB has each section, and each name in an `EXTDEF`";
    let table = Keyed { noun: "name", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: None };
    table.compare(written, false, diagnostics, |index, column| {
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
