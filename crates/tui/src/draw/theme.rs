//! Styles. Each stands out without its colour, and no background is assumed.

use ratatui::style::{Color, Style};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Theme {
    pub(crate) has_colour: bool,
}

impl Theme {
    fn coloured(self, colour: Color) -> Style {
        if self.has_colour { Style::new().fg(colour) } else { Style::new() }
    }

    /// What the next step works on.
    pub(super) fn current(self) -> Style {
        Style::new().reversed()
    }

    /// What the last step changed.
    pub(super) fn fresh(self) -> Style {
        if self.has_colour { self.coloured(Color::Green).bold() } else { Style::new().bold().underlined() }
    }

    pub(super) fn title(self) -> Style {
        Style::new().bold()
    }

    pub(super) fn focused_title(self) -> Style {
        self.key().reversed()
    }

    pub(super) fn key(self) -> Style {
        self.coloured(Color::Cyan).bold()
    }

    pub(super) fn faint(self) -> Style {
        Style::new().dim()
    }

    pub(super) fn error(self) -> Style {
        self.coloured(Color::Red).bold()
    }

    pub(super) fn warning(self) -> Style {
        self.coloured(Color::Magenta)
    }
}
