//! What a run without input prints and stores, which is the answer to an exercise in tracing.

use std::collections::HashMap;
use std::ops::ControlFlow;

use toolchain_lexer::NotAnInteger;
use toolchain_machine::table::{Cell, Phase, Table, TableKind};
use toolchain_machine::{Console, Contents, Processor, escaped, table_row as row};
use toolchain_pipeline::Build;
use toolchain_source::{Code, Diagnostic, Span};

pub(crate) const RESULTS: TableKind =
    TableKind::new("results", Phase::Running, "RESULTS (what a run stores and prints)");

/// A run that prints more would not be traced on paper.
const MOST_PRINTED: usize = 10_000;

#[derive(Default)]
pub struct Results {
    places: Vec<Outcome>,
    error: Option<Diagnostic>,
}

/// A variable, a register or the output, as the run has left it.
#[non_exhaustive]
pub struct Outcome {
    pub name: String,
    /// It is empty if the place holds text.
    pub numbers: Vec<i64>,
    pub text: String,
    /// It is the output, or a variable that has changed. The table has no other rows.
    pub is_result: bool,
    /// The line that declares a variable.
    pub declared: Option<Span>,
}

impl Outcome {
    /// The name of the row that holds all that was printed.
    pub const OUTPUT: &str = "output";

    fn new(name: String, contents: Contents) -> Outcome {
        let (numbers, text) = match contents {
            Contents::Text(text) => (Vec::new(), text),
            Contents::Numbers(numbers) => {
                let numbers: Vec<i64> = numbers.collect();
                let text = numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(" ");
                (numbers, text)
            }
        };
        Outcome { name, numbers, text, is_result: false, declared: None }
    }
}

impl Results {
    /// There are none for a program with errors.
    pub fn of(build: &Build) -> Results {
        if build.has_errors() {
            return Results::default();
        }
        let (program, mut printed) = (build.program(), Printed::default());
        let mut processor = program.processor();
        let outcomes =
            |processor: &dyn Processor| processor.dump().map(|(name, it)| Outcome::new(name, it)).collect::<Vec<_>>();
        let before: HashMap<_, _> = outcomes(&*processor).into_iter().map(|it| (it.name, it.text)).collect();
        let mut fault = processor.run(build.settings().max_steps(), &mut printed).error().cloned();
        fault.iter_mut().for_each(|error| error.reword(build.settings().wording));
        let symbols = program.symbols();
        let declared: HashMap<&str, _> = symbols.iter().flatten().map(|it| (it.name, it.statement)).collect();
        let mut places = outcomes(&*processor);
        for place in &mut places {
            place.declared = declared.get(place.name.as_str()).map(|statement| program.source().root(*statement));
            place.is_result = place.declared.is_some() && before.get(&place.name) != Some(&place.text);
            if place.declared.is_none() {
                place.numbers = processor.values(&place.name, 0, 1).unwrap_or_default();
            }
        }
        let message = "the run is past the limit of 10,000 values that this table holds of its output";
        let too_long = printed.is_full().then(|| Diagnostic::unplaced(Code::PastLimit, message));
        let error = fault.or(too_long);
        let error = error
            .map(|it| if printed.has_asked { it.help("this table is for a program that reads nothing") } else { it });
        places.extend(printed.outcome());
        Results { places, error }
    }

    pub fn places(&self) -> &[Outcome] {
        &self.places
    }

    /// Why the run did not reach its end, if it did not.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.error.as_ref()
    }

    pub(crate) fn table(&self) -> Table<'_> {
        let value = |it: &Outcome| if let [only] = it.numbers[..] { Cell::from(only) } else { it.text.as_str().into() };
        let rows =
            move || self.places.iter().filter(|it| it.is_result).map(move |it| row![it.name.as_str(), value(it)]);
        Table::new(RESULTS, &["name", "value"], rows)
    }
}

#[derive(Default)]
struct Printed {
    numbers: Vec<i64>,
    bytes: Vec<u8>,
    has_asked: bool,
}

impl Printed {
    fn is_full(&self) -> bool {
        self.numbers.len() + self.bytes.len() > MOST_PRINTED
    }

    fn goes_on(&self) -> ControlFlow<()> {
        if self.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn outcome(self) -> Option<Outcome> {
        let contents = match (self.numbers.is_empty(), self.bytes.is_empty()) {
            (true, true) => return None,
            (true, false) => Contents::Text(escaped(self.bytes)),
            (false, _) => Contents::Numbers(Box::new(self.numbers.into_iter())),
        };
        Some(Outcome { is_result: true, ..Outcome::new(Outcome::OUTPUT.into(), contents) })
    }
}

impl Console for Printed {
    fn read(&mut self, _: &dyn Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        self.has_asked = true;
        None
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.numbers.push(value);
        self.goes_on()
    }

    fn write_byte(&mut self, _device: u8, byte: u8) -> ControlFlow<()> {
        self.bytes.push(byte);
        self.goes_on()
    }
}
