//! The state of a stepped run, and what its last step did.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};

use toolchain_bytewise::RowIndex;
use toolchain_machine::{Exchange, UndoLog};

use super::values::item_text;
use crate::cpu::{Cpu, Notice, Outside, Step};
use crate::isa::{Mnemonic, Register};
use crate::program::Program;
use crate::syntax::constants::spelt;

/// A row of the "Variables" pane has four words, two floats or twelve characters.
pub(super) const VARIABLE_BYTES_PER_ROW: u32 = 12;

pub(crate) struct Stepped<'a> {
    pub(super) program: &'a Program,
    pub(super) cpu: Cpu,
    pub(super) log: UndoLog<Step>,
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
    pub(super) input: Option<u8>,
    pub(super) exchange: Option<Exchange>,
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
        let variable_rows =
            RowIndex::new(program.variables().iter().map(|it| it.length.div_ceil(VARIABLE_BYTES_PER_ROW)));
        Stepped { program, cpu: program.cpu(), log: UndoLog::default(), devices: Devices::default(), variable_rows }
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

    pub(super) fn last_stored_address(&self) -> Option<u32> {
        self.last_step().filter(|step| step.stored_bytes() > 0).map(|step| step.operand_address)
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
    pub(super) fn length_at(&self, address: u32) -> u32 {
        self.program
            .row_at(address)
            .map(|row| row.size)
            .or(self.program.piece_at(address).map(|piece| piece.length))
            .unwrap_or(1)
    }
}
