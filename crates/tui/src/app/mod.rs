//! The state of the front end, and what each command does to it.

mod motion;
mod prompt;
mod view;

use crossterm::event::{Event, KeyEvent, KeyEventKind};
use toolchain_source::{Style, count_of};
use toolchain_tables::Book;

use self::motion::{Goal, Motion};
pub(crate) use self::prompt::Prompt;
pub(crate) use self::view::{Hit, View, Viewport};
use crate::breakpoints::{Breakpoint, Breakpoints};
use crate::command::{Command, KEYS, is_interrupt};
use crate::pane::{Pane, Place, row};
use crate::stages::{Assemble, Expand, Run, Stage};
use crate::subject::Subject;

pub(crate) const STAGE_NAMES: [&str; 3] = ["Expand", "Assemble", "Run"];
const EXPAND: usize = 0;
const ASSEMBLE: usize = 1;
const RUN: usize = 2;

/// The user's choices, which outlast a reload.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub(crate) stage: Option<usize>,
    pub(crate) book: Option<Book>,
    pub(crate) breakpoints: Breakpoints,
    pub(crate) watches: Vec<String>,
    pub(crate) input: Vec<i64>,
}

/// What only the owner of the terminal can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Reload,
    Quit,
}

/// A text that covers the panes.
pub(crate) struct Overlay {
    pub(crate) title: &'static str,
    pub(crate) text: String,
    pub(crate) top: usize,
}

pub(crate) struct App<'a> {
    pub(crate) subject: &'a Subject,
    pub(crate) stages: Stages<'a>,
    pub(crate) choices: Choices,
    pub(crate) view: View,
    pub(crate) prompt: Option<Prompt>,
    pub(crate) overlay: Option<Overlay>,
    /// An answer to the last key, shown under the narration.
    pub(crate) notice: String,
    motion: Option<Motion>,
}

pub(crate) struct Stages<'a> {
    pub(crate) index: usize,
    expand: Expand<'a>,
    assemble: Assemble<'a>,
    run: Run<'a>,
}

impl Stages<'_> {
    pub(crate) fn current(&self) -> &dyn Stage {
        [&self.expand as &dyn Stage, &self.assemble, &self.run][self.index]
    }

    fn current_mut(&mut self) -> &mut dyn Stage {
        match self.index {
            EXPAND => &mut self.expand,
            ASSEMBLE => &mut self.assemble,
            _ => &mut self.run,
        }
    }

    pub(crate) fn panes(&self, watches: &[String]) -> Vec<Pane<'_>> {
        let watch = |name: &String| match self.current().watch(name) {
            Some(watched) => row![name, watched.value].fresh_at(1, watched.is_fresh).named(name),
            None => row![name, "(not here)"].named(name),
        };
        let mut panes = self.current().panes();
        if !watches.is_empty() {
            panes.insert(1, Pane::of_rows("Watches", Place::Below, watches.iter().map(watch).collect()));
        }
        panes
    }
}

impl<'a> App<'a> {
    pub(crate) fn new(subject: &'a Subject, choices: Choices) -> App<'a> {
        let program = &subject.program;
        let expand = Expand::new(subject, choices.book.unwrap_or(Book::of(program)));
        let stages = Stages {
            index: EXPAND,
            expand,
            assemble: Assemble::new(subject),
            run: Run::new(subject, choices.input.clone()),
        };
        let (view, notice) = (View::default(), String::new());
        let mut app = App { subject, stages, choices, view, prompt: None, overlay: None, notice, motion: None };
        let has_macros = !program.expansion.definitions.is_empty() || program.map().statement_count() == 0;
        let wanted = [app.choices.stage, has_macros.then_some(EXPAND), Some(ASSEMBLE), Some(RUN)];
        app.stages.index = wanted.into_iter().flatten().find(|stage| app.obstacle(*stage).is_none()).unwrap_or(EXPAND);
        if let Some(first) = program.diagnostics().first_error() {
            let errors = count_of(program.diagnostics().error_count(), "error");
            app.notice = format!("{errors} (press m); {}", program.summary(first));
            let listing = if app.stages.index == EXPAND { &subject.source } else { &subject.listing };
            app.point_at(listing.first_error().map(|row| row.saturating_sub(1)));
        }
        app
    }

    pub(crate) fn into_choices(self) -> Choices {
        Choices { stage: Some(self.stages.index), input: self.stages.run.into_input(), ..self.choices }
    }

    /// Why a stage does not apply to this file, if it does not.
    pub(crate) fn obstacle(&self, stage: usize) -> Option<&'static str> {
        if self.subject.program.is_object_file && stage != RUN {
            return Some("An object file is already expanded and assembled.");
        }
        self.subject.only_expands.filter(|_| stage != EXPAND)
    }

