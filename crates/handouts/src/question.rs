//! One variant of an exercise: its files, what it gives, what it asks for, and the right answer.

use toolchain_exercises::{Exercise, Module, Topic};
use toolchain_machine::Medium;
use toolchain_machine::table::Table;
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::{Control, File, Span, squeezed};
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
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Blame {
    pub line: Span,
    pub feature: &'static str,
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
        Err(format!("this exercise cannot be set under the course in force: {reason}"))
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

    /// The name and the text of each file, in the order in which they are linked.
    pub fn files(&self) -> Vec<(String, String)> {
        let (paper, features) = (self.exercise.paper(), self.exercise.choice().map(|names| names.join(",")));
        let again = Control::Exercise { topic: self.topic().name(), machine: paper.name, features, seed: self.seed };
        let names = if self.modules.len() > 1 { MODULE_FILES.map(String::from).to_vec() } else { vec!["FILE".into()] };
        let course = self.solution.build().machine().optab().and_then(|optab| optab.course());
        let course = course.map(|_| ", under the same course").unwrap_or_default();
        let (sign, again, check) = (paper.comment_sign, again.to_string(), self.compare_command(names));
        let heading = format!(
            "{sign} {} To make it again{course}: {}\n{sign} To check your answer: {check}\n{};; machine: {}\n",
            self.task(),
            again.trim_matches('`'),
            sign.to_string().replace(';', ""),
            paper.name
        );
        files(&self.exercise, &self.modules, &heading)
    }

    /// The command that marks an answer, if the program's files have these names.
    pub fn compare_command(&self, files: Vec<String>) -> String {
        let tables = self.asked().iter().map(|table| table.kind.key).collect::<Vec<_>>().join(",");
        Control::Compare { tables, files }.to_string().trim_matches('`').to_string()
    }

    /// What to work out, as a sentence.
    pub fn task(&self) -> String {
        let name = |table: &Table| match Figure::new(table, 1) {
            Figure { key: "expanded", .. } => "the expanded program".to_string(),
            Figure { key: "ic1" | "code", subtitle, .. } => format!("the {subtitle}"),
            Figure { name, .. } if name.contains(char::is_lowercase) => format!("the {}", name.to_lowercase()),
            Figure { name, .. } => name.to_string(),
        };
        let names: Vec<String> = self.asked().iter().map(name).collect();
        let tables = match &names[..] {
            [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
            _ => names.concat(),
        };
        let build = self.solution.build();
        let address = build.settings().load_address_for(build.machine()).ok().flatten();
        match self.topic() {
            Topic::Linking => {
                let place = address.map_or("its own start".to_string(), |it| build.machine().address_text(it));
                let has_bytes = self.asked().iter().any(|table| table.columns.contains(&"bytes"));
                let rows = if has_bytes {
                    " Its rows start at multiples of 16, with xx for a byte that is not loaded."
                } else {
                    ""
                };
                format!("Link the second module after the first, which is loaded at {place}. Work out {tables}.{rows}")
            }
            Topic::Tracing if build.machine().medium() == Medium::Numbers && build.machine().has_input_and_output() => {
                "Trace the run. Give the last value of each variable that it changes, and its output.".into()
            }
            Topic::Tracing => "Trace the run. Give the last value of each variable that it changes, in decimal.".into(),
            _ => format!("Work out {tables}."),
        }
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
        tables
            .map(|table| Figure::new(&table, usize::MAX).as_students_have_it().without_columns(self.idle_columns()))
            .collect()
    }

    /// The rows of OPTAB that the program uses, on one line, if the student is given those.
    pub fn codes(&self) -> Option<String> {
        let Figure { name, columns, rows, .. } =
            Figure::new(self.tables(self.exercise.task().given).iter().find(|it| it.kind.key == OPTAB)?, usize::MAX);
        let (columns, rows): (Vec<&str>, Vec<String>) =
            (columns.iter().map(|column| column.name).collect(), rows.iter().map(|row| row.join("\u{a0}")).collect());
        Some(format!("{name} ({}): {}.", columns.join(", "), rows.join("; ")))
    }

    /// A program with one block has the same number of a block in every row.
    pub fn idle_columns(&self) -> &'static [&'static str] {
        match self.exercise.features().contains(&"blocks") {
            true => &[],
            false => &["block"],
        }
    }

    /// A reason quotes the statement that was misjudged, if that is not the one that the row stems from.
    pub fn blame(&self, reason: &str, source: Option<Span>) -> Option<Blame> {
        let sources = self.solution.build().sources();
        let mut lines = Vec::new();
        for (index, (file, module)) in sources.programs().zip(&self.modules).enumerate() {
            let spans = sources.files.lines(file).skip(if index == 0 { Question::HEADING_LINES } else { 0 });
            lines.extend(spans.zip(&module.lines).map(|((text, line), (_, feature))| (text, Blame { line, feature })));
        }
        let quoted =
            lines.iter().filter_map(|(text, blame)| Some((reason.find(&format!("`{}`", squeezed(text)))?, blame)));
        let own = || lines.iter().map(|(_, blame)| blame).find(|blame| Some(blame.line) == source);
        quoted.min_by_key(|(at, _)| *at).map(|(_, blame)| blame).or_else(own).copied()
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
