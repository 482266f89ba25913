//! The expander: reads open code, and runs the rows of each macro that is called.

mod arguments;
mod attributes;
mod budget;
mod call;
mod common;
mod define;
mod evaluate;
mod open_code;
mod row;

use std::rc::Rc;

use compact_str::CompactString;
use rustc_hash::FxHashSet;
use toolchain_lexer::{Names, name_length};
use toolchain_source::{Call, CallId, Code, Diagnostic, Diagnostics, FileId, Files, Origin, Span};

use self::attributes::Attributes;
use self::budget::Budget;
use crate::compile::SharedVariables;
use crate::definition::{Action, Definition, Variable};
use crate::problem::Problem;
use crate::vocabulary::Vocabulary;
use crate::{Machine, Observer, Value};

pub const DEFAULT_MAX_STEPS: u64 = 10_000_000;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Collect all outer definitions before expanding any call.
    pub two_passes: bool,
    /// 0 for no limit.
    pub max_steps: u64,
    /// The input is another language's text, in which only pattern macros count.
    pub is_text: bool,
    /// In such text, a line that starts with one of these is left alone.
    pub comment_prefixes: Vec<String>,
}

impl Default for Options {
    fn default() -> Options {
        Options { two_passes: false, max_steps: DEFAULT_MAX_STEPS, is_text: false, comment_prefixes: Vec::new() }
    }
}

/// What is left when the expander has finished. The expanded lines went to the observer.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Expansion {
    /// The MNT, each entry with its part of the other tables.
    pub definitions: Vec<Rc<Definition>>,
    pub calls: Vec<Call>,
    /// The first and last line of each definition in open code.
    pub definition_lines: Vec<(Span, Span)>,
    pub diagnostics: Diagnostics,
    /// Names that statements lost to an error might have defined.
    pub excused: Names<()>,
    /// An error stopped it before the end of the file.
    pub is_cut_short: bool,
}

/// A call being expanded, or a block of open code.
struct Frame {
    definition: Rc<Definition>,
    /// The macro expansion counter: the next row.
    mec: usize,
    call: Option<CallId>,
    /// Where its APTAB starts in `Expander::values`. Its EVTAB follows.
    values: usize,
    /// Where its entries start in `Expander::loops`.
    loops: usize,
    /// The call's label, until a statement takes it.
    label: Option<Box<str>>,
}

/// A `REPT` or `IRP` under way.
struct Loop {
    start: usize,
    end: usize,
    round: i64,
    rounds: i64,
    items: Vec<CompactString>,
}

pub struct Expander<'a> {
    files: &'a Files,
    options: &'a Options,
    program: FileId,
    /// The libraries and the program, last first, with where each has been read to.
    unread: Vec<(FileId, usize)>,
    /// With two passes, whether the first is still to come.
    must_collect: bool,
    vocabulary: Vocabulary,
    attributes: Attributes<'a>,
    frames: Vec<Frame>,
    values: Vec<Value>,
    loops: Vec<Loop>,
    shared: SharedVariables,
    open_variables: Names<Variable>,
    /// Where each operation that is not a macro was first used, in case it becomes one.
    unclaimed: Names<Origin>,
    /// What has been reported, so that a loop says nothing twice.
    reported: FxHashSet<(Span, Span, usize, Code)>,
    budget: Budget,
    /// Reused for each generated line, each evaluation and each call.
    scratch: (String, Vec<Value>, Vec<bool>),
    result: Expansion,
}

impl<'a> Expander<'a> {
    pub fn new(
        files: &'a Files,
        libraries: &[FileId],
        program: FileId,
        machine: &'a dyn Machine,
        options: &'a Options,
    ) -> Expander<'a> {
        Expander {
            files,
            options,
            program,
            unread: libraries.iter().chain([&program]).rev().map(|file| (*file, 0)).collect(),
            must_collect: options.two_passes,
            vocabulary: Vocabulary::new(machine.operations(), options.is_text),
            attributes: Attributes::new(files, program, machine),
            frames: Vec::new(),
            values: Vec::new(),
            loops: Vec::new(),
            shared: SharedVariables::default(),
            open_variables: Names::default(),
            unclaimed: Names::default(),
            reported: FxHashSet::default(),
            budget: Budget::new(options.max_steps),
            scratch: Default::default(),
            result: Expansion::default(),
        }
    }

    /// Handles one row of a macro, one line of open code or one definition. False at the end.
    #[inline]
    pub fn step(&mut self, observer: &mut impl Observer) -> bool {
        if self.result.is_cut_short {
            return false;
        }
        if self.frames.is_empty() {
            return self.read_open_code(observer);
        }
        self.expand_row(observer);
        true
    }

    /// Takes the remaining steps.
    pub fn finish(mut self, observer: &mut impl Observer) -> Expansion {
        while self.step(observer) {
            self.expand_common_rows(observer);
        }
        self.check_uncalled_macros();
        self.result
    }

    /// An unknown name is an error when it is expanded. In a macro that is never called it would go unsaid.
    fn check_uncalled_macros(&mut self) {
        let mut is_called = vec![false; self.result.definitions.len()];
        self.result.calls.iter().for_each(|call| is_called[call.definition as usize] = true);
        let uncalled = self.result.definitions.iter().filter(|definition| !is_called[definition.index]);
        for definition in uncalled.filter(|definition| !definition.is_broken && definition.header.call.is_none()) {
            for (row, problem) in definition.rows.iter().flat_map(|row| Some((row, row.unknown.first()?))) {
                self.result.diagnostics.push(problem.clone().with_code(Code::UnsetName).at(row.line.into(), &row.text));
            }
        }
    }

    fn root(&self, origin: Origin) -> Span {
        origin.root(&self.result.calls)
    }

    #[cold]
    fn report(&mut self, problem: Problem, origin: Origin, text: &str) {
        let depends_on_call = !problem.code().is_warning() && problem.code() != Code::UnknownName;
        let root = if depends_on_call { self.root(origin) } else { origin.line };
        if self.reported.insert((origin.line, root, problem.start(), problem.code())) {
            self.budget.spend_bytes(text.len() + 64);
            self.push(problem.at(origin, text));
        }
    }

    fn push(&mut self, diagnostic: Diagnostic) {
        let is_fatal = [Code::PastLimit, Code::EndlessExpansion, Code::EndlessRecursion, Code::MissingMend];
        self.result.is_cut_short |= is_fatal.contains(&diagnostic.code);
        self.result.diagnostics.push(diagnostic);
    }

    /// Notes the names in a statement that will not reach the assembler.
    #[cold]
    fn excuse(&mut self, text: &str) {
        self.budget.spend_work(text.len() * 8);
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let (word, after) = rest.split_at(name_length(rest).max(first.len_utf8()));
            let count = self.result.excused.len();
            if self.result.excused.intern(word, || ()) == count {
                self.budget.spend_bytes(word.len() + 64);
            }
            rest = after;
        }
    }

    /// Notes the names that expanding a macro might have defined.
    fn excuse_body(&mut self, definition: &Definition) {
        for row in definition.rows.iter().filter(|row| matches!(row.action, Action::Generate { .. })) {
            self.excuse(row.text.split_whitespace().find(|word| !word.starts_with('.')).unwrap_or_default());
        }
    }
}
