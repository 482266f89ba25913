//! A step in words: as a line of a trace, and as a sentence for the stepper. `cpu` is the state just after it.

use toolchain_machine::BuiltProgram;
use toolchain_source::abridge;

use crate::cpu::{Cpu, Step, Stop};
use crate::isa::{ADDRESS_MASK, Form, Mnemonic};
use crate::program::{Program, spelt};
use crate::syntax::Type;

impl Step {
    fn has_branched(&self, cpu: &Cpu) -> bool {
        cpu.pc != self.address + self.instruction.length()
    }

    /// The number that the pair r1 and r1+1 held before it.
    fn pair_before(&self, cpu: &Cpu) -> i64 {
        let [even, odd] = [0, 1].map(|offset| self.before(self.instruction.r1() + offset, cpu));
        i64::from(even as i32) << 32 | i64::from(odd)
    }
}

impl Program {
    pub(super) fn trace_margin(&self, address: u32) -> String {
        let line = self.line_of(address).map_or(String::new(), |(_, line)| format!("line {line:<4} "));
        format!("{line}{address:>5}  ")
    }

    /// What its first or its second operand in storage holds now.
    pub(super) fn operand_text(&self, step: &Step, which: usize, cpu: &Cpu) -> String {
        let (address, item_bytes) = (step.operands[which], step.instruction.mnemonic.item_bytes() as usize);
        let bytes = cpu.storage.bytes(address, step.instruction.operand_bytes()).unwrap_or_default();
        let declared =
            self.row_at(address).and_then(|row| self.assembly.datum_of(row)).map(|datum| datum.constant.kind);
        let text = match item_bytes {
            ..=1 => spelt(bytes, declared.filter(|kind| !kind.is_number()).unwrap_or(Type::Hexadecimal)),
            _ => bytes.chunks(item_bytes).map(|item| spelt(item, Type::Fullword)).collect::<Vec<_>>().join(" "),
        };
        abridge(&text, 60).into_owned()
    }

    fn changes(&self, step: &Step, cpu: &Cpu) -> String {
        let mnemonic = step.instruction.mnemonic;
        let register = |number: u8| match (mnemonic, cpu.register(number)) {
            (Mnemonic::Bal | Mnemonic::Balr, bits) => format!("R{number} = address {}", bits & ADDRESS_MASK),
            (_, bits) => format!("R{number} = {}", bits as i32),
        };
        let stored = || format!("{} = {}", self.name_of(step.operands[0]), self.operand_text(step, 0, cpu));
        let condition = mnemonic
            .conditions()
            .get(usize::from(cpu.condition()))
            .map(|word| format!("CC = {} ({word})", cpu.condition()));
        let target = || {
            if cpu.end() == Some(Stop::Returned) {
                "returns".to_string()
            } else {
                format!("branches to {}", self.name_of(cpu.pc))
            }
        };
        let changes = step.instruction.results().map(register).chain(mnemonic.stores().then(stored)).chain(condition);
        changes.chain(step.has_branched(cpu).then(target)).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn trace_line(&self, step: &Step, cpu: &Cpu) -> String {
        let (margin, text) = (self.trace_margin(step.address), self.spelt(step.address, step.instruction));
        format!("{margin}{text:<24} {}", self.changes(step, cpu)).trim_end().to_string()
    }

    /// The two values that an instruction has calculated with or compared, in that order.
    fn inputs(&self, step: &Step, cpu: &Cpu) -> [String; 2] {
        let instruction = step.instruction;
        let before = |register: u8| (step.before(register, cpu) as i32).to_string();
        let second = match instruction.mnemonic.form() {
            Form::Rr => before(instruction.r2()),
            Form::Si => return [self.operand_text(step, 0, cpu), format!("X'{:02X}'", instruction.second_byte)],
            Form::Ss => return [0, 1].map(|which| self.operand_text(step, which, cpu)),
            _ => self.operand_text(step, 0, cpu),
        };
        match instruction.mnemonic {
            Mnemonic::M | Mnemonic::Mr => [before(instruction.r1() + 1), second],
            Mnemonic::D | Mnemonic::Dr => [step.pair_before(cpu).to_string(), second],
            _ => [before(instruction.r1()), second],
        }
    }

    pub(super) fn narrate(&self, step: &Step, cpu: &Cpu) -> String {
        use Mnemonic::*;
        let (mnemonic, changes) = (step.instruction.mnemonic, self.changes(step, cpu));
        let between = |sign: &str| self.inputs(step, cpu).join(&format!(" {sign} "));
        let (mask, condition) = (step.instruction.r1(), cpu.condition());
        let effect = match mnemonic {
            A | Ah | Ar => format!("{} gives {changes}", between("+")),
            S | Sh | Sr => format!("{} gives {changes}", between("−")),
            M | Mh | Mr => format!("{} gives {changes}", between("×")),
            D | Dr => format!("{} gives the remainder and the quotient: {changes}", between("/")),
            Cl | Clr => format!("{}, without their signs, gives {changes}", between("compared with")),
            _ if mnemonic.compares() => format!("{} gives {changes}", between("compared with")),
            Bc | Bcr if !step.has_branched(cpu) && cpu.selects(mask) => {
                "the run goes on with the next instruction".to_string()
            }
            Bc | Bcr if !step.has_branched(cpu) => {
                format!("CC is {condition}, which the mask {mask} does not select, so the run goes on")
            }
            Bc | Bcr if mask != 15 => format!("CC is {condition}, which the mask {mask} selects, so it {changes}"),
            Bct | Bxh | Bxle if !step.has_branched(cpu) => format!("{changes}, so the run goes on"),
            _ => changes,
        };
        let end = match cpu.end() {
            Some(Stop::Returned) => " That is where R14 pointed at the start, so the run has ended.".to_string(),
            Some(_) => format!(" There is no instruction at {}, so the run has ended.", cpu.pc),
            None => String::new(),
        };
        format!("{}: {effect}.{end}", self.spelt(step.address, step.instruction))
    }
}
