//! From a message's fixes to edits of the text as it was typed.

use std::ops::Range;

use toolchain_lexer::{Columns, lay_out, name_length, same_name, without_comment};
use toolchain_source::{Diagnostic, Fix, Place, Span, abridge, printable, squeezed};

use crate::{Analysis, Edit, Location};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuickFix {
    pub title: String,
    pub edits: Vec<Edit>,
}

impl QuickFix {
    fn new(title: String, edits: impl IntoIterator<Item = (Location, String)>) -> QuickFix {
        let edits = edits.into_iter().map(|(location, text)| Edit { location, text }).collect();
        QuickFix { title: printable(&abridge(&title, 100)).into_owned(), edits }
    }
}

/// Where `wanted` stands in `text` without being part of a longer name or of a parameter. Case means nothing.
fn places_of<'a>(wanted: &'a str, text: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let is_in_name = |character: char| name_length(character.encode_utf8(&mut [0; 4])) > 0;
    let is_whole = move |range: &Range<usize>| {
        let goes_on_before = text[..range.start].ends_with(|last| is_in_name(last) || last == '&');
        let goes_on_after = text[range.end..].starts_with(is_in_name);
        !(wanted.starts_with(is_in_name) && goes_on_before || wanted.ends_with(is_in_name) && goes_on_after)
    };
    let ranges = text.char_indices().map(|(start, _)| start..start + wanted.len());
    ranges.filter(move |range| text.get(range.clone()).is_some_and(|part| same_name(part, wanted)) && is_whole(range))
}

impl Analysis {
    /// The fixes of one of the build's messages. One is left out if it is not clear which typed text it would change.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<QuickFix> {
        diagnostic.fixes.iter().filter_map(|fix| self.quick_fix(diagnostic.place.as_ref()?, fix)).collect()
    }

    /// Where part of a place's statement was typed: in its own line, or as an argument of a call that led to it.
    pub(crate) fn where_typed(&self, place: &Place, part: Range<usize>) -> Option<(Span, Range<usize>)> {
        let (map, origin) = (self.build.map(), place.origin(self.build.map()));
        let (text, underlined) = place.excerpt(self.files(), map);
        if let Some(written) = place.written_range(self.files(), map) {
            let start = (part.start + written.start).checked_sub(underlined.start)?;
            return Some((origin.line, start..start + part.len()));
        }
        let wanted = text.get(part).filter(|wanted| !wanted.is_empty())?;
        let lines = [origin.line].into_iter().chain(map.chain(origin).map(|call| call.origin.line));
        let mut found = lines.map(|line| (line, places_of(wanted, without_comment(self.text(line))).take(2).collect()));
        let (line, places): (_, Vec<_>) = found.find(|(_, places): &(_, Vec<_>)| !places.is_empty())?;
        (places.len() == 1).then(|| (line, places[0].clone()))
    }

    fn quick_fix(&self, place: &Place, fix: &Fix) -> Option<QuickFix> {
        let (map, origin) = (self.build.map(), place.origin(self.build.map()));
        let (root, (text, underlined)) = (map.root(origin), place.excerpt(self.files(), map));
        let replace = |part: Range<usize>, new: String| {
            let title = match new.is_empty() {
                true => format!("Delete `{}`", squeezed(text.get(part.clone())?)),
                false => format!("Write `{}`", squeezed(&new)),
            };
            let (line, bytes) = self.where_typed(place, part)?;
            Some(QuickFix::new(title, [(self.locate(line, bytes), new)]))
        };
        match fix {
            Fix::Write(new) => replace(underlined, new.clone()),
            Fix::Replace { old, new } => {
                let places: Vec<_> = places_of(old, without_comment(text)).collect();
                let part = places.iter().find(|part| underlined.contains(&part.start)).or(places.first())?;
                replace(part.clone(), new.clone())
            }
            Fix::Rewrite(statement) => {
                let (part, new) = self.rewritten(text, statement);
                replace(part, new)
            }
            Fix::CommentOut(sign) => {
                let edit = (self.locate(origin.line, 0..0), format!("{sign} "));
                Some(QuickFix::new("Make the line a comment".to_string(), [edit]))
            }
            Fix::AddAbove(statement) => Some(self.add_above(root, &format!(" {statement}"))),
            Fix::AddBelow(statement) => Some(self.add_below(root, &format!(" {statement}"))),
            Fix::AddAfterStart(statement) => {
                let start = self.lines_with(&["START", "CSECT"], root).next()?;
                Some(self.add_below(start, &format!(" {statement}")))
            }
            Fix::Declare(statement) => Some(match self.lines_with(&["END", "CSECT"], root).find(|end| *end > root) {
                Some(end) => self.add_above(end, statement),
                None => self.add_below(self.last_line(root)?, statement),
            }),
            Fix::MoveEnd => self.move_end(root),
            Fix::OnLine(line, fix) => self.quick_fix(&Place::whole_line(*line), fix),
            _ => None,
        }
    }

    /// The operation and the operands of `text`, and `statement` with the same blanks between those two.
    fn rewritten(&self, text: &str, statement: &str) -> (Range<usize>, String) {
        let fields = self.build.machine().split(text);
        let gap = text.get(fields.operation.end..fields.operands.start).filter(|gap| !gap.is_empty()).unwrap_or(" ");
        (fields.operation.start..fields.operands.end.max(fields.operation.end), statement.replacen(' ', gap, 1))
    }

    /// The lines of open code with one of these operations, in the file of `near`.
    fn lines_with(&self, operations: &[&str], near: Span) -> impl Iterator<Item = Span> {
        let origins = self.statements().map(|statement| self.build.map().origin(statement));
        origins.filter(move |it| it.call.is_none() && it.line.file == near.file).map(|it| it.line).filter(|line| {
            let text = self.text(*line);
            let operation = &text[self.build.machine().split(text).operation];
            operations.iter().any(|wanted| same_name(wanted, operation))
        })
    }

    fn last_line(&self, near: Span) -> Option<Span> {
        self.files().lines(near.file).filter(|(text, _)| !text.trim().is_empty()).last().map(|(_, line)| line)
    }

    /// A new statement in the columns of the line that it goes beside.
    fn laid_out_like(&self, neighbour: Span, statement: &str) -> String {
        let (machine, text, mut line) = (self.build.machine(), self.text(neighbour), Vec::new());
        let columns = Columns::of(text, &machine.split(text)).unwrap_or_default();
        lay_out(&mut line, false, statement, &machine.split(statement), columns);
        String::from_utf8_lossy(&line).into_owned()
    }

    fn add_above(&self, line: Span, statement: &str) -> QuickFix {
        let text = self.laid_out_like(line, statement) + self.line_ending(line.file);
        QuickFix::new(format!("Add `{}`", statement.trim()), [(self.locate(line, 0..0), text)])
    }

    fn add_below(&self, line: Span, statement: &str) -> QuickFix {
        let text = format!("{}{}", self.line_ending(line.file), self.laid_out_like(line, statement));
        QuickFix::new(format!("Add `{}`", statement.trim()), [(self.end_of(line), text)])
    }

    fn move_end(&self, near: Span) -> Option<QuickFix> {
        let last = self.last_line(near)?;
        let end = self.lines_with(&["END"], near).next().filter(|end| *end != last)?;
        let with_its_ending = self.locate(end, 0..self.text(end).len() + 1);
        let moved = format!("{}{}", self.line_ending(end.file), self.files().as_typed(end));
        let edits = [(with_its_ending, String::new()), (self.end_of(last), moved)];
        Some(QuickFix::new("Move `END` to the last line".to_string(), edits))
    }
}
