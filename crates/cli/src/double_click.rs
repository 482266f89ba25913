//! A start from Windows' Explorer, by a double click or by dropping a file on the program.
//!
//! Explorer gives the program a window of its own, which closes as soon as the program ends. So the
//! window is turned into a command prompt at which `toolchain` can be typed.

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::Command;

use crate::exit::{Failure, Outcome};
use crate::terminal;

const WELCOME: &str = "toolchain: a macro processor, assembler and simulator for systems-programming courses

It is used by typing commands, and this window is now ready for them. To begin, try:

    toolchain example factorial -o factorial.asm     writes a program to start from
    toolchain run factorial.asm                      runs it
    toolchain show all factorial.asm                 prints its tables
    toolchain tui factorial.asm                      steps through it, both ways
    toolchain --help                                 lists the other commands

For a file of your own, drag it into this window in place of typing its name.
If you prefer buttons, open toolchain.html, which is a download of its own, in a browser.
";

const WELCOME_TO_FILE: &str = "
This window is now ready for commands, in the folder of that file. `toolchain --help` lists them.
";

/// `arguments` are no command. A shell would have shown the line that was typed, so the cursor would have moved.
pub(crate) fn has_happened(arguments: &[OsString]) -> bool {
    cfg!(windows)
        && arguments.iter().skip(1).all(|dropped| Path::new(dropped).exists())
        && io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && crossterm::cursor::position().is_ok_and(|position| position == (0, 0))
}

pub(crate) fn open_prompt(arguments: &[OsString]) -> Outcome {
    let dropped = arguments.get(1).map(Path::new);
    start(dropped).map_err(|error| Failure::Usage(format!("a command prompt cannot be opened: {error}")))
}

fn start(dropped: Option<&Path>) -> io::Result<()> {
    let program = env::current_exe()?;
    let mut prompt = Command::new(env::var_os("COMSPEC").unwrap_or("cmd.exe".into()));
    match dropped {
        Some(path) => {
            Command::new(&program).arg(if path.is_dir() { "check" } else { "run" }).arg(path).status()?;
            prompt.current_dir(std::path::absolute(path)?.with_file_name(""));
            terminal::say(WELCOME_TO_FILE);
        }
        None => terminal::say(WELCOME),
    }
    let others = env::var_os("PATH").unwrap_or_default();
    let folders = [program.with_file_name("")].into_iter().chain(env::split_paths(&others));
    prompt.arg("/K").env("PATH", env::join_paths(folders).map_err(io::Error::other)?).status().map(drop)
}
