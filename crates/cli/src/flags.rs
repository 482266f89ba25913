//! Which flags have an effect where. One that has none gets a note, and the command goes on.

use std::sync::{Mutex, PoisonError};

use clap::ArgMatches;
use clap::parser::ValueSource;
use toolchain_course::Conventions;
use toolchain_machine::Machine;
use toolchain_pipeline::{Build, MACHINES, Reach, Sources};
use toolchain_source::Control;

use self::Work::*;
use crate::terminal;

/// Something that a command does with a program, and that a flag may change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Work {
    Expand,
    ExpandText,
    Assemble,
    ReadObject,
    /// Intermediate code is read or shown.
    ReadIc,
    /// Pass II alone makes the code.
    Translate,
    Disassemble,
    WriteObject,
    /// An object file is written for a whole module, and not just for what pass II has read.
    WriteModule,
    Load,
    Run,
    ShowMacroTables,
    NumberRows,
}

struct Rule {
    flag: &'static str,
    is_for: fn(&dyn Machine) -> bool,
    /// Any one of these is enough.
    needs: &'static [Work],
    /// What it is for, to tell someone whose command does none of that.
    purpose: &'static str,
}

const fn rule(
    flag: &'static str,
    is_for: fn(&dyn Machine) -> bool,
    needs: &'static [Work],
    purpose: &'static str,
) -> Rule {
    Rule { flag, is_for, needs, purpose }
}

/// A flag that is not listed has an effect wherever it is accepted.
#[rustfmt::skip]
const RULES: &[Rule] = &[
    rule("machine", |_| true, &[Expand, ReadObject, ReadIc], "assembly language"),
    rule("plain", |_| true, &[Expand], "assembly language"),
    rule("lib", |_| true, &[Expand, ExpandText], "source, and an object file has no macros"),
    rule("macro-passes", |_| true, &[Expand, ExpandText], "source, and an object file has no macros"),
    rule("max-expansion", |_| true, &[Expand, ExpandText], "source, and an object file has no macros"),
    rule("book", |_| true, &[ShowMacroTables], "the tables of macros"),
    rule("index-base", |_| true, &[NumberRows], "tables whose rows are numbered"),
    rule("single-pass", |it| it.heeds(&Control::SinglePass), &[Assemble], "assembling source"),
    rule("cc", |it| it.heeds(&Control::OnlyCompSetsCc), &[Assemble, Run], "assembling source and running"),
    rule("condition-base", |it| it.heeds(&Control::ConditionsFromZero), &[Assemble, ReadIc, Disassemble, Run], "assembling, disassembling and running"),
    rule("swap-dl", |it| it.heeds(&Control::SwapDl), &[ReadIc], "showing and reading intermediate code"),
    rule("littab", |it| it.heeds(&Control::Littab), &[Translate], "pass II"),
    rule("pooltab", |it| it.heeds(&Control::Littab), &[Translate], "pass II"),
    rule("at", |it| it.links(), &[Load], "loading a program, as `run` and `show memory` do"),
    rule("relocatable", |it| it.heeds(&Control::Relocatable), &[WriteModule], "writing an object file, as `asm` does"),
    rule("relocation", |it| it.heeds(&Control::Masks), &[Assemble, Translate], "assembling source"),
    rule("direct-fallback", |it| it.heeds(&Control::DirectFallback), &[Assemble, Translate], "assembling source"),
    rule("ignore-lengths", |it| it.heeds(&Control::IgnoreLengths), &[ReadObject], "loading an object file"),
    rule("separator", |it| it.heeds(&Control::Separator), &[WriteObject], "writing records, as `asm` and `show object` do"),
    rule("input", |it| it.has_input_and_output(), &[Run], "running"),
    rule("device", |it| it.devices().is_some(), &[Run], "running"),
];

/// All that a command does with one program.
pub(crate) struct Job {
    machine: &'static dyn Machine,
    work: Vec<Work>,
}

impl Job {
    pub(crate) fn new(machine: &'static dyn Machine, work: &[Work]) -> Job {
        Job { machine, work: work.to_vec() }
    }

    /// Each file is assembled, or read as an object file.
    pub(crate) fn of_sources(sources: &Sources, machine: &'static dyn Machine) -> Job {
        let work_on = |file| match machine.is_object_file(&sources.files, file) {
            true => &[ReadObject][..],
            false => &[Expand, Assemble],
        };
        Job { machine, work: sources.programs().flat_map(work_on).copied().collect() }
    }

    pub(crate) fn of_build(build: &Build) -> Job {
        match build.reach() {
            Reach::Assembled | Reach::Loaded => Job::of_sources(build.sources(), build.machine()),
            _ => Job::new(build.machine(), &[Expand]),
        }
    }

