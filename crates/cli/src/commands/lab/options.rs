//! The flags of `toolchain lab`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use toolchain_course::TypedAddress;
use toolchain_grading::compared_tables;
use toolchain_lab::{Request, feature_names};
use toolchain_pipeline::{Settings, machine_named};

use crate::commands::compare::table_names;
use crate::course_files::CourseOptions;
use crate::options::{ConditionOption, ReportOption, address};
use crate::students::{Rules, Sandbox};

/// Build your own assembler, macro processor or loader, and try it on new inputs
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  toolchain lab Pass1.java
  toolchain lab pass1.c --input sample.txt --features all --keep failing
  toolchain lab macro.py --stdin "{input}\n2"
  toolchain lab mine --run "node pass1.js {input}" --run "node pass2.js"
  toolchain lab submissions --by-student --features all --seed 41 --format csv > grades.csv

A test has passed, has failed, or is not tested. The exit code is 0 only if every test has passed."#)]
pub(crate) struct Lab {
    /// The program's main source file, or a folder with one program
    pub(super) path: PathBuf,
    /// Test these features, separated by commas [default: the simplest, and those of the sample]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', ignore_case = true, value_parser = feature_parser())]
    features: Vec<String>,
    /// The tables that the program must print, as `compare` names them [default: those that it prints]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', ignore_case = true, hide_possible_values = true)]
    #[arg(value_parser = PossibleValuesParser::new(table_names()))]
    tables: Vec<String>,
    /// Another number gives other inputs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Save the failing inputs in this folder
    #[arg(long, value_name = "DIR")]
    pub(super) keep: Option<PathBuf>,
    /// Report on each file or folder directly under PATH as one student
    #[arg(long)]
    pub(super) by_student: bool,
    #[command(flatten)]
    pub(super) report: ReportOption,

    /// Build the program with this command, for --run
    #[arg(long, value_name = "COMMAND", requires = "run", help_heading = RUNNING)]
    build: Option<String>,
    /// Run it with this command, in which {input} is the input's name; may be repeated for each pass
    #[arg(long, value_name = "COMMAND", help_heading = RUNNING)]
    run: Vec<String>,
    /// The name of the main source file, in a folder that has several programs
    #[arg(long, value_name = "NAME", help_heading = RUNNING)]
    main: Option<String>,
    /// The sample that the program reads: a path from here, or a name in the program's folder
    #[arg(long, value_name = "FILE", help_heading = RUNNING)]
    pub(super) input: Option<PathBuf>,
    /// Type this at its prompts; \n is a new line, and {input} the input's name
    #[arg(long, value_name = "TEXT", help_heading = RUNNING, allow_hyphen_values = true)]
    stdin: Option<String>,
    /// End a run after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, help_heading = RUNNING)]
    timeout: Duration,
    /// Run programs with all your own rights, without bubblewrap
    #[arg(long, help_heading = RUNNING)]
    pub(super) no_sandbox: bool,

    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    pub(super) course: CourseOptions,
}

const RUNNING: &str = "Building and running";

/// These are only declared here. Their values reach the settings as those of a course file do.
#[derive(clap::Args)]
#[command(next_help_heading = "Course")]
struct MachineOptions {
    /// The machine: dhamdhere, sic, sicxe or s360 [default: by the sample's operations]
    #[arg(long, value_name = "NAME", value_parser = machine_named)]
    machine: Option<&'static str>,
    /// Give DS the code (DL,01), and DC the code (DL,02)
    #[arg(long)]
    swap_dl: bool,
    #[command(flatten)]
    conditions: ConditionOption,
    /// The address at which a loader puts the program, which on SIC is hexadecimal
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    at: Option<TypedAddress>,
}

fn feature_parser() -> PossibleValuesParser {
    PossibleValuesParser::new(["all"].into_iter().chain(feature_names()))
}

fn seconds(typed: &str) -> Result<Duration, &'static str> {
    let seconds = typed.parse().ok().filter(|seconds| (0.001..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("it must be a number from 0.001 to 86400")
}

impl Lab {
    pub(super) fn request(&self, settings: Settings) -> Request {
        let key_of =
            |name: &String| compared_tables().iter().find(|it| it.is_called(name)).map(|it| it.key.to_string());
        let lines = self.stdin.as_ref().map(|typed| typed.replace("\\n", "\n"));
        let mut request = Request::default();
        request.settings = settings;
        request.features = self.features.iter().map(|name| name.to_lowercase()).collect();
        request.tables = self.tables.iter().filter_map(key_of).collect();
        request.keyboard = lines.map(|lines| if lines.ends_with('\n') { lines } else { lines + "\n" });
        request.commands = self.run.clone();
        request.seed = self.seed;
        request
    }

    pub(super) fn rules(&self, sandbox: Option<Sandbox>) -> Rules {
        Rules {
            build: self.build.clone(),
            run: self.run.clone(),
            main: self.main.clone(),
            timeout: self.timeout,
            sandbox,
        }
    }
}
