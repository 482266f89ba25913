//! The change that a message's help asks for, as data that an editor can carry out.

use std::ops::Range;

use crate::{Control, Origin, Span, Wording};

/// A fix works on the statement that its message is about. An editor finds where that was typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fix {
    /// The text to write in place of the part that is underlined.
    Write(String),
    /// `old` is looked for in the part that is underlined, and then in the rest of the statement.
    Replace {
        old: String,
        new: String,
    },
    /// Every `old` in the statements of the file, but none in quotes or in a comment.
    ReplaceInFile {
        old: String,
        new: String,
    },
    /// A new name for the symbol that is underlined, wherever the body of its macro has it.
    RenameInMacro(String),
    /// A new operation with its operands. The label and the comment stay.
    Rewrite(String),
    /// Several statements in place of one. They use a new variable, whose name gets a number if it is taken.
    ThroughVariable {
        name: &'static str,
        declaration: &'static str,
        steps: Vec<String>,
    },
    DeleteLine,
    /// The sign that makes the line a comment.
    CommentOut(char),
    AddAbove(String),
    AddBelow(String),
    AddAfterStart(String),
    /// A statement to add at the end of the section, where the data is.
    Declare(String),
    /// `END` goes to the last line.
    MoveEnd,
    /// These lines go above the statement.
    MoveAbove {
        first: Span,
        last: Span,
    },
    /// The fix is for another line than the message's, all of which counts as underlined.
    OnLine(Span, Box<Fix>),
}

impl Fix {
    pub fn replace(old: &str, new: impl Into<String>) -> Fix {
        Fix::Replace { old: old.to_string(), new: new.into() }
    }

    pub fn replace_in_file(old: &str, new: &str) -> Fix {
        Fix::ReplaceInFile { old: old.to_string(), new: new.to_string() }
    }

    pub fn on_line(self, line: Span) -> Fix {
        Fix::OnLine(line, Box::new(self))
    }

    pub fn delete(old: &str) -> Fix {
        Fix::replace(old, "")
    }
}

/// Help together with the fixes that follow it. Where it names two ways, there is a fix for each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Advice {
    pub(crate) help: String,
    pub(crate) fixes: Vec<Fix>,
    /// Each control that the help names, in order, with the bytes that name it.
    pub(crate) controls: Vec<(Range<usize>, Control)>,
}

impl Advice {
    pub fn new(help: impl Into<String>, fixes: impl IntoIterator<Item = Fix>) -> Advice {
        Advice { help: help.into(), fixes: fixes.into_iter().collect(), controls: Vec::new() }
    }

    /// Help that names the next control in place of each `{}`. A user's text is added with
    /// [`after`](Advice::after) or [`and`](Advice::and), so it is never taken for either.
    pub fn naming(template: &'static str, controls: impl IntoIterator<Item = Control>) -> Advice {
        let mut pieces = template.split("{}");
        let mut advice = Advice::from(pieces.next().unwrap_or_default());
        for (control, piece) in controls.into_iter().zip(pieces) {
            let start = advice.help.len();
            advice.help += &control.to_string();
            advice.controls.push((start..advice.help.len(), control));
            advice.help += piece;
        }
        advice
    }

    pub(crate) fn worded(&self, wording: Wording) -> String {
        let mut help = self.help.clone();
        for (bytes, control) in self.controls.iter().rev() {
            help.replace_range(bytes.clone(), &wording.name(control));
        }
        help
    }

    /// For a part that is underlined and misspelt.
    pub fn did_you_mean(meant: &str) -> Advice {
        Advice::new(format!("did you mean `{meant}`?"), [Fix::Write(meant.to_string())])
    }

    /// For a misspelt word that need not be all of what is underlined.
    pub fn misspelt(typed: &str, meant: &str) -> Advice {
        Advice { fixes: vec![Fix::replace(typed, meant)], ..Advice::did_you_mean(meant) }
    }

    /// For a part that is underlined and has one right spelling.
    pub fn write(text: String) -> Advice {
        Advice::new(format!("write `{text}`"), [Fix::Write(text)])
    }

    /// Help that ends in the statement as it should be.
    pub fn rewrite(lead: &str, statement: String) -> Advice {
        Advice::new(format!("{lead} `{statement}`"), [Fix::Rewrite(statement)])
    }

    /// For a label that two expansions of one line have both defined.
    pub fn label_of_each_expansion(name: &str, first: Origin, second: Origin) -> Option<Advice> {
        (first.line == second.line && first.call != second.call).then(|| {
            let help = format!(
                "write `${name}` throughout the macro, so that each expansion gets a label of its own; if the calls \
                give this name, give each another"
            );
            Advice::new(help, [Fix::RenameInMacro(format!("${name}"))])
        })
    }

    /// `unclosed` is the bracket and what belongs inside it.
    pub fn close_bracket(unclosed: &str) -> Advice {
        let unclosed = unclosed.trim_end();
        Advice::new("add a `)`", [Fix::replace(unclosed, format!("{unclosed})"))])
    }

    pub fn for_step_limit(is_in_loop: bool) -> Advice {
        let template = match is_in_loop {
            true => "check that the loop can end; if it only needs longer, raise {}, or use 0 for no limit",
            false => "raise the limit with {}",
        };
        Advice::naming(template, [Control::NewStepLimit])
    }

    pub fn comment_out(sign: char) -> Advice {
        Advice::new(format!("put `{sign}` in front of it to make it a comment"), [Fix::CommentOut(sign)])
    }

    /// Puts more words in front of the help.
    pub fn after(mut self, words: &str) -> Advice {
        self.help.insert_str(0, words);
        for (bytes, _) in &mut self.controls {
            *bytes = bytes.start + words.len()..bytes.end + words.len();
        }
        self
    }

    /// Adds more words to the help, and more fixes.
    pub fn and(mut self, words: &str, fixes: impl IntoIterator<Item = Fix>) -> Advice {
        self.help += words;
        self.fixes.extend(fixes);
        self
    }
}

impl From<String> for Advice {
    fn from(help: String) -> Advice {
        Advice::new(help, [])
    }
}

impl From<&str> for Advice {
    fn from(help: &str) -> Advice {
        Advice::new(help, [])
    }
}
