//! Filling the holes in a piece of program with names, numbers and mnemonics.

use std::collections::BTreeMap;

use toolchain_course::Section;
use toolchain_machine::syllabus::Role;

use crate::Generator;
use crate::course_words::CourseWords;
use crate::random::Random;

/// Students' programs search a line for `DS` or `END`, and their tables have headers such as `VALUE`. So no name here
/// has a directive in it, or is a header, a register or a hexadecimal number. The second list is for short arrays.
const NAMES: [(&str, [&str; 2]); 4] = [
    (
        "a b c d e f g h i j k",
        [
            "ALPHA GAMMA DELTA PRICE RATE LIMIT TEMP SCORE MARKS QTY NUM TAX PAY GAIN WAGE",
            "N1 N2 N3 K1 K2 K3 V1 V2 V3 Y1 Y2 Y3",
        ],
    ),
    ("l m", ["LOOP AGAIN NEXT BACK AHEAD SKIP TOP", "L1 L2 L3 L4 L5 L6"]),
    ("macro macro'", ["INCR DECR SWAP CALC BUMP MIX", "M1 M2 M3 M4"]),
    ("p q r s", ["ARG SRC DST LEFT RIGHT ITEM OPND INTO", "P1 P2 P3 P4"]),
];
/// Each starts with a letter that no symbol has alone, since it may be cut short.
const PROGRAMS: [&str; 4] = ["TEST", "TASK", "TRIP", "TINY"];
const LETTERS: &str = "G J K M N P Q U V W Y Z";

/// The choices that are made for one program.
pub(crate) struct Holes<'a> {
    generator: &'a Generator,
    pub(crate) random: Random,
    names: Vec<&'static str>,
    /// What each hole of the present piece has become.
    filled: BTreeMap<String, String>,
}

impl<'a> Holes<'a> {
    pub(crate) fn new(generator: &'a Generator, random: Random) -> Holes<'a> {
        Holes { generator, random, names: Vec::new(), filled: BTreeMap::new() }
    }

    /// None if some hole has no word that may be used.
    pub(crate) fn fill(&mut self, piece: &str) -> Option<String> {
        self.filled.clear();
        self.fill_more(piece)
    }

    /// Goes on with the same piece, so a hole that has been filled keeps its value.
    pub(crate) fn fill_more(&mut self, piece: &str) -> Option<String> {
        let mut parts = piece.split('{');
        let mut text = parts.next()?.to_string();
        for part in parts {
            let (hole, rest) = part.split_once('}')?;
            text += &(self.value_of(hole)? + rest);
        }
        Some(text)
    }

    fn value_of(&mut self, hole: &str) -> Option<String> {
        let Generator { syllabus, style, .. } = self.generator;
        let word = syllabus.words[usize::from(style.has_other_words)];
        let texts = [("word", word), ("opening", syllabus.opening), ("closing", syllabus.closing)];
        if let Some((_, text)) = texts.into_iter().find(|(name, _)| *name == hole) {
            let filled = std::mem::take(&mut self.filled);
            let text = self.fill(text);
            self.filled = filled;
            return text;
        }
        if let Some((name, choices)) = hole.split_once('=') {
            let value = self.number_in(choices).or_else(|| self.one_of(choices))?;
            self.filled.insert(name.to_string(), value.clone());
            return Some(value);
        }
        if !self.filled.contains_key(hole) {
            let value = self.draw(hole)?;
            self.filled.insert(hole.to_string(), value);
        }
        self.filled.get(hole).cloned()
    }

    fn number_in(&mut self, range: &str) -> Option<String> {
        let (range, step) = range.split_once('/').unwrap_or((range, "1"));
        let (least, most) = range.split_once("..")?;
        let (least, most, step): (usize, usize, usize) = (least.parse().ok()?, most.parse().ok()?, step.parse().ok()?);
        Some((least + step * self.random.below((most - least) / step + 1)).to_string())
    }

    fn one_of(&mut self, choices: &str) -> Option<String> {
        let words = CourseWords::of(self.generator.machine).best_of(choices.split(' '));
        self.random.pick(&words).map(String::from)
    }

    fn draw(&mut self, hole: &str) -> Option<String> {
        if let Some(number) = self.number_in(hole) {
            return Some(number);
        }
        if let Some(origin) = self.generator.style.origin.clone().filter(|_| hole == "origin") {
            return Some(origin);
        }
        if hole == "program" {
            return self.random.pick(&PROGRAMS).map(String::from);
        }
        match NAMES.iter().find(|(holes, _)| holes.split(' ').any(|it| it == hole)) {
            Some((_, lists)) => self.new_name(lists),
            None => {
                self.word_of(self.generator.syllabus.roles.iter().find(|it| it.name == hole.trim_end_matches('\''))?)
            }
        }
        .map(String::from)
    }

    fn new_name(&mut self, lists: &[&'static str]) -> Option<&'static str> {
        let optab = self.generator.machine.optab();
        let is_free = |name: &&str| {
            name.len() <= self.generator.style.longest_name
                && !self.names.contains(name)
                && optab.is_none_or(|optab| optab.operation_named(name).is_none())
        };
        let mut free = lists.iter().chain([&LETTERS]).map(|list| list.split(' ').filter(is_free).collect::<Vec<_>>());
        let name = self.random.pick(&free.find(|names| !names.is_empty())?)?;
        Some(*self.names.push_mut(name))
    }

    fn word_of(&mut self, role: &Role) -> Option<&'static str> {
        let may_be_used = |word: &&str| !role.is_of_optab || self.generator.has_word(word);
        let groups = role.groups.iter().map(|group| group.split(' ').filter(may_be_used).collect::<Vec<_>>());
        let is_preferred =
            |word: &&str| self.generator.style.preferred.contains(*word) && !self.filled.values().any(|it| it == word);
        let preferred: Vec<&str> = groups.clone().flatten().filter(is_preferred).collect();
        let mut words = [preferred].into_iter().chain(groups).find(|words| !words.is_empty())?;
        let twin = [role.name.to_string(), format!("{}'", role.name)].into_iter().find_map(|it| self.filled.get(&it));
        if let Some(twin) = twin.filter(|_| words.len() > 1) {
            words.retain(|word| word != twin);
        }
        self.random.pick(&words)
    }
}

impl Generator {
    pub(crate) fn has_word(&self, word: &str) -> bool {
        let is_in_course = self.machine.optab().is_none_or(|optab| {
            let sections = [Section::Instructions, Section::Registers, Section::Conditions];
            sections.into_iter().filter_map(|section| optab.named(section, word)).all(|row| optab[row].is_usable())
        });
        is_in_course && self.style.vocabulary.as_ref().is_none_or(|words| words.contains(word))
    }
}
