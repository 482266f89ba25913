//! Runs of steps. A long one is taken a slice at a time, so that a front end can stay live.

use std::ops::Range;

use toolchain_source::Wording;

use crate::stages::{Halt, Stage};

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

/// Why [`Stepper::advance`](crate::Stepper::advance) took no more steps.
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

pub(crate) const AT_A_BREAKPOINT: &str = "Stopped at a breakpoint.";

#[derive(Clone, Debug)]
pub(crate) enum Until {
    /// It stands at a breakpoint already.
    Now,
    Steps(usize),
    /// The next step belongs to none of the calls with these indices.
    Outside(Range<usize>),
    Breakpoint,
    Position(u64),
    End,
}

/// A motion that has not ended.
pub(crate) struct Underway {
    pub(crate) until: Until,
    pub(crate) is_forward: bool,
}

impl Underway {
    /// Takes one step, and says why to stop if there is a reason.
    pub(crate) fn step(&mut self, stage: &mut dyn Stage, watches: &[String], wording: Wording) -> Option<Pause> {
        let stepped = match self.until {
            Until::Now => Ok(()),
            _ if self.is_forward => stage.step(),
            _ => stage.step_back(),
        };
        match stepped {
            Err(Halt::Limit(sentence)) => return Some(Pause::Stopped(sentence.to_string())),
            Err(Halt::Advice(template, controls)) => return Some(Pause::Stopped(wording.sentence(template, controls))),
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
            Until::Now | Until::Outside(_) | Until::Breakpoint => {}
        }
        if stage.is_at_breakpoint() {
            return Some(Pause::Stopped(AT_A_BREAKPOINT.to_string()));
        }
        let assigned = watches.iter().find(|name| stage.watch(name).is_some_and(|watched| watched.is_fresh));
        assigned.map(|name| Pause::Stopped(format!("Stopped at an assignment to {name}.")))
    }
}
