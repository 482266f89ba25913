//! Builds and runs a student's own program, which may do anything, in a copy of its folder.

#![allow(clippy::disallowed_methods, reason = "a limit on time needs a clock")]

mod c;
mod cleanup;
mod contents;
mod copy;
mod java;
mod process;
mod project;
mod python;
mod sandbox;
mod shell;
mod source;
#[cfg(test)]
mod tests;
mod tools;
mod tree;
mod workshop;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use toolchain_lab::{Feed, Folder, Run, Runner};

pub(crate) use self::cleanup::end_all_on_interrupt;
use self::process::Launch;
use self::project::Project;
pub(crate) use self::sandbox::Sandbox;
use self::source::Language;
use self::workshop::Workshop;

const SHORTEST_HURRIED_RUN: Duration = Duration::from_millis(500);

/// The user's choices, which hold for every student.
pub(crate) struct Rules {
    pub(crate) build: Option<String>,
    pub(crate) run: Vec<String>,
    pub(crate) main: Option<String>,
    pub(crate) timeout: Duration,
    pub(crate) sandbox: Option<Sandbox>,
}

pub(crate) struct Program<'a> {
    rules: &'a Rules,
    project: Project,
    /// The first run builds the program.
    built: Option<Result<Built<'a>, String>>,
    /// The time of the slowest run that has ended by itself.
    slowest: Option<Duration>,
}

struct Built<'a> {
    workshop: Workshop<'a>,
    /// There is none if the user has given the commands.
    usual_launch: Option<Launch>,
}

impl<'a> Program<'a> {
    /// `path` is a main source file or a folder. In a class, nothing outside it may be read.
    pub(crate) fn open(path: &Path, may_look_above: bool, rules: &'a Rules) -> Result<Program<'a>, String> {
        if rules.build.is_some() && rules.run.is_empty() {
            return Err("`--build` does not say how to start the program; add `--run CMD`".to_string());
        }
        Ok(Program { rules, project: Project::find(path, may_look_above, rules)?, built: None, slowest: None })
    }

    pub(crate) fn folder(&self) -> &Folder {
        &self.project.contents.folder
    }

    /// Gives the file's name in the folder. One from outside is added under the last part of its path.
    pub(crate) fn add_file(&mut self, path: &Path, bytes: Vec<u8>) -> String {
        let inside = fs::canonicalize(path).ok().and_then(|path| contents::name_under(&self.project.root, &path));
        let name = inside.unwrap_or_else(|| path.file_name().unwrap_or("input".as_ref()).display().to_string());
        self.project.contents.folder.files.insert(name.clone(), bytes);
        name
    }

    pub(crate) fn description(&self) -> String {
        let main = self.folder().sources.first().map_or("", String::as_str);
        match self.project.language {
            Some(Language::Python) => format!("{main}, run with Python"),
            Some(Language::Java) => format!("{main}, built with javac"),
            Some(language) => format!("{main}, built with {}", c::compiler_name(language)),
            None => {
                let built = self.rules.build.iter().map(|command| format!("built with `{command}`, "));
                format!("{}run with `{}`", built.collect::<String>(), self.rules.run.join("` and then `"))
            }
        }
    }
}

impl<'a> Built<'a> {
    fn new(project: &Project, rules: &'a Rules) -> Result<Built<'a>, String> {
        let mut workshop = Workshop::new(project, rules)?;
        let folder = &project.contents.folder;
        let usual_launch = match project.language {
            Some(Language::Python) => Some(python::launch(folder)?),
            Some(Language::Java) => Some(java::build(folder, &mut workshop)?),
            Some(language) => Some(c::build(folder, language, &mut workshop)?),
            None => None,
        };
        if let Some(command) = &rules.build {
            workshop.build_in_place(&shell::launch(command, ""))?;
        }
        Ok(Built { workshop, usual_launch })
    }
}

impl Runner for Program<'_> {
    fn run(&mut self, feed: &Feed) -> Result<Run, String> {
        // The shell of Windows may take these for the marks of a variable even between quotes.
        if cfg!(windows) && feed.input.contains(['%', '!']) && self.rules.run.iter().any(|it| it.contains("{input}")) {
            return Err(format!("`{}` cannot be put in a command; rename it without `%` or `!`", feed.input));
        }
        let built = self.built.get_or_insert_with(|| Built::new(&self.project, self.rules));
        let built = built.as_mut().map_err(|reason| reason.clone())?;
        let launches = match &built.usual_launch {
            Some(launch) => vec![launch.clone().with(&feed.arguments)],
            None => self.rules.run.iter().map(|command| shell::launch(command, &feed.input)).collect(),
        };
        let hurried = self.slowest.filter(|_| feed.is_hurried).map(|time| (time * 10).max(SHORTEST_HURRIED_RUN));
        let time = hurried.map_or(self.rules.timeout, |time| time.min(self.rules.timeout));
        let start = Instant::now();
        let run = built.workshop.run(&launches, feed, time)?;
        if run.limit.is_none() {
            self.slowest = self.slowest.max(Some(start.elapsed()));
        }
        Ok(run)
    }
}
