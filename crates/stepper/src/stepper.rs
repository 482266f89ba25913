//! The stepper: a program, the position in each stage, and the user's choices.

use self_cell::self_cell;
use toolchain_machine::pane::{Breakpoint, Pane, Place, Row};
use toolchain_machine::{DevicePlan, Transfer};
use toolchain_pipeline::{Build, Settings, Sources};
use toolchain_source::{CallId, FileId, Origin, Style};
use toolchain_tables::Book;

use crate::StageName;
use crate::breakpoints::Breakpoints;
use crate::motion::{AT_A_BREAKPOINT, Motion, Pause, Underway, Until};
use crate::stages::{Assemble, Expand, Over, Run, Stage, Stages};
use crate::subject::Subject;

self_cell!(
    /// The stages borrow from the subject. This keeps the two together, so that a stepper can be moved and stored.
    struct SubjectWithStages {
        owner: Subject,
        #[covariant]
        dependent: Stages,
    }
);

/// What the user has chosen, which outlasts a reload.
#[derive(Default)]
pub(crate) struct Choices {
    /// None to go by the program's notation.
    book: Option<Book>,
    counts_rows_from_zero: bool,
    pub(crate) breakpoints: Breakpoints,
    pub(crate) watches: Vec<String>,
}

impl Choices {
    fn index_base(&self) -> usize {
        usize::from(!self.counts_rows_from_zero)
    }
}

pub struct Stepper {
    loaded: SubjectWithStages,
    stage: StageName,
    pub(crate) choices: Choices,
    underway: Option<Underway>,
    /// Whether the last motion has ended by saying so. Continuing then leaves the breakpoint.
    has_stopped_at_breakpoint: bool,
}

impl Stepper {
    /// Builds the program, and stands before the first step. `input` has the values that it will read.
    pub fn new(sources: Sources, settings: &Settings, input: Vec<i64>, book: Option<Book>) -> Stepper {
        Stepper::load(sources, settings, input, Choices { book, ..Choices::default() })
    }

    /// Starts again on the edited files, with the same stage, input, devices, book, breakpoints and watches.
    pub fn reloaded(self, sources: Sources) -> Stepper {
        let settings = self.build().settings().clone();
        self.reloaded_with(sources, &settings)
    }

    /// As [`Stepper::reloaded`], for when the course may have been edited too.
    pub fn reloaded_with(self, sources: Sources, settings: &Settings) -> Stepper {
        let breakpoints = self.choices.breakpoints.carried_over(self.build().sources(), &sources);
        let input = self.stages().run.all_input().to_vec();
        let devices = self.stages().run.devices().clone();
        // The old program may be large, so it goes before the new one is built.
        drop(self.loaded);
        let mut stepper = Stepper::load(sources, settings, input, Choices { breakpoints, ..self.choices });
        stepper.set_devices(devices);
        if stepper.obstacle(self.stage).is_none() {
            stepper.stage = self.stage;
        }
        stepper
    }

    fn load(sources: Sources, settings: &Settings, input: Vec<i64>, choices: Choices) -> Stepper {
        let subject = Subject::new(sources, settings);
        let book = choices.book.unwrap_or(Book::of_macros(subject.build.expansion()));
        // With no macros there is nothing to see in stage 1, unless there is nothing else either.
        let skips_expansion =
            subject.build.expansion().definitions.is_empty() && subject.build.map().statement_count() > 0;
        // An object file opens ready to run, though its loader can be stepped too.
        let is_ready = subject.build.is_object_file() && !subject.build.has_errors();
        let mut stages = StageName::ALL.into_iter().skip(if is_ready { 2 } else { skips_expansion.into() });
        let stage = stages.find(|stage| subject.obstacle(*stage).is_none()).unwrap_or(StageName::Expand);
        let loaded = SubjectWithStages::new(subject, |subject| Stages {
            expand: Expand::new(subject, book, choices.index_base()),
            assemble: Assemble::new(subject, choices.index_base()),
            run: Run::new(subject, input),
        });
        Stepper { loaded, stage, choices, underway: None, has_stopped_at_breakpoint: false }
    }

