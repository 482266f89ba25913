//! Climbing the features from the simplest, so that each fault is put down to its own.

mod trials;

use std::collections::{BTreeMap, BTreeSet};

use toolchain_exercises::{Entry, Generator, Program, Style, shrink};
use toolchain_machine::syllabus::Piece;

pub(crate) use self::trials::Trials;
use self::trials::{Failure, Trial};
use crate::subject::{Input, Kind, Subject};
use crate::{Findings, Request, Test, Verdict};

/// A feature is tried on this many programs, or on one for each piece if it has more.
const LEAST_PROGRAMS: usize = 2;
const MIXED_PROGRAMS: usize = 3;
const MOST_SWEEPS: usize = 4;

/// The simplest input, which shows whether a program can be fed at all.
pub(crate) fn first_input(subject: &Subject, seed: u64) -> Option<Input> {
    subject.write(&first_program(subject, &subject.generator, seed)?, &[])
}

fn first_program(subject: &Subject, generator: &Generator, seed: u64) -> Option<Program> {
    subject.features().0.first()?.pieces.iter().find_map(|piece| generator.program(&[piece], seed))
}

pub(crate) struct Ladder<'a, 'b> {
    trials: Trials<'a, 'b>,
    subject: &'a Subject,
    request: &'a Request,
    generator: Generator,
    plan: Vec<(&'static str, Vec<&'static Piece>)>,
    /// Each form of statement, with the first feature that has had it.
    firsts: BTreeMap<String, &'static str>,
    /// The words that the inputs so far have had.
    used: BTreeSet<String>,
    /// What each failure so far has shown, and the forms in its smallest input.
    reported: Vec<(&'static str, String, BTreeSet<String>)>,
    /// Why the present feature cannot pass, even if it does not fail.
    doubt: Option<String>,
    tests: Vec<Test>,
}

/// What has come of the simplest program.
enum Footing {
    /// It passes in the style that the generator now has. It may have failed in the usual one.
    Found(Option<Failure>),
    Lacking(Failure),
}

impl<'a, 'b> Ladder<'a, 'b> {
    pub(crate) fn new(trials: Trials<'a, 'b>, request: &'a Request) -> Ladder<'a, 'b> {
        let (subject, (firsts, used, reported, doubt, tests)) = (trials.subject, Default::default());
        Ladder {
            trials,
            subject,
            request,
            generator: subject.generator.clone(),
            plan: subject.plan(request),
            firsts,
            used,
            reported,
            doubt,
            tests,
        }
    }

    pub(crate) fn climb(mut self) -> Result<Findings, String> {
        let title = self.subject.title(self.trials.judge.model());
        // Pass 1 of a linking loader shows nothing of what is loaded.
        let loads_nothing = self.subject.kind == Kind::Loader && !self.trials.judge.prints("memory");
        self.plan.retain(|(feature, _)| !loads_nothing || *feature == "linking");
        let plan = self.plan.clone();
        let (first, _) = plan.first().ok_or_else(|| format!("This is {title}, which has none of those features."))?;
        if let Some(table) = self.trials.judge.impossible_table() {
            return Err(format!("This is {title}, which has no table `{table}`."));
        }
        match self.find_footing()? {
            Footing::Lacking(failure) => self.give_up(failure, first)?,
            Footing::Found(avoided) => {
                for (feature, pieces) in &plan {
                    let test = self.test(feature, pieces)?;
                    // With the variables in front, the later features can do without forward references.
                    self.generator.style.has_data_first |= *feature == "forward" && test.verdict == Verdict::Failed;
                    self.tests.push(test);
                }
                self.sweep()?;
                self.mix()?;
                // A fault that no feature has shown again must not be lost.
                let is_lost = *first == "start" && self.tests.iter().all(|test| test.verdict != Verdict::Failed);
                if let Some(failure) = avoided.filter(|_| is_lost && self.request.features.is_empty()) {
                    self.tests[0] = self.trials.shrunk(failure)?.into_test(first);
                }
            }
        }
        let of_sample = self.trials.fault_on_sample().filter(|_| self.reported.is_empty());
        // Named features ask about less than the sample may have.
        let claims_all = self.request.features.is_empty() && self.tests.iter().all(|it| it.verdict == Verdict::Passed);
        if let (true, Some(difference), Some(last)) = (claims_all, &of_sample, self.tests.last_mut()) {
            *last = Test::new(last.feature, Verdict::NotTested, format!("{difference} Check it by eye."));
        }
        let of_sample = of_sample.map(|difference| ("unchecked", difference));
        let choices = [("kind", title)].into_iter().chain(self.trials.judge.choices()).chain(of_sample).collect();
        Ok(Findings { choices, tests: self.tests })
    }

