//! Climbing the features from the simplest, and shrinking each input that fails.

use std::collections::BTreeMap;

use toolchain_exercises::{Entry, Generator, Program, Style, shrink};
use toolchain_machine::syllabus::Piece;

use crate::bench::Bench;
use crate::judge::{Fault, Judge, Judgement};
use crate::subject::{Guess, Input, Kind, Subject};
use crate::{Findings, Request, Run, Test, Verdict};

/// A feature is tried on this many programs, or on one for each piece if it has more.
const LEAST_PROGRAMS: usize = 2;
const MIXED_PROGRAMS: u64 = 3;

/// The simplest input, which shows whether a program can be fed at all.
pub(crate) fn first_input(subject: &Subject, seed: u64) -> Option<Input> {
    subject.write(&first_program(subject, &subject.generator, seed)?, &[])
}

fn first_program(subject: &Subject, generator: &Generator, seed: u64) -> Option<Program> {
    subject.features().0.first()?.pieces.iter().find_map(|piece| generator.program(&[piece], seed))
}

pub(crate) struct Ladder<'a, 'b> {
    bench: &'a mut Bench<'b>,
    subject: &'a Subject,
    judge: Judge<'a>,
    seed: u64,
    generator: Generator,
    /// The guesses about spelling that have proved wrong.
    reversed: Vec<Guess>,
    /// The first input has been run already.
    first_run: (Input, Run),
    plan: Vec<(&'static str, Vec<&'static Piece>)>,
    /// Each form of statement, with the first feature that has had it.
    firsts: BTreeMap<String, &'static str>,
    tests: Vec<Test>,
}

/// A program on which the student's has a fault.
struct Failure {
    program: Program,
    input: Input,
    run: Run,
    fault: Fault,
}

enum Trial {
    Passed,
    /// The program cannot be written as the sample is.
    Unwritten,
    /// It holds the reason why nothing can be said.
    Open(String),
    Failed(Box<Failure>),
}

impl<'a, 'b> Ladder<'a, 'b> {
    pub(crate) fn new(
        bench: &'a mut Bench<'b>,
        subject: &'a Subject,
        judge: Judge<'a>,
        request: &Request,
        first_run: (Input, Run),
    ) -> Ladder<'a, 'b> {
        let (generator, seed) = (subject.generator.clone(), request.seed);
        Ladder {
            bench,
            subject,
            judge,
            seed,
            generator,
            reversed: Vec::new(),
            first_run,
            plan: subject.plan(request),
            firsts: BTreeMap::new(),
            tests: Vec::new(),
        }
    }

    pub(crate) fn climb(mut self) -> Result<Findings, String> {
        if self.plan.is_empty() {
            return Err(format!("None of those features is one of {}.", self.subject.title()));
        }
        if let Some(table) = self.judge.impossible_table() {
            return Err(format!("This is {}, which has no table `{table}`.", self.subject.title()));
        }
        let obstacle = self.find_footing()?;
        for (feature, pieces) in &self.plan.clone() {
            let test = match &obstacle {
                Some(test) if self.tests.is_empty() => Test { feature, ..test.clone() },
                Some(test) if test.verdict == Verdict::NotTested => Test::new(feature, test.verdict, &test.message),
                Some(_) => Test::new(feature, Verdict::NotTested, mend_first(self.tests[0].feature)),
                None => self.test(feature, pieces)?,
            };
            // With the variables in front, the later features can do without forward references.
            self.generator.style.has_data_first |= test.feature == "forward" && test.verdict == Verdict::Failed;
            self.tests.push(test);
        }
        self.mix()?;
        let choices = [("kind", self.subject.title())].into_iter().chain(self.judge.choices()).collect();
        Ok(Findings { choices, tests: self.tests })
    }

