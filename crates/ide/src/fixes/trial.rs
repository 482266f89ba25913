//! Trying a fix on a copy of the program before it is offered.
//!
//! The stage that makes a fix sees one statement, and cannot know what the edit does to the others.

use std::ops::ControlFlow;

use toolchain_lexer::NotAnInteger;
use toolchain_machine::{Console, Ending};
use toolchain_pipeline::{Build, RunOptions};
use toolchain_source::{Code, Diagnostics, Fix};

use super::QuickFix;
use crate::{Analysis, EXPANSION_STEPS_WHILE_TYPING};

/// How many statements all the trials of one answer may build: after each edit, and when the user asks for fixes.
pub(super) const WORK_WHILE_TYPING: usize = 10_000;
pub(crate) const WORK_ON_REQUEST: usize = 200_000;

const MOST_STEPS: u64 = 100_000;

/// Small numbers keep a loop short, and many programs read until a 0.
const NUMBERS: [i64; 4] = [3, 1, 2, 0];
const BYTES: &[u8] = b"312\n\0";

/// Gives every run the same input, and keeps what it writes.
#[derive(Default)]
struct Recorder {
    reads: usize,
    written: Vec<u8>,
}

impl Console for Recorder {
    fn read(&mut self, _: &dyn Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        self.reads += 1;
        Some(Ok(NUMBERS[(self.reads - 1) % NUMBERS.len()]))
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.written.extend(value.to_le_bytes());
        ControlFlow::Continue(())
    }

    fn read_byte(&mut self, _: u8) -> ControlFlow<(), Option<u8>> {
        self.reads += 1;
        ControlFlow::Continue(BYTES.get(self.reads - 1).copied())
    }

    fn write_byte(&mut self, device: u8, byte: u8) -> ControlFlow<()> {
        self.written.extend([device, byte]);
        ControlFlow::Continue(())
    }
}

/// All that a run shows, if the program can run and comes to a proper end.
fn result_of(build: &Build) -> Option<Vec<u8>> {
    // Under `--strict` a warning counts as an error, but the code is whole.
    if build.diagnostics().iter().any(|message| !message.code.is_warning()) {
        return None;
    }
    let mut recorder = Recorder::default();
    let run = build.run(RunOptions::up_to(MOST_STEPS), &mut recorder);
    run.write_results(&mut recorder.written).ok()?;
    matches!(run.ending(), Ending::Stopped).then_some(recorder.written)
}

/// The errors must not get more, and nor must those of any one kind. But a mended statement may turn out to have a
/// name that is not defined, because the data is usually typed last.
fn adds_an_error(before: &Diagnostics, after: &Diagnostics) -> bool {
    let count = |messages: &Diagnostics, code: Code| messages.iter().filter(|it| it.code == code).count();
    let mut kinds = Code::ALL.iter().filter(|code| !code.is_warning() && **code != Code::UndefinedSymbol);
    after.error_count() > before.error_count() || kinds.any(|code| count(after, *code) > count(before, *code))
}

/// These fixes are for a statement that does something else than was meant, so they may change the result.
fn corrects_a_statement(fix: &Fix) -> bool {
    match fix {
        Fix::OnLine(_, fix) => corrects_a_statement(fix),
        _ => matches!(fix, Fix::Write(_) | Fix::Replace { .. } | Fix::Rewrite(_) | Fix::MoveAbove { .. }),
    }
}

impl Analysis {
    /// Whether so many trials stay within `work`.
    pub(crate) fn can_try(&self, count: usize, work: usize) -> bool {
        let lines: usize = self.build.sources().all().map(|file| self.files().get(file).line_count()).sum();
        // An expansion that was cut short may have taken all its steps without making a statement.
        let lost = if self.build.expansion().is_cut_short { EXPANSION_STEPS_WHILE_TYPING as usize / 10 } else { 0 };
        count.saturating_mul(lines.max(self.build.map().statement_count()) + lost) <= work
    }

    /// A fix must not add an error, and a program that ran to its end must still do so, with the same result.
    pub(crate) fn does_no_harm(&self, fix: &Fix, quick_fix: &QuickFix) -> bool {
        let Some(copy) = self.build_after(&quick_fix.edits) else { return false };
        let is_kept = |before: &Vec<u8>| result_of(&copy).is_some_and(|it| it == *before || corrects_a_statement(fix));
        !adds_an_error(self.build.diagnostics(), copy.diagnostics())
            && self.result.get_or_init(|| result_of(&self.build)).as_ref().is_none_or(is_kept)
    }
}
