//! Judging what a program has put out. The marker finds the differences, and this decides which are faults.
//!
//! A difference may be a bug, a convention of the course, or a layout that the marker misreads. Only a bug comes and
//! goes. So a wrong cell is a fault if the program has got that kind of cell right elsewhere, and a habit if it never
//! has. A few differences, such as a symbol's wrong address, are faults in any case.

mod conventions;
mod faults;
mod marks;
mod output;
mod record;
mod tables;

use toolchain_course::TypedAddress;
use toolchain_machine::Machine;
use toolchain_machine::compare::ComparedTable;
use toolchain_marking::{Mark, Marked, MarkedCell};
use toolchain_pipeline::Settings;

pub(crate) use self::conventions::under_own_course;
use self::conventions::{candidates, lengths_by_operands, with_changes};
pub(crate) use self::faults::Fault;
use self::faults::{is_beyond_doubt, is_harmless, is_suspicious};
use self::marks::{Marks, key};
use self::output::Output;
use self::record::{CellKind, Record};
use self::tables::{is_minor, needs_naming, usual_tables};
use crate::subject::{Input, Kind, Subject, same_machine};
use crate::{Request, Run};

#[derive(Clone)]
pub(crate) struct Judge<'a> {
    request: &'a Request,
    machine: &'static dyn Machine,
    kind: Kind,
    /// The conventions that the program keeps to, as far as they are known.
    own: Settings,
    record: Record,
    /// After the first runs, what looks like a new table is more likely some lines of another.
    has_started: bool,
    /// Whether some object program has shown that its lengths are not decimal.
    has_hexadecimal_lengths: bool,
    /// The first example of each.
    habits: Vec<Habit>,
    /// The title of the machine's model.
    model: &'static str,
}

/// What one run comes to.
pub(crate) enum Judgement {
    Right,
    /// It holds the reason why the run may be right or wrong.
    Doubtful(String),
    Wrong(Fault),
}

/// A difference that the program always has in one kind of cell.
#[derive(Clone)]
struct Habit {
    kind: CellKind,
    example: String,
    is_suspicious: bool,
}

/// What one marking of a table comes to.
enum Opinion {
    Sound { is_mostly_right: bool, habits: Vec<Habit> },
    Faulty(Fault),
}

