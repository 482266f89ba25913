//! The registers, the variables and the memory as panes.

use toolchain_isa::{Cell, Register};
use toolchain_machine::pane::{Pane, Place, Row, or_blank};
use toolchain_machine::{SteppedProcessor, pane_row as row};
use toolchain_simulator::Location;

use super::Stepped;
use crate::{Program, Variable, condition_code_name};

/// An array takes a row of the "Variables" pane for each so many words.
const WORDS_PER_ROW: u32 = 5;

fn rows_of(variable: &Variable) -> usize {
    variable.length.div_ceil(WORDS_PER_ROW) as usize
}

pub(super) fn variable_rows(program: Program<'_>) -> Vec<(usize, Variable<'_>)> {
    let mut variables: Vec<Variable> = program.variables().filter(|variable| variable.length > 0).collect();
    variables.sort_by_key(|variable| variable.length > 1);
    let with_first_row =
        |next: &mut usize, variable| Some((std::mem::replace(next, *next + rows_of(&variable)), variable));
    variables.into_iter().scan(0, with_first_row).collect()
}

impl Stepped<'_> {
    /// A word of a `DS` shows as `?` until something is stored in it.
    pub(super) fn value_text(&self, address: u32) -> String {
        if self.machine.is_unwritten(address) {
            "?".to_string()
        } else {
            self.machine.value(Location::Memory(address)).to_string()
        }
    }

    pub(super) fn register_pane(&self) -> Pane<'_> {
        let register = |register: Register| {
            let location = Location::Register(register);
            let is_fresh = self.was_stored(|at| at == location);
            row![register.name(), self.machine.value(location)].fresh_at(1, is_fresh).named(register.name())
        };
        let is_set = self.last_step().is_some_and(|step| self.program.sets_condition_code(step));
        let code = row!["CC", condition_code_name(self.machine.condition_code())].fresh_at(1, is_set).named("CC");
        Pane::of_rows("Registers", Place::Beside, Register::ALL.map(register).into_iter().chain([code]).collect())
            .gutter(1)
    }

    pub(super) fn variables(&self) -> Pane<'_> {
        let stored = self.stored_address();
        let row = move |index: usize| {
            let (first_row, variable) = self.variables[self.variables.partition_point(|(row, _)| *row <= index) - 1];
            let offset = (index - first_row) as u32 * WORDS_PER_ROW;
            let addresses = variable.address + offset..variable.address + variable.length.min(offset + WORDS_PER_ROW);
            let name = if offset == 0 { variable.name.to_string() } else { format!("{}+{offset}", variable.name) };
            let row = Row::new([name].into_iter().chain(addresses.clone().map(|address| self.value_text(address))));
            let column = addresses.into_iter().position(|address| Some(address) == stored);
            row.fresh_at(column.unwrap_or(0) + 1, column.is_some())
                .named(variable.name)
                .for_statement(self.program.owner_of(variable.address))
        };
        let changed = self.variables.iter().find_map(|(row, variable)| {
            let offset = stored?.checked_sub(variable.address).filter(|offset| *offset < variable.length)?;
            Some(row + (offset / WORDS_PER_ROW) as usize)
        });
        let length = self.variables.last().map_or(0, |(row, variable)| row + rows_of(variable));
        Pane::new("Variables", Place::Minor, length, row).gutter(1).changed_at(changed)
    }

    pub(super) fn memory(&self) -> Pane<'_> {
        let stored = self.stored_address();
        let used = self.last_step().filter(|step| step.instruction.has_memory_operand()).map(|step| step.target);
        let row = move |index: usize| {
            let address = index as u32;
            let is_instruction = self.program.image().cell(address) == Cell::Instruction;
            let value = if is_instruction { self.word_text(address) } else { self.value_text(address) };
            row![address, value, or_blank(self.program.name_of(address))]
                .right_aligned_at(1)
                .fresh_if(stored == Some(address))
                .named(address.to_string())
                .for_statement(self.program.owner_of(address))
        };
        let length = self.program.image().object.digits.memory_words() as usize;
        // Before the first step the program shows from its start, even if its data comes before its code.
        let followed = if self.steps() == 0 { self.first_address } else { used.unwrap_or(self.machine.pc()) };
        let pane = Pane::new("Memory", Place::Minor, length, row).gutter(1);
        pane.opening_at(self.first_address as usize).following(Some(followed as usize))
    }
}
