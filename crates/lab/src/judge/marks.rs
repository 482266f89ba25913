//! The marks for all the tables in what a program has put out.

use std::iter::once;

use toolchain_course::Change;
use toolchain_grading::AnswerKey;
use toolchain_machine::compare::ComparedTable;
use toolchain_marking::Marked;
use toolchain_pipeline::{Settings, Sources};
use toolchain_sheets::Sheet;
use toolchain_source::{File, Files};

use crate::Run;
use crate::subject::Input;

/// What a run has put out.
pub(super) struct Output {
    pub(super) files: Files,
    pub(super) sheets: Vec<Sheet>,
}

impl Output {
    pub(super) fn of(run: &Run, input: &Input) -> Output {
        // No tiny input has tables of this size, and a flood would take long to read.
        const MOST_BYTES: usize = 64 << 10;
        let (mut files, mut sheets) = (Files::default(), Vec::new());
        let is_input = |name: &str| input.files.iter().any(|(own, _)| own == name);
        for (name, bytes) in run.outputs().filter(|(name, _)| !is_input(name)).take(20) {
            let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]).replace('\0', " ");
            let Ok(file) = File::new(name, text) else { continue };
            let file = files.add(file);
            sheets.extend(Sheet::read(&files, file));
        }
        Output { files, sheets }
    }
}

pub(super) struct Marks {
    pub(super) key: AnswerKey,
    pub(super) tables: Vec<(ComparedTable, Marked)>,
}

/// The right tables for an input. There are none if the toolchain finds an error in it that bears on them.
pub(super) fn key(input: &Input, tables: &[&str], settings: &Settings) -> Option<AnswerKey> {
    let (first, others) = input.meanings.split_first()?;
    let sources = Sources::new([], first.clone()).linking(others.iter().cloned());
    Some(AnswerKey::of_tables(tables, sources, settings)).filter(AnswerKey::is_known)
}

impl Marks {
    /// The tables that are `named` must be there. Those that are `wanted` are marked if they are.
    pub(super) fn of(
        input: &Input,
        output: &Output,
        named: &[&str],
        wanted: &[&str],
        settings: &Settings,
    ) -> Option<Marks> {
        let key = key(input, &once("all").chain(named.iter().copied()).collect::<Vec<_>>(), settings)?;
        let key = key.keeping_only(&[named, wanted].concat());
        Some(Marks { tables: key.marks(&output.sheets), key })
    }

    /// How many rows are right, to compare one set of conventions with another.
    pub(super) fn fit(&self) -> usize {
        self.tables.iter().map(|(_, marked)| marked.exact).sum()
    }

    pub(super) fn is_right(&self) -> bool {
        self.tables.iter().all(|(_, marked)| marked.is_right())
    }

    /// For each table that differs, the other codes or lengths that might explain it.
    pub(super) fn guesses(&self, output: &Output) -> Vec<Vec<Change>> {
        let guess = |(table, marked): &(ComparedTable, Marked)| {
            let first_line = marked.first_line.filter(|_| !marked.is_right())?;
            let sheet = output.sheets.iter().find(|sheet| sheet.file() == first_line.file)?;
            Some(self.key.build().program().renumbering(table.key, sheet.lines(), marked))
        };
        self.tables.iter().filter_map(guess).filter(|changes| !changes.is_empty()).collect()
    }
}
