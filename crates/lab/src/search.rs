//! Finding a program's sample, and the way to give it another input.
//!
//! Nothing is taken on trust. A way is right if the program prints a table, and prints another for another input.

use toolchain_pipeline::MACHINES;
use toolchain_source::Control;

use crate::bench::Bench;
use crate::code::Code;
use crate::judge::Judge;
use crate::ladder::{Ladder, Trials, first_input};
use crate::samples::{by_likelihood, name_in_source, subjects, tables_of_sample};
use crate::subject::{Input, Kind, Subject};
use crate::ways::ways;
use crate::{Findings, Folder, Request, Run, Runner, Test, Verdict};

/// A folder may have dozens of files that look like samples for one kind of program, and each costs some runs.
const MOST_SAMPLES: usize = 2;

pub fn test(folder: &Folder, request: &Request, runner: &mut dyn Runner) -> Findings {
    let code = Code::of(folder, request);
    let mut bench = Bench::new(runner, folder, &code);
    bench.other_name = name_in_source(&bench, request);
    let mut search = Search { bench, request, first_run: None, fixed: None, lack: None };
    search.find_and_test().unwrap_or_else(|reason| {
        let features = subjects(&search.bench, request).next().map(|subject| subject.feature_names(request));
        match features.filter(|features| !features.is_empty()) {
            Some(features) => Findings::without_tests(features, &reason),
            None => Findings::not_tested(request, reason),
        }
    })
}

struct Search<'a> {
    bench: Bench<'a>,
    request: &'a Request,
    /// The likeliest sample, and what came of it in the likeliest way.
    first_run: Option<(String, Run)>,
    /// The verdicts for a program whose tables stay those of its sample, unless some other way changes them.
    fixed: Option<Findings>,
    /// Why no input could be made like a sample.
    lack: Option<String>,
}

