//! The words of this machine. An instruction's entry is made from its row in the table of instructions.

use toolchain_isa::{Effect, Form, Opcode};
use toolchain_machine::Term;

pub(crate) fn terms() -> Vec<Term> {
    let instructions: String = Opcode::all().map(entry).collect();
    Term::read_all(&(instructions + include_str!("../glossary.md")))
}

/// The entry in the form that `glossary.md` has.
fn entry(opcode: Opcode) -> String {
    let synonyms = Opcode::SYNONYMS.into_iter().filter(|(_, of)| *of == opcode).map(|(name, _)| name);
    let words: Vec<&str> = [opcode.mnemonic()].into_iter().chain(synonyms).collect();
    let (operands, place) = match opcode.form() {
        Form::None => ("", ""),
        Form::Register => (" register", "the register"),
        Form::Memory => (" memory", "the word of memory"),
        Form::RegisterOrMemory => (" register-or-memory", "the register or the word of memory"),
        Form::RegisterAndMemory => (" register, memory", ""),
        Form::RegisterAndNumber => (" register, number", ""),
        Form::ConditionAndMemory => (" condition, label", ""),
    };
    let mut text = format!("`{}{operands}` {}.", opcode.mnemonic(), meaning(opcode.effect(), place));
    if opcode.is_arithmetic() {
        text += " It sets the condition code by comparing the result with 0.";
    }
    if opcode.is_extension() {
        text += " It is not one of the book's eleven instructions, so its name is not reserved.";
    }
    let (words, code) = (words.join(", "), opcode.code());
    format!(
        "\n## {words}: instruction {code:02}, or (IS,{code:02}) in the IC\n{text}\nShows: code, output\n{}",
        example(opcode)
    )
}

/// `place` names the only operand.
fn meaning(effect: Effect, place: &str) -> String {
    match effect {
        Effect::Stop => "ends the run. `END` only ends the source".into(),
        Effect::IntoRegister(operation) => {
            format!("works out register {} memory, and leaves it in the register", operation.sign())
        }
        Effect::IntoMemory(operation) => {
            format!("works out memory {} register, and leaves it in memory", operation.sign())
        }
        Effect::Count(step) if step < 0 => format!("subtracts {} from {place}", -step),
        Effect::Count(step) => format!("adds {step} to {place}"),
        Effect::AddImmediate => "adds the number itself, which cannot be negative, to the register".into(),
        Effect::Set(value) => format!("puts {value} in {place}"),
        Effect::Load => "copies the word of memory into the register".into(),
        Effect::Store => "copies the register into the word of memory. The register is still written first".into(),
        Effect::Swap => "exchanges the register and the word of memory".into(),
        Effect::Compare => "sets the condition code by comparing the register with the word, for a `BC` to test".into(),
        Effect::Branch => {
            "jumps to the label if the condition code meets the condition: `LT` (1), `LE` (2), `EQ` (3), \
            `GT` (4), `GE` (5), `ANY` (6, always) or `NE` (7)"
                .into()
        }
        Effect::Read => format!("puts the next integer of the input in {place}"),
        Effect::Print => format!("prints {place} on a line of its own"),
    }
}

/// A program that starts with 14 in AREG and 4 in `X`, and prints what the instruction changes.
fn example(opcode: Opcode) -> String {
    let name = opcode.mnemonic();
    let (load, print_register, print_word) = (("", "MOVER", "AREG, ='14'"), ("", "PRINT", "AREG"), ("", "PRINT", "X"));
    let statements = match (opcode.effect(), opcode.form()) {
        (Effect::Stop, _) => vec![print_word],
        (Effect::Compare | Effect::Branch, _) => {
            vec![
                load,
                ("", "COMP", "AREG, X"),
                ("", "BC", "GT, MORE"),
                ("", "MOVER", "AREG, X"),
                ("MORE", "PRINT", "AREG"),
            ]
        }
        (Effect::Print, _) => vec![load, ("", name, "AREG")],
        (Effect::Read, _) => vec![("", name, "AREG"), print_register],
        (_, Form::Register) => vec![load, ("", name, "AREG"), print_register],
        (_, Form::RegisterAndNumber) => vec![load, ("", name, "AREG, 4"), print_register],
        (_, Form::Memory) => vec![("", name, "X"), print_word],
        (Effect::Load, _) => vec![("", name, "AREG, X"), print_register],
        _ => vec![load, ("", name, "AREG, X"), if opcode.stores() { print_word } else { print_register }],
    };
    let data = statements.iter().any(|(_, _, operands)| operands.ends_with('X')).then_some(("X", "DC", "4"));
    let program = [("", "START", "100")]
        .into_iter()
        .chain(statements)
        .chain([("", "STOP", "")])
        .chain(data)
        .chain([("", "END", "")]);
    program
        .map(|(label, operation, operands)| {
            format!("{}\n", format!("    {label:<8}{operation:<8}{operands}").trim_end())
        })
        .collect()
}
