//! The fixes that add, delete or move whole lines.

use toolchain_lexer::{Columns, lay_out, same_name};
use toolchain_source::Span;

use super::QuickFix;
use crate::{Analysis, Location};

/// The operations that start or end a section.
const BOUNDARIES: [&str; 3] = ["START", "CSECT", "END"];

impl Analysis {
    fn find_boundaries(&self) -> Vec<(Span, &'static str)> {
        let origins = self.statements().map(|statement| self.build.map().origin(statement));
        let boundaries = origins.filter(|origin| origin.call.is_none()).filter_map(|origin| {
            let text = self.text(origin.line);
            // Looking for a word is much quicker than splitting a line into its fields.
            let may_be =
                |name: &str| text.as_bytes().windows(name.len()).any(|it| it.eq_ignore_ascii_case(name.as_bytes()));
            let is_it =
                |name: &&str| may_be(name) && same_name(name, &text[self.build.machine().split(text).operation]);
            Some((origin.line, BOUNDARIES.into_iter().find(is_it)?))
        });
        boundaries.collect()
    }

    /// The lines of open code with one of these `BOUNDARIES`, in the file of `near`.
    pub(super) fn lines_with(&self, operations: &[&str], near: Span) -> impl Iterator<Item = Span> {
        let boundaries = self.boundaries.get_or_init(|| self.find_boundaries()).iter();
        boundaries
            .filter(move |(line, name)| line.file == near.file && operations.contains(name))
            .map(|(line, _)| *line)
    }

    fn last_line(&self, near: Span) -> Option<Span> {
        let numbers = (1..=self.files().get(near.file).line_count()).rev();
        numbers
            .filter_map(|number| self.files().line_span(near.file, number))
            .find(|line| !self.text(*line).trim().is_empty())
    }

    /// A new statement in the style of the line that it goes beside.
    fn laid_out_like(&self, neighbour: Span, statement: &str) -> String {
        let (machine, text) = (self.build.machine(), self.text(neighbour));
        let (theirs, own) = (machine.split(text), machine.split(statement));
        let line = if text[..theirs.operation.start].contains('\t') {
            [own.label, own.operation, own.operands].map(|field| &statement[field]).join("\t").trim_end().to_string()
        } else {
            let mut bytes = Vec::new();
            lay_out(&mut bytes, false, statement, &own, Columns::of(text, &theirs).unwrap_or_default());
            String::from_utf8_lossy(&bytes).into_owned()
        };
        match self.stars.get_or_init(|| self.find_stars()).as_deref().filter(|_| statement.starts_with(' ')) {
            Some(stars) if line.starts_with(&" ".repeat(stars.len() + 1)) => format!("{stars}{}", &line[stars.len()..]),
            Some(stars) => format!("{stars}{line}"),
            None => line,
        }
    }

    /// The stars that the program has in place of an empty label. A statement without them would make them comments.
    fn find_stars(&self) -> Option<String> {
        self.files().lines(self.build.sources().program).find_map(|(as_read, line)| {
            let word = self.files().shown(line).split_whitespace().next()?;
            let is_filler = word.bytes().all(|sign| sign == b'*') && !as_read.trim_start().starts_with('*');
            is_filler.then(|| word.to_string())
        })
    }

    pub(super) fn add_above(&self, line: Span, statement: &str) -> QuickFix {
        let text = self.laid_out_like(line, statement) + self.line_ending(line.file);
        QuickFix::new(format!("Add `{}`", statement.trim()), [(self.locate(line, 0..0), text)])
    }

    pub(super) fn add_below(&self, line: Span, statement: &str) -> QuickFix {
        let text = format!("{}{}", self.line_ending(line.file), self.laid_out_like(line, statement));
        QuickFix::new(format!("Add `{}`", statement.trim()), [(self.end_of(line), text)])
    }

    /// Adds a statement at the end of the section that `near` is in.
    pub(super) fn declare(&self, near: Span, statement: &str) -> Option<QuickFix> {
        Some(match self.lines_with(&["END", "CSECT"], near).find(|end| *end > near) {
            Some(end) => self.add_above(end, statement),
            None => self.add_below(self.last_line(near)?, statement),
        })
    }

    /// Some lines together with the ending of the last.
    fn locate_whole(&self, first: Span, last: Span) -> Location {
        self.locate(first, 0..(last.end - first.start) as usize + 1)
    }

    pub(super) fn delete_line(&self, line: Span) -> QuickFix {
        QuickFix::new("Delete the line".to_string(), [(self.locate_whole(line, line), String::new())])
    }

    pub(super) fn move_end(&self, near: Span) -> Option<QuickFix> {
        let last = self.last_line(near)?;
        let end = self.lines_with(&["END"], near).next().filter(|end| *end != last)?;
        let moved = format!("{}{}", self.line_ending(end.file), self.files().as_typed(end));
        let edits = [(self.locate_whole(end, end), String::new()), (self.end_of(last), moved)];
        Some(QuickFix::new("Move `END` to the last line".to_string(), edits))
    }

    pub(super) fn move_above(&self, target: Span, first: Span, last: Span) -> Option<QuickFix> {
        if !(target < first && first <= last && target.file == last.file) {
            return None;
        }
        let (files, ending) = (self.files(), self.line_ending(target.file));
        let (from, to) = (files.line_number(first), files.line_number(last));
        let lines = (from..=to).filter_map(|number| files.line_span(target.file, number));
        let moved: String = lines.flat_map(|line| [files.as_typed(line), ending]).collect();
        let which = if from == to { format!("line {from}") } else { format!("lines {from} to {to}") };
        let edits = [(self.locate(target, 0..0), moved), (self.locate_whole(first, last), String::new())];
        Some(QuickFix::new(format!("Move {which} above line {}", files.line_number(target)), edits))
    }
}
