//! A run to the end, and the registers and variables that it leaves.

use std::collections::HashSet;

use toolchain_bytewise::{LoadedProgram, Trail, bytes_of, number_in};
use toolchain_machine::{Console, Contents, DevicePlan, Ending, NoSuchPlace, Processor};

use super::devices::Attached;
use super::values::{condition_text, contents, decimal_text, hexadecimal_text, written_part};
use crate::cpu::{Cpu, End, Memory, Notice, Outside, Stop};
use crate::isa::{Mnemonic, Register, signed};
use crate::program::{Items, Program, Variable};

pub(crate) struct Running<'a> {
    program: &'a Program,
    cpu: Cpu,
    devices: Attached,
    has_written: bool,
}

impl<'a> Running<'a> {
    pub(crate) fn new(program: &'a Program) -> Running<'a> {
        Running { program, cpu: program.cpu(), devices: Attached::default(), has_written: false }
    }

    /// As [`Cpu::run`], but it tells the console of each step.
    fn trace(&mut self, limit: u64, connection: &mut Connection, trail: &mut Trail) -> Result<(), Stop> {
        while self.cpu.steps() < limit {
            let step = self.cpu.step(connection)?;
            trail.note(self.cpu.steps() - 1, step.address);
            let line = || self.program.trace_line(&step, &self.cpu);
            connection.console.stepped(step.address, &line).continue_value().ok_or(Stop::Interrupted)?;
        }
        self.cpu.run(limit, connection, trail)
    }

    /// The addresses whose bytes are no longer as the loader left them, in order.
    fn changed_addresses(&self) -> Vec<u32> {
        let start = self.program.memory();
        let state = |memory: &Memory, address| (memory.bytes(address, 1).map(number_in), memory.is_unwritten(address));
        (0..self.program.model.memory_bytes())
            .filter(|address| state(&start, *address) != state(&self.cpu.memory, *address))
            .collect()
    }

    /// It looks only where the variables lie, which is mostly a small part of memory.
    fn written_addresses(&self, variables: &[Variable]) -> Vec<u32> {
        let (starts, ends) = (variables.iter().map(|it| it.address), variables.iter().map(|it| it.addresses().end));
        let addresses = starts.min().unwrap_or(0)..ends.max().unwrap_or(0).min(self.program.model.memory_bytes());
        addresses.filter(|address| !self.cpu.memory.is_unwritten(*address)).collect()
    }

    /// An object file names no variables, so each run of changed bytes in it stands for one.
    fn unnamed_variables(&self, changed: &[u32]) -> Vec<Variable> {
        let has_objects = self.program.object_modules().next().is_some();
        let mut unnamed: Vec<u32> = Vec::new();
        for &address in changed.iter().filter(|at| has_objects && self.program.variable_at(**at).is_none()) {
            // A store often changes only the last byte of a word, so the rest of a loaded word is shown with it.
            let word =
                self.program.piece_at(address).map_or(address..address + 1, |it| it.address..it.address + it.length);
            unnamed.extend(word.start.max(unnamed.last().map_or(0, |last| last + 1))..word.end);
        }
        let variable = |run: &[u32]| Variable::new(self.program.name_of(run[0]), run[0], run.len() as u32, Items(1));
        unnamed.chunk_by(|one, next| one + 1 == *next).map(variable).collect()
    }

    /// `count` bytes from `offset` past a symbol, or else the last bytes of a register.
    fn bytes_at(&self, name: &str, offset: u32, count: usize) -> Result<Vec<u8>, NoSuchPlace> {
        if let Some(start) = self.program.address_named(name).or(name.is_empty().then_some(0)) {
            return Ok(self
                .cpu
                .memory
                .bytes(start.saturating_add(offset), count)
                .ok_or(NoSuchPlace::OutsideMemory)?
                .to_vec());
        }
        let register = Register::named(name).filter(|_| offset == 0).ok_or(NoSuchPlace::UnknownName)?;
        Ok(bytes_of(self.cpu.register(register), count.min(if register == Register::F { 6 } else { 3 })).collect())
    }
}

impl Processor for Running<'_> {
    fn attach(&mut self, devices: &DevicePlan) {
        self.devices = Attached::new(devices);
    }

    fn run(&mut self, max_steps: u64, console: &mut dyn Console) -> Ending {
        let (program, limit, mut trail) =
            (self.program, if max_steps == 0 { u64::MAX } else { max_steps }, Trail::default());
        let (devices, (unwritten, wrapped)) = (std::mem::take(&mut self.devices), Default::default());
        let mut connection = Connection { program, console, devices, has_written: false, unwritten, wrapped };
        let outcome = match connection.console.wants_steps() {
            true => self.trace(limit, &mut connection, &mut trail),
            false => self.cpu.run(limit, &mut connection, &mut trail),
        };
        self.has_written |= connection.has_written;
        self.devices = connection.devices;
        let trail = trail.addresses(self.cpu.steps());
        match outcome {
            Ok(()) => Ending::StepLimit(program.explain_step_limit(&self.cpu, &trail)),
            Err(Stop::Interrupted) => Ending::Interrupted,
            Err(Stop::Ended(End::RanIntoData)) => {
                console.warn(&|| program.explain_running_into_data(self.cpu.pc(), trail.last().copied()));
                Ending::Stopped
            }
            Err(Stop::Ended(End::ReturnedToItself)) => {
                console.warn(&|| program.explain_return_to_itself(self.cpu.pc()));
                Ending::Stopped
            }
            Err(Stop::Ended(_)) => Ending::Stopped,
            Err(fault) => Ending::Faulted(program.explain_fault(fault, &self.cpu, &self.devices.plan, &trail)),
        }
    }

