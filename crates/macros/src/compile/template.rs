//! Compiling a line into a template: finding the names in it.

use std::ops::Range;

use toolchain_lexer::{closest, is_attribute, name_length, quoted_end};
use toolchain_source::{Advice, Code};

use crate::MAX_NESTING;
use crate::definition::{Definition, Expression, Notation, Piece, Reference, Slot, Template};
use crate::problem::{Problem, too_deep};

/// A closing bracket is looked for this far, so that unmatched ones cannot make a line slow.
const MAX_BRACKETED_BYTES: usize = 1024;
/// The longest known name that an unknown one is checked to start with.
const MAX_PREFIX_BYTES: usize = 64;

/// What a stretch of text is, which decides what is replaced in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// A model statement of this machine.
    Model,
    /// A model statement of another machine, whose assembler has attributes of its own.
    Foreign,
    /// A word of an expression.
    Word,
    /// Between quotes in an expression or an `MNOTE`.
    Quoted,
    /// Between the brackets of `%NITEMS`. It is like quoted text, but its own quotes stay as typed.
    List,
    /// A statement of open code: an unknown name stays as typed.
    Open,
    /// A line of an inner definition: the rest is left for when that is compiled.
    Inner,
    /// Another language's text, or a remark. Only known names are replaced.
    Plain,
}

/// Compiles the parts of one line, and gathers the names found in them.
pub(super) struct LineCompiler<'a> {
    pub(super) text: &'a str,
    pub(super) definition: &'a Definition,
    /// The names that an inner definition has taken for its own.
    pub(super) is_shadowed: &'a dyn Fn(&str) -> bool,
    pub(super) references: Vec<(Range<usize>, Reference)>,
    pub(super) unknown: Vec<Problem>,
    pub(super) problems: Vec<Problem>,
    pub(super) depth: usize,
    /// How many pieces and operations have been made.
    pub(super) size: usize,
}

