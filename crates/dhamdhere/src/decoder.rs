//! Taking one word apart, and working out the address of its operand.

use toolchain_isa::{Digits, Form, Instruction, InstructionSet, Register};
use toolchain_machine::decoding::{Decoded, Decoder, Given, typed_number};
use toolchain_machine::table::Cell;
use toolchain_machine::{Machine, Options};

use crate::machine::UnderCourse;
use crate::program::condition_base;

impl Decoder for UnderCourse {
    fn decode(&self, word: &str, given: &Given, options: Options) -> Result<Decoded, String> {
        let set = InstructionSet::new(self.course, condition_base(options), false);
        let (number, digits) =
            read(word).ok_or(format!("`{word}` is not a word of decimal digits, such as `04 1 211`"))?;
        let instruction = set.decode(number, digits).ok_or("no instruction has these digits")?;
        // The short names are left out, so that `B` and `R1` tell of another machine.
        let is_short = |name: &&str| options.name.is_none() && Register::named(name).is_none();
        let registers = given.registers_by(|name| set.register(Some(name).filter(|it| !is_short(it))?), true)?;
        let word_at =
            |(address, word): &(String, String)| Ok((typed_number(address, true)?, typed_number(word, true)?));
        let memory = given.memory.iter().map(word_at).collect::<Result<Vec<_>, String>>()?;

        let (opcode, index) = (instruction.opcode, instruction.index);
        let mut decoded = Decoded::new(self.title(), set.name(opcode), Cell::Empty);
        (decoded.fields, decoded.addressing) = (fields(set, instruction), addressing(instruction).into());
        let operands = set.operands(instruction, |address| address.to_string());
        decoded.working.push(format!("It is {} {operands}", set.name(opcode)).trim_end().into());
        if !instruction.has_memory_operand() {
            return Ok(decoded);
        }
        let contents = |register| registers.iter().find(|(own, _)| *own == register).map(|(_, contents)| *contents);
        let added: Vec<_> = index.iter().map(|index| (index.name().to_string(), contents(*index))).collect();
        let target = decoded.add_up("The address", &added, instruction.address.into(), None, |it| it.to_string());
        let is_read = !opcode.stores() && opcode.form() != Form::ConditionAndMemory;
        if let Some((address, word)) = memory.into_iter().rfind(|(address, _)| is_read && Some(*address) == target) {
            decoded.working.push(format!("The operand is the word at {address}, {word}"));
            decoded.operand = word.into();
        }
        decoded.target = target.into();
        Ok(decoded)
    }
}

/// A word and the digits of its address. There are three, unless blanks set a longer address apart.
fn read(word: &str) -> Option<(i64, Digits)> {
    let groups: Vec<&str> = word.trim().trim_start_matches('+').split_whitespace().collect();
    let digits = match groups[..] {
        [_] => Digits::default(),
        [_, first, address] if first.len() == 1 => Digits::for_address(10_u32.checked_pow(address.len() as u32 - 1)?),
        _ => return None,
    };
    let text = match groups[..] {
        [code, first, address] => format!("{code}{first}{address:0>0$}", digits.count()),
        _ => groups.concat(),
    };
    // A shorter word lacks the digits of an opcode.
    let is_whole = text.len() >= digits.count() + 2 && text.bytes().all(|digit| digit.is_ascii_digit());
    Some((text.parse().ok().filter(|_| is_whole)?, digits))
}

fn fields(set: InstructionSet, instruction: Instruction) -> Vec<(&'static str, String)> {
    let index = instruction.index.map(|index| ("index", index.digit().to_string()));
    let opcode = ("opcode", format!("{:02}", set.code(instruction.opcode)));
    let name = if instruction.opcode.form() == Form::ConditionAndMemory { "condition" } else { "register" };
    let first = set.first_row(instruction).and_then(|row| set.optab()[row].code).unwrap_or(0);
    index.into_iter().chain([opcode, (name, first.to_string()), ("address", instruction.address.to_string())]).collect()
}

fn addressing(instruction: Instruction) -> &'static str {
    match instruction.opcode.form() {
        _ if instruction.index.is_some() => "indexed",
        _ if instruction.has_memory_operand() => "direct",
        Form::RegisterAndNumber => "immediate",
        Form::None => "none",
        _ => "register",
    }
}
