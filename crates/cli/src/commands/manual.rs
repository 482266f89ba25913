//! `toolchain completions` and `toolchain man`, both made from the definitions of the commands.

use std::io;

use clap::CommandFactory;

use super::Cli;
use crate::exit::Outcome;
use crate::terminal;

/// Print a script that makes a shell complete commands and flags
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain completions bash > ~/.local/share/bash-completion/completions/toolchain
  toolchain completions powershell | Out-String | Invoke-Expression")]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub(super) fn execute(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "toolchain", &mut script);
        terminal::print_result(script)
    }
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain man | man -l -
  toolchain man > ~/.local/share/man/man1/toolchain.1")]
pub(super) struct Man {}

impl Man {
    pub(super) fn execute(self) -> Outcome {
        let mut cli = Cli::command().disable_help_subcommand(true);
        cli.build();
        let mut page = Vec::new();
        let main = clap_mangen::Man::new(cli.clone());
        main.render_title(&mut page)?;
        main.render_name_section(&mut page)?;
        main.render_synopsis_section(&mut page)?;
        let mut page = String::from_utf8_lossy(&page).into_owned() + &examples(&cli);
        for command in cli.get_subcommands() {
            page += &section(command)?;
        }
        terminal::print_result(page)
    }
}

fn section(command: &clap::Command) -> io::Result<String> {
    let (man, mut roff) = (clap_mangen::Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut roff)?;
    man.render_description_section(&mut roff)?;
    man.render_options_section(&mut roff)?;
    let body = String::from_utf8_lossy(&roff).replace(".SH ", ".SS ");
    Ok(format!(".SH \"TOOLCHAIN {}\"\n{body}{}", command.get_name().to_uppercase(), examples(command)))
}

/// The text after a command's help, with its line breaks kept.
fn examples(command: &clap::Command) -> String {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    format!(".PP\n.nf\n{}\n.fi\n", text.replace('\\', "\\e").replace('-', "\\-"))
}