impl<'a> LineCompiler<'a> {
    pub(super) fn new(text: &'a str, definition: &'a Definition) -> LineCompiler<'a> {
        let (references, unknown, problems) = Default::default();
        LineCompiler { text, definition, is_shadowed: &|_| false, references, unknown, problems, depth: 0, size: 0 }
    }

    pub(super) fn look_up(&self, name: &str) -> Option<(Reference, Slot)> {
        self.definition.look_up(name).filter(|_| !(self.is_shadowed)(name))
    }

    pub(super) fn template(&mut self, part: Range<usize>, style: Style) -> Template {
        let mut template = Template::default();
        let mut quotes_end = if matches!(style, Style::Quoted | Style::List) { part.end } else { 0 };
        let mut at = part.start;
        while let Some(first) = self.text[at..part.end].chars().next() {
            if matches!(first, '\'' | '"') && at >= quotes_end && !is_attribute(self.text, at) {
                quotes_end = quoted_end(self.text, at).unwrap_or(0);
            }
            at = self.special(&mut template, at..part.end, style, at < quotes_end).unwrap_or_else(|| {
                let end = at + name_length(&self.text[at..part.end]).max(first.len_utf8());
                template.push_text(&self.text[at..end]);
                end
            });
        }
        self.size += template.pieces.len();
        template
    }

    /// Compiles what starts `part` unless it is fixed text, and returns where it ends.
    fn special(&mut self, template: &mut Template, part: Range<usize>, style: Style, quoted: bool) -> Option<usize> {
        let (at, rest) = (part.start, &self.text[part.clone()]);
        let is_final = !matches!(style, Style::Inner | Style::Plain);
        let word = &rest[..name_length(rest)];
        match rest.as_bytes() {
            [b'&', b'&', ..] => {
                template.push_text(if is_final && style != Style::Open { "&" } else { "&&" });
                Some(at + 2)
            }
            [b'\'', b'\'', ..] if style == Style::Quoted => {
                template.push_text("'");
                Some(at + 2)
            }
            [b'&', ..] => self.ampersand_name(template, part, style, quoted),
            [b'%', b'1'..=b'9', ..] => {
                let found = self.look_up(&rest[..2]);
                if found.is_none() && is_final && self.definition.notation == Notation::Pattern {
                    let message = format!("the pattern has no marker `{}`", &rest[..2]);
                    self.problems.push(Problem::new(Code::UnknownName, at..at + 2, message));
                }
                Some(self.name(template, at..at + 2, part.end, found?, style, quoted))
            }
            [b'%', ..] if is_final && rest.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("%NITEMS(")) => {
                let close = self.closing(at + 7..part.end)?;
                let list = self.nested(at + 8..close, |line, part| line.template(part, Style::List))?;
                template.pieces.push(Piece::Count(Box::new(list)));
                Some(close + 1)
            }
            [letter, b'\'', next, ..] if !quoted && self.is_evaluated_attribute(at, *next, style) => {
                let end = self.word_end(at + 2..part.end);
                let operand = self.nested(at + 2..end, |line, part| line.template(part, Style::Word))?;
                template.pieces.push(Piece::Attribute(letter.to_ascii_uppercase(), Box::new(operand)));
                Some(end)
            }
            [b'$', next, ..] if is_final && style != Style::Open && !quoted && (word.len() > 1 || *next == b'&') => {
                template.push_text("$");
                template.pieces.push(Piece::Unique);
                Some(at + 1)
            }
            _ => {
                let found = self.look_up(word).filter(|(reference, _)| self.definition.is_bare(*reference))?;
                Some(self.name(template, at..at + word.len(), part.end, found, style, quoted))
            }
        }
    }

    fn is_evaluated_attribute(&self, at: usize, next: u8, style: Style) -> bool {
        let has_operand = style == Style::Word || style == Style::Model && matches!(next, b'&' | b'%');
        has_operand && is_attribute(self.text, at + 1)
    }

    fn ampersand_name(&mut self, into: &mut Template, part: Range<usize>, style: Style, quoted: bool) -> Option<usize> {
        let name = &self.text[part.start + 1..part.end];
        let name = Some(&name[..name_length(name)]).filter(|name| !name.is_empty())?;
        let range = part.start..part.start + 1 + name.len();
        if matches!(style, Style::Model | Style::Foreign | Style::Open) && !quoted && self.is_keyword(&range) {
            let substituted = self.keyword_as_value(range.clone(), style);
            into.pieces.push(Piece::Keyword(name.into(), Box::new(substituted)));
            into.has_keywords = true;
            return Some(range.end);
        }
        if let Some(found) = self.look_up(name) {
            return Some(self.name(into, range, part.end, found, style, quoted));
        }
        if matches!(style, Style::Open | Style::Inner | Style::Plain) {
            into.push_text(&self.text[range.clone()]);
            return Some(range.end);
        }
        if name.eq_ignore_ascii_case("SYSNDX") {
            into.pieces.push(Piece::CallNumber);
            return Some(self.after_joiner(range.end..part.end));
        }
        let shorter = (1..name.len().min(MAX_PREFIX_BYTES)).rev();
        let mut known = shorter.filter_map(|length| Some((length, self.look_up(name.get(..length)?)?)));
        if let Some((length, (reference, slot))) = known.next() {
            let (known, rest) = name.split_at(length);
            let message = format!("`&{name}` is not declared, so it is read as `&{known}` followed by `{rest}`");
            let help = Advice::write(format!("&{known}->{rest}")).and(" if that is meant", []);
            self.problems.push(Problem::new(Code::JoinedName, range.clone(), message).help(help));
            self.references.push((range.start..range.start + 1 + length, reference));
            into.pieces.push(Piece::Value(slot));
            return Some(range.start + 1 + length);
        }
        let problem = self.unknown_name(name, range.clone());
        self.unknown.push(problem.clone());
        into.pieces.push(Piece::Unknown(problem));
        Some(self.after_joiner(range.end..part.end))
    }

    /// What the `&K` of `&K=` stands for when it turns out not to be a keyword. A keyword need not
    /// be a name of this macro, so an unknown one is reported only if its value is ever needed.
    fn keyword_as_value(&mut self, range: Range<usize>, style: Style) -> Template {
        let name = &self.text[range.start + 1..range.end];
        let piece = match self.look_up(name) {
            Some((_, slot)) => Piece::Value(slot),
            None if style == Style::Open => Piece::Text(self.text[range].into()),
            None => Piece::Unknown(self.unknown_name(name, range)),
        };
        Template { pieces: vec![piece], has_keywords: false }
    }

    fn is_keyword(&self, name: &Range<usize>) -> bool {
        let after = &self.text[name.end..];
        let starts_argument = self.text[..name.start].ends_with([' ', '\t', ',']);
        let is_literal = |value: &str| value.trim_start().starts_with(['\'', '"']);
        let is_spaced = after.trim_start().strip_prefix("= ").is_some_and(|value| !is_literal(value));
        starts_argument && (after.starts_with('=') || is_spaced)
    }

    fn unknown_name(&self, name: &str, range: Range<usize>) -> Problem {
        /// Looking for a similar name is slow, so only the first few unknown names on a line get a suggestion.
        const MOST_SUGGESTIONS: usize = 4;
        let Definition { parameters, variables, notation, .. } = self.definition;
        let problem = if *notation == Notation::Beck {
            Problem::new(Code::UnsetName, range, format!("`&{name}` is never set, so it is 0"))
        } else {
            Problem::new(Code::UnknownName, range, format!("`&{name}` is not a parameter or a variable here"))
        };
        let candidates = parameters.names().chain(variables.names()).take(64);
        match closest(name, candidates.filter(|_| self.unknown.len() < MOST_SUGGESTIONS)) {
            Some(known) => problem.help(Advice::did_you_mean(&format!("&{known}"))),
            None => problem.help("add it to the prototype, or declare it with `LCL` or `GBL`"),
        }
    }

    /// Compiles a known name and the subscript or joiner after it.
    fn name(
        &mut self,
        template: &mut Template,
        range: Range<usize>,
        limit: usize,
        (reference, slot): (Reference, Slot),
        style: Style,
        quoted: bool,
    ) -> usize {
        self.references.push((range.clone(), reference));
        if style == Style::Plain {
            template.pieces.push(Piece::Value(slot));
            return range.end;
        }
        if let Some((index, end)) = self.subscript(range.end..limit, style) {
            template.pieces.push(Piece::Item(slot, Box::new(index)));
            return self.after_joiner(end..limit);
        }
        let after = &self.text[range.end..limit];
        let ends_term = (after.is_empty() || after.starts_with([' ', '\t', ',', '(', ')', '+', '-']))
            && !after.starts_with("->")
            && !after.trim_start().starts_with(['*', '/']);
        let is_offset = matches!(reference, Reference::Variable(_)) && !quoted && style != Style::Inner && ends_term;
        let piece = match is_offset.then(|| template.take_plus()).flatten() {
            Some(plus) => Piece::Offset(plus, slot),
            None => Piece::Value(slot),
        };
        template.pieces.push(piece);
        self.after_joiner(range.end..limit)
    }

    /// The `[i]` after a list's name. The `[BX]` of another machine's operand is not one.
    fn subscript(&mut self, part: Range<usize>, style: Style) -> Option<(Expression, usize)> {
        let inside = self.text[part.clone()].strip_prefix('[')?.trim_start();
        let is_known = |name: &str| self.look_up(&name[..name_length(name)]);
        let is_number = inside.starts_with(|first: char| first.is_ascii_digit() || "&%(-".contains(first))
            || is_known(inside).is_some_and(|(reference, _)| self.definition.is_bare(reference));
        let close = self.closing(part.clone()).filter(|_| is_number)?;
        if style == Style::Inner && self.text[part.start..close].split('&').skip(1).any(|name| is_known(name).is_none())
        {
            return None;
        }
        let index = self.nested(part.start + 1..close, |line, part| line.whole_expression(part))?;
        Some((index.map_err(|problem| self.problems.push(problem)).ok()?, close + 1))
    }

    fn nested<T>(&mut self, part: Range<usize>, compile: impl FnOnce(&mut Self, Range<usize>) -> T) -> Option<T> {
        if self.depth >= MAX_NESTING {
            self.problems.push(too_deep("brackets", part));
            return None;
        }
        self.depth += 1;
        let compiled = compile(self, part);
        self.depth -= 1;
        Some(compiled)
    }

    /// Skips the `->`, `→` or `.` that ends a name.
    fn after_joiner(&self, part: Range<usize>) -> usize {
        let rest = &self.text[part.clone()];
        part.start + ["->", "→", "."].iter().find(|joiner| rest.starts_with(**joiner)).map_or(0, |joiner| joiner.len())
    }

    /// Where the bracket that starts `part` is closed.
    pub(super) fn closing(&self, part: Range<usize>) -> Option<usize> {
        let mut depth = 0;
        let length = self.text[part.clone()].bytes().take(MAX_BRACKETED_BYTES).position(|byte| {
            depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
            depth == 0
        })?;
        Some(part.start + length)
    }
}
