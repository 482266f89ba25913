//! What a user can set or press. A library names it as data, and each front end has its own words for it.

use std::fmt::{self, Display};

/// It is displayed as the command line and the terminal's stepper call it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    /// The choice of the machine.
    AnyMachine,
    /// That choice, set to one of the machines' names.
    Machine(&'static str),
    SinglePass,
    TwoMacroPasses,
    OnlyCompSetsCc,
    ConditionsFromZero,
    SwapDl,
    Strict,
    LoadAddress,
    DirectFallback,
    IgnoreLengths,
    NewStepLimit,
    ExpansionLimit,
    NewExpansionLimit,
    /// The file that has a student's LITTAB.
    Littab,
    /// Any file of macros, with its article.
    Library,
    /// A whole clause, which tells the user to make "it" a library.
    MakeLibrary,
    /// Where the values of a run are given, with its preposition.
    Input,
    /// The explanation of a word.
    Explain(String),
    /// Where the machine's mnemonics are listed.
    Mnemonics,
    /// The two ways to see what the macro processor alone makes of a file.
    MacrosOnly,
    /// A command that only the command line has, with its arguments.
    Command(&'static str),

    Step,
    StepBack,
    Continue,
    ContinueBack,
    ToStart,
    /// The stepper's stage with this number, counted from 1.
    Stage(usize),
    Messages,
    Editor,
    Separator,
    Relocatable,
    Masks,
    /// The file that a student's own program is known to work on.
    Sample,
    /// What is typed at the prompts of a student's own program.
    Keyboard,
    /// The command that runs a student's own program.
    RunCommand,
    TimeLimit,
    /// The command that makes an exercise. Without `features` it has the usual ones.
    Exercise {
        topic: &'static str,
        machine: &'static str,
        features: Option<String>,
        seed: u64,
    },
    /// The command that marks a student's `tables` for the program that is made of `files`.
    Compare {
        tables: String,
        files: Vec<String>,
    },
}

impl Display for Control {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Control::AnyMachine => "`--machine`",
            Control::Machine(name) => return write!(out, "`--machine {name}`"),
            Control::SinglePass => "`--single-pass`",
            Control::TwoMacroPasses => "`--macro-passes 2`",
            Control::OnlyCompSetsCc => "`--cc comp-only`",
            Control::ConditionsFromZero => "`--condition-base 0`",
            Control::SwapDl => "`--swap-dl`",
            Control::Strict => "`--strict`",
            Control::LoadAddress => "`--at`",
            Control::DirectFallback => "`--direct-fallback`",
            Control::IgnoreLengths => "`--ignore-lengths`",
            Control::Separator => "`--separator`",
            Control::Relocatable => "`--relocatable`",
            Control::Masks => "`--relocation mask`",
            Control::Sample => "`--input FILE`",
            Control::Keyboard => "`--stdin TEXT`",
            Control::RunCommand => "`--run CMD`",
            Control::TimeLimit => "`--timeout`",
            Control::NewStepLimit => "`--max-steps N`",
            Control::ExpansionLimit => "`--max-expansion`",
            Control::NewExpansionLimit => "`--max-expansion N`",
            Control::Littab => "`--littab FILE`",
            Control::Library => "a `--lib` file",
            Control::MakeLibrary => "pass it with `--lib`",
            Control::Input => "on standard input or with `--input \"3 4\"`",
            Control::Explain(word) => return write!(out, "`toolchain explain {word}`"),
            Control::Mnemonics => "`toolchain show optab FILE`",
            Control::MacrosOnly => "`toolchain expand` and `toolchain show macros`",
            Control::Command(words) => return write!(out, "`toolchain {words}`"),
            Control::Exercise { topic, machine, features, seed } => {
                let with = features.as_ref().map(|features| format!(" --with {features}")).unwrap_or_default();
                return write!(out, "`toolchain exercise {topic} --machine {machine}{with} --seed {seed}`");
            }
            Control::Compare { tables, files } => {
                let (first, with) = (files.iter().take(1), files.iter().skip(1).map(|file| format!(" --with {file}")));
                let (first, with): (String, String) = (first.cloned().collect(), with.collect());
                return write!(out, "`toolchain compare {tables} {first} answer.txt{with}`");
            }
            Control::Step => "→",
            Control::StepBack => "←",
            Control::Continue => "c",
            Control::ContinueBack => "C",
            Control::ToStart => "Home",
            Control::Stage(number) => return write!(out, "{number}"),
            Control::Messages => "m",
            Control::Editor => "e",
        })
    }
}

/// A front end's words for each control. The default is how a control is displayed.
#[derive(Clone, Copy, Debug)]
pub struct Wording(fn(&Control) -> String);

impl Default for Wording {
    fn default() -> Wording {
        Wording(Control::to_string)
    }
}

impl Wording {
    pub const fn new(name: fn(&Control) -> String) -> Wording {
        Wording(name)
    }

    pub fn name(self, control: &Control) -> String {
        self.0(control)
    }

    /// The sentence with the name of the next control in place of each `{}`.
    pub fn sentence(self, template: &'static str, controls: impl IntoIterator<Item = Control>) -> String {
        crate::Advice::naming(template, controls).worded(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Advice, Code, Diagnostic};

    #[test]
    fn only_a_control_is_reworded_and_never_a_users_text_that_looks_like_one() {
        let typed = "`--strict` {}";
        let advice = Advice::naming(", or {} and {}", [Control::Strict, Control::Machine("sic")]);
        let mut message = Diagnostic::unplaced(Code::Mnote, typed)
            .advice(advice.after(typed).and(typed, []))
            .note(typed)
            .advice_as_note(Advice::naming("see {}", [Control::Strict]));
        assert_eq!(message.help, Some(format!("{typed}, or `--strict` and `--machine sic`{typed}")));
        message.reword(Wording::new(|control| format!("{control:?}")));
        assert_eq!(message.help, Some(format!("{typed}, or Strict and Machine(\"sic\"){typed}")));
        assert_eq!((&*message.message, message.notes), (typed, vec![typed.to_string(), "see Strict".to_string()]));
    }
}
