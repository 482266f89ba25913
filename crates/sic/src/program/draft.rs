//! Gathering the statements of a program, and then assembling and linking them.

use std::cell::OnceCell;
use std::ops::Range;

use toolchain_machine::Input;
use toolchain_macros::Expansion;
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Origin, Place, SourceMap};

use super::Program;
use crate::assemble::{Given, Job, assemble};
use crate::isa::Model;
use crate::object::{is_object_file, link, read};

/// These keep a runaway macro from filling the computer's memory. No program that fits in 1 MiB comes near them.
const MOST_STATEMENTS: usize = 2_000_000;
const MOST_TEXT_BYTES: usize = 64 << 20;

pub(crate) struct Draft {
    input: Input,
    map: SourceMap,
    /// Each source file with the numbers of its statements.
    units: Vec<(FileId, Range<usize>)>,
    text_bytes: usize,
    is_full: bool,
    pub(crate) diagnostics: Diagnostics,
}

impl Draft {
    pub(crate) fn new(input: Input) -> Draft {
        Draft {
            input,
            map: SourceMap::default(),
            units: Vec::new(),
            text_bytes: 0,
            is_full: false,
            diagnostics: Diagnostics::default(),
        }
    }

    pub(crate) fn add_file(&mut self, file: FileId) {
        let next = self.map.statement_count();
        self.units.push((file, next..next));
    }

    /// `generated` is its text, if the file does not have it as it stands.
    pub(crate) fn add_statement(&mut self, origin: Origin, generated: Option<&str>) {
        let Some((_, statements)) = self.units.last_mut().filter(|_| !self.is_full) else { return };
        self.text_bytes += generated.unwrap_or(self.input.files.text(origin.line)).len();
        self.is_full = statements.end == MOST_STATEMENTS || self.text_bytes > MOST_TEXT_BYTES;
        if self.is_full {
            let message =
                format!("the program goes past the limit of {MOST_STATEMENTS} statements, or of 64 MiB of their text");
            return self.diagnostics.push(Diagnostic::new(Code::PastLimit, Place::whole_line(origin), message));
        }
        self.map.add_statement(origin, generated);
        statements.end += 1;
    }

    pub(crate) fn build(self, expansion: &Expansion, given: Option<&Given>) -> Program {
        let Draft { input, map, units, is_full, mut diagnostics, .. } = self;
        let (files, options, is_cut_short) = (&*input.files, input.options, expansion.is_cut_short || is_full);
        let job = Job { files, map: &map, units: &units, options, excused: &expansion.excused, is_cut_short, given };
        let (assembly, assembled, of_the_assembler) = assemble(&job);
        diagnostics.append(of_the_assembler);

        let (mut modules, mut module_of_section, mut assembled) =
            (Vec::new(), Vec::new(), assembled.into_iter().peekable());
        let mut has_object_file = false;
        for file in std::iter::once(input.file).chain(input.linked.iter().copied()) {
            if units.iter().all(|(source, _)| *source != file) && is_object_file(files, file) {
                has_object_file = true;
                modules.extend(read(files, file, options.linking.ignores_lengths, &mut diagnostics));
            }
            while let Some(module) = assembled.next_if(|module| module.file == file) {
                module_of_section.push(modules.len());
                modules.push(module);
            }
        }

        // An object file does not say which model it is for, and SIC/XE runs the programs of both.
        let needs_xe = assembly.sections.iter().any(|section| section.model == Model::Xe)
            || Model::named(options.name).map_or(has_object_file, |model| model == Model::Xe);
        let model = if needs_xe { Model::Xe } else { Model::Sic };
        let mut linking = options.linking;
        // A statement that was lost on the way may have defined an external name.
        linking.leaves_externals_open |= is_cut_short || expansion.diagnostics.has_errors();
        let image = link(&modules, model, linking, files, &mut diagnostics);
        Program { input, map, diagnostics, model, assembly, modules, module_of_section, image, places: OnceCell::new() }
    }
}
