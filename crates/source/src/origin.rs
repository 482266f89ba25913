//! Where a statement came from: its line, and the chain of macro calls that generated it.

use std::num::NonZeroU32;

use crate::{Files, Span};

/// A macro call. Calls are numbered from 1 in the order they are expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CallId(NonZeroU32);

impl CallId {
    pub fn from_index(index: usize) -> CallId {
        CallId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.number() - 1
    }

    pub fn number(self) -> usize {
        self.0.get() as usize
    }
}

/// A line of open code, or a line of a macro body together with the call that is expanding it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub line: Span,
    pub call: Option<CallId>,
}

impl Origin {
    /// The line of open code that it stems from.
    pub fn root(self, calls: &[Call]) -> Span {
        let call = self.call.and_then(|call| calls.get(call.index()));
        call.map_or(self.line, |call| calls[call.outermost.index()].origin.line)
    }
}

impl From<Span> for Origin {
    fn from(line: Span) -> Origin {
        Origin { line, call: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    /// The calling statement.
    pub origin: Origin,
    /// The call in open code that started this chain of calls.
    pub outermost: CallId,
    /// The macro's place among the definitions.
    pub definition: u32,
    /// 1 for a call in open code.
    pub depth: u32,
}

/// A statement given to the assembler. Statements are numbered in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(u32);

impl StatementId {
    pub fn from_index(index: usize) -> StatementId {
        StatementId(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Statement {
    origin: Origin,
    /// Where its text ends in `SourceMap::generated`. It starts where the previous one's ends,
    /// and is empty for a statement that stands in the file as it is.
    generated_end: u32,
}

/// The statements of a program and the calls that generated them.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    pub calls: Vec<Call>,
    statements: Vec<Statement>,
    generated: String,
}

impl SourceMap {
    /// Records a statement, with its text if that differs from its line in the file.
    #[inline]
    pub fn add_statement(&mut self, origin: Origin, generated: Option<&str>) -> StatementId {
        self.generated.push_str(generated.unwrap_or_default());
        self.statements.push(Statement { origin, generated_end: self.generated.len() as u32 });
        StatementId::from_index(self.statements.len() - 1)
    }

    pub fn statement_count(&self) -> usize {
        self.statements.len()
    }

    pub fn origin(&self, id: StatementId) -> Origin {
        self.statements[id.index()].origin
    }

    pub(crate) fn generated_text(&self, id: StatementId) -> Option<&str> {
        let start = id.index().checked_sub(1).map_or(0, |before| self.statements[before].generated_end);
        let end = self.statements[id.index()].generated_end;
        (start < end).then(|| &self.generated[start as usize..end as usize])
    }

    /// The statement as the assembler saw it.
    pub fn text<'a>(&'a self, files: &'a Files, id: StatementId) -> &'a str {
        self.generated_text(id).unwrap_or_else(|| files.text(self.origin(id).line))
    }

    /// The calls that led to `origin`, innermost first.
    pub fn chain(&self, origin: Origin) -> impl Iterator<Item = &Call> {
        let call = |id: Option<CallId>| self.calls.get(id?.index());
        std::iter::successors(call(origin.call), move |inner| call(inner.origin.call))
    }

    /// The line of open code that `origin` stems from.
    pub fn root(&self, origin: Origin) -> Span {
        origin.root(&self.calls)
    }
}
