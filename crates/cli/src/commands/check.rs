//! `toolchain check`.

use std::path::{Path, PathBuf};

use toolchain_pipeline::{Build, Goal, Sources};
use toolchain_source::{File, count_of};

use crate::exit::{Exit, Failure, Outcome};
use crate::files::read_text;
use crate::options::BuildOptions;
use crate::terminal;

/// Report errors and warnings without running anything
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain check sum.asm
  toolchain check --strict lab1/*.asm")]
pub(super) struct Check {
    /// Source or object files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    build: BuildOptions,
}

impl Check {
    pub(super) fn execute(self) -> Outcome {
        let libraries = self.build.macros.read_libraries()?;
        let exits = self.files.iter().map(|path| match self.check(path, &libraries) {
            Ok(()) => Exit::Done,
            Err(Failure::Reported(exit)) => exit,
            Err(failure) => terminal::report_failure(&failure),
        });
        exits.max().filter(|exit| *exit != Exit::Done).map_or(Ok(()), |exit| Err(Failure::Reported(exit)))
    }

    fn check(&self, path: &Path, libraries: &[File]) -> Outcome {
        let (sources, settings) = (Sources::new(libraries.to_vec(), read_text(path)?), self.build.settings());
        let build = Build::new(sources, &settings, Goal::Check, &mut ());
        terminal::report(&build)?;
        if std::io::IsTerminal::is_terminal(&std::io::stderr()) {
            let warnings = count_of(build.diagnostics().count(), "warning");
            terminal::say(&format!("{}: no errors, {warnings}\n", build.sources().file().name()));
        }
        Ok(())
    }
}
