//! Running cases on a program.

use std::ops::Range;
use std::sync::Mutex;

use toolchain_machine::Ending;
use toolchain_pipeline::{Build, Goal, Run, RunOptions, Settings, Sources};
use toolchain_source::{Code, Control, Diagnostic, File, FileId, abridge};

use crate::FileResult;
use crate::cases::Case;
use crate::memory::check_memory;
use crate::output::Script;
use crate::programs::Piece;
use crate::report::{CaseResult, Failure, Linkage, Standing};

/// A program within both of these is built beside others; larger ones take turns.
const SMALL_EXPANSION_STEPS: u64 = 100_000;
const SMALL_FILE_BYTES: usize = 1 << 20;

/// How a program is divided between a student and a teacher. By default it is all the student's.
#[derive(Default)]
pub(crate) struct Sharing {
    /// The places of the student's files among those that are linked.
    pub(crate) own: Option<Range<usize>>,
    /// Whether the two have given something the same name.
    pub(crate) clashes: bool,
}

impl Sharing {
    fn own_files(&self, build: &Build) -> Vec<FileId> {
        let own = self.own.clone().unwrap_or(0..usize::MAX);
        let sources = build.sources();
        sources.programs().take(own.end).skip(own.start).chain(sources.libraries.iter().copied()).collect()
    }
}

/// Runs cases. Many threads may share one, and their memory together stays bounded.
pub struct Runner {
    settings: Settings,
    max_steps: u64,
    large_program: Mutex<()>,
}

impl Runner {
    /// `max_steps` is for the cases that set none.
    pub fn new(settings: Settings, max_steps: u64) -> Runner {
        Runner { settings, max_steps, large_program: Mutex::new(()) }
    }

    pub fn run(&self, sources: Sources, cases: &[Case]) -> FileResult {
        self.run_shared(sources, cases, &Sharing::default())
    }

    pub(crate) fn run_shared(&self, sources: Sources, cases: &[Case], sharing: &Sharing) -> FileResult {
        let mut settings = self.settings.clone();
        settings.machine = settings.machine.or(cases.first().and_then(|case| case.machine));
        settings.linking.starts_in_first_file = sharing.own.as_ref().is_some_and(|own| own.start > 0);
        settings.linking.allows_unused_duplicates = sharing.clashes;
        self.with_build(sources, &settings, |build| self.run_all(build, cases, &sharing.own_files(build)))
    }

    /// Builds one file with its external names left open. `machine` is for a file whose machine the user has not named.
    pub(crate) fn piece(&self, libraries: &[File], file: File, machine: Option<&'static str>) -> Piece {
        let mut settings = self.settings.clone();
        (settings.machine, settings.strict) = (settings.machine.or(machine), false);
        settings.linking.leaves_externals_open = true;
        let sources = Sources::new(libraries.to_vec(), file.clone());
        self.with_build(sources, &settings, |build| Piece {
            file,
            machine: build.machine(),
            names: build.program().shared_names(),
            shares_names: build.program().shares_names(),
            has_errors: build.has_errors(),
        })
    }

    fn with_build<T>(&self, sources: Sources, settings: &Settings, task: impl FnOnce(&Build) -> T) -> T {
        if sources.programs().map(|file| sources.files.get(file).text().len()).sum::<usize>() <= SMALL_FILE_BYTES {
            let mut settings = settings.clone();
            let is_lowered = !(1..=SMALL_EXPANSION_STEPS).contains(&settings.expansion.max_steps);
            if is_lowered {
                settings.expansion.max_steps = SMALL_EXPANSION_STEPS;
            }
            let build = Build::new(sources.clone(), &settings, Goal::Program, &mut ());
            let is_limit = |error: &Diagnostic| matches!(error.code, Code::EndlessExpansion | Code::PastLimit);
            if !(is_lowered && build.diagnostics().iter().any(is_limit)) {
                return task(&build);
            }
        }
        let _turn = self.large_program.lock();
        task(&Build::new(sources, settings, Goal::Program, &mut ()))
    }

    fn run_all(&self, build: &Build, cases: &[Case], own: &[FileId]) -> FileResult {
        let mut cause = None;
        let result = |case: &Case| CaseResult::new(case, self.check(build, case, own, &mut cause).err());
        let cases = cases.iter().map(result).collect();
        let file = build.sources().file().name().to_string();
        let standing = match build.has_errors() {
            _ if build.is_object_file() => Standing::ObjectFile,
            true => Standing::HasErrors,
            false => Standing::Runs,
        };
        FileResult {
            file,
            student: None,
            cases,
            standing,
            linkage: Linkage::None,
            likely_cause: cause,
            choices: Vec::new(),
        }
    }

    /// If the case fails in its run, `cause` gets the warning that may explain that, unless it has one.
    fn check(&self, build: &Build, case: &Case, own: &[FileId], cause: &mut Option<String>) -> Result<(), Failure> {
        if !case.errors.is_empty() {
            return case.errors.iter().try_for_each(|(line, text)| check_error(build, own, *line, text));
        }
        check_messages(build)?;
        let machine = build.machine();
        let devices = case.devices_on(machine).map_err(Failure::new)?;
        let mut console = Script::new(case, machine.medium());
        let options = RunOptions::up_to(case.max_steps.unwrap_or(self.max_steps));
        let run = build.run_with_devices(options, &devices, &mut console);
        let result = check_ending(build, case, run.ending())
            .and_then(|()| check_warnings(build, &run))
            .and_then(|()| console.check_output(machine))
            .and_then(|()| case.memory.iter().try_for_each(|check| check_memory(run.processor(), check)));
        if result.is_err() && cause.is_none() && !build.settings().strict {
            *cause = likely_cause(build, own, &run);
        }
        result.map_err(|failure| failure.with_input(abridge(&case.shown_input(machine), 200).into_owned()))
    }
}

