//! Asking for a line of text: a value to read, the input to come, or a name to watch.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use toolchain_lexer::same_name;
use toolchain_simulator::input_values;

use super::motion::Motion;
use super::{App, RUN};
use crate::stages::Stage;

enum Purpose {
    /// With the run of steps that waits for it.
    Value(Motion),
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

impl App<'_> {
    fn ask(&mut self, question: String, text: String, purpose: Purpose) {
        let is_suggestion = matches!(purpose, Purpose::Watch);
        self.prompt = Some(Prompt { question, text, purpose, is_suggestion });
    }

    pub(super) fn ask_for_value(&mut self, target: &str, motion: Motion) {
        self.ask(format!("READ needs a value. {target}?"), String::new(), Purpose::Value(motion));
    }

    pub(super) fn ask_for_input(&mut self) {
        let values: Vec<String> = self.stages.run.waiting_input().iter().map(i64::to_string).collect();
        self.ask("Values still to be read:".to_string(), values.join(" "), Purpose::Input);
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
            KeyCode::Esc => return,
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

    fn accept(&mut self, prompt: Prompt) {
        if let Purpose::Watch = prompt.purpose {
            return self.toggle_watch(prompt.text.trim());
        }
        match (input_values(&prompt.text).collect::<Result<Vec<i64>, _>>(), prompt.purpose) {
            (Ok(values), purpose) => {
                self.stages.run.set_waiting_input(values);
                match purpose {
                    Purpose::Value(motion) => self.resume(motion),
                    _ if self.stages.index != RUN => self.notice = "Stage 3 will read these.".to_string(),
                    _ => {}
                }
            }
            (Err(error), purpose) => {
                self.notice = format!("error: {error}");
                self.prompt = Some(Prompt { purpose, is_suggestion: true, ..prompt });
            }
        }
    }

    fn toggle_watch(&mut self, name: &str) {
        let watches = &mut self.choices.watches;
        if let Some(index) = watches.iter().position(|watched| same_name(watched, name)) {
            self.notice = format!("{} is no longer watched.", watches.remove(index));
        } else if self.is_known(name) {
            self.choices.watches.push(name.to_string());
            self.notice = format!("c and C now stop when {name} is assigned.");
        } else if !name.is_empty() {
            self.notice = format!("The program has no variable, symbol or register called {name}.");
        }
    }

    /// Whether the name means something at some step of some stage.
    fn is_known(&self, name: &str) -> bool {
        let without_ampersand = name.trim_start_matches('&');
        let in_a_macro = self.subject.program.expansion.definitions.iter().any(|definition| {
            definition.parameters.position(without_ampersand).is_some()
                || definition.variables().any(|(other, _)| same_name(other, without_ampersand))
        });
        let stages = [&self.stages.expand as &dyn Stage, &self.stages.assemble, &self.stages.run];
        in_a_macro || stages.iter().any(|stage| stage.watch(name).is_some())
    }
}
