//! The header and the prototype of a definition: its name and its parameters.

use std::ops::Range;

use toolchain_lexer::{Argument, Arguments, Blanks, Fields, is_name, name_length};
use toolchain_source::{Advice, Code, Fix};

use super::{Compiler, SourceLine};
use crate::definition::{Definition, Notation, Parameter};
use crate::pattern::Header;
use crate::problem::Problem;
use crate::vocabulary::{Directive, Vocabulary};

/// The parts of a prototype, as ranges of its line.
pub(super) struct Prototype {
    /// The index of that line in the definition.
    pub(super) line: usize,
    notation: Notation,
    pub(super) label: Range<usize>,
    name: Range<usize>,
    parameters: Range<usize>,
}

fn word_at(text: &str, within: Range<usize>) -> Range<usize> {
    let rest = text[within.clone()].trim_start_matches([' ', '\t', ':']);
    let start = within.end - rest.len();
    start..start + rest.find([' ', '\t', ',', ':', '(']).unwrap_or(rest.len())
}

fn statement_range(fields: &Fields) -> Range<usize> {
    fields.label.start.min(fields.operation.start)..fields.operands.end
}

impl Prototype {
    /// Finds the prototype of the `MACRO` on the first line. `is_outer` tells the names of an
    /// enclosing macro, one of which may stand for this macro's name.
    pub(super) fn find(lines: &[SourceLine], vocabulary: &Vocabulary, is_outer: impl Fn(&str) -> bool) -> Option<Self> {
        let header = vocabulary.read_in_body(lines.first()?.0, |_| true).fields;
        if !header.label.is_empty() {
            let (name, parameters) = (header.label, header.operands);
            return Some(Prototype { line: 0, notation: Notation::Beck, label: 0..0, name, parameters });
        }
        let (line, range) = if header.operands.is_empty() {
            let inside = lines[..lines.len() - 1].iter().enumerate().skip(1);
            let mut statements = inside.map(|(index, (text, _))| (index, vocabulary.split(text, false).0));
            let (line, fields) = statements.find(|(_, fields)| fields.is_statement())?;
            (line, statement_range(&fields))
        } else {
            (0, header.operands)
        };
        let text = lines[line].0;
        let first = word_at(text, range.clone());
        let second = word_at(text, first.end..range.end);
        let has_label = text[first.clone()].strip_prefix('&').is_some_and(|name| {
            let is_parameter = text[second.clone()].starts_with('&') || text[second.end..].starts_with(',');
            !(second.is_empty() || is_parameter && is_outer(name))
        });
        let (label, name) = if has_label { (first, second) } else { (0..0, first) };
        Some(Prototype { line, notation: Notation::Dhamdhere, label, parameters: name.end..range.end, name })
    }

    pub(super) fn parameters(&self, text: &str) -> Vec<Argument> {
        let mut parameters: Vec<Argument> = Vec::new();
        for argument in Arguments::new(text, self.parameters.clone(), Blanks::Separate) {
            let starts_remark = parameters.last().is_some_and(|last| {
                let follows_comma = text[last.range.end..argument.range.start].contains(',');
                last.text.starts_with('&') && !argument.text.starts_with('&') && !follows_comma
            });
            if self.notation == Notation::Beck && starts_remark && argument.keyword().is_none() {
                break;
            }
            parameters.extend((!argument.text.is_empty()).then_some(argument));
        }
        parameters
    }
}

/// The name that a parameter of a prototype declares, and its default.
pub(super) fn declared(parameter: &Argument) -> (&str, Option<&str>) {
    match parameter.keyword() {
        Some((name, default)) => (name, Some(default)),
        None => (parameter.text.strip_prefix('&').unwrap_or(&parameter.text), None),
    }
}

fn bad(range: Range<usize>, message: String) -> Problem {
    Problem::new(Code::BadPrototype, range, message)
}