impl Search<'_> {
    /// An error is the reason why nothing is tested.
    fn find_and_test(&mut self) -> Result<Findings, String> {
        // Such a program might write to the student's own files. But the user's commands may not run that source.
        if self.request.commands.is_empty() && !self.request.is_confined {
            self.require_own_folder()?;
        }
        let mut tried: Vec<(Input, Kind)> = Vec::new();
        // A run may show that a file is an old output, so the list is made again after each sample.
        while let Some(mut subject) = self.next_subject(&tried) {
            tried.push((subject.sample.clone(), subject.kind));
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
        // A file that cannot be opened may be why a run does not end, or may have nothing to do with it.
        let has_met_a_limit = self.first_run.as_ref().is_some_and(|(_, run)| run.limit.is_some());
        self.require_own_folder()
            .map_err(|path| if has_met_a_limit { format!("{}\n{path}", self.why_not()) } else { path })?;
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

    fn next_subject(&self, tried: &[(Input, Kind)]) -> Option<Subject> {
        let of_its_kind = |subject: &Subject| tried.iter().filter(|(_, kind)| *kind == subject.kind).count();
        // A file with only a length may look like an object file, so what went with another sample is no loader's.
        let is_new = |subject: &Subject| {
            let taken = if subject.kind == Kind::Loader { usize::MAX } else { 1 };
            tried.iter().flat_map(|(sample, _)| sample.files.iter().take(taken)).all(|(name, _)| name != subject.name())
        };
        subjects(&self.bench, self.request).find(|subject| of_its_kind(subject) < MOST_SAMPLES && is_new(subject))
    }

    /// None if this is not the program's sample, or not the way to feed it.
    fn try_out(&mut self, subject: &mut Subject) -> Result<Option<Findings>, String> {
        let Some(of_sample) = self.run_on_sample(subject)? else { return Ok(None) };
        let Some(input) = first_input(subject, self.request.seed) else {
            let (name, machine) = (subject.name(), subject.machine.title());
            let of_length = if subject.kind == Kind::SecondPass { ", and no other number beside a length" } else { "" };
            self.lack.get_or_insert(format!(
                "No new input can be made like `{name}`. It needs a load and a store of {machine}{of_length}."
            ));
            return Ok(None);
        };
        let run = self.bench.run(&input, false)?;
        let judge = Judge::new(subject, self.request, self.bench.way.load_address, [&of_sample, &run], &input);
        if !judge.knows_a_table() {
            return Ok(None);
        }
        let has_old_answer = || !judge.is_answer_to(&input, &run) && judge.is_answer_to(&subject.sample, &run);
        if run.outputs().eq(of_sample.outputs()) || has_old_answer() {
            self.note_if_fixed(subject, &judge, input)?;
            return Ok(None);
        }
        let mut findings =
            Ladder::new(Trials::new(&mut self.bench, subject, judge, (input, run), of_sample), self.request).climb()?;
        findings.choices.insert(0, ("input", self.bench.way.describe(&subject.sample)));
        Ok(Some(findings))
    }

    /// None if the file is an old output, if the run does not end, or if it rests on a table that fits only the sample.
    fn run_on_sample(&mut self, subject: &mut Subject) -> Result<Option<Run>, String> {
        if self.bench.writes(subject.name()) {
            return Ok(None);
        }
        let has_waited = self.first_run.as_ref().is_some_and(|(_, run)| run.limit.is_some());
        let run = self.bench.run(&subject.sample, has_waited)?;
        if self.bench.writes(subject.name()) {
            return Ok(None);
        }
        self.first_run.get_or_insert_with(|| (subject.name().to_string(), run.clone()));
        // The run has shown which files are outputs, and so which of the others is the OPTAB.
        Subject::of(subject.name(), &self.bench, self.request).into_iter().for_each(|again| *subject = again);
        let tables = tables_of_sample(subject, &self.bench);
        if tables.is_empty() || run.limit.is_some() {
            return Ok(Some(run).filter(|run| run.limit.is_none()));
        }
        let mut without = subject.sample.clone();
        without.files.extend(tables.iter().map(|file| (file.to_string(), String::new())));
        let again = self.bench.run(&without, false)?;
        // An old SYMTAB may have made the program stop before it wrote the new one.
        if again.outputs().eq(run.outputs()) || tables.iter().all(|file| self.bench.writes(file)) {
            return Ok(Some(again));
        }
        let (tables, command) = (tables.join("` and `"), self.request.name_of(Control::RunCommand));
        self.lack = Some(format!(
            "Your program also reads `{tables}`, made for `{}` alone. To have pass 1 run on each new input, \
             give {command} once for each pass.",
            subject.name()
        ));
        Ok(None)
    }

    /// The answer is fixed if it stays even when every file that could be the sample has changed.
    fn note_if_fixed(&mut self, subject: &Subject, judge: &Judge, mut input: Input) -> Result<(), String> {
        let Some((name, text)) = input.files.first().cloned().filter(|_| self.fixed.is_none()) else { return Ok(()) };
        let shown = input.files.clone();
        let others = by_likelihood(&self.bench).into_iter().filter(|file| *file != name);
        let others: Vec<&str> = others.filter(|file| Subject::of(file, &self.bench, self.request).is_some()).collect();
        input.files.extend(others.into_iter().map(|file| (file.to_string(), text.clone())));
        if judge.is_answer_to(&subject.sample, &self.bench.run(&input, false)?) {
            let message = format!("Your program prints the tables of `{name}` whatever its input is.");
            let test = |feature| Test::new(feature, Verdict::Failed, &message);
            let mut tests: Vec<Test> = subject.feature_names(self.request).into_iter().map(test).collect();
            tests.iter_mut().take(1).for_each(|first| first.input = shown.clone());
            self.fixed = Some(Findings { choices: judge.choices(), tests });
        }
        Ok(())
    }

    fn why_not(&self) -> String {
        let controls = [Control::Sample, Control::Keyboard, Control::RunCommand, Control::TimeLimit];
        let [sample, keyboard, command, limit] = controls.map(|control| self.request.name_of(control));
        let Some((name, run)) = &self.first_run else {
            let text_file = |name: &&str| name.ends_with(".txt") || name.ends_with(".asm");
            return match self.request.input.as_deref().or(self.bench.files_read().into_iter().find(text_file)) {
                Some(name) => format!(
                    "`{name}` is empty, or no input of a known machine. Put a sample into it, or name one with {sample}."
                ),
                None => {
                    format!("No sample input is found. Put one into your program's folder, or name it with {sample}.")
                }
            };
        };
        let said = Some(run.said(true)).filter(|it| !it.is_empty()).map(|it| format!(" It says:\n{}", it.trim_end()));
        let (what, advice) = match run.mishap() {
            Some(mishap) if run.limit.is_some() => {
                (mishap, format!("If it waits for answers, give them with {keyboard}. If it is slow, raise {limit}."))
            }
            _ if run.crash.is_some() || !run.standard_error.trim_ascii().is_empty() => (
                run.mishap().unwrap_or_else(|| "stops with an error".into()),
                format!("Mend that first, or else say how to run it with {sample}, {keyboard} or {command}."),
            ),
            _ => (
                "gives no table that is known, or none that is even half right".into(),
                format!(
                    "Hold its output against {}, and give each table its title. If it is not run as it should be, use {sample}, {keyboard} or {command}.",
                    self.request.name_of(Control::Command("show all FILE"))
                ),
            ),
        };
        format!("Even on `{name}`, your program {what}. {advice}{}", said.unwrap_or_default())
    }
}
