//! The three stages, and what a motion needs of each.

mod assemble;
mod expand;
mod run;

use toolchain_machine::Watched;
use toolchain_machine::pane::{Breakpoint, Pane};
use toolchain_pipeline::Build;
use toolchain_source::{CallId, Control, Span, StatementId};

pub(crate) use self::assemble::Assemble;
pub(crate) use self::expand::{Expand, Recording};
pub(crate) use self::run::Run;
use crate::breakpoints::Breakpoints;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StageName {
    Expand,
    Assemble,
    Run,
}

impl StageName {
    pub const ALL: [StageName; 3] = [StageName::Expand, StageName::Assemble, StageName::Run];

    pub fn title(self) -> &'static str {
        match self {
            StageName::Expand => "Expand",
            StageName::Assemble => "Assemble",
            StageName::Run => "Run",
        }
    }
}

/// Each stage keeps its own position while another is shown.
pub(crate) struct Stages<'a> {
    pub(crate) expand: Expand<'a>,
    pub(crate) assemble: Assemble<'a>,
    pub(crate) run: Run<'a>,
}

impl Stages<'_> {
    pub(crate) fn get(&self, name: StageName) -> &dyn Stage {
        match name {
            StageName::Expand => &self.expand,
            StageName::Assemble => &self.assemble,
            StageName::Run => &self.run,
        }
    }

    pub(crate) fn get_mut(&mut self, name: StageName) -> &mut dyn Stage {
        match name {
            StageName::Expand => &mut self.expand,
            StageName::Assemble => &mut self.assemble,
            StageName::Run => &mut self.run,
        }
    }
}

/// Why no step was taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// With a sentence that says so.
    Limit(&'static str),
    /// The stage can go no further. The sentence has a `{}` for each control that leads on from here.
    Advice(&'static str, Vec<Control>),
    /// A `READ` needs a value for the place with this name.
    Input(String),
    /// The stage's narration has the message.
    Fault,
}

/// How far "step over" goes from the present position: so many steps, or to the end of a macro call.
pub(crate) enum Over {
    Steps(usize),
    Call(CallId),
}

/// A stage stands between two steps: it tells what the last did, and points at the next.
pub(crate) trait Stage {
    fn step(&mut self) -> Result<(), Halt>;
    fn step_back(&mut self) -> Result<(), Halt>;
    fn restart(&mut self);
    /// How many steps have been taken.
    fn position(&self) -> u64;
    /// How many steps there are from the start, as far as that is known.
    fn step_count(&self) -> u64;

    /// The innermost call that the next step belongs to.
    fn call(&self) -> Option<CallId>;
    fn over(&self) -> Over;

    /// Called before a run of steps, so that [`Stage::is_at_breakpoint`] can be quick.
    fn set_breakpoints(&mut self, breakpoints: &Breakpoints);
    /// Where it stops for `place`, if that is the only breakpoint set. None if no line from there on has a step.
    fn landing(&self, place: Breakpoint) -> Option<Breakpoint> {
        Some(place)
    }
    fn is_at_breakpoint(&self) -> bool;
    /// None if the name means nothing here.
    fn watch(&self, name: &str) -> Option<Watched>;

    /// The counters, for the top line.
    fn status(&self) -> String;
    fn narration(&self) -> String;
    /// The line of the program that the last step worked on, in the stages that translate.
    fn last_line(&self) -> Option<Span> {
        None
    }
    /// The main pane comes first.
    fn panes(&self) -> Vec<Pane<'_>>;
}

/// Over the outermost call whose first statement this is; else one step.
fn over_statement(build: &Build, statement: Option<StatementId>, previous: Option<StatementId>) -> Over {
    let map = build.map();
    let call_of = |statement: Option<StatementId>| map.origin(statement?).call;
    // Calls are numbered as they start, so one that started after the previous statement's has a higher number.
    let chain = std::iter::successors(call_of(statement), |call| map.calls[call.index()].origin.call);
    chain.take_while(|call| Some(*call) > call_of(previous)).last().map_or(Over::Steps(1), Over::Call)
}
