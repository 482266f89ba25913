//! The program being stepped through: all that stays fixed until the file is read again.

use toolchain_pipeline::{Program, Settings, Sources};

use crate::listing::Listing;
use crate::stages::Recording;

pub(crate) struct Subject {
    pub(crate) program: Program,
    pub(crate) recording: Recording,
    /// Every line of every file, for stage 1.
    pub(crate) source: Listing,
    /// The statements that the assembler got, for stages 2 and 3.
    pub(crate) listing: Listing,
    pub(crate) is_for_another_machine: bool,
}

impl Subject {
    pub(crate) fn new(sources: Sources, settings: &Settings) -> Subject {
        let mut recording = Recording::default();
        let mut program = match sources.is_object_file() {
            true => Program::load(sources, settings),
            false => Program::assemble(sources, settings, &mut recording),
        };
        let is_for_another_machine = program.assembly.is_for_another_machine;
        if is_for_another_machine {
            program = Program::expand(program.sources, settings, &mut ());
        } else if !program.defines_macros() {
            program.require_statements();
        }
        recording.finish();
        let (source, listing) = (Listing::of_files(&program), Listing::of_statements(&program));
        Subject { program, recording, source, listing, is_for_another_machine }
    }
}
