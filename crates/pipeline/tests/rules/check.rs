//! The helpers that every rule is checked with.

use std::ops::ControlFlow;

use toolchain_lexer::{NotAnInteger, integers};
use toolchain_machine::Console;
use toolchain_pipeline::{Build, ExpandedText, Goal, Marks, RunOptions, Settings, Sources};
use toolchain_source::{Diagnostic, File, Style};

pub(crate) fn sources(source: &str) -> Sources {
    Sources::new([], File::new("p.asm", source.replace(" | ", "\n")).unwrap())
}

pub(crate) fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

pub(crate) fn build(source: &str) -> Build {
    Build::new(sources(source), &Settings::default(), Goal::Program, &mut ())
}

/// Each message as its code and its line in open code: `E210:3`.
pub(crate) fn codes(build: &Build) -> String {
    let code = |message: &Diagnostic| {
        let line = message
            .place
            .as_ref()
            .map(|place| build.sources().files.line_number(build.map().root(place.origin(build.map()))));
        format!("{}:{}", message.code.id(), line.unwrap_or(0))
    };
    build.diagnostics().iter().map(code).collect::<Vec<_>>().join(" ")
}

/// `expected` is the lines of the object file, joined by commas.
#[track_caller]
pub(crate) fn assembles(source: &str, expected: &str) {
    let build = self::build(source);
    assert!(!build.has_errors(), "{}", build.render_diagnostics(Style::Plain));
    assert_eq!(build.program().object_text().trim_end().replace('\n', ", "), expected, "{source}");
}

/// Checks all the messages of assembling, and that they hold `text`.
#[track_caller]
pub(crate) fn reports(source: &str, expected: &str, text: &str) {
    let build = self::build(source);
    let rendered = build.render_diagnostics(Style::Plain);
    assert!(codes(&build) == expected && rendered.contains(text), "{source}: {}\n{rendered}", codes(&build));
}

/// What `expand` prints.
pub(crate) fn printed_expansion(source: &str, settings: &Settings, marks: Marks) -> String {
    let sources = sources(source);
    let files = sources.files.clone();
    let mut text = ExpandedText::new(&files, marks);
    Build::new(sources, settings, Goal::Expansion, &mut text);
    String::from_utf8_lossy(text.text()).into_owned()
}

pub(crate) struct Script {
    input: Vec<Result<i64, NotAnInteger>>,
    events: Vec<String>,
}

impl Script {
    pub(crate) fn new(input: &str) -> Script {
        Script { input: integers(input).collect(), events: Vec::new() }
    }
}

impl Console for Script {
    fn read(&mut self, _: &dyn Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        (!self.input.is_empty()).then(|| self.input.remove(0))
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.events.push(value.to_string());
        ControlFlow::Continue(())
    }

    fn warn(&mut self, _: &dyn Fn() -> Diagnostic) {
        self.events.push("unwritten".to_string());
    }
}

/// What a run prints and warns of, then the code of any fault.
#[track_caller]
pub(crate) fn run(source: &str, input: &str, settings: &Settings) -> String {
    let build = Build::new(sources(source), settings, Goal::Program, &mut ());
    assert!(!build.has_errors(), "{}", build.render_diagnostics(Style::Plain));
    let mut script = Script::new(input);
    let run = build.run(RunOptions::up_to(100_000), &mut script);
    script.events.extend(run.ending().error().map(|fault| fault.code.id().to_string()));
    script.events.join(" ")
}

#[track_caller]
pub(crate) fn prints(source: &str, expected: &str) {
    assert_eq!(run(source, "", &Settings::default()), expected, "{source}");
}