    fn steps(&self) -> u64 {
        self.cpu.steps()
    }

    /// They are words, except in a variable that is too short to hold one.
    fn values(&self, name: &str, offset: u32, count: usize) -> Result<Vec<i64>, NoSuchPlace> {
        let variable = self.program.address_named(name).and_then(|address| self.program.variable_holding(address));
        let size = if variable.is_some_and(|it| it.length < 3) { 1 } else { 3 };
        let bytes = self.bytes_at(name, offset, size * count)?;
        Ok(bytes.chunks(size).map(|item| signed(number_in(item) as u32).into()).collect())
    }

    fn bytes(&self, name: &str, offset: u32, count: usize) -> Option<Result<Vec<u8>, NoSuchPlace>> {
        Some(self.bytes_at(name, offset, count))
    }

    fn dump(&self) -> Box<dyn Iterator<Item = (String, Contents<'_>)> + '_> {
        let registers = Register::of(self.program.model).map(|register| {
            let bits = self.cpu.register(register);
            (register.name(), format!("{} ({})", hexadecimal_text(register, bits), decimal_text(register, bits)))
        });
        let registers = registers.chain([("CC", condition_text(&self.cpu).to_string())]);
        let changed = self.program.object_modules().next().map(|_| self.changed_addresses()).unwrap_or_default();
        let variables = [self.program.variables(), &self.unnamed_variables(&changed)].concat();
        let written = self.written_addresses(&variables);
        let variables = variables.into_iter().map(move |variable| match written_part(&written, &variable) {
            Some(part) => (variable.name, contents(&self.cpu, &part)),
            None => (variable.name, Contents::Text("?".to_string())),
        });
        Box::new(registers.map(|(name, text)| (name.to_string(), Contents::Text(text))).chain(variables))
    }

    fn results(&self) -> Box<dyn Iterator<Item = (String, Contents<'_>)> + '_> {
        let mut instructions = self.program.assembly.rows.iter().filter_map(|row| row.instruction);
        if self.has_written || instructions.any(|instruction| instruction.mnemonic == Mnemonic::Wd) {
            return Box::new(std::iter::empty());
        }
        let changed = self.changed_addresses();
        let unnamed = self.unnamed_variables(&changed);
        let has_changed = move |variable: &&Variable| {
            changed
                .get(changed.partition_point(|at| *at < variable.address))
                .is_some_and(|at| variable.addresses().contains(at))
        };
        let variables: Vec<Variable> =
            self.program.variables().iter().filter(has_changed).cloned().chain(unnamed).collect();
        let written = self.written_addresses(&variables);
        Box::new(
            variables
                .into_iter()
                .filter_map(move |it| written_part(&written, &it))
                .map(|it| (it.name.clone(), contents(&self.cpu, &it))),
        )
    }
}

/// Joins the processor to a console, and puts the program's own names into its warnings.
struct Connection<'a> {
    program: &'a Program,
    console: &'a mut dyn Console,
    devices: Attached,
    has_written: bool,
    /// The variables and the instructions that have been warned of. Those without a name count as one variable.
    unwritten: HashSet<Option<usize>>,
    wrapped: HashSet<u32>,
}

impl Outside for Connection<'_> {
    #[inline(always)]
    fn test(&mut self, device: u8) -> Result<bool, Stop> {
        self.devices.test(device)
    }

    // These two call the console anyway, and would only crowd the processor's loop.
    #[inline(never)]
    fn read(&mut self, device: u8) -> Result<u8, Stop> {
        self.devices.read(device, || self.console.read_byte(device).continue_value().map(Option::unwrap_or_default))
    }

    #[inline(never)]
    fn write(&mut self, device: u8, byte: u8) -> Result<(), Stop> {
        self.devices.write(device)?;
        self.has_written = true;
        self.console.write_byte(device, byte).continue_value().ok_or(Stop::Interrupted)
    }

    #[cold]
    fn notice(&mut self, instruction: u32, notice: Notice) {
        let is_new = match notice {
            Notice::Unwritten(address) => self.unwritten.insert(self.program.variable_at(address)),
            Notice::Wrapped(_) => self.wrapped.insert(instruction),
        };
        if is_new {
            self.console.warn(&|| self.program.explain_notice(instruction, notice));
        }
    }
}
