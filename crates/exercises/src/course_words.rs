//! An outline has the book's words, and an exercise must have those of the course.

use toolchain_course::{Optab, Section};
use toolchain_machine::Machine;

use crate::Statement;

/// A course that lists fewer instructions only changes some of the book's.
const FEWEST_OF_A_TABLE: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct CourseWords(Option<&'static Optab>);

impl CourseWords {
    pub(crate) fn of(machine: &dyn Machine) -> CourseWords {
        CourseWords(machine.optab())
    }

    /// The names and rows under which the course lists what the book calls `word`.
    fn listed(self, word: &str) -> Vec<(&'static str, usize)> {
        let Some((optab, meant)) = self.0.zip(self.row_of(word)) else { return Vec::new() };
        optab.listed().filter(|(_, row)| optab[*row].is_usable() && optab[*row].meaning == Some(meant)).collect()
    }

    fn row_of(self, word: &str) -> Option<usize> {
        let sections = [Section::Instructions, Section::Registers, Section::Conditions];
        sections.into_iter().find_map(|section| self.0?.named(section, word))
    }

    /// Whether the word still means what the book says. A word that is in no table does.
    fn keeps_meaning(self, word: &str) -> bool {
        self.0
            .zip(self.row_of(word))
            .is_none_or(|(optab, row)| optab[row].is_usable() && optab[row].meaning == Some(row))
    }

    /// Whether the course lists so many instructions that its students will know no others.
    pub(crate) fn is_whole_table(self) -> bool {
        let instructions =
            |optab: &Optab| optab.listed().filter(|(_, row)| optab[*row].section == Section::Instructions).count();
        self.0.is_some_and(|optab| instructions(optab) >= FEWEST_OF_A_TABLE)
    }

    pub(crate) fn has(self, word: &str) -> bool {
        !self.listed(word).is_empty() || !self.is_whole_table() && self.keeps_meaning(word)
    }

    /// Those that the course lists, or else those that it leaves as they are, or else all.
    pub(crate) fn best_of<'a>(self, words: impl Iterator<Item = &'a str> + Clone) -> Vec<&'a str> {
        let is_implied = |optab: &Optab, word| {
            optab.listed().any(|(_, row)| optab[row].implied.is_some_and(|it| Some(it) == self.row_of(word)))
        };
        let implied = words.clone().filter(|word| self.0.is_some_and(|optab| is_implied(optab, word)));
        let listed = words.clone().filter(|word| !self.listed(word).is_empty());
        let usable = words.clone().filter(|word| self.keeps_meaning(word));
        [listed.collect(), implied.collect(), usable.collect()]
            .into_iter()
            .find(|it: &Vec<_>| !it.is_empty())
            .unwrap_or_else(|| words.collect())
    }

    /// Fails with the word for which the course has none.
    pub(crate) fn respelt(self, mut statement: Statement) -> Result<Statement, String> {
        let Some(optab) = self.0 else { return Ok(statement) };
        let word = statement.operation.trim_start_matches('+');
        let first = statement.operands.first().and_then(|operand| self.row_of(operand));
        let leaves_first_out = |row: usize| first.is_some() && optab[row].implied == first;

        let rank =
            |(name, row): &(&str, usize)| (*name != word, !leaves_first_out(*row), optab[*row].implied.is_some());
        // `LOAD` may name another register than its own, but `JMP` no other condition.
        let fits = |(_, row): &(&str, usize)| {
            leaves_first_out(*row) || optab[*row].implied.is_none_or(|it| optab[it].section == Section::Registers)
        };
        match self.listed(word).into_iter().filter(fits).min_by_key(rank) {
            Some((name, row)) => {
                statement.operation = statement.operation.replace(word, name);
                statement.operands.drain(..usize::from(leaves_first_out(row)));
            }
            None if self.keeps_meaning(word) => {}
            None => return Err(word.to_string()),
        }
        for operand in statement.operands.iter_mut().filter(|operand| optab.operation_named(operand).is_none()) {
            let names = self.listed(operand);
            if let Some((name, _)) = names.first().filter(|_| names.iter().all(|(name, _)| name != operand)) {
                *operand = name.to_string();
            }
        }
        Ok(statement)
    }
}
