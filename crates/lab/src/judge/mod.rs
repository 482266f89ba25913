//! Judging what a program has put out. The marker finds the differences, and this decides which are faults.
//!
//! A difference may be a bug, a convention of the course, or a layout that the marker misreads. Only a bug comes and
//! goes. So a wrong cell is a fault if the program has got that kind of cell right elsewhere, and a habit if it never has.
//! A few differences, such as a symbol's wrong address, are faults in any case.

mod conventions;
mod faults;
mod marks;

use std::collections::{BTreeMap, BTreeSet};

use toolchain_course::TypedAddress;
use toolchain_machine::Machine;
use toolchain_machine::compare::ComparedTable;
use toolchain_marking::{Mark, Marked, MarkedCell};
use toolchain_pipeline::{Settings, machine_named};
use toolchain_sheets::Sheet;

pub(crate) use self::conventions::under_own_course;
use self::conventions::{candidates, lengths_by_operands, with_changes};
pub(crate) use self::faults::Fault;
use self::faults::{is_beyond_doubt, is_harmless};
use self::marks::{Marks, Output, key};
use crate::subject::{CALL, INSTRUCTION, Input, Kind, Subject, same_machine};
use crate::{Request, Run};

/// A table, a column, and the form of the statement that a row stems from. A row as a whole has no column.
type CellKind = (&'static str, &'static str, String);

/// These tables may be empty for the first inputs, and show too little to pass a program by.
const MINOR: [&str; 7] = ["littab", "pooltab", "blocks", "basetab", "pntab", "kpdtab", "pass1"];

#[derive(Clone)]
pub(crate) struct Judge<'a> {
    request: &'a Request,
    machine: &'static dyn Machine,
    /// The tables that this kind of program may print.
    wanted: &'static [&'static str],
    /// The conventions that the program keeps to, as far as they are known.
    own: Settings,
    /// The names whose codes and lengths can no longer be learnt otherwise.
    settled: BTreeSet<String>,
    /// The tables that it is known to print, each with its file.
    printed: Vec<(ComparedTable, String)>,
    /// After the first runs, what looks like a new table is more likely some lines of another.
    has_started: bool,
    done_right: BTreeSet<CellKind>,
    /// The first example of each habit.
    habits: BTreeMap<CellKind, String>,
}

/// What one run comes to.
#[derive(Default)]
pub(crate) struct Judgement {
    pub(crate) fault: Option<Fault>,
    /// A habit that leaves open whether the run is right.
    pub(crate) doubt: Option<String>,
}

impl<'a> Judge<'a> {
    /// It takes the conventions under which these runs are most nearly right. The sample's is the first.
    pub(crate) fn new(
        subject: &Subject,
        request: &'a Request,
        load_address: Option<TypedAddress>,
        runs: &[(&Input, &Run)],
    ) -> Judge<'a> {
        let wanted: &[&str] = match subject.kind {
            Kind::Assembler => {
                &["symtab", "littab", "pooltab", "blocks", "ic", "intermediate", "basetab", "code", "listing", "object"]
            }
            Kind::SecondPass => &["code", "listing", "object"],
            Kind::Expander => &["expanded"],
            Kind::Loader => &["memory", "estab", "ntab", "gest"],
            Kind::MacroProcessor => &["mnt", "mdt", "pntab", "kpdtab", "pass1", "expanded"],
        };
        let model = key(&subject.sample, &["all"], &request.settings)
            .and_then(|key| machine_named(key.build().program().machine_title()).ok());
        let (settled, printed, has_started, done_right, habits) = Default::default();
        let own = request.settings.clone();
        let mut judge =
            Judge { request, machine: subject.machine, wanted, own, settled, printed, has_started, done_right, habits };

