//! The flags that several commands share.
//!
//! Those that a course file can set too are only declared here. [`Flags`] gathers their values by their names.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use toolchain_course::TypedAddress;
use toolchain_grading::ReportFormat;
use toolchain_pipeline::{Build, Goal, Settings, Sources, machine_named};
use toolchain_source::File;

use crate::course_files::{CourseOptions, Setup};
use crate::exit::{Failure, Outcome};
use crate::files::{is_same_file, read_text};
use crate::flags::{Flags, Job, Work};
use crate::terminal;

/// Parses a flag whose value is one of a few numbers.
pub(crate) fn one_of(numbers: [&'static str; 2]) -> impl TypedValueParser<Value = usize> {
    PossibleValuesParser::new(numbers).try_map(|number| number.parse())
}

/// The flags of every command that reads a program.
#[derive(Args)]
pub(crate) struct CommonOptions {
    /// Treat warnings as errors
    #[arg(long, help_heading = None)]
    strict: bool,
    /// The machine: dhamdhere, sic, sicxe or s360 [default: by the file's operations]
    #[arg(long, value_name = "NAME", value_parser = machine_named, help_heading = None)]
    machine: Option<&'static str>,
    #[command(flatten)]
    pub(crate) course: CourseOptions,
}

pub(crate) fn address(typed: &str) -> Result<TypedAddress, String> {
    TypedAddress::read(typed).map_err(|rule| format!("it must be {rule}"))
}

fn separator(typed: &str) -> Result<char, &'static str> {
    typed
        .parse()
        .ok()
        .filter(|character| "^ .|".contains(*character))
        .ok_or("a loader reads only `^`, `.`, `|` and a blank")
}

/// The flags for object files and the linker.
#[derive(Args)]
#[command(next_help_heading = "Linking and loading")]
pub(crate) struct LinkOptions {
    /// Load the program at this address, which on SIC is hexadecimal [default: its own start]
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    at: Option<TypedAddress>,
    /// On Dhamdhere's machine, write an object module even without ENTRY or EXTRN
    #[arg(long)]
    relocatable: bool,
    /// On plain SIC, how the object program says what to relocate
    #[arg(long, value_name = "HOW", default_value = "records", value_parser = ["records", "mask"])]
    relocation: String,
    /// On SIC, use a direct address where neither PC nor the base reaches
    #[arg(long)]
    direct_fallback: bool,
    /// On SIC, load a T record even if its length is wrong
    #[arg(long)]
    ignore_lengths: bool,
    /// On SIC, write this between the fields of a record, such as ^
    #[arg(long, value_name = "CHAR", value_parser = separator)]
    separator: Option<char>,
}

/// Adds files to link with a program. Only now is its machine known, and with that the radix of the load address.
pub(crate) fn linking(sources: Sources, others: Vec<File>, settings: &Settings) -> Outcome<Sources> {
    let sources = sources.linking(others);
    if settings.linking.load_address.is_some() {
        settings.load_address_for(sources.machine(settings)).map_err(Failure::Usage)?;
    }
    Ok(sources)
}

#[derive(Args)]
#[command(next_help_heading = "Macros")]
pub(crate) struct MacroOptions {
    /// Read macro definitions from this file first; may be repeated
    #[arg(long = "lib", value_name = "FILE")]
    libraries: Vec<PathBuf>,
    /// With 2, a macro may be called above its definition
    #[arg(long, value_name = "N", default_value = "1", value_parser = one_of(["1", "2"]))]
    macro_passes: usize,
    /// Stop an expansion after this many steps; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = toolchain_macros::DEFAULT_MAX_STEPS)]
    max_expansion: u64,
    #[command(flatten)]
    pub(crate) common: CommonOptions,
}

impl MacroOptions {
    /// The settings and libraries for the program, or the folder of programs, at `path`.
    pub(crate) fn setup(&self, path: &Path, flags: &Flags) -> Outcome<Setup> {
        Ok(self.with_libraries(self.common.course.setup(path, flags)?))
    }

    pub(crate) fn with_libraries(&self, mut setup: Setup) -> Setup {
        // Reading a library twice would define each of its macros twice.
        setup.libraries.retain(|of_course| !self.libraries.iter().any(|own| is_same_file(own, of_course)));
        setup.libraries.extend(self.libraries.iter().cloned());
        setup
    }

    /// The setup of each path. A course file that several share is read, and reported on, only once.
    pub(crate) fn setups(&self, paths: &[PathBuf], flags: &Flags) -> Outcome<Vec<Setup>> {
        let mut known: HashMap<Option<PathBuf>, Setup> = HashMap::new();
        let setup = |path: &PathBuf| match known.entry(self.common.course.find(path)) {
            Entry::Occupied(entry) => Ok(entry.get().clone()),
            Entry::Vacant(entry) => {
                let setup = self.common.course.load(entry.key().as_deref(), flags)?;
                Ok(entry.insert(self.with_libraries(setup)).clone())
            }
        };
        paths.iter().map(setup).collect()
    }
}

impl Setup {
    pub(crate) fn read_libraries(&self) -> Outcome<Vec<File>> {
        self.libraries.iter().map(|path| read_text(path)).collect()
    }

    /// Reads a program, and the files to link with it.
    pub(crate) fn read(&self, program: &Path, linked: &[PathBuf]) -> Outcome<Sources> {
        let sources = Sources::new(self.read_libraries()?, read_text(program)?);
        linking(sources, linked.iter().map(|path| read_text(path)).collect::<Outcome<_>>()?, &self.settings)
    }

    /// The files that are read besides the program. None of them is a program, and none may be overwritten.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.libraries.iter().chain(&self.course_files)
    }
}

#[derive(Args)]
pub(crate) struct ConditionOption {
    /// The number of the first condition, LT
    #[arg(long, value_name = "N", default_value = "1", value_parser = one_of(["0", "1"]))]
    condition_base: usize,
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
    /// Give DS the code (DL,01), and DC the code (DL,02)
    #[arg(long)]
    swap_dl: bool,
    #[command(flatten)]
    conditions: ConditionOption,
    #[command(flatten)]
    link: LinkOptions,
    #[command(flatten)]
    pub(crate) macros: MacroOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Csv,
    Junit,
    Gradescope,
}

#[derive(Args)]
pub(crate) struct ReportOption {
    /// How to write the report; csv is a grade book
    #[arg(long, default_value = "text")]
    format: FormatName,
}

impl ReportOption {
    pub(crate) fn format(&self) -> ReportFormat {
        match self.format {
            FormatName::Text => ReportFormat::Text,
            FormatName::Json => ReportFormat::Json,
            FormatName::Csv => ReportFormat::Csv,
            FormatName::Junit => ReportFormat::Junit,
            FormatName::Gradescope => ReportFormat::Gradescope,
        }
    }
}

/// Builds a program for some further `work`, prints its messages, and fails if any is an error.
pub(crate) fn build_program(sources: Sources, settings: &Settings, flags: &Flags, work: &[Work]) -> Outcome<Build> {
    let build = Build::new(sources, settings, Goal::Program, &mut ());
    flags.check(|| Job::of_build(&build).and(work));
    terminal::report(&build)?;
    Ok(build)
}
