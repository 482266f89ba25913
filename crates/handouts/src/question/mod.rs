//! One variant of an exercise: its files, what it gives, what it asks for, and the right answer.

mod wording;

use toolchain_exercises::{Exercise, Module, Topic};
use toolchain_machine::table::Table;
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::{File, Span, squeezed};
use toolchain_tables::{Book, Solution, Wanted, table_kinds};

use crate::Figure;

/// A course can rule some draws out, as when its long instructions run into an `ORIGIN`.
const MOST_ATTEMPTS: u8 = 20;
/// The names of the files of a program that has two, in the order in which they are linked.
const MODULE_FILES: [&str; 2] = ["main.asm", "other.asm"];
const OPTAB: &str = "optab";

pub struct Question {
    exercise: Exercise,
    modules: Vec<Module>,
    seed: u64,
    book: Book,
    solution: Solution,
}

/// The statement that a wrong answer goes back to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blame {
    pub line: Span,
    pub features: Vec<&'static str>,
}

impl Question {
    /// The comments above the first file say what to do, how to check it, and which machine it is for.
    pub const HEADING_LINES: usize = 3;

    /// The usual exercise on a topic, for the machine that the settings name or that their course is for.
    pub fn exercise(topic: Topic, settings: &Settings) -> Result<Exercise, String> {
        let machines = || settings.machines().iter().copied();
        let of_course = machines().find(|it| it.optab().is_some_and(|optab| optab.course().is_some()));
        let name = settings.machine.or(of_course.or(machines().next()).map(|it| it.names()[0])).unwrap_or_default();
        let machine = machines().find(|machine| machine.names().contains(&name));
        machine.and_then(|it| Exercise::new(it, name, topic)).ok_or(format!("there are no exercises for `{name}`"))
    }

    /// Fails, with the reason as a clause, if the course allows no such program.
    pub fn new(exercise: &Exercise, seed: u64, settings: &Settings) -> Result<Question, String> {
        let mut settings = settings.clone();
        settings.machine = Some(exercise.paper().name);
        let mut reason = String::new();
        for attempt in 0..MOST_ATTEMPTS {
            let drawn =
                exercise.variant(seed, attempt).and_then(|it| Question::of_modules(exercise, it, seed, &settings));
            match drawn.and_then(|question| question.flaw().map_or(Ok(question), Err)) {
                Ok(question) => return Ok(question),
                Err(flaw) => reason = flaw,
            }
        }
        Err(format!("this exercise cannot be set under the course in force: {reason}; fewer features may do"))
    }

    fn of_modules(
        exercise: &Exercise,
        modules: Vec<Module>,
        seed: u64,
        settings: &Settings,
    ) -> Result<Question, String> {
        let task = exercise.task();
        let keys = || task.given.split_whitespace().chain(task.asked.split_whitespace());
        let named = keys().filter_map(|key| table_kinds().into_iter().find(|kind| kind.key == key)).map(Wanted::One);
        // The whole solution has the macro tables of one book, and a program to expand must assemble too.
        let wanted = if exercise.topic() == Topic::Macros { vec![Wanted::All] } else { named.collect() };
        let book = Book::from(settings.conventions().book.unwrap_or(exercise.paper().book));
        // The heading names the tables that have rows, which is known only now, so empty lines keep its place.
        let sources = sources(&files(exercise, &modules, &"\n".repeat(Question::HEADING_LINES)));
        let solution = Solution::new(sources, settings, &wanted).map_err(|error| error.to_string())?;
        Ok(Question { exercise: exercise.clone(), modules, seed, book, solution })
    }