        let outputs: Vec<(&Input, Output)> = runs.iter().map(|(input, run)| (*input, Output::of(run, input))).collect();
        let (candidates, mut best) = (candidates(subject, &request.settings, model, load_address), None);
        let count = candidates.len();
        for settings in candidates {
            // The sample takes longer to mark, and is needed only if the generated input leaves a doubt.
            let (mut fit, mut is_right) = (0, count == 1);
            for (input, output) in outputs.iter().rev() {
                if let Some(marks) = (!is_right).then(|| judge.marks(input, output, &settings)).flatten() {
                    is_right = fit == 0 && marks.fit() > 0 && marks.is_right();
                    fit += marks.fit();
                }
            }
            if is_right || best.is_none_or(|best| fit > best) {
                (judge.own, best) = (settings, Some(fit));
            }
            if is_right {
                break;
            }
        }
        // A sample may have mistakes of its own, so the conventions are learnt from the generated inputs first.
        outputs.iter().enumerate().rev().for_each(|(at, (input, output))| _ = judge.learn(input, output, at == 0));
        Judge { has_started: true, ..judge }
    }

    fn marks(&self, input: &Input, output: &Output, settings: &Settings) -> Option<Marks> {
        let demanded = self.request.tables.iter().map(String::as_str);
        let has = |name: &&str| self.machine.compared_tables().iter().any(|table| table.is_called(name));
        // Without their titles, these are found only if they are asked for by name.
        let untitled =
            self.wanted.iter().copied().filter(has).filter(|name| self.wanted[0] == "memory" || *name == "pass1");
        let named: Vec<&str> =
            self.printed.iter().map(|(table, _)| table.key).chain(demanded).chain(untitled).collect();
        let is_sought = |name: &&str| !self.has_started || MINOR.contains(name);
        Marks::of(input, output, &named, &self.wanted.iter().copied().filter(is_sought).collect::<Vec<_>>(), settings)
    }

    /// Takes note of the program's codes, of its tables, and of all that it has got right.
    fn learn(&mut self, input: &Input, output: &Output, is_sample: bool) -> Option<Marks> {
        const MOST_GUESSES: usize = 3;
        let mut marks = self.marks(input, output, &self.own)?;
        for _ in 0..MOST_GUESSES {
            let may_have_lengths = !self.has_started && !is_sample && !marks.is_right();
            let lengths = may_have_lengths.then(|| lengths_by_operands(self.machine)).into_iter().flatten();
            let trials = marks.guesses(output).into_iter().chain(lengths).filter_map(|changes| {
                let settings = with_changes(&self.own, self.machine, changes, &self.settled)?;
                Some((self.marks(input, output, &settings)?, settings))
            });
            let Some(better) = trials.into_iter().find(|(trial, _)| trial.fit() > marks.fit()) else { break };
            (marks, self.own) = better;
        }
        let sources = marks.key.build().sources();
        for (table, marked) in &marks.tables {
            let right = || marked.cells.iter().filter(|cell| matches!(cell.mark, Mark::Right));
            let mut kinds: BTreeSet<CellKind> = right().map(|cell| kind_of(*table, cell, input, &marks)).collect();
            let file = marked.first_line.map_or("", |line| output.files.get(line.file).name());
            let may_be_new = !self.has_started || MINOR.contains(&table.key);
            if may_be_new && self.title_of(table.key).is_none() && is_printed(*table, marked, file, input, &marks) {
                self.printed.push((*table, file.to_string()));
            }
            let rows = marked.cells.iter().filter(|cell| !cell.column.is_empty());
            self.done_right.extend(rows.map(|cell| (table.key, "", kind_of(*table, cell, input, &marks).2)));
            // A cell of the sample may be right by chance, as when `='1'` is literal number 1. No generated one can.
            let wrong = marked.cells.iter().filter(|cell| is_sample && cell.mark == Mark::Wrong);
            wrong.for_each(|cell| _ = kinds.remove(&kind_of(*table, cell, input, &marks)));
            self.done_right.extend(kinds);
            if marked.rows_read > 0 && marked.cells.iter().all(|cell| cell.mark != Mark::Extra) {
                self.done_right.insert((table.key, "", String::new()));
            }
            let coded = right().filter(|cell| ["code", "word"].contains(&cell.column)).filter_map(|cell| cell.source);
            let words = coded.flat_map(|line| sources.files.text(line).split(|it: char| !it.is_alphanumeric()));
            self.settled.extend(words.map(str::to_uppercase));
        }
        Some(marks)
    }

    fn title_of(&self, key: &str) -> Option<&'static str> {
        self.printed.iter().find(|(table, _)| table.key == key).map(|(table, _)| table.title)
    }

    /// A teacher's course holds even for a program that is known to keep to its own.
    fn settings(&self) -> Settings {
        let mut settings =
            if self.request.settings.course().is_some() { &self.request.settings } else { &self.own }.clone();
        (settings.machine, settings.linking.load_address) = (self.own.machine, self.own.linking.load_address);
        settings
    }

    /// Whether the toolchain itself finds no error in an input.
    pub(crate) fn accepts(&self, input: &Input) -> bool {
        key(input, &[if self.wanted[0] == "code" { "symtab" } else { self.wanted[0] }], &self.settings())
            .is_some_and(|key| !key.build().has_errors())
    }

    pub(crate) fn judge(&mut self, input: &Input, run: &Run) -> Judgement {
        if let Some(mishap) = run.mishap().filter(|_| run.limit.is_some()) {
            return Judgement { fault: Some(Fault::silence("limit", format!("Your program {mishap}."))), doubt: None };
        }
        let output = Output::of(run, input);
        let mut marks = self.learn(input, &output, false);
        if self.request.settings.course().is_some() && marks.is_some() {
            marks = self.marks(input, &output, &self.settings());
        }
        let Some(marks) = marks else {
            return Judgement { fault: None, doubt: Some("The right tables cannot be made under this course.".into()) };
        };
        let mut judgement = Judgement::default();
        for (table, marked) in marks.tables.iter().filter(|(_, marked)| marked.of > 0 && !marked.is_right()) {
            let is_demanded = self.request.tables.iter().any(|name| table.is_called(name));
            if !is_demanded && self.title_of(table.key).is_none() || self.is_right_alone(*table, input, &output) {
                continue;
            }
            if !marked.is_missing() {
                let is_needed = is_demanded || self.printed.len() == 1;
                self.weigh(*table, marked, (input, &output, &marks), is_needed, &mut judgement);
            } else if is_demanded || table.key == "littab" || !MINOR.contains(&table.key) {
                let how = run.mishap().map_or(String::new(), |mishap| format!("{mishap}, and "));
                let message = format!("Your program {how}gives no row of the {}.", table.title);
                judgement.fault.get_or_insert(Fault::silence(table.key, message));
            }
        }
        judgement
    }

    /// Among several tables and files the marker may take the wrong lines for one, or hold it to the counting of another.
    fn is_right_alone(&self, table: ComparedTable, input: &Input, output: &Output) -> bool {
        let Some(key) = key(input, &[table.key], &self.settings()) else { return false };
        let is_right = |sheets| key.marks(sheets).iter().any(|(own, marked)| *own == table && marked.is_right());
        let is_its_file = |sheet: &&Sheet| {
            self.printed.iter().any(|(own, file)| *own == table && file == output.files.get(sheet.file()).name())
        };
        let its_own = output.sheets.iter().filter(|_| output.sheets.len() > 1).find(is_its_file);
        is_right(&output.sheets) || its_own.is_some_and(|sheet| is_right(std::slice::from_ref(sheet)))
    }

    fn weigh(
        &mut self,
        table: ComparedTable,
        marked: &Marked,
        (input, output, marks): (&Input, &Output, &Marks),
        is_needed: bool,
        judgement: &mut Judgement,
    ) {
        // Courses differ on what a row holds if they differ on whether it is there.
        let mut differences: Vec<&MarkedCell> =
            marked.cells.iter().filter(|it| it.mark != Mark::Right && !it.is_optional).collect();
        differences.sort_by_key(|cell| (cell.mark == Mark::Follows, cell.source.is_none(), cell.source));
        for cell in differences {
            let (kind, fault) =
                (kind_of(table, cell, input, marks), Fault::in_cell(table, marked, cell, &output.files));
            let is_known = self.title_of(table.key).is_some();
            if is_known && is_beyond_doubt(table, cell, input, self.machine)
                || !is_harmless(table, cell, &kind.2) && self.done_right.contains(&kind)
            {
                judgement.fault.get_or_insert(fault);
                return;
            }
            if !is_harmless(table, cell, &kind.2) {
                judgement.doubt = judgement.doubt.take().or(is_needed.then(|| fault.message.clone()));
                self.habits.entry(kind).or_insert(fault.message);
            }
        }
    }

    /// Whether a run has any table that is known to be printed, with half of its rows as `input` needs them.
    pub(crate) fn is_answer_to(&self, input: &Input, run: &Run) -> bool {
        let marks = self.marks(input, &Output::of(run, input), &self.own);
        let is_answer = |(table, marked): &(ComparedTable, Marked)| {
            self.title_of(table.key).is_some() && marked.of > 0 && 2 * marked.marks >= marked.of
        };
        marks.is_some_and(|marks| marks.tables.iter().any(is_answer))
    }

    pub(crate) fn lacks_a_demanded_table(&self) -> bool {
        self.request.tables.iter().any(|name| self.printed.iter().all(|(table, _)| !table.is_called(name)))
    }

    pub(crate) fn knows_a_table(&self) -> bool {
        self.printed.iter().any(|(table, _)| !MINOR.contains(&table.key))
    }

    /// What it has learnt, for the user to check.
    pub(crate) fn choices(&self) -> Vec<(&'static str, String)> {
        let place = |(table, file): &(ComparedTable, String)| match file.as_str() {
            "" => format!("{} on the screen", table.title),
            file => format!("{} in `{file}`", table.title),
        };
        let tables = self.printed.iter().map(place).collect::<Vec<_>>().join(", ");
        let mut choices = vec![("tables", format!("{tables}; nothing else is checked"))];
        let settings = self.settings();
        let optab = same_machine(&settings, self.machine).optab().filter(|optab| optab.differs_from_the_book());
        choices.extend(match self.request.settings.course() {
            Some(course) => Some(("course", format!("the one in {}", course.title()))),
            None => optab.map(|optab| ("course", format!("your own: {}", optab.summary()))),
        });
        let habits = self.habits.iter().filter(|(kind, _)| !self.done_right.contains(kind));
        let mut examples: Vec<(&CellKind, &String)> = habits.collect();
        examples.dedup_by_key(|((table, column, _), _)| (*table, *column));
        let remark = |example| format!("{example} It is always so, and may be the way of your course.");
        choices.extend(examples.into_iter().map(|(_, example)| ("unchecked", remark(example))));
        choices
    }
}