/// The warning that most probably explains why a run went wrong.
fn likely_cause(build: &Build, own: &[FileId], run: &Run) -> Option<String> {
    let rank = |warning: &&Diagnostic| match warning.code {
        // These are about spelling, and the program means what its author meant.
        Code::MissingEnd | Code::MissingQuote | Code::ConstantAsLiteral | Code::StatementInLibrary => None,
        Code::UnusedSymbol | Code::RegisterAlias | Code::RanIntoData => Some(2),
        Code::UnwrittenWord => Some(1),
        _ => Some(0),
    };
    // The teacher's files are the same for the whole class, so a warning in one of them explains nothing.
    let is_own = |warning: &&Diagnostic| file_of(build, warning).is_none_or(|file| own.contains(&file));
    let warnings = build.diagnostics().iter().filter(is_own).chain(run.first_warning());
    let warning = warnings.filter(|warning| rank(warning).is_some()).min_by_key(rank)?;
    Some(format!("{} [{}]", summary(build, warning), warning.code.id()))
}

fn file_of(build: &Build, message: &Diagnostic) -> Option<FileId> {
    Some(build.map().root(message.place.as_ref()?.origin(build.map())).file)
}

/// A message on one line. The number of a line says too little in a program of several files.
fn summary(build: &Build, message: &Diagnostic) -> String {
    let (sources, text) = (build.sources(), build.summary(message));
    match file_of(build, message).filter(|_| sources.programs().nth(1).is_some()) {
        Some(file) => format!("`{}`, {text}", sources.files.get(file).name()),
        None => text,
    }
}

fn mentions(diagnostic: &Diagnostic, text: &str) -> bool {
    let plain = |text: &str| text.replace('`', "").to_lowercase();
    let parts = [
        Some(diagnostic.code.id()),
        Some(&diagnostic.message),
        diagnostic.label.as_deref(),
        diagnostic.help.as_deref(),
    ];
    parts.into_iter().flatten().any(|part| plain(part).contains(&plain(text)))
}

fn check_messages(build: &Build) -> Result<(), Failure> {
    let error = build.diagnostics().iter().find(|message| !message.code.is_warning());
    let Some(message) = error.or_else(|| build.diagnostics().first_error()) else { return Ok(()) };
    let reason = match error {
        Some(error) if matches!(error.code, Code::UndefinedExternal | Code::DuplicateExternal) => {
            "it does not link".to_string()
        }
        Some(_) => "it does not assemble".to_string(),
        None => format!("it gives a warning, which {} refuses", build.settings().wording.name(&Control::Strict)),
    };
    Err(Failure::new(format!("{reason}: {}", summary(build, message))))
}

fn check_error(build: &Build, own: &[FileId], line: usize, text: &str) -> Result<(), Failure> {
    let (files, map, diagnostics) = (&build.sources().files, build.map(), build.diagnostics());
    let is_there = |error: &Diagnostic| {
        let Some(origin) = error.place.as_ref().map(|place| place.origin(map)) else { return false };
        let mut lines = map.chain(origin).map(|call| call.origin.line).chain([origin.line]);
        lines.any(|span| own.first() == Some(&span.file) && files.line_number(span) == line)
    };
    if diagnostics.iter().any(|error| diagnostics.is_error(error) && is_there(error) && mentions(error, text)) {
        return Ok(());
    }
    let actual = diagnostics.first_error().map_or("no error".to_string(), |error| summary(build, error));
    Err(Failure::new("the expected error is not reported").comparing(format!("line {line}: {text}"), actual))
}

fn check_ending(build: &Build, case: &Case, ending: &Ending) -> Result<(), Failure> {
    match (&case.fault, ending.error()) {
        (Some(text), Some(fault)) if mentions(fault, text) => Ok(()),
        (Some(text), Some(fault)) => Err(Failure::new("the fault is another").comparing(text, summary(build, fault))),
        (Some(text), None) if matches!(ending, Ending::Stopped) => {
            Err(Failure::new("the expected fault does not happen").comparing(text, "the program stops normally"))
        }
        (None, Some(fault)) if fault.code == Code::WrongDevice => {
            Err(Failure::new(format!("it misuses a device: {} [{}]", summary(build, fault), fault.code.id())))
        }
        (None, Some(fault)) => Err(Failure::new(format!("it does not finish: {}", summary(build, fault)))),
        (_, None) => Ok(()),
    }
}

fn check_warnings(build: &Build, run: &Run) -> Result<(), Failure> {
    let failure = |warning| {
        let strict = build.settings().wording.name(&Control::Strict);
        Failure::new(format!("its run gives a warning, which {strict} refuses: {}", summary(build, warning)))
    };
    run.strict_error().map(failure).map_or(Ok(()), Err)
}
