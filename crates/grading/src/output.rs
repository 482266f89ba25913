//! Giving a program its case's input, and checking what it prints.

use std::ops::ControlFlow;

use toolchain_lexer::{NotAnInteger, integers};
use toolchain_machine::{Console, Medium};

use crate::Case;
use crate::report::Failure;

/// A program that prints more than this, and more than its case expects, is stopped.
const MAX_PRINTED: usize = 1_000_000;

/// How many values a failure shows, and how many past the expected ones a run may print.
fn most_shown(medium: Medium) -> usize {
    if medium == Medium::Bytes { 60 } else { 20 }
}

/// A case's input, and what the program printed.
pub(crate) struct Script<'a> {
    case: &'a Case,
    medium: Medium,
    numbers: Box<dyn Iterator<Item = Result<i64, NotAnInteger>> + 'a>,
    bytes: std::slice::Iter<'a, u8>,
    printed: Vec<i64>,
}

impl<'a> Script<'a> {
    /// Fails if the case is written for a machine with another kind of input and output.
    pub(crate) fn new(case: &'a Case, medium: Medium) -> Result<Script<'a>, Failure> {
        if case.output_medium.is_some_and(|own| own != medium) || medium == Medium::Bytes && case.has_unquoted_input {
            return Err(Failure::new(match medium {
                Medium::Bytes => {
                    "the program is for a machine that reads and writes text, so the case needs quotes: `;; input: \"AB\"`"
                }
                Medium::Numbers => "the case expects text, and the program is for a machine that prints numbers",
            }));
        }
        Ok(Script {
            case,
            medium,
            numbers: Box::new(integers(&case.input)),
            bytes: case.input_bytes.iter(),
            printed: Vec::new(),
        })
    }

    pub(crate) fn check_output(&self, was_stopped: bool) -> Result<(), Failure> {
        let Some(expected) = &self.case.output else {
            let flood = || Failure::new("it floods its output: more than the limit of 1,000,000 values");
            return if was_stopped { Err(flood()) } else { Ok(()) };
        };
        let reason = match was_stopped {
            _ if *expected == self.printed => return Ok(()),
            true => "it prints too much, and was stopped",
            false => "the output is wrong",
        };
        Err(Failure::new(reason)
            .comparing(excerpt(self.medium, expected, &self.printed), excerpt(self.medium, &self.printed, expected)))
    }
}

impl Console for Script<'_> {
    fn read(&mut self, _: &dyn Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        self.numbers.next()
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.printed.push(value);
        let most = self.case.output.as_ref().map_or(MAX_PRINTED, |output| output.len() + most_shown(self.medium));
        if self.printed.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn read_byte(&mut self, _device: u8) -> ControlFlow<(), Option<u8>> {
        ControlFlow::Continue(self.bytes.next().copied())
    }

    fn write_byte(&mut self, _device: u8, byte: u8) -> ControlFlow<()> {
        self.print(byte.into())
    }
}

/// The values, or of a long list those around the first that differs from `other`.
pub(crate) fn excerpt(medium: Medium, values: &[i64], other: &[i64]) -> String {
    let (same, most) =
        (values.iter().zip(other).take_while(|(value, other)| value == other).count(), most_shown(medium));
    let start = if same < most { 0 } else { same - most / 4 };
    let shown = medium.write(&values[start..values.len().min(start + most)]);
    let (shown, unit) = if medium == Medium::Bytes { (format!("\"{shown}\""), "bytes") } else { (shown, "values") };
    let before = if start > 0 { format!("({start} {unit}) ") } else { String::new() };
    let after = if values.len() > start + most { " ..." } else { "" };
    if values.is_empty() { "(nothing)".to_string() } else { format!("{before}{shown}{after}") }
}
