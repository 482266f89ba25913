//! `toolchain lab`.

mod class;
mod keep;
mod options;

use std::fs;
use std::io::Write;
use std::path::{MAIN_SEPARATOR, Path};
use std::time::Duration;

use indicatif::ProgressBar;
use toolchain_grading::{CaseResult, FileResult, write_lab_report};
use toolchain_lab::{Findings, Request, Test, Verdict};

pub(super) use self::options::Lab;
use crate::exit::{Failure, Outcome, require, unless_pipe_closed};
use crate::files::{name_of, read_bytes};
use crate::flags::Flags;
use crate::students::{Program, Rules, Sandbox, end_all_on_interrupt};
use crate::terminal;

/// What is the same for every program.
struct Tester<'a> {
    rules: Rules,
    request: Request,
    /// What `--input` says, with the bytes of that file if the path leads to one from here.
    sample: Option<(&'a Path, Option<Vec<u8>>)>,
    is_class: bool,
}

struct Student {
    name: String,
    findings: Findings,
}

impl Lab {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        let found = fs::metadata(&self.path).map_err(|error| Failure::Read(name_of(&self.path), error))?;
        if self.by_student && !found.is_dir() {
            return Err(Failure::Usage("`--by-student` takes the folder that holds the class's submissions".into()));
        }
        let setup = self.course.setup(&self.path, flags)?;
        let read = |path: &Path| path.is_file().then(|| read_bytes(path)).transpose();
        let (sandbox, mut request) = (self.sandbox()?, self.request(setup.settings.clone()));
        request.is_confined = sandbox.is_some();
        let tester = Tester {
            sample: self.input.as_deref().map(|path| read(path).map(|bytes| (path, bytes))).transpose()?,
            request,
            rules: self.rules(sandbox),
            is_class: self.by_student,
        };
        end_all_on_interrupt();
        let students = match self.by_student {
            true => class::test(&self.path, setup.inputs().chain(&self.input).chain(&self.keep), &tester)?,
            false => vec![tester.test_alone(&self.path)],
        };
        let results: Vec<FileResult> = students.iter().map(Student::result).collect();
        let mut sink = terminal::results();
        let written = write_lab_report(&results, self.report.format(), self.by_student, &mut sink);
        unless_pipe_closed(written.and_then(|()| sink.flush()))?;
        if let Some(folder) = &self.keep {
            keep::save(&students, self.by_student, folder)?;
        }
        require(results.iter().all(FileResult::has_passed))
    }

    fn sandbox(&self) -> Outcome<Option<Sandbox>> {
        if self.no_sandbox {
            return Ok(None);
        }
        match Sandbox::find() {
            Ok(sandbox) => Ok(Some(sandbox.hiding(self.by_student.then(|| self.path.clone())))),
            Err(why) if self.by_student => Err(Failure::Usage(format!(
                "the students' programs could read and change all your files, because there is no sandbox: {why}; \
                 to run them even so, add `--no-sandbox`"
            ))),
            Err(why) => {
                terminal::note(&format!("the program runs without a sandbox, as if you had started it: {why}"));
                Ok(None)
            }
        }
    }
}

impl Tester<'_> {
    fn test_alone(&self, path: &Path) -> Student {
        // It draws nothing unless standard error is a terminal.
        let spinner = ProgressBar::new_spinner().with_message("building and testing");
        spinner.enable_steady_tick(Duration::from_millis(100));
        let findings = self.test(Program::open(path, true, &self.rules));
        spinner.finish_and_clear();
        Student { name: name_of(path), findings }
    }

    fn test(&self, opened: Result<Program, String>) -> Findings {
        let not_tested = |reason| Findings::not_tested(&self.request, reason);
        let mut program = match opened {
            Ok(program) => program,
            Err(reason) => return not_tested(reason),
        };
        let mut findings = self.test_with_sample(&mut program).unwrap_or_else(not_tested);
        findings.choices.insert(0, ("program", program.description()));
        findings
    }

    /// In a class, the teacher's file serves only those who cannot be tested with a sample of their own.
    fn test_with_sample(&self, program: &mut Program) -> Result<Findings, String> {
        let test = |program: &mut Program, input: Option<String>| {
            let mut request = self.request.clone();
            request.input = input;
            toolchain_lab::test(&program.folder().clone(), &request, program)
        };
        let Some((path, bytes)) = &self.sample else { return Ok(test(program, None)) };
        let name = name_of(path.strip_prefix(".").unwrap_or(path)).replace(MAIN_SEPARATOR, "/");
        let own = program.folder().files.contains_key(&name).then(|| name.clone());
        if self.is_class || bytes.is_none() && own.is_some() {
            let findings = test(program, own);
            if bytes.is_none() || findings.tests.iter().any(|test| test.verdict != Verdict::NotTested) {
                return Ok(findings);
            }
        }
        let missing = || format!("`--input` names `{name}`, but there is no such file here or in the program's folder");
        let name = program.add_file(path, bytes.clone().ok_or_else(missing)?);
        Ok(test(program, Some(name)))
    }
}

impl Student {
    fn result(&self) -> FileResult {
        let case = |test: &Test| {
            let failed = || CaseResult::failed(test.feature, &test.message, test.input.clone(), test.said.clone());
            match test.verdict {
                Verdict::Passed => CaseResult::passed(test.feature),
                Verdict::Failed => failed(),
                Verdict::NotTested => failed().not_tested(),
            }
        };
        FileResult::of_lab(&self.name, self.findings.choices.clone(), self.findings.tests.iter().map(case).collect())
    }
}
