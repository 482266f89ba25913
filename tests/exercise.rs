//! Feeds bytes to each reader. Nothing may panic, and every message must point inside its file.
//!
//! The property tests and the fuzz targets share this file.

use std::io::sink;
use std::ops::ControlFlow;

use toolchain_course::{Conventions, Course, Section};
use toolchain_grading::{AnswerKey, Runner, compared_tables, read_cases};
use toolchain_handouts::Roster;
use toolchain_lexer::NotAnInteger;
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::pane::Pane;
use toolchain_machine::table::Phase;
use toolchain_machine::{Console, PassOneFiles};
use toolchain_pipeline::{
    Build, ExpandedPlainText, ExpandedText, Goal, Marks, PlainText, Readings, RunOptions, Settings, Sources,
};
use toolchain_source::{Diagnostics, File, Files, Place, SourceMap, Style};
use toolchain_tables::{Book, Format, Solution, Wanted, table_kinds};

pub(crate) const SAMPLE: &str =
    "MACRO\nM &A,&K=1\nLCL &I\n.X ADD AREG,&A+&I\nMEND\nSTART 9\nM T\nPRINT ='2'\nLTORG\nU EQU T\nSTOP\nT DS 2\nEND\n";

pub(crate) const SIC_SAMPLE: &str = "P START 0\nM MACRO &A\n +LDA &A\n MEND\n EXTDEF N\n EXTREF Q\nGO M Q\n STA N,X\n ADD =C'AB'\n RSUB\n\
                                     USE D\nN RESW 2\nK EQU *-N\nQ CSECT\n EXTREF N\nW WORD N-W\n END GO\n";

pub(crate) const S360_SAMPLE: &str = "MACRO\nM &A\n L 1,&A\nMEND\nP START 8\n** USING *,15\n** ENTRY N\nGO M N  load it\n\
                                      ** MVC T(L'T),=C'A''B'\n** ST R,N(2)\n** BNE *+4\n** DROP\n** BR 14\n** LTORG\n\
                                      R EQU K+1\nN DC 2F'1,-2',A(GO+2)\nT DS CL3\nK EQU *-T\n** ORG T\nX DC X'0A'\n** END GO\n";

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
pub(crate) struct Tracer;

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
    let (mut sink, run) = (sink(), build.run(RunOptions::up_to(STEPS).counting(true), &mut Tracer));
    assert!(run.write_statistics(&mut sink).and(run.write_results(&mut sink)).is_ok());
    while processor.steps() < STEPS && !processor.has_stopped() && processor.step(Some(3)).is_ok() {
        assert!(processor.narration().is_some());
    }
    draw(processor.memory_panes());
    while processor.undo() {}
}

/// Makes the rows that a screen would show.
fn draw(panes: Vec<Pane>) {
    for pane in panes {
        (pane.follow.unwrap_or(0)..pane.length).take(10).for_each(|index| drop((pane.row)(index)));
    }
}

/// Goes through the steps of the assembler and the loader, which a program with errors has too.
fn replay(build: &Build) {
    let mut replay = build.program().assembly_replay();
    for step in (0..=replay.step_count()).step_by(1 + replay.step_count() / 12) {
        replay.go_to(step);
        assert!(!replay.status().is_empty() && replay.narration().is_some() == (step > 0));
        draw(replay.panes());
    }
}

fn open(bytes: &[u8]) -> Option<Sources> {
    Some(Sources::new([], File::new("input", bytes).ok()?))
}

pub(crate) fn source(bytes: &[u8]) {
    source_with(settings(), bytes);
}

/// The length of the input chooses among the flags.
fn sic_settings(bytes: &[u8]) -> Settings {
    let mut settings = settings();
    settings.machine = Some(if bytes.len().is_multiple_of(7) { "sic" } else { "sicxe" });
    settings.linking.load_address = bytes.len().is_multiple_of(11).then_some(0xFFF00);
    (settings.linking.direct_fallback, settings.linking.ignores_lengths) = (bytes.len().is_multiple_of(5), true);
    settings
}

pub(crate) fn sic_source(bytes: &[u8]) {
    source_with(sic_settings(bytes), bytes);
}

pub(crate) fn sic_object(bytes: &[u8]) {
    // After these two records, nearly any text is taken for an object file.
    for bytes in [bytes, &[b"H^P^0^40\nT^0^01^C0\n", bytes].concat()] {
        let Some(sources) = open(bytes).filter(Sources::is_object_file) else { continue };
        let build = Build::new(sources, &sic_settings(bytes), Goal::Program, &mut ());
        check_and_run(&build);
        replay(&build);
        assert!(build.has_errors() || !build.program().disassembly().is_empty());
    }
}

