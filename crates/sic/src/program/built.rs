//! A program as it is handed across the seam.

use toolchain_bytewise::LoadedProgram;
use toolchain_course::Change;
use toolchain_machine::table::Table;
use toolchain_machine::{
    AssemblyReplay, BuiltProgram, Part, PartKind, Processor, SharedNames, Source, SteppedProcessor, Symbol, Working,
};
use toolchain_marking::{Marked, Reading, Spec};
use toolchain_sheets::Line;
use toolchain_source::{Diagnostics, FileId, SourceMap, StatementId};

use super::Program;
use crate::assemble::RowKind;
use crate::isa::Register;
use crate::object::Module;
use crate::run::{Running, Stepped};
use crate::syntax::Directive;
use crate::{compare, disassemble, tables};

impl BuiltProgram for Program {
    fn source(&self) -> Source<'_> {
        Program::source(self)
    }

    fn source_mut(&mut self) -> (&mut SourceMap, &mut Diagnostics) {
        (&mut self.map, &mut self.diagnostics)
    }

    fn machine_title(&self) -> &'static str {
        self.model.title()
    }

    fn is_for_another_machine(&self) -> bool {
        let statements = &self.assembly.statements;
        2 * statements.iter().filter(|it| it.operation.is_none() && !it.word.is_empty()).count() > statements.len()
    }

    fn shares_names(&self) -> bool {
        self.modules.iter().any(|module| !module.definitions.is_empty() || !module.references.is_empty())
    }

    fn shared_names(&self) -> SharedNames {
        self.link.shared_names()
    }

    fn object_text(&self) -> String {
        let separator = self.input.options.linking.separator;
        self.modules.iter().flat_map(Module::records).map(|record| record.text(self.set, separator) + "\n").collect()
    }

    fn disassembly(&self) -> String {
        disassemble::source_for(self)
    }

    fn table(&self, key: &str, _base: usize) -> Option<Table<'_>> {
        tables::table(self, key)
    }

    fn needs_table(&self, key: &str) -> bool {
        tables::is_needed(self, key)
    }

    fn used_part(&self, key: &str) -> Option<Table<'_>> {
        (key == "optab").then(|| tables::used_optab(self))
    }

    fn operand_codes(&self) -> Vec<(&str, u8)> {
        let has_format_two = self.assembly.rows.iter().filter_map(|row| row.instruction).any(|it| it.length() == 2);
        Register::of(self.model).filter(|_| has_format_two).map(|register| (register.name(), register as u8)).collect()
    }

    fn size(&self) -> usize {
        self.assembly.rows.len().max(self.link.memory().len() / 16)
    }

    fn spec(&self, key: &str, reading: &Reading) -> Option<Spec<'_>> {
        compare::spec(self, key, reading)
    }

    fn renumbering(&self, key: &str, _lines: &[Line], marked: &Marked) -> Vec<Change> {
        compare::renumbering(self, key, marked)
    }

    /// Each row of the intermediate file is a part.
    fn part(&self, index: usize) -> Option<Part> {
        let row = self.assembly.rows.get(index)?;
        let kind = match row.kind {
            RowKind::Instruction { .. } => PartKind::Instruction,
            RowKind::Constant { .. } | RowKind::Literal(_) => PartKind::Constant,
            RowKind::Reserved { .. } | RowKind::Directive | RowKind::Faulty => PartKind::Directive,
        };
        Some(Part::new(row.statement, self.has_address(row).then(|| self.loaded_address(row)), kind))
    }

    fn part_text(&self, index: usize) -> String {
        self.assembly.rows.get(index).map(|row| format!("*       {}", self.text_of(row))).unwrap_or_default()
    }

    fn working(&self, index: usize) -> Option<Working> {
        self.working_of_row(index)
    }

    fn symbols(&self) -> Vec<Option<Symbol<'_>>> {
        self.symbols_for_editor()
    }

    fn describe_symbol(&self, index: usize) -> String {
        self.symbol_in_words(index)
    }

    fn assembled_address(&self, index: usize) -> Option<u32> {
        self.assembly.rows.get(index).filter(|row| self.has_address(row)).map(|row| self.assembly.address(row))
    }

    fn section_of(&self, statement: StatementId) -> usize {
        let (sections, statements) = (&self.assembly.sections, &self.assembly.statements);
        let own = sections.partition_point(|section| section.statements.end <= statement.index());
        let is_end = statements.get(statement.index()).is_some_and(|it| it.directive() == Some(Directive::End));
        sections.get(own).filter(|_| is_end).map_or(own, |section| section.first_of_program)
    }

    fn loaded_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        Box::new(self.pieces().map(|piece| piece.address))
    }

    fn instruction_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        Box::new((0..).zip(self.runnable()).filter_map(|(address, is_runnable)| is_runnable.then_some(address)))
    }

    fn statement_at(&self, address: u32) -> Option<StatementId> {
        self.row_at(address).map(|row| row.statement)
    }

    fn line_of(&self, address: u32) -> Option<(FileId, usize)> {
        self.line_at(address)
    }

    fn instruction_text(&self, address: u32) -> String {
        format!(
            "{}  {}",
            self.set.address_text(address),
            self.loaded_instruction(address).map(|it| self.spelt(address, it)).unwrap_or_default()
        )
    }

    fn processor(&self) -> Box<dyn Processor + '_> {
        Box::new(Running::new(self))
    }

    fn stepped_processor(&self) -> Box<dyn SteppedProcessor + '_> {
        Box::new(Stepped::new(self))
    }

    fn assembly_replay(&self) -> Box<dyn AssemblyReplay + '_> {
        crate::replay::replay(self)
    }
}
