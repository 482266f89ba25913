//! The panes of stage 3.

use toolchain_isa::{Cell, Register};
use toolchain_pipeline::{Program, Variable, condition_code_name};
use toolchain_simulator::Location;
use toolchain_source::squeezed;

use super::{Exchange, Run};
use crate::listing::Entry;
use crate::pane::{Pane, Place, Row, Tone, or_blank, row};

/// An array takes a row of the "Variables" pane for each so many words.
const WORDS_PER_ROW: u32 = 5;

fn rows_of(variable: &Variable) -> usize {
    variable.length.div_ceil(WORDS_PER_ROW) as usize
}

pub(super) fn variable_rows(program: &Program) -> Vec<(usize, Variable<'_>)> {
    let mut variables: Vec<Variable> = program.variables().filter(|variable| variable.length > 0).collect();
    variables.sort_by_key(|variable| variable.length > 1);
    let with_first_row =
        |next: &mut usize, variable| Some((std::mem::replace(next, *next + rows_of(&variable)), variable));
    variables.into_iter().scan(0, with_first_row).collect()
}

impl Run<'_> {
    pub(super) fn all_panes(&self) -> Vec<Pane<'_>> {
        let mut panes = vec![self.listing_pane()];
        panes.extend((!self.program.map().calls.is_empty()).then(|| self.calls()));
        panes.extend([self.registers(), self.exchanges()]);
        panes.extend((!self.variables.is_empty()).then(|| self.variables()));
        panes.push(self.memory());
        panes
    }

    /// A word of a `DS` shows as `?` until something is stored in it.
    pub(super) fn value_text(&self, address: u32) -> String {
        if self.machine.is_unwritten(address) {
            "?".to_string()
        } else {
            self.machine.value(Location::Memory(address)).to_string()
        }
    }

    fn stored_address(&self) -> Option<u32> {
        self.log
            .back()?
            .stores()
            .find_map(|(at, _)| if let Location::Memory(address) = at { Some(address) } else { None })
    }

    fn word_text(&self, address: u32) -> String {
        self.program.image().object.digits.listed(self.machine.value(Location::Memory(address)))
    }

    fn listing_pane(&self) -> Pane<'_> {
        let is_running = self.can_run() && !self.machine.has_stopped();
        let next = self.listing.row_of_address(self.machine.pc()).filter(|_| is_running);
        let last = self.log.back().and_then(|step| self.listing.row_of_address(step.address));
        let row = move |index: usize| {
            let address = match self.listing.entries[index] {
                Entry::Word(address) => Some(address),
                _ => self.listing.ic_row(index).and_then(|row| self.program.assembly.tables.ic[row].address()),
            };
            let in_memory = address.filter(|address| self.listing.row_of_address(*address) == Some(index));
            let mut row = self.listing.row(
                self.program,
                index,
                &[or_blank(address), or_blank(in_memory.map(|at| self.word_text(at)))],
            );
            if let (Some(text), Some(source)) =
                (in_memory.and_then(|address| self.disassembled(address)), row.cells.last_mut())
            {
                source.text = text;
            }
            let is_stored = address.is_some() && address == self.stored_address();
            row.current_if(next == Some(index)).fresh_if(last == Some(index)).fresh_at(2, is_stored)
        };
        let pane = Pane::new("Listing", Place::Main, self.listing.entries.len(), row).following(next).following(last);
        let pane = if self.can_run() { pane } else { pane.following(self.listing.first_error()) };
        Pane { spare_column: Some(2).filter(|_| !self.program.is_object_file), ..pane }
    }

    /// The text for a word that has no source, or whose source no longer tells what it does.
    fn disassembled(&self, address: u32) -> Option<String> {
        let (image, value) = (self.program.image(), self.machine.value(Location::Memory(address)));
        let instruction = self.machine.instruction_at(address).ok();
        if self.program.is_object_file {
            let is_exact = instruction.filter(|instruction| instruction.encode(image.object.digits) == value);
            return Some(is_exact.map_or(format!("DC {value}"), |instruction| self.program.spell(instruction)));
        }
        let (_, assembled) =
            image.object.words[image.object.words.binary_search_by_key(&address, |(at, _)| *at).ok()?];
        let text = instruction.map_or(value.to_string(), |instruction| self.program.spell(instruction));
        (assembled != value && image.cell(address) == Cell::Instruction).then(|| format!("(now)   {text}"))
    }

    /// The calls that generated the next instruction, innermost first.
    fn calls(&self) -> Pane<'_> {
        const MOST_SHOWN: usize = 100;
        let (map, files) = (self.program.map(), &self.program.sources.files);
        let chain = self
            .statement()
            .filter(|_| !self.machine.has_stopped())
            .into_iter()
            .flat_map(|id| map.chain(map.origin(id)));
        let rows = chain
            .take(MOST_SHOWN)
            .map(|call| row![files.line_number(call.origin.line), squeezed(files.text(call.origin.line))]);
        Pane::of_rows("From the call", Place::Below, rows.collect()).expecting(2)
    }

    fn registers(&self) -> Pane<'_> {
        let register = |register: Register| {
            let location = Location::Register(register);
            let is_fresh = self.was_stored(|at| at == location);
            row![register.name(), self.machine.value(location)].fresh_at(1, is_fresh).named(register.name())
        };
        let is_set = self.log.back().is_some_and(|step| self.program.sets_condition_code(step));
        let code = row!["CC", condition_code_name(self.machine.condition_code())].fresh_at(1, is_set).named("CC");
        Pane::of_rows("Registers", Place::Beside, Register::ALL.map(register).into_iter().chain([code]).collect())
    }

    fn exchanges(&self) -> Pane<'_> {
        const MOST_WAITING_SHOWN: usize = 40;
        let is_fresh = self.log.back().is_some_and(|step| step.input().or(step.printed()).is_some());
        let row = move |index: usize| {
            let row = match self.exchanges.get(index) {
                Some(Exchange::Read(target, value)) => row![format!("{}? {value}", self.program.describe(*target))],
                Some(Exchange::Printed(value)) => row![format!("{value} ")],
                None => {
                    let values: Vec<String> =
                        self.waiting_input().iter().take(MOST_WAITING_SHOWN).map(i64::to_string).collect();
                    Row::across(format!("to be read: {}", values.join(" ")), Tone::Heading)
                }
            };
            row.fresh_if(is_fresh && index + 1 == self.exchanges.len())
        };
        let length = self.exchanges.len() + usize::from(!self.waiting_input().is_empty());
        Pane::new("Input and output", Place::Beside, length, row).expecting(usize::from(u16::MAX)).following_end()
    }

    fn variables(&self) -> Pane<'_> {
        let stored = self.stored_address();
        let row = move |index: usize| {
            let (first_row, variable) = self.variables[self.variables.partition_point(|(row, _)| *row <= index) - 1];
            let offset = (index - first_row) as u32 * WORDS_PER_ROW;
            let addresses = variable.address + offset..variable.address + variable.length.min(offset + WORDS_PER_ROW);
            let name = if offset == 0 { variable.name.to_string() } else { format!("{}+{offset}", variable.name) };
            let row = Row::new([name].into_iter().chain(addresses.clone().map(|address| self.value_text(address))));
            let column = addresses.into_iter().position(|address| Some(address) == stored);
            row.fresh_at(column.unwrap_or(0) + 1, column.is_some()).named(variable.name)
        };
        let changed = self.variables.iter().find_map(|(row, variable)| {
            let offset = stored?.checked_sub(variable.address).filter(|offset| *offset < variable.length)?;
            Some(row + (offset / WORDS_PER_ROW) as usize)
        });
        let length = self.variables.last().map_or(0, |(row, variable)| row + rows_of(variable));
        Pane::new("Variables", Place::Minor, length, row).changed_at(changed)
    }

    fn memory(&self) -> Pane<'_> {
        let stored = self.stored_address();
        let used = self.log.back().filter(|step| step.instruction.has_memory_operand()).map(|step| step.target);
        let row = move |index: usize| {
            let address = index as u32;
            let is_instruction = self.program.image().cell(address) == Cell::Instruction;
            let value = if is_instruction { self.word_text(address) } else { self.value_text(address) };
            row![address, value, or_blank(self.program.name_of(address))]
                .fresh_if(stored == Some(address))
                .named(address.to_string())
        };
        let length = self.program.image().object.digits.memory_words() as usize;
        Pane::new("Memory", Place::Minor, length, row).following(Some(used.unwrap_or(self.machine.pc()) as usize))
    }
}
