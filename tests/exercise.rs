//! Feeds bytes to each reader. Nothing may panic, and every message must point inside its file.
//!
//! The property tests and the fuzz targets share this file.

use std::io::sink;
use std::ops::ControlFlow;

use toolchain_grading::{AnswerKey, Runner, compared_tables, read_cases};
use toolchain_lexer::NotAnInteger;
use toolchain_machine::{Console, PassOneFiles};
use toolchain_pipeline::{
    Build, ExpandedPlainText, ExpandedText, Goal, Marks, PlainText, RunOptions, Settings, Sources,
};
use toolchain_source::{Diagnostics, File, Files, Place, SourceMap, Style};
use toolchain_tables::{Book, Format, Solution, Wanted, table_kinds};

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

/// It gives 3 for every value, and asks for each step in words.
struct Tracer;

impl Console for Tracer {
    fn read(&mut self, _: &dyn Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        Some(Ok(3))
    }

    fn print(&mut self, _: i64) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn wants_steps(&self) -> bool {
        true
    }

    fn stepped(&mut self, _: u32, trace_line: &dyn Fn() -> String) -> ControlFlow<()> {
        assert!(!trace_line().is_empty());
        ControlFlow::Continue(())
    }
}

fn check_and_run(build: &Build) {
    const STEPS: u64 = 200;
    check_places(build.diagnostics(), &build.sources().files, build.map());
    if build.has_errors() {
        return;
    }
    if let Some(error) = build.run(RunOptions::up_to(STEPS), &mut Tracer).ending().error() {
        check_places(&error.clone().into(), &build.sources().files, build.map());
    }
    let mut processor = build.program().stepped_processor();
    while processor.steps() < STEPS && !processor.has_stopped() && processor.step(Some(3)).is_ok() {
        assert!(processor.narration().is_some());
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
    Build::new(sources.clone(), &settings, Goal::Expansion, &mut ExpandedText::new(&files, Marks::AsInTheBook));
    let every_table: Vec<Wanted> = table_kinds().into_iter().map(Wanted::One).collect();
    let Ok(solution) = Solution::new(sources.clone(), &settings, &every_table) else { return };
    check_and_run(&Build::new(sources, &settings, Goal::Check, &mut ()));
    let tables = solution.tables(Some([Book::Dhamdhere, Book::Donovan][bytes.len() % 2]), 1);
    let format = [Format::Text, Format::Markdown, Format::Csv, Format::Json, Format::Text][bytes.len() % 5];
    assert!(toolchain_tables::write(&tables, format, true, &mut sink()).is_ok());
}

pub(crate) fn text(bytes: &[u8]) {
    let Ok((file, saved_as)) = PlainText::open("input", bytes.to_vec()) else { return };
    let (sources, mut settings) = (Sources::new([], file), settings());
    settings.expansion.is_text = true;
    let files = sources.files.clone();
    let mut text = ExpandedPlainText::new(&files);
    let build = Build::new(sources, &settings, Goal::Expansion, &mut text);
    check_places(build.diagnostics(), &files, build.map());
    saved_as.save(&text.into_text());
}

pub(crate) fn object(bytes: &[u8]) {
    // With a first word and an entry, nearly any text is taken for an object file.
    for bytes in [bytes, &[b"0 000000\n", bytes, b"\n-1 0"].concat()] {
        let Some(sources) = open(bytes).filter(Sources::is_object_file) else { continue };
        let build = Build::new(sources, &settings(), Goal::Program, &mut ());
        check_and_run(&build);
        assert!(build.has_errors() || !build.program().disassembly().is_empty());
    }
}

/// One file holds the IC and every table.
pub(crate) fn pass2(bytes: &[u8]) {
    let Some(sources @ Sources { program: file, .. }) = open(bytes) else { return };
    let build = Build::from_pass_one(sources, PassOneFiles::new(file, Some(file), Some(file)), &settings());
    check_places(build.diagnostics(), &build.sources().files, build.map());
}

pub(crate) fn tables(bytes: &[u8]) {
    let (Some(mine), Some(sample)) = (open(bytes), open(SAMPLE.as_bytes())) else { return };
    // Each input is tried as a few of the tables, which keeps a run of many inputs short.
    for table in compared_tables().into_iter().skip(bytes.len() % 8).step_by(8) {
        let comparison = AnswerKey::new(table, sample.clone(), &settings()).compare(&mine.files, mine.program);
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