fn add_parameter(definition: &mut Definition, written: &Argument, is_label: bool) -> Result<(), Problem> {
    let (name, default) = declared(written);
    let range = written.range.clone();
    let is_numbered = written.text.starts_with('&') && !name.is_empty() && name_length(name) == name.len();
    if !is_name(name) && !is_numbered {
        return Err(bad(range, format!("`{}` cannot be a parameter", written.text))
            .help("write a parameter as `&NAME` or `&NAME=DEFAULT`, with only letters, digits and `_` in its name"));
    }
    let count = definition.parameters.len();
    let follows_keyword = count > 0 && definition.parameters[count - 1].default.is_some();
    let parameter = Parameter { default: default.map(Into::into), is_label, is_bare: !written.text.starts_with('&') };
    if definition.parameters.intern(name, || parameter) < count {
        return Err(bad(range, format!("the prototype has two parameters named `{name}`")).help("rename one of them"));
    }
    if follows_keyword && default.is_none() && !is_label {
        return Err(bad(range, format!("positional parameter `{}` comes after a keyword parameter", written.text))
            .help(Advice::new(
                format!("move it in front of the keyword parameters, or write `{}=`", written.text),
                [Fix::Write(format!("{}=", written.text))],
            )));
    }
    Ok(())
}

impl Compiler<'_> {
    /// A definition without rows, its header if it is a pattern macro, and the lines of its body.
    pub(super) fn prototype<'a, 'b>(
        &mut self,
        lines: &'a [SourceLine<'b>],
    ) -> (Definition, Option<Header>, &'a [SourceLine<'b>]) {
        let mut definition = Definition::empty(self.origin(lines[0].1), Notation::Pattern);
        let opening = self.vocabulary.read(lines[0].0);
        if opening.directive == Some(Directive::Pattern) {
            definition.prototype = lines[0].0[opening.fields.operands].to_string();
            definition.name = definition.prototype.as_str().into();
            let header = Header::parse(&definition.name).map_err(|problem| self.report(problem, lines[0])).ok();
            for marker in header.iter().flat_map(|header| header.markers.names()) {
                definition.parameters.intern(marker, Parameter::default);
            }
            return (definition, header, &lines[1..]);
        }
        let Some(prototype) = Prototype::find(lines, self.vocabulary, |_| false) else {
            let problem = bad(0..0, "this macro has no prototype".to_string());
            self.report(problem.help("name it and its parameters on the next line: `NAME &A, &B`"), lines[0]);
            return (definition, None, &[]);
        };
        let line @ (text, span) = lines[prototype.line];
        (definition.notation, definition.prototype_line) = (prototype.notation, span);
        let name = &text[prototype.name.clone()];
        if !is_name(name) {
            let problem = bad(prototype.name.clone(), format!("`{name}` cannot be the name of a macro"));
            self.report(problem.help("a prototype is a name and then the parameters: `NAME &A, &B`"), line);
        } else if self.vocabulary.word(name).directive.is_some_and(|directive| directive != Directive::Set) {
            let problem = bad(prototype.name.clone(), format!("`{name}` is a statement of the macro processor"));
            self.report(problem.help("give the macro another name; its prototype must come first"), line);
        } else {
            definition.name = name.into();
        }

        let parameters = prototype.parameters(text);
        let label = Argument { text: text[prototype.label.clone()].into(), range: prototype.label.clone() };
        let label_parameter = (!label.text.is_empty()).then_some((&label, true));
        for (written, is_label) in parameters.iter().map(|written| (written, false)).chain(label_parameter) {
            if let Err(problem) = add_parameter(&mut definition, written, is_label) {
                self.report(problem, line);
            }
        }
        let list: Vec<&str> = parameters.iter().map(|written| written.text.as_str()).collect();
        definition.prototype = format!("{} {name} {}", label.text, list.join(",")).trim().to_string();
        (definition, None, &lines[prototype.line + 1..])
    }
}
