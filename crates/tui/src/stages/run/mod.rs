//! Stage 3: the machine, with a log of its steps from which each can be undone.

mod panes;

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use toolchain_assembler::Ic;
use toolchain_isa::{Cell, Register};
use toolchain_pipeline::{Program, Variable, condition_code_name};
use toolchain_simulator::{Fault, InputError, Location, Machine, Step};
use toolchain_source::{CallId, Code, Diagnostic, StatementId};

use super::{Halt, Over, Stage, Watched, over_statement};
use crate::breakpoints::Breakpoints;
use crate::listing::{Entry, Listing};
use crate::pane::Pane;
use crate::subject::Subject;

/// So many steps can be undone, and so many lines of input and output are kept.
const HISTORY: usize = 1 << 20;

/// A line of the "Input and output" pane.
#[derive(Clone, Copy)]
enum Exchange {
    Read(Location, i64),
    Printed(i64),
}

pub(crate) struct Run<'a> {
    program: &'a Program,
    listing: &'a Listing,
    machine: Machine<'a>,
    log: VecDeque<Step>,
    exchanges: VecDeque<Exchange>,
    /// Every value given so far, and how many of them have been read.
    input: Vec<i64>,
    values_read: usize,
    /// Why the next step cannot be taken, once it has been tried.
    fault: Option<Fault>,
    /// The rows of the listing at which to stop.
    stops: HashSet<usize>,
    /// Single words before arrays, each with its first row in the "Variables" pane.
    variables: Vec<(usize, Variable<'a>)>,
}

fn push_bounded<T>(queue: &mut VecDeque<T>, item: T) {
    if queue.len() == HISTORY {
        queue.pop_front();
    }
    queue.push_back(item);
}

impl<'a> Run<'a> {
    pub(crate) fn new(Subject { program, listing, .. }: &'a Subject, input: Vec<i64>) -> Run<'a> {
        Run {
            program,
            listing,
            machine: program.machine(),
            log: VecDeque::new(),
            exchanges: VecDeque::new(),
            input,
            values_read: 0,
            fault: None,
            stops: HashSet::new(),
            variables: panes::variable_rows(program),
        }
    }

    pub(crate) fn into_input(self) -> Vec<i64> {
        self.input
    }

    pub(crate) fn waiting_input(&self) -> &[i64] {
        &self.input[self.values_read..]
    }

    pub(crate) fn set_waiting_input(&mut self, values: Vec<i64>) {
        self.input.splice(self.values_read.., values);
    }

    pub(crate) fn fault(&self) -> Option<Diagnostic> {
        const STEPS_SHOWN: usize = 5;
        let last_steps = self.log.range(self.log.len().saturating_sub(STEPS_SHOWN)..);
        let last_steps: Vec<_> = last_steps.map(|step| (step.address, Some(*step))).collect();
        Some(self.program.explain_fault(self.fault.as_ref()?, &self.machine, &last_steps))
    }

    fn can_run(&self) -> bool {
        !self.program.has_errors()
    }

    fn statement(&self) -> Option<StatementId> {
        self.program.statement_at(self.machine.pc())
    }

    fn was_stored(&self, is_it: impl Fn(Location) -> bool) -> bool {
        self.log.back().is_some_and(|step| step.stores().any(|(location, _)| is_it(location)))
    }

    /// The words that a name stands for: `TAB`, `TAB+2` or `205`.
    fn words_named(&self, name: &str) -> Option<Range<u32>> {
        let (base, offset) =
            name.split_once('+').map_or((name, None), |(base, offset)| (base.trim(), Some(offset.trim())));
        let symbol = self.program.assembly.tables.symtab.get(base);
        let start = symbol.map_or_else(|| base.parse().ok(), |symbol| u32::try_from(symbol.value?).ok())?;
        let start = start.checked_add(offset.map_or(Some(0), |offset| offset.parse().ok())?)?;
        let length = symbol.filter(|_| offset.is_none()).map_or(1, |symbol| symbol.length.max(1));
        (start < self.program.image().object.digits.memory_words()).then(|| start..start + length)
    }
}

impl Stage for Run<'_> {
    fn step(&mut self) -> Result<(), Halt> {
        if !self.can_run() {
            return Err(Halt::Limit("Correct the file, then press r to read it again."));
        }
        if self.machine.has_stopped() {
            return Err(Halt::Limit("The program has stopped. Step back, or press Home to start again."));
        }
        let mut target = None;
        let waiting = self.waiting_input().first().copied();
        let read = |location| {
            target = Some(location);
            waiting.ok_or(InputError::Ended)
        };
        let step = match (self.machine.step(read), target) {
            (Ok(step), _) => step,
            (Err(Fault::Input(_)), Some(target)) => return Err(Halt::Input(self.program.describe(target))),
            (Err(fault), _) => {
                self.fault = Some(fault);
                return Err(Halt::Fault);
            }
        };
        if let Some(exchange) = target
            .zip(waiting)
            .map(|(target, value)| Exchange::Read(target, value))
            .or(step.printed().map(Exchange::Printed))
        {
            push_bounded(&mut self.exchanges, exchange);
        }
        self.values_read += usize::from(target.is_some());
        push_bounded(&mut self.log, step);
        Ok(())
    }

