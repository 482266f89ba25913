//! A program as it is handed across the seam.

use toolchain_bytewise::LoadedProgram;
use toolchain_course::Change;
use toolchain_machine::table::{Cell, Phase, Table};
use toolchain_machine::{
    AssemblyReplay, BuiltProgram, Part, PartKind, Processor, SharedNames, Source, SteppedProcessor, Symbol, Working,
};
use toolchain_marking::{Marked, Reading, Spec};
use toolchain_sheets::Line;
use toolchain_source::{Diagnostics, FileId, SourceMap, StatementId};

use super::Program;
use crate::assemble::RowKind;
use crate::object::Piece;
use crate::run::{Running, Stepped};
use crate::{compare, tables};

impl BuiltProgram for Program {
    fn source(&self) -> Source<'_> {
        Program::source(self)
    }

    fn source_mut(&mut self) -> (&mut SourceMap, &mut Diagnostics) {
        (&mut self.map, &mut self.diagnostics)
    }

    fn machine_title(&self) -> &'static str {
        "the System/360"
    }

    fn is_for_another_machine(&self) -> bool {
        let statements = &self.assembly.statements;
        2 * statements.iter().filter(|it| it.operation.is_none() && !it.word.is_empty()).count() > statements.len()
    }

    /// `ENTRY` alone does not count, because many programs name their own start in it out of habit.
    fn shares_names(&self) -> bool {
        self.decks.iter().any(|deck| !deck.externals.is_empty())
    }

    fn shared_names(&self) -> SharedNames {
        self.link().shared_names()
    }

    fn object_text(&self) -> String {
        (0..self.decks.len()).flat_map(|deck| self.cards_of(deck)).map(|card| card + "\n").collect()
    }

    fn disassembly(&self) -> String {
        self.decks.iter().map(|deck| deck.disassembly(deck.entry_named_by.is_some() || self.decks.len() == 1)).collect()
    }

    fn table(&self, key: &str, _base: usize) -> Option<Table<'_>> {
        tables::table(self, key)
    }

    fn needs_table(&self, key: &str) -> bool {
        self.is_linked() || tables::KINDS.iter().any(|kind| kind.key == key && kind.phase != Phase::Loading)
    }

    fn statements_beside(&self, key: &str) -> Vec<Cell> {
        if key == "code" { tables::statements_beside_code(self) } else { Vec::new() }
    }

    fn used_part(&self, key: &str) -> Option<Table<'_>> {
        tables::used_part(self, key)
    }

    fn size(&self) -> usize {
        self.assembly.rows.len().max(self.code().count())
    }

    fn spec(&self, key: &str, reading: &Reading) -> Option<Spec<'_>> {
        compare::spec(self, key, reading)
    }

    fn renumbering(&self, key: &str, lines: &[Line], _marked: &Marked) -> Vec<Change> {
        compare::renumbering(self, key, lines).unwrap_or_default()
    }

    /// Each row of the assembly is a part.
    fn part(&self, index: usize) -> Option<Part> {
        let row = self.assembly.rows.get(index)?;
        let kind = match row.kind {
            RowKind::Instruction(_) => PartKind::Instruction,
            RowKind::Constant(_) | RowKind::Literal(_) if row.size > 0 => PartKind::Constant,
            _ => PartKind::Directive,
        };
        Some(Part::new(row.statement, self.has_address(row).then(|| self.loaded_address(row)), kind))
    }

    fn part_text(&self, index: usize) -> String {
        self.assembly.rows.get(index).map(|row| format!("         {}", self.text_of(row))).unwrap_or_default()
    }

    fn assembled_address(&self, index: usize) -> Option<u32> {
        self.assembly.rows.get(index).filter(|row| self.has_address(row)).map(|row| row.address)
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

    fn section_of(&self, statement: StatementId) -> usize {
        self.assembly.section_of(statement)
    }

    /// The sections of one program see each other's names.
    fn group_of(&self, section: usize) -> usize {
        self.assembly.sections.get(section).map_or(0, |section| section.first_of_program)
    }

    fn loaded_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        Box::new(self.loaded_pieces().map(|piece| piece.address))
    }

    fn instruction_addresses(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        Box::new(self.deck().pieces().filter(|piece| piece.instruction.is_some()).map(|piece| piece.address))
    }

    fn statement_at(&self, address: u32) -> Option<StatementId> {
        self.row_at(address).map(|row| row.statement)
    }

    fn line_of(&self, address: u32) -> Option<(FileId, usize)> {
        self.line_at(address)
    }

    fn instruction_text(&self, address: u32) -> String {
        let text = |piece: &Piece| {
            // A deck knows which of its constants are addresses, and only by their translated places.
            let index = if self.is_linked() { self.link().module_at(address).unwrap_or(0) } else { 0 };
            let distance = self
                .moved(index, self.decks[index].addresses().start)
                .wrapping_sub(self.decks[index].addresses().start);
            self.decks[index].text_of(Piece { address: piece.address.wrapping_sub(distance), ..*piece })
        };
        format!("{address}  {}", self.piece_at(address).map(text).unwrap_or_default())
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
