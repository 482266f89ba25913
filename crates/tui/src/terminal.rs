//! Owning the terminal: the loop of keys and screens, and putting the terminal back afterwards.

use std::io;
use std::time::{Duration, Instant};

use crossterm::cursor::Show;
use crossterm::event::{self, DisableMouseCapture, EnableMouseCapture};
use crossterm::execute;
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use ratatui::DefaultTerminal;
use toolchain_pipeline::{Settings, Sources};
use toolchain_tables::Book;

use crate::app::{App, Choices, Request};
use crate::draw::{Theme, draw};
use crate::subject::Subject;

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
    let mut choices = Choices { book: options.book, input: options.input, ..Choices::default() };
    let mut screen = Screen::open(Theme { has_colour: options.has_colour })?;
    let (mut subject, mut greeting) = (screen.load(sources, &options.settings)?, "");
    loop {
        let mut app = App::new(&subject, choices);
        app.notice.insert_str(0, greeting);
        let sources = loop {
            match screen.interact(&mut app)? {
                Request::Quit => return Ok(()),
                Request::Reload => match reload() {
                    Ok(sources) => break sources,
                    Err(reason) => app.notice = format!("Not reloaded: {reason}"),
                },
            }
        };
        choices = app.into_choices();
        choices.breakpoints = choices.breakpoints.carried_over(&subject.program.sources.files, &sources.files);
        drop(subject);
        (subject, greeting) = (screen.load(sources, &options.settings)?, "Reloaded. ");
    }
}

struct Screen {
    terminal: DefaultTerminal,
    theme: Theme,
}

fn restore() {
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
        Ok(screen)
    }

    /// No key is read meanwhile, so raw mode is off to let Ctrl-C through.
    fn load(&mut self, sources: Sources, settings: &Settings) -> io::Result<Subject> {
        self.terminal.draw(|frame| frame.render_widget(" Expanding and assembling. Ctrl-C quits.", frame.area()))?;
        disable_raw_mode()?;
        let subject = Subject::new(sources, settings);
        enable_raw_mode()?;
        // Anything typed meanwhile was echoed.
        self.terminal.resize(self.terminal.size()?.into())?;
        Ok(subject)
    }

    /// Sleeps until a key comes, unless a run of steps is under way.
    fn interact(&mut self, app: &mut App) -> io::Result<Request> {
        const FRAME: Duration = Duration::from_millis(40);
        const STEPS_PER_SLICE: usize = 5_000;
        loop {
            self.terminal.draw(|frame| draw(frame, app, self.theme))?;
            let deadline = Instant::now() + FRAME;
            let mut must_wait = !app.is_moving();
            while app.is_moving() && Instant::now() < deadline {
                app.advance(STEPS_PER_SLICE);
            }
            while std::mem::take(&mut must_wait) || event::poll(Duration::ZERO)? {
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
