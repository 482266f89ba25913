//! Building a file. This is the one place that decides how far: expanded, assembled or loaded.

use toolchain_machine::{Assembler, BuiltProgram, Input, Machine, PassOneFiles};
use toolchain_macros::{Expander, Expansion, Line, LineKind, Observer};
use toolchain_source::{Code, Diagnostic, Diagnostics, SourceMap, Style};

use crate::machines::{default_machine, loader_of};
use crate::{Settings, Sources};

/// What a file is built for. An object file is simply loaded, unless the goal is [`Goal::Expansion`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// Its macros are expanded, so any machine's mnemonics pass.
    Expansion,
    /// It must have something to run.
    Program,
    /// It may also be a library of macros, which has nothing to run and nothing wrong with it.
    Check,
    /// As for a check, but macros for an unknown machine are only expanded, so that their tables can be shown.
    AllTables,
    /// As for a check, but what cannot be assembled is only expanded, so that one stage is left to step through.
    Stepping,
}

/// How far a file was built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    Expanded,
    /// It was only expanded, because that did not end.
    EndlessExpansion,
    /// It was only expanded, because it is written for an unknown machine.
    AnotherMachine,
    Assembled,
    Loaded,
}

/// A file, built as far as its goal asked and its errors allowed.
pub struct Build {
    pub(crate) sources: Sources,
    pub(crate) settings: Settings,
    machine: &'static dyn Machine,
    pub(crate) expansion: Expansion,
    /// It holds the calls and messages of the expansion too. Without an assembly it has no statements.
    pub(crate) program: Box<dyn BuiltProgram>,
    reach: Reach,
}

impl Build {
    /// `observer` watches the expansion, once.
    pub fn new(sources: Sources, settings: &Settings, goal: Goal, observer: &mut impl Observer) -> Build {
        if goal == Goal::Expansion {
            return Build::expanded(sources, settings, observer);
        }
        if let Some(machine) = loader_of(&sources) {
            return Build::loaded(machine, sources, settings);
        }
        if goal == Goal::Stepping {
            return Build::for_stepping(sources, settings, observer);
        }
        let mut build = Build::assembled(default_machine(), sources, settings, observer);
        if goal == Goal::Program || !build.defines_macros() {
            build.require_statements();
        } else if goal == Goal::AllTables && build.program.is_for_another_machine() {
            let sources = build.sources.clone();
            // The assembly may be large, so it goes before the next build starts.
            drop(build);
            return Build { reach: Reach::AnotherMachine, ..Build::expanded(sources, settings, &mut ()) };
        }
        build
    }

    /// Runs pass II alone. The program of `sources` is the intermediate code.
    pub fn from_pass_one(sources: Sources, tables: PassOneFiles, settings: &Settings) -> Build {
        let machine = default_machine();
        let program = machine.pass_two(input(&sources, settings), tables);
        Build::gather(machine, sources, settings, Expansion::default(), program, Reach::Assembled)
    }

    /// Expands first, so that no time and memory go into assembling an expansion that never ends.
    fn for_stepping(sources: Sources, settings: &Settings, observer: &mut impl Observer) -> Build {
        let expanded = Build::expanded(sources.clone(), settings, observer);
        if expanded.expansion.is_cut_short && observer.has_reached_its_limit() {
            return Build { reach: Reach::EndlessExpansion, ..expanded };
        }
        let assembled = Build::new(sources, settings, Goal::Check, &mut ());
        match assembled.program.is_for_another_machine() {
            true => Build { reach: Reach::AnotherMachine, ..expanded },
            false => assembled,
        }
    }

    pub(crate) fn expanded(sources: Sources, settings: &Settings, observer: &mut impl Observer) -> Build {
        let machine = default_machine();
        let expansion = expand(machine, &sources, settings, observer);
        let program = machine.assembler(input(&sources, settings)).finish(&expansion);
        Build::gather(machine, sources, settings, expansion, program, Reach::Expanded)
    }

    pub(crate) fn assembled(
        machine: &'static dyn Machine,
        sources: Sources,
        settings: &Settings,
        observer: &mut impl Observer,
    ) -> Build {
        let mut pass_one = PassOne(machine.assembler(input(&sources, settings)));
        let expansion = expand(machine, &sources, settings, &mut (&mut pass_one, observer));
        let program = pass_one.0.finish(&expansion);
        Build::gather(machine, sources, settings, expansion, program, Reach::Assembled)
    }

