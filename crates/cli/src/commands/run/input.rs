//! The values for `READ` and the bytes for `RD`: from `--input`, from a file or pipe, or asked for on a terminal.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read, StdinLock, Take};

use same_file::Handle;
use toolchain_lexer::{NotAnInteger, integers};
use toolchain_machine::{Medium, unescaped};
use toolchain_source::{MAX_LINE_BYTES, printable};

use crate::exit::{Failure, Outcome};
use crate::files::bytes_left;
use crate::terminal;

pub(super) struct Input {
    stdin: Take<StdinLock<'static>>,
    waiting: VecDeque<Result<i64, NotAnInteger>>,
    /// Whether standard input may have more.
    is_open: bool,
    /// Bytes read that may be the start of a value.
    partial: Vec<u8>,
    /// The bytes for `RD` that are at hand.
    bytes: VecDeque<u8>,
    has_asked_for_text: bool,
}

impl Input {
    pub(super) fn new(given: Option<&str>, medium: Medium) -> Outcome<Input> {
        // Windows describes a pipe as if it were a file, and its shell lets no one add to a file that it is reading.
        let redirected = Handle::stdin().ok().filter(|_| cfg!(unix));
        let mut input = Input {
            stdin: io::stdin().lock().take(redirected.map_or(u64::MAX, |stdin| bytes_left(stdin.as_file()))),
            waiting: VecDeque::new(),
            is_open: given.is_none(),
            partial: Vec::new(),
            bytes: VecDeque::new(),
            has_asked_for_text: false,
        };
        let text = given.unwrap_or_default();
        match medium {
            Medium::Numbers => input.waiting = integers(text).collect(),
            Medium::Bytes => {
                input.bytes = unescaped(text).map_err(|error| Failure::Usage(format!("in `--input`, {error}")))?.into()
            }
        }
        Ok(input)
    }

    pub(super) fn next_byte(&mut self) -> Option<u8> {
        if self.must_wait() {
            let (is_typed, stdin) = (io::stdin().is_terminal(), &mut self.stdin);
            if is_typed && !std::mem::replace(&mut self.has_asked_for_text, true) {
                let keys = if cfg!(windows) { "Ctrl+Z and Enter" } else { "Ctrl+D" };
                terminal::note(&format!("the program reads what you type; {keys} ends the input"));
            }
            self.bytes.extend(stdin.fill_buf().unwrap_or_default());
            stdin.consume(self.bytes.len());
            self.is_open = !self.bytes.is_empty();
            // The Enter key gives one byte, as `\n` does in `--input`, though Windows sends two.
            if is_typed {
                self.bytes.retain(|byte| *byte != b'\r');
            }
        }
        self.bytes.pop_front().or_else(|| self.is_open.then(|| self.next_byte())?)
    }

    /// Whether the next value may have to be waited for.
    pub(super) fn must_wait(&self) -> bool {
        self.is_open && self.waiting.is_empty() && self.bytes.is_empty()
    }

    /// `target` names what the value is for, in a prompt.
    pub(super) fn next(&mut self, target: impl Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        while self.must_wait() {
            if io::stdin().is_terminal() { self.ask(&target()) } else { self.read_more() }
        }
        self.waiting.pop_front()
    }

    fn ask(&mut self, target: &str) {
        terminal::say(&format!("{target}? "));
        let mut line = Vec::new();
        let length = (&mut self.stdin).take(MAX_LINE_BYTES as u64).read_until(b'\n', &mut line).unwrap_or(0);
        self.is_open = length > 0;
        match integers(&String::from_utf8_lossy(&line)).collect::<Result<Vec<_>, _>>() {
            Ok(_) if length == 0 => terminal::say("\n"),
            Ok(values) => self.waiting.extend(values.into_iter().map(Ok)),
            Err(error) => terminal::say(&format!("{}; try again\n", printable(&error.to_string()))),
        }
    }

    /// Takes what has arrived, so that a program can answer another through a pair of pipes.
    fn read_more(&mut self) {
        /// A stream of nothing but blanks or zero bytes would otherwise be read for ever.
        const MOST_BYTES_PER_VALUE: usize = 16 * MAX_LINE_BYTES;
        let stdin = &mut self.stdin;
        let arrived = stdin.fill_buf().unwrap_or_default();
        let length = arrived.len();
        self.partial.extend(arrived);
        stdin.consume(length);
        self.is_open = length > 0 && self.partial.len() <= MOST_BYTES_PER_VALUE;
        let last_separator = || self.partial.iter().rposition(|byte| byte.is_ascii_whitespace() || *byte == b',');
        let end = if self.is_open { last_separator().unwrap_or(0) } else { self.partial.len() };
        // Without its zero bytes and its mark, UTF-16 that holds only numbers is ASCII.
        let text: Vec<u8> =
            self.partial[..end].iter().copied().filter(|byte| ![0, 0xfe, 0xff].contains(byte)).collect();
        self.waiting.extend(integers(&String::from_utf8_lossy(&text)));
        if !self.waiting.is_empty() {
            self.partial.drain(..end);
        }
    }
}
