//! The assembler's tables.

mod ic_text;
mod linker;

use std::collections::HashSet;

use toolchain_assembler::{Base, Content, Ic, IcRow, Incomplete, Operation, SharedName, Sharing, Word};
use toolchain_course::Section;
use toolchain_machine::table::Feature::{
    BlankCells, InObjectFiles, Messages, NeedsSinglePass, OfEachModule, OfTheMachine,
};
use toolchain_machine::table::Phase::{Loading, PassOne, PassTwo};
use toolchain_machine::table::{Cell, ListedPart, Table, TableKind, listing_laid_out};
use toolchain_machine::{Machine, table_row as row};

pub use self::ic_text::Variant;
pub(crate) use self::linker::linktab_rows;
use crate::dialect::split_statement;
use crate::machine::UnderCourse;
use crate::{Built, Program};

pub(crate) const KINDS: [TableKind; 15] = [
    TableKind::new("optab", PassOne, "OPTAB (mnemonic table)").with(&[OfTheMachine]),
    TableKind::new("symtab", PassOne, "SYMTAB (symbol table)"),
    TableKind::new("littab", PassOne, "LITTAB (literal table)"),
    TableKind::new("pooltab", PassOne, "POOLTAB (literal pool table)"),
    TableKind::new("ic1", PassOne, "IC1 (intermediate code, variant I)").with(&[BlankCells]).also_called("ic"),
    TableKind::new("ic2", PassOne, "IC2 (intermediate code, variant II)").with(&[BlankCells]),
    TableKind::new("code", PassTwo, "CODE (machine code)").with(&[InObjectFiles]),
    TableKind::new("tii", PassTwo, "TII (the incomplete instructions that a single pass would patch)")
        .with(&[NeedsSinglePass]),
    TableKind::new("listing", PassTwo, "LISTING (source with its machine code)").with(&[BlankCells, Messages]),
    TableKind::new("xref", PassTwo, "XREF (cross-reference)"),
    TableKind::new("reloctab", Loading, "RELOCTAB (relocation table)").with(&[InObjectFiles, OfEachModule]),
    TableKind::new("linktab", Loading, "LINKTAB (public definitions and external references)")
        .with(&[InObjectFiles, OfEachModule]),
    TableKind::new("modules", Loading, "MODULES (origins and relocation factors)").with(&[InObjectFiles, OfEachModule]),
    TableKind::new("ntab", Loading, "NTAB (name table of the linker)").with(&[InObjectFiles]),
    TableKind::new("memory", Loading, "MEMORY (the program as it is loaded)").with(&[InObjectFiles]),
];

const SYMTAB: &[&str] = &["module", "index", "symbol", "address", "length", "used"];
const LITTAB: &[&str] = &["module", "index", "literal", "address"];
const POOLTAB: &[&str] = &["module", "index", "first", "count"];
const IC: &[&str] = &["module", "lc", "code"];
const CODE: &[&str] = &["module", "address", "word"];
const TII: &[&str] = &["module", "address", "symbol"];
const XREF: &[&str] = &["module", "symbol", "defined", "used"];

/// Each module has its own assembler's tables. If there are several, they are one table with a column for the module.
pub(crate) fn table<'a>(built: &'a Built, key: &str, base: usize) -> Option<Table<'a>> {
    let kind = KINDS.into_iter().find(|kind| kind.key == key)?;
    if kind.phase == Loading {
        return Some(linker::table(built, kind));
    }
    let modules = built.each_module().filter(move |module| !module.is_object_file || kind.has(InObjectFiles));
    let first = modules.clone().next().unwrap_or(built.program()).table(key, base)?;
    let columns = [SYMTAB, LITTAB, POOLTAB, IC, CODE, TII, XREF].into_iter().find(|all| all[1..] == *first.columns);
    Some(match columns {
        _ if key == "listing" => {
            built.program().listing(kind, move || built.source_modules().flat_map(Program::listed_parts))
        }
        Some(columns) if modules.clone().nth(1).is_some() => Table::by_module(kind, columns, true, move || {
            modules.clone().flat_map(move |module| {
                let rows = module.table(kind.key, base).into_iter().flat_map(|table| table.rows());
                rows.map(move |row| (built.name_of(module), row))
            })
        }),
        _ => first,
    })
}

