//! What each key means.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use toolchain_stepper::{Motion, StageName};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Stage(StageName),
    /// By so many stages, going round.
    TurnStage(isize),
    Move(Motion),
    Breakpoint,
    Watch,
    EditInput,
    ShowGeneration,
    NextBook,
    Edit,
    Reload,
    Cursor(isize),
    Page(isize),
    Sideways(isize),
    TurnPane(isize),
    Zoom,
    Cancel,
    Messages,
    Help,
    Quit,
}

/// The keys and what they do, for the help screen.
pub(crate) const KEYS: [(&str, &str); 20] = [
    ("1 2 3 Tab", "choose the stage: expand, assemble, run"),
    ("→ s   ← b", "step; step back"),
    ("n   o", "step over a macro call or a definition; step out of the call"),
    ("c   C", "continue; continue backwards. Any key pauses"),
    ("Home End", "go to the start; go to the end, past any breakpoint"),
    ("Space", "set or clear a breakpoint on the cursor's line"),
    ("w", "watch a variable or a register: c stops when it is assigned"),
    ("i", "change the values that are still to be read"),
    ("Enter", "go to the moment when the cursor's statement was generated"),
    ("t", "switch between Dhamdhere's, Beck's and Donovan's tables"),
    ("↑ ↓ PgUp PgDn", "move the cursor; g and G go to the top and the bottom"),
    ("p   P", "go to the next pane or tab; the previous one"),
    ("z   < >", "fill the screen with this pane; scroll it sideways"),
    ("m", "read the errors and warnings in full"),
    ("e", "open the file in your editor, at the cursor's line"),
    ("r", "read the file again now; saving it does so too"),
    ("mouse", "the wheel scrolls; a click selects a row, a tab or a stage"),
    ("q Ctrl-C", "quit"),
    ("", ""),
    ("► » ● ›", "the next step; a call under way; a breakpoint; the cursor"),
];

pub(crate) fn is_interrupt(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && matches!(key.code, KeyCode::Char('c' | 'C'))
}

impl Command {
    pub(crate) fn of(key: KeyEvent) -> Option<Command> {
        // Both at once are AltGr, which some keyboards need for ordinary signs.
        if key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT) {
            return None;
        }
        Some(match key.code {
            KeyCode::Char(digit @ '1'..='3') => Command::Stage(StageName::ALL[digit as usize - '1' as usize]),
            KeyCode::Tab => Command::TurnStage(1),
            KeyCode::BackTab => Command::TurnStage(-1),
            KeyCode::Right | KeyCode::Char('s') => Command::Move(Motion::Step),
            KeyCode::Left | KeyCode::Char('b') => Command::Move(Motion::StepBack),
            KeyCode::Char('n') => Command::Move(Motion::Over),
            KeyCode::Char('o') => Command::Move(Motion::Out),
            KeyCode::Char('c') => Command::Move(Motion::Continue),
            KeyCode::Char('C') => Command::Move(Motion::ContinueBack),
            KeyCode::Home => Command::Move(Motion::ToStart),
            KeyCode::End => Command::Move(Motion::ToEnd),
            KeyCode::Char(' ') => Command::Breakpoint,
            KeyCode::Char('w') => Command::Watch,
            KeyCode::Char('i') => Command::EditInput,
            KeyCode::Enter => Command::ShowGeneration,
            KeyCode::Char('t') => Command::NextBook,
            KeyCode::Char('e') => Command::Edit,
            KeyCode::Char('r') => Command::Reload,
            KeyCode::Up | KeyCode::Char('k') => Command::Cursor(-1),
            KeyCode::Down | KeyCode::Char('j') => Command::Cursor(1),
            KeyCode::Char('g') => Command::Cursor(isize::MIN),
            KeyCode::Char('G') => Command::Cursor(isize::MAX),
            KeyCode::PageUp => Command::Page(-1),
            KeyCode::PageDown => Command::Page(1),
            KeyCode::Char('<') => Command::Sideways(-8),
            KeyCode::Char('>') => Command::Sideways(8),
            KeyCode::Char('p') => Command::TurnPane(1),
            KeyCode::Char('P') => Command::TurnPane(-1),
            KeyCode::Char('z') => Command::Zoom,
            KeyCode::Esc => Command::Cancel,
            KeyCode::Char('m') => Command::Messages,
            KeyCode::Char('?') | KeyCode::F(1) => Command::Help,
            KeyCode::Char('q') => Command::Quit,
            _ => return None,
        })
    }
}
