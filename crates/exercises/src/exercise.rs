//! An exercise, which is a topic and some features on a machine, and its variants.

use std::collections::BTreeSet;

use toolchain_machine::Machine;
use toolchain_machine::paper::{Outline, Paper, Task};
use toolchain_machine::syllabus::Feature;

use crate::course_words::CourseWords;
use crate::outline::{Drawn, draw};
use crate::program::in_columns;
use crate::random::Random;
use crate::{Generator, Topic, is_instruction, macro_features, macros};

/// In a list of features, it stands for every one.
const ALL: &str = "all";

#[derive(Clone)]
pub struct Exercise {
    generator: Generator,
    paper: &'static Paper,
    topic: Topic,
    /// They are in the order of the syllabus, however they were asked for.
    features: Vec<&'static str>,
}

/// One file of a variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Module {
    /// Each with the features that it teaches.
    pub lines: Vec<(String, Vec<&'static str>)>,
}

impl Exercise {
    /// It has the usual features. `name` is one of the machine's names.
    pub fn new(machine: &'static dyn Machine, name: &str, topic: Topic) -> Option<Exercise> {
        let generator = Generator::new(machine)?;
        let paper = generator.syllabus.papers.iter().find(|paper| paper.name == name)?;
        let bare = Exercise { generator, paper, topic, features: Vec::new() };
        let if_in_course = |entry: &'static str| match entry.split_once('/') {
            Some((name, instruction)) => CourseWords::of(machine).has(instruction).then_some(name),
            None => Some(entry),
        };
        let usual =
            bare.task().usual.split_whitespace().filter_map(if_in_course).filter(|name| bare.offered().contains(name));
        bare.with(&usual.collect::<Vec<_>>()).ok()
    }

    /// The same with these features, those that they rest on, and those that it always has.
    pub fn with(&self, wanted: &[&str]) -> Result<Exercise, String> {
        let (offered, wanted) = (self.of_syllabus(), wanted.iter().map(|name| name.trim().to_lowercase()));
        let mut wanted: Vec<String> = wanted.filter(|name| !name.is_empty()).collect();
        if let Some(unknown) = wanted.iter().find(|name| *name != ALL && offered.iter().all(|it| it.name != *name)) {
            let (topic, machine, names) = (self.topic.name(), self.paper.name, self.offered().join(", "));
            return Err(format!("`{topic}` on `{machine}` has no feature `{unknown}`; its features are {names}"));
        }
        let mut features = Vec::new();
        // A feature rests only on earlier ones, so one pass from the end finds them all.
        for Feature { name, pieces } in offered.into_iter().rev() {
            if self.always_has(name) || wanted.iter().any(|it| it == name || it == ALL) {
                let is_needed = |other: &&&str| pieces.iter().all(|piece| piece.rests_on.contains(other));
                wanted
                    .extend(pieces.iter().flat_map(|piece| piece.rests_on).filter(is_needed).map(|it| it.to_string()));
                features.insert(0, name);
            }
        }
        Ok(Exercise { features, ..self.clone() })
    }

    pub fn paper(&self) -> &'static Paper {
        self.paper
    }

    pub fn topic(&self) -> Topic {
        self.topic
    }

    pub fn features(&self) -> &[&'static str] {
        &self.features
    }

    /// The features that it can have, from the simplest.
    pub fn offered(&self) -> Vec<&'static str> {
        self.of_syllabus().iter().map(|feature| feature.name).collect()
    }

    pub fn always_has(&self, feature: &str) -> bool {
        self.outline().always.split_whitespace().any(|own| own == feature)
    }

    /// A short list for [`Exercise::with`] that gives these features. There is none for the usual ones.
    pub fn choice(&self) -> Option<Vec<&'static str>> {
        let usual = Exercise::new(self.generator.machine, self.paper.name, self.topic)?;
        let chosen: Vec<&str> = self.features.iter().copied().filter(|name| !self.always_has(name)).collect();
        match self.features == self.offered() {
            _ if self.features == usual.features => None,
            true => Some(vec![ALL]),
            false if chosen.is_empty() => Some(self.features[..1].to_vec()),
            false => Some(chosen),
        }
    }

    pub fn task(&self) -> Task {
        match self.topic {
            Topic::PassOne => self.paper.pass_one,
            Topic::PassTwo => self.paper.pass_two,
            Topic::Macros => macros::TASK,
            Topic::Linking => self.paper.linking,
            Topic::Tracing => Task { usual: self.paper.traced, given: "", asked: "results", hint: "" },
        }
    }

    fn outline(&self) -> Outline {
        match self.topic {
            Topic::Macros => macros::OUTLINE,
            Topic::Linking => self.paper.linked,
            _ => self.paper.assembled,
        }
    }

    fn of_syllabus(&self) -> Vec<Feature> {
        let syllabus = self.generator.syllabus;
        let mut features = match self.topic {
            Topic::Macros => macro_features(syllabus.has_name_before_macro),
            Topic::Linking => syllabus.of_loader.to_vec(),
            _ => syllabus.features.to_vec(),
        };
        let is_decimal = self.generator.machine.optab().is_some_and(|optab| optab.has_decimal_addresses());
        let lacks = [self.paper.lacks, if is_decimal { self.paper.lacks_in_decimal } else { "" }];
        features
            .retain(|feature| lacks.iter().flat_map(|list| list.split_whitespace()).all(|lack| lack != feature.name));
        features
    }

    /// The instructions of a variant that a course with a table of its own does not list.
    pub fn unlisted(&self, modules: &[Module]) -> Vec<String> {
        let machine = self.generator.machine;
        let Some(optab) = machine.optab().filter(|_| CourseWords::of(machine).is_whole_table()) else {
            return Vec::new();
        };
        let words = modules
            .iter()
            .flat_map(|it| &it.lines)
            .map(|(line, _)| line[machine.split(line).operation].trim_start_matches('+'));
        let unlisted =
            words.filter(|word| is_instruction(machine, word) && optab.listed().all(|(name, _)| name != *word));
        unlisted.map(String::from).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The files for a seed. A course may rule a draw out, and then a later `attempt` may do.
    pub fn variant(&self, seed: u64, attempt: u8) -> Result<Vec<Module>, String> {
        let (syllabus, topic) = (self.generator.syllabus, self.topic.name());
        let mut facts = [&self.features[..], &[topic, self.paper.name]].concat();
        facts.extend(
            syllabus.has_name_before_macro.then_some("beck").into_iter().chain(syllabus.is_named.then_some("named")),
        );
        let random = Random::new(seed, topic.bytes().chain(self.paper.name.bytes()).chain([attempt]));
        let drawn = draw(&self.generator, self.outline().text, &facts, random)?;
        let line = |Drawn { statement, taught }: &Drawn| {
            let taught = self.features.iter().copied().filter(|feature| taught.contains(feature)).collect();
            let operands = statement.operands.join(self.paper.comma);
            (in_columns(&statement.label, &statement.operation, &operands), taught)
        };
        let module = |drawn: &[Drawn]| Module { lines: drawn.iter().map(line).collect() };
        Ok(drawn.split_inclusive(|it| it.statement.operation == "END").map(module).collect())
    }
}
