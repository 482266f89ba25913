//! The flags that several commands share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use toolchain_pipeline::{Build, Goal, Settings, Sources};
use toolchain_source::File;

use crate::exit::Outcome;
use crate::files::read_text;
use crate::terminal;

/// Parses a flag whose value is one of a few numbers.
pub(crate) fn one_of(numbers: [&'static str; 2]) -> impl TypedValueParser<Value = usize> {
    PossibleValuesParser::new(numbers).try_map(|number| number.parse())
}

#[derive(Args)]
#[command(next_help_heading = "Macros")]
pub(crate) struct MacroOptions {
    /// Read macro definitions from this file first; may be repeated
    #[arg(long = "lib", value_name = "FILE")]
    pub(crate) libraries: Vec<PathBuf>,
    /// With 2, a macro may be called above its definition
    #[arg(long, value_name = "N", default_value = "1", value_parser = one_of(["1", "2"]))]
    macro_passes: usize,
    /// Stop an expansion after this many steps; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = toolchain_macros::DEFAULT_MAX_STEPS)]
    max_expansion: u64,
    /// Treat warnings as errors
    #[arg(long, help_heading = None)]
    strict: bool,
}

impl MacroOptions {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.expansion.two_passes = self.macro_passes == 2;
        settings.expansion.max_steps = self.max_expansion;
        settings.strict = self.strict;
        settings
    }

    pub(crate) fn read_libraries(&self) -> Outcome<Vec<File>> {
        self.libraries.iter().map(|path| read_text(path)).collect()
    }

    pub(crate) fn read(&self, program: &Path) -> Outcome<Sources> {
        Ok(Sources::new(self.read_libraries()?, read_text(program)?))
    }
}

#[derive(Args)]
pub(crate) struct ConditionOption {
    /// The number of the first condition, LT
    #[arg(long, value_name = "N", default_value = "1", value_parser = one_of(["0", "1"]))]
    condition_base: usize,
}

impl ConditionOption {
    pub(crate) fn apply_to(&self, settings: &mut Settings) {
        settings.count_conditions_from_zero(self.condition_base == 0);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ConditionCodeRule {
    Arithmetic,
    CompOnly,
}

/// The flags of every command that assembles.
#[derive(Args)]
#[command(next_help_heading = "Assembler and machine")]
pub(crate) struct BuildOptions {
    /// Assemble in one pass, with back-patching
    #[arg(long)]
    single_pass: bool,
    /// Whether arithmetic sets the condition code too, or only COMP does
    #[arg(long, value_name = "RULE", default_value = "arithmetic")]
    cc: ConditionCodeRule,
    #[command(flatten)]
    conditions: ConditionOption,
    #[command(flatten)]
    pub(crate) macros: MacroOptions,
}

impl BuildOptions {
    /// Reads and builds a program, prints its messages, and fails if any is an error.
    pub(crate) fn program(&self, path: &Path) -> Outcome<Build> {
        let build = Build::new(self.macros.read(path)?, &self.settings(), Goal::Program, &mut ());
        terminal::report(&build)?;
        Ok(build)
    }

    pub(crate) fn settings(&self) -> Settings {
        let mut settings = self.macros.settings();
        settings.single_pass = self.single_pass;
        settings.only_comp_sets_cc = self.cc == ConditionCodeRule::CompOnly;
        self.conditions.apply_to(&mut settings);
        settings
    }
}
