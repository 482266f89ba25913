//! Whether a breakpoint will stop anything. It is tried on a second copy of the stage, so the answer is the stage's own.

use toolchain_machine::pane::Breakpoint;
use toolchain_source::Control;

use crate::breakpoints::Breakpoints;
use crate::stages::{Halt, Stage};
use crate::{StageName, Stepper};

/// A run may never end, so the trial gives up here.
const MOST_STEPS_TRIED: u64 = 200_000;

enum Forecast {
    Ahead,
    /// Only at or before the present step.
    Behind,
    Never,
    /// The trial ran out of input or of steps.
    Unknown,
}

fn forecast(stage: &mut dyn Stage, position: u64) -> Forecast {
    let mut otherwise = Forecast::Never;
    while stage.position() < MOST_STEPS_TRIED {
        if stage.is_at_breakpoint() {
            if stage.position() > position || position == 0 {
                return Forecast::Ahead;
            }
            otherwise = Forecast::Behind;
        }
        match stage.step() {
            Ok(()) => {}
            Err(Halt::Input(_)) => break,
            Err(_) => return otherwise,
        }
    }
    Forecast::Unknown
}

impl Stepper {
    /// What to say of a breakpoint that has just been set, unless continuing is sure to stop on its very line.
    pub fn breakpoint_caveat(&self, place: Breakpoint) -> Option<String> {
        let (mut stage, mut only_this) = (self.fresh(self.stage()), Breakpoints::default());
        only_this.toggle(place);
        stage.set_breakpoints(&only_this);
        let is_run = self.stage() == StageName::Run;
        if is_run && self.build().has_errors() {
            return Some("Breakpoint set, but a program with errors cannot run.".to_string());
        }
        let Some(landing) = stage.landing(place) else {
            return Some(match is_run {
                true => "Breakpoint set, but this line never runs. A watch stops when a name is set.".to_string(),
                false => "Breakpoint set, but no step of this stage works on this line.".to_string(),
            });
        };
        let line_in_its_place = match landing {
            _ if only_this.covers(landing) => None,
            Breakpoint::Generated { root, .. } if place == Breakpoint::Line(root) => None,
            Breakpoint::Line(line) | Breakpoint::Generated { line, .. } => Some(line),
            Breakpoint::Address(_) => None,
        };
        let moved = line_in_its_place.map(|line| self.build().sources().files.line_number(line));
        let name = |control| self.build().settings().wording.name(&control);
        let outlook = match forecast(&mut *stage, self.position()) {
            Forecast::Ahead if moved.is_none() => return None,
            Forecast::Ahead => format!(", as no step works on this one. {} stops there", name(Control::Continue)),
            Forecast::Unknown => format!(". {} stops there if the steps come to it", name(Control::Continue)),
            Forecast::Behind => format!(", but no later step comes to it. Press {} first", name(Control::ToStart)),
            Forecast::Never if is_run => ", but this run never comes to it".to_string(),
            Forecast::Never => ", but no step of this stage comes to it".to_string(),
        };
        Some(format!("Breakpoint set{}{outlook}.", moved.map_or(String::new(), |line| format!(" for line {line}"))))
    }
}
