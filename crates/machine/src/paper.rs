//! The exercises that can be set on a machine, each as the outline of a program.
//!
//! A line of an outline is `conditions > statements`. It is kept if all its conditions hold. A condition is the name
//! of a feature, a topic or a machine, or with `!` in front the lack of one. The first is the feature that the line teaches,
//! as do those of its optional parts.
//! The statements are written as those of a [piece](crate::syllabus), with some more signs:
//!
//! | Sign | Means |
//! |---|---|
//! | `one ~ other` | One of these is drawn |
//! | `[conditions? text]` | The text is there only if they hold |
//! | `{=2..9}`, `{=0..80/8}` | A number in that range, or a multiple of 8 in it |
//! | `{=ADD SUB}` | One of these words; one that the course lists, if there is one |
//! | `{size=2..9}` | The same, and `{size}` repeats it anywhere below |
//! | The condition `COMP` | The course has that instruction of the book, under any name |
//! | The condition `shuffled` | It always holds, and neighbours that have it may change places |
//!
//! A program ends at its `END`, and the next one is a file of its own. A change to an outline needs a new version of the generator.

use toolchain_course::Author;

#[derive(Clone, Copy, Debug)]
pub struct Paper {
    /// One of the machine's names.
    pub name: &'static str,
    /// The features of the syllabus that this model of the machine does not have.
    pub lacks: &'static str,
    /// Those that it cannot have under a course that counts addresses in decimal.
    pub lacks_in_decimal: &'static str,
    /// Whose tables of macros are asked for, unless the course says.
    pub book: Author,
    pub comment_sign: char,
    /// What stands between two operands.
    pub comma: &'static str,
    /// For both passes and for tracing. With the condition `tracing` it reads nothing, and ends.
    pub assembled: Outline,
    pub linked: Outline,
    pub pass_one: Task,
    pub pass_two: Task,
    pub linking: Task,
    /// The features of a program to trace, unless others are chosen.
    pub traced: &'static str,
}

/// Its lists, as all those of a paper, have blanks between their words.
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    /// The features without which it would be no program.
    pub always: &'static str,
    pub text: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct Task {
    /// The further features that it has unless others are chosen. With `branches/BC`, only if the course has that instruction.
    pub usual: &'static str,
    /// The keys of the tables that the student gets, and of those to work out. One without rows is left out.
    pub given: &'static str,
    pub asked: &'static str,
    /// What a student must know of the way in which the answer is written.
    pub hint: &'static str,
}
