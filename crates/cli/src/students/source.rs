//! Reads just enough of a source file to tell which program it belongs to.

use toolchain_lab::Folder;

use super::contents::{extension_of, split_name};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Language {
    C,
    CPlusPlus,
    Java,
    Python,
}

impl Language {
    pub(super) fn of(name: &str) -> Option<Language> {
        match extension_of(name).as_str() {
            "c" => Some(Language::C),
            "cpp" | "cc" | "cxx" | "c++" => Some(Language::CPlusPlus),
            "java" => Some(Language::Java),
            "py" => Some(Language::Python),
            _ => None,
        }
    }
}

/// The files in one of the languages. Those beside `main` come first, so that they win over copies elsewhere.
pub(super) fn names_in<'a>(folder: &'a Folder, languages: &[Language], main: &str) -> Vec<&'a str> {
    let is_wanted = |name: &&str| Language::of(name).is_some_and(|it| languages.contains(&it));
    let mut names: Vec<_> = folder.files.keys().map(String::as_str).filter(is_wanted).collect();
    let home = split_name(main).0;
    names.sort_by_key(|name| (split_name(name).0 != home, !name.starts_with(home)));
    names
}

/// The text as any compiler takes it. Letters of an unknown encoding are lost, but they lie in comments and messages.
pub(super) fn text_of(folder: &Folder, name: &str) -> String {
    let from_utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match folder.files.get(name).map_or(&[][..], Vec::as_slice) {
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        bytes => String::from_utf8_lossy(bytes).into_owned(),
    };
    // The editors of DOS end a file with Ctrl-Z.
    text.replace(['\u{FEFF}', '\u{1A}'], "").replace('\u{FFFD}', "_")
}

/// The words and signs of C, C++ or Java, without comments, quotations and the lines of the preprocessor.
pub(super) fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let after = |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let length = match first {
            '#' => after("\n", 1),
            '/' if rest.starts_with("//") => after("\n", 2),
            '/' if rest.starts_with("/*") => after("*/", 2),
            '"' | '\'' => quotation_length(rest, first),
            _ => {
                let length = rest.find(|it| !is_in_word(it)).unwrap_or(rest.len()).max(first.len_utf8());
                tokens.push(&rest[..length]);
                length
            }
        };
        rest = rest[length..].trim_start();
    }
    tokens
}

fn quotation_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if !is_escaped && (character == quote || character == '\n') {
            return at + 1;
        }
        is_escaped = !is_escaped && character == '\\';
    }
    text.len()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn is_word(token: &str) -> bool {
    token.starts_with(is_in_word)
}

/// `main`, and all that it needs directly or through others. `needs` is given a file and those found so far.
pub(super) fn gather<'a>(main: &'a str, mut needs: impl FnMut(&'a str, &[&'a str]) -> Vec<&'a str>) -> Vec<&'a str> {
    let mut found = vec![main];
    let mut next = 0;
    while let Some(&name) = found.get(next) {
        for needed in needs(name, &found) {
            if !found.contains(&needed) {
                found.push(needed);
            }
        }
        next += 1;
    }
    found
}
