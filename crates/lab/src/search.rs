//! Finding a program's sample, and the way to give it another input.
//!
//! Nothing is taken on trust. A way is right if the program prints a table, and prints another for another input.

use toolchain_pipeline::MACHINES;
use toolchain_source::Control;

use crate::bench::Bench;
use crate::code::{Code, file_name};
use crate::judge::Judge;
use crate::ladder::{Ladder, first_input};
use crate::subject::{Input, Kind, Subject};
use crate::ways::ways;
use crate::{Findings, Folder, Request, Run, Runner, Test, Verdict};

/// A folder may have dozens of files that look like samples for one kind of program, and each costs some runs.
const MOST_SAMPLES: usize = 2;

pub fn test(folder: &Folder, request: &Request, runner: &mut dyn Runner) -> Findings {
    let code = Code::of(folder, request);
    let mut search =
        Search { bench: Bench::new(runner, folder, &code), request, first_run: None, fixed: None, lack: None };
    search.find_and_test().unwrap_or_else(|reason| match search.subjects().next().map(|it| search.features_of(&it)) {
        Some(features) if !features.is_empty() => Findings::without_tests(features, &reason),
        _ => Findings::not_tested(request, reason),
    })
}

struct Search<'a> {
    bench: Bench<'a>,
    request: &'a Request,
    /// The likeliest sample, and what came of it in the likeliest way.
    first_run: Option<(String, Run)>,
    /// A subject whose tables stay those of its sample.
    fixed: Option<Findings>,
    /// Why no input could be written like a sample.
    lack: Option<String>,
}

