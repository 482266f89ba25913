//! A stand-in for a student's program.

use std::collections::BTreeMap;

use toolchain_course::Course;
use toolchain_lab::{Feed, Findings, Folder, Request, Run, Runner, Verdict};
use toolchain_pipeline::{Build, Goal, Settings, Sources};
use toolchain_source::File;

type Files = BTreeMap<String, String>;

/// It is given its files, with what is typed as one whose name is empty, and gives what it prints.
/// What follows a line `>>NAME` in that goes to the file of that name.
pub(crate) struct Student<'a> {
    pub(crate) folder: Folder,
    pub(crate) request: Request,
    program: Box<dyn Fn(&Files) -> String + 'a>,
    /// The files of each run so far.
    pub(crate) seen: Vec<Files>,
}

impl<'a> Student<'a> {
    /// Its source names each of these files. The lines of one have ` | ` between them.
    pub(crate) fn new(files: &[(&str, &str)], program: impl Fn(&Files) -> String + 'a) -> Student<'a> {
        let mut folder = Folder::default();
        folder.files.extend(files.iter().map(|(name, text)| (name.to_string(), lines(text).into_bytes())));
        let source: String = files.iter().map(|(name, _)| format!("fopen({name:?});\n")).collect();
        folder.sources.push("main.c".into());
        Student { folder, request: Request::default(), program: Box::new(program), seen: Vec::new() }
            .with_source(&source)
    }

    /// A program that reads `in.txt`.
    pub(crate) fn reading(sample: &str, program: impl Fn(&str) -> String + 'a) -> Student<'a> {
        Student::new(&[("in.txt", sample)], move |files| program(&files["in.txt"]))
    }

    pub(crate) fn with_source(mut self, source: &str) -> Student<'a> {
        self.folder.files.insert("main.c".into(), source.into());
        self
    }

    pub(crate) fn asked_for(mut self, features: &str) -> Student<'a> {
        self.request.features = features.split(',').map(String::from).collect();
        self
    }

    pub(crate) fn test(&mut self) -> Findings {
        toolchain_lab::test(&self.folder.clone(), &self.request.clone(), self)
    }

    /// Each feature, with `!` after it if it fails and `?` if it is not tested.
    pub(crate) fn verdicts(&mut self) -> String {
        let findings = self.test();
        println!("{findings:#?}");
        let sign = |verdict| [(Verdict::Failed, "!"), (Verdict::NotTested, "?")].into_iter().find(|it| it.0 == verdict);
        let tests =
            findings.tests.iter().map(|test| format!("{}{}", test.feature, sign(test.verdict).map_or("", |it| it.1)));
        tests.collect::<Vec<_>>().join(" ")
    }
}

impl Runner for Student<'_> {
    fn run(&mut self, feed: &Feed) -> Result<Run, String> {
        let all = self.folder.files.clone().into_iter().chain(feed.files.clone());
        let mut files: Files = all.map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).collect();
        files.insert(String::new(), feed.keyboard.clone());
        let mut run = Run::default();
        let printed = (self.program)(self.seen.push_mut(files));
        let mut parts = printed.split(">>");
        run.standard_output = parts.next().unwrap().into();
        run.written =
            parts.map(|part| part.split_once('\n').unwrap()).map(|(name, text)| (name.into(), text.into())).collect();
        Ok(run)
    }
}

pub(crate) fn lines(text: &str) -> String {
    text.replace(" | ", "\n") + "\n"
}

/// The right tables for a program, or nothing if it has an error.
pub(crate) fn tables_under(settings: &Settings, keys: &str, text: &str) -> String {
    let build = Build::new(Sources::new([], File::verbatim("p", text.into())), settings, Goal::Program, &mut ());
    let table = |key: &str| {
        let table = build.program().table(key, 1).unwrap();
        let row = |cells: Vec<_>| cells.iter().map(ToString::to_string).collect::<Vec<String>>().join("\t") + "\n";
        format!("{}\n{}\n{}\n", key.to_uppercase(), table.columns.join("\t"), table.rows().map(row).collect::<String>())
    };
    let text_of = |key| if key == "object" { build.program().object_text() } else { table(key) };
    keys.split(',').filter(|_| !build.has_errors()).map(text_of).collect()
}

pub(crate) fn tables(keys: &str, text: &str) -> String {
    tables_under(&Settings::default(), keys, text)
}

pub(crate) fn course(text: &str) -> Settings {
    let file = File::verbatim("toolchain.toml", format!("version = 1\n{}", lines(text)));
    Settings::new(&Default::default(), Some(Course::read(Some(file), None, |_| Err(String::new())).unwrap())).unwrap()
}

/// A sample for each machine, with its basic features.
pub(crate) const SAMPLES: [(&str, &str); 3] = [
    (
        "START 100 | MOVER AREG, ONE | ADD BREG, SUM | MOVEM AREG, SUM | STOP | ONE DC '1' | SUM DS 1 | END",
        "start labels forward dc ds",
    ),
    (
        "COPY START 1000 | LDA ONE | ADD ONE | STA SUM | RSUB | ONE WORD 1 | SUM RESW 1 | END",
        "start labels forward word reserve byte",
    ),
    (
        "JOHN START 0 | USING *,15 | L 1,ONE | A 1,ONE | ST 1,SUM | ONE DC F'1' | SUM DS 1F | END",
        "start labels forward dc ds",
    ),
];