    /// Even the simplest program has a variable and refers to it. So that a fault there is put down to its own feature
    /// and hides no others, this looks for a style in which that program passes. If there is none, it gives the reason.
    fn find_footing(&mut self) -> Result<Option<Test>, String> {
        let (usual, mut failures) = (self.generator.style.clone(), Vec::new());
        let mut styles: Vec<Style> = Vec::new();
        // Each bit stands for one departure from the usual style.
        for departures in [0, 1, 2, 4, 8, 7, 15]
            .into_iter()
            .take(if matches!(self.subject.kind, Kind::Assembler | Kind::SecondPass) { 7 } else { 1 })
        {
            let mut style = usual.clone();
            (style.has_other_words, style.has_data_first) = (departures & 1 > 0, departures & 2 > 0);
            style.entry = if departures & 4 > 0 { Entry::Nothing } else { usual.entry };
            style.origin = self.subject.origin.clone().filter(|_| departures & 8 > 0).or(style.origin);
            styles.extend((!styles.contains(&style)).then_some(style));
        }
        for style in styles {
            self.generator.style = style;
            let Some(program) = first_program(self.subject, &self.generator, self.seed) else { continue };
            match self.try_spellings(program, failures.iter().any(Failure::has_met_a_limit))? {
                Trial::Failed(failure) => failures.push(*failure),
                Trial::Unwritten => {}
                _ => return Ok(None),
            }
        }
        self.generator.style = usual;
        let Some(failure) = failures.into_iter().min_by_key(|failure| failure.fault.is_silence) else {
            return Ok(None);
        };
        if !failure.fault.is_silence || self.judge.lacks_a_demanded_table() {
            return Ok(Some(self.shrunk(failure)?.into_test("")));
        }
        // The program may need something of its sample that has not been noticed.
        let message = format!(
            "{} It works on `{}`, but not on the simplest input that is spelt like it, so nothing can be judged. \
             See whether it needs something that only the sample has.",
            failure.fault.message,
            self.subject.name()
        );
        let test = Test::new("", Verdict::NotTested, message);
        Ok(Some(Test { said: failure.run.said(true), input: failure.input.files, ..test }))
    }

