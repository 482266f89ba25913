//! Asking for a line of text: a value to read, the input to come, or a name to watch.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use toolchain_machine::Medium;
use toolchain_stepper::StageName;

use super::App;

enum Purpose {
    /// A run of steps waits for it.
    Value,
    Input,
    Watch,
}

pub(crate) struct Prompt {
    pub(crate) question: String,
    pub(crate) text: String,
    purpose: Purpose,
    /// The text is a suggestion, which typing replaces.
    is_suggestion: bool,
}

impl Prompt {
    /// The question for one value goes, because no run waits for it any more.
    pub(super) fn after_restart(self) -> Option<Prompt> {
        (!matches!(self.purpose, Purpose::Value)).then_some(self)
    }
}

impl App {
    fn medium(&self) -> Medium {
        self.stepper.build().machine().medium()
    }

    fn ask(&mut self, question: String, text: String, purpose: Purpose) {
        let is_suggestion = matches!(purpose, Purpose::Watch);
        self.prompt = Some(Prompt { question, text, purpose, is_suggestion });
    }

    pub(super) fn ask_for_value(&mut self, target: &str) {
        let question = match self.medium() {
            Medium::Numbers => format!("READ needs a value. {target}?"),
            Medium::Bytes => format!("Text for {target} (none gives \\0):"),
        };
        self.ask(question, String::new(), Purpose::Value);
    }

    pub(super) fn ask_for_input(&mut self) {
        let question =
            if self.medium() == Medium::Bytes { "Text still to be read:" } else { "Values still to be read:" };
        self.ask(question.to_string(), self.medium().write(self.stepper.waiting_input()), Purpose::Input);
    }

    pub(super) fn ask_for_watch(&mut self) {
        let name = self.cursor_row().and_then(|row| row.name).unwrap_or_default();
        self.ask("Name to watch, or to stop watching:".to_string(), name, Purpose::Watch);
    }

    pub(super) fn type_into_prompt(&mut self, key: KeyEvent) {
        let Some(mut prompt) = self.prompt.take() else { return };
        let is_control = key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
        let is_suggestion = std::mem::take(&mut prompt.is_suggestion);
        match key.code {
            KeyCode::Esc => return self.stepper.pause(),
            KeyCode::Enter => return self.accept(prompt),
            KeyCode::Char('u') if is_control => prompt.text.clear(),
            KeyCode::Backspace => drop(prompt.text.pop()),
            KeyCode::Char('h') if is_control => drop(prompt.text.pop()),
            KeyCode::Char(_) if is_control => {}
            KeyCode::Char(character) if is_suggestion => prompt.text = character.to_string(),
            KeyCode::Char(character) => prompt.text.push(character),
            _ => {}
        }
        self.prompt = Some(prompt);
    }

    /// Pasted text is never taken for keys, any of which might quit or start a run.
    pub(super) fn paste(&mut self, text: &str) {
        let medium = self.medium();
        let Some(prompt) = &mut self.prompt else {
            return self.notice = "To paste values for the program to read, press i first.".to_string();
        };
        if std::mem::take(&mut prompt.is_suggestion) {
            prompt.text.clear();
        }
        prompt.text += &match (medium, &prompt.purpose) {
            (Medium::Bytes, Purpose::Value | Purpose::Input) => {
                text.replace("\r\n", "\n").replace(['\r', '\n'], "\\n").replace('\t', "\\t")
            }
            _ => text.replace(['\r', '\n', '\t'], " "),
        };
        self.notice.clear();
    }

    fn accept(&mut self, prompt: Prompt) {
        if let Purpose::Watch = prompt.purpose {
            let name = prompt.text.trim();
            self.notice = if name.is_empty() { String::new() } else { self.stepper.toggle_watch(name) };
            return;
        }
        // A program that reads bytes takes a zero for the end of its input.
        let is_end =
            self.medium() == Medium::Bytes && prompt.text.is_empty() && matches!(prompt.purpose, Purpose::Value);
        match (if is_end { Ok(vec![0]) } else { self.medium().read(&prompt.text) }, prompt.purpose) {
            (Ok(values), purpose) => {
                self.stepper.set_waiting_input(values);
                match purpose {
                    Purpose::Value => self.go_on(),
                    _ if self.stepper.stage() != StageName::Run => self.notice = "Stage 3 will read these.".to_string(),
                    _ => {}
                }
            }
            (Err(error), purpose) => {
                self.notice = format!("error: {error}");
                self.prompt = Some(Prompt { purpose, is_suggestion: true, ..prompt });
            }
        }
    }
}
