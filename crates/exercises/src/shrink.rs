//! Taking lines out of a program for as long as it still shows a fault.

use std::ops::Range;

use crate::{Part, Program};

/// Gives a part of `program` from which no line can go. `still_fails` must refuse a program that has errors.
pub fn shrink(mut program: Program, mut still_fails: impl FnMut(&Program) -> bool) -> Program {
    let (mut at, mut kept_in_a_row) = (0, 0);
    // Taking out a use may free a declaration that had to stay before, so this goes round until nothing has changed.
    while kept_in_a_row < program.statements.len() {
        at %= program.statements.len();
        let smaller = removable(&program, at).map(|lines| {
            let mut smaller = program.clone();
            smaller.statements.drain(lines);
            smaller
        });
        match smaller.filter(&mut still_fails) {
            Some(smaller) => (program, kept_in_a_row) = (smaller, 0),
            None => (at, kept_in_a_row) = (at + 1, kept_in_a_row + 1),
        }
    }
    program
}

/// The statements that go with the one at `at`, if it may go.
fn removable(program: &Program, at: usize) -> Option<Range<usize>> {
    let (statements, own) = (&program.statements, &program.statements[at]);
    match own.part {
        Part::Frame | Part::Mend => None,
        Part::Prototype => {
            let is_called = statements.iter().filter(|it| it.operation == own.operation).count() > 1;
            let length = statements[at..].iter().position(|it| it.part == Part::Mend)? + 1;
            (!is_called).then_some(at..at + length)
        }
        // A macro with no body is more than many students' programs were made for.
        Part::Model if statements[at - 1].part == Part::Prototype && statements[at + 1].part == Part::Mend => None,
        Part::Model | Part::Other => Some(at..at + 1),
    }
}