    /// Another copy of a stage, before its first step.
    pub(crate) fn fresh(&self, stage: StageName) -> Box<dyn Stage + '_> {
        let (subject, base) = (self.loaded.borrow_owner(), self.choices.index_base());
        match stage {
            StageName::Expand => Box::new(Expand::new(subject, self.book(), base)),
            StageName::Assemble => Box::new(Assemble::new(subject, base)),
            StageName::Run => {
                let mut run = Run::new(subject, self.stages().run.all_input().to_vec());
                run.set_devices(self.stages().run.devices().clone());
                Box::new(run)
            }
        }
    }

    pub(crate) fn stages(&self) -> &Stages<'_> {
        self.loaded.borrow_dependent()
    }

    pub(crate) fn current(&self) -> &dyn Stage {
        self.stages().get(self.stage)
    }

    /// Lends the current stage for changing, with the choices that say where it should stop.
    fn with_current<T>(&mut self, change: impl FnOnce(&mut dyn Stage, &Choices) -> T) -> T {
        self.loaded.with_dependent_mut(|_, stages| change(stages.get_mut(self.stage), &self.choices))
    }

    pub fn build(&self) -> &Build {
        &self.loaded.borrow_owner().build
    }

    pub fn stage(&self) -> StageName {
        self.stage
    }

    /// Why a stage does not apply to this file, if it does not.
    pub fn obstacle(&self, stage: StageName) -> Option<&'static str> {
        self.loaded.borrow_owner().obstacle(stage)
    }

    /// Fails with the stage's obstacle.
    pub fn choose_stage(&mut self, stage: StageName) -> Result<(), &'static str> {
        self.obstacle(stage).map_or(Ok(()), Err)?;
        (self.stage, self.underway, self.has_stopped_at_breakpoint) = (stage, None, false);
        Ok(())
    }

    /// Whose tables and counters stage 1 shows.
    pub fn book(&self) -> Book {
        self.stages().expand.book()
    }

    pub fn set_book(&mut self, book: Book) {
        self.choices.book = Some(book);
        self.loaded.with_dependent_mut(|_, stages| stages.expand.set_layout(book, self.choices.index_base()));
    }

    /// Numbers the rows of the tables from 0 or from 1, wherever a pane, a counter or the narration names one.
    pub fn count_rows_from_zero(&mut self, from_zero: bool) {
        if std::mem::replace(&mut self.choices.counts_rows_from_zero, from_zero) != from_zero {
            let (book, base) = (self.book(), self.choices.index_base());
            self.loaded.with_dependent_mut(|_, stages| {
                stages.expand.set_layout(book, base);
                stages.assemble.number_rows_from(base);
            });
        }
    }

    /// The values that are still to be read.
    pub fn waiting_input(&self) -> &[i64] {
        self.stages().run.waiting_input()
    }

    pub fn set_waiting_input(&mut self, values: Vec<i64>) {
        self.loaded.with_dependent_mut(|_, stages| stages.run.set_waiting_input(values));
    }

    /// Replaces all of the input. The run starts over if a value that it has already read is now another.
    pub fn set_input(&mut self, values: &[i64]) {
        self.loaded.with_dependent_mut(|_, stages| stages.run.set_input(values));
    }

    /// The run starts over if its devices are now others.
    pub fn set_devices(&mut self, devices: DevicePlan) {
        self.loaded.with_dependent_mut(|_, stages| stages.run.set_devices(devices));
    }

    /// What the devices have given and taken, up to the step at which the run stands.
    pub fn transfers(&self) -> &[Transfer] {
        self.stages().run.transfers()
    }

    /// The breakpoints, in no order, and the watched names.
    pub fn stops(&self) -> (impl Iterator<Item = Breakpoint>, &[String]) {
        (self.choices.breakpoints.0.iter().copied(), &self.choices.watches)
    }

    /// Puts back what [`Stepper::stops`] gave. Nothing is refused, since the program may be in the middle of an edit.
    pub fn set_stops(&mut self, breakpoints: impl IntoIterator<Item = Breakpoint>, watches: Vec<String>) {
        (self.choices.breakpoints, self.choices.watches) = (Breakpoints(breakpoints.into_iter().collect()), watches);
    }

    pub fn has_breakpoint(&self, place: Breakpoint) -> bool {
        self.choices.breakpoints.covers(place)
    }

    /// Says whether there is one now.
    pub fn toggle_breakpoint(&mut self, place: Breakpoint) -> bool {
        self.choices.breakpoints.toggle(place)
    }

    /// Goes to the moment in stage 1 when a row of stage 2 or 3 was generated, or says why it cannot.
    pub fn go_to_origin(&mut self, row: &Row) -> Result<(), &'static str> {
        const WRONG_ROW: &str = "Only a statement or a call in stage 2 or 3 leads to its origin.";
        if self.stage == StageName::Expand {
            return Err(WRONG_ROW);
        }
        let otherwise = self.obstacle(StageName::Expand).unwrap_or(WRONG_ROW);
        self.loaded.with_dependent_mut(|_, Stages { expand, .. }| match (row.statement, row.breakpoint) {
            (Some(statement), _) if expand.go_to_statement(statement) => Ok(()),
            (Some(_), _) => Err("That part of so long an expansion is not kept."),
            (None, Some(Breakpoint::Line(line))) if expand.go_to_line(line) => Ok(()),
            _ => Err(otherwise),
        })?;
        self.choose_stage(StageName::Expand)
    }

    /// The file and the number of the line that a row stems from. For a generated statement that is the body's line.
    pub fn line_of(&self, row: &Row) -> Option<(FileId, usize)> {
        if let Some(Breakpoint::Address(address)) = row.breakpoint {
            return self.build().program().line_of(address);
        }
        let line = self.origin_of_statement_or_line(row)?.line;
        Some((line.file, self.build().sources().files.line_number(line)))
    }

    /// The line that a row stems from, with the call that was expanding that line.
    pub fn origin_of(&self, row: &Row) -> Option<Origin> {
        row.origin.or_else(|| self.origin_of_statement_or_line(row))
    }

    fn origin_of_statement_or_line(&self, row: &Row) -> Option<Origin> {
        match (row.statement, row.breakpoint) {
            (Some(statement), _) => Some(self.build().map().origin(statement)),
            (None, Some(Breakpoint::Line(line) | Breakpoint::Generated { line, .. })) => Some(line.into()),
            (None, _) => None,
        }
    }

    /// How many steps of the current stage have been taken.
    pub fn position(&self) -> u64 {
        self.current().position()
    }

    /// How many steps the current stage has. A run is counted as far as its input reaches, up to 1,000,000 steps.
    pub fn step_count(&self) -> u64 {
        self.current().step_count().max(self.position())
    }

    /// The counters of the current stage.
    pub fn status(&self) -> String {
        self.current().status()
    }

    /// What the last step did.
    pub fn narration(&self) -> String {
        self.current().narration()
    }

    /// The main pane comes first. A table that this program never fills is left out.
    pub fn panes(&self) -> Vec<Pane<'_>> {
        let mut panes = self.current().panes();
        panes.retain(|pane| pane.place == Place::Main || pane.length > 0 || pane.expected.0 > 0);
        panes.splice(1..1, self.watch_pane());
        panes
    }

    /// The row of the main pane that has the first error.
    pub fn first_faulty_row(&self) -> Option<usize> {
        let subject = self.loaded.borrow_owner();
        let listing = if self.stage == StageName::Expand { &subject.source } else { &subject.listing };
        listing.first_error().map(|message| message.saturating_sub(1))
    }

    /// The fault that holds the run up, if there is one, and then the messages of the build.
    pub fn messages(&self) -> String {
        let fault = self.stages().run.fault().map(|fault| self.build().render(fault, Style::Plain) + "\n\n");
        let text = fault.unwrap_or_default() + &self.build().render_diagnostics(Style::Plain);
        if text.is_empty() { "There are no errors and no warnings.".to_string() } else { text }
    }
}

