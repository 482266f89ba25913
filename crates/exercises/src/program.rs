//! A program as a list of statements, which can be written in anyone's spelling.

use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub statements: Vec<Statement>,
    /// Whether a macro's name stands in front of `MACRO`.
    pub has_name_before_macro: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statement {
    pub label: String,
    pub operation: String,
    pub operands: Vec<String>,
    pub part: Part,
}

/// What a statement is to the program as a whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    /// It opens or ends the program.
    Frame,
    /// It starts a definition. Its operation is the macro's name, and `MACRO` is written with it.
    Prototype,
    /// It is in a macro's body.
    Model,
    Mend,
    #[default]
    Other,
}

impl Statement {
    /// Reads a statement of a piece. An operand that a hole has left empty is dropped.
    pub(crate) fn read(text: &str, part: Part) -> Statement {
        let (label, rest) = text.split_once(':').unwrap_or(("", text));
        let (operation, operands) = rest.trim().split_once(' ').unwrap_or((rest.trim(), ""));
        let operands = operands.split(',').map(str::trim).filter(|it| !it.is_empty()).map(String::from).collect();
        Statement { label: label.trim().into(), operation: operation.into(), operands, part }
    }
}

impl Program {
    /// Whether a word is the name of one of its macros.
    pub fn defines(&self, name: &str) -> bool {
        self.statements.iter().any(|it| it.part == Part::Prototype && it.operation.eq_ignore_ascii_case(name))
    }
}

pub(crate) fn in_columns(label: &str, operation: &str, operands: &str) -> String {
    format!("{label:<7} {operation:<7} {operands}").trim_end().to_string()
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut line = |label: &str, operation: &str, operands: &[String]| {
            writeln!(out, "{}", in_columns(label, operation, &operands.join(",")))
        };
        self.statements.iter().try_for_each(|Statement { label, operation, operands, part }| match part {
            Part::Prototype if self.has_name_before_macro => line(operation, "MACRO", operands),
            Part::Prototype => line("", "MACRO", &[]).and_then(|()| line(label, operation, operands)),
            _ => line(label, operation, operands),
        })
    }
}