    pub(crate) fn and(mut self, work: &[Work]) -> Job {
        self.work.extend(work);
        self
    }

    pub(crate) fn and_if(self, is_done: bool, work: Work) -> Job {
        if is_done { self.and(&[work]) } else { self }
    }
}

/// A flag that was typed, and that no job has had a use for so far.
struct Idle {
    rule: &'static Rule,
    /// None before the first job. Then, whether any job was on a machine that has the flag.
    has_met_its_machine: Option<bool>,
}

/// The flags of a command line. `test` weighs its programs on many threads.
pub(crate) struct Flags {
    conventions: Conventions,
    idle: Mutex<Vec<Idle>>,
}

impl Flags {
    pub(crate) fn typed(cli: &clap::Command, matches: &ArgMatches) -> Flags {
        if let Some((name, matches)) = matches.subcommand()
            && let Some(command) = cli.find_subcommand(name)
        {
            return Flags::typed(command, matches);
        }
        let (mut conventions, mut idle) = (Conventions::default(), Vec::new());
        for flag in cli.get_arguments() {
            let id = flag.get_id().as_str();
            let is_typed = matches.value_source(id) == Some(ValueSource::CommandLine);
            let Some(name) = flag.get_long().filter(|_| is_typed) else { continue };
            // Clap has checked the value, so this fails only for a flag that is no convention.
            matches.get_raw(id).into_iter().flatten().for_each(|it| _ = conventions.set(name, &it.to_string_lossy()));
            idle.extend(RULES.iter().find(|it| it.flag == name).map(|rule| Idle { rule, has_met_its_machine: None }));
        }
        Flags { conventions, idle: Mutex::new(idle) }
    }

    /// What the flags choose of the things that a course file can choose too.
    pub(crate) fn conventions(&self) -> &Conventions {
        &self.conventions
    }

    fn with_idle<T>(&self, task: impl FnOnce(&mut Vec<Idle>) -> T) -> T {
        task(&mut self.idle.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Whether a flag still waits for a use, so that it is worth the time to find out if it has one.
    pub(crate) fn is_idle(&self, flag: &str) -> bool {
        self.with_idle(|idle| idle.iter().any(|it| it.rule.flag == flag))
    }

    /// For a command that takes many programs: a flag is of use if one of them has a use for it.
    pub(crate) fn weigh(&self, job: impl FnOnce() -> Job) {
        if self.with_idle(|idle| idle.is_empty()) {
            return;
        }
        let Job { machine, work } = job();
        self.with_idle(|idle| {
            idle.retain_mut(|Idle { rule, has_met_its_machine }| {
                let is_its_machine = (rule.is_for)(machine);
                *has_met_its_machine.get_or_insert_default() |= is_its_machine;
                !(is_its_machine && rule.needs.iter().any(|needed| work.contains(needed)))
            })
        });
    }

    /// Gives a note for each flag that none of the jobs had a use for.
    pub(crate) fn note_idle(&self) {
        for Idle { rule, has_met_its_machine } in self.with_idle(std::mem::take) {
            let owners = MACHINES.iter().filter(|machine| (rule.is_for)(**machine)).flat_map(|it| it.names());
            let owners: Vec<String> = owners.map(|name| format!("`{name}`")).collect();
            terminal::note(&match has_met_its_machine {
                None => continue,
                Some(true) => format!("`--{}` has no effect here; it is for {}", rule.flag, rule.purpose),
                Some(false) => {
                    format!("`--{}` has no effect on this machine; it is for {}", rule.flag, owners.join(", "))
                }
            });
        }
    }

    /// For a command that takes one program.
    pub(crate) fn check(&self, job: impl FnOnce() -> Job) {
        self.weigh(job);
        self.note_idle();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use clap::CommandFactory;

    use super::RULES;
    use crate::commands::Cli;

    #[test]
    fn each_flag_has_a_rule_or_is_known_to_work_everywhere() {
        let everywhere = "blank build by-student case cases comment course dump features format keep main max-steps \
                          memory no-course no-sandbox optab output registers roster run seed stats stdin strict \
                          symtab tables text timeout trace with";
        let cli = Cli::command();
        let flags = cli.get_subcommands().flat_map(|command| command.get_arguments()).filter(|it| !it.is_hide_set());
        assert_eq!(
            flags.filter_map(|flag| flag.get_long()).collect::<BTreeSet<_>>(),
            RULES.iter().map(|rule| rule.flag).chain(everywhere.split(' ')).collect()
        );
    }
}