impl<'a> Judge<'a> {
    /// It learns from the runs on the sample and on the first generated input.
    pub(crate) fn new(
        subject: &Subject,
        request: &'a Request,
        load_address: Option<TypedAddress>,
        [of_sample, of_first]: [&Run; 2],
        first: &Input,
    ) -> Judge<'a> {
        let (record, has_started, has_hexadecimal_lengths, habits, model) = Default::default();
        let (machine, kind, own) = (subject.machine, subject.kind, request.settings.clone());
        let mut judge =
            Judge { request, machine, kind, own, record, has_started, has_hexadecimal_lengths, habits, model };
        let (of_sample, of_first) = (Output::of(of_sample, &subject.sample), Output::of(of_first, first));
        judge.own = judge.best_of(candidates(subject, &request.settings, load_address), [&of_first, &of_sample]);
        // A sample may have mistakes of its own, so it comes second.
        judge.learn(&of_first, false);
        judge.learn(&of_sample, true);
        Judge { has_started: true, ..judge }
    }

    /// The first settings under which the first output is right, or else those under which the most rows are.
    fn best_of(&self, mut candidates: Vec<Settings>, [first, second]: [&Output; 2]) -> Settings {
        let (mut fits, count) = (Vec::new(), candidates.len());
        for settings in &candidates {
            let marks = (count > 1).then(|| self.marks(first, settings)).flatten();
            if count == 1 || marks.as_ref().is_some_and(|marks| marks.fit() > 0 && marks.is_right()) {
                return settings.clone();
            }
            fits.push(marks.map_or(0, |marks| marks.fit()));
        }
        // The sample takes longer to mark, so it only decides between the best.
        let mut is_best = fits.iter().map(|fit| Some(fit) == fits.iter().max());
        candidates.retain(|_| is_best.next() == Some(true));
        let best = candidates.iter().rev().max_by_key(|it| self.marks(second, it).map_or(0, |marks| marks.fit()));
        best.unwrap_or(&self.own).clone()
    }

    fn marks<'b>(&self, output: &'b Output, settings: &Settings) -> Option<Marks<'b>> {
        let may_be_new = |name: &&str| !self.has_started || is_minor(name);
        let sought: Vec<&str> = usual_tables(self.kind, self.machine).filter(may_be_new).collect();
        let known = self.record.printed().map(|table| table.key).chain(self.request.tables.iter().map(String::as_str));
        let named: Vec<&str> = known.chain(sought.iter().copied().filter(|name| needs_naming(name))).collect();
        Marks::of(output, &named, &sought, settings)
    }

    /// Takes note of the program's codes and lengths, and then of its marks under those.
    fn learn<'b>(&mut self, output: &'b Output, is_sample: bool) -> Option<Marks<'b>> {
        // Other codes can hide other lengths, so one guess may lead to the next.
        const MOST_GUESSES: usize = 3;
        let mut marks = self.marks(output, &self.own)?;
        for _ in 0..MOST_GUESSES {
            let may_have_lengths = !self.has_started && !is_sample && marks.has_wrong_address();
            let lengths = may_have_lengths.then(|| lengths_by_operands(self.machine)).into_iter().flatten();
            let mut trials = marks.guesses().into_iter().chain(lengths).filter_map(|changes| {
                let settings = with_changes(&self.own, self.machine, changes, self.record.settled())?;
                Some((self.marks(output, &settings)?, settings))
            });
            let Some(better) = trials.find(|(trial, _)| trial.fit() > marks.fit()) else { break };
            (marks, self.own) = better;
        }
        self.record.add(&marks, is_sample);
        self.has_hexadecimal_lengths |= output.has_hexadecimal_length();
        self.model = marks.key.build().program().machine_title();
        Some(marks)
    }

    /// A teacher's course holds even for a program that is known to keep to its own.
    fn settings(&self) -> Settings {
        let given = &self.request.settings;
        let mut settings = if given.course().is_some() { given } else { &self.own }.clone();
        (settings.machine, settings.linking.load_address) = (self.own.machine, self.own.linking.load_address);
        settings
    }

    /// Whether the toolchain itself finds no error in an input.
    pub(crate) fn accepts(&self, input: &Input) -> bool {
        let first: Vec<&str> = usual_tables(self.kind, self.machine).take(1).collect();
        key(input, &first, &self.settings()).is_some_and(|key| !key.build().has_errors())
    }

    pub(crate) fn judge(&mut self, input: &Input, run: &Run) -> Judgement {
        if let Some(mishap) = run.mishap().filter(|_| run.limit.is_some()) {
            return Judgement::Wrong(Fault::silence("limit", format!("Your program {mishap}.")));
        }
        let output = Output::of(run, input);
        let mut marks = self.learn(&output, false);
        if self.request.settings.course().is_some() {
            marks = self.marks(&output, &self.settings());
        }
        let Some(marks) = marks else {
            return Judgement::Doubtful("The right tables cannot be made under this course.".into());
        };
        let (mut doubt, mut has_evidence) = (None, false);
        for (table, marked) in marks.tables.iter().filter(|(_, marked)| marked.of > 0) {
            let is_demanded = self.request.tables.iter().any(|name| table.is_called(name));
            if !is_demanded && !self.record.prints(table.key) {
                continue;
            }
            if table.key == "object" && self.mixes_radices() {
                doubt =
                    Some("Your records have decimal addresses and hexadecimal lengths, which cannot be marked.".into());
                continue;
            }
            let (is_mostly_right, habits) = match self.kindest_opinion(*table, marked, &marks, run, is_demanded) {
                Opinion::Faulty(fault) => return Judgement::Wrong(self.in_own_words(fault)),
                Opinion::Sound { is_mostly_right, habits } => (is_mostly_right, habits),
            };
            has_evidence |= is_mostly_right && !is_minor(table.key);
            for habit in habits {
                // A habit holds up only the first feature that shows it, unless nothing else is left to go by.
                let is_new = self.habits.iter().all(|known| known.kind != habit.kind);
                let is_needed = is_demanded || self.record.printed().count() == 1;
                doubt = doubt.or((is_needed || is_new && habit.is_suspicious).then(|| habit.example.clone()));
                self.habits.extend(is_new.then_some(habit));
            }
            let unsure = format!(
                "Your {} cannot be told from your other lines. Give it its title, or a file of its own.",
                table.title
            );
            doubt = doubt.or((!self.record.prints(table.key)).then_some(unsure));
        }
        let unread = || (!has_evidence).then(|| "Too little of what your program prints can be read.".to_string());
        doubt.or_else(unread).map_or(Judgement::Right, Judgement::Doubtful)
    }

    /// Some labs do that, but no course can say so. A teacher's course rules it out.
    fn mixes_radices(&self) -> bool {
        let is_decimal = same_machine(&self.own, self.machine).optab().is_some_and(|it| it.has_decimal_addresses());
        is_decimal && self.has_hexadecimal_lengths && self.request.settings.course().is_none()
    }

    /// A reason names the course in force, which is no file if it has only been learnt.
    fn in_own_words(&self, fault: Fault) -> Fault {
        let learnt = same_machine(&self.own, self.machine).optab().and_then(|optab| optab.course());
        match learnt.filter(|_| self.request.settings.course().is_none()) {
            Some(title) => {
                Fault { why: fault.why.replace(&format!("the course in {title}"), "your own conventions"), ..fault }
            }
            None => fault,
        }
    }

    /// Judges a run without learning from it.
    pub(crate) fn fault_in(&self, input: &Input, run: &Run) -> Option<Fault> {
        if let Judgement::Wrong(fault) = self.clone().judge(input, run) { Some(fault) } else { None }
    }

    /// Among several tables and files the marker may take the wrong lines for a table, or hold it to the counting of
    /// another. So a fault must also show when the table is marked alone, in all the output and in its own file.
    fn kindest_opinion(
        &self,
        table: ComparedTable,
        marked: &Marked,
        marks: &Marks,
        run: &Run,
        is_demanded: bool,
    ) -> Opinion {
        let first = self.opinion(table, marked, marks, run, is_demanded);
        let has_its_place = marked.is_titled && !marks.output.places_of(table.key).is_empty();
        if has_its_place || matches!(first, Opinion::Sound { is_mostly_right: true, .. }) {
            return first;
        }
        let alone = |file: Option<&str>| {
            let marks = Marks::alone(marks.output, table, file, &self.settings())?;
            Some(self.opinion(table, &marks.tables.first()?.1, &marks, run, is_demanded))
        };
        let mut others = [None, self.record.file_of(table.key)].into_iter().filter_map(alone);
        others.find(|other| matches!(other, Opinion::Sound { is_mostly_right: true, .. })).unwrap_or(first)
    }

    fn opinion(&self, table: ComparedTable, marked: &Marked, marks: &Marks, run: &Run, is_demanded: bool) -> Opinion {
        if marked.is_missing() && (is_demanded || table.key == "littab" || !is_minor(table.key)) {
            let how = run.mishap().map_or(String::new(), |mishap| format!("{mishap}, and "));
            let message = format!("Your program {how}gives no row of the {}.", table.title);
            return Opinion::Faulty(Fault::silence(table.key, message));
        }
        // Courses differ on what a row holds if they differ on whether it is there.
        let differs = |cell: &&MarkedCell| cell.mark != Mark::Right && !cell.is_optional && !marked.is_missing();
        let mut differences: Vec<&MarkedCell> = marked.cells.iter().filter(differs).collect();
        differences.sort_by_key(|cell| (cell.mark == Mark::Follows, cell.source.is_none(), cell.source));
        let mut habits = Vec::new();
        for cell in differences {
            let (kind, fault) = (marks.kind_of(table, cell), Fault::in_cell(table, marked, cell, marks));
            let is_sure = self.record.prints(table.key) && is_beyond_doubt(table, cell, marks);
            match is_harmless(&kind, cell) {
                _ if is_sure => return Opinion::Faulty(fault),
                true => {}
                false if self.record.has_done_right(&kind) => return Opinion::Faulty(fault),
                false => {
                    let example = format!(
                        "{} No such cell of yours is as in the book, so this may be the way of your course.",
                        fault.message
                    );
                    habits.push(Habit { is_suspicious: is_suspicious(&kind, cell), kind, example });
                }
            }
        }
        Opinion::Sound { is_mostly_right: 2 * marked.marks >= marked.of, habits }
    }

    /// Whether a run has one of the program's tables with half of its rows as `input` needs them.
    pub(crate) fn is_answer_to(&self, input: &Input, run: &Run) -> bool {
        let is_answer = |(table, marked): &(ComparedTable, Marked)| {
            self.record.prints(table.key) && !is_minor(table.key) && marked.of > 0 && 2 * marked.marks >= marked.of
        };
        self.marks(&Output::of(run, input), &self.own).is_some_and(|marks| marks.tables.iter().any(is_answer))
    }

    pub(crate) fn lacks_a_demanded_table(&self) -> bool {
        self.request.tables.iter().any(|name| self.record.printed().all(|table| !table.is_called(name)))
    }

    /// A table that the user demands, though no such program has it.
    pub(crate) fn impossible_table(&self) -> Option<&str> {
        self.request.tables.iter().map(String::as_str).find(|name| !tables::is_possible(name, self.kind, self.machine))
    }

    pub(crate) fn prints(&self, table: &str) -> bool {
        self.record.prints(table)
    }

    pub(crate) fn model(&self) -> &'static str {
        self.model
    }

    pub(crate) fn knows_a_table(&self) -> bool {
        self.record.printed().any(|table| !is_minor(table.key))
    }

    /// What it has learnt, for the user to check.
    pub(crate) fn choices(&self) -> Vec<(&'static str, String)> {
        let place = |table: ComparedTable| match self.record.file_of(table.key) {
            Some("") | None => format!("{} on the screen", table.title),
            Some(file) => format!("{} in `{file}`", table.title),
        };
        let tables = self.record.printed().map(place).collect::<Vec<_>>().join(", ");
        let mut choices = vec![("tables", format!("{tables}; nothing else is checked"))];
        let optab = same_machine(&self.own, self.machine).optab().filter(|optab| optab.differs_from_the_book());
        choices.extend(match self.request.settings.course() {
            Some(course) => Some(("course", format!("the one in {}", course.title()))),
            None => optab.map(|optab| ("course", format!("your own, with {}", optab.summary()))),
        });
        let mut habits: Vec<&Habit> = self.habits.iter().filter(|it| !self.record.has_done_right(&it.kind)).collect();
        habits.dedup_by_key(|habit| (habit.kind.table, habit.kind.column));
        choices.extend(habits.into_iter().map(|habit| ("unchecked", habit.example.clone())));
        choices
    }
}
