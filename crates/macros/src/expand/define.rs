//! The books' DEFINE: entering a macro in the MNT and its body in the MDT.

use std::rc::Rc;

use toolchain_source::{Advice, CallId, Code, Control, Diagnostic, Fix, Origin, Place};

use super::Expander;
use super::row::Current;
use crate::compile::{Compiler, SourceLine};
use crate::definition::{Action, Definition, Notation};
use crate::problem::Problem;
use crate::{Event, Observer};

impl Expander<'_> {
    /// Runs the compiler, and takes in its messages and the memory that it used.
    pub(super) fn compile<T>(&mut self, call: Option<CallId>, task: impl FnOnce(&mut Compiler) -> T) -> T {
        let room = self.budget.bytes_left();
        let (dialect, vocabulary, shared) = (self.dialect, &self.vocabulary, &mut self.shared);
        let mut compiler =
            Compiler { files: self.files, dialect, vocabulary, shared, call, room, diagnostics: Vec::new() };
        let compiled = task(&mut compiler);
        let Compiler { room: left, diagnostics, .. } = compiler;
        self.budget.spend_bytes(room - left);
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
        compiled
    }

    /// DEFINE: enters the macro that `lines` make, from its header to its `MEND`.
    pub(super) fn define<O: Observer>(&mut self, lines: &[SourceLine], call: Option<CallId>, observer: &mut O) {
        // If its end is only a guess, then so is any mistake in it.
        let is_unclosed = self.unclosed.contains(&lines[0].1);
        let (mut definition, header) = self.compile(call, |compiler| {
            let compiled = compiler.definition(lines);
            compiler.diagnostics.retain(|message| !is_unclosed || message.code == Code::PastLimit);
            compiled
        });
        definition.is_broken |= is_unclosed;
        definition.index = self.result.definitions.len();
        definition.rows.shrink_to_fit();
        // The tables of its parameters take several times the memory of the prototype that names them.
        self.budget.spend_bytes(size_of::<Definition>() + 8 * definition.prototype.len());
        if self.budget.is_spent() {
            return self.report(self.budget.problem(), definition.header, lines[0].0);
        }
        self.vocabulary.has_dot_comments |= definition.notation == Notation::Beck;
        if let Some(header) = header {
            self.vocabulary.patterns.add(header, definition.index as u32);
        } else if definition.notation != Notation::Pattern && !definition.name.is_empty() {
            match self.vocabulary.define(&definition.name, definition.index as u32) {
                Some(earlier) if call.is_none() => self.warn_of_redefinition(&definition, earlier as usize),
                Some(_) => {}
                None => self.warn_of_early_call(&definition),
            }
        }
        if O::WANTS_EVENTS {
            observer.event(Event::Defined(&definition));
        }
        self.result.definitions.push(Rc::new(definition));
    }

    /// Defines the macro that takes `count` rows of the body being expanded.
    pub(super) fn define_inner(
        &mut self,
        current: &Current,
        count: usize,
        observer: &mut impl Observer,
    ) -> Result<(), Problem> {
        let mut texts = Vec::new();
        for row in current.definition.rows.iter().skip(current.mec).take(count) {
            if let Action::Inner { template, .. } = &row.action {
                let text = self.evaluate(&Current { row, ..*current }, |evaluator| evaluator.filled(template));
                let text = text.map_err(Problem::on_whole_line)?;
                self.budget.spend_bytes(text.len() + size_of::<String>());
                texts.push((text, row.line));
            }
            if self.budget.is_spent() {
                return Err(self.budget.problem());
            }
        }
        let lines: Vec<SourceLine> = texts.iter().map(|(text, span)| (text.as_str(), *span)).collect();
        self.define(&lines, current.origin.call, observer);
        Ok(())
    }

    fn warn_of_redefinition(&mut self, definition: &Definition, earlier: usize) {
        let place = |definition: &Definition| {
            Place::whole_line(Origin { line: definition.prototype_line, call: definition.header.call })
        };
        let message = format!("the macro `{}` is defined again; this definition replaces the other", definition.name);
        let warning = Diagnostic::new(Code::Redefinition, place(definition), message)
            .related(place(&self.result.definitions[earlier]), "it was defined here")
            .help("rename one of them, unless the replacement is meant");
        self.push(warning);
    }

    fn warn_of_early_call(&mut self, definition: &Definition) {
        let Some(origin) = self.first_uses.get(&definition.name) else { return };
        let message = format!("`{}` is used before its definition, so it is not expanded here", definition.name);
        let help = match definition.header.call {
            None => Advice::naming("move the definition above this line, or use {}", [Control::TwoMacroPasses]).and(
                "",
                definition.rows.last().map(|last| Fix::MoveAbove { first: definition.header.line, last: last.line }),
            ),
            Some(_) => Advice::naming(
                "call the macro that defines it first; {} collects only outer definitions",
                [Control::TwoMacroPasses],
            ),
        };
        let warning = Diagnostic::new(Code::EarlyCall, Place::whole_line(*origin), message)
            .related(Place::whole_line(definition.prototype_line), "it is defined here")
            .advice(help);
        self.push(warning);
    }
}
