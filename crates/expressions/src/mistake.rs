//! What is wrong with part of a statement.

use std::ops::Range;

use toolchain_source::{Advice, Code, Diagnostic, Place, StatementId};

/// A message that does not know its statement yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    pub code: Code,
    pub range: Range<usize>,
    pub message: String,
    pub help: Option<Advice>,
}

impl Mistake {
    pub fn new(code: Code, range: Range<usize>, message: impl Into<String>) -> Mistake {
        Mistake { code, range, message: message.into(), help: None }
    }

    /// For the first of some names that are each defined by the next, and the last by the first.
    pub fn cycle(names: &[&str]) -> Mistake {
        let first = names.first().copied().unwrap_or_default();
        Mistake::new(
            Code::EquCycle,
            0..0,
            format!("`{first}` is defined by itself: {} needs {first}", names.join(" needs ")),
        )
        .help("give one of them a number or a label as its value")
    }

    pub fn help(self, help: impl Into<Advice>) -> Mistake {
        Mistake { help: Some(help.into()), ..self }
    }

    pub fn in_statement(self, statement: StatementId) -> Diagnostic {
        let diagnostic = Diagnostic::new(self.code, Place::Statement(statement, self.range), self.message);
        self.help.into_iter().fold(diagnostic, Diagnostic::advice)
    }
}