pub(crate) fn used_optab(built: &Built) -> Table<'_> {
    let of_ic = built
        .assembly
        .tables
        .ic
        .iter()
        .filter(|row| !matches!(row.ic, Ic::Literal(_)))
        .map(|row| row.operation().row());
    let shared = built.each_module().flat_map(|module| module.assembly.shared_names()).map(|it| it.sharing.row());
    let used: HashSet<usize> = of_ic.chain(shared).collect();
    built.program().optab(TableKind::new("optab", PassOne, "OPTAB (the mnemonics that this program uses)"), |row| {
        used.contains(&row)
    })
}

/// What a listing shows as the source of a word that continues its statement. Only a literal has any.
pub(crate) fn continuation_text(row: &IcRow) -> String {
    match row.ic {
        Ic::Literal(value) => format!("{:16}='{value}'", ""),
        _ => String::new(),
    }
}

/// `ENTRY` and `EXTRN` are not kept in the IC, but are shown among its rows.
enum IcLine<'a> {
    Row(usize),
    Shared(&'a [SharedName]),
}

impl<'a> Program<'a> {
    fn ic_lines(self) -> impl Iterator<Item = IcLine<'a>> {
        let (ic, mut shared) = (&self.assembly.tables.ic, self.shared_statements().peekable());
        (0..=ic.len()).flat_map(move |index| {
            let is_before = |names: &&[SharedName]| ic.get(index).is_none_or(|row| names[0].statement < row.statement);
            let before: Vec<_> = std::iter::from_fn(|| shared.next_if(is_before)).collect();
            before.into_iter().map(IcLine::Shared).chain((index < ic.len()).then_some(IcLine::Row(index)))
        })
    }

    pub(crate) fn statements_beside(self, key: &str) -> Vec<Cell> {
        let statement = |id| Cell::statement(self.source.text(id), split_statement(self.set, self.source.text(id)));
        let ic = &self.assembly.tables.ic;
        let cell = |line| match line {
            IcLine::Shared(names) => statement(names[0].statement),
            IcLine::Row(index) if index > 0 && ic[index - 1].statement == ic[index].statement => {
                Cell::operand(&continuation_text(&ic[index]))
            }
            IcLine::Row(index) => statement(ic[index].statement),
        };
        match key {
            _ if self.is_object_file => Vec::new(),
            "ic1" | "ic2" => self.ic_lines().map(cell).collect(),
            "code" => self.assembly.code.iter().map(|word| cell(IcLine::Row(word.row as usize))).collect(),
            _ => Vec::new(),
        }
    }

    /// It has a column of lengths only if the course has any but 1.
    fn optab(self, kind: TableKind, is_shown: impl Fn(usize) -> bool) -> Table<'a> {
        let optab = self.set.optab();
        let has_lengths = optab.entries().iter().any(|entry| entry.length > 1);
        let columns = &["mnemonic", "class", "code", "length"][..3 + usize::from(has_lengths)];
        let row = move |row: usize| {
            let entry = &optab[row];
            let length = Some(entry.length).filter(|_| entry.section == Section::Instructions);
            let mut row = row![&*entry.name, entry.class.name(), Cell::Code(entry.code.unwrap_or(0)), length];
            row.truncate(columns.len());
            row
        };
        let of_the_linker = Sharing::ALL.map(Sharing::row).into_iter().filter(|row| optab[*row].taken_by.is_none());
        let shown: Vec<usize> =
            Operation::all_in(self.set).map(Operation::row).chain(of_the_linker).filter(|row| is_shown(*row)).collect();
        Table::new(kind, columns, move || shown.clone().into_iter().map(row))
    }

    /// The table with this key, with its rows numbered from `base`.
    pub fn table(self, key: &str, base: usize) -> Option<Table<'a>> {
        let kind = KINDS.into_iter().find(|kind| kind.key == key)?;
        let (assembly, tables) = (self.assembly, &self.assembly.tables);
        Some(match key {
            "optab" => self.optab(kind, |_| true),
            "symtab" => Table::new(kind, &SYMTAB[1..], move || {
                (base..).zip(tables.symtab.iter()).map(move |(index, (name, symbol))| {
                    let is_own = symbol.defined.is_some() && !assembly.is_external(index - base);
                    row![index, name, symbol.value.filter(|_| is_own), is_own.then_some(symbol.length), symbol.is_used]
                })
            }),
            "littab" => Table::new(kind, &LITTAB[1..], move || {
                let literals = (base..).zip(&tables.littab);
                literals.map(|(index, literal)| row![index, format!("='{}'", literal.value), literal.address])
            }),
            "pooltab" => Table::new(kind, &POOLTAB[1..], move || {
                (base..).zip(&tables.pooltab).map(move |(index, pool)| row![index, pool.first + base, pool.count])
            }),
            "ic1" | "ic2" => Table::new(kind, &IC[1..], move || {
                let variant = if kind.key == "ic1" { Variant::One } else { Variant::Two };
                self.ic_lines().map(move |line| match line {
                    IcLine::Row(index) => {
                        row![tables.ic[index].address(), self.ic_text(&tables.ic[index], variant, base)]
                    }
                    IcLine::Shared(names) => {
                        row![Cell::Empty, self.shared_text(names, |symbol| format!("(S,{:02})", symbol + base))]
                    }
                })
            }),
            "tii" => Table::new(kind, &TII[1..], move || {
                assembly.tii.iter().map(move |entry| row![assembly.code[entry.word].address, self.awaited(entry)])
            }),
            "code" if self.is_object_file => Table::new(kind, &CODE[1..], || {
                let object = &assembly.image.object;
                object.words.iter().map(|(address, word)| row![*address, object.digits.listed(*word)])
            }),
            "code" => Table::new(kind, &CODE[1..], move || {
                assembly.code.iter().map(move |word| row![word.address, self.word_text(word)])
            }),
            "xref" => Table::new(kind, &XREF[1..], move || self.cross_reference()),
            "listing" => self.listing(kind, move || self.listed_parts()),
            _ => return None,
        })
    }

    fn listing<Parts: Iterator<Item = ListedPart> + 'a>(
        self,
        kind: TableKind,
        parts: impl Fn() -> Parts + 'a,
    ) -> Table<'a> {
        let machine = UnderCourse { course: self.assembly.course };
        let rows = move || listing_laid_out(move |text| machine.laid_out(text, true), self.source, parts());
        Table::new(kind, &["line", "address", "word", "source", "message"], rows)
    }

    /// `+04 1 211`, with underscores for an address that is not known.
    pub fn word_text(self, word: &Word) -> String {
        let digits = self.image().object.digits;
        let listed = digits.listed(self.value_of(word));
        match word.content {
            Content::Incomplete(_) => {
                format!("{}{}", &listed[..listed.len() - digits.count()], "_".repeat(digits.count()))
            }
            _ => listed,
        }
    }

    /// The symbol or literal that an entry of the TII waits for.
    pub fn awaited(self, entry: &Incomplete) -> String {
        let assembly = self.assembly;
        match (entry.symbol, assembly.row_of(&assembly.code[entry.word]).operand().map(|operand| operand.base)) {
            (Some(symbol), _) => assembly.tables.symtab.name(symbol).to_string(),
            (None, Some(Base::Literal(literal))) => format!("='{}'", assembly.tables.littab[literal as usize].value),
            _ => String::new(),
        }
    }

    fn listed_parts(self) -> impl Iterator<Item = ListedPart> {
        let (ic, mut words) = (&self.assembly.tables.ic, self.assembly.code.iter());
        ic.iter().enumerate().filter(|(_, row)| row.address().is_some()).map(move |(index, row)| {
            let word = if let Ic::Other(..) = row.ic { None } else { words.next() };
            ListedPart {
                statement: row.statement,
                is_first: index == 0 || ic[index - 1].statement != row.statement,
                address: row.lc.into(),
                word: word.map(|word| self.word_text(word)).into(),
                text: continuation_text(row),
            }
        })
    }

    fn cross_reference(self) -> impl Iterator<Item = Vec<Cell>> {
        let tables = &self.assembly.tables;
        let mut uses = Vec::new();
        for row in &tables.ic {
            let symbols = row.operand().into_iter().flat_map(|operand| tables.symbols(operand));
            uses.extend(symbols.map(|symbol| (symbol as u32, self.source.line_number(row.statement) as u32)));
        }
        let public = self.assembly.shared_names().iter().filter(|it| it.sharing == Sharing::Entry);
        uses.extend(public.map(|it| (it.symbol as u32, self.source.line_number(it.statement) as u32)));
        uses.sort_unstable();
        uses.dedup();
        let mut uses = uses.into_iter().peekable();
        tables.symtab.iter().zip(0..).map(move |((name, symbol), index)| {
            let lines: Vec<_> = std::iter::from_fn(|| Some(uses.next_if(|(of, _)| *of == index)?.1 as usize)).collect();
            let used = if lines.is_empty() { Cell::Empty } else { Cell::Numbers(lines) };
            row![name, symbol.defined.map(|statement| self.source.line_number(statement)), used]
        })
    }
}
