//! A run a step at a time, with a log from which each step can be undone.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};

use toolchain_bytewise::{RowIndex, hex};
use toolchain_machine::pane::Pane;
use toolchain_machine::{Exchange, Obstacle, SteppedProcessor, UndoLog, Watched};

use super::panes::variable_rows;
use super::values::{condition_text, item_text, register_text};
use crate::cpu::{Cpu, Notice, Outside, Step, Stop};
use crate::isa::{Mnemonic, Register};
use crate::program::Program;
use crate::syntax::constants::spelt;

pub(crate) struct Stepped<'a> {
    pub(super) program: &'a Program,
    pub(super) cpu: Cpu,
    log: UndoLog<Step>,
    pub(super) devices: Devices,
    pub(super) variable_rows: RowIndex,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Direction {
    Read,
    Written,
}

#[derive(Default)]
pub(super) struct Devices {
    /// The bytes that have passed so far, for each device and direction.
    pub(super) traffic: BTreeMap<(u8, Direction), Vec<u8>>,
    /// The byte that the step will get if it reads one.
    input: Option<u8>,
    exchange: Option<Exchange>,
}

impl Outside for Devices {
    fn read(&mut self, device: u8) -> ControlFlow<(), u8> {
        let Some(byte) = self.input else { return ControlFlow::Break(()) };
        self.traffic.entry((device, Direction::Read)).or_default().push(byte);
        self.exchange = Some(Exchange::Read { target: format!("device {device:02X}"), value: byte.into() });
        ControlFlow::Continue(byte)
    }

    fn write(&mut self, device: u8, byte: u8) -> ControlFlow<()> {
        self.traffic.entry((device, Direction::Written)).or_default().push(byte);
        self.exchange = Some(Exchange::Printed(byte.into()));
        ControlFlow::Continue(())
    }

    /// The panes show a byte without a value as `?`, and a sum that has wrapped as what it became.
    fn notice(&mut self, _instruction: u32, _notice: Notice) {}
}

impl<'a> Stepped<'a> {
    pub(crate) fn new(program: &'a Program) -> Stepped<'a> {
        let (cpu, variable_rows) = (program.cpu(), variable_rows(program.variables()));
        Stepped { program, cpu, log: UndoLog::default(), devices: Devices::default(), variable_rows }
    }

    pub(super) fn last_step(&self) -> Option<&Step> {
        self.log.records().back()
    }

    /// The device that the last step read or wrote.
    pub(super) fn last_channel(&self) -> Option<(u8, Direction)> {
        let step = self.last_step()?;
        let direction = match step.instruction.mnemonic {
            Mnemonic::Rd => Direction::Read,
            Mnemonic::Wd => Direction::Written,
            _ => return None,
        };
        Some((step.device(&self.cpu)?, direction))
    }

    pub(super) fn has_stored_in(&self, addresses: Range<u32>) -> bool {
        let stored =
            self.last_step().map_or(0..0, |step| step.operand_address..step.operand_address + step.stored_bytes());
        stored.start.max(addresses.start) < stored.end.min(addresses.end)
    }

    pub(super) fn has_set(&self, register: Register) -> bool {
        self.last_step().is_some_and(|step| {
            step.instruction.result() == Some(register)
                || register == Register::Sw && step.instruction.mnemonic.compares()
        })
    }

    /// Reserved bytes show as `?` until something is stored in them.
    pub(super) fn value_text(&self, addresses: Range<u32>, item_bytes: u32) -> String {
        let Some(last) = addresses.clone().rfind(|address| !self.cpu.memory.is_unwritten(*address)) else {
            return "?".to_string();
        };
        let count = if item_bytes == 1 { last + 1 - addresses.start } else { item_bytes };
        self.cpu
            .memory
            .bytes(addresses.start, count as usize)
            .map(if item_bytes == 1 { spelt } else { item_text })
            .unwrap_or_default()
    }

    /// The bytes that one row of the listing stands for.
    fn length_at(&self, address: u32) -> u32 {
        self.program
            .row_at(address)
            .map(|row| row.size)
            .or(self.program.piece_at(address).map(|piece| piece.length))
            .unwrap_or(1)
    }
}

impl SteppedProcessor for Stepped<'_> {
    fn step(&mut self, input: Option<i64>) -> Result<Option<Exchange>, Obstacle> {
        self.devices.input = input.map(|value| value as u8);
        match self.cpu.step(&mut self.devices) {
            Ok(step) => {
                self.log.push(step);
                Ok(self.devices.exchange.take())
            }
            Err(Stop::Interrupted) => {
                let device = self.cpu.next_step().and_then(|step| step.device(&self.cpu)).unwrap_or_default();
                Err(Obstacle::Input(format!("device {device:02X}")))
            }
            Err(Stop::Ended(_)) => Ok(None),
            Err(fault) => {
                let trail: Vec<u32> = self.log.records().iter().rev().take(5).rev().map(|step| step.address).collect();
                Err(Obstacle::Fault(Box::new(self.program.explain_fault(fault, &self.cpu, &trail))))
            }
        }
    }

