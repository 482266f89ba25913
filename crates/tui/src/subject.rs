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
    /// Why stages 2 and 3 do not apply, if they do not.
    pub(crate) only_expands: Option<&'static str>,
}

impl Subject {
    pub(crate) fn new(sources: Sources, settings: &Settings) -> Subject {
        let mut recording = Recording::default();
        let mut program = match sources.is_object_file() {
            true => Program::load(sources, settings),
            false => Program::expand(sources, settings, &mut recording),
        };
        let mut only_expands = None;
        if program.expansion.is_cut_short && recording.is_cut_short {
            only_expands = Some("The expansion does not end, so there is nothing to assemble.");
        } else if !program.is_object_file {
            let mut assembled = Program::assemble(program.sources.clone(), settings, &mut ());
            if !assembled.defines_macros() {
                assembled.require_statements();
            }
            match assembled.assembly.is_for_another_machine {
                true => only_expands = Some("This file is for another machine, so it can only be expanded."),
                false => program = assembled,
            }
        }
        recording.finish();
        let (source, listing) = (Listing::of_files(&program), Listing::of_statements(&program));
        Subject { program, recording, source, listing, only_expands }
    }
}