    pub(crate) fn loaded(machine: &'static dyn Machine, sources: Sources, settings: &Settings) -> Build {
        let program = machine.load(input(&sources, settings));
        Build::gather(machine, sources, settings, Expansion::default(), program, Reach::Loaded)
    }

    /// Puts the messages of all stages in one list, in the order of the source.
    pub(crate) fn gather(
        machine: &'static dyn Machine,
        sources: Sources,
        settings: &Settings,
        mut expansion: Expansion,
        mut program: Box<dyn BuiltProgram>,
        reach: Reach,
    ) -> Build {
        let (map, diagnostics) = program.source_mut();
        map.calls = std::mem::take(&mut expansion.calls);
        let of_the_machine = std::mem::replace(diagnostics, std::mem::take(&mut expansion.diagnostics));
        diagnostics.append(of_the_machine);
        crate::hints::improve(diagnostics, &expansion, &sources.files, map);
        diagnostics.arrange(&sources.files, map);
        if settings.strict {
            diagnostics.make_strict();
        }
        Build { sources, settings: settings.clone(), machine, expansion, program, reach }
    }

    fn require_statements(&mut self) {
        if self.map().statement_count() == 0 && !self.has_errors() {
            let (_, diagnostics) = self.program.source_mut();
            diagnostics.push(nothing_to_run(&self.sources, &self.expansion));
        }
    }

    fn defines_macros(&self) -> bool {
        defines_macros(&self.sources, &self.expansion)
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn machine(&self) -> &'static dyn Machine {
        self.machine
    }

    pub fn expansion(&self) -> &Expansion {
        &self.expansion
    }

    pub fn program(&self) -> &dyn BuiltProgram {
        &*self.program
    }

    pub fn reach(&self) -> Reach {
        self.reach
    }

    pub fn is_object_file(&self) -> bool {
        self.reach == Reach::Loaded
    }

    pub fn map(&self) -> &SourceMap {
        self.program.source().map
    }

    pub fn diagnostics(&self) -> &Diagnostics {
        self.program.source().diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics().has_errors()
    }

    pub fn render_diagnostics(&self, style: Style) -> String {
        self.diagnostics().render(&self.sources.files, self.map(), style)
    }

    pub fn render(&self, diagnostic: &Diagnostic, style: Style) -> String {
        diagnostic.render(&self.sources.files, self.map(), style)
    }

    pub fn summary(&self, diagnostic: &Diagnostic) -> String {
        diagnostic.summary(&self.sources.files, self.map())
    }
}

/// Hands each expanded line straight to pass I.
struct PassOne(Box<dyn Assembler>);

impl Observer for PassOne {
    #[inline]
    fn line(&mut self, line: Line) {
        if !matches!(line.kind, LineKind::Call(_)) {
            self.0.statement(line);
        }
    }
}

fn expand(machine: &dyn Machine, sources: &Sources, settings: &Settings, observer: &mut impl Observer) -> Expansion {
    let Sources { files, libraries, program } = sources;
    Expander::new(files, libraries, *program, machine.dialect(), &settings.expansion).finish(observer)
}

pub(crate) fn input(sources: &Sources, settings: &Settings) -> Input {
    Input::new(sources.files.clone(), sources.program, settings.machine_options())
}

/// Whether the program's own file defines a macro.
pub(crate) fn defines_macros(sources: &Sources, expansion: &Expansion) -> bool {
    expansion.definition_lines.iter().any(|(first, _)| first.file == sources.program)
}

pub(crate) fn nothing_to_run(sources: &Sources, expansion: &Expansion) -> Diagnostic {
    let name = sources.file().name();
    let (message, help) = match defines_macros(sources, expansion) {
        true => (format!("`{name}` only defines macros"), "add a program that calls them, or pass it with `--lib`"),
        false => (format!("`{name}` is empty: it has no statement"), "check that this is the file that you saved"),
    };
    Diagnostic::unplaced(Code::EmptyProgram, message).help(help)
}