impl Search<'_> {
    /// An error is the reason why nothing is tested.
    fn find_and_test(&mut self) -> Result<Findings, String> {
        // Such a program would read the same file in each run, and might write to the student's own.
        // With the user's commands, the path may be in a source that is not run.
        if self.request.commands.is_empty() {
            self.require_own_folder()?;
        }
        self.bench.other_name = self.other_name_of_sample();
        let mut tried: Vec<(String, Kind)> = Vec::new();
        // A run may show that a file is an old output, so the list is made again after each sample.
        while let Some(mut subject) = self.next_subject(&tried) {
            tried.push((subject.name().to_string(), subject.kind));
            for way in ways(&subject, &self.bench, self.request) {
                self.bench.way = way;
                if let Some(findings) = self.try_out(&mut subject)? {
                    return Ok(findings);
                }
            }
        }
        if self.first_run.is_none() {
            // A program that does not even build should hear of that first.
            self.bench.run(&Input::default(), true)?;
        }
        self.require_own_folder()?;
        if let Some(line) = MACHINES.iter().find_map(|machine| self.bench.code.embedded_program(machine.optab()?)) {
            return Err(format!(
                "Your program has its input in its own source, so it cannot be given another. Put that text into \
                 `input.txt`, and read the file in place of {line}"
            ));
        }
        self.fixed.take().ok_or_else(|| self.lack.take().unwrap_or_else(|| self.why_not()))
    }

    fn require_own_folder(&self) -> Result<(), String> {
        let Some((line, name)) = self.bench.code.path_outside() else { return Ok(()) };
        let name = if name.is_empty() { "input.txt" } else { name };
        Err(format!(
            "Your program names a file outside its folder, so it cannot be given another input. \
                 Write only the file's name, such as \"{name}\", here and wherever else you have a path: {line}"
        ))
    }

    /// The user's sample may have another name than the one that the source gives its input.
    fn other_name_of_sample(&self) -> Option<String> {
        let (bench, read) = (&self.bench, self.bench.files_read());
        let given = self.request.input.as_deref().filter(|name| !read.contains(name))?;
        let kind_of = |name: &str| Subject::of(name, bench, self.request).map(|subject| subject.kind);
        let of_folder = read
            .into_iter()
            .find(|name| !bench.code.may_write(name) && kind_of(name).is_some() && kind_of(name) == kind_of(given));
        let is_lacking = |path: &&str| {
            let is_text = [".txt", ".asm", ".dat", ".sic", ".obj"].iter().any(|it| path.to_lowercase().ends_with(it));
            is_text
                && !path.contains(' ')
                && !bench.code.may_write(path)
                && bench.named.iter().all(|(own, _)| own != path)
        };
        of_folder.or_else(|| bench.code.paths().find(is_lacking)).map(String::from)
    }

    fn features_of(&self, subject: &Subject) -> Vec<&'static str> {
        subject.plan(self.request).into_iter().map(|(name, _)| name).collect()
    }

    fn next_subject(&self, tried: &[(String, Kind)]) -> Option<Subject> {
        let of_its_kind = |subject: &Subject| tried.iter().filter(|(_, kind)| *kind == subject.kind).count();
        self.subjects().find(|it| of_its_kind(it) < MOST_SAMPLES && tried.iter().all(|(name, _)| name != it.name()))
    }

    /// The files that may be the sample, the likeliest first.
    fn subjects(&self) -> impl Iterator<Item = Subject> {
        let (bench, read) = (&self.bench, self.bench.files_read());
        let is_code = |name: &str| [".c", ".cpp", ".h", ".java", ".py", ".md"].iter().any(|it| name.ends_with(it));
        let others =
            bench.folder.files.keys().map(String::as_str).filter(|name| !read.contains(name) && !is_code(name));
        let mut names: Vec<&str> = read.iter().copied().chain(others.filter(|name| !bench.writes(name))).collect();
        names.sort_by_cached_key(|name| {
            let is_called = |words: &[&str]| words.iter().any(|word| file_name(name).to_lowercase().contains(word));
            // A program that reads the tables of pass 1 is a pass 2, even if it reads the source too.
            let rank = match read.contains(name) && bench.code.argument_count() == 0 {
                true => [false, !is_called(&["inter", "ic"]), false],
                false => [
                    !read.contains(name) && bench.code.argument_count() == 0,
                    is_called(&["out", "inter", "list", ".lst"]),
                    !is_called(&["in", "sample", "source", "test", ".asm"]),
                ],
            };
            (bench.code.may_write(name), rank, name.matches('/').count())
        });
        let names = self.request.input.as_deref().map_or(names, |name| vec![name]);
        names.into_iter().filter_map(|name| Subject::of(name, bench, self.request))
    }

    /// None if this is not the program's sample, or not the way to feed it.
    fn try_out(&mut self, subject: &mut Subject) -> Result<Option<Findings>, String> {
        if self.bench.writes(subject.name()) {
            return Ok(None);
        }
        let has_waited = self.first_run.as_ref().is_some_and(|(_, run)| run.limit.is_some());
        let mut of_sample = self.bench.run(&subject.sample, has_waited)?;
        if self.bench.writes(subject.name()) {
            return Ok(None);
        }
        self.first_run.get_or_insert_with(|| (subject.name().to_string(), of_sample.clone()));
        // The run has shown which files are outputs, and so which of the others is the OPTAB.
        Subject::of(subject.name(), &self.bench, self.request).into_iter().for_each(|again| *subject = again);
        if of_sample.limit.is_some() {
            return Ok(None);
        }
        if let Some(table) = self.table_of_sample(subject, &mut of_sample)? {
            self.lack = Some(format!(
                "Your program also reads `{table}`, which holds only for `{}`. To have that file made for each input, give {} once for each pass.",
                subject.name(),
                self.request.name_of(Control::RunCommand)
            ));
            return Ok(None);
        }
        let Some(input) = first_input(subject, self.request.seed) else {
            let (name, machine) = (subject.name(), subject.machine.title());
            self.lack.get_or_insert(format!(
                "`{name}` has too few instructions of {machine} to write new inputs with. Add a load and a store to it."
            ));
            return Ok(None);
        };
        let run = self.bench.run(&input, false)?;
        let judge = Judge::new(subject, self.request, self.bench.way.load_address, [&of_sample, &run], &input);
        if !judge.knows_a_table() {
            return Ok(None);
        }
        if run.outputs().eq(of_sample.outputs())
            || judge.is_answer_to(&subject.sample, &run) && !judge.is_answer_to(&input, &run)
        {
            self.note_if_fixed(subject, &judge, input)?;
            return Ok(None);
        }
        let mut findings = Ladder::new(&mut self.bench, subject, judge, self.request, (input, run)).climb()?;
        findings.choices.insert(0, ("input", self.bench.way.describe(&subject.sample)));
        Ok(Some(findings))
    }

    /// A file that has the sample's symbols, and that the program needs. It would not fit another input.
    fn table_of_sample(&mut self, subject: &Subject, of_sample: &mut Run) -> Result<Option<String>, String> {
        let has_symbols = |file: &&str| {
            let text = self.bench.folder.text_of(file).unwrap_or_default();
            let has = |name: &&String| text.split(|it: char| !it.is_alphanumeric()).any(|word| word == *name);
            3 * subject.symbols.iter().filter(has).count() > 2 * subject.symbols.len()
                && subject.sample.files.iter().all(|(name, _)| name != file)
        };
        let tables: Vec<&str> = self
            .bench
            .files_read()
            .into_iter()
            .filter(|file| self.bench.other_name.as_deref() != Some(file))
            .filter(has_symbols)
            .collect();
        let mut without = subject.sample.clone();
        without.files.extend(tables.iter().map(|file| (file.to_string(), String::new())));
        if tables.is_empty() {
            return Ok(None);
        }
        let run = self.bench.run(&without, false)?;
        // An old SYMTAB may have made the program stop before it wrote the new one.
        let is_needed = !run.outputs().eq(of_sample.outputs()) && !tables.iter().all(|file| self.bench.writes(file));
        *of_sample = run;
        Ok(is_needed.then(|| tables.join("`, `")))
    }

    /// The answer is fixed if it stays even when every file that could be the sample has changed.
    fn note_if_fixed(&mut self, subject: &Subject, judge: &Judge, mut input: Input) -> Result<(), String> {
        let Some((name, text)) = input.files.first().cloned().filter(|_| self.fixed.is_none()) else { return Ok(()) };
        let is_other = |file: &&String| **file != name && Subject::of(file, &self.bench, self.request).is_some();
        let others: Vec<String> = self.bench.folder.files.keys().filter(is_other).cloned().collect();
        let shown = input.files.clone();
        input.files.extend(others.into_iter().map(|name| (name, text.clone())));
        if judge.is_answer_to(&subject.sample, &self.bench.run(&input, false)?) {
            let message = format!("Your program prints the tables of `{name}` whatever its input is.");
            let test = |feature| Test::new(feature, Verdict::Failed, &message);
            let mut tests: Vec<Test> = self.features_of(subject).into_iter().map(test).collect();
            tests.iter_mut().take(1).for_each(|first| first.input = shown.clone());
            self.fixed = Some(Findings { choices: judge.choices(), tests });
        }
        Ok(())
    }

    fn why_not(&self) -> String {
        let [sample, keyboard, command, limit] =
            [Control::Sample, Control::Keyboard, Control::RunCommand, Control::TimeLimit]
                .map(|it| self.request.name_of(it));
        let Some((name, run)) = &self.first_run else {
            return match &self.request.input {
                Some(name) => format!("`{name}` is no source, intermediate code or object program of a known machine."),
                None => format!(
                    "No sample input is found. Put one that your program reads rightly into its folder, or name it with {sample}."
                ),
            };
        };
        let what = run.mishap().unwrap_or_else(|| "prints no table that can be read".into());
        let time = if run.limit.is_some() { format!(" If it is slow, raise {limit}.") } else { String::new() };
        let said = Some(run.said(true)).filter(|it| !it.is_empty()).map(|it| format!(" It says:\n{}", it.trim_end()));
        format!(
            "Even on `{name}`, your program {what}.{time} If that is not its sample, name the right one with {sample}. \
             If it asks for something, type the answers in {keyboard}, and if it needs arguments, use {command}.{}",
            said.unwrap_or_default()
        )
    }
}
