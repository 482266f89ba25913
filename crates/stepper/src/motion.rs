//! Runs of steps. A long one is taken a slice at a time, so that a front end can stay live.

use std::ops::Range;

use toolchain_source::CallId;

use crate::Stepper;
use crate::stages::{Halt, Over, Stage};
use crate::stepper::Choices;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    Step,
    StepBack,
    /// Over a macro call or a definition.
    Over,
    /// Out of the macro call.
    Out,
    /// On to a breakpoint, or to an assignment to a watched name.
    Continue,
    ContinueBack,
    /// On past any breakpoint.
    ToEnd,
    ToStart,
    /// To the moment after so many steps from the start, past any breakpoint.
    ToStep(u64),
}

/// Why [`Stepper::advance`] took no more steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// The slice is used up. The next one goes on.
    Unfinished,
    /// The narration tells all that there is to say.
    Arrived,
    /// With a sentence that says why it stopped here.
    Stopped(String),
    /// The place with this name needs a value. Once it has been given, the next slice goes on.
    Input(String),
}

#[derive(Clone, Debug)]
enum Until {
    Steps(usize),
    /// The next step belongs to none of the calls with these indices.
    Outside(Range<usize>),
    Breakpoint,
    Position(u64),
    End,
}

/// A motion that has not ended.
pub(crate) struct Underway {
    until: Until,
    is_forward: bool,
}

impl Stepper {
    /// Replaces any motion that is under way. [`Stepper::advance`] then takes the steps.
    pub fn start(&mut self, motion: Motion) -> Result<(), &'static str> {
        let until = match motion {
            Motion::Step | Motion::StepBack => Until::Steps(1),
            Motion::Over => match self.current().over() {
                Over::Steps(count) => Until::Steps(count),
                Over::Call(call) => self.outside(call),
            },
            Motion::Out => self.outside(self.current().call().ok_or("This is not inside a macro call.")?),
            Motion::Continue | Motion::ContinueBack => Until::Breakpoint,
            Motion::ToEnd => Until::End,
            Motion::ToStep(target) => {
                self.head_for(target);
                return Ok(());
            }
            Motion::ToStart => {
                self.with_current(|stage, _| stage.restart());
                self.pause();
                return Ok(());
            }
        };
        if !matches!(until, Until::Steps(1) | Until::End) {
            self.with_current(|stage, choices| stage.set_breakpoints(&choices.breakpoints));
        }
        self.underway =
            Some(Underway { until, is_forward: !matches!(motion, Motion::StepBack | Motion::ContinueBack) });
        Ok(())
    }

    /// Takes up to so many steps of the motion that is under way.
    pub fn advance(&mut self, most_steps: usize) -> Pause {
        let Some(mut underway) = self.underway.take() else { return Pause::Arrived };
        let pause = self.with_current(|stage, choices| (0..most_steps).find_map(|_| underway.step(stage, choices)));
        let pause = pause.unwrap_or(Pause::Unfinished);
        self.underway = matches!(pause, Pause::Unfinished | Pause::Input(_)).then_some(underway);
        pause
    }

    pub fn is_underway(&self) -> bool {
        self.underway.is_some()
    }

    /// Gives up the motion that is under way.
    pub fn pause(&mut self) {
        self.underway = None;
    }

    /// A long way back is taken forwards from the start, because a run keeps only its latest steps.
    fn head_for(&mut self, target: u64) {
        const LONGEST_WAY_BACK: u64 = 100_000;
        if self.position().saturating_sub(target) > target.min(LONGEST_WAY_BACK) {
            self.with_current(|stage, _| stage.restart());
        }
        let is_forward = target > self.position();
        self.underway = (target != self.position()).then_some(Underway { until: Until::Position(target), is_forward });
    }

    /// Calls are numbered as they start, so those within one follow it without a gap.
    fn outside(&self, call: CallId) -> Until {
        let calls = &self.build().map().calls[call.index()..];
        let inner = calls[1..].iter().take_while(|later| later.depth > calls[0].depth).count();
        Until::Outside(call.index()..call.index() + 1 + inner)
    }
}

impl Underway {
    /// Takes one step, and says why to stop if there is a reason.
    fn step(&mut self, stage: &mut dyn Stage, choices: &Choices) -> Option<Pause> {
        match if self.is_forward { stage.step() } else { stage.step_back() } {
            Err(Halt::Limit(sentence)) => return Some(Pause::Stopped(sentence.to_string())),
            Err(Halt::Input(target)) => return Some(Pause::Input(target)),
            Err(Halt::Fault) => return Some(Pause::Arrived),
            Ok(()) => {}
        }
        match &mut self.until {
            Until::Steps(..=1) => return Some(Pause::Arrived),
            Until::Steps(left) => *left -= 1,
            Until::Outside(calls) if !stage.call().is_some_and(|call| calls.contains(&call.index())) => {
                return Some(Pause::Arrived);
            }
            Until::Position(target) => return (stage.position() == *target).then_some(Pause::Arrived),
            Until::End => return None,
            Until::Outside(_) | Until::Breakpoint => {}
        }
        if stage.is_at_breakpoint() {
            return Some(Pause::Stopped("Stopped at a breakpoint.".to_string()));
        }
        let assigned = choices.watches.iter().find(|name| stage.watch(name).is_some_and(|watched| watched.is_fresh));
        assigned.map(|name| Pause::Stopped(format!("Stopped at an assignment to {name}.")))
    }
}
