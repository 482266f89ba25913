//! Matching the arguments of a call to the parameters: filling APTAB.

use std::ops::Range;

use compact_str::CompactString;
use toolchain_lexer::{Argument, Arguments, Blanks, closest, is_name};
use toolchain_source::{Advice, Code, Fix, count_of};

use crate::Value;
use crate::definition::{Definition, Notation};
use crate::problem::Problem;

/// The operand field of a call.
pub(super) struct Operands<'a> {
    pub(super) text: &'a str,
    pub(super) range: Range<usize>,
    /// An empty field that was `&A` with a null value still holds one argument.
    pub(super) is_null_argument: bool,
}

impl Operands<'_> {
    /// Takes off the remark of a dialect that allows one, and gives a warning if that may be an argument.
    pub(super) fn drop_remark(&mut self, definition: &Definition) -> Option<Problem> {
        let parameters = &definition.parameters;
        let count = definition.label_parameter().unwrap_or(parameters.len());

        let mut list = Arguments::new(self.text, self.range.clone(), Blanks::EndTheList);
        let given = if count == 0 { 0 } else { list.by_ref().count() };
        let rest: Vec<Argument> = Arguments::new(self.text, list.remark(), Blanks::Separate).collect();
        let names_parameter = rest.first()?.keyword().is_some_and(|(name, _)| parameters.position(name).is_some());
        let positional = (0..count).filter(|index| parameters[*index].default.is_none()).count();
        // Without a comma to show where the list ends, words that the parameters can take are arguments.
        let may_be_arguments = given + rest.len() <= count;
        let is_list = count == 0 && rest.len() > 1 && self.text[rest[0].range.end..].starts_with(',');
        if given < positional || names_parameter || given < 2 && may_be_arguments || is_list {
            return None;
        }
        let remark = list.remark();
        self.range.end = self.text[..remark.start].trim_end().len().max(self.range.start);
        (may_be_arguments && rest.len() == 1).then(|| {
            let with_comma = self.with_commas(remark.clone(), 1);
            Problem::new(Code::RemarkInCall, remark, "a blank ends the arguments, so this is a comment")
                .help(Advice::new("if it is an argument, put a comma before it", with_comma))
        })
    }

    /// A fix that joins the first `count` words of a remark to the arguments before it.
    #[cold]
    fn with_commas(&self, remark: Range<usize>, count: usize) -> Option<Fix> {
        let words: Vec<Argument> = Arguments::new(self.text, remark.clone(), Blanks::Separate).take(count).collect();
        let list = self.text.get(self.range.start..remark.start)?.trim_end();
        let typed = &self.text[self.range.start..words.last()?.range.end];
        let all = [list].into_iter().chain(words.iter().map(|word| &self.text[word.range.clone()]));
        Some(Fix::replace(typed, all.collect::<Vec<_>>().join(",")))
    }
}

#[inline(always)]
fn argument_value(mut text: CompactString) -> Value {
    if text.strip_suffix(':').is_some_and(is_name) {
        text.pop();
    }
    Value::Text(text)
}

/// Fills `aptab`, which starts null, and returns a warning if there is one. `given` is where
/// it notes which parameters have an argument; the caller keeps it so that no call has to allocate one.
pub(super) fn bind(
    definition: &Definition,
    operands: Operands,
    aptab: &mut [Value],
    given: &mut Vec<bool>,
) -> Result<Option<Problem>, Problem> {
    let parameters = &definition.parameters;
    let count = definition.label_parameter().unwrap_or(parameters.len());
    let is_beck = definition.notation == Notation::Beck;
    let blanks = if is_beck { Blanks::EndTheList } else { Blanks::Separate };
    let mut arguments = Arguments::new(operands.text, operands.range.clone(), blanks);
    given.clear();
    given.resize(parameters.len(), false);
    let (mut position, mut has_keyword) = (usize::from(operands.is_null_argument), false);
    while let Some(argument) = arguments.next() {
        if let Some((name, value)) = argument.keyword() {
            let index = parameters.position(name).ok_or_else(|| unknown_keyword(definition, name, &argument.range))?;
            if std::mem::replace(&mut given[index], true) {
                let message = format!("this call gives `{}` two values", definition.parameter_spelling(index));
                return Err(Problem::new(Code::RepeatedArgument, argument.range, message).help(prototype(definition)));
            }
            (aptab[index], has_keyword) = (argument_value(value.into()), true);
        } else if argument.text.is_empty() {
            position += usize::from(!has_keyword);
        } else if has_keyword {
            let message = format!("positional argument `{}` comes after a keyword argument", argument.text);
            let help = "put the positional arguments first, or give this one its keyword too";
            return Err(Problem::new(Code::PositionalAfterKeyword, argument.range, message).help(help));
        } else if position < count {
            (aptab[position], given[position]) = (argument_value(argument.text), true);
            position += 1;
        } else if count == 0 && is_beck && !arguments.remark().is_empty() {
            // Several words after a macro without parameters are a remark.
            break;
        } else {
            let found = position + 1 + arguments.filter(|argument| !argument.text.is_empty()).count();
            let message =
                format!("`{}` takes {}, but this call has {found}", definition.name, count_of(count, "argument"));
            let extra = argument.range.start..operands.range.end;
            return Err(Problem::new(Code::TooManyArguments, extra, message).help(prototype(definition)));
        }
    }

    let mut missing = None;
    for index in (0..count).rev().filter(|index| !given[*index]) {
        match &parameters[index].default {
            Some(default) => aptab[index] = argument_value(default.clone()),
            None if index >= position => missing = Some(index),
            None => {}
        }
    }
    let Some(missing) = missing.map(|index| definition.parameter_spelling(index)) else { return Ok(None) };
    if !is_beck {
        let message = format!("this call of `{}` has too few arguments: `{missing}` gets none", definition.name);
        return Err(Problem::new(Code::TooFewArguments, 0..0, message).help(prototype(definition)));
    }
    let remark = Some(arguments.remark()).filter(|remark| !remark.is_empty());
    Ok(remark.map(|remark| {
        let message = format!("a blank ends the arguments, so this is a comment and `{missing}` is null");
        let with_commas = operands.with_commas(remark.clone(), count.saturating_sub(position));
        Problem::new(Code::RemarkInCall, remark, message)
            .help(Advice::new("separate the arguments with commas", with_commas))
    }))
}

fn prototype(definition: &Definition) -> String {
    format!("the prototype is `{}`", definition.prototype)
}

#[cold]
fn unknown_keyword(definition: &Definition, name: &str, range: &Range<usize>) -> Problem {
    let message = format!("`{}` has no parameter `{name}`, so this is an unknown keyword", definition.name);
    let help = closest(name, definition.parameters.names().take(64)).map(|known| Advice::misspelt(name, known));
    Problem::new(Code::UnknownKeyword, range.clone(), message)
        .help(help.unwrap_or_else(|| prototype(definition).into()))
}
