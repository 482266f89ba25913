//! Ctrl-C, and on Unix `kill`. The handler has a thread of its own, so it works while a run loops or waits for input.
//! A run still works without one, so a failure to set it is let pass.

use crate::exit::Exit;

#[derive(Clone, Copy)]
pub(crate) struct Interruption {
    #[cfg(unix)]
    signal: i32,
}

/// A hangup is left alone, so that a run under `nohup` goes on.
#[cfg(unix)]
pub(crate) fn on_interrupt(handler: impl Fn(Interruption) + Send + 'static) {
    use signal_hook::consts::{SIGINT, SIGTERM};
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) {
        std::thread::spawn(move || signals.forever().for_each(|signal| handler(Interruption { signal })));
    }
}

#[cfg(not(unix))]
pub(crate) fn on_interrupt(handler: impl Fn(Interruption) + Send + 'static) {
    let _ = ctrlc::set_handler(move || handler(Interruption {}));
}

impl Interruption {
    pub(crate) fn end_the_process(self) {
        // A shell leaves its loop or script only if the signal itself has ended the command.
        #[cfg(unix)]
        let _ = signal_hook::low_level::emulate_default_handler(self.signal);
        std::process::exit(Exit::Interrupted as i32);
    }
}