    fn flaw(&self) -> Option<String> {
        let message = self.solution.build().diagnostics().iter().next().cloned();
        // Making the tables runs a program that is to be traced.
        let message = message.or_else(|| self.asked().first().and(self.solution.shortfall()));
        message.map(|message| message.message)
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    pub(crate) fn topic(&self) -> Topic {
        self.exercise.topic()
    }

    /// Whose macro tables it asks for.
    pub fn book(&self) -> Book {
        self.book
    }

    fn tables(&self, keys: &str) -> Vec<Table<'_>> {
        let (program, base) =
            (self.solution.build().program(), self.solution.build().settings().conventions().index_base());
        let mut tables = self.solution.worked_tables(Some(self.book), base);
        let take = |key| Some(tables.remove(tables.iter().position(|table| table.kind.key == key)?));
        let says_something = |table: &Table| {
            table.rows().next().is_some()
                && (!table.kind.phase.is_of_a_machine() || program.needs_table(table.kind.key))
        };
        keys.split_whitespace().filter_map(take).filter(says_something).collect()
    }

    pub fn asked(&self) -> Vec<Table<'_>> {
        self.tables(self.exercise.task().asked)
    }

    /// The tables that the student is given, apart from the [codes](Question::codes).
    pub fn given(&self) -> Vec<Figure> {
        let tables = self.tables(self.exercise.task().given).into_iter().filter(|table| table.kind.key != OPTAB);
        let figure = |table| Figure::new(&table, usize::MAX).for_students().without_columns(&self.idle_columns(&table));
        tables.map(figure).collect()
    }

    /// A program with one block has the same block in every row, and a row that has its statement needs no line.
    pub fn idle_columns(&self, table: &Table) -> Vec<&'static str> {
        let has_statements = table.columns.iter().any(|name| ["source", "operation"].contains(name));
        let block = (!self.exercise.features().contains(&"blocks")).then_some("block");
        block.into_iter().chain(has_statements.then_some("line")).collect()
    }

    /// Whether a table names the lines of the program, so that those need their numbers.
    pub fn numbers_lines(&self) -> bool {
        self.asked().iter().any(|table| table.columns.contains(&"line") && !self.idle_columns(table).contains(&"line"))
    }

    /// The program's instructions that the course's own table lacks. They have the book's codes.
    pub fn unlisted(&self) -> Vec<String> {
        self.exercise.unlisted(&self.modules)
    }

    /// A reason quotes the statement that was misjudged, if that is not the one that the row stems from.
    pub fn blame(&self, reason: &str, source: Option<Span>) -> Option<Blame> {
        let sources = self.solution.build().sources();
        let mut lines = Vec::new();
        for (index, (file, module)) in sources.programs().zip(&self.modules).enumerate() {
            let spans = sources.files.lines(file).skip(if index == 0 { Question::HEADING_LINES } else { 0 });
            lines
                .extend(spans.zip(&module.lines).map(|((text, line), (_, features))| (squeezed(text), line, features)));
        }
        // A quotation may lack the label.
        let is_quoted = |text: &str, quoted: &str| {
            text == quoted || quoted.contains(' ') && text.split_once(' ').is_some_and(|it| it.1 == quoted)
        };
        let quoted = reason
            .split('`')
            .skip(1)
            .step_by(2)
            .find_map(|quoted| lines.iter().find(|(text, ..)| is_quoted(text, quoted)));
        let (_, line, features) = quoted.or_else(|| lines.iter().find(|(_, line, _)| Some(*line) == source))?;
        Some(Blame { line: *line, features: features.to_vec() })
    }
}

fn files(exercise: &Exercise, modules: &[Module], heading: &str) -> Vec<(String, String)> {
    let text = |module: &Module| module.lines.iter().map(|(line, _)| format!("{line}\n")).collect::<String>();
    match modules {
        [only] => vec![(format!("{}.asm", exercise.topic().name()), format!("{heading}{}", text(only)))],
        _ => {
            let named = MODULE_FILES.into_iter().zip([heading, ""]).zip(modules);
            named.map(|((name, heading), module)| (name.to_string(), format!("{heading}{}", text(module)))).collect()
        }
    }
}

fn sources(files: &[(String, String)]) -> Sources {
    let mut files = files.iter().map(|(name, text)| File::verbatim(name, text.clone()));
    Sources::new([], files.next().unwrap_or_else(|| File::verbatim("", String::new()))).linking(files)
}
