//! Runs of steps. A long one is taken a slice at a time, so that the screen stays live.

use std::ops::Range;

use toolchain_source::CallId;

use super::App;
use crate::stages::{Halt, Over};

#[derive(Clone, Debug)]
pub(super) enum Goal {
    Steps(usize),
    /// Until the next step belongs to none of the calls with these indices.
    Leave(Range<usize>),
    Breakpoint,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Motion {
    goal: Goal,
    is_forward: bool,
}

impl App<'_> {
    pub(crate) fn is_moving(&self) -> bool {
        self.motion.is_some()
    }

    pub(super) fn start(&mut self, goal: Goal, is_forward: bool) {
        /// A short run ends before the next key is looked at, so that typing ahead pauses nothing.
        const FIRST_SLICE: usize = 10_000;
        if !matches!(goal, Goal::Steps(1) | Goal::End) {
            self.stages.current_mut().set_breakpoints(&self.choices.breakpoints);
        }
        self.view.follow_the_steps(self.stages.index);
        self.motion = Some(Motion { goal, is_forward });
        self.advance(FIRST_SLICE);
    }

    pub(super) fn step_over(&mut self) {
        match self.stages.current().over() {
            Over::Steps(count) => self.start(Goal::Steps(count), true),
            Over::Call(call) => self.start(self.leaving(call), true),
        }
    }

    pub(super) fn step_out(&mut self) {
        match self.stages.current().call() {
            Some(call) => self.start(self.leaving(call), true),
            None => self.notice = "This is not inside a macro call.".to_string(),
        }
    }

    /// Calls are numbered as they start, so those within one follow it without a gap.
    fn leaving(&self, call: CallId) -> Goal {
        let calls = &self.subject.program.map().calls[call.index()..];
        let inner = calls[1..].iter().take_while(|later| later.depth > calls[0].depth).count();
        Goal::Leave(call.index()..call.index() + 1 + inner)
    }

    /// Takes up to so many steps of the run that is under way.
    pub(crate) fn advance(&mut self, most_steps: usize) {
        let Some(mut motion) = self.motion.take() else { return };
        for _ in 0..most_steps {
            let stage = self.stages.current_mut();
            match if motion.is_forward { stage.step() } else { stage.step_back() } {
                Err(Halt::Limit(sentence)) => return self.notice = sentence.to_string(),
                Err(Halt::Input(target)) => return self.ask_for_value(&target, motion),
                Err(Halt::Fault) => return,
                Ok(()) => {}
            }
            match &mut motion.goal {
                Goal::Steps(..=1) => return,
                Goal::Steps(left) => *left -= 1,
                Goal::Leave(calls) if !stage.call().is_some_and(|call| calls.contains(&call.index())) => return,
                Goal::End => continue,
                Goal::Leave(_) | Goal::Breakpoint => {}
            }
            if stage.is_at_breakpoint() {
                return self.notice = "Stopped at a breakpoint.".to_string();
            }
            if let Some(name) = self.choices.watches.iter().find(|name| stage.watch(name).is_some_and(|it| it.is_fresh))
            {
                return self.notice = format!("Stopped at an assignment to {name}.");
            }
        }
        self.motion = Some(motion);
    }

    pub(super) fn resume(&mut self, motion: Motion) {
        self.start(motion.goal, motion.is_forward);
    }
}