    /// Even the simplest program has a variable and refers to it. So that a fault there hides no others, this looks
    /// for a style in which that program passes.
    fn find_footing(&mut self) -> Result<Footing, String> {
        let mut failures: Vec<Failure> = Vec::new();
        for style in self.styles() {
            self.generator.style = style;
            let Some(program) = first_program(self.subject, &self.generator, self.request.seed) else { continue };
            match self.trials.try_out(program, failures.iter().any(Failure::has_met_a_limit))? {
                Trial::Failed(failure) => failures.push(*failure),
                Trial::Unwritten => {}
                Trial::Passed => return Ok(Footing::Found(failures.into_iter().next())),
                Trial::Open(why) => {
                    self.doubt = Some(why);
                    return Ok(Footing::Found(failures.into_iter().next()));
                }
            }
        }
        self.generator.style = self.subject.generator.style.clone();
        Ok(failures.into_iter().min_by_key(|it| it.fault.is_silence).map_or(Footing::Found(None), Footing::Lacking))
    }

    /// The usual style, each departure from it alone, and then those together.
    fn styles(&self) -> Vec<Style> {
        let departures: [&dyn Fn(&mut Style); 4] = [
            &|style| style.has_other_words = true,
            &|style| style.has_data_first = true,
            &|style| style.entry = Entry::Nothing,
            &|style| style.origin = self.subject.origin.clone().or(style.origin.take()),
        ];
        let mut styles = vec![self.subject.generator.style.clone()];
        let has_variables = matches!(self.subject.kind, Kind::Assembler | Kind::SecondPass);
        for chosen in departures.chunks(1).chain([&departures[..3], &departures[..]]).filter(|_| has_variables) {
            let mut style = styles[0].clone();
            chosen.iter().for_each(|depart| depart(&mut style));
            styles.extend((!styles.contains(&style)).then_some(style));
        }
        styles
    }

    /// Gives every feature its verdict when even the simplest program fails.
    fn give_up(&mut self, failure: Failure, first: &'static str) -> Result<(), String> {
        let (test, reason) = if failure.fault.is_silence && !self.trials.judge.lacks_a_demanded_table() {
            let message = format!(
                "{} It works on `{}`, but not on the simplest input that is spelt like it, so nothing can be judged. \
                 See whether it needs something that only the sample has.",
                failure.fault.message,
                self.subject.name()
            );
            (Test { verdict: Verdict::NotTested, message: message.clone(), ..failure.into_test(first) }, message)
        } else {
            (self.trials.shrunk(failure)?.into_test(first), mend_first(first))
        };
        let others = self.plan.iter().skip(1).map(|(feature, _)| Test::new(feature, Verdict::NotTested, &reason));
        self.tests = [test].into_iter().chain(others).collect();
        Ok(())
    }

