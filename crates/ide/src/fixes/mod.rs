//! From a message's fixes to edits of the text as it was typed.

mod lines;
mod trial;

use std::collections::BTreeSet;
use std::ops::Range;

use toolchain_lexer::{Tokens, name_length, same_name, without_comment};
use toolchain_source::{Diagnostic, Fix, Place, Span, StatementId, abridge, printable, squeezed};

pub(crate) use self::trial::WORK_ON_REQUEST;
use self::trial::WORK_WHILE_TYPING;
use crate::names::{Mention, Role};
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
    /// The fixes of one of the build's messages. Each has been tried on a copy, unless that would hold up typing.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<QuickFix> {
        let count = self.build.diagnostics().shown().map(|message| message.fixes.len()).sum();
        let tries = self.can_try(count, WORK_WHILE_TYPING);
        let fixes = self.untried_fixes(diagnostic).filter(|(fix, edits)| !tries || self.does_no_harm(fix, edits));
        fixes.map(|(_, quick_fix)| quick_fix).collect()
    }

    /// One is left out if it is not clear which typed text it would change.
    pub(crate) fn untried_fixes<'a>(&self, diagnostic: &'a Diagnostic) -> impl Iterator<Item = (&'a Fix, QuickFix)> {
        diagnostic.fixes.iter().filter_map(|fix| Some((fix, self.quick_fix(diagnostic.place.as_ref()?, fix)?)))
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
            Fix::ReplaceInFile { old, new } => Some(self.replace_in_file(origin.line, old, new)),
            Fix::RenameInMacro(new) => self.rename_in_macro(origin.line, text.get(underlined)?, new),
            // The line of a body serves other calls too, so these two change only open code.
            Fix::ThroughVariable { .. } | Fix::DeleteLine if origin.call.is_some() => None,
            Fix::ThroughVariable { name, declaration, steps } => self.through_variable(place, name, declaration, steps),
            Fix::DeleteLine => Some(self.delete_line(root)),
            Fix::Rewrite(statement) => {
                let (part, new) = self.rewritten(text, statement);
                replace(part, new)
            }
            Fix::CommentOut(sign) => {
                let edit = (self.locate(origin.line, 0..0), format!("{sign} "));
                Some(QuickFix::new("Make the line a comment".to_string(), [edit]))
            }
            // A line beside a call is beside only the first or the last statement that the call generates.
            Fix::AddAbove(_) | Fix::MoveAbove { .. } if self.has_neighbour_from_its_call(place, -1) => None,
            Fix::AddBelow(_) if self.has_neighbour_from_its_call(place, 1) => None,
            Fix::AddAbove(statement) => Some(self.add_above(root, &format!(" {statement}"))),
            Fix::AddBelow(statement) => Some(self.add_below(root, &format!(" {statement}"))),
            Fix::AddAfterStart(statement) => {
                let start = self.lines_with(&["START", "CSECT"], root).next()?;
                Some(self.add_below(start, &format!(" {statement}")))
            }
            Fix::Declare(statement) => self.declare(root, statement),
            Fix::MoveAbove { first, last } => self.move_above(root, *first, *last),
            Fix::MoveEnd => self.move_end(root),
            Fix::OnLine(line, fix) => self.quick_fix(&Place::whole_line(*line), fix),
            _ => None,
        }
    }

    /// `side` is -1 for the statement before that of the place, and 1 for the one after it.
    fn has_neighbour_from_its_call(&self, place: &Place, side: isize) -> bool {
        let (Place::Statement(own, _), source) = (place, self.program().source()) else { return false };
        let index = own.index().checked_add_signed(side).filter(|index| *index < source.map.statement_count());
        index.is_some_and(|index| source.root(StatementId::from_index(index)) == source.root(*own))
    }

    fn replace_in_file(&self, near: Span, old: &str, new: &str) -> QuickFix {
        let places = self.files().lines(near.file).flat_map(|(text, line)| {
            let tokens = Tokens::new(text, 0..without_comment(text).len());
            let found = tokens.filter(move |token| same_name(token.text, old) && !text[..token.start].ends_with('&'));
            found.map(move |token| (self.locate(line, token.range()), new.to_string()))
        });
        let title = match new {
            "" => format!("Delete every `{old}`"),
            " " => format!("Write a blank for every `{old}`"),
            _ => format!("Write `{new}` for every `{old}`"),
        };
        QuickFix::new(title, places)
    }

    /// There is no fix if the body gets the name from a call, or if open code uses it too.
    fn rename_in_macro(&self, line: Span, old: &str, new: &str) -> Option<QuickFix> {
        let definitions = &self.build.expansion().definitions;
        let definition = definitions.iter().rfind(|definition| definition.rows.iter().any(|row| row.line == line))?;
        let lines = definition.rows.iter().map(|row| row.line).collect::<BTreeSet<Span>>();
        let mentions = lines.iter().flat_map(|line| self.names().mentions_in(*line));
        let is_it = |mention: &&Mention| mention.role == Role::Symbol && same_name(self.name_of(mention), old);
        let mentions = mentions.filter(is_it);
        mentions.clone().find(|mention| mention.line == line && mention.declares)?;
        let bodies: BTreeSet<Span> = definitions.iter().flat_map(|it| &it.rows).map(|row| row.line).collect();
        if self.names().mentions.iter().any(|mention| is_it(&mention) && !bodies.contains(&mention.line)) {
            return None;
        }
        let edits = mentions.map(|mention| (self.locate_name(mention), new.to_string()));
        Some(QuickFix::new(format!("Write `{new}` throughout the macro"), edits))
    }

    fn through_variable(&self, place: &Place, name: &str, declaration: &str, steps: &[String]) -> Option<QuickFix> {
        let line = place.origin(self.build.map()).line;
        // A variable that the program already has may hold a value that is still needed.
        let mut names = [name.to_string()].into_iter().chain((1..).map(|number| format!("{name}{number}")));
        let free = names.find(|name| self.names().symbols_named(name).is_empty())?;
        let steps: Vec<String> = steps.iter().map(|step| step.replace(name, &free)).collect();
        let (first, others) = steps.split_first()?;
        let mut edits = self.quick_fix(place, &Fix::Rewrite(first.clone()))?.edits;
        edits.extend(others.iter().flat_map(|step| self.add_below(line, &format!(" {step}")).edits));
        edits.extend(self.declare(line, &format!("{free} {declaration}"))?.edits);
        Some(QuickFix { title: format!("Go through a new word `{free}`"), edits })
    }

    /// The operation and the operands of `text`, and `statement` with the same blanks between those two.
    fn rewritten(&self, text: &str, statement: &str) -> (Range<usize>, String) {
        let fields = self.build.machine().split(text);
        let gap = text.get(fields.operation.end..fields.operands.start).filter(|gap| !gap.is_empty()).unwrap_or(" ");
        (fields.operation.start..fields.operands.end.max(fields.operation.end), statement.replacen(' ', gap, 1))
    }
}
