//! Owning the terminal: the loop of keys and screens, and putting the terminal back afterwards.

use std::io;
use std::time::{Duration, Instant};

use crossterm::cursor::Show;
use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::execute;
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use ratatui::DefaultTerminal;
use toolchain_pipeline::{Settings, Sources};
use toolchain_stepper::Stepper;
use toolchain_tables::Book;

use crate::app::{App, Request};
use crate::draw::{Theme, draw};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub settings: Settings,
    /// The values for `READ`.
    pub input: Vec<i64>,
    /// None to go by the program's notation.
    pub book: Option<Book>,
    pub has_colour: bool,
}

/// Steps through a program until the user quits. `reload` reads the files again, or says why it cannot.
pub fn run(sources: Sources, options: Options, mut reload: impl FnMut() -> Result<Sources, String>) -> io::Result<()> {
    let Options { settings, input, book, has_colour } = options;
    let mut screen = Screen::open(Theme { has_colour })?;
    let mut app = App::new(screen.while_building(|| Stepper::new(sources, &settings, input, book))?);
    while screen.interact(&mut app)? == Request::Reload {
        match reload() {
            Ok(sources) => {
                app = App::new(screen.while_building(|| app.stepper.reloaded(sources))?);
                app.notice.insert_str(0, "Reloaded. ");
            }
            Err(reason) => app.notice = format!("Not reloaded: {reason}"),
        }
    }
    Ok(())
}

struct Screen {
    terminal: DefaultTerminal,
    theme: Theme,
}

/// Whether the terminal is asked to mark pasted text. On Windows crossterm gives a paste as keys in any case.
const MARKS_PASTES: bool = cfg!(unix);

fn restore() {
    if MARKS_PASTES {
        let _ = execute!(io::stdout(), DisableBracketedPaste);
    }
    let _ = execute!(io::stdout(), DisableMouseCapture, Show);
    let _ = ratatui::try_restore();
}

impl Screen {
    fn open(theme: Theme) -> io::Result<Screen> {
        const KILLED: i32 = 130;
        let screen = Screen { terminal: ratatui::try_init()?, theme };
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report_panic(panic);
        }));
        // Without a handler the front end still works, so a failure to set one is let pass.
        let _ = ctrlc::set_handler(|| {
            restore();
            std::process::exit(KILLED);
        });
        execute!(io::stdout(), EnableMouseCapture)?;
        if MARKS_PASTES {
            execute!(io::stdout(), EnableBracketedPaste)?;
        }
        Ok(screen)
    }

    /// No key is read meanwhile, so raw mode is off to let Ctrl-C through.
    fn while_building(&mut self, build: impl FnOnce() -> Stepper) -> io::Result<Stepper> {
        self.terminal.draw(|frame| frame.render_widget(" Expanding and assembling. Ctrl-C quits.", frame.area()))?;
        disable_raw_mode()?;
        let stepper = build();
        enable_raw_mode()?;
        // Anything typed meanwhile was echoed.
        self.terminal.resize(self.terminal.size()?.into())?;
        Ok(stepper)
    }

    /// Sleeps until a key comes, unless a run of steps is under way.
    #[allow(clippy::disallowed_methods, reason = "only the pace of drawing depends on the clock")]
    fn interact(&mut self, app: &mut App) -> io::Result<Request> {
        const FRAME: Duration = Duration::from_millis(40);
        /// Given no time at all, crossterm does not look for input.
        const GLANCE: Duration = Duration::from_millis(1);
        const STEPS_PER_SLICE: usize = 5_000;
        loop {
            self.terminal.draw(|frame| draw(frame, app, self.theme))?;
            let deadline = Instant::now() + FRAME;
            let mut must_wait = !app.is_moving();
            while app.is_moving() && Instant::now() < deadline {
                app.advance(STEPS_PER_SLICE);
            }
            while std::mem::take(&mut must_wait) || event::poll(GLANCE)? {
                if let Some(request) = app.handle(event::read()?) {
                    return Ok(request);
                }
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
