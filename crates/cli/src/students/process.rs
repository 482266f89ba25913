//! Runs one command within limits.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use toolchain_lab::Limit;

use super::cleanup::Running;
use super::shell::SHELL;

pub(super) const MIB: u64 = 1 << 20;
pub(super) const MOST_PRINTED: u64 = MIB;
const BETWEEN_LOOKS: Duration = Duration::from_micros(500);
const BETWEEN_LOOKS_AT_FILES: Duration = Duration::from_millis(50);

/// A command, before it is known whether it runs in the sandbox.
#[derive(Clone)]
pub(super) struct Launch {
    pub(super) program: PathBuf,
    pub(super) arguments: Vec<OsString>,
    /// The compilers and interpreters that it needs.
    pub(super) tools: Vec<PathBuf>,
    /// What `{input}` stands for.
    pub(super) input: String,
}

impl Launch {
    pub(super) fn of_tool(tool: &Path) -> Launch {
        Launch { program: tool.into(), arguments: Vec::new(), tools: vec![tool.into()], input: String::new() }
    }

    pub(super) fn with(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Launch {
        self.arguments.extend(arguments.into_iter().map(|argument| argument.as_ref().to_os_string()));
        self
    }

    /// A shell sets the limits, which Rust could do only with `unsafe`. Its own remark on a crash is thrown away.
    #[cfg(unix)]
    pub(super) fn command(&self, sandbox: Option<Command>, folder: &Path, limits: &Limits) -> Command {
        // One block more than is allowed shows that the program wanted more.
        let (blocks, kilobytes) = (limits.file / 512 + 1, limits.memory / 1024);
        // This ends a loop even if the toolchain itself is killed. It leaves room for a program with several threads.
        let seconds = limits.time.as_secs() * 4 + 10;
        let script = format!(
            "exec 3>&2 2>/dev/null; ulimit -c 0; ulimit -f {blocks}; ulimit -d {kilobytes}; ulimit -t {seconds}; \
             (exec \"$@\" 2>&3 3>&-); exit $?"
        );
        let is_in_sandbox = sandbox.is_some();
        let mut command = sandbox.unwrap_or_else(|| Command::new(SHELL));
        command.args(is_in_sandbox.then_some(SHELL)).args(["-c", &script, "sh"]);
        command.arg(&self.program).args(&self.arguments).current_dir(folder);
        command
    }

    #[cfg(windows)]
    pub(super) fn command(&self, _: Option<Command>, folder: &Path, _: &Limits) -> Command {
        use std::os::windows::process::CommandExt;
        let is_shell = self.program == Path::new(SHELL);
        let mut command = Command::new(if is_shell { self.program.clone() } else { folder.join(&self.program) });
        for argument in &self.arguments {
            // The shell has its own rules for quotes.
            if is_shell {
                command.raw_arg(argument)
            } else {
                command.arg(argument)
            };
        }
        command.current_dir(folder);
        command
    }
}

pub(super) struct Limits {
    pub(super) time: Duration,
    /// This and the next two are in bytes.
    pub(super) file: u64,
    pub(super) all_files: u64,
    #[cfg_attr(windows, expect(dead_code, reason = "memory is limited only on Unix"))]
    pub(super) memory: u64,
}

pub(super) struct Ended {
    pub(super) standard_output: Vec<u8>,
    pub(super) standard_error: Vec<u8>,
    pub(super) status: Result<ExitStatus, Limit>,
}

/// The three streams are files without names. Unlike a pipe, a file never makes either side wait.
pub(super) fn run(
    mut command: Command,
    keyboard: &str,
    time: Duration,
    has_written_too_much: impl Fn() -> bool,
) -> io::Result<Ended> {
    let (mut input, output, error) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(keyboard.as_bytes())?;
    input.rewind()?;
    command.stdin(input).stdout(output.try_clone()?).stderr(error.try_clone()?);
    let is_flooded = || [&output, &error].iter().any(|file| file.metadata().is_ok_and(|it| it.len() > MOST_PRINTED));

    let running = Running::start(command)?;
    let start = Instant::now();
    let mut next_look_at_files = BETWEEN_LOOKS_AT_FILES;
    let status = loop {
        if let Some(status) = running.status()? {
            break Ok(status);
        }
        let elapsed = start.elapsed();
        if elapsed > time {
            break Err(Limit::Seconds(time.as_millis() as f64 / 1000.0));
        }
        let looks_at_files = elapsed > next_look_at_files;
        if is_flooded() || (looks_at_files && has_written_too_much()) {
            break Err(Limit::Output);
        }
        if looks_at_files {
            next_look_at_files = start.elapsed() + BETWEEN_LOOKS_AT_FILES;
        }
        std::thread::sleep(BETWEEN_LOOKS);
    };
    drop(running);
    let status = if is_flooded() || has_written_too_much() { Err(Limit::Output) } else { status };
    Ok(Ended { standard_output: printed(output)?, standard_error: printed(error)?, status })
}

fn printed(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MOST_PRINTED).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A shell reports a signal as 128 more than its number. Windows has codes of its own.
pub(super) fn crash(status: ExitStatus) -> Option<&'static str> {
    Some(match (cfg!(unix), status.code()?.cast_unsigned()) {
        (true, 139) | (false, 0xC000_0005) => "a segmentation fault",
        (true, 136) | (false, 0xC000_0094) => "a division by zero",
        (true, 132) | (false, 0xC000_001D) => "an illegal instruction",
        (true, 134) | (false, 0xC000_0409 | 0xC000_0374) => "an abort",
        (true, 135) => "a bus error",
        (false, 0xC000_00FD) => "a stack overflow",
        _ => return None,
    })
}
