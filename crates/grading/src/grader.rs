//! Grading one submission after another, with a teacher's cases or with each one's own.

use toolchain_pipeline::Sources;
use toolchain_source::{Code, Diagnostic, Diagnostics, File, FileId, Files, SourceMap};

use crate::{Case, FileResult, Runner, read_cases};

const HOW_TO_WRITE_A_CASE: &str = "write one in comments, such as `;; input: 3 4` and `;; output: 7`";

/// The error for having nothing to run in `place`, which names files or folders.
pub fn no_case_is_found(place: &str) -> Diagnostic {
    Diagnostic::unplaced(Code::BadCase, format!("no case is found in {place}")).help(HOW_TO_WRITE_A_CASE)
}

/// Many threads may share one.
pub struct Grader {
    runner: Runner,
    libraries: Vec<File>,
    /// None if each program carries its own.
    cases: Option<Vec<Case>>,
}

impl Grader {
    /// It runs the cases in each program's own comments.
    pub fn new(runner: Runner, libraries: Vec<File>) -> Grader {
        Grader { runner, libraries, cases: None }
    }

    /// Makes it run the cases of a teacher's file on every program, and ignore their own.
    pub fn with_cases(self, files: &Files, file: FileId) -> Result<Grader, Diagnostics> {
        let cases = read_cases(files, file)?;
        if cases.is_empty() {
            return Err(no_case_is_found(&format!("`{}`", files.get(file).name())).into());
        }
        Ok(Grader { cases: Some(cases), ..self })
    }

    /// The result for a submission that cannot be read: every case fails for that reason.
    pub fn refuse(&self, name: &str, reason: &str) -> FileResult {
        FileResult::refused(name, self.cases.as_deref().unwrap_or_default(), reason)
    }

    /// A program with no case to run fails.
    pub fn grade(&self, program: File) -> FileResult {
        let name = program.name().to_string();
        self.grade_if_it_has_cases(program)
            .unwrap_or_else(|| self.refuse(&name, &format!("no case is found; {HOW_TO_WRITE_A_CASE}")))
    }

    /// For a file that was only found in a folder, and may be a library or notes.
    pub fn grade_if_it_has_cases(&self, program: File) -> Option<FileResult> {
        const MOST_REASONS: usize = 5;
        let sources = Sources::new(self.libraries.clone(), program);
        if let Some(cases) = &self.cases {
            return Some(self.runner.run(sources, cases));
        }
        match read_cases(&sources.files, sources.program) {
            Ok(cases) => (!cases.is_empty()).then(|| self.runner.run(sources, &cases)),
            Err(diagnostics) => {
                let reason = |error: &Diagnostic| {
                    let summary = error.summary(&sources.files, &SourceMap::default());
                    format!("{summary} [{}]; {}", error.code.id(), error.help.as_deref().unwrap_or("shorten it"))
                };
                let reasons: Vec<String> = diagnostics.iter().take(MOST_REASONS).map(reason).collect();
                Some(self.refuse(sources.file().name(), &reasons.join(" | ")))
            }
        }
    }
}