    pub(crate) fn handle(&mut self, event: Event) -> Option<Request> {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => return self.press(key),
            Event::Mouse(mouse) => self.use_mouse(mouse),
            _ => {}
        }
        None
    }

    fn press(&mut self, key: KeyEvent) -> Option<Request> {
        let command = Command::of(key);
        if is_interrupt(key) || self.is_moving() && command == Some(Command::Quit) {
            return Some(Request::Quit);
        }
        self.notice.clear();
        if self.motion.take().is_some() {
            self.notice = "Paused.".to_string();
        } else if self.prompt.is_some() {
            self.type_into_prompt(key);
        } else if self.overlay.is_some() {
            self.browse_overlay(command);
        } else {
            return self.execute(command?);
        }
        None
    }

    fn execute(&mut self, command: Command) -> Option<Request> {
        match command {
            Command::Stage(stage) => self.choose_stage(stage),
            Command::TurnStage(by) => self.choose_stage((self.stages.index as isize + by).rem_euclid(3) as usize),
            Command::Step => self.start(Goal::Steps(1), true),
            Command::StepBack => self.start(Goal::Steps(1), false),
            Command::Over => self.step_over(),
            Command::Out => self.step_out(),
            Command::Continue => self.start(Goal::Breakpoint, true),
            Command::ContinueBack => self.start(Goal::Breakpoint, false),
            Command::ToEnd => self.start(Goal::End, true),
            Command::ToStart => {
                self.stages.current_mut().restart();
                self.view.follow_the_steps(self.stages.index);
            }
            Command::Breakpoint => self.toggle_breakpoint(),
            Command::Watch => self.ask_for_watch(),
            Command::EditInput => self.ask_for_input(),
            Command::ShowGeneration => self.show_generation(),
            Command::NextBook => self.next_book(),
            Command::Cursor(by) => self.move_cursor(by),
            Command::Page(by) => self.turn_page(by),
            Command::Sideways(by) => self.viewport().left = self.viewport().left.saturating_add_signed(by),
            Command::TurnPane(by) => self.turn_pane(by),
            Command::Zoom => self.view.is_zoomed ^= true,
            Command::Cancel => self.view.is_zoomed = false,
            Command::Messages => self.overlay = Some(Overlay { title: "Messages", text: self.messages(), top: 0 }),
            Command::Help => {
                let text = KEYS.iter().map(|(keys, meaning)| format!("{keys:<15}{meaning}\n")).collect();
                self.overlay = Some(Overlay { title: "Keys", text, top: 0 });
            }
            Command::Reload => return Some(Request::Reload),
            Command::Quit => return Some(Request::Quit),
        }
        None
    }

    fn choose_stage(&mut self, stage: usize) {
        match self.obstacle(stage) {
            Some(reason) => self.notice = reason.to_string(),
            None => (self.stages.index, self.notice) = (stage, String::new()),
        }
    }

    fn next_book(&mut self) {
        let (book, name) = match self.stages.expand.book() {
            Book::Dhamdhere => (Book::Beck, "Beck"),
            Book::Beck => (Book::Donovan, "Donovan"),
            Book::Donovan => (Book::Dhamdhere, "Dhamdhere"),
        };
        self.stages.expand.set_book(book);
        self.view.follow_the_steps(EXPAND);
        (self.choices.book, self.notice) = (Some(book), format!("Stage 1 now shows {name}'s tables and counters."));
    }

    fn toggle_breakpoint(&mut self) {
        let is_set =
            self.cursor_row().and_then(|row| row.breakpoint).map(|place| self.choices.breakpoints.toggle(place));
        self.notice = match is_set {
            Some(true) => "Breakpoint set: c runs to it, and C runs back to it.",
            Some(false) => "Breakpoint cleared.",
            None => "A breakpoint goes on a line of the program. Move to one with ↑ and ↓.",
        }
        .to_string();
    }

    fn show_generation(&mut self) {
        let row = self.cursor_row().filter(|_| self.stages.index != EXPAND).unwrap_or_default();
        let is_found = match (row.statement, row.breakpoint) {
            (Some(statement), _) => self.stages.expand.go_to_statement(statement),
            (None, Some(Breakpoint::Line(line))) => self.stages.expand.go_to_line(line),
            _ => false,
        };
        if is_found {
            let notice = format!("This is where it came from. Press {} to go back.", self.stages.index + 1);
            self.choose_stage(EXPAND);
            self.view.follow_the_steps(EXPAND);
            self.notice = notice;
        } else if row.statement.is_some() {
            self.notice = "That part of so long an expansion is not kept.".to_string();
        } else {
            self.notice =
                self.obstacle(EXPAND).unwrap_or("Enter works on a statement or a call in stage 2 or 3.").to_string();
        }
    }

    fn messages(&self) -> String {
        let program = &self.subject.program;
        let fault = self.stages.run.fault().map(|fault| program.render(&fault, Style::Plain) + "\n\n");
        let text = fault.unwrap_or_default() + &program.render_diagnostics(Style::Plain);
        if text.is_empty() { "There are no errors and no warnings.".to_string() } else { text }
    }

    /// Keys that scroll do so, and any other closes it.
    fn browse_overlay(&mut self, command: Option<Command>) {
        const PAGE: isize = 15;
        let by = match command {
            Some(Command::Cursor(by)) => by,
            Some(Command::Page(by)) => by * PAGE,
            _ => return self.overlay = None,
        };
        self.overlay.iter_mut().for_each(|overlay| overlay.top = overlay.top.saturating_add_signed(by));
    }
}
