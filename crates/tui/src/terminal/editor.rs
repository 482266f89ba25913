//! Starting the user's editor.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{env, fs};

use super::screen::Screen;
use crate::editors::{Invocation, choices, words};

/// Keeps the editors that opened a window of their own, to hear if one of them fails.
#[derive(Default)]
pub(super) struct Editor {
    windows: Vec<(String, Child)>,
}

impl Editor {
    /// Gives a sentence for the user, which is empty if there is nothing to say. Only the terminal's errors are errors.
    pub(super) fn open(&mut self, screen: &mut Screen, file: &Path, line: usize) -> io::Result<String> {
        // A name such as `-p.asm` would be taken for an option, and a whole path cannot be.
        let file = std::path::absolute(file).unwrap_or_else(|_| file.to_path_buf());
        let mut reasons = Vec::new();
        for choice in choices(|name| Some(env::var_os(name)?.to_string_lossy().into_owned()), cfg!(windows)) {
            // A path with blanks in it is often given without quotes.
            let is_one_path = Path::new(&choice).is_file();
            let words = if is_one_path { Some(vec![choice.clone()]) } else { words(&choice, cfg!(windows)) };
            let Some(invocation) = words.and_then(|words| Invocation::new(words, &file, line)) else {
                reasons.push(format!("`{choice}` is not a command"));
                continue;
            };
            let name = &invocation.program;
            let outcome = if invocation.has_own_window {
                start(&invocation).map(|child| {
                    self.windows.push((name.clone(), child));
                    format!("Save the file in `{name}`, and it is read again.")
                })
            } else {
                let status = screen.lend(|| start(&invocation)?.wait())?;
                status.map(|status| complaint(name, status).unwrap_or_default())
            };
            match outcome {
                Ok(sentence) => return Ok(sentence),
                Err(error) if error.kind() == io::ErrorKind::NotFound => reasons.push(format!("`{name}` is not found")),
                Err(error) => reasons.push(format!("`{name}`: {error}")),
            }
        }
        Ok(format!("No editor started; set VISUAL or EDITOR. {}.", reasons.join(", and ")))
    }

    /// A sentence about an editor with a window that has just failed.
    pub(super) fn failure(&mut self) -> Option<String> {
        let mut failure = None;
        self.windows.retain_mut(|(name, child)| {
            let Ok(Some(status)) = child.try_wait() else { return true };
            failure = failure.take().or(complaint(name, status));
            false
        });
        failure
    }
}

fn complaint(name: &str, status: ExitStatus) -> Option<String> {
    (!status.success()).then(|| format!("The editor `{name}` failed ({status})."))
}

fn start(invocation: &Invocation) -> io::Result<Child> {
    // Windows tries only `.exe` by itself, and VS Code's `code` is a script.
    const EXTENSIONS: &[&str] = if cfg!(windows) { &[".cmd", ".bat"] } else { &[] };
    let spawn = |extension: &str| command(invocation, extension).spawn();
    spawn("").or_else(|error| EXTENSIONS.iter().find_map(|extension| spawn(extension).ok()).ok_or(error))
}

fn command(invocation: &Invocation, extension: &str) -> Command {
    const KEYBOARD: &str = if cfg!(windows) { "CONIN$" } else { "/dev/tty" };
    let mut command = Command::new(format!("{}{extension}", invocation.program));
    command.args(&invocation.arguments);
    if invocation.has_own_window {
        detach(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()));
    } else if !io::stdin().is_terminal()
        && let Ok(keyboard) = fs::File::options().read(true).write(true).open(KEYBOARD)
    {
        // A library came through standard input, so the editor would find no keys there.
        command.stdin(keyboard);
    }
    command
}

/// Keeps an editor with a window apart from the terminal, so that a Ctrl-C there cannot close it.
fn detach(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    {
        // Despite its name, this only keeps it out of our console.
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(command, CREATE_NO_WINDOW);
    }
}
