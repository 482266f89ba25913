//! The helpers that every rule is checked with.

use std::ops::ControlFlow;

use toolchain_pipeline::{ExpandedText, Marks, Program, Settings, Sources};
use toolchain_simulator::{Console, InputError, Location, Step, input_values};
use toolchain_source::{File, Style};

pub(crate) fn sources(source: &str) -> Sources {
    Sources::new([], File::new("p.asm", source.replace(" | ", "\n")).unwrap())
}

pub(crate) fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

pub(crate) fn build(source: &str) -> Program {
    Program::build(sources(source), &Settings::default())
}

/// Each message as its code and its line in open code: `E210:3`.
pub(crate) fn codes(program: &Program) -> String {
    let code = |message: &toolchain_source::Diagnostic| {
        let line = message
            .place
            .as_ref()
            .map(|place| program.sources.files.line_number(program.map().root(place.origin(program.map()))));
        format!("{}:{}", message.code.id(), line.unwrap_or(0))
    };
    program.diagnostics().iter().map(code).collect::<Vec<_>>().join(" ")
}

/// `expected` is the lines of the object file, joined by commas.
#[track_caller]
pub(crate) fn assembles(source: &str, expected: &str) {
    let program = build(source);
    assert!(!program.has_errors(), "{}", program.render_diagnostics(Style::Plain));
    assert_eq!(program.image().object.to_text().trim_end().replace('\n', ", "), expected, "{source}");
}

/// Checks all the messages of assembling, and that they hold `text`.
#[track_caller]
pub(crate) fn reports(source: &str, expected: &str, text: &str) {
    let program = build(source);
    let rendered = program.render_diagnostics(Style::Plain);
    assert!(codes(&program) == expected && rendered.contains(text), "{source}: {}\n{rendered}", codes(&program));
}

/// What `expand` prints.
pub(crate) fn printed_expansion(source: &str, settings: &Settings, marks: Marks) -> String {
    let sources = sources(source);
    let files = sources.files.clone();
    let mut text = ExpandedText::new(&files, marks);
    Program::expand(sources, settings, &mut text);
    String::from_utf8_lossy(text.text()).into_owned()
}

pub(crate) fn expansion(source: &str, settings: &Settings, marks: Marks) -> (String, Program) {
    let sources = sources(source);
    let files = sources.files.clone();
    let mut text = ExpandedText::new(&files, marks);
    let program = Program::expand(sources, settings, &mut text);
    let lines: Vec<String> = String::from_utf8_lossy(text.text())
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    (lines.join(" | "), program)
}

#[track_caller]
pub(crate) fn expands_with(source: &str, expected: &str, messages: &str) {
    let (text, program) = expansion(source, &Settings::default(), Marks::None);
    assert_eq!(
        (text.as_str(), codes(&program).as_str()),
        (expected, messages),
        "{source}\n{}",
        program.render_diagnostics(Style::Plain)
    );
}

#[track_caller]
pub(crate) fn expands(source: &str, expected: &str) {
    expands_with(source, expected, "");
}

/// Checks all the messages of expanding, and that they hold `text`.
#[track_caller]
pub(crate) fn refuses(source: &str, expected: &str, text: &str) {
    let (_, program) = expansion(source, &Settings::default(), Marks::None);
    let rendered = program.render_diagnostics(Style::Plain);
    assert!(codes(&program) == expected && rendered.contains(text), "{source}: {}\n{rendered}", codes(&program));
}

struct Script {
    input: Vec<Result<i64, InputError>>,
    events: Vec<String>,
}

impl Console for Script {
    fn read(&mut self, _: Location) -> Result<i64, InputError> {
        if self.input.is_empty() { Err(InputError::Ended) } else { self.input.remove(0) }
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.events.push(value.to_string());
        ControlFlow::Continue(())
    }

    fn warn(&mut self, _: &Step) {
        self.events.push("unwritten".to_string());
    }
}

/// What a run prints and warns of, then the code of any fault.
#[track_caller]
pub(crate) fn run(source: &str, input: &str, settings: &Settings) -> String {
    let program = Program::build(sources(source), settings);
    assert!(!program.has_errors(), "{}", program.render_diagnostics(Style::Plain));
    let (mut machine, mut script) =
        (program.machine(), Script { input: input_values(input).collect(), events: Vec::new() });
    let outcome = machine.run(100_000, &mut script);
    script.events.extend(program.explain_outcome(&outcome, &machine).map(|fault| fault.code.id().to_string()));
    script.events.join(" ")
}

#[track_caller]
pub(crate) fn prints(source: &str, expected: &str) {
    assert_eq!(run(source, "", &Settings::default()), expected, "{source}");
}
