//! Expanding and assembling, or loading an object file.

use std::cell::OnceCell;

use toolchain_assembler::{Assembler, Assembly};
use toolchain_isa::{ConditionBase, Image, Object};
use toolchain_macros::{Expander, Expansion, Line, LineKind, Observer};
use toolchain_simulator::Machine;
use toolchain_source::{Code, Diagnostic, Diagnostics, Place, SourceMap, Style};

use crate::Sources;
use crate::addresses::Addresses;
use crate::machine::BookMachine;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    pub expansion: toolchain_macros::Options,
    pub single_pass: bool,
    pub condition_base: ConditionBase,
    pub only_comp_sets_cc: bool,
    /// Warnings count as errors.
    pub strict: bool,
}

/// A program as far as it could be built. Its messages and calls are gathered in `assembly`.
pub struct Program {
    pub sources: Sources,
    pub settings: Settings,
    pub expansion: Expansion,
    pub assembly: Assembly,
    pub is_object_file: bool,
    pub(crate) addresses: OnceCell<Addresses>,
}

/// Hands each expanded line straight to pass I.
struct PassOne(Assembler);

impl Observer for PassOne {
    #[inline]
    fn line(&mut self, line: Line) {
        if !matches!(line.kind, LineKind::Call(_)) {
            self.0.statement(line.text, line.fields, line.origin, line.kind == LineKind::Typed);
        }
    }
}

fn expand(sources: &Sources, settings: &Settings, observer: &mut impl Observer) -> Expansion {
    let Sources { files, libraries, program } = sources;
    Expander::new(files, libraries, *program, &BookMachine, &settings.expansion).finish(observer)
}

impl Program {
    /// Expands the macros and assembles nothing.
    pub fn expand(sources: Sources, settings: &Settings, observer: &mut impl Observer) -> Program {
        let expansion = expand(&sources, settings, observer);
        Program::new(sources, settings, expansion, Assembly::default())
    }

    /// Expands and assembles. `observer` watches the expansion.
    pub fn assemble(sources: Sources, settings: &Settings, observer: &mut impl Observer) -> Program {
        let mut options = toolchain_assembler::Options::default();
        options.single_pass = settings.single_pass;
        options.condition_base = settings.condition_base;
        options.only_comp_sets_cc = settings.only_comp_sets_cc;
        let mut pass_one = PassOne(Assembler::new(options));
        let expansion = expand(&sources, settings, &mut (&mut pass_one, observer));
        let excused = (!expansion.is_cut_short).then_some(&expansion.excused);
        let assembly = pass_one.0.finish(excused, expansion.diagnostics.has_errors());
        Program::new(sources, settings, expansion, assembly)
    }

    /// Loads an object file, or assembles source. A file with nothing to run is an error.
    pub fn build(sources: Sources, settings: &Settings) -> Program {
        let mut program = match sources.is_object_file() {
            true => Program::load(sources, settings),
            false => Program::assemble(sources, settings, &mut ()),
        };
        program.require_statements();
        program
    }

    pub fn load(sources: Sources, settings: &Settings) -> Program {
        let mut assembly = Assembly::default();
        match Object::load(sources.file().text()) {
            Ok(object) => assembly.image = object.into(),
            Err(errors) => {
                let mut lines = (1..).zip(sources.files.lines(sources.program));
                for error in errors {
                    let Some((_, (_, line))) = lines.find(|(number, _)| *number == error.line) else { break };
                    let error =
                        Diagnostic::new(Code::BadObjectFile, Place::whole_line(line), error.problem.to_string());
                    let help =
                        "a line of an object file is an address and a word, as in `200 041211`; the last is `-1 ENTRY`";
                    assembly.diagnostics.push(error.help(help));
                }
            }
        }
        Program { is_object_file: true, ..Program::new(sources, settings, Expansion::default(), assembly) }
    }

    /// Wraps the result of pass II alone.
    pub fn from_assembly(sources: Sources, settings: &Settings, assembly: Assembly) -> Program {
        Program::new(sources, settings, Expansion::default(), assembly)
    }

    fn new(sources: Sources, settings: &Settings, mut expansion: Expansion, mut assembly: Assembly) -> Program {
        assembly.map.calls = std::mem::take(&mut expansion.calls);
        let mut diagnostics = std::mem::take(&mut expansion.diagnostics);
        diagnostics.append(std::mem::take(&mut assembly.diagnostics));
        crate::hints::improve(&mut diagnostics, &expansion, &sources.files, &assembly.map);
        diagnostics.arrange(&sources.files, &assembly.map);
        if settings.strict {
            diagnostics.make_strict();
        }
        assembly.diagnostics = diagnostics;
        let (settings, addresses) = (settings.clone(), OnceCell::new());
        Program { sources, settings, expansion, assembly, is_object_file: false, addresses }
    }

    /// Whether the program's own file defines a macro.
    pub fn defines_macros(&self) -> bool {
        self.expansion.definition_lines.iter().any(|(first, _)| first.file == self.sources.program)
    }

    /// Makes it an error that the file has no statement outside macro definitions.
    pub fn require_statements(&mut self) {
        if self.is_object_file || self.map().statement_count() > 0 || self.has_errors() {
            return;
        }
        let name = self.sources.file().name();
        let (message, help) = match self.defines_macros() {
            true => (format!("`{name}` only defines macros"), "add a program that calls them, or pass it with `--lib`"),
            false => (format!("`{name}` is empty: it has no statement"), "check that this is the file that you saved"),
        };
        self.assembly.diagnostics.push(Diagnostic::unplaced(Code::EmptyProgram, message).help(help));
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

    /// A machine with the program loaded, before its first step.
    pub fn machine(&self) -> Machine<'_> {
        let mut options = toolchain_simulator::Options::default();
        options.only_comp_sets_cc = self.settings.only_comp_sets_cc;
        options.condition_base = self.settings.condition_base;
        Machine::new(self.image(), options)
    }
}