    fn test(&mut self, feature: &'static str, pieces: &[&'static Piece]) -> Result<Test, String> {
        let mut generator = self.generator.clone();
        // Each of these features is what one departure from the usual style avoids.
        match feature {
            "start" => generator.style.origin = self.subject.generator.style.origin.clone(),
            "forward" => generator.style.has_data_first = false,
            "labels" => generator.style.entry = self.subject.generator.style.entry,
            _ => {}
        }
        let failed_before = |piece: &Piece| piece.rests_on.iter().copied().find(|name| self.has_failed(name));
        let usable: Vec<&Piece> = pieces.iter().copied().filter(|piece| failed_before(piece).is_none()).collect();
        let mut reason = pieces.iter().find_map(|piece| failed_before(piece)).map(mend_first);
        let usable: Vec<&Piece> = usable.into_iter().filter(|it| generator.program(&[it], 0).is_some()).collect();
        let mut has_passed = false;
        for (round, piece) in (0..).zip(usable.iter().cycle().take(usable.len().max(LEAST_PROGRAMS))) {
            let Some(program) = generator.program(&[piece], self.seed_of(round)) else { continue };
            for need in self.subject.write(&program, &self.reversed).iter().flat_map(Input::needs) {
                self.firsts.entry(need).or_insert(feature);
            }
            match self.try_spellings(program, false)? {
                Trial::Passed => has_passed = true,
                Trial::Unwritten => {
                    reason = Some(format!("`{}` does not show how to write an input for it.", self.subject.name()))
                }
                Trial::Open(why) => return Ok(Test::new(feature, Verdict::NotTested, why)),
                Trial::Failed(failure) => {
                    let failure = self.shrunk(*failure)?;
                    let has_own_form = self.firsts.values().any(|first| *first == feature);
                    let is_explained = has_own_form && self.last_feature_in(&failure.input) != Some(feature);
                    let earlier = self.tests.iter().find(|test| is_explained && test.verdict == Verdict::Failed);
                    return Ok(earlier.map_or_else(
                        || failure.into_test(feature),
                        |it| Test::new(feature, Verdict::NotTested, mend_first(it.feature)),
                    ));
                }
            }
        }
        reason.get_or_insert_with(|| "It needs a mnemonic that neither your sample nor your OPTAB has.".into());
        Ok(match has_passed {
            true => Test::new(feature, Verdict::Passed, ""),
            false => Test::new(feature, Verdict::NotTested, reason.unwrap_or_default()),
        })
    }

    /// The first round has the seed as it was given. No two seeds share a later one.
    fn seed_of(&self, round: u64) -> u64 {
        self.seed ^ round.reverse_bits()
    }

    fn has_failed(&self, feature: &str) -> bool {
        self.tests.iter().any(|test| test.feature == feature && test.verdict == Verdict::Failed)
    }

    /// Tries the features that have passed together, as many as the program has room for.
    fn mix(&mut self) -> Result<(), String> {
        for round in 1..=MIXED_PROGRAMS {
            let passed = self
                .plan
                .iter()
                .zip(&self.tests)
                .filter(|(_, it)| it.verdict == Verdict::Passed && it.feature != "start");
            let mut passed: Vec<(&'static str, &Piece)> = passed
                .map(|((feature, pieces), _)| (*feature, pieces[round as usize % pieces.len()]))
                .filter(|(_, piece)| !piece.rests_on.iter().any(|name| self.has_failed(name)))
                .collect();
            let turns = (round as usize - 1).min(passed.len());
            passed.rotate_right(turns);
            let (seed, mut mixed, mut last) = (self.seed_of(round), Vec::new(), None);
            for (feature, piece) in passed.into_iter().rev() {
                let pieces: Vec<&Piece> = [piece].into_iter().chain(mixed.iter().copied()).collect();
                let fits = |program: &Program| program.statements.len() <= self.subject.room && pieces.len() <= 2;
                if let Some(program) = self.generator.program(&pieces, seed).filter(fits) {
                    (mixed, last) = (pieces, Some((last.map_or(feature, |(first, _)| first), program)));
                }
            }
            if let Some((feature, program)) = last.filter(|_| mixed.len() > 1)
                && let Trial::Failed(failure) = self.try_spellings(program, false)?
            {
                let failure = self.shrunk(*failure)?;
                let feature = self
                    .last_feature_in(&failure.input)
                    .filter(|it| *it != "start" && !self.has_failed(it))
                    .unwrap_or(feature);
                let failed = failure.into_test(feature);
                self.tests.iter_mut().filter(|test| test.feature == feature).for_each(|test| *test = failed.clone());
                break;
            }
        }
        Ok(())
    }

    /// Where the sample leaves a spelling open, a program that fails is given the other one too.
    fn try_spellings(&mut self, program: Program, is_hurried: bool) -> Result<Trial, String> {
        let trial = self.try_out(program, is_hurried)?;
        let Trial::Failed(failure) = &trial else { return Ok(trial) };
        let mut guesses = failure.input.guesses.clone();
        guesses.sort();
        guesses.dedup();
        guesses.retain(|guess| !self.reversed.contains(guess));
        for guess in guesses {
            self.reversed.push(guess);
            match self.try_out(failure.program.clone(), failure.has_met_a_limit())? {
                Trial::Passed => return Ok(Trial::Passed),
                _ => self.reversed.pop(),
            };
        }
        Ok(trial)
    }

    fn try_out(&mut self, program: Program, is_hurried: bool) -> Result<Trial, String> {
        let Some(input) = self.subject.write(&program, &self.reversed).filter(|input| self.judge.accepts(input)) else {
            return Ok(Trial::Unwritten);
        };
        let is_first = input.files == self.first_run.0.files;
        let run = if is_first { self.first_run.1.clone() } else { self.bench.run(&input, is_hurried)? };
        Ok(match self.judge.judge(&input, &run) {
            Judgement::Right => Trial::Passed,
            Judgement::Doubtful(why) => Trial::Open(format!("{why} Check it by eye.")),
            Judgement::Wrong(fault) => Trial::Failed(Box::new(Failure { program, input, run, fault })),
        })
    }

    /// The last feature that has brought one of an input's forms of statement.
    fn last_feature_in(&self, input: &Input) -> Option<&'static str> {
        let features: Vec<&str> = input.needs().iter().filter_map(|need| self.firsts.get(need).copied()).collect();
        self.plan.iter().map(|(feature, _)| *feature).rfind(|feature| features.contains(feature))
    }

    fn shrunk(&mut self, mut failure: Failure) -> Result<Failure, String> {
        // What a program makes of a tiny input must not change what is believed of it.
        let (judge, mut error) = (self.judge.clone(), None);
        shrink(failure.program.clone(), |smaller| match self.try_out(smaller.clone(), true) {
            Ok(Trial::Failed(same)) if same.fault.identity == failure.fault.identity => {
                failure = *same;
                true
            }
            other => {
                error = error.take().or(other.err());
                false
            }
        });
        self.judge = judge;
        error.map_or(Ok(failure), Err)
    }
}

impl Failure {
    /// The next try may not end either, and is then not worth the whole time.
    fn has_met_a_limit(&self) -> bool {
        self.run.limit.is_some()
    }

    fn into_test(self, feature: &'static str) -> Test {
        let Fault { message, why, is_silence, .. } = self.fault;
        Test {
            said: self.run.said(is_silence),
            input: self.input.files,
            ..Test::new(feature, Verdict::Failed, message + &why)
        }
    }
}

fn mend_first(feature: &str) -> String {
    format!("It rests on `{feature}`, so mend that first.")
}
