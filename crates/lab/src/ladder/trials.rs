//! Trying the student's program on one generated program, and shrinking that if it fails.

use toolchain_exercises::{Program, shrink};

use crate::bench::Bench;
use crate::judge::{Fault, Judge, Judgement};
use crate::subject::{Guess, Input, Subject};
use crate::{Run, Test, Verdict};

pub(crate) struct Trials<'a, 'b> {
    bench: &'a mut Bench<'b>,
    pub(super) subject: &'a Subject,
    pub(super) judge: Judge<'a>,
    /// The guesses about spelling that have proved wrong.
    reversed: Vec<Guess>,
    /// The first input has been run already.
    first_run: (Input, Run),
    of_sample: Run,
}

pub(super) enum Trial {
    Passed,
    /// The program cannot be written as the sample is.
    Unwritten,
    /// It holds the reason why nothing can be said.
    Open(String),
    Failed(Box<Failure>),
}

/// A program on which the student's has a fault.
pub(super) struct Failure {
    program: Program,
    pub(super) input: Input,
    run: Run,
    pub(super) fault: Fault,
}

impl<'a, 'b> Trials<'a, 'b> {
    pub(crate) fn new(
        bench: &'a mut Bench<'b>,
        subject: &'a Subject,
        judge: Judge<'a>,
        first_run: (Input, Run),
        of_sample: Run,
    ) -> Self {
        Trials { bench, subject, judge, reversed: Vec::new(), first_run, of_sample }
    }

    /// None if the program cannot be spelt as the sample is, or has an error.
    pub(super) fn input_for(&self, program: &Program) -> Option<Input> {
        self.subject.write(program, &self.reversed).filter(|input| self.judge.accepts(input))
    }

    /// A sample may have anything, also what courses differ on. So what differs there is no failure.
    pub(super) fn fault_on_sample(&self) -> Option<String> {
        let sample = &self.subject.sample;
        (self.subject.knows_all_of_its_sample() && self.judge.accepts(sample)).then_some(())?;
        let fault = self.judge.fault_in(sample, &self.of_sample)?;
        Some(format!("`{}` itself gives something else than the book would. {}", self.subject.name(), fault.message))
    }

    /// Where the sample leaves a spelling open, a program that fails is given the other one too.
    pub(super) fn try_out(&mut self, program: Program, is_hurried: bool) -> Result<Trial, String> {
        let trial = self.try_once(program, is_hurried)?;
        let Trial::Failed(failure) = &trial else { return Ok(trial) };
        for guess in &failure.input.guesses {
            if !self.reversed.contains(guess) {
                self.reversed.push(*guess);
                if matches!(self.try_once(failure.program.clone(), failure.has_met_a_limit())?, Trial::Passed) {
                    return Ok(Trial::Passed);
                }
                self.reversed.pop();
            }
        }
        Ok(trial)
    }

    fn try_once(&mut self, program: Program, is_hurried: bool) -> Result<Trial, String> {
        let Some(input) = self.input_for(&program) else { return Ok(Trial::Unwritten) };
        let is_first = input.files == self.first_run.0.files;
        let run = if is_first { self.first_run.1.clone() } else { self.bench.run(&input, is_hurried)? };
        Ok(match self.judge.judge(&input, &run) {
            Judgement::Right => Trial::Passed,
            Judgement::Doubtful(why) => Trial::Open(format!("{why} Check it by eye.")),
            Judgement::Wrong(fault) => Trial::Failed(Box::new(Failure { program, input, run, fault })),
        })
    }

    pub(super) fn shrunk(&mut self, mut failure: Failure) -> Result<Failure, String> {
        // What a program makes of a tiny input must not change what is believed of it.
        let (judge, mut error) = (self.judge.clone(), None);
        shrink(failure.program.clone(), |smaller| match self.try_once(smaller.clone(), true) {
            Ok(Trial::Failed(same)) if same.fault.identity == failure.fault.identity => {
                // A hurried run is ended early, so only the first can say how long the program has had.
                let fault = if same.has_met_a_limit() { failure.fault.clone() } else { same.fault.clone() };
                failure = Failure { fault, ..*same };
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
    pub(super) fn has_met_a_limit(&self) -> bool {
        self.run.limit.is_some()
    }

    pub(super) fn into_test(self, feature: &'static str) -> Test {
        let Fault { message, why, is_silence, .. } = self.fault;
        let test = Test::new(feature, Verdict::Failed, message + &why);
        Test { said: self.run.said(is_silence), input: self.input.files, ..test }
    }
}
