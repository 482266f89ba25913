//! A program as it is handed across the seam.

use std::cell::OnceCell;

use toolchain_assembler::{Assembly, Ic, disassemble_in};
use toolchain_course::{Change, Entry, Section};
use toolchain_isa::Cell;
use toolchain_machine::table::{self, Phase, Table};
use toolchain_machine::{
    AssemblyReplay, BuiltProgram, Input, Part, PartKind, Processor, SharedNames, Source, SteppedProcessor, Symbol,
    Working,
};
use toolchain_marking::{Marked, Reading, Spec};
use toolchain_sheets::Line;
use toolchain_source::{Diagnostics, FileId, SourceMap, Span, StatementId};

use crate::linker::{self, Link, Module, Written};
use crate::run::{Running, Stepped};
use crate::tables::{KINDS, continuation_text};
use crate::{Addresses, Program, compare, replay, tables};

pub struct Built {
    pub(crate) input: Input,
    /// The program as it runs, with the statements and the messages of all its modules.
    pub(crate) assembly: Assembly,
    pub(crate) is_object_file: bool,
    pub(crate) addresses: OnceCell<Addresses>,
    /// Most programs are one module that stays where it is. Then `assembly` is its own, there are none of these,
    /// and `link` is needed only for the linker's tables.
    pub(crate) modules: Vec<Module>,
    /// For each of those, how many rows of the IC and how many symbols the ones before it have.
    pub(crate) firsts: Vec<(usize, usize)>,
    pub(crate) object_lines: Vec<(u32, Span)>,
    pub(crate) link: OnceCell<Link>,
}

impl Built {
    pub fn new(input: Input, assembly: Assembly) -> Built {
        let (addresses, modules, firsts, object_lines, link) = Default::default();
        Built { input, assembly, is_object_file: false, addresses, modules, firsts, object_lines, link }
    }

    pub fn into_assembly(self) -> Assembly {
        self.assembly
    }

    /// The whole program, at the addresses where it runs.
    pub(crate) fn program(&self) -> Program<'_> {
        let Input { files, file, options, linked, .. } = &self.input;
        let program = Program::new(files, *file, &self.assembly, *options, self.is_object_file, &self.addresses);
        Program { source: program.source.linking(linked), object_lines: &self.object_lines, ..program }
    }
}

