//! Breakpoints and watches as data that the page stores, and that still fits the program after an edit.

use serde::{Deserialize, Serialize};
use toolchain_machine::pane::Breakpoint;
use toolchain_pipeline::Sources;
use toolchain_source::Span;
use toolchain_stepper::{Stepper, nearest_line};
use tsify::Tsify;

#[derive(Default, Deserialize, Serialize, Tsify)]
pub struct Stops {
    breakpoints: Vec<Stop>,
    watches: Vec<String>,
}

#[derive(Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Stop {
    Line { line: StopLine },
    Generated { line: StopLine, root: StopLine },
    Address { address: u32 },
}

#[derive(Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord, Tsify)]
struct StopLine {
    file: String,
    number: usize,
    text: String,
}

impl StopLine {
    fn at(line: Span, Sources { files, .. }: &Sources) -> StopLine {
        let (file, text) = (files.get(line.file).name().to_string(), files.text(line).trim().to_string());
        StopLine { file, number: files.line_number(line), text }
    }

    /// A file that has been renamed is known by having the line.
    fn find(&self, sources: &Sources) -> Option<Span> {
        let files = &sources.files;
        let nearest = |file| nearest_line(files, file, self.number, &self.text);
        match sources.all().find(|file| files.get(*file).name() == self.file) {
            Some(file) => nearest(file),
            None => sources.all().filter_map(nearest).find(|line| files.text(*line).trim() == self.text),
        }
    }
}

impl Stops {
    pub(super) fn of(stepper: &Stepper) -> Stops {
        let at = |line| StopLine::at(line, stepper.build().sources());
        let (places, watches) = stepper.stops();
        let stop = |place| match place {
            Breakpoint::Line(line) => Stop::Line { line: at(line) },
            Breakpoint::Generated { line, root } => Stop::Generated { line: at(line), root: at(root) },
            Breakpoint::Address(address) => Stop::Address { address },
        };
        let mut breakpoints: Vec<Stop> = places.map(stop).collect();
        breakpoints.sort();
        Stops { breakpoints, watches: watches.to_vec() }
    }

    pub(super) fn set_in(self, stepper: &mut Stepper) {
        let sources = stepper.build().sources();
        let place = |stop: &Stop| match stop {
            Stop::Line { line } => line.find(sources).map(Breakpoint::Line),
            Stop::Generated { line, root } => {
                Some(Breakpoint::Generated { line: line.find(sources)?, root: root.find(sources)? })
            }
            Stop::Address { address } => Some(Breakpoint::Address(*address)),
        };
        let places: Vec<Breakpoint> = self.breakpoints.iter().filter_map(place).collect();
        stepper.set_stops(places, self.watches);
    }
}
