//! Writing workloads and timing commands.
//!
//! Files are streamed, never held: a child's peak memory is reported as at least this process's.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use tempfile::TempDir;
use wait4::Wait4;

/// Where the last captured output is.
pub(crate) const OUTPUT: &str = "output";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    /// User and system time. It comes first, so costs are ordered by it.
    pub(crate) cpu: Duration,
    pub(crate) wall: Duration,
    pub(crate) mebibytes: u64,
}

pub(crate) fn milliseconds(time: Duration) -> String {
    let milliseconds = time.as_secs_f64() * 1000.0;
    format!("{milliseconds:.*} ms", if milliseconds < 10.0 { 2 } else { 0 })
}

pub(crate) fn median(mut costs: Vec<Cost>) -> Cost {
    costs.sort();
    costs[costs.len() / 2]
}

/// Linux keeps a process's own times apart from its children's until it has been waited for.
fn own_cpu_at_the_end(process: u32) -> Option<Duration> {
    const TICK: Duration = Duration::from_millis(10);
    loop {
        let status = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
        let fields: Vec<&str> = status.rsplit_once(") ")?.1.split(' ').collect();
        let (state, user, system) = (fields.first()?, fields.get(11)?, fields.get(12)?);
        if *state == "Z" {
            return Some(TICK * (user.parse::<u32>().ok()? + system.parse::<u32>().ok()?));
        }
        std::thread::sleep(TICK);
    }
}

pub(crate) struct Bench {
    pub(crate) binary: PathBuf,
    folder: TempDir,
    filter: String,
}

impl Bench {
    pub(crate) fn new(binary: PathBuf, filter: &str) -> Result<Bench> {
        Ok(Bench { binary, folder: TempDir::new()?, filter: filter.to_string() })
    }

    pub(crate) fn wants(&self, name: &str) -> bool {
        name.contains(&self.filter)
    }

    /// Writes `head`, a line for each of `lines`, and `tail`.
    pub(crate) fn write(
        &self,
        name: &str,
        head: &str,
        lines: impl IntoIterator<Item = impl Display>,
        tail: &str,
    ) -> Result<()> {
        let path = self.folder.path().join(name);
        path.parent().map(fs::create_dir_all).transpose()?;
        let mut file = BufWriter::new(File::create(path)?);
        write!(file, "{head}")?;
        lines.into_iter().try_for_each(|line| writeln!(file, "{line}"))?;
        write!(file, "{tail}")?;
        Ok(file.flush()?)
    }

    pub(crate) fn write_text(&self, name: &str, text: &str) -> Result<()> {
        self.write(name, "", [text], "")
    }

    pub(crate) fn lines(&self, name: &str) -> Result<impl Iterator<Item = String> + use<>> {
        Ok(BufReader::new(File::open(self.folder.path().join(name))?).lines().map_while(Result::ok))
    }

    pub(crate) fn size(&self, name: &str) -> Result<u64> {
        Ok(fs::metadata(self.folder.path().join(name))?.len())
    }

    /// Runs a command line, in which `toolchain` is the release binary, and requires that exit code.
    pub(crate) fn time(&self, command_line: &[&str], exit_code: i32) -> Result<Cost> {
        self.run(command_line, exit_code, Stdio::null())
    }

    /// Runs a command line, and keeps its output for checking.
    pub(crate) fn capture(&self, command_line: &[&str], exit_code: i32) -> Result<()> {
        self.run(command_line, exit_code, File::create(self.folder.path().join(OUTPUT))?.into()).map(drop)
    }

    fn run(&self, command_line: &[&str], exit_code: i32, output: Stdio) -> Result<Cost> {
        self.run_watching(command_line, exit_code, output, |_| ())
    }

    /// Runs a command line once, and keeps its output. It also gives the CPU time without that of the command's children.
    pub(crate) fn time_with_own_share(
        &self,
        command_line: &[&str],
        exit_code: i32,
    ) -> Result<(Cost, Option<Duration>)> {
        let (output, mut own) = (File::create(self.folder.path().join(OUTPUT))?, None);
        let cost = self.run_watching(command_line, exit_code, output.into(), |id| own = own_cpu_at_the_end(id))?;
        Ok((cost, own))
    }

    fn run_watching(
        &self,
        command_line: &[&str],
        exit_code: i32,
        output: Stdio,
        watch: impl FnOnce(u32),
    ) -> Result<Cost> {
        let program = if command_line[0] == "toolchain" { self.binary.clone() } else { command_line[0].into() };
        let mut command = Command::new(program);
        command.args(&command_line[1..]).current_dir(&self.folder).stdin(Stdio::null()).stderr(Stdio::null());
        command.stdout(output);
        let start = Instant::now();
        let child = command.spawn()?;
        watch(child.id());
        let ended = child.wait4()?;
        let wall = start.elapsed();
        ensure!(ended.status.code() == Some(exit_code), "`{}` ended with {}", command_line.join(" "), ended.status);
        Ok(Cost { cpu: ended.rusage.utime + ended.rusage.stime, wall, mebibytes: ended.rusage.maxrss >> 20 })
    }

    pub(crate) fn time_repeatedly(&self, command_line: &[&str], exit_code: i32) -> Result<Cost> {
        self.capture(command_line, exit_code)?;
        Ok(median((0..5).map(|_| self.time(command_line, exit_code)).collect::<Result<_>>()?))
    }
}