    fn test(&mut self, feature: &'static str, pieces: &[&'static Piece]) -> Result<Test, String> {
        let (mut generator, usual) = (self.generator.clone(), &self.subject.generator.style);
        // Each of these features is what one departure from the usual style avoids.
        match feature {
            "start" => generator.style.origin = usual.origin.clone(),
            "labels" => generator.style.entry = usual.entry,
            "forward" => generator.style.has_data_first = false,
            _ => {}
        }
        let is_usable = |piece: &&Piece| {
            self.failed_before(piece).is_none()
                && generator.program(&[piece], 0).is_some_and(|it| self.subject.has_room_for(&it))
        };
        let usable: Vec<&Piece> = pieces.iter().copied().filter(is_usable).collect();
        let mut has_passed = false;
        for (round, piece) in usable.iter().cycle().take(usable.len().max(LEAST_PROGRAMS)).enumerate() {
            let Some(program) = generator.program(&[piece], self.seed_of(round)) else { continue };
            for need in self.subject.write(&program, &[]).iter().flat_map(Input::needs) {
                self.firsts.entry(need).or_insert(feature);
            }
            self.used.extend(words_of(&program));
            match self.trials.try_out(program, false)? {
                Trial::Passed => has_passed = true,
                Trial::Unwritten => {}
                Trial::Open(why) => _ = self.doubt.get_or_insert(why),
                Trial::Failed(failure) => return self.unless_explained(feature, *failure),
            }
        }
        let reason = match pieces.iter().find_map(|piece| self.failed_before(piece)) {
            _ if self.doubt.is_some() => self.doubt.take().unwrap_or_default(),
            _ if has_passed => return Ok(Test::new(feature, Verdict::Passed, "")),
            Some(earlier) => mend_first(earlier),
            None if usable.is_empty() => "It needs a mnemonic that your sample lacks. Add such a line to it.".into(),
            None => format!("No input for it can be made from `{}` alone.", self.subject.name()),
        };
        Ok(Test::new(feature, Verdict::NotTested, reason))
    }

    /// An earlier failure explains one that shows the same with no more statements, or whose smallest input has lost
    /// what this feature brings.
    fn unless_explained(&mut self, feature: &'static str, failure: Failure) -> Result<Test, String> {
        let failure = self.trials.shrunk(failure)?;
        let brings_a_form = self.firsts.values().any(|first| *first == feature);
        let has_lost_it = brings_a_form && self.last_feature_in(&failure.input) != Some(feature);
        let (identity, needs) = (failure.fault.identity.clone(), failure.input.needs());
        self.doubt = None;
        if let Some((earlier, ..)) = self.reported.iter().find(|it| has_lost_it || it.1 == identity && it.2 == needs) {
            return Ok(Test::new(feature, Verdict::NotTested, mend_first(earlier)));
        }
        self.reported.push((feature, identity, needs));
        Ok(failure.into_test(feature))
    }

    /// Makes a test that has passed a failure after all, unless the fault is one that has been reported.
    fn revise(&mut self, feature: &'static str, failure: Failure) -> Result<(), String> {
        if self.reported.iter().all(|(_, identity, _)| *identity != failure.fault.identity) {
            let failure = self.trials.shrunk(failure)?;
            let last = self.last_feature_in(&failure.input).filter(|last| self.has_verdict(last, Verdict::Passed));
            let feature = last.filter(|last| *last != "start").unwrap_or(feature);
            self.reported.push((feature, failure.fault.identity.clone(), failure.input.needs()));
            let failed = failure.into_test(feature);
            self.tests.iter_mut().filter(|test| test.feature == feature).for_each(|test| *test = failed.clone());
        }
        Ok(())
    }

