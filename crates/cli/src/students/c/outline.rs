//! Which files make up a program in C or C++.

use std::collections::HashSet;

use toolchain_lab::Folder;

use crate::students::contents::{split_name, stem_of};
use crate::students::source::{Language, gather, is_word, names_in, text_of, tokens};

const LANGUAGES: [Language; 2] = [Language::C, Language::CPlusPlus];

#[derive(Default)]
pub(super) struct Outline {
    /// Its functions and global variables.
    pub(super) defined: HashSet<String>,
    /// The functions that it calls, and the words of its `extern` declarations.
    pub(super) used: HashSet<String>,
}

impl Outline {
    pub(super) fn of(folder: &Folder, names: &[&str]) -> Outline {
        let mut outline = Outline::default();
        names.iter().for_each(|name| outline.add(&tokens(&text_of(folder, name))));
        outline
    }

    fn add(&mut self, tokens: &[&str]) {
        let (mut depth, mut is_extern, mut function) = (0_usize, false, None);
        for (&token, &next) in tokens.iter().zip(tokens.iter().skip(1)) {
            match token {
                "{" | "(" => {
                    self.defined.extend(function.take_if(|_| token == "{"));
                    depth += 1;
                }
                "}" | ")" => depth = depth.saturating_sub(1),
                ";" => is_extern = false,
                "extern" => is_extern = true,
                "if" | "for" | "while" | "switch" => {}
                _ if !is_word(token) => {}
                _ if next == "(" && depth == 0 => function = function.or(Some(token.to_string())),
                _ if next == "(" || is_extern => drop(self.used.insert(token.to_string())),
                _ if depth == 0 && ["=", "[", ";", ","].contains(&next) => drop(self.defined.insert(token.to_string())),
                _ => {}
            }
            // A prototype defines nothing. Old C declares parameters before the body, so not every `;` ends one.
            if depth == 0 && token == ")" && [";", ","].contains(&next) {
                function = None;
            }
        }
    }
}

/// Brackets that `#if` leaves unbalanced must not hide a `main`, so this does not count them.
pub(super) fn has_main(folder: &Folder, name: &str) -> bool {
    tokens(&text_of(folder, name)).windows(2).any(|pair| pair == ["main", "("])
}

pub(crate) fn programs(folder: &Folder) -> Vec<&str> {
    let mut names = names_in(folder, &LANGUAGES, "");
    names.retain(|name| has_main(folder, name));
    names
}

/// A file whose name ends in `.c` may still be C++.
pub(crate) fn language_of(folder: &Folder, main: &str) -> Language {
    let text = text_of(folder, main);
    let has_streams = text.lines().filter_map(included_name).any(|it| it.contains("stream") || it.contains("c++"));
    if has_streams { Language::CPlusPlus } else { Language::of(main).unwrap_or(Language::C) }
}

/// `main`, what it includes, and the files without a `main` that define what it lacks.
pub(crate) fn sources<'a>(folder: &'a Folder, main: &'a str) -> Vec<&'a str> {
    let with_includes = |name| gather(name, |name, _| includes(folder, name));
    let mut others = names_in(folder, &LANGUAGES, main);
    others.retain(|name| !has_main(folder, name));
    let mut others: Vec<_> = others.into_iter().map(|name| (name, Outline::of(folder, &[name]).defined)).collect();
    let mut found = with_includes(main);
    let mut outline = Outline::of(folder, &found);
    loop {
        others.retain(|(name, _)| !found.contains(name));
        let has_header = |name: &str| found.iter().any(|it| Language::of(it).is_none() && stem_of(it) == stem_of(name));
        let is_missing = |name: &String| outline.used.contains(name) && !outline.defined.contains(name);
        let by_header = others.iter().find(|(name, defined)| has_header(name) && !defined.is_subset(&outline.defined));
        let Some((needed, _)) = by_header.or_else(|| others.iter().find(|it| it.1.iter().any(is_missing))) else {
            return found;
        };
        for name in with_includes(needed) {
            if !found.contains(&name) {
                outline.add(&tokens(&text_of(folder, name)));
                found.push(name);
            }
        }
    }
}

fn included_name(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
    rest.trim_start().strip_prefix(['"', '<'])?.split(['"', '>']).next()
}

pub(super) fn includes<'a>(folder: &'a Folder, name: &str) -> Vec<&'a str> {
    text_of(folder, name).lines().filter_map(|line| included_file(folder, name, line)).collect()
}

/// The student's file that a line includes. Windows ignores case, and the path may be one on their own computer.
pub(super) fn included_file<'a>(folder: &'a Folder, includer: &str, line: &str) -> Option<&'a str> {
    let written = included_name(line).filter(|_| line.contains('"'))?.replace('\\', "/");
    let beside = format!("{}{written}", split_name(includer).0);
    let namesakes = folder.files.keys().filter(|name| split_name(name).1.eq_ignore_ascii_case(split_name(&written).1));
    namesakes.min_by_key(|name| (**name != beside, !name.eq_ignore_ascii_case(&beside))).map(String::as_str)
}
