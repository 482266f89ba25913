//! `T'`, `L'` and `S'`: what open code declares about an argument.

use std::cell::OnceCell;

use toolchain_lexer::Names;
use toolchain_source::{FileId, Files};

use crate::compile::{Extent, extent};
use crate::vocabulary::{Directive, Vocabulary};
use crate::{Declaration, Dialect, Value};

pub(super) struct Attributes<'a> {
    files: &'a Files,
    program: FileId,
    dialect: &'a dyn Dialect,
    /// Found when first needed, since that takes a pass over the whole program.
    declarations: OnceCell<Names<Declaration>>,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(files: &'a Files, program: FileId, dialect: &'a dyn Dialect) -> Attributes<'a> {
        Attributes { files, program, dialect, declarations: OnceCell::new() }
    }

    pub(super) fn value(&self, letter: u8, operand: &str, vocabulary: &Vocabulary) -> Value {
        let declaration = self.declarations.get_or_init(|| self.scan(vocabulary)).get(operand);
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

    fn scan(&self, vocabulary: &Vocabulary) -> Names<Declaration> {
        let mut lines = self.files.lines(self.program);
        let mut statements = std::iter::from_fn(|| {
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
        });
        self.dialect.declarations(&mut statements)
    }
}
