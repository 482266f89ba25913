//! The user's choices for a build.

use toolchain_isa::ConditionBase;
use toolchain_machine::{Linking, Options};
use toolchain_source::Wording;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// A name that [`machine_named`](crate::machine_named) gives. Without it, the file decides.
    pub machine: Option<&'static str>,
    pub expansion: toolchain_macros::Options,
    pub single_pass: bool,
    /// The table of forward references will be asked for.
    pub lists_forward_references: bool,
    pub linking: Linking,
    pub condition_base: ConditionBase,
    pub only_comp_sets_cc: bool,
    /// In a student's intermediate code, `(DL,01)` is `DS` and `(DL,02)` is `DC`.
    pub swap_dl: bool,
    /// Warnings count as errors.
    pub strict: bool,
    /// What the front end calls the controls that messages name.
    pub wording: Wording,
}

impl Settings {
    /// Sets `condition_base` for a caller that knows no machine's types.
    pub fn count_conditions_from_zero(&mut self, from_zero: bool) {
        self.condition_base = if from_zero { ConditionBase::Zero } else { ConditionBase::One };
    }

    pub(crate) fn machine_options(&self) -> Options {
        let mut options = Options::default();
        options.single_pass = self.single_pass;
        options.lists_forward_references = self.lists_forward_references;
        options.linking = self.linking;
        options.only_comp_sets_cc = self.only_comp_sets_cc;
        options.conditions_count_from_zero = self.condition_base == ConditionBase::Zero;
        options.swap_dl = self.swap_dl;
        options.wording = self.wording;
        options
    }
}
