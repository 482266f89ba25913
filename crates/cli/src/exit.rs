//! How a command ends.

use std::io;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Done = 0,
    /// The input has errors, or a test or a comparison failed.
    Errors = 1,
    /// Wrong usage, or a file cannot be read or written.
    Usage = 2,
    Fault = 3,
    StepLimit = 4,
    /// What a shell reports for a command that Ctrl-C has ended.
    Interrupted = 130,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// Its message has been printed.
    #[error("exit code {}", *.0 as u8)]
    Reported(Exit),
    #[error("{0}")]
    Usage(String),
    #[error("cannot read `{0}`: {1}")]
    Read(String, io::Error),
    #[error("cannot write {0}: {1}")]
    Write(String, io::Error),
    /// Whoever reads the output has seen enough.
    #[error("the output was closed")]
    ClosedPipe,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// Every other use of I/O names its file, so an error without a name is one of standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Write("standard output".to_string(), error),
        }
    }
}

/// Ends with exit code 1 unless all is well.
pub(crate) fn require(all_is_well: bool) -> Outcome {
    if all_is_well { Ok(()) } else { Err(Failure::Reported(Exit::Errors)) }
}

/// Lets a command go on to its verdict when the reader of its output has left, so that a failure is still one.
pub(crate) fn unless_pipe_closed(written: Result<(), impl Into<Failure>>) -> Outcome {
    match written.map_err(Into::into) {
        Err(Failure::ClosedPipe) => Ok(()),
        outcome => outcome,
    }
}
