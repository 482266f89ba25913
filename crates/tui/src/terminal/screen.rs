//! Owning the terminal: the loop of keys and screens, and putting the terminal back afterwards.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crossterm::cursor::Show;
use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::execute;
use crossterm::style::Print;
use crossterm::terminal::{Clear, ClearType, EnterAlternateScreen, disable_raw_mode, enable_raw_mode};
use ratatui::DefaultTerminal;

use crate::app::{App, Request};
use crate::draw::{Theme, draw};

pub(super) struct Screen {
    terminal: DefaultTerminal,
    theme: Theme,
}

/// Whether the terminal is asked to mark pasted text. On Windows crossterm gives a paste as keys in any case.
const MARKS_PASTES: bool = cfg!(unix);

/// Above 0 while an editor has the terminal. A Ctrl-C is then meant for the editor, though it reaches us too.
static LOANS: AtomicUsize = AtomicUsize::new(0);

/// Ctrl-C is handled on another thread, which may hear of it only after it has closed the editor.
fn end_loan_soon() {
    const GRACE: Duration = Duration::from_millis(500);
    std::thread::spawn(|| {
        std::thread::sleep(GRACE);
        LOANS.fetch_sub(1, Ordering::SeqCst);
    });
}

fn ask_for_mouse_and_pastes() -> io::Result<()> {
    if MARKS_PASTES {
        execute!(io::stdout(), EnableBracketedPaste)?;
    }
    execute!(io::stdout(), EnableMouseCapture)
}

fn restore() {
    if MARKS_PASTES {
        let _ = execute!(io::stdout(), DisableBracketedPaste);
    }
    let _ = execute!(io::stdout(), DisableMouseCapture, Show);
    let _ = ratatui::try_restore();
}

impl Screen {
    pub(super) fn open(theme: Theme) -> io::Result<Screen> {
        const KILLED: i32 = 130;
        let screen = Screen { terminal: ratatui::try_init()?, theme };
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report_panic(panic);
        }));
        // Without a handler the front end still works, so a failure to set one is let pass.
        let _ = ctrlc::set_handler(|| {
            if LOANS.load(Ordering::SeqCst) == 0 {
                restore();
                std::process::exit(KILLED);
            }
        });
        ask_for_mouse_and_pastes()?;
        Ok(screen)
    }

    /// Puts the terminal back as it was found for as long as an editor runs.
    pub(super) fn lend<T>(&mut self, run_editor: impl FnOnce() -> T) -> io::Result<T> {
        LOANS.fetch_add(1, Ordering::SeqCst);
        restore();
        execute!(io::stdout(), Print("Waiting for the editor to close. "))?;
        let outcome = run_editor();
        end_loan_soon();
        enable_raw_mode()?;
        execute!(io::stdout(), Print("\r"), Clear(ClearType::CurrentLine), EnterAlternateScreen)?;
        ask_for_mouse_and_pastes()?;
        self.start_afresh()?;
        Ok(outcome)
    }

    /// Clears the screen, so that the next frame is drawn whole.
    fn start_afresh(&mut self) -> io::Result<()> {
        self.terminal.resize(self.terminal.size()?.into())
    }

    /// No key is read meanwhile, so raw mode is off to let Ctrl-C through.
    pub(super) fn while_building(&mut self, build: impl FnOnce() -> App) -> io::Result<App> {
        self.terminal.draw(|frame| frame.render_widget(" Expanding and assembling. Ctrl-C quits.", frame.area()))?;
        disable_raw_mode()?;
        let app = build();
        enable_raw_mode()?;
        // Anything typed meanwhile was echoed.
        self.start_afresh()?;
        Ok(app)
    }

    /// Handles keys until one makes a request, or gives None once `has_news` holds. That is asked five times a second.
    #[allow(
        clippy::disallowed_methods,
        reason = "only the pace of drawing and of asking for news depends on the clock"
    )]
    pub(super) fn interact(
        &mut self,
        app: &mut App,
        mut has_news: impl FnMut() -> bool,
    ) -> io::Result<Option<Request>> {
        const FRAME: Duration = Duration::from_millis(40);
        const BETWEEN_LOOKS: Duration = Duration::from_millis(200);
        /// Given no time at all, crossterm does not look for input.
        const GLANCE: Duration = Duration::from_millis(1);
        const STEPS_PER_SLICE: usize = 5_000;
        let (mut next_look, mut has_changed) = (Instant::now() + BETWEEN_LOOKS, true);
        loop {
            if has_changed {
                self.terminal.draw(|frame| draw(frame, app, self.theme))?;
            }
            has_changed = app.is_moving();
            let mut wait = if app.is_moving() { GLANCE } else { BETWEEN_LOOKS };
            let end_of_frame = Instant::now() + FRAME;
            while app.is_moving() && Instant::now() < end_of_frame {
                app.advance(STEPS_PER_SLICE);
            }
            while event::poll(wait)? {
                if let Some(request) = app.handle(event::read()?) {
                    return Ok(Some(request));
                }
                (wait, has_changed) = (GLANCE, true);
            }
            if Instant::now() >= next_look {
                if has_news() {
                    return Ok(None);
                }
                next_look = Instant::now() + BETWEEN_LOOKS;
            }
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // After a panic the hook has done this, and doing it again could hide the message.
        if !std::thread::panicking() {
            restore();
        }
    }
}