impl Stepper {
    /// Replaces any motion that is under way. [`Stepper::advance`] then takes the steps.
    pub fn start(&mut self, motion: Motion) -> Result<(), &'static str> {
        let has_stopped_here = std::mem::take(&mut self.has_stopped_at_breakpoint);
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
        // No step leads to the first line, so its breakpoint has to stop the motion before it begins.
        let is_held = motion == Motion::Continue && self.position() == 0 && self.current().is_at_breakpoint();
        let until = if is_held && !has_stopped_here { Until::Now } else { until };
        self.underway =
            Some(Underway { until, is_forward: !matches!(motion, Motion::StepBack | Motion::ContinueBack) });
        Ok(())
    }

    /// Takes up to so many steps of the motion that is under way.
    pub fn advance(&mut self, most_steps: usize) -> Pause {
        let Some(mut underway) = self.underway.take() else { return Pause::Arrived };
        let wording = self.build().settings().wording;
        let pause = self.with_current(|stage, choices| {
            (0..most_steps).find_map(|_| underway.step(stage, &choices.watches, wording))
        });
        let pause = pause.unwrap_or(Pause::Unfinished);
        self.has_stopped_at_breakpoint = matches!(&pause, Pause::Stopped(reason) if reason == AT_A_BREAKPOINT);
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
