//! Finding out that a table would be right under another course: one with other codes, or with longer instructions.

use std::cell::OnceCell;

use toolchain_course::Change;
use toolchain_machine::compare::{Finding, Findings};
use toolchain_marking::Marked;
use toolchain_pipeline::{Build, Goal};
use toolchain_sheets::{Line, Sheet};

use super::AnswerKey;
use super::asked::Asked;

/// Other codes can hide other lengths, and the other way round, so one guess may lead to the next.
const MOST_GUESSES: usize = 3;
/// Each guess builds and marks the program again, which is worth it only for one that was worked out by hand.
const MOST_STATEMENTS: usize = 5_000;

impl AnswerKey {
    /// The `findings` of a table, or else the one finding that it follows another course.
    pub(super) fn unless_renumbered(
        &self,
        findings: Findings,
        asked: &Asked,
        marked: &Marked,
        sheets: &[Sheet],
    ) -> Findings {
        let Some((changes, optab)) = self.renumbering(asked, marked, sheets).zip(self.build.machine().optab()) else {
            return findings;
        };
        let has_lengths = changes.iter().any(|change| change.length.is_some());
        let (subject, what) =
            if has_lengths { ("the instructions", "lengths and codes") } else { ("the codes", "codes") };
        let (course, [mine, right]) = (self.build.settings().course(), optab.contrast(&changes));
        let ignored = course.filter(|_| optab.are_the_books(&changes));
        let reason = match ignored {
            Some(course) => {
                format!("your table has the book's {what}, but the course in {} has its own", course.title())
            }
            None => format!("your table keeps to its own {what} throughout, and has no other fault"),
        };
        let whole = Finding { subject: subject.into(), row: marked.first_line, mine, right, source: None, reason };
        // A finding that is the only one anyway says more about its row, so it stays.
        let findings = if findings.count() == 1 && !has_lengths { findings } else { findings.summed_up(whole) };
        if ignored.is_some() { findings } else { findings.right_under(optab.lines_to_add(&changes, course)) }
    }

    /// The changes under which the table `asked` is right. `marked` is how it has fared in `sheets` without them.
    fn renumbering(&self, asked: &Asked, marked: &Marked, sheets: &[Sheet]) -> Option<Vec<Change>> {
        let is_worth_it = asked.table.phase.is_of_a_machine() && self.size(asked) <= MOST_STATEMENTS;
        let first_line = marked.first_line.filter(|_| is_worth_it && !marked.is_right());
        let lines = sheets.iter().find(|sheet| Some(sheet.file()) == first_line.map(|line| line.file))?.lines();
        let mut changes = self.guess(asked, lines, marked);
        // One wrong code in one row is a slip, and shows no system.
        let differences: usize = marked.findings.iter().map(|finding| 1 + finding.also_count).sum();
        if differences < 2 && changes.iter().all(|change| change.length.is_none()) {
            return None;
        }
        let mut tried = 0;
        for _ in 0..MOST_GUESSES {
            if std::mem::replace(&mut tried, changes.len()) == changes.len() {
                break;
            }
            let trial = self.under(&changes);
            let place = trial.markable().iter().position(|it| it.key == asked.key)?;
            let marked = trial.mark_sheets(sheets).swap_remove(place)?;
            if marked.is_right() {
                return Some(Change::merged(changes));
            }
            changes.extend(trial.guess(asked, lines, &marked));
        }
        None
    }

    fn guess(&self, asked: &Asked, lines: &[Line], marked: &Marked) -> Vec<Change> {
        match self.build.machine().optab().filter(|_| asked.table.key == "optab") {
            Some(optab) => {
                let codes = marked.cells.iter().filter(|cell| ["code", "opcode"].contains(&cell.column));
                codes.filter_map(|cell| optab.change_for(&cell.row, &cell.yours)).collect()
            }
            None => self.build.program().renumbering(asked.key, lines, marked),
        }
    }

    fn under(&self, changes: &[Change]) -> AnswerKey {
        let mut settings = self.build.settings().trying(self.build.machine(), changes);
        settings.needs_no_code = true;
        let build = Build::new(self.build.sources().clone(), &settings, Goal::Program, &mut ());
        AnswerKey {
            asked: self.asked.clone(),
            build,
            book: self.book,
            macros: OnceCell::new(),
            results: OnceCell::new(),
        }
    }
}
