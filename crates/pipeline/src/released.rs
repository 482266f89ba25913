//! Items that version 0.1.0 exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use std::any::Any;
use std::cell::OnceCell;
use std::cmp::Ordering;

use toolchain_assembler::Assembly;
use toolchain_dhamdhere::{Addresses, Built, Dhamdhere};
use toolchain_isa::{Image, Instruction};
use toolchain_lexer::Fields;
use toolchain_machine::Machine as _;
use toolchain_macros::{Expansion, Observer};
use toolchain_simulator::{Fault, Location, Machine, Outcome, Step};
use toolchain_source::{Diagnostic, Diagnostics, SourceMap, StatementId, Style};

use crate::build::{defines_macros, input, nothing_to_run};
use crate::machines::Choice;
use crate::{Build, Reach, Settings, Sources};

#[deprecated = "use `Machine::split`"]
#[doc(hidden)]
pub fn split_statement(text: &str) -> Fields {
    crate::strangers::split_for_any_machine(text)
}

#[deprecated = "use `Machine::laid_out`"]
#[doc(hidden)]
pub fn laid_out(text: &str, is_marked: bool) -> String {
    Dhamdhere.laid_out(text, is_marked)
}

#[deprecated = "it is in `toolchain_dhamdhere`"]
#[doc(hidden)]
pub fn condition_code_name(code: Ordering) -> &'static str {
    toolchain_dhamdhere::condition_code_name(code)
}

#[deprecated = "it is in `toolchain_dhamdhere`"]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub address: u32,
    pub length: u32,
}

#[deprecated = "use `Build`, which serves every machine"]
pub struct Program {
    pub sources: Sources,
    pub settings: Settings,
    pub expansion: Expansion,
    pub assembly: Assembly,
    pub is_object_file: bool,
    addresses: OnceCell<Addresses>,
}

impl Program {
    fn of(build: Build) -> Program {
        let is_object_file = build.is_object_file();
        let Build { sources, settings, expansion, program, .. } = build;
        let assembly =
            (program as Box<dyn Any>).downcast::<Built>().map(|built| built.into_assembly()).unwrap_or_default();
        Program { sources, settings, expansion, assembly, is_object_file, addresses: OnceCell::new() }
    }

    /// The other crates' released items need this too.
    pub fn view(&self) -> toolchain_dhamdhere::Program<'_> {
        let Program { sources, settings, assembly, is_object_file, addresses, .. } = self;
        toolchain_dhamdhere::Program::new(
            &sources.files,
            sources.program,
            assembly,
            settings.machine_options(),
            *is_object_file,
            addresses,
        )
    }

    pub fn expand(sources: Sources, settings: &Settings, observer: &mut impl Observer) -> Program {
        Program::of(Build::expanded(Choice::DEFAULT, sources, settings, observer))
    }

    pub fn assemble(sources: Sources, settings: &Settings, observer: &mut impl Observer) -> Program {
        Program::of(Build::assembled(Choice::DEFAULT, sources, settings, observer))
    }

    pub fn build(sources: Sources, settings: &Settings) -> Program {
        let mut program = match sources.is_object_file() {
            true => Program::load(sources, settings),
            false => Program::assemble(sources, settings, &mut ()),
        };
        program.require_statements();
        program
    }

    pub fn load(sources: Sources, settings: &Settings) -> Program {
        Program::of(Build::loaded(Choice::DEFAULT, sources, settings))
    }

    pub fn from_assembly(sources: Sources, settings: &Settings, assembly: Assembly) -> Program {
        let built = Box::new(Built::new(input(Choice::DEFAULT, &sources, settings), assembly));
        Program::of(Build::gather(Choice::DEFAULT, sources, settings, Expansion::default(), built, Reach::Assembled))
    }

    pub fn defines_macros(&self) -> bool {
        defines_macros(&self.sources, &self.expansion)
    }

    pub fn require_statements(&mut self) {
        if !self.is_object_file && self.map().statement_count() == 0 && !self.has_errors() {
            self.assembly.diagnostics.push(nothing_to_run(&self.sources, &self.expansion));
        }
    }

    pub fn diagnostics(&self) -> &Diagnostics {
        &self.assembly.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics().has_errors()
    }

    pub fn map(&self) -> &SourceMap {
        &self.assembly.map
    }

    pub fn image(&self) -> &Image {
        &self.assembly.image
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

    pub fn statement_at(&self, address: u32) -> Option<StatementId> {
        self.view().statement_at(address)
    }

    pub fn line_of(&self, address: u32) -> Option<usize> {
        self.view().line_of(address)
    }

    pub fn name_of(&self, address: u32) -> Option<String> {
        self.view().name_of(address)
    }

    pub fn describe(&self, location: Location) -> String {
        self.view().describe(location)
    }

    pub fn spell(&self, instruction: Instruction) -> String {
        self.view().spell(instruction)
    }

    pub fn explain_outcome(&self, outcome: &Outcome, machine: &Machine) -> Option<Diagnostic> {
        self.view().explain_outcome(outcome, machine)
    }

    pub fn explain_fault(&self, fault: &Fault, machine: &Machine, last_steps: &[(u32, Option<Step>)]) -> Diagnostic {
        self.view().explain_fault(fault, machine, last_steps)
    }

    pub fn explain_unwritten(&self, step: &Step) -> Diagnostic {
        self.view().explain_unwritten(step)
    }

    pub fn sets_condition_code(&self, step: &Step) -> bool {
        self.view().sets_condition_code(step)
    }

    pub fn changes(&self, step: &Step) -> String {
        self.view().changes(step)
    }

    pub fn trace_line(&self, step: &Step) -> String {
        self.view().trace_line(step)
    }

    pub fn narrate(&self, step: &Step, setter: Option<&Step>) -> String {
        self.view().narrate(step, setter)
    }

    pub fn machine(&self) -> Machine<'_> {
        self.view().machine()
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable<'_>> {
        self.view().variables().map(|it| Variable { name: it.name, address: it.address, length: it.length })
    }
}
