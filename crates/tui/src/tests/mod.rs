//! Keys are sent to the front end, and its screen is read from a test backend.

mod keys;
mod properties;
mod screens;

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::File;

use crate::app::{App, Choices};
use crate::draw::{Theme, draw};
use crate::subject::Subject;

/// It reads N, and prints N + 2 + 2 and then N + 2 + 2 + 3.
const SAMPLE: &str = "        MACRO
        BUMP    &BY, &N=1
        LCL     &I
.MORE   ADD     AREG, ='&BY'
&I      SET     &I+1
        AIF     (&I NE &N) .MORE
        MEND
        MACRO
        SHOW    &BY, &N=1
        BUMP    &BY, &N
        PRINT   AREG
        MEND
        START   100
        READ    X
        MOVER   AREG, X
        SHOW    2, 2
        SHOW    3
        MOVEM   AREG, X
        STOP
X       DS      1
        END
";

fn subject_with(source: &str, settings: &Settings) -> Subject {
    Subject::new(Sources::new([], File::new("p.asm", source.replace(" | ", "\n")).unwrap()), settings)
}

fn subject(source: &str) -> Subject {
    subject_with(source, &Settings::default())
}

struct Session<'a> {
    app: App<'a>,
    size: (u16, u16),
    theme: Theme,
}

impl<'a> Session<'a> {
    fn new(subject: &'a Subject, input: &[i64]) -> Session<'a> {
        let app = App::new(subject, Choices { input: input.to_vec(), ..Choices::default() });
        Session { app, size: (80, 24), theme: Theme { has_colour: true } }
    }

    /// `⇤` and `⇥` are Home and End, and `⎋` is Esc. A run of steps is left to end by itself.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.start(key);
            self.app.advance(usize::MAX);
        }
        self
    }

    fn start(&mut self, key: char) {
        let code = match key {
            '→' => KeyCode::Right,
            '←' => KeyCode::Left,
            '↑' => KeyCode::Up,
            '↓' => KeyCode::Down,
            '⇤' => KeyCode::Home,
            '⇥' => KeyCode::End,
            '⎋' => KeyCode::Esc,
            '\n' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            _ => KeyCode::Char(key),
        };
        self.app.handle(Event::Key(code.into()));
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.buffer();
        self.app.handle(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self
    }

    fn buffer(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        terminal.draw(|frame| draw(frame, &mut self.app, self.theme)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let line = |cells: &[ratatui::buffer::Cell]| {
            cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_string()
        };
        buffer.content.chunks(self.size.0.into()).map(line).collect::<Vec<_>>().join("\n")
    }

    /// Blanks between words count as one.
    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.split_whitespace().collect::<Vec<_>>().join(" ").contains(text), "no {text:?} in:\n{screen}");
        self
    }

    /// All that the stage has to show, whatever fits on the screen.
    fn state(&self) -> String {
        let stage = self.app.stages.current();
        let panes = stage
            .panes()
            .into_iter()
            .map(|pane| format!("{:?}", (0..pane.length.min(150)).map(pane.row).collect::<Vec<_>>()));
        [stage.status(), stage.narration()].into_iter().chain(panes).collect()
    }
}
