//! The three stages, and what the keys need of each.

mod assemble;
mod expand;
mod run;

use toolchain_pipeline::Program;
use toolchain_source::{CallId, StatementId};

pub(crate) use self::assemble::Assemble;
pub(crate) use self::expand::{Expand, Recording};
pub(crate) use self::run::Run;
use crate::breakpoints::Breakpoints;
use crate::pane::Pane;

/// Why no step was taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// With a sentence that says so.
    Limit(&'static str),
    /// A `READ` needs a value for the place with this name.
    Input(String),
    /// The stage's narration has the message.
    Fault,
}

/// What stepping over takes from here.
pub(crate) enum Over {
    Steps(usize),
    Call(CallId),
}

/// A watched name's value, and whether the last step assigned to it.
pub(crate) struct Watched {
    pub(crate) value: String,
    pub(crate) is_fresh: bool,
}

/// A stage stands between two steps: it tells what the last did, and points at the next.
pub(crate) trait Stage {
    fn step(&mut self) -> Result<(), Halt>;
    fn step_back(&mut self) -> Result<(), Halt>;
    fn restart(&mut self);

    /// The innermost call that the next step belongs to.
    fn call(&self) -> Option<CallId>;
    fn over(&self) -> Over;

    /// Called before a run of steps, so that [`Stage::is_at_breakpoint`] can be quick.
    fn set_breakpoints(&mut self, breakpoints: &Breakpoints);
    fn is_at_breakpoint(&self) -> bool;
    /// None if the name means nothing here.
    fn watch(&self, name: &str) -> Option<Watched>;

    /// The counters, for the top line.
    fn status(&self) -> String;
    fn narration(&self) -> String;
    /// The main pane comes first.
    fn panes(&self) -> Vec<Pane<'_>>;
}

/// Over the outermost call whose first statement this is; else one step.
fn over_statement(program: &Program, statement: Option<StatementId>, previous: Option<StatementId>) -> Over {
    let map = program.map();
    let call_of = |statement: Option<StatementId>| map.origin(statement?).call;
    // Calls are numbered as they start, so one that started after the previous statement's has a higher number.
    let chain = std::iter::successors(call_of(statement), |call| map.calls[call.index()].origin.call);
    chain.take_while(|call| Some(*call) > call_of(previous)).last().map_or(Over::Steps(1), Over::Call)
}
