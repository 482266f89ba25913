//! From the lines of a definition to rows of the MDT, in which names have become indices.

mod blocks;
mod body;
mod directive;
mod expression;
mod extent;
mod inner;
mod prototype;
mod scope;
mod template;

use toolchain_lexer::Names;
use toolchain_source::{CallId, Diagnostic, Files, Origin, Span};

pub(crate) use blocks::{closer, stray};
pub(crate) use extent::{Extent, extent, misspelt_mend};
pub(crate) use scope::SharedVariables;

use crate::Dialect;
use crate::definition::{Definition, Notation, Variable};
use crate::pattern::Header;
use crate::problem::Problem;
use crate::vocabulary::Vocabulary;

/// A line of a definition. Its text differs from the file's if an outer macro generated it.
pub(crate) type SourceLine<'a> = (&'a str, Span);

pub(crate) struct Compiler<'a> {
    pub(crate) files: &'a Files,
    pub(crate) dialect: &'a dyn Dialect,
    pub(crate) vocabulary: &'a Vocabulary,
    pub(crate) shared: &'a mut SharedVariables,
    /// The call that generated these lines.
    pub(crate) call: Option<CallId>,
    /// How many more bytes the macro tables may take.
    pub(crate) room: usize,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Compiler<'_> {
    /// Compiles the lines from a header to its `MEND`.
    pub(crate) fn definition(&mut self, lines: &[SourceLine]) -> (Definition, Option<Header>) {
        let (mut definition, header, body) = self.prototype(lines);
        self.body(&mut definition, body, false);
        definition.is_broken = self.has_errors();
        (definition, header)
    }

    /// Compiles an expansion-time statement or block of open code, whose variables outlast it.
    pub(crate) fn open_code(&mut self, lines: &[SourceLine], variables: &mut Names<Variable>) -> Definition {
        let mut block = Definition::empty(lines[0].1.into(), Notation::Dhamdhere);
        std::mem::swap(&mut block.variables, variables);
        self.body(&mut block, lines, true);
        std::mem::swap(&mut block.variables, variables);
        block.is_broken = self.has_errors();
        block
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| !diagnostic.code.is_warning())
    }

    fn origin(&self, line: Span) -> Origin {
        Origin { line, call: self.call }
    }

    fn report(&mut self, problem: Problem, (text, line): SourceLine) {
        // A message keeps a copy of its line.
        self.room = self.room.saturating_sub(text.len() + size_of::<Diagnostic>());
        if self.room > 0 {
            self.diagnostics.push(problem.at(self.origin(line), text));
        }
    }
}
