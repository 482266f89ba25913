//! Gathering the statements of a program, and then assembling and linking them.

use std::cell::OnceCell;
use std::ops::Range;

use toolchain_bytewise::Statements;
use toolchain_machine::Input;
use toolchain_macros::Expansion;
use toolchain_source::{FileId, Origin};

use super::Program;
use crate::assemble::{Given, Job, assemble};
use crate::isa::Model;
use crate::object::{is_object_file, link, read};

pub(crate) struct Draft {
    input: Input,
    pub(crate) statements: Statements,
    /// Each source file with the numbers of its statements.
    units: Vec<(FileId, Range<usize>)>,
}

impl Draft {
    pub(crate) fn new(input: Input) -> Draft {
        Draft { input, statements: Statements::default(), units: Vec::new() }
    }

    pub(crate) fn add_file(&mut self, file: FileId) {
        let next = self.statements.map.statement_count();
        self.units.push((file, next..next));
    }

    /// `generated` is its text, if the file does not have it as it stands.
    pub(crate) fn add_statement(&mut self, origin: Origin, generated: Option<&str>) {
        if let Some((_, numbers)) = self.units.last_mut() {
            numbers.end += usize::from(self.statements.add(&self.input.files, origin, generated).is_some());
        }
    }

    pub(crate) fn build(self, expansion: &Expansion, given: Option<&Given>) -> Program {
        let Draft { input, statements: Statements { map, is_full, mut diagnostics, .. }, units } = self;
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
