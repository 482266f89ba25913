//! `T'`, `L'` and `S'`: what open code, and the statements generated so far, declare about an argument.

use std::cell::{OnceCell, RefCell};

use compact_str::CompactString;
use toolchain_lexer::{Fields, Names, is_attribute, is_name, words_and_signs};
use toolchain_source::{FileId, Files, Span};

use crate::compile::{Extent, extent};
use crate::vocabulary::{Directive, Vocabulary};
use crate::{Declaration, Dialect, Line, Value};

/// A generated statement with a label, kept without it.
struct Generated {
    statement: CompactString,
    line: Span,
}

pub(super) struct Attributes<'a> {
    files: &'a Files,
    program: FileId,
    dialect: &'a dyn Dialect,
    /// Whether any file has an attribute. If none has, nothing generated needs to be kept.
    are_used: bool,
    /// Found when first needed, since that takes a pass over the whole program.
    in_open_code: OnceCell<Names<Declaration>>,
    generated: Names<Generated>,
    /// The labels that were generated alone on their lines, and name the next statement.
    lone_labels: Vec<usize>,
    /// The declarations of the generated symbols that have been asked about.
    worked_out: RefCell<Names<Declaration>>,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(files: &'a Files, libraries: &[FileId], program: FileId, dialect: &'a dyn Dialect) -> Self {
        let has_attribute = |text: &str| text.match_indices('\'').any(|(at, _)| is_attribute(text, at));
        let are_used = libraries.iter().chain([&program]).any(|file| has_attribute(files.get(*file).text()));
        let (in_open_code, generated, lone_labels, worked_out) = Default::default();
        Attributes { files, program, dialect, are_used, in_open_code, generated, lone_labels, worked_out }
    }

    /// Whether a generated line has to be noted.
    #[inline]
    pub(super) fn want(&self, line: Line) -> bool {
        self.are_used && !(line.fields.label.is_empty() && self.lone_labels.is_empty())
    }

    /// Keeps what a generated line declares, and returns the bytes that this takes.
    pub(super) fn note(&mut self, Line { text, fields, origin, .. }: Line) -> usize {
        if !fields.label.is_empty() {
            let new = || Generated { statement: CompactString::default(), line: origin.line };
            self.lone_labels.push(self.generated.intern(&text[fields.label.clone()], new));
        }
        let statement = &text[fields.operation.start..fields.operands.end];
        let bytes = 2 * size_of::<Generated>() + fields.label.len() + statement.len() * self.lone_labels.len();
        if !statement.is_empty() {
            self.lone_labels.drain(..).for_each(|label| self.generated[label].statement = statement.into());
        }
        bytes
    }

    pub(super) fn generated_count(&self) -> usize {
        self.generated.len()
    }

    /// `work` is raised by the bytes that had to be read.
    pub(super) fn value(&self, letter: u8, operand: &str, vocabulary: &Vocabulary, work: &mut usize) -> Value {
        let in_open_code = || self.dialect.declarations(&mut self.open_code(vocabulary));
        let declaration = match self.generated.get(operand) {
            Some(generated) => self.work_out(operand, generated, vocabulary, work),
            None => self.in_open_code.get_or_init(in_open_code).get(operand).copied(),
        };
        let kind = match declaration {
            _ if operand.is_empty() => 'O',
            _ if operand.trim_start_matches('\'').starts_with('=') => 'L',
            _ if self.dialect.is_register(operand) => 'R',
            Some(declaration) => declaration.kind,
            None if Value::Text(operand.into()).number().is_some() => 'N',
            None => 'U',
        };
        match letter {
            b'T' => Value::Text([kind].into_iter().collect()),
            b'L' => Value::Number(declaration.map_or(1, |declaration| declaration.items)),
            _ => Value::Number(declaration.map_or(1, |declaration| declaration.words)),
        }
    }

    fn work_out(
        &self,
        name: &str,
        generated: &Generated,
        vocabulary: &Vocabulary,
        work: &mut usize,
    ) -> Option<Declaration> {
        let mut worked_out = self.worked_out.borrow_mut();
        if worked_out.get(name).is_none() {
            // The size in `V DS SIZE` may be defined anywhere, so all the declarations are read for it.
            let needs_others = words_and_signs(&generated.statement).skip(1).any(is_name);
            let others = needs_others.then(|| self.generated.iter()).into_iter().flatten();
            let labelled = |(name, it): (&str, &Generated)| (format!("{name}: {}", it.statement), it.line);
            let texts: Vec<_> = others.chain((!needs_others).then_some((name, generated))).map(labelled).collect();
            *work += texts.iter().map(|(text, _)| 64 + text.len()).sum::<usize>();
            *work += if needs_others { self.files.get(self.program).text().len() } else { 0 };

            // The label of a call belongs to a statement that the call generated.
            let is_own =
                |(text, fields, _): &(&str, Fields, Span)| self.generated.get(&text[fields.label.clone()]).is_none();
            let open_code = needs_others.then(|| self.open_code(vocabulary)).into_iter().flatten().filter(is_own);
            let mut statements = open_code
                .chain(texts.iter().map(|(text, line)| (text.as_str(), vocabulary.split(text, false).0, *line)));
            let declarations = self.dialect.declarations(&mut statements);
            for (name, declaration) in declarations.iter().filter(|(name, _)| self.generated.get(name).is_some()) {
                worked_out.intern(name, || *declaration);
            }
        }
        worked_out.get(name).copied()
    }

    /// The statements outside definitions.
    fn open_code<'b>(&'b self, vocabulary: &'b Vocabulary) -> impl Iterator<Item = (&'b str, Fields, Span)> {
        let mut lines = self.files.lines(self.program);
        std::iter::from_fn(move || {
            loop {
                let from_here = lines.clone();
                let (text, span) = lines.next()?;
                let statement = vocabulary.read(text);
                if statement.directive.is_some_and(Directive::opens_definition) {
                    let Extent::Lines(count) = extent(from_here.map(|(text, _)| text), vocabulary) else { return None };
                    lines.by_ref().take(count - 1).for_each(drop);
                } else if statement.directive.is_none() {
                    return Some((text, statement.fields, span));
                }
            }
        })
    }
}
