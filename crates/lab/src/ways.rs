//! The ways in which a program may want to be told of its input.

use toolchain_course::TypedAddress;

use crate::Request;
use crate::bench::Bench;
use crate::subject::{Input, Kind, Subject};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Way {
    pub(crate) arguments: Vec<String>,
    /// The lines that are typed at its prompts.
    answers: String,
    /// Whether the input itself is typed after those.
    types_input: bool,
    /// The one among the answers or arguments, if there is one.
    pub(crate) load_address: Option<TypedAddress>,
}

/// Whatever its radix, a loader with four digits for an address has room above this.
const LOAD_ADDRESS: &str = "4000";

/// The ways that the source leaves open, the likeliest first.
pub(crate) fn ways(subject: &Subject, bench: &Bench, request: &Request) -> Vec<Way> {
    // A program may want names for its outputs after those of its inputs.
    let inputs = subject.sample.files.iter().map(|(name, _)| name.clone());
    let names: Vec<String> = inputs.chain((1..=4).map(|number| format!("output{number}.txt"))).collect();
    let is_named = bench.files_read().contains(&subject.name());
    let address = if subject.counts_in_decimal() { "600" } else { LOAD_ADDRESS };
    let count = if request.commands.is_empty() { bench.code.argument_count().min(names.len()) } else { 0 };
    let mut all_arguments = vec![names[..count].to_vec(), names[..count.min(1)].to_vec(), Vec::new()];
    if subject.kind == Kind::Loader && count > 0 {
        let [name, address] = [subject.name(), address].map(String::from);
        all_arguments.splice(0..0, [vec![name.clone(), address.clone()], vec![address, name]]);
    }
    all_arguments.dedup();

    let lines = |answers: &[&str]| (answers.iter().map(|answer| format!("{answer}\n")).collect::<String>(), false);
    let all_names = lines(&names.iter().map(String::as_str).collect::<Vec<_>>());
    let typed: Vec<(String, bool)> = match (&request.keyboard, subject.kind) {
        (Some(typed), _) => {
            [false, true].map(|types_input| (typed.replace("{input}", subject.name()), types_input)).into()
        }
        _ if !bench.code.reads_keyboard() && !bench.folder.sources.is_empty() => vec![lines(&[])],
        (None, Kind::Loader) if is_named => vec![lines(&[address]), lines(&[&subject.program_name, address])],
        (None, Kind::Loader) => {
            vec![lines(&[subject.name(), address]), lines(&[address, subject.name()]), (String::new(), true)]
        }
        _ if is_named || count > 0 || request.commands.iter().any(|it| it.contains("{input}")) => {
            vec![lines(&[]), all_names, (String::new(), true)]
        }
        _ => vec![all_names, (String::new(), true)],
    };

    let way = |arguments: &Vec<String>, (answers, types_input): &(String, bool)| {
        let commands = request.commands.iter().flat_map(|command| command.split_whitespace());
        let words = answers.split_whitespace().chain(arguments.iter().map(String::as_str)).chain(commands);
        let mut numbers = words.filter(|word| word.len() > 2 && word.starts_with(|it: char| it.is_ascii_digit()));
        let load_address = numbers.find_map(|word| TypedAddress::read(word).ok());
        Way { arguments: arguments.clone(), answers: answers.clone(), types_input: *types_input, load_address }
    };
    all_arguments.iter().flat_map(|arguments| typed.iter().map(|typed| way(arguments, typed))).collect()
}

impl Way {
    pub(crate) fn keyboard(&self, input: &Input) -> String {
        match input.files.first().filter(|_| self.types_input) {
            Some((_, text)) => format!("{}{}\n", self.answers, text.trim_end_matches('\n')),
            None => self.answers.clone(),
        }
    }

    /// How the inputs are given, for the user to check.
    pub(crate) fn describe(&self, sample: &Input) -> String {
        let quoted =
            |words: &mut dyn Iterator<Item = &str>| words.map(|it| format!("`{it}`")).collect::<Vec<_>>().join(", ");
        let mut text = format!("like {}", quoted(&mut sample.files.iter().map(|(name, _)| name.as_str())));
        if !self.arguments.is_empty() {
            text += &format!(", with the arguments {}", quoted(&mut self.arguments.iter().map(String::as_str)));
        }
        if !self.answers.is_empty() {
            text += &format!(
                ", with the answers {}",
                quoted(&mut self.answers.lines().filter(|it| !it.starts_with("output")))
            );
        }
        text + if self.types_input { ", typed in" } else { "" }
    }
}
