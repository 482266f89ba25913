//! Names whose values are shown, and whose assignments stop a run of steps.

use toolchain_lexer::same_name;
use toolchain_machine::pane::{Pane, Place};
use toolchain_machine::pane_row as row;
use toolchain_source::Control;

use crate::{StageName, Stepper};

impl Stepper {
    /// Starts or stops watching a name, and gives a sentence that says which.
    pub fn toggle_watch(&mut self, name: &str) -> String {
        if let Some(index) = self.choices.watches.iter().position(|watched| same_name(watched, name)) {
            return format!("{} is no longer watched.", self.choices.watches.remove(index));
        }
        if !self.is_known(name) {
            return format!("The program has no variable, symbol or register called {name}.");
        }
        self.choices.watches.push(name.to_string());
        let motions = self.build().settings().wording.sentence("{} and {}", [Control::Continue, Control::ContinueBack]);
        match self
            .stages()
            .run
            .watch_remark(name)
            .filter(|_| self.stage() == StageName::Run || !self.is_of_a_macro(name))
        {
            Some(remark) => format!("{remark} {motions} stop when it is set."),
            None => format!("{motions} now stop when {name} is assigned."),
        }
    }

    /// Whether the name means something at some step of some stage.
    fn is_known(&self, name: &str) -> bool {
        self.is_of_a_macro(name) || StageName::ALL.iter().any(|stage| self.stages().get(*stage).watch(name).is_some())
    }

    /// Whether it is a parameter or a variable of some macro.
    fn is_of_a_macro(&self, name: &str) -> bool {
        let without_ampersand = name.trim_start_matches('&');
        self.build().expansion().definitions.iter().any(|definition| {
            definition.parameters.position(without_ampersand).is_some()
                || definition.variables().any(|(other, _)| same_name(other, without_ampersand))
        })
    }

    pub(crate) fn watch_pane(&self) -> Option<Pane<'_>> {
        let watches = &self.choices.watches;
        let watch = |name: &String| match self.current().watch(name) {
            Some(watched) => row![name, watched.value].fresh_at(1, watched.is_fresh).named(name),
            None => row![name, "(not here)"].named(name),
        };
        (!watches.is_empty())
            .then(|| Pane::of_rows("Watches", Place::Below, watches.iter().map(watch).collect()).gutter(1))
    }
}
