//! What is wrong with part of a statement.

use std::ops::Range;

use toolchain_source::{Code, Diagnostic, Place, StatementId};

/// A message that does not know its statement yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    pub code: Code,
    pub range: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl Mistake {
    pub fn new(code: Code, range: Range<usize>, message: impl Into<String>) -> Mistake {
        Mistake { code, range, message: message.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Mistake {
        Mistake { help: Some(help.into()), ..self }
    }

    pub fn in_statement(self, statement: StatementId) -> Diagnostic {
        let diagnostic = Diagnostic::new(self.code, Place::Statement(statement, self.range), self.message);
        self.help.into_iter().fold(diagnostic, Diagnostic::help)
    }
}
