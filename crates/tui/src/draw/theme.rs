//! Styles. Each mark stands out without its colour, and no background is assumed.

use ratatui::style::{Color, Style};
use toolchain_stepper::pane::TokenClass;

// Terminals choose their own 16 basic colours, and most of those fade on a light or on a dark background.
// These are fixed colours of middle brightness, which can be read on both.
const BLUE: Color = Color::Indexed(32);
const GREEN: Color = Color::Indexed(28);
const GREY: Color = Color::Indexed(244);
const OLIVE: Color = Color::Indexed(100);
const ORANGE: Color = Color::Indexed(166);
const PINK: Color = Color::Indexed(162);
const PURPLE: Color = Color::Indexed(134);
const RED: Color = Color::Indexed(196);
const ROSE: Color = Color::Indexed(167);
const TEAL: Color = Color::Indexed(30);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Theme {
    pub(crate) has_colour: bool,
}

impl Theme {
    fn coloured(self, colour: Color) -> Style {
        if self.has_colour { Style::new().fg(colour) } else { Style::new() }
    }

    /// No token is green or bold, because those show what the last step changed.
    pub(super) fn token(self, class: TokenClass) -> Style {
        match class {
            TokenClass::Comment | TokenClass::Margin => self.faint(),
            TokenClass::Label => self.coloured(OLIVE),
            TokenClass::Operation => self.coloured(BLUE),
            TokenClass::MacroDirective => self.coloured(PURPLE),
            TokenClass::MacroName => self.coloured(PINK),
            TokenClass::Parameter => self.coloured(ORANGE),
            TokenClass::Register => self.coloured(TEAL),
            TokenClass::Constant => self.coloured(ROSE),
            _ => Style::new(),
        }
    }

    /// What the next step works on.
    pub(super) fn current(self) -> Style {
        Style::new().reversed()
    }

    /// What the last step changed.
    pub(super) fn fresh(self) -> Style {
        if self.has_colour { self.coloured(GREEN).bold() } else { Style::new().bold().underlined() }
    }

    pub(super) fn title(self) -> Style {
        Style::new().bold()
    }

    pub(super) fn focused_title(self) -> Style {
        self.key().reversed()
    }

    pub(super) fn key(self) -> Style {
        self.coloured(BLUE).bold()
    }

    /// Grey is the first choice, because the older console of Windows cannot dim.
    pub(super) fn faint(self) -> Style {
        if self.has_colour { self.coloured(GREY) } else { Style::new().dim() }
    }

    pub(super) fn error(self) -> Style {
        self.coloured(RED).bold()
    }

    pub(super) fn warning(self) -> Style {
        self.coloured(PURPLE)
    }
}
