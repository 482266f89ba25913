//! The stepper as the page drives it: an action goes in, and a frame to draw comes out.

mod panes;
mod stops;

use serde::{Deserialize, Serialize};
use toolchain_course::Author;
use toolchain_machine::Medium;
use toolchain_machine::pane::Row;
use toolchain_stepper::{Motion, Pause, StageName, Stepper};
use toolchain_tables::table_kinds;
use tsify::Tsify;

pub(crate) use self::panes::{PaneView, Viewport};
pub(crate) use self::stops::Stops;
use crate::Outcome;
use crate::choices::BookName;
use crate::practice::FileLine;
use crate::project::Project;

/// The page draws, and can pause, after so many steps.
const SLICE: usize = 100_000;

#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Move {
    Step,
    Back,
    Over,
    Out,
    Continue,
    ContinueBack,
    ToStart,
    ToEnd,
}

#[derive(Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Action {
    /// Changes nothing.
    Look,
    Stage {
        index: usize,
    },
    Move {
        motion: Move,
    },
    GoTo {
        step: u64,
    },
    /// Takes the next slice of a long motion.
    GoOn,
    Pause,
    Breakpoint {
        pane: String,
        row: usize,
    },
    /// Goes to the step that generated a row.
    Origin {
        pane: String,
        row: usize,
    },
    /// Goes to the step at which a table gets what stems from a line, or else to its first.
    Place {
        table: String,
        line: Option<FileLine>,
        book: BookName,
    },
    Watch {
        name: String,
    },
    /// Replaces all of the program's input.
    Input {
        text: String,
    },
    /// Does the same if the text can be read, and lets the motion that waits for a value go on.
    Answer {
        input: String,
    },
    Book {
        book: BookName,
    },
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Frame {
    stages: Vec<StageTab>,
    stage: usize,
    position: u64,
    step_count: u64,
    status: String,
    narration: String,
    /// The answer to the last action.
    notice: String,
    is_moving: bool,
    /// The place that a value is needed for.
    awaited: Option<String>,
    /// All of the input, as it was typed.
    input: String,
    takes_input: bool,
    reads_text: bool,
    book: BookName,
    panes: Vec<PaneView>,
    stops: Stops,
}

#[derive(Serialize, Tsify)]
struct StageTab {
    title: &'static str,
    /// Why it does not apply to this program.
    obstacle: Option<&'static str>,
}

pub(crate) struct Session {
    project: Project,
    stepper: Stepper,
    notice: String,
    awaited: Option<String>,
    /// The book that the user has switched to while stepping.
    chosen_book: Option<Author>,
}

impl Session {
    /// The stage and the book are taken over from `earlier`, which is the same program before a change.
    pub(crate) fn new(project: Project, stops: Stops, earlier: Option<Session>) -> Outcome<Session> {
        let (sources, settings) = project.prepare()?;
        let stage = earlier.as_ref().map(|earlier| earlier.stepper.stage());
        let conventions = settings.conventions();
        let has_same_book = |it: &Session| it.stepper.build().settings().conventions().book == conventions.book;
        let chosen_book = earlier.filter(has_same_book).and_then(|it| it.chosen_book);
        let book = chosen_book.or(conventions.book).map(Into::into);
        let mut stepper = Stepper::new(sources, &settings, Vec::new(), book);
        stops.set_in(&mut stepper);
        if let Some(stage) = stage.filter(|stage| stepper.obstacle(*stage).is_none()) {
            stepper.choose_stage(stage)?;
        }
        let text = project.input.clone();
        let mut session = Session { project, stepper, notice: String::new(), awaited: None, chosen_book };
        session.act(Action::Input { text });
        let build = session.stepper.build();
        if let Some(error) = build.diagnostics().first_error() {
            session.notice = format!("The program has errors. The first: {}.", build.summary(error));
        }
        session.stepper.count_rows_from_zero(conventions.index_base() == 0);
        Ok(session)
    }

    pub(crate) fn act(&mut self, action: Action) {
        if !matches!(action, Action::Look) {
            self.notice = self.notice_after(action).unwrap_or_else(|reason| reason);
        }
    }

    fn notice_after(&mut self, action: Action) -> Outcome<String> {
        // Only a value lets a motion that waits go on.
        if !matches!(action, Action::Answer { .. }) && self.awaited.take().is_some() {
            self.stepper.pause();
        }
        match action {
            Action::Look | Action::GoOn => {}
            Action::Stage { index } => self.stepper.choose_stage(StageName::ALL[index % StageName::ALL.len()])?,
            Action::Move { motion } => self.start(motion.into())?,
            Action::GoTo { step } => self.start(Motion::ToStep(step))?,
            Action::Pause if self.stepper.is_underway() => {
                self.stepper.pause();
                return Ok("Paused.".to_string());
            }
            Action::Pause => {}
            Action::Breakpoint { pane, row } => {
                let place = self.row(&pane, row).breakpoint.ok_or("A breakpoint goes on a line of the program.")?;
                if !self.stepper.toggle_breakpoint(place) {
                    return Ok("Breakpoint cleared.".to_string());
                }
                let caveat = self.stepper.breakpoint_caveat(place);
                return Ok(caveat.unwrap_or_else(|| "Breakpoint set. Continue stops there.".to_string()));
            }
            Action::Origin { pane, row } => {
                let number = self.stepper.stage() as usize + 1;
                self.stepper.go_to_origin(&self.row(&pane, row))?;
                return Ok(format!("This is where it came from. Press stage {number} to go back."));
            }
            Action::Place { table, line, book } => {
                self.notice_after(Action::Book { book })?;
                self.head_for(&table, line)?;
                self.advance();
                return Ok("“Practise” leads back to your answers.".to_string());
            }
            Action::Watch { name } => return Ok(self.stepper.toggle_watch(name.trim())),
            Action::Input { text } => {
                self.stepper.pause();
                self.project.input = text;
                self.stepper.set_input(&self.values_in(&self.project.input)?);
            }
            Action::Answer { input } => {
                self.stepper.set_input(&self.values_in(&input)?);
                self.project.input = input;
            }
            Action::Book { book } => {
                self.chosen_book = Some(book.into());
                self.stepper.set_book(Author::from(book).into());
            }
        }
        Ok(self.advance())
    }