    /// Tries the mnemonics, registers and conditions that no input has had yet, since each has its own code.
    fn sweep(&mut self) -> Result<(), String> {
        let Some(vocabulary) = self.generator.style.vocabulary.clone() else { return Ok(()) };
        for (feature, pieces) in self.plan.clone().into_iter().filter(|(it, _)| ["start", "branches"].contains(it)) {
            for round in 1..=MOST_SWEEPS {
                let mut generator = self.generator.clone();
                generator.style.preferred = &vocabulary - &self.used;
                let program = pieces.iter().find_map(|piece| generator.program(&[piece], self.seed_of(round)));
                let is_new =
                    |program: &Program| words_of(program).any(|word| generator.style.preferred.contains(&word));
                let Some(program) = program.filter(|it| is_new(it) && self.has_verdict(feature, Verdict::Passed))
                else {
                    break;
                };
                self.used.extend(words_of(&program));
                if let Trial::Failed(failure) = self.trials.try_out(program, false)? {
                    self.revise(feature, *failure)?;
                }
            }
        }
        Ok(())
    }

    /// The last feature that has brought one of an input's forms of statement.
    fn last_feature_in(&self, input: &Input) -> Option<&'static str> {
        let features: Vec<&str> = input.needs().iter().filter_map(|need| self.firsts.get(need).copied()).collect();
        self.plan.iter().map(|(feature, _)| *feature).rfind(|feature| features.contains(feature))
    }

    /// The first round has the seed as it was given. No two small seeds share a later one.
    fn seed_of(&self, round: usize) -> u64 {
        self.request.seed ^ (round as u64).reverse_bits()
    }

    fn has_verdict(&self, feature: &str, verdict: Verdict) -> bool {
        self.tests.iter().any(|test| test.feature == feature && test.verdict == verdict)
    }

    fn failed_before(&self, piece: &Piece) -> Option<&'static str> {
        piece.rests_on.iter().copied().find(|feature| self.has_verdict(feature, Verdict::Failed))
    }

    /// Tries the features that have passed in pairs, each of the last ones with an early one.
    fn mix(&mut self) -> Result<(), String> {
        let mut passed = self.plan.clone();
        passed.retain(|(feature, _)| *feature != "start" && self.has_verdict(feature, Verdict::Passed));
        for (round, (feature, late)) in passed.iter().skip(1).rev().take(MIXED_PROGRAMS).enumerate() {
            let early = &passed[round % (passed.len() - 1 - round)].1;
            let pieces = [early, late].map(|pieces| pieces[(round + 1) % pieces.len()]);
            let program = self.generator.program(&pieces, self.seed_of(round + 1)).and_then(|it| self.cut_to_fit(it));
            if let Some(program) = program.filter(|it| self.has_passed_all_of(it))
                && pieces.iter().all(|piece| self.failed_before(piece).is_none())
                && let Trial::Failed(failure) = self.trials.try_out(program, false)?
            {
                self.revise(feature, *failure)?;
            }
        }
        Ok(())
    }

    /// Two pieces together may need more than each does, such as room for a second macro.
    fn has_passed_all_of(&self, program: &Program) -> bool {
        let has_passed = |need: &String| self.firsts.get(need).is_some_and(|it| self.has_verdict(it, Verdict::Passed));
        self.trials.input_for(program).is_some_and(|input| input.needs().iter().all(has_passed))
    }

    /// The program without so many lines that the student's has room for it. Each form of statement stays.
    fn cut_to_fit(&self, program: Program) -> Option<Program> {
        let (needs, room) = (self.trials.input_for(&program)?.needs(), self.subject.room);
        let may_be_cut =
            self.generator.syllabus().for_any_length.is_none_or(|it| self.has_verdict(it, Verdict::Passed));
        let is_whole = |smaller: &Program| self.trials.input_for(smaller).is_some_and(|input| input.needs() == needs);
        let program = shrink(program, |smaller| may_be_cut && smaller.statements.len() >= room && is_whole(smaller));
        Some(program).filter(|program| program.statements.len() <= room)
    }
}

fn mend_first(feature: &str) -> String {
    format!("It rests on `{feature}`, so mend that first.")
}

fn words_of(program: &Program) -> impl Iterator<Item = String> {
    program.statements.iter().flat_map(|it| it.operands.iter().chain([&it.operation])).cloned()
}