/// The input is read as one of the tables that can be compared, as an intermediate file, and as cases.
pub(crate) fn sic_tables(bytes: &[u8]) {
    let Some(mine @ Sources { program: file, .. }) = open(bytes) else { return };
    let tables = mine.machine(&sic_settings(bytes)).compared_tables();
    compare_with(SIC_SAMPLE, tables[bytes.len() % tables.len()], &mine);
    run_cases(SIC_SAMPLE, &mine);
    let build = Build::from_pass_one(mine, PassOneFiles::new(file, None, None), &sic_settings(bytes));
    check_places(build.diagnostics(), &build.sources().files, build.map());
}

fn s360_settings() -> Settings {
    let mut settings = settings();
    settings.machine = Some("s360");
    settings
}

pub(crate) fn s360_source(bytes: &[u8]) {
    source_with(s360_settings(), bytes);
    let Some(build) = open(bytes).map(|it| Build::new(it, &s360_settings(), Goal::Program, &mut ())) else { return };
    // Writing out megabytes takes too long for a run of many inputs.
    if build.has_errors() || build.program().size() > 10_000 {
        return;
    }
    let cards = build.program().object_text();
    let rebuilt = |text: &str| open(text.as_bytes()).map(|it| Build::new(it, &settings(), Goal::Program, &mut ()));
    let source = rebuilt(&cards).filter(|it| !it.has_errors()).map(|it| it.program().disassembly()).unwrap_or_default();
    let again = open(source.as_bytes()).map(|it| Build::new(it, &s360_settings(), Goal::Program, &mut ()));
    assert_eq!(again.map(|it| it.program().object_text()), Some(cards), "{source}");
}

pub(crate) fn s360_object(bytes: &[u8]) {
    // After this card, any text is taken for an object file.
    for bytes in [bytes, &[b"ESD P SD 1 0 200\n", bytes].concat()] {
        let Some(sources) = open(bytes).filter(Sources::is_object_file) else { continue };
        let build = Build::new(sources, &settings(), Goal::Program, &mut ());
        check_and_run(&build);
        replay(&build);
        assert!(build.has_errors() || !build.program().disassembly().is_empty());
    }
}

/// The input is read as one of the tables that can be compared, and as cases.
pub(crate) fn s360_tables(bytes: &[u8]) {
    let Some(mine) = open(bytes) else { return };
    let tables = mine.machine(&s360_settings()).compared_tables();
    compare_with(S360_SAMPLE, tables[bytes.len() % tables.len()], &mine);
    run_cases(S360_SAMPLE, &mine);
}

