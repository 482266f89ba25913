//! Feeds bytes to each reader. Nothing may panic, and every message must point inside its file.
//!
//! The property tests and the fuzz targets share this file.

use std::io::sink;

use toolchain_grading::{Runner, compare, read_cases};
use toolchain_pipeline::{ExpandedPlainText, ExpandedText, Marks, PlainText, Program, Settings, Sources};
use toolchain_readers::{IcOptions, Kind, TableFiles, assemble_from_files};
use toolchain_source::{Diagnostics, File, Files, Place, SourceMap, Style};
use toolchain_tables::{Book, CallLog, Format, Name, View, write_tables};

pub(crate) const SAMPLE: &str =
    "MACRO\nM &A,&K=1\nLCL &I\n.X ADD AREG,&A+&I\nMEND\nSTART 9\nM T\nPRINT ='2'\nLTORG\nU EQU T\nSTOP\nT DS 2\nEND\n";

fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.expansion.max_steps = 2_000;
    settings
}

fn check_places(diagnostics: &Diagnostics, files: &Files, map: &SourceMap) {
    for diagnostic in diagnostics.iter() {
        for place in diagnostic.place.iter().chain(diagnostic.related.iter().map(|(place, _)| place)) {
            let line = place.origin(map).line;
            assert!(
                files.get(line.file).text().get(line.start as usize..line.end as usize).is_some(),
                "{diagnostic:?}"
            );
            let (Place::Line(_, range) | Place::Generated(_, _, range) | Place::Statement(_, range)) = place;
            assert!(place.excerpt(files, map).0.get(range.clone()).is_some(), "{diagnostic:?}");
        }
    }
    let rendered = diagnostics.render(files, map, Style::Plain);
    assert!(!rendered.contains(|character: char| character.is_control() && !"\n\t".contains(character)));
}

fn check_and_run(program: &Program) {
    check_places(program.diagnostics(), &program.sources.files, program.map());
    let mut machine = program.machine();
    for _ in 0..if program.has_errors() { 0 } else { 200 } {
        match machine.step(|_| Ok(3)) {
            Ok(step) => assert!(!(program.trace_line(&step) + &program.narrate(&step, None)).is_empty()),
            Err(fault) => {
                return check_places(
                    &program.explain_fault(&fault, &machine, &[]).into(),
                    &program.sources.files,
                    program.map(),
                );
            }
        }
    }
}

fn open(bytes: &[u8]) -> Option<Sources> {
    Some(Sources::new([], File::new("input", bytes).ok()?))
}

pub(crate) fn source(bytes: &[u8]) {
    let Some(sources) = open(bytes) else { return };
    let (mut settings, files) = (settings(), sources.files.clone());
    (settings.single_pass, settings.expansion.two_passes) =
        (bytes.len().is_multiple_of(2), bytes.len().is_multiple_of(3));
    let (mut calls, mut text) = (CallLog::default(), ExpandedText::new(&files, Marks::AsInTheBook));
    let program = Program::assemble(sources, &settings, &mut (&mut calls, &mut text));
    check_and_run(&program);
    let view =
        View { program: &program, calls: &calls, book: [Book::Dhamdhere, Book::Donovan][bytes.len() % 2], base: 1 };
    let tables: Vec<_> = Name::ALL.iter().map(|name| view.table(*name)).collect();
    let format = [Format::Text, Format::Markdown, Format::Csv, Format::Json, Format::Text][bytes.len() % 5];
    assert!(write_tables(&tables, format, true, &mut sink()).is_ok());
}

pub(crate) fn text(bytes: &[u8]) {
    let Ok((file, saved_as)) = PlainText::open("input", bytes.to_vec()) else { return };
    let (sources, mut settings) = (Sources::new([], file), settings());
    settings.expansion.is_text = true;
    let files = sources.files.clone();
    let mut text = ExpandedPlainText::new(&files);
    let program = Program::expand(sources, &settings, &mut text);
    check_places(program.diagnostics(), &files, program.map());
    saved_as.save(&text.into_text());
}

pub(crate) fn object(bytes: &[u8]) {
    let Some(sources) = open(bytes) else { return };
    let program = Program::load(sources, &settings());
    check_and_run(&program);
    if !program.has_errors() {
        toolchain_assembler::disassemble(&program.image().object, program.settings.condition_base);
    }
}

/// One file holds the IC and every table.
pub(crate) fn pass2(bytes: &[u8]) {
    let Some(Sources { files, program: file, .. }) = open(bytes) else { return };
    let from = TableFiles { ic: file, symtab: file, littab: Some(file), pooltab: Some(file) };
    let assembly = assemble_from_files(&files, from, IcOptions::default());
    check_places(&assembly.diagnostics, &files, &assembly.map);
}

pub(crate) fn tables(bytes: &[u8]) {
    let (Some(mine), Some(sample)) = (open(bytes), open(SAMPLE.as_bytes())) else { return };
    let program = Program::build(sample, &settings());
    for kind in [Kind::Symtab, Kind::Littab, Kind::Pooltab, Kind::Ic, Kind::Code, Kind::Mnt, Kind::Mdt, Kind::Expanded]
    {
        let comparison = compare(kind, &program, &mine.files, mine.program, IcOptions::default());
        assert!(!(comparison.is_right && comparison.diagnostics.has_errors()));
        check_places(&comparison.diagnostics, &mine.files, &SourceMap::default());
    }
}

pub(crate) fn cases(bytes: &[u8]) {
    let (Some(cases), Some(sample)) = (open(bytes), open(SAMPLE.as_bytes())) else { return };
    match read_cases(&cases.files, cases.program) {
        Ok(cases) => drop(Runner::new(settings(), 1_000).run(sample, &cases)),
        Err(diagnostics) => check_places(&diagnostics, &cases.files, &SourceMap::default()),
    }
}