impl BuiltProgram for Built {
    fn source(&self) -> Source<'_> {
        self.program().source
    }

    fn source_mut(&mut self) -> (&mut SourceMap, &mut Diagnostics) {
        (&mut self.assembly.map, &mut self.assembly.diagnostics)
    }

    fn machine_title(&self) -> &'static str {
        "Dhamdhere's machine"
    }

    fn is_for_another_machine(&self) -> bool {
        self.assembly.is_for_another_machine
    }

    fn shares_names(&self) -> bool {
        let shares =
            |it: &linker::ObjectModule| !it.definitions.is_empty() || it.fields.iter().any(|it| it.symbol.is_some());
        self.is_linked() && self.link().modules().iter().any(shares)
    }

    fn shared_names(&self) -> SharedNames {
        self.link().shared_names()
    }

    /// A plain object file has no RELOCTAB from which an object module could be made.
    fn object_text(&self) -> String {
        let is_asked_for = self.input.options.linking.is_relocatable && !self.is_object_file;
        match is_asked_for || self.has_object_modules() {
            true => {
                self.link().modules().iter().flat_map(|it| Written::new(it).lines).map(|line| line + "\n").collect()
            }
            false => self.module(0).image().object.to_text(),
        }
    }

    fn disassembly(&self) -> String {
        match self.has_object_modules() {
            true => {
                self.link().modules().iter().map(|module| linker::disassembly(module, self.program().set)).collect()
            }
            false => disassemble_in(self.program().set, &self.module(0).image().object),
        }
    }

    fn table(&self, key: &str, base: usize) -> Option<Table<'_>> {
        tables::table(self, key, base)
    }

    fn statements_beside(&self, key: &str) -> Vec<table::Cell> {
        self.each_module().flat_map(|module| module.statements_beside(key)).collect()
    }

    fn needs_table(&self, key: &str) -> bool {
        self.is_linked() || KINDS.iter().any(|kind| kind.key == key && kind.phase != Phase::Loading)
    }

    fn used_part(&self, key: &str) -> Option<Table<'_>> {
        (key == "optab").then(|| tables::used_optab(self))
    }

    fn operand_codes(&self) -> Vec<(&str, u8)> {
        let is_operand = |it: &&Entry| matches!(it.section, Section::Registers | Section::Conditions) && it.is_usable();
        let entries = self.program().set.optab().entries().iter().filter(is_operand);
        entries.filter_map(|entry| Some((entry.name.as_str(), entry.code?))).collect()
    }

    fn size(&self) -> usize {
        self.program().size().max(self.assembly.image.object.words.len())
    }

    fn spec(&self, key: &str, reading: &Reading) -> Option<Spec<'_>> {
        compare::spec(self, key, reading)
    }

    fn renumbering(&self, key: &str, lines: &[Line], marked: &Marked) -> Vec<Change> {
        self.source_modules().next().map(|first| first.renumbering(key, lines, marked)).unwrap_or_default()
    }

    /// Each row of the intermediate code is a part.
    fn part(&self, index: usize) -> Option<Part> {
        let row = self.assembly.tables.ic.get(index)?;
        let kind = match row.ic {
            Ic::Instruction { .. } => PartKind::Instruction,
            Ic::Constant(_) | Ic::Literal(_) => PartKind::Constant,
            Ic::Other(..) => PartKind::Directive,
        };
        Some(Part::new(row.statement, row.address(), kind))
    }

    fn part_text(&self, index: usize) -> String {
        self.assembly.tables.ic.get(index).map(continuation_text).unwrap_or_default()
    }

    fn assembled_address(&self, index: usize) -> Option<u32> {
        let (module, row) = self.module_of_row(index);
        module.assembly.tables.ic.get(row)?.address()
    }

    fn working(&self, index: usize) -> Option<Working> {
        let (module, row) = self.module_of_row(index);
        module.working(row)
    }

    fn symbols(&self) -> Vec<Option<Symbol<'_>>> {
        self.each_module().flat_map(Program::symbols).collect()
    }

    fn describe_symbol(&self, index: usize) -> String {
        let module = self.module(self.firsts.partition_point(|(_, first)| *first <= index).saturating_sub(1));
        module.describe_symbol(index - module.first_symbol)
    }

    fn section_of(&self, statement: StatementId) -> usize {
        self.link.get().map_or(0, |link| link.modules_of(self.source().root(statement).file).start)
    }

    fn loaded_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        let has_object_file = self.is_object_file || self.modules.iter().any(|it| it.statements.is_none());
        let words = self.assembly.image.object.words.iter().take_while(move |_| has_object_file);
        Box::new(words.map(|(address, _)| *address).filter(|address| self.statement_at(*address).is_none()))
    }

    fn instruction_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        let cells = (0..).zip(self.assembly.image.cells());
        Box::new(cells.filter(|(_, cell)| **cell == Cell::Instruction).map(|(address, _)| address))
    }

    fn statement_at(&self, address: u32) -> Option<StatementId> {
        self.program().statement_at(address)
    }

    fn line_of(&self, address: u32) -> Option<(FileId, usize)> {
        let line = self.assembly.map.root(self.program().place_of(address)?.origin(&self.assembly.map));
        Some((line.file, self.input.files.line_number(line)))
    }

    fn instruction_text(&self, address: u32) -> String {
        let (program, digits) = (self.program(), self.assembly.image.object.digits);
        let instruction = program.set.decode(program.loaded_word(address).unwrap_or(0), digits);
        format!("{address:03}  {}", instruction.map(|instruction| program.spell(instruction)).unwrap_or_default())
    }

    fn processor(&self) -> Box<dyn Processor + '_> {
        Box::new(Running::new(self.program()))
    }

    fn stepped_processor(&self) -> Box<dyn SteppedProcessor + '_> {
        Box::new(Stepped::new(self.program()))
    }

    fn assembly_replay(&self) -> Box<dyn AssemblyReplay + '_> {
        replay::replay(self)
    }
}
