//! The temporary folder in which one student's program is built and run.

use std::fs;
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::Duration;

use toolchain_lab::{Feed, Limit, Run};

use super::Rules;
use super::cleanup::Scratch;
use super::copy::{Locks, WorkingCopy, walk};
use super::process::{self, Ended, Launch, Limits, MIB};
use super::project::Project;
use super::sandbox::FOLDER_INSIDE;
use super::shell::INPUT_VARIABLE;

pub(super) const COPY_FOLDER: &str = "copy";
pub(super) const BUILT_FOLDER: &str = "built";
/// That folder as seen from the copy, with or without the sandbox.
pub(super) const BUILT: &str = "../built";

const RUN_LIMITS: Limits = Limits { time: Duration::ZERO, file: MIB, all_files: 8 * MIB, memory: 1024 * MIB };
const BUILD_LIMITS: Limits =
    Limits { time: Duration::from_secs(60), file: 64 * MIB, all_files: 256 * MIB, memory: 2048 * MIB };
/// An empty file takes room too.
const SMALLEST_FILE: u64 = 4096;
const MOST_ERRORS: usize = 3;
const LONGEST_ERROR: usize = 200;
/// Python then keeps nothing in a buffer, can print any letter, and goes through a set in the same order each time.
const VARIABLES: [(&str, &str); 4] = [
    ("PYTHONUNBUFFERED", "1"),
    ("PYTHONIOENCODING", "utf-8"),
    ("PYTHONHASHSEED", "0"),
    ("PYTHONDONTWRITEBYTECODE", "1"),
];

pub(super) struct Workshop<'a> {
    rules: &'a Rules,
    surroundings: PathBuf,
    copy: WorkingCopy,
    has_met_a_limit: bool,
    scratch: Scratch,
}

fn trouble(error: io::Error) -> String {
    format!("the program cannot be run in a temporary folder: {error}")
}

impl<'a> Workshop<'a> {
    pub(super) fn new(project: &Project, rules: &'a Rules) -> Result<Workshop<'a>, String> {
        let scratch = Scratch::new().map_err(trouble)?;
        for folder in [COPY_FOLDER, BUILT_FOLDER] {
            fs::create_dir(scratch.0.join(folder)).map_err(trouble)?;
        }
        let copy = WorkingCopy::new(scratch.0.join(COPY_FOLDER), project.contents.clone());
        Ok(Workshop { rules, surroundings: project.surroundings.clone(), copy, has_met_a_limit: false, scratch })
    }

    /// Puts a file of ours in [`BUILT`], before anything is built.
    pub(super) fn add_support(&self, name: &str, text: &str) -> Result<(), String> {
        let path = self.scratch.0.join(BUILT_FOLDER).join(name);
        let _ = path.parent().filter(|_| name.contains('/')).map(fs::create_dir);
        fs::write(path, text).map_err(trouble)
    }

    /// The `files` are in the copy for this build only.
    pub(super) fn build(&mut self, launch: &Launch, files: &[(String, Vec<u8>)]) -> Result<(), String> {
        self.copy.prepare(files).map_err(trouble)?;
        let limits = Limits { time: BUILD_LIMITS.time.max(self.rules.timeout), ..BUILD_LIMITS };
        let ended = self.execute(launch, "", &limits, true)?;
        self.has_met_a_limit = ended.status.is_err();
        match ended.status {
            Ok(status) if status.success() => Ok(()),
            Ok(_) => Err(format!("it does not build:\n{}", self.first_errors(&ended))),
            Err(Limit::Seconds(seconds)) => Err(format!("the build was ended after {seconds} s")),
            Err(_) => Err(format!("the build wrote too much, and was ended:\n{}", self.first_errors(&ended))),
        }
    }

    pub(super) fn has_met_a_limit(&self) -> bool {
        self.has_met_a_limit
    }

    /// For a command that leaves the program in the copy itself.
    pub(super) fn build_in_place(&mut self, launch: &Launch) -> Result<(), String> {
        self.build(launch, &[])?;
        self.copy.keep_changes(BUILD_LIMITS.all_files);
        Ok(())
    }

    /// Runs the commands one after the other, until one meets a limit.
    pub(super) fn run(&mut self, launches: &[Launch], feed: &Feed, time: Duration) -> Result<Run, String> {
        self.copy.prepare(&feed.files).map_err(trouble)?;
        let mut run = Run::default();
        for launch in launches {
            let mut ended = self.execute(launch, &feed.keyboard, &Limits { time, ..RUN_LIMITS }, false)?;
            run.standard_output.append(&mut ended.standard_output);
            run.standard_error.append(&mut ended.standard_error);
            run.crash = run.crash.or(ended.status.ok().and_then(process::crash).map(str::to_string));
            run.limit = ended.status.err();
            if run.limit.is_some() {
                break;
            }
        }
        run.written = self.copy.written(RUN_LIMITS.file, RUN_LIMITS.all_files);
        Ok(run)
    }

    fn execute(&self, launch: &Launch, keyboard: &str, limits: &Limits, is_build: bool) -> Result<Ended, String> {
        let (scratch, sandbox) = (&self.scratch.0, self.rules.sandbox.as_ref());
        let around = sandbox.map(|sandbox| sandbox.command(&launch.tools, scratch, &self.surroundings, is_build));
        let mut command = launch.command(around, &scratch.join(COPY_FOLDER), limits);
        command.envs(VARIABLES).env(INPUT_VARIABLE, &launch.input);
        if is_build {
            // A compiler that is ended leaves its temporary files behind.
            let built = self.folder_as_seen().join(BUILT_FOLDER);
            command.envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, &built)));
        }
        let has_written_too_much = || {
            let built = if is_build { walk(&scratch.join(BUILT_FOLDER), Locks::Leave) } else { Vec::new() };
            let changes = self.copy.changes(Locks::Leave).into_iter().chain(built);
            let sizes: Vec<_> = changes.map(|(_, _, metadata)| metadata.len().max(SMALLEST_FILE)).collect();
            sizes.iter().any(|size| *size > limits.file) || sizes.iter().sum::<u64>() > limits.all_files
        };
        process::run(command, keyboard, limits.time, has_written_too_much).map_err(trouble)
    }

    fn folder_as_seen(&self) -> &Path {
        if self.rules.sandbox.is_some() { Path::new(FOLDER_INSIDE) } else { &self.scratch.0 }
    }

    fn first_errors(&self, ended: &Ended) -> String {
        let mut text =
            String::from_utf8_lossy(&[&ended.standard_error[..], &ended.standard_output].concat()).into_owned();
        for folder in [COPY_FOLDER, BUILT_FOLDER] {
            text = text.replace(&format!("{}{MAIN_SEPARATOR}", self.folder_as_seen().join(folder).display()), "");
        }
        let marks = ["error:", "undefined reference", "multiple definition"];
        let is_error = |line: &&str| marks.iter().any(|mark| line.contains(mark)) && !line.starts_with("collect2");
        let has_errors = text.lines().any(|line| is_error(&line));
        let tidy = |line: &str| -> String {
            // The linker begins with places in its own temporary files.
            let line = &line[marks[1..].iter().find_map(|mark| line.find(mark)).unwrap_or(0)..];
            let line = line.strip_prefix("./").or(line.strip_prefix(".\\")).unwrap_or(line);
            line.chars().filter(|it| !it.is_control()).take(LONGEST_ERROR).collect()
        };
        let lines = text.lines().filter(|line| !has_errors || is_error(line));
        lines.take(MOST_ERRORS).map(tidy).collect::<Vec<_>>().join("\n")
    }
}