    fn head_for(&mut self, table: &str, line: Option<FileLine>) -> Outcome<()> {
        let (build, kind) = (self.stepper.build(), table_kinds().into_iter().find(|kind| kind.key == table));
        let (sources, phase) = (build.sources(), kind.ok_or("There is no such table.")?.phase);
        let line = line.and_then(|it| sources.files.line_span(sources.programs().nth(it.file)?, it.number));
        let label =
            line.map(|line| sources.files.text(line)).map(|text| text[build.machine().split(text).label].to_string());
        let (stage, step) = self.stepper.place_of(phase, line);
        self.stepper.choose_stage(stage)?;
        if stage != StageName::Run {
            return self.start(Motion::ToStep(step));
        }
        // A watch stops the run where its variable gets a value.
        if let Some(variable) = label.filter(|name| !self.stepper.stops().1.contains(name)) {
            self.stepper.toggle_watch(&variable);
        }
        self.start(Motion::Continue)
    }

    /// While the input cannot be read, a run would take values that the page no longer shows.
    fn start(&mut self, motion: Motion) -> Outcome<()> {
        if self.stepper.stage() == StageName::Run {
            self.values_in(&self.project.input)?;
        }
        Ok(self.stepper.start(motion)?)
    }

    fn advance(&mut self) -> String {
        self.awaited = None;
        match self.stepper.advance(SLICE) {
            Pause::Stopped(sentence) => return sentence,
            Pause::Input(target) => self.awaited = Some(target),
            _ => {}
        }
        String::new()
    }

    fn medium(&self) -> Medium {
        self.stepper.build().machine().medium()
    }

    fn values_in(&self, input: &str) -> Outcome<Vec<i64>> {
        let input = if self.stepper.build().machine().has_input_and_output() { input } else { "" };
        self.medium().read(input).map_err(|error| format!("The input cannot be read: {error}."))
    }

    fn row(&self, pane: &str, index: usize) -> Row {
        let pane = self.stepper.panes().into_iter().find(|own| own.name == pane && index < own.length);
        pane.map(|pane| (pane.row)(index)).unwrap_or_default()
    }

    /// With `follows`, each pane scrolls to the row of the last or the next step.
    pub(crate) fn frame(&self, viewports: &[Viewport], follows: bool) -> Frame {
        let stepper = &self.stepper;
        let tab = |stage: StageName| StageTab { title: stage.title(), obstacle: stepper.obstacle(stage) };
        let viewport = |name: &str| viewports.iter().find(|viewport| viewport.pane == name);
        Frame {
            stages: StageName::ALL.map(tab).into(),
            stage: stepper.stage() as usize,
            position: stepper.position(),
            step_count: stepper.step_count(),
            status: stepper.status(),
            narration: stepper.narration(),
            notice: self.notice.clone(),
            is_moving: stepper.is_underway() && self.awaited.is_none(),
            awaited: self.awaited.clone(),
            input: self.project.input.clone(),
            takes_input: stepper.build().machine().has_input_and_output(),
            reads_text: self.medium() == Medium::Bytes,
            book: stepper.book().into(),
            panes: stepper.panes().iter().map(|pane| self.view(pane, viewport(pane.name), follows)).collect(),
            stops: Stops::of(stepper),
        }
    }

    /// One pane, for when it has been scrolled.
    pub(crate) fn pane(&self, viewport: &Viewport) -> Option<PaneView> {
        let panes = self.stepper.panes();
        Some(self.view(panes.iter().find(|pane| pane.name == viewport.pane)?, Some(viewport), false))
    }

    /// The fault that holds the run up, if there is one, and then the messages of the build.
    pub(crate) fn messages(&self) -> String {
        self.stepper.messages()
    }
}

impl From<Move> for Motion {
    fn from(motion: Move) -> Motion {
        match motion {
            Move::Step => Motion::Step,
            Move::Back => Motion::StepBack,
            Move::Over => Motion::Over,
            Move::Out => Motion::Out,
            Move::Continue => Motion::Continue,
            Move::ContinueBack => Motion::ContinueBack,
            Move::ToStart => Motion::ToStart,
            Move::ToEnd => Motion::ToEnd,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_count_as_the_settings_say_and_a_breakpoint_on_data_promises_nothing() {
        let mut project = Project::of("PRINT V | STOP | V DC 1 | END");
        project.settings.rows_from_zero = Some(true);
        let mut session = Session::new(project, Stops::default(), None).unwrap();
        session.act(Action::Move { motion: Move::Step });
        assert!(session.frame(&[], true).narration.contains("SYMTAB 0 waits"));
        session.act(Action::Stage { index: 2 });
        session.act(Action::Breakpoint { pane: "Listing".to_string(), row: 2 });
        assert!(session.notice.contains("this line never runs"), "{}", session.notice);
    }
}
