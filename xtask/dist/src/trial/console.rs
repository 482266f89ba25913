//! What is different on Windows: the shell expands no wildcards, and a program may get a console of its own.

use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::{Check, Unpacked};

pub(super) const CHECKS: &[Check] = &[
    ("wildcards are expanded", wildcards),
    ("a double click leaves a prompt", double_click),
    ("a dropped file is run", dropped_file),
    ("the stepper draws and takes keys", stepper),
    ("Ctrl-C keeps what a device has written", interruption),
];

const ROWS: u16 = 40;
const COLUMNS: u16 = 150;
const PATIENCE: Duration = Duration::from_secs(60);

fn wildcards(unpacked: &Unpacked) -> Result<()> {
    let count = std::fs::read_dir(unpacked.folder.join("programs/s360"))?.count();
    unpacked.expect(&["test", r"programs\s360\*.asm"], 0, &format!("{count} of {count} files"))
}

fn double_click(unpacked: &Unpacked) -> Result<()> {
    let mut console = Console::new(unpacked, &[])?;
    console.wait_for("now ready")?;
    console.enter("cd programs")?;
    console.enter("toolchain run factorial.asm --input 10")?;
    console.wait_for("3628800")?;
    // At a prompt, the bare name is a call for help like anywhere else.
    console.enter("toolchain")?;
    console.wait_for("Exit codes:")
}

fn dropped_file(unpacked: &Unpacked) -> Result<()> {
    let mut console = Console::new(unpacked, &[r"programs\s360\sum.asm"])?;
    console.wait_for(" = ")?;
    console.wait_for(r"programs\s360>")
}

fn stepper(unpacked: &Unpacked) -> Result<()> {
    let mut console = Console::new(unpacked, &["tui", "programs/factorial.asm"])?;
    console.wait_for("MULT")?;
    console.keyboard.write_all(b"2")?;
    console.wait_for("SYMTAB")
}

fn interruption(unpacked: &Unpacked) -> Result<()> {
    // The warning about `V` shows that the byte has been written, and that the endless loop has begun.
    unpacked.write("loop.asm", " LDA #65\n WD #5\n LDA V\nL LDA #0\n J L\nV RESW 1\n END\n")?;
    let mut console = Console::new(unpacked, &["run", "loop.asm", "--max-steps", "0", "--device", "05=kept.txt"])?;
    console.wait_for("W301")?;
    // This terminal is raw, so its key sends no signal. Wine makes Windows's Ctrl-C event of the signal.
    let process = console.child.process_id().context("the program has ended")?;
    crate::process::run(Command::new("sh").args(["-c", &format!("kill -INT {process}")]))?;
    let deadline = Instant::now() + PATIENCE;
    while std::fs::read(unpacked.folder.join("kept.txt"))? != b"A" {
        ensure!(Instant::now() < deadline, "the device's file lacks its byte");
        thread::sleep(Duration::from_millis(100));
    }
    Ok(())
}

/// Wine makes a new console of a terminal, as Explorer makes one for a program.
struct Console {
    child: Box<dyn Child>,
    keyboard: Box<dyn Write>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    _terminal: Box<dyn MasterPty>,
}

impl Console {
    fn new(unpacked: &Unpacked, arguments: &[&str]) -> Result<Console> {
        let terminal = native_pty_system().openpty(PtySize { rows: ROWS, cols: COLUMNS, ..PtySize::default() })?;
        // Wine makes the terminal raw only when it first reads, and an Enter before that would be changed.
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", r#"stty raw -echo && exec wine "$@""#, "sh"]);
        command.arg(&unpacked.program);
        command.args(arguments);
        command.cwd(&unpacked.folder);
        for (name, value) in unpacked.wine.as_ref().context("this needs Wine")?.variables() {
            command.env(name, value);
        }
        let (mut reader, (sender, output)) = (terminal.master.try_clone_reader()?, mpsc::channel());
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        let (child, keyboard) = (terminal.slave.spawn_command(command)?, terminal.master.take_writer()?);
        Ok(Console {
            child,
            keyboard,
            output,
            screen: vt100::Parser::new(ROWS.try_into()?, COLUMNS.try_into()?, 0),
            _terminal: terminal.master,
        })
    }

    fn wait_until(&mut self, what: &str, is_there: impl Fn(&str) -> bool) -> Result<()> {
        let deadline = Instant::now() + PATIENCE;
        while !is_there(&self.screen.screen().contents()) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.screen.process(&bytes),
                Err(_) => bail!("{what} did not appear on:\n{}", self.screen.screen().contents()),
            }
        }
        Ok(())
    }

    fn wait_for(&mut self, text: &str) -> Result<()> {
        self.wait_until(&format!("{text:?}"), |screen| screen.contains(text))
    }

    fn enter(&mut self, line: &str) -> Result<()> {
        self.wait_until("a prompt", |screen| screen.trim_end().ends_with('>'))?;
        write!(self.keyboard, "{line}\r")?;
        self.wait_for(&format!(">{line}"))
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
