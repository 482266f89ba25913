//! A definition within a body. It is stored as text with the outer macro's names marked, and is
//! compiled each time the outer macro is expanded.

use toolchain_lexer::Names;

use super::prototype::{Prototype, declared};
use super::scope::{declared_by, without_ampersand};
use super::template::{LineCompiler, Style};
use super::{Compiler, Extent, SourceLine, extent};
use crate::definition::{Action, Definition, Row};
use crate::vocabulary::Directive;

/// A definition that is open at some line.
struct Level {
    /// Its own parameters and variables, which hide the outer macro's.
    names: Names<()>,
    prototype: usize,
    last: usize,
}

impl Compiler<'_> {
    /// Adds a row for each of `lines`, which are one definition.
    pub(super) fn inner_definition(&mut self, outer: &mut Definition, lines: &[SourceLine]) {
        let mut levels: Vec<Level> = Vec::new();
        for (index, &(text, span)) in lines.iter().enumerate() {
            let statement = self.vocabulary.read_in_body(text, |_| index == 0);
            let opens = statement.directive.is_some_and(Directive::opens_definition);
            if opens {
                levels.push(self.level(outer, lines, index));
            }
            // On a prototype the new names are being declared, but a default or the name is the outer macro's.
            let is_prototype = levels.last().is_some_and(|level| level.prototype == index);
            let mut line = LineCompiler::new(text, outer);
            let is_shadowed = |name: &str| {
                let is_outer_value = is_prototype && is_default(text, name);
                let hiding = &levels[..levels.len() - usize::from(is_outer_value)];
                hiding.iter().any(|level| level.names.position(name).is_some())
            };
            line.is_shadowed = &is_shadowed;
            let start = if index == 0 { statement.sequencing.end } else { 0 };
            let style = if self.vocabulary.is_text { Style::Plain } else { Style::Inner };
            let template = line.template(start..text.len(), style);
            let (references, size) = (line.references.into(), line.size);

            let closes = levels.pop_if(|level| level.last == index).is_some();
            let action = Action::Inner {
                template,
                rows: lines.len() - index,
                nesting_change: i8::from(opens) - i8::from(closes),
            };
            let columns = statement.columns(text);
            self.store(
                outer,
                Row { line: span, text: text.into(), columns, references, unknown: [].into(), action },
                size,
            );
            if self.room == 0 {
                return;
            }
        }
    }

    fn level(&mut self, outer: &Definition, lines: &[SourceLine], first: usize) -> Level {
        let lines = &lines[first..];
        let Extent::Lines(count) = extent(lines.iter().map(|(text, _)| *text), self.vocabulary) else {
            return Level { names: Names::default(), prototype: first, last: usize::MAX };
        };
        let lines = &lines[..count];
        // Reading the lines again at every level is work too.
        self.room = self.room.saturating_sub(lines.iter().map(|(text, _)| text.len() + 16).sum());
        let mut level = Level { names: Names::default(), prototype: first, last: first + count - 1 };
        let mut hide = |name: &str| _ = level.names.intern(without_ampersand(name), || ());
        if self.vocabulary.read(lines[0].0).directive == Some(Directive::Pattern) {
            let header = lines[0].0;
            header.match_indices('%').filter_map(|(at, _)| header.get(at..at + 2)).for_each(&mut hide);
        } else if let Some(prototype) = Prototype::find(lines, self.vocabulary, |name| outer.look_up(name).is_some()) {
            let text = lines[prototype.line].0;
            hide(&text[prototype.label.clone()]);
            prototype.parameters(text).iter().for_each(|parameter| hide(declared(parameter).0));
            level.prototype += prototype.line;
        }
        for (text, _) in lines {
            declared_by(text, &self.vocabulary.read_in_body(text, |_| true)).iter().for_each(|name| hide(&name.text));
        }
        level
    }
}

/// Whether `name`, which is a slice of `line`, stands after an `=`.
fn is_default(line: &str, name: &str) -> bool {
    let offset = (name.as_ptr() as usize).wrapping_sub(line.as_ptr() as usize);
    line.get(..offset).is_some_and(|before| before.trim_end_matches('&').ends_with('='))
}
