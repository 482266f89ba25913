//! The user's own commands.

use std::path::Path;

use super::process::Launch;
use super::tools;

/// A student chooses the name of the input, so it reaches the shell in this variable and never as part of a command.
pub(super) const INPUT_VARIABLE: &str = "TOOLCHAIN_INPUT";
pub(super) const SHELL: &str = if cfg!(windows) { "cmd.exe" } else { "/bin/sh" };

pub(super) fn launch(command: &str, input: &str) -> Launch {
    let tool_for = |word: &str| match tools::NAMES_OF_PYTHON.contains(&word) {
        true => tools::python().map(Path::to_path_buf),
        false => tools::find(word),
    };
    let words = command.split([' ', ';', '&', '|', '(']).filter(|word| !word.contains(['/', '\\']));
    let tools = words.filter_map(tool_for).collect();
    let launch = Launch { program: SHELL.into(), arguments: Vec::new(), tools, input: input.to_string() };
    let command = with_variable(command);
    if cfg!(windows) {
        launch.with(["/D", "/S", "/C", &format!("\"{command}\"")])
    } else {
        launch.with(["-c", &command])
    }
}

/// Puts the variable in the place of each `{input}`, whichever quotes the user has put around that.
fn with_variable(command: &str) -> String {
    let variable = if cfg!(windows) { format!("%{INPUT_VARIABLE}%") } else { format!("${{{INPUT_VARIABLE}}}") };
    let mut result = String::new();
    let mut open_quote = None;
    for (index, part) in command.split("{input}").enumerate() {
        match open_quote {
            _ if index == 0 => {}
            None => result += &format!("\"{variable}\""),
            Some('"') => result += &variable,
            Some(_) => result += &format!("'\"{variable}\"'"),
        }
        for quote in part.chars().filter(|it| *it == '"' || (*it == '\'' && cfg!(unix))) {
            open_quote = if open_quote == Some(quote) { None } else { open_quote.or(Some(quote)) };
        }
        result += part;
    }
    result
}
