//! What the page offers before it has a program: examples, machines, defaults and explanations.

use serde::Serialize;
use toolchain_examples::EXAMPLES;
use toolchain_grading::read_cases;
use toolchain_pipeline::MACHINES;
use toolchain_source::{File, Files};
use tsify::Tsify;

use crate::project::{Conventions, MAX_FILE_BYTES};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Catalogue {
    examples: Vec<Example>,
    machines: Vec<&'static str>,
    defaults: Conventions,
    max_file_bytes: usize,
}

#[derive(Serialize, Tsify)]
struct Example {
    name: &'static str,
    topic: &'static str,
    source: &'static str,
    /// That of its first case.
    input: String,
}

pub(crate) fn catalogue() -> Catalogue {
    let example = |example: &toolchain_examples::Example| {
        let mut files = Files::default();
        let file = files.add(File::verbatim(example.name, example.source.to_string()));
        let input = read_cases(&files, file).ok().and_then(|cases| Some(cases.first()?.typed_input()));
        Example { name: example.name, topic: example.topic, source: example.source, input: input.unwrap_or_default() }
    };
    Catalogue {
        examples: EXAMPLES.iter().map(example).collect(),
        machines: MACHINES.iter().flat_map(|machine| machine.names()).copied().collect(),
        defaults: default_conventions(),
        max_file_bytes: MAX_FILE_BYTES,
    }
}

pub(crate) fn default_conventions() -> Conventions {
    Conventions {
        machine: None,
        book: None,
        single_pass: false,
        two_macro_passes: false,
        only_comp_sets_cc: false,
        conditions_from_zero: false,
        rows_from_zero: false,
        swap_dl: false,
        strict: false,
        load_address: None,
        direct_fallback: false,
        ignore_lengths: false,
        separator: None,
        max_steps: toolchain_machine::DEFAULT_MAX_STEPS,
        max_expansion: toolchain_macros::DEFAULT_MAX_STEPS,
    }
}
