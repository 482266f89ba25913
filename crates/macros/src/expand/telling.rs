//! What only an observer that narrates the expansion needs: each test with its values, and each step's errors.

use toolchain_lexer::{is_name, same_name};
use toolchain_source::{Code, Diagnostic, Origin, Place};

use super::Expander;
use super::evaluate::Evaluator;
use super::row::Current;
use crate::Value;
use crate::definition::{Definition, Expression, Operation};
use crate::value::unquoted;

impl Expander<'_> {
    /// A test with its values put in, such as `AIF (2 NE 3)`. Typed as it stands, it would have the same result.
    pub(super) fn with_values(&mut self, current: &Current, condition: &Expression) -> String {
        let text = &current.row.text;
        let keyword = text[..condition.range.start].split_whitespace().next_back().unwrap_or_default();
        let (mut told, mut at) = (format!("{keyword} "), condition.range.start);
        for ((range, _), value) in condition.operands.iter().zip(self.evaluate(current, |it| it.operands(condition))) {
            let Some(value) = value else { continue };
            told += &text[at..range.start];
            let follows_sign = told.trim_end().ends_with(['+', '-', '*', '/']);
            told += &as_operand(&value, text[range.clone()].starts_with(['\'', '"']), follows_sign);
            at = range.end;
        }
        told + &text[at..condition.range.end]
    }

    /// Keeps an error for the observer, even one that an earlier round of a loop has already reported.
    #[cold]
    pub(super) fn tell(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if let Some(error) = self.errors_of_step.is_some().then(|| error(self)).filter(|it| !it.code.is_warning()) {
            self.errors_of_step.get_or_insert_default().push(error);
        }
    }

    /// Why a call generates nothing. The list of messages has only the mistake in the definition.
    pub(super) fn refusal(&self, definition: &Definition, call: Origin) -> Diagnostic {
        let lines = definition.header.line..=definition.rows.last().map_or(definition.prototype_line, |row| row.line);
        let mut errors = self.result.diagnostics.iter().filter(|error| !error.code.is_warning());
        let cause = errors.find_map(|error| match error.place {
            Some(Place::Line(at, _) | Place::Generated(at, ..)) if lines.contains(&at.line) => {
                Some(format!(" on line {}: {}", self.files.line_number(at.line), error.message))
            }
            _ => None,
        });
        let name = &definition.name;
        let message =
            format!("{name} is not expanded, because its definition has an error{}", cause.unwrap_or_default());
        Diagnostic::new(Code::BadExpansionStatement, Place::whole_line(call), message)
    }
}

impl Evaluator<'_, '_> {
    /// The value of each operand, or none if it stands for itself. It leaves no warning, and costs no steps.
    fn operands(&mut self, expression: &Expression) -> Vec<Option<Value>> {
        // Only evaluating tells whether a bare word is taken for a parameter, which a warning at that word then says.
        let _ = self.value(expression);
        let warnings = std::mem::take(&mut self.warnings);
        let bare_parameter_at = |start: usize| {
            expression.operations.iter().find_map(|operation| match operation {
                Operation::Compare(_, Some(bare), _) if bare.warning.start() == start => Some(bare.slot),
                _ => None,
            })
        };
        let values = expression.operands.iter().map(|(range, index)| match &expression.operations[*index] {
            Operation::Load(slot) => Some(self.values.load(*slot).clone()),
            Operation::Join(template) => self.filled(template).ok().map(|text| Value::Text(text.into())),
            _ if warnings.iter().any(|warning| warning.start() == range.start) => {
                bare_parameter_at(range.start).map(|slot| self.values.load(slot).clone())
            }
            _ => None,
        });
        let values = values.collect();
        (self.warnings, self.work) = (Vec::new(), 0);
        values
    }
}

/// A value written so that it reads as one operand: `1+2` gets brackets, and null or `A+1` gets quotes.
fn as_operand(value: &Value, is_in_quotes: bool, follows_sign: bool) -> String {
    let whole = value.to_string();
    let text = unquoted(&whole);
    let quote = if text.contains('\'') { '"' } else { '\'' };
    let is_word = is_name(text) && !["NOT", "AND", "OR"].iter().any(|operator| same_name(operator, text));
    match (text.parse::<i64>(), value.number()) {
        _ if is_in_quotes || text != whole => format!("{quote}{text}{quote}"),
        (Ok(number), _) if number >= 0 || !follows_sign => whole,
        (_, Some(_)) => format!("({text})"),
        _ if is_word => whole,
        _ => format!("{quote}{text}{quote}"),
    }
}