fn kind_of(table: ComparedTable, cell: &MarkedCell, input: &Input, marks: &Marks) -> CellKind {
    let sources = marks.key.build().sources();
    let line = cell.source.filter(|line| line.file == sources.program).map(|line| sources.files.line_number(line));
    (table.key, cell.column, line.and_then(|line| input.forms.get(line - 1)).cloned().unwrap_or_default())
}

/// Whether the marker has surely found a table, and not just some lines that have a few of its words.
fn is_printed(table: ComparedTable, marked: &Marked, file: &str, input: &Input, marks: &Marks) -> bool {
    let right = |form: &'static str| {
        let is_it = move |cell: &&MarkedCell| kind_of(table, cell, input, marks).2.starts_with(form);
        marked.cells.iter().filter(|cell| cell.mark == Mark::Right && !cell.yours.is_empty()).filter(is_it)
    };
    let definitions = &marks.key.build().expansion().definitions;
    let is_call =
        |cell: &MarkedCell| cell.right.split_whitespace().any(|word| definitions.iter().any(|it| it.name == word));
    let has = |columns: &[&str]| right(INSTRUCTION).any(|cell| columns.contains(&cell.column));
    let is_called_so = marked.is_titled || file.to_lowercase().contains(&table.key[..2]);
    let has_substance = match table.key {
        "object" => return marked.rows_read > 0,
        "symtab" if is_called_so => {
            let missing = marked.cells.iter().filter(|cell| cell.mark == Mark::Missing).count();
            return 2 * missing < marked.of
                && marked
                    .cells
                    .iter()
                    .any(|cell| ["address", "value"].contains(&cell.column) && !cell.yours.is_empty());
        }
        "expanded" => right(CALL).any(|cell| cell.column == "source" && !is_call(cell)),
        "pass1" => marked.is_right(),
        // A few small numbers or short names may be anything.
        "pooltab" | "blocks" | "basetab" | "pntab" | "kpdtab" => is_called_so,
        "code" => has(&["word", "bytes", "explicit"]),
        "listing" => has(&["word"]) && has(&["source"]),
        // The labels and addresses of a listing would pass for a SYMTAB, but for the lines between them.
        "symtab" => marked.passed_over.is_empty(),
        _ => true,
    };
    has_substance && marked.rows_read > 0 && marked.of > 0 && 2 * marked.marks >= marked.of
}
