//! What a machine shows of its assembly and of a run, a step at a time.
//!
//! The stepper adds what is the same for all machines: the source pane, breakpoints, and input and output.

use std::collections::VecDeque;

use toolchain_source::{Diagnostic, Span, StatementId};

use crate::pane::Pane;
use crate::{DevicePlan, Transfer};

/// A watched name's value, and whether the last step assigned to it.
pub struct Watched {
    pub value: String,
    pub is_fresh: bool,
}

/// The assembler's tables as they stood after any number of steps. Pass I takes a step for each statement.
pub trait AssemblyReplay {
    fn step_count(&self) -> usize;

    /// How many of the steps are the assembler's. The rest are the linker's.
    fn assembly_step_count(&self) -> usize {
        self.step_count()
    }

    /// The statement that a step works on, if it has one. Steps count from 0.
    fn statement_of_step(&self, step: usize) -> Option<StatementId>;

    /// The line of an object file that a step of a loader works on.
    fn record_of_step(&self, _step: usize) -> Option<Span> {
        None
    }

    /// The address that pass I gave to the part with this index, before any loader moved it.
    fn address_of_part(&self, index: usize) -> Option<u32>;

    /// Sets the number of a table's first row, which is 1 at first.
    fn number_rows_from(&mut self, _base: usize) {}

    /// Makes the other methods answer for the moment after so many steps.
    fn go_to(&mut self, steps: usize);

    /// None if the name means nothing here.
    fn watch(&self, name: &str) -> Option<Watched>;

    /// The pass and the counters.
    fn status(&self) -> String;

    /// What the last step did, if there was one.
    fn narration(&self) -> Option<String>;

    fn panes(&self) -> Vec<Pane<'_>>;
}

/// What a step took from the outside, or gave to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exchange {
    Read { target: String, value: i64 },
    Printed(i64),
}

/// Why a step was not taken. Nothing has changed.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// It needs a value for the place with this name.
    Input(String),
    Fault(Box<Diagnostic>),
}

/// A processor that keeps a record of each step, from which the step can be told and undone.
pub trait SteppedProcessor {
    /// Sets up the devices before the first step. A byte from a device's own input is no [`Exchange`].
    fn attach(&mut self, _devices: &DevicePlan) {}

    /// What the devices have given and taken so far, in order.
    fn transfers(&self) -> &[Transfer] {
        &[]
    }

    /// Executes one instruction. `input` is the value that it gets if it reads one.
    fn step(&mut self, input: Option<i64>) -> Result<Option<Exchange>, Obstacle>;

    /// Takes the last step back. False if no record of it is kept.
    fn undo(&mut self) -> bool;

    /// The address of the next instruction.
    fn pc(&self) -> u32;

    fn steps(&self) -> u64;

    fn has_stopped(&self) -> bool;

    /// Whether there is an instruction at [`SteppedProcessor::pc`].
    fn is_at_instruction(&self) -> bool;

    /// The address of the instruction that the last step executed.
    fn last_address(&self) -> Option<u32>;

    /// The address that the last step stored into.
    fn stored_address(&self) -> Option<u32>;

    /// What memory holds at `address` now, as a listing writes it.
    fn word_text(&self, address: u32) -> String;

    /// The text for an address that has no source, or whose source no longer tells what it does.
    fn disassembled(&self, address: u32) -> Option<String>;

    /// None if the name means nothing here.
    fn watch(&self, name: &str) -> Option<Watched>;

    /// A sentence on what a watched name is taken for, if a user may have meant something else by it.
    fn watch_remark(&self, _name: &str) -> Option<String> {
        None
    }

    /// What the last step did, if a record of it is kept.
    fn narration(&self) -> Option<String>;

    fn registers(&self) -> Pane<'_>;

    fn memory_panes(&self) -> Vec<Pane<'_>>;
}

/// The records of the latest steps, oldest first. Older ones are dropped, so that a long run fits in memory.
pub struct UndoLog<Record>(VecDeque<Record>);

impl<Record> Default for UndoLog<Record> {
    fn default() -> Self {
        UndoLog(VecDeque::new())
    }
}

impl<Record> UndoLog<Record> {
    const MOST_KEPT: usize = 1 << 20;

    pub fn push(&mut self, record: Record) {
        if self.0.len() == Self::MOST_KEPT {
            self.0.pop_front();
        }
        self.0.push_back(record);
    }

    pub fn pop(&mut self) -> Option<Record> {
        self.0.pop_back()
    }

    pub fn records(&self) -> &VecDeque<Record> {
        &self.0
    }
}
