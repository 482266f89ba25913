//! Finding the course that holds for a program, and reading its files.

use std::fs;
use std::path::{Path, PathBuf};

use toolchain_course::{Conventions, Course, FILE_NAME, Report};
use toolchain_pipeline::Settings;
use toolchain_source::{Code, Diagnostic, File};

use crate::exit::{Exit, Failure, Outcome};
use crate::files::{as_argument, is_stream, name_of, read_bytes};
use crate::flags::Flags;
use crate::terminal;

#[derive(clap::Args, Clone)]
pub(crate) struct CourseOptions {
    /// Follow this course file [default: toolchain.toml in the program's folder or above it]
    #[arg(long, value_name = "FILE", help_heading = "Course")]
    course: Option<PathBuf>,
    /// Look for no course file
    #[arg(long, conflicts_with = "course", help_heading = "Course")]
    no_course: bool,
    /// Take the mnemonics and their codes from your lab's own table
    #[arg(long, value_name = "FILE", help_heading = "Course")]
    optab: Option<PathBuf>,
}

/// What the flags and the course come to.
#[derive(Clone)]
pub(crate) struct Setup {
    pub(crate) settings: Settings,
    /// The files of macros, those of the course first.
    pub(crate) libraries: Vec<PathBuf>,
    /// The course file and the lab's table.
    pub(crate) course_files: Vec<PathBuf>,
}

impl CourseOptions {
    pub(crate) fn of_table(optab: Option<PathBuf>) -> CourseOptions {
        CourseOptions { course: None, no_course: true, optab }
    }

    /// The course file for a program, or for all the programs in a folder.
    pub(crate) fn find(&self, path: &Path) -> Option<PathBuf> {
        if self.no_course || self.course.is_some() {
            return self.course.clone();
        }
        let found = folder_of(path)?.ancestors().find_map(course_file_in)?;
        Some(as_typed_from_here(&found).unwrap_or(found))
    }

    /// The course file that holds for `path`, if it is not one above it or one that a flag names.
    pub(crate) fn found_in(&self, path: &Path) -> Option<PathBuf> {
        self.find(path).filter(|found| self.course.is_none() && folder_of(found) == folder_of(path))
    }

    /// The flags that give a program in `folder` the course of `setup`, each after a blank.
    pub(crate) fn flags_for(&self, folder: &Path, setup: &Setup) -> String {
        let flag = |name: &str, path: &PathBuf| format!(" --{name} {}", as_argument(path));
        let file = setup.course_files.first().filter(|file| Some(*file) != self.optab.as_ref());
        let file =
            file.filter(|_| self.course.is_some() || self.find(folder).is_none()).map(|file| flag("course", file));
        let none = self.no_course.then(|| " --no-course".to_string());
        file.into_iter().chain(none).chain(self.optab.iter().map(|table| flag("optab", table))).collect()
    }

    /// Whether a flag names standard input or a pipe, which give their text only once.
    pub(crate) fn names_a_stream(&self) -> bool {
        self.course.iter().chain(&self.optab).any(|path| is_stream(path))
    }

    /// Reads the course file that [`CourseOptions::find`] gave. It prints nothing.
    ///
    /// `watch` is told of each file of the course before that is touched, even if the reading then fails.
    pub(crate) fn read(
        &self,
        found: Option<&Path>,
        chosen: &Conventions,
        watch: &mut dyn FnMut(&Path),
    ) -> Result<Setup, Report> {
        let mut course_files: Vec<PathBuf> = found.into_iter().chain(self.optab.as_deref()).map(Into::into).collect();
        course_files.iter().for_each(|path| watch(path));
        let refusal = |why: String| Report::from(Diagnostic::unplaced(Code::BadCourse, why));
        if let Some(table) = self.optab.as_deref().filter(|table| is_toml(table)) {
            return Err(refusal(format!(
                "`{}` is a course file, not a table; give it with `--course`",
                name_of(table)
            )));
        }
        let given = |path: Option<&Path>| path.map(read_file).transpose().map_err(refusal);
        let (file, table) = (given(found)?, given(self.optab.as_deref())?);
        let folder = found.and_then(Path::parent).unwrap_or(Path::new(""));
        let mut named = |name: &str| {
            watch(&folder.join(name));
            within(folder, name)
        };
        let open = |name: &str| read_file(course_files.push_mut(named(name)?));
        let course = (file.is_some() || table.is_some()).then(|| Course::read(file, table, open)).transpose()?;
        let settings = Settings::new(chosen, course)?;
        let libraries = settings.course().into_iter().flat_map(Course::libraries).map(named);
        Ok(Setup { libraries: libraries.collect::<Result<_, _>>().map_err(refusal)?, settings, course_files })
    }

    /// Reads that course file, and prints the messages about it.
    pub(crate) fn load(&self, found: Option<&Path>, flags: &Flags) -> Outcome<Setup> {
        let setup = self.read(found, flags.conventions(), &mut |_| ()).map_err(|errors| {
            terminal::report_in_files(&errors.diagnostics, &errors.files);
            if let Some(path) =
                self.course.as_deref().filter(|path| path.is_file() && !is_toml(path) && !is_course_file(path))
            {
                terminal::note(&format!("if `{}` is a lab's table, give it with `--optab`", name_of(path)));
            }
            Failure::Reported(Exit::Usage)
        })?;
        let warnings = setup.settings.course_warnings();
        terminal::report_in_files(&warnings.diagnostics, &warnings.files);
        Ok(setup)
    }

    pub(crate) fn setup(&self, path: &Path, flags: &Flags) -> Outcome<Setup> {
        self.load(self.find(path).as_deref(), flags)
    }
}

/// The real name of a folder, or of the one that a file is in. Standard input and pipes are in the current one.
pub(crate) fn folder_of(path: &Path) -> Option<PathBuf> {
    let folder = if path.is_dir() { Some(path) } else { path.parent() };
    fs::canonicalize(folder.filter(|it| !is_stream(path) && !it.as_os_str().is_empty()).unwrap_or(Path::new("."))).ok()
}

/// Notepad adds `.txt` to a name, and Windows then hides it.
fn course_file_in(folder: &Path) -> Option<PathBuf> {
    let path = folder.join(FILE_NAME);
    [path.clone(), path.with_added_extension("txt")].into_iter().find(|path| path.is_file())
}

fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
}

pub(crate) fn is_course_file(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    name.trim_end_matches(".txt").eq_ignore_ascii_case(FILE_NAME)
}

/// The short way from the current folder to a file whose real name is given.
fn as_typed_from_here(path: &Path) -> Option<PathBuf> {
    let here = fs::canonicalize(".").ok()?;
    let (steps, rest) = here.ancestors().enumerate().find_map(|(up, it)| Some((up, path.strip_prefix(it).ok()?)))?;
    Some(std::iter::repeat_n(Path::new(".."), steps).chain([rest]).collect())
}

/// A file that the course file names. A link must not lead out of the folder, and a pipe would be waited on for ever.
fn within(folder: &Path, name: &str) -> Result<PathBuf, String> {
    let path = folder.join(name);
    let (Ok(real), Some(folder)) = (fs::canonicalize(&path), folder_of(&folder.join("."))) else { return Ok(path) };
    match real.starts_with(folder) && real.is_file() {
        true => Ok(path),
        false => Err(format!("`{name}` is not an ordinary file in the folder of the course file")),
    }
}

fn read_file(path: &Path) -> Result<File, String> {
    let (name, bytes) = (name_of(path), read_bytes(path).map_err(|failure| failure.to_string())?);
    File::new(&name, bytes).map_err(|error| error.diagnostic(&name).message)
}
