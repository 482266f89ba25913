//! Generating a line from a model statement.

use std::rc::Rc;

use toolchain_lexer::{WordKind, is_name, name_length, without_comment};
use toolchain_source::{Advice, Code};

use super::Expander;
use super::evaluate::Keywords;
use super::row::Current;
use crate::definition::{Reference, Row, Template};
use crate::problem::Problem;
use crate::{Line, LineKind, Observer};

/// Operations past this many different ones are not watched for a call above its definition.
const MAX_WATCHED_OPERATIONS: usize = 10_000;

impl Expander<'_> {
    #[inline]
    pub(super) fn generate(
        &mut self,
        current: &Current,
        template: &Template,
        has_operands: bool,
        observer: &mut impl Observer,
    ) -> Result<(), Problem> {
        let mut text = std::mem::take(&mut self.buffers.line);
        let generated = self.generate_into(current, template, has_operands, &mut text, observer);
        self.buffers.line = text;
        generated
    }

    /// Puts the values into a model statement. The result is a call of another macro, or a line of the output.
    #[inline]
    fn generate_into(
        &mut self,
        current: &Current,
        template: &Template,
        has_operands: bool,
        text: &mut String,
        observer: &mut impl Observer,
    ) -> Result<(), Problem> {
        let Current { definition, origin, row, .. } = *current;
        text.clear();
        self.evaluate(current, |evaluator| evaluator.fill(template, Keywords::Keep, text))?;
        let (mut fields, operation) = self.vocabulary.split(text, definition.is_indented);
        let named = operation.definition;
        // In `INNER &K=5`, `&K` stays as it is if `INNER` has a parameter `K`, and otherwise gives its value.
        // The macro that is called is known only now, so such a line is filled in a second time.
        if template.has_keywords {
            let callee = named.map(|index| Rc::clone(&self.result.definitions[index as usize]));
            text.clear();
            self.evaluate(current, |evaluator| evaluator.fill(template, Keywords::Of(callee.as_deref()), text))?;
            fields = self.vocabulary.split(text, definition.is_indented).0;
        }
        // A variable in the label field that turns into a number was meant to be assigned to.
        if matches!(row.references.first(), Some((_, Reference::Variable(_))))
            && text.trim_start().starts_with(|first: char| first.is_ascii_digit() || first == '-')
            && let Some(problem) = assignment_without_set(row)
            && self.vocabulary.patterns.find(text, &mut 0).is_none()
        {
            return Err(problem);
        }
        self.budget.spend_bytes(text.len() + 1);
        let kind = match origin.call {
            // A comment or an empty line in the body of a macro generates nothing.
            Some(_) if !fields.is_statement() && !self.options.is_text => return Ok(()),
            // Open code, which has no call, counts as generated only where a loop repeats it.
            None if !self.is_in_open_loop(current) && **text == *row.text => LineKind::Typed,
            None if !self.is_in_open_loop(current) || !fields.is_statement() => LineKind::Substituted,
            _ => LineKind::Generated(definition.notation),
        };
        if self.frames.last().is_some_and(|frame| frame.label.is_some()) {
            self.place_label(current, text, &mut fields, named, observer);
        }
        let line = Line { text, fields: &fields, origin, kind };
        match self.callee(text, &fields, named) {
            Some(callee) => self.expand_call(callee, line, has_operands, observer),
            None => self.emit(line, observer),
        }
        Ok(())
    }

    fn is_in_open_loop(&self, current: &Current) -> bool {
        !self.loops.is_empty() || current.definition.has_while
    }

    /// Passes on a statement that is not a call.
    #[inline]
    pub(super) fn emit(&mut self, line: Line, observer: &mut impl Observer) {
        if line.fields.kind != WordKind::Reserved
            && self.first_uses.len() < MAX_WATCHED_OPERATIONS
            && !self.options.is_text
        {
            self.first_uses.intern(&line.text[line.fields.operation.clone()], || line.origin);
            // In `LOOP SHOW X`, with `SHOW` unknown, the operation may be the second word.
            let (second, rest) = line.text[line.fields.operands.clone()].split_once([' ', '\t']).unwrap_or_default();
            if line.fields.kind == WordKind::Unknown && !rest.trim_start().starts_with(',') && is_name(second) {
                self.first_uses.intern(second, || line.origin);
            }
        }
        if line.kind != LineKind::Typed && self.attributes.want(line) {
            self.budget.spend_bytes(self.attributes.note(line));
        }
        observer.line(line);
    }
}

/// The error for `&I = &I+1` or `&I EQU &I+1`, whose variable is replaced by its value like any other.
#[cold]
pub(super) fn assignment_without_set(row: &Row) -> Option<Problem> {
    let name = without_comment(&row.text).trim().strip_prefix('&')?;
    let (name, rest) = name.split_at(name_length(name));
    let rest = rest.trim_start();
    let length = ["=", ":=", "EQU ", "EQU\t"].iter().find_map(|sign| {
        rest.get(..sign.len()).is_some_and(|start| start.eq_ignore_ascii_case(sign)).then_some(sign.len())
    })?;
    let (sign, value) = rest.split_at(length);
    let message = format!("`{}` does not give the variable `&{name}` a value", sign.trim());
    Some(
        Problem::new(Code::BadExpansionStatement, 0..0, message)
            .help(Advice::write(format!("&{name} SET {}", value.trim()))),
    )
}
