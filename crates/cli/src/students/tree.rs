//! A process with all that it has started: a group on Unix, and a job on Windows.

use std::io;
use std::process::{Command, ExitStatus};

pub(super) struct Tree {
    #[cfg(unix)]
    child: std::process::Child,
    #[cfg(windows)]
    child: Box<dyn process_wrap::std::ChildWrapper>,
}

#[cfg(unix)]
impl Tree {
    pub(super) fn start(mut command: Command) -> io::Result<Tree> {
        use std::os::unix::process::CommandExt;
        Ok(Tree { child: command.process_group(0).spawn()? })
    }

    /// Says how the first process has ended, if it has.
    pub(super) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.try_wait()
    }

    pub(super) fn end(&mut self) {
        use rustix::process::{Pid, Signal, kill_process, kill_process_group};
        use std::thread::sleep;
        use std::time::Duration;

        // If its child is ended first, bubblewrap waits until nothing in it can change the copy any more.
        for _ in 0..2000 {
            let id = self.child.id();
            let Ok(None) = self.status() else { break };
            let Ok(children) = std::fs::read_to_string(format!("/proc/{id}/task/{id}/children")) else { break };
            for child in children.split_whitespace().filter_map(|id| Pid::from_raw(id.parse().ok()?)) {
                let _ = kill_process(child, Signal::KILL);
            }
            sleep(Duration::from_millis(1));
        }
        let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(windows)]
impl Tree {
    pub(super) fn start(command: Command) -> io::Result<Tree> {
        use process_wrap::std::{CommandWrap, JobObject};
        Ok(Tree { child: CommandWrap::from(command).wrap(JobObject).spawn()? })
    }

    /// Says how the first process has ended, if it has.
    pub(super) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.inner_mut().try_wait()
    }

    pub(super) fn end(&mut self) {
        let _ = self.child.kill();
    }
}
