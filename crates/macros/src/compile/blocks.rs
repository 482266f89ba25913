//! Matching `IF`, `WHILE`, `REPT` and `IRP` with what closes them.

use toolchain_source::{Advice, Code, Fix};

use crate::MAX_NESTING;
use crate::definition::{Action, Row};
use crate::problem::{Problem, too_deep};
use crate::vocabulary::Directive;

/// The blocks that are open, outermost first: what opened each, and on which row.
#[derive(Default)]
pub(super) struct Blocks(Vec<(Directive, usize)>);

pub(crate) fn closer(opener: Directive) -> Directive {
    match opener {
        Directive::If | Directive::Else => Directive::Endif,
        Directive::While => Directive::Endw,
        _ => Directive::Endm,
    }
}

fn unclosed(opener: Directive) -> Problem {
    let message = format!("this `{}` has no `{}`", opener.name(), closer(opener).name());
    Problem::new(Code::UnmatchedBlock, 0..0, message).help("close each block before the one around it")
}

pub(crate) fn stray(directive: Directive) -> Problem {
    let opener = match directive {
        Directive::Else | Directive::Endif => "`IF`",
        Directive::Endw => "`WHILE`",
        Directive::Endm => "`MACRO`, `REPT` or `IRP`",
        _ => "`MACRO`",
    };
    // The word of a block is more likely to stand for another one than to be too many.
    let removal = (directive == Directive::Mend).then(|| Fix::Write(String::new()));
    Problem::new(Code::UnmatchedBlock, 0..0, format!("this `{}` has no open {opener} before it", directive.name()))
        .help(Advice::new("remove it, or add the line that it belongs to", removal))
}

fn aim(row: &mut Row, target: usize) {
    if let Action::JumpUnless { to, .. }
    | Action::Jump { to }
    | Action::Rept { end: to, .. }
    | Action::Irp { end: to, .. } = &mut row.action
    {
        *to = target;
    }
}

impl Blocks {
    /// The place in the stack of the block that `directive` would close or continue.
    fn partner(&self, directive: Directive) -> Option<usize> {
        self.0.iter().rposition(|(opener, _)| match directive {
            Directive::Else => *opener == Directive::If,
            _ => closer(*opener) == directive,
        })
    }

    pub(super) fn is_stray(&self, directive: Directive) -> bool {
        matches!(directive, Directive::Else | Directive::Endif | Directive::Endw) && self.partner(directive).is_none()
    }

    /// Takes in the last of `rows`. Returns the row that opened the block it closes, if it does,
    /// and adds each mistake to `problems` with its row.
    pub(super) fn add(
        &mut self,
        directive: Directive,
        rows: &mut [Row],
        problems: &mut Vec<(usize, Problem)>,
    ) -> Option<usize> {
        let row = rows.len() - 1;
        match directive {
            Directive::If | Directive::While | Directive::Rept | Directive::Irp => {
                problems.extend((self.0.len() == MAX_NESTING).then(|| (row, too_deep("blocks", 0..0))));
                self.0.push((directive, row));
                return None;
            }
            Directive::Else | Directive::Endif | Directive::Endw | Directive::Endm => {}
            _ => return None,
        }
        let Some(partner) = self.partner(directive) else {
            problems.push((row, stray(directive)));
            return None;
        };
        self.close_from(partner + 1, problems);
        let (_, start) = self.0.pop()?;
        aim(&mut rows[start], if directive == Directive::Endm { row } else { row + 1 });
        match directive {
            Directive::Else => self.0.push((directive, row)),
            Directive::Endw => aim(&mut rows[row], start),
            Directive::Endm => rows[row].action = Action::Endm { start },
            _ => {}
        }
        Some(start)
    }

    pub(super) fn is_too_deep(&self) -> bool {
        self.0.len() > MAX_NESTING
    }

    /// Reports the blocks from this depth inwards as unclosed.
    pub(super) fn close_from(&mut self, depth: usize, problems: &mut Vec<(usize, Problem)>) {
        problems.extend(self.0.drain(depth..).map(|(opener, row)| (row, unclosed(opener))));
    }
}
