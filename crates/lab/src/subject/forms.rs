//! The form of a statement is what is left of it without its names and numbers: `ORIGIN N+9` for `ORIGIN LOOP+2`.
//!
//! A program can be expected to know the forms that its sample has, and to treat all statements of one form alike.

use std::collections::BTreeSet;

use toolchain_course::Section;
use toolchain_exercises::{Part, Program, Statement, is_instruction};
use toolchain_lexer::{is_name, words_and_signs};
use toolchain_machine::Machine;

pub(crate) const INSTRUCTION: &str = "instruction";
pub(crate) const CALL: &str = "call";

/// Whether an operand is `K=V`, and not a literal.
pub(super) fn is_keyword(operand: &str) -> bool {
    operand.split_once('=').is_some_and(|(name, _)| is_name(name.trim_start_matches('&').trim()))
}

pub(super) fn form_of(machine: &dyn Machine, statement: &Statement) -> String {
    let Statement { operation, operands, .. } = statement;
    if !is_instruction(machine, operation) {
        return format!("{operation} {}", operands.iter().map(|it| shape(it)).collect::<Vec<_>>().join(","));
    }
    let is_condition = |word: &str| machine.optab().and_then(|it| it.named(Section::Conditions, word)).is_some();

    let shape_at = |(at, operand): (usize, &String)| match operands.len() {
        2.. if at == 0 && is_condition(operand) => "condition".to_string(),
        // A register may be a number, or a name that `EQU` has given it.
        2.. if at == 0 && !operand.contains('(') => "register".into(),
        2.. if operand == "X" && machine.dialect().is_register("X") => "index".into(),
        _ => shape(operand),
    };
    let plus = if operation.starts_with('+') { "+" } else { "" };
    format!("{INSTRUCTION} {plus}{}", operands.iter().enumerate().map(shape_at).collect::<Vec<_>>().join(","))
}

/// A constant keeps the letter of its type, and loses its quotes.
fn shape(operand: &str) -> String {
    let (outside, inside) = operand.split_once(['\'', '"']).unwrap_or((operand, ""));
    if !inside.is_empty() {
        return outside.to_uppercase() + "9";
    }
    let part = |word: &str| match word {
        _ if word.starts_with(|it: char| it.is_ascii_digit()) => "9".to_string(),
        _ if is_name(word) => "N".into(),
        _ => word.into(),
    };
    words_and_signs(operand).map(part).collect()
}

/// The form of each statement. Those of a macro processor say which of its facilities a statement needs.
pub(super) fn forms(machine: &dyn Machine, program: &Program) -> Vec<String> {
    let has_macros = program.statements.iter().any(|it| it.part == Part::Prototype);
    let prototypes = || program.statements.iter().filter(|it| it.part == Part::Prototype);
    let form = |statement: &Statement| {
        let Statement { label, operation, operands, part } = statement;
        let Some((at, prototype)) = prototypes().enumerate().find(|(_, it)| it.operation == *operation) else {
            let is_of_macros = ["AIF", "AGO", "IF", "WHILE", "SET"].contains(&&**operation);
            let words = operands.iter().flat_map(|operand| operand.split_whitespace());
            let relations: Vec<&str> =
                words.filter(|word| ["EQ", "NE", "LT", "LE", "GT", "GE"].contains(word)).collect();
            return match has_macros {
                true if is_of_macros => format!("{CALL}: {operation} {}", relations.join(" ")),
                _ => form_of(machine, statement),
            };
        };
        let has_keyword = operands.iter().any(|it| is_keyword(it));
        let facilities = [
            ("another", *part == Part::Prototype && at > 0),
            ("parameters", *part == Part::Prototype && has_keyword),
            ("keywords", *part != Part::Prototype && has_keyword),
            (
                "defaults",
                operands.len() < prototype.operands.len() && prototype.operands.iter().any(|it| is_keyword(it)),
            ),
            ("label", !label.is_empty() && *part == Part::Other),
            ("label-parameter", !label.is_empty() && *part == Part::Prototype),
            ("nested", *part == Part::Model),
        ];
        facilities.iter().filter(|(_, is_needed)| *is_needed).fold(format!("{CALL}:"), |form, (it, _)| form + " " + it)
    };
    program.statements.iter().map(form).collect()
}

/// What a program with these forms asks of a translator. A macro processor that has two facilities together has each
/// alone too, and passes all other statements through. An assembler that can subtract a number can add one.
pub(super) fn needs(forms: &[String]) -> BTreeSet<String> {
    let facilities = forms.iter().filter_map(|form| form.strip_prefix(CALL)).flat_map(str::split_whitespace);
    let facilities: BTreeSet<String> = facilities.map(String::from).collect();
    if facilities.is_empty() {
        forms.iter().flat_map(|form| [form.clone(), form.replace("N-9", "N+9")]).collect()
    } else {
        facilities
    }
}
