//! Finding the class of each token in a line, from which a front end colours it.

mod statement;
mod vocabulary;

use std::rc::Rc;

use toolchain_machine::pane::{Cell, Highlight, TokenClass};
use toolchain_macros::{Definition, Dialect, Notation};
use toolchain_pipeline::Build;
use toolchain_source::{Files, Span};

use self::statement::{Context, classify};
use self::vocabulary::Vocabulary;

/// Classifies the lines of one program. It knows the program's macros and its machine's words.
pub struct Highlighter {
    dialect: &'static dyn Dialect,
    vocabulary: Vocabulary,
    /// The definitions of open code, in the order of their lines.
    definitions: Vec<Rc<Definition>>,
    /// That of the first macro. Lines outside a definition are taken to follow it.
    notation: Notation,
    is_object_file: bool,
}

impl Highlighter {
    pub fn new(build: &Build) -> Highlighter {
        let (dialect, all) = (build.machine().dialect(), &build.expansion().definitions);
        let mut definitions: Vec<_> = all.iter().filter(|it| it.header.call.is_none()).cloned().collect();
        definitions.sort_by_key(|definition| definition.header.line);
        Highlighter {
            dialect,
            vocabulary: Vocabulary::new(dialect, all),
            definitions,
            notation: all.first().map(|definition| definition.notation).unwrap_or_default(),
            is_object_file: build.is_object_file(),
        }
    }

    /// The highlights of a line of the program's files. They count bytes in [`Files::as_typed`].
    /// Of a very long line only the first 2,000 bytes have any.
    pub fn line(&self, files: &Files, line: Span) -> Vec<Highlight> {
        let (text, typed, classes) = (files.text(line), files.as_typed(line), self.classes(files, line));
        // A curly quote is read as a straight one, which has fewer bytes, so the texts are matched by character.
        let class_of_each_character = text.char_indices().map_while(|(at, _)| classes.get(at).copied());
        let class_of_each_byte = class_of_each_character
            .zip(typed.chars())
            .flat_map(|(class, character)| std::iter::repeat_n(class, character.len_utf8()));
        statement::highlights(&class_of_each_byte.collect::<Vec<_>>())
    }

    /// The same highlights, counting bytes in [`Files::text`] as spans do.
    pub fn line_as_read(&self, files: &Files, line: Span) -> Vec<Highlight> {
        statement::highlights(&self.classes(files, line))
    }

    fn classes(&self, files: &Files, line: Span) -> Vec<Option<TokenClass>> {
        if self.is_object_file {
            return Vec::new();
        }
        let definition = self.definition_around(line);
        let is_row = definition.is_some_and(|it| it.rows.binary_search_by_key(&line, |row| row.line).is_ok());
        classify(files.text(line), self.context(definition, is_row))
    }

    /// The highlights of a statement of the expanded program.
    pub fn expanded(&self, text: &str) -> Vec<Highlight> {
        statement::highlights(&classify(text, self.context(None, false)))
    }

    pub(crate) fn statement(&self, text: String) -> Cell {
        let highlights = self.expanded(&text);
        Cell::highlighted(text, highlights)
    }

    /// The label, operation and operands of a row of a definition. `readable` has the same fields, with each
    /// name that a book writes as an index replaced by a name of equal length.
    pub(crate) fn fields(&self, definition: &Definition, fields: [String; 3], readable: &[String; 3]) -> [Cell; 3] {
        let (classes, mut start) = (classify(&readable.join(" "), self.context(Some(definition), true)), 0);
        fields.map(|text| {
            let highlights =
                statement::highlights(classes.get(start..classes.len().min(start + text.len())).unwrap_or_default());
            start += text.len() + 1;
            Cell::highlighted(text, highlights)
        })
    }

    /// The definition in open code that a line is part of.
    pub fn definition_around(&self, line: Span) -> Option<&Definition> {
        let definition = self.definitions[..self.definitions.partition_point(|it| it.header.line <= line)].last()?;
        (line <= definition.rows.last().map_or(definition.prototype_line, |row| row.line)).then_some(definition)
    }

    fn context<'a>(&'a self, definition: Option<&'a Definition>, is_row: bool) -> Context<'a> {
        let notation = definition.map_or(self.notation, |definition| definition.notation);
        Context { dialect: self.dialect, vocabulary: &self.vocabulary, definition, notation, is_row }
    }
}