fn source_with(mut settings: Settings, bytes: &[u8]) {
    let Some(sources) = open(bytes) else { return };
    let files = sources.files.clone();
    (settings.single_pass, settings.expansion.two_passes) =
        (bytes.len().is_multiple_of(2), bytes.len().is_multiple_of(3));
    Build::new(sources.clone(), &settings, Goal::Expansion, &mut ExpandedText::new(&files, Marks::AsInTheBook));
    let of_macros = table_kinds().into_iter().filter(|kind| kind.phase < Phase::PassOne);
    let every_table: Vec<Wanted> =
        of_macros.chain(sources.machine(&settings).tables().iter().copied()).map(Wanted::One).collect();
    let Ok(solution) = Solution::new(sources.clone(), &settings, &every_table) else { return };
    let build = Build::new(sources, &settings, Goal::Check, &mut ());
    check_and_run(&build);
    replay(&build);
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

/// The input is read as an object module, alone and as a part of one, and linked with a module that needs it.
pub(crate) fn object_module(bytes: &[u8]) {
    const HEADER: &[u8] = b"OBJECT MODULE 1\nNAME M\nORIGIN 4\nSIZE 9\nPROGRAM\n4 +10 0 005\n";
    let mut settings = settings();
    settings.linking.load_address =
        Some([0, 995, 9_999_990][bytes.len() % 3]).filter(|at| *at < 1_000 || bytes.len() < 30);
    for bytes in [bytes, &[HEADER, bytes].concat(), &[HEADER, b"RELOCTAB\n", bytes, b"\nEND"].concat()] {
        let Some(alone) = open(bytes).filter(Sources::is_object_file) else { continue };
        let caller = File::verbatim("caller", "ENTRY B\nEXTRN M\nB BC ANY, M\nEND".into());
        for sources in [alone.clone(), alone.linking([caller])] {
            let build = Build::new(sources, &settings, Goal::Program, &mut ());
            check_and_run(&build);
            replay(&build);
            assert!(build.has_errors() || !build.program().disassembly().is_empty());
            let tables = build.machine().tables().iter().filter_map(|kind| build.program().table(kind.key, 1));
            assert!(toolchain_tables::write(&tables.collect::<Vec<_>>(), Format::Csv, true, &mut sink()).is_ok());
        }
    }
}

/// One file holds the IC and every table.
pub(crate) fn pass2(bytes: &[u8]) {
    let Some(sources @ Sources { program: file, .. }) = open(bytes) else { return };
    let build = Build::from_pass_one(sources, PassOneFiles::new(file, Some(file), Some(file)), &settings());
    check_places(build.diagnostics(), &build.sources().files, build.map());
}

pub(crate) fn tables(bytes: &[u8]) {
    let Some(mine) = open(bytes) else { return };
    // Each input is tried as one of the tables, which keeps a run of many inputs short.
    let tables = compared_tables();
    compare_with(SAMPLE, tables[bytes.len() % tables.len()], &mine);
}

fn compare_with(program: &str, table: ComparedTable, mine: &Sources) {
    let Some(program) = open(program.as_bytes()) else { return };
    let comparison = AnswerKey::new(table, program, &settings()).compare(&mine.files, mine.program);
    assert!(!(comparison.is_right && comparison.diagnostics.has_errors()));
    check_places(&comparison.diagnostics, &mine.files, &SourceMap::default());
}

pub(crate) fn cases(bytes: &[u8]) {
    open(bytes).iter().for_each(|cases| run_cases(SAMPLE, cases));
}

fn run_cases(program: &str, cases: &Sources) {
    let Some(program) = open(program.as_bytes()) else { return };
    match read_cases(&cases.files, cases.program) {
        Ok(cases) => drop(Runner::new(settings(), 1_000).run(program, &cases)),
        Err(diagnostics) => check_places(&diagnostics, &cases.files, &SourceMap::default()),
    }
}

pub(crate) fn course(bytes: &[u8]) {
    follow(File::new("course", bytes).ok(), None);
}

pub(crate) fn optab(bytes: &[u8]) {
    let Some(settings) = File::new("table", bytes).ok().and_then(|table| follow(None, Some(table))) else { return };
    // The course file that is made from a table must say the same.
    for machine in settings.machines() {
        let Some(optab) = machine.optab().filter(|optab| optab.course().is_some()) else { continue };
        let text = optab.new_course_file(machine.names().last().copied());
        let again = follow(File::new("course", &*text).ok(), None).map(|settings| settings.machines());
        let same = again.into_iter().flatten().find(|it| it.title() == machine.title()).and_then(|it| it.optab());
        assert!(same.is_some_and(|same| same.describe() == optab.describe()), "{text}");
    }
}

/// Reads a course, and builds a program that has each of its operations.
fn follow(file: Option<File>, table: Option<File>) -> Option<Settings> {
    let course = Course::read(file, table, |name| File::new(name, "ADD 20").map_err(|_| String::new()));
    let settings = course.and_then(|course| Settings::new(&Conventions::default(), Some(course)));
    let report = settings.as_ref().map_or_else(Clone::clone, Settings::course_warnings);
    check_places(&report.diagnostics, &report.files, &SourceMap::default());
    let mut settings = settings.ok()?;
    settings.expansion.max_steps = 2_000;
    assert!(settings.describe_course().is_some());
    for (machine, operands) in settings.machines().iter().zip(["AREG, L", "L", "1,L"]) {
        let names = machine.optab().into_iter().flat_map(|optab| optab.new_names(Section::Instructions));
        for name in names.take(3).chain(["ADD"]) {
            let program = format!("L {name} {operands}\n {name} L\n END\n");
            settings.machine = machine.names().first().copied();
            source_with(settings.clone(), program.as_bytes());
        }
    }
    Some(settings)
}

pub(crate) fn roster(bytes: &[u8]) {
    let Ok(file) = File::new("class.csv", bytes) else { return };
    for student in Roster::read(file.text()).iter().flat_map(|roster| &roster.students) {
        assert!(student.seed(1) < 1_000_000_000_000);
    }
}

/// The first line is the word, the second the registers, and the rest is memory.
pub(crate) fn word(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut parts = text.splitn(3, '\n');
    let [word, registers, memory] = [(); 3].map(|()| parts.next().unwrap_or_default());
    if let Ok(readings) = Readings::of(word, registers, memory, &Settings::default()) {
        assert!(readings.table().rows().count() > 0);
    }
}
