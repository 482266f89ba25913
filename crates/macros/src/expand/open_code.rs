//! Beck's PROCESSLINE: reading the lines outside any macro, which are called open code.

use std::rc::Rc;

use toolchain_lexer::WordKind;
use toolchain_source::{Advice, Code, Control, FileId, MAX_LINE_BYTES, Span};

use super::{Expander, Frame};
use crate::compile::{Extent, SourceLine, extent, stray};
use crate::problem::{Problem, too_deep, too_long};
use crate::vocabulary::{Directive, Statement};
use crate::{Event, Line, LineKind, Observer, dropped};

/// What holding one line of a definition in memory is charged as.
const BYTES_PER_GATHERED_LINE: usize = 32;

impl<'a> Expander<'a> {
    /// The lines of a file from `start`, each with where the next one starts.
    #[inline]
    pub(super) fn lines_from(
        &self,
        id: FileId,
        mut start: usize,
    ) -> impl Iterator<Item = (SourceLine<'a>, usize)> + use<'a> {
        let file = self.files.get(id);
        std::iter::from_fn(move || {
            let (text, next) = file.line_at(start)?;
            let span = Span { file: id, start: start as u32, end: (start + text.len()) as u32 };
            start = next;
            Some(((text, span), next))
        })
    }

    #[inline]
    pub(super) fn read_on_from(&mut self, next: usize) {
        if let Some((_, at)) = self.unread.last_mut() {
            *at = next;
        }
    }

    /// Handles the next line, or the definition or block that it opens. False at the end.
    pub(super) fn process_line<O: Observer>(&mut self, observer: &mut O) -> bool {
        let Some(&(file, at)) = self.unread.last() else { return false };
        let is_library = self.unread.len() > 1;
        let Some((line @ (text, span), next)) = self.lines_from(file, at).next() else {
            if self.must_collect && !is_library {
                self.must_collect = false;
                self.read_on_from(0);
            } else {
                self.unread.pop();
            }
            return true;
        };
        self.read_on_from(next);
        // Another language's long lines pass through, since nothing in them is replaced.
        if text.len() > MAX_LINE_BYTES && !self.options.is_text {
            self.report(too_long("this line"), span.into(), text);
            return true;
        }
        let statement = self.vocabulary.read(text);
        match statement.directive {
            Some(directive) if directive.opens_definition() => self.read_definition(line, directive, observer),
            _ if is_library => self.skip_library_line(line, &statement, observer),
            Some(directive @ (Directive::If | Directive::While | Directive::Rept | Directive::Irp))
                if self.must_collect && !self.options.is_text =>
            {
                self.gather(line, directive);
            }
            _ if self.must_collect => {}
            Some(directive) if !self.options.is_text => self.start_block(line, Some(directive), observer),
            _ if self.has_open_variable(text) => self.start_block(line, None, observer),
            _ if statement.fields.kind == WordKind::Unknown
                && self.defines_without_header(line, &statement, observer) => {}
            _ => {
                if O::WANTS_EVENTS {
                    observer.event(Event::Reading { origin: span.into(), row: None });
                }
                if !statement.fields.is_statement() && !self.options.is_text {
                    let warning = dropped::warning(line, self.files, &self.vocabulary, self.dialect);
                    warning.into_iter().for_each(|warning| self.report(warning, span.into(), text));
                }
                let line = Line { text, fields: &statement.fields, origin: span.into(), kind: LineKind::Typed };
                match self.callee(text, &statement.fields, statement.definition) {
                    Some(callee) => self.expand_call(callee, line, false, observer),
                    None => self.emit(line, observer),
                }
            }
        }
        if self.budget.is_spent() && self.frames.is_empty() && !self.result.is_cut_short {
            self.report(self.budget.problem(), span.into(), text);
        }
        true
    }

    #[inline]
    fn has_open_variable(&self, text: &str) -> bool {
        !self.open_variables.is_empty() && text.contains('&')
    }

    /// A library holds definitions, and may declare and set variables for them.
    fn skip_library_line(&mut self, line: SourceLine<'a>, statement: &Statement, observer: &mut impl Observer) {
        if self.options.is_text || !statement.fields.is_statement() {
            return;
        }
        if let Some(directive @ (Directive::Gbl | Directive::Set | Directive::Mend | Directive::Endm)) =
            statement.directive
        {
            return self.start_block(line, Some(directive), observer);
        }
        let problem = Problem::new(Code::StatementInLibrary, 0..0, "this statement is in a library, so it is ignored");
        let help = Advice::naming("only macro definitions are read from {}", [Control::Library]);
        self.report(problem.help(help), line.1.into(), line.0);
    }

    fn read_definition<O: Observer>(&mut self, first: SourceLine<'a>, directive: Directive, observer: &mut O) {
        let Some(lines) = self.gather(first, directive) else { return };
        if self.options.two_passes && !self.must_collect && first.1.file == self.program {
            return;
        }
        if O::WANTS_EVENTS {
            observer.event(Event::Reading { origin: first.1.into(), row: None });
        }
        self.result.definition_lines.extend(lines.last().map(|(_, last)| (first.1, *last)));
        self.define(&lines, None, observer);
    }

    /// Reads on to the line that closes what `first` opens.
    fn gather(&mut self, (text, span): SourceLine<'a>, opener: Directive) -> Option<Vec<SourceLine<'a>>> {
        let lines = || self.lines_from(span.file, span.start as usize);
        let (problem, (text, span)) = match extent(lines().map(|((text, _), _)| text), &self.vocabulary) {
            Extent::Lines(count) if count * BYTES_PER_GATHERED_LINE < self.budget.bytes_left() => {
                let (gathered, ends): (Vec<_>, Vec<_>) = lines().take(count).unzip();
                self.read_on_from(*ends.last()?);
                return Some(gathered);
            }
            Extent::Lines(count) => {
                self.budget.spend_bytes(count * BYTES_PER_GATHERED_LINE);
                (self.budget.problem(), (text, span))
            }
            Extent::TooDeep(index) => (too_deep("definitions and blocks", 0..0), lines().nth(index)?.0),
            Extent::Unclosed => return self.skip_unclosed((text, span), opener),
        };
        self.report(problem, span.into(), text);
        self.result.is_cut_short = true;
        None
    }

    /// Compiles a statement or block that needs the macro processor, and starts to run it like a body.
    #[inline(never)]
    fn start_block(&mut self, first: SourceLine<'a>, directive: Option<Directive>, observer: &mut impl Observer) {
        let lines = match directive {
            Some(opener @ (Directive::If | Directive::While | Directive::Rept | Directive::Irp)) => {
                let Some(lines) = self.gather(first, opener) else { return };
                lines
            }
            Some(closer @ (Directive::Mend | Directive::Endm)) => {
                return self.report(stray(closer), first.1.into(), first.0);
            }
            _ => vec![first],
        };
        let mut variables = std::mem::take(&mut self.open_variables);
        let block = self.compile(None, |compiler| compiler.open_code(&lines, &mut variables));
        self.open_variables = variables;
        if block.is_broken {
            return lines.iter().for_each(|(text, _)| self.note_lost_names(text));
        }
        let (values_start, loops_start) = (self.values.len(), self.loops.len());
        self.frames.push(Frame {
            definition: Rc::new(block),
            mec: 0,
            call: None,
            values_start,
            loops_start,
            label: None,
            jumps_back: 0,
            snapshot: None,
        });
        self.expand_row(observer);
    }
}
