//! All that a run writes. It is buffered for speed, so Ctrl-C must write it out before the process ends.

use std::io::{self, BufWriter, IsTerminal, Stderr, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::pictures::Pictures;
use super::written::WrittenFiles;
use crate::interruption::{Interruption, on_interrupt};
use crate::terminal;

pub(super) struct Streams {
    pub(super) results: BufWriter<Stdout>,
    pub(super) trace: BufWriter<Stderr>,
    /// None unless standard output is a terminal.
    pictures: Option<Pictures>,
}

impl Streams {
    pub(super) fn write_byte(&mut self, byte: u8) -> io::Result<()> {
        match &mut self.pictures {
            Some(pictures) => self.results.write_all(pictures.text_for(byte).as_bytes()),
            None => self.results.write_all(&[byte]),
        }
    }

    /// Keeps the two streams in order when they go to one place.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        let _ = self.trace.flush();
        self.results.flush()
    }

    pub(super) fn close(&mut self) -> io::Result<()> {
        let ending = self.pictures.take().map(Pictures::finish).unwrap_or_default();
        self.results.write_all(ending.as_bytes())?;
        self.flush()
    }
}

/// Each has a lock of its own, so that the files can be saved while the run is stuck on a full pipe.
pub(super) struct Outputs {
    streams: Mutex<Streams>,
    files: Mutex<WrittenFiles>,
}

impl Outputs {
    pub(super) fn saved_on_interrupt(files: WrittenFiles) -> Arc<Outputs> {
        let streams = Streams {
            results: BufWriter::with_capacity(1 << 16, io::stdout()),
            trace: BufWriter::new(io::stderr()),
            pictures: io::stdout().is_terminal().then(Pictures::default),
        };
        let outputs = Arc::new(Outputs { streams: Mutex::new(streams), files: Mutex::new(files) });
        let shared = Arc::clone(&outputs);
        on_interrupt(move |interruption| shared.save_and_exit(interruption));
        outputs
    }

    pub(super) fn streams(&self) -> MutexGuard<'_, Streams> {
        self.streams.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn files(&self) -> MutexGuard<'_, WrittenFiles> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// It keeps both locks to the end, so that the run can write nothing more.
    fn save_and_exit(&self, interruption: Interruption) {
        // A pipe that nobody reads never takes the rest, and must not keep the process alive.
        const PATIENCE: Duration = Duration::from_secs(5);
        std::thread::spawn(move || {
            std::thread::sleep(PATIENCE);
            interruption.end_the_process();
        });
        let mut files = self.files();
        let saved = files.close();
        let mut streams = self.streams();
        let _ = streams.close();
        if let Err(failure) = saved {
            terminal::report_failure(&failure);
        }
        interruption.end_the_process();
    }
}
