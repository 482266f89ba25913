//! A message about part of a line, before it is known which line and which call.

use std::ops::Range;

use toolchain_source::{Advice, Code, Diagnostic, Origin, Place};

/// Boxed so that a `Result` on the expander's fast path stays small.
#[derive(Clone, Debug)]
pub(crate) struct Problem(Box<(Diagnostic, Range<usize>)>);

impl Problem {
    pub(crate) fn new(code: Code, range: Range<usize>, message: impl AsRef<str>) -> Problem {
        Problem(Box::new((Diagnostic::unplaced(code, message), range)))
    }

    pub(crate) fn help(self, help: impl Into<Advice>) -> Problem {
        let (diagnostic, range) = *self.0;
        Problem(Box::new((diagnostic.advice(help), range)))
    }

    pub(crate) fn with_code(mut self, code: Code) -> Problem {
        self.0.0.code = code;
        self
    }

    pub(crate) fn on_whole_line(mut self) -> Problem {
        self.0.1 = 0..0;
        self
    }

    pub(crate) fn code(&self) -> Code {
        self.0.0.code
    }

    pub(crate) fn start(&self) -> usize {
        self.0.1.start
    }

    pub(crate) fn at(self, origin: Origin, text: &str) -> Diagnostic {
        let (mut diagnostic, range) = *self.0;
        diagnostic.place = Some(Place::Generated(origin, text.into(), range));
        diagnostic
    }
}

pub(crate) fn too_deep(what: &str, range: Range<usize>) -> Problem {
    Problem::new(Code::PastLimit, range, format!("{what} are nested deeper than the limit of {}", crate::MAX_NESTING))
}

pub(crate) fn too_long(what: &str) -> Problem {
    Problem::new(Code::PastLimit, 0..0, format!("{what} is longer than the limit of 64 KiB"))
}
