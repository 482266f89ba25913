//! What the page offers before it has a program: examples, machines, defaults and explanations.

use serde::Serialize;
use toolchain_examples::{EXAMPLES, LINKED_PAIRS};
use toolchain_exercises::{Topic, VERSION};
use toolchain_grading::read_cases;
use toolchain_pipeline::MACHINES;
use toolchain_source::{File, Files};
use tsify::Tsify;

use crate::choices::Choices;
use crate::course::NamedText;
use crate::project::MAX_FILE_BYTES;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Catalogue {
    examples: Vec<Example>,
    machines: Vec<&'static str>,
    /// The name and the title of each topic of an exercise.
    topics: Vec<(&'static str, &'static str)>,
    generator_version: u32,
    /// The other settings are off or unset.
    defaults: Choices,
    max_file_bytes: usize,
}

#[derive(Serialize, Tsify)]
struct Example {
    name: &'static str,
    topic: String,
    /// In the order in which they are linked.
    files: Vec<NamedText>,
    /// That of its first case.
    input: String,
}

impl Example {
    fn new(main: &toolchain_examples::Example, module: Option<&toolchain_examples::Example>) -> Example {
        let mut files = Files::default();
        let file = files.add(File::verbatim(main.name, main.source.to_string()));
        let input = read_cases(&files, file).ok().and_then(|cases| Some(cases.first()?.typed_input()));
        // After its semicolon, the topic of a pair tells the user of the command line to get the other file too.
        let of_pair = module.and(main.topic.split_once(';')).map(|(topic, _)| format!("{topic}, in two files"));
        let text =
            |it: &toolchain_examples::Example| NamedText { name: format!("{}.asm", it.name), text: it.source.into() };
        Example {
            name: main.name,
            topic: of_pair.unwrap_or(main.topic.to_string()),
            files: [main].into_iter().chain(module).map(text).collect(),
            input: input.unwrap_or_default(),
        }
    }
}

pub(crate) fn catalogue() -> Catalogue {
    let pairs = LINKED_PAIRS.iter().map(|[main, module]| Example::new(main, Some(module)));
    Catalogue {
        examples: EXAMPLES.iter().map(|example| Example::new(example, None)).chain(pairs).collect(),
        machines: MACHINES.iter().flat_map(|machine| machine.names()).copied().collect(),
        topics: Topic::ALL.iter().map(|topic| (topic.name(), topic.title())).collect(),
        generator_version: VERSION,
        defaults: Choices {
            max_steps: Some(toolchain_machine::DEFAULT_MAX_STEPS),
            max_expansion: Some(toolchain_macros::DEFAULT_MAX_STEPS),
            ..Choices::default()
        },
        max_file_bytes: MAX_FILE_BYTES,
    }
}