    fn undo(&mut self) -> bool {
        self.last_channel().and_then(|channel| self.devices.traffic.get_mut(&channel)?.pop());
        self.log.pop().map(|step| self.cpu.undo(&step)).is_some()
    }

    fn pc(&self) -> u32 {
        self.cpu.pc()
    }

    fn steps(&self) -> u64 {
        self.cpu.steps()
    }

    fn has_stopped(&self) -> bool {
        self.cpu.end().is_some()
    }

    fn is_at_instruction(&self) -> bool {
        self.cpu.end().is_none()
    }

    fn last_address(&self) -> Option<u32> {
        self.last_step().map(|step| step.address)
    }

    fn stored_address(&self) -> Option<u32> {
        self.last_step().filter(|step| step.stored_bytes() > 0).map(|step| step.operand_address)
    }

    fn word_text(&self, address: u32) -> String {
        let length = self.length_at(address) as usize;
        let shown = self.cpu.memory.bytes(address, if length > 4 { 3 } else { length }).unwrap_or_default();
        hex(shown) + if length > 4 { "…" } else { "" }
    }

    fn disassembled(&self, address: u32) -> Option<String> {
        let instruction = self.cpu.memory.instruction_at(address).ok();
        let data = || {
            format!(
                "BYTE {}",
                spelt(self.cpu.memory.bytes(address, self.length_at(address) as usize).unwrap_or_default())
            )
        };
        let text = || instruction.map_or_else(data, |it| self.program.spelt(address, it));
        match self.program.row_at(address) {
            Some(row) if !row.is_instruction() || self.program.diagnostics.has_errors() => None,
            Some(_) => (instruction != self.program.loaded_instruction(address) && instruction.is_some())
                .then(|| format!("(now)   {}", text())),
            None if self.program.piece_at(address)?.instruction.is_some() || address == self.pc() => Some(text()),
            None => Some(data()),
        }
    }

    fn watch(&self, name: &str) -> Option<Watched> {
        const MOST_SHOWN: u32 = 20;
        if name.eq_ignore_ascii_case("CC") && self.program.address_named(name).is_none() {
            return Some(Watched {
                value: condition_text(&self.cpu).to_string(),
                is_fresh: self.has_set(Register::Sw),
            });
        }
        if let Some(register) = Register::named(name).filter(|_| self.program.address_named(name).is_none()) {
            return Some(Watched {
                value: register_text(register, self.cpu.register(register)),
                is_fresh: self.has_set(register),
            });
        }
        let start =
            self.program.address_written(name).filter(|address| *address < self.program.model.memory_bytes())?;
        let variable = self.program.variable_at(start).map(|index| &self.program.variables()[index]);
        let item_bytes = variable.map_or(3, |variable| variable.item_bytes);
        let whole = variable.filter(|variable| variable.address == start && !name.contains('+'));
        let end = start + whole.map_or(item_bytes, |variable| variable.length);
        let shown = start..end.min(start + MOST_SHOWN * item_bytes);
        let value = match item_bytes {
            1 => self.value_text(shown, 1),
            size => shown
                .step_by(size as usize)
                .map(|at| self.value_text(at..at + size, size))
                .collect::<Vec<_>>()
                .join(" "),
        };
        Some(Watched { value, is_fresh: self.has_stored_in(start..end) })
    }

    fn narration(&self) -> Option<String> {
        self.last_step().map(|step| self.program.narrate(step, &self.cpu))
    }

    fn registers(&self) -> Pane<'_> {
        self.register_pane()
    }

    fn memory_panes(&self) -> Vec<Pane<'_>> {
        let variables = (!self.program.variables().is_empty()).then(|| self.variables());
        [self.target()].into_iter().chain(variables).chain([self.memory(), self.device_pane()]).collect()
    }
}
