//! Reporting a problem, and going on after it.
//!
//! A statement that is lost to an error may have defined a symbol. Its names are noted, so that the
//! assembler does not add "undefined symbol" to the one real mistake.

use std::rc::Rc;

use toolchain_lexer::words_and_signs;
use toolchain_source::{Code, Diagnostic, Origin, Span};

use super::Expander;
use super::generate::assignment_without_set;
use super::row::Current;
use crate::Observer;
use crate::definition::{Action, Definition};
use crate::problem::Problem;

impl Expander<'_> {
    /// An unknown name is an error when it is expanded. In a macro that is never called it would go unsaid.
    pub(super) fn check_uncalled_macros(&mut self) {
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
    pub(super) fn report(&mut self, problem: Problem, origin: Origin, text: &str) {
        let depends_on_call = !problem.code().is_warning() && problem.code() != Code::UnknownName;
        let root = if depends_on_call { self.root(origin) } else { origin.line };
        if self.reported.insert((origin.line, root, problem.start(), problem.code())) {
            self.budget.spend_bytes(text.len() + 64);
            self.push(problem.at(origin, text));
        } else {
            self.tell(|_| problem.at(origin, text));
        }
    }

    pub(super) fn push(&mut self, diagnostic: Diagnostic) {
        let is_fatal = [Code::PastLimit, Code::EndlessExpansion, Code::EndlessRecursion];
        self.result.is_cut_short |= is_fatal.contains(&diagnostic.code);
        self.tell(|_| diagnostic.clone());
        self.result.diagnostics.push(diagnostic);
    }

    #[cold]
    pub(super) fn report_warnings(&mut self, warnings: Vec<Problem>, current: &Current) {
        warnings.into_iter().for_each(|warning| self.report(warning, current.origin, &current.row.text));
    }

    /// An `MNOTE` is the macro's own complaint, so it is reported at the call.
    #[cold]
    pub(super) fn report_note(&mut self, current: &Current, message: &str) {
        let origin = current.origin.call.map_or(current.origin, |call| self.result.calls[call.index()].origin);
        let files = self.files;
        let text = files.text(origin.line);
        self.note_lost_names(text);
        self.note_lost_labels(current.definition);
        self.budget.spend_work(4096);
        self.push(Problem::new(Code::Mnote, 0..0, message).at(origin, text));
    }

    /// Reports the error in a row. An unknown name loses its own line, and any other error loses the whole call.
    #[cold]
    pub(super) fn recover(&mut self, problem: Problem, current: &Current, observer: &mut impl Observer) {
        let Current { row, origin, .. } = *current;
        let is_unknown_target = problem.code() == Code::UnknownName && row.text.find('&') == Some(problem.start());
        let problem = is_unknown_target.then(|| assignment_without_set(row)).flatten().unwrap_or(problem);
        let is_only_this_line = problem.code() == Code::UnknownName && matches!(row.action, Action::Generate { .. });
        self.report(problem, origin, &row.text);
        if !is_only_this_line {
            return self.abandon(origin, observer);
        }
        let files = self.files;
        self.note_lost_names(&row.text);
        self.note_lost_names(files.text(self.root(origin)));
    }

    /// After an error that leaves no way to go on, drops every expansion under way.
    #[cold]
    fn abandon(&mut self, origin: Origin, observer: &mut impl Observer) {
        let files = self.files;
        self.note_lost_names(files.text(self.root(origin)));
        while let Some(frame) = self.frames.last_mut() {
            frame.label = None;
            let definition = Rc::clone(&frame.definition);
            if !self.result.is_cut_short && !self.budget.is_spent() {
                self.note_lost_labels(&definition);
            }
            self.leave(origin, observer);
        }
    }

    /// Notes the names in a statement that will not reach the assembler.
    #[cold]
    pub(super) fn note_lost_names(&mut self, text: &str) {
        self.budget.spend_work(text.len() * 8);
        for word in words_and_signs(text) {
            let count = self.result.excused.len();
            if self.result.excused.intern(word, || ()) == count {
                self.budget.spend_bytes(word.len() + 64);
            }
        }
    }

    /// Notes the first word of each model statement, which is where a label would have been generated.
    pub(super) fn note_lost_labels(&mut self, definition: &Definition) {
        for row in definition.rows.iter().filter(|row| matches!(row.action, Action::Generate { .. })) {
            self.note_lost_names(row.text.split_whitespace().find(|word| !word.starts_with('.')).unwrap_or_default());
        }
    }
}