    fn step_back(&mut self) -> Result<(), Halt> {
        self.fault = None;
        let Some(step) = self.log.pop_back() else {
            let is_start = self.machine.steps() == 0;
            return Err(Halt::Limit(if is_start {
                "This is the start."
            } else {
                "Earlier steps are not kept. Home starts again."
            }));
        };
        self.machine.undo(&step);
        self.values_read -= usize::from(step.input().is_some());
        if step.input().or(step.printed()).is_some() {
            self.exchanges.pop_back();
        }
        Ok(())
    }

    fn restart(&mut self) {
        (self.machine, self.values_read, self.fault) = (self.program.machine(), 0, None);
        self.log.clear();
        self.exchanges.clear();
    }

    fn call(&self) -> Option<CallId> {
        self.program.map().origin(self.statement()?).call
    }

    fn over(&self) -> Over {
        let previous = self.machine.pc().checked_sub(1).and_then(|address| self.program.statement_at(address));
        over_statement(self.program, self.statement(), previous.filter(|_| previous < self.statement()))
    }

    fn set_breakpoints(&mut self, breakpoints: &Breakpoints) {
        let is_instruction = |row: usize| match self.listing.ic_row(row) {
            Some(row) => matches!(self.program.assembly.tables.ic[row].ic, Ic::Instruction { .. }),
            None => matches!(self.listing.entries[row], Entry::Word(_)),
        };
        self.stops = self.listing.stops(self.program, breakpoints, is_instruction);
    }

    fn is_at_breakpoint(&self) -> bool {
        !self.stops.is_empty()
            && self.listing.row_of_address(self.machine.pc()).is_some_and(|row| self.stops.contains(&row))
    }

    fn watch(&self, name: &str) -> Option<Watched> {
        const MOST_SHOWN: usize = 20;
        if let Some(register) = Register::named(name).map(Location::Register) {
            return Some(Watched {
                value: self.machine.value(register).to_string(),
                is_fresh: self.was_stored(|at| at == register),
            });
        }
        let Some(words) = self.words_named(name) else {
            let is_fresh = self.log.back().is_some_and(|step| self.program.sets_condition_code(step));
            let value = condition_code_name(self.machine.condition_code()).to_string();
            return name.eq_ignore_ascii_case("CC").then_some(Watched { value, is_fresh });
        };
        let values: Vec<String> = words.clone().take(MOST_SHOWN).map(|address| self.value_text(address)).collect();
        let is_fresh = self.was_stored(|at| matches!(at, Location::Memory(address) if words.contains(&address)));
        Some(Watched { value: values.join(" "), is_fresh })
    }

    fn status(&self) -> String {
        match self.machine.has_stopped() {
            true => format!("stopped  step {}", self.machine.steps()),
            false => format!("PC {}  step {}", self.machine.pc(), self.machine.steps()),
        }
    }

    fn narration(&self) -> String {
        /// The step that set the condition code is looked for this far back.
        const STEPS_SEARCHED: usize = 1_000;
        if let Some(fault) = self.fault() {
            let label = fault
                .label
                .filter(|_| fault.code != Code::NotAnInstruction)
                .map_or(String::new(), |label| format!(" ({label})"));
            return format!("error: {}{label}. Press ← to step back, or m for more.", fault.message);
        }
        let mut steps = self.log.iter().rev().take(STEPS_SEARCHED);
        match steps.next() {
            Some(step) => self.program.narrate(step, steps.find(|earlier| self.program.sets_condition_code(earlier))),
            None if self.machine.steps() > 0 => "This is as far back as the steps are kept.".to_string(),
            None if !self.can_run() => "A program with errors cannot run. Press m to read them.".to_string(),
            None if self.program.image().cell(self.machine.pc()) != Cell::Instruction => {
                "There is no instruction to start at.".to_string()
            }
            None => "Press → to run one instruction, or c to run on.".to_string(),
        }
    }

    fn panes(&self) -> Vec<Pane<'_>> {
        self.all_panes()
    }
}
