//! What the source of a student's program says about its input.
//!
//! C, C++, Java and Python write strings and comments much alike, and nothing else of them is read.

use toolchain_course::Optab;
use toolchain_lexer::is_name;
use toolchain_source::{abridge, squeezed};

use crate::{Folder, Request};

/// These bound the time for a source that is made to be slow to read. No lab comes near them.
const MOST_BYTES: usize = 256 << 10;
const MOST_STRINGS: usize = 5_000;
const LONGEST_LINE: usize = 400;

/// A line that has one of these is likely to open a file for writing.
const WRITING: [&str; 9] =
    ["\"w", "'w", "\"a\"", "'a'", "Writer(", "OutputStream(", "PrintStream(", "ofstream", "ios::out"];

#[derive(Default)]
pub(crate) struct Code {
    strings: Vec<Quoted>,
    /// All that is neither a string nor a comment, without blanks.
    rest: String,
}

struct Quoted {
    text: String,
    /// The file, the number of the line and its text. A word of the user's own has none.
    place: Option<String>,
    /// Whether its line opens a file for writing.
    is_written: bool,
}

impl Code {
    pub(crate) fn of(folder: &Folder, request: &Request) -> Code {
        let mut code = Code::default();
        let typed = request.commands.iter().chain(&request.keyboard);
        let words = typed.flat_map(|text| text.split_whitespace().chain(text.lines()));
        code.strings.extend(words.map(|word| Quoted {
            text: word.trim_matches(['"', '<']).into(),
            place: None,
            is_written: false,
        }));
        for (name, bytes) in folder.sources.iter().filter_map(|name| folder.files.get_key_value(name)) {
            code.read(name, &String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]));
        }
        code
    }

    fn read(&mut self, name: &str, source: &str) {
        let is_python = name.to_lowercase().ends_with(".py");
        let comments: &[[&str; 2]] = if is_python { &[["#", "\n"]] } else { &[["//", "\n"], ["/*", "*/"]] };
        let (mut rest, mut number, mut lines) = (source, 0, source.lines());
        let (mut line, mut line_feeds) = ("", 0);
        while let Some(first) = rest.chars().next().filter(|_| self.strings.len() < MOST_STRINGS) {
            let length = if let Some([_, end]) = comments.iter().find(|[start, _]| rest.starts_with(start)) {
                rest.find(end).map_or(rest.len(), |at| at + end.len())
            } else if let Some(quote) = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| rest.starts_with(quote)) {
                while number <= line_feeds {
                    (line, number) = (lines.next().unwrap_or_default(), number + 1);
                    line = &line[..line.floor_char_boundary(LONGEST_LINE)];
                }
                let (text, length) = unquoted(rest, quote);
                let place = Some(format!("line {number} of `{name}`: {}", abridge(&squeezed(line), 120)));
                let is_written = WRITING.iter().any(|sign| line.contains(sign));
                self.strings.extend((!line.trim_start().starts_with("#include")).then_some(Quoted {
                    text,
                    place,
                    is_written,
                }));
                length
            } else {
                self.rest.extend(Some(first).filter(|it| !it.is_whitespace()));
                first.len_utf8()
            };
            line_feeds += rest[..length].matches('\n').count();
            rest = &rest[length..];
        }
    }

    /// The strings that may be names of files, in their order.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &str> {
        let texts = self.strings.iter().map(|it| it.text.trim_start_matches("./"));
        texts.filter(|text| !text.is_empty() && !text.contains('\n') && !is_outside(text))
    }

    /// Whether a file looks like an output. Only a run can tell for sure.
    pub(crate) fn may_write(&self, file: &str) -> bool {
        self.strings.iter().any(|it| it.is_written && file_name(&it.text).eq_ignore_ascii_case(file_name(file)))
    }

    /// How often the source has this word, as a table of mnemonics would.
    pub(crate) fn mentions(&self, word: &str) -> usize {
        let in_strings = self.strings.iter().flat_map(|it| it.text.split([' ', ',']));
        in_strings.chain(self.rest.split(['(', '{', ',', '='])).filter(|own| *own == word).count()
    }

    pub(crate) fn expects_carriage_returns(&self) -> bool {
        self.strings.iter().any(|it| it.text == "\r\n")
    }

    /// How many arguments the program may look at.
    pub(crate) fn argument_count(&self) -> usize {
        const MOST: usize = 5;
        let has = |text: String| self.rest.contains(&text);
        let counts = |count: String| ["==", "!=", "<"].iter().any(|sign| has(count.replace('?', sign)));
        let looks_at = |number: &usize| {
            has(format!("argv[{number}]"))
                || has(format!("args[{}]", number - 1))
                || counts(format!("argv)?{}", number + 1))
                || counts(format!("argc?{}", number + 1))
        };
        let takes_some = ["argv[1:", "argv[i", "args[i", "argparse", "getopt"].iter().any(|it| self.rest.contains(it));
        (1..=MOST).rev().find(looks_at).unwrap_or(takes_some.into())
    }

    pub(crate) fn reads_keyboard(&self) -> bool {
        let starts_word = |at: usize| !self.rest[..at].ends_with(['f', 's', '_', '.']);
        let has_call = |call: &&str| self.rest.match_indices(call).any(|(at, _)| starts_word(at));
        ["stdin", "System.in", "cin>>", "(cin", "getchar(", "fileinput"].iter().any(|it| self.rest.contains(it))
            || ["scanf(", "gets(", "input("].iter().any(has_call)
    }

    /// The first line that names a file outside the program's folder, with that file's own name.
    pub(crate) fn path_outside(&self) -> Option<(&str, &str)> {
        let is_file = |text: &str| {
            (file_name(text).contains('.') || text.ends_with(['/', '\\'])) && text.contains(char::is_alphabetic)
        };
        let found = self.strings.iter().find(|it| it.place.is_some() && is_outside(&it.text) && is_file(&it.text))?;
        Some((found.place.as_deref()?, file_name(&found.text)))
    }

    /// The line at which an assembly program starts in the source itself.
    pub(crate) fn embedded_program(&self, optab: &Optab) -> Option<&str> {
        let is_operation = |word: &str| optab.operation_named(word).is_some();
        let is_number = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
        // A table of mnemonics has other mnemonics and their codes after each, and never a symbol or a parameter.
        let is_statement = |pair: &&[&str]| {
            let is_symbol = is_name(pair[1]) && !is_operation(pair[1]) && !["IS", "AD", "DL"].contains(&pair[1]);
            pair[1].starts_with('&')
                || is_operation(pair[0]) && is_symbol
                || ["DS", "DC"].contains(&pair[0]) && pair[1].contains('F')
        };
        let opens = |at: &usize| {
            // Each line may be a string of its own, and so may each field.
            let words = self.strings[*at..].iter().flat_map(|it| it.text.split([' ', '\t', '\n', ',']));
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(30).collect();
            // A printed answer has an address in front of `START`.
            let front = self.strings[*at].text.split_whitespace().take(2).take_while(|word| !is_number(word)).count();
            let opening = words.iter().take(front).position(|word| ["START", "MACRO"].contains(&&*word.to_uppercase()));
            opening.map(|opening| &words[opening + 1..]).is_some_and(|rest| {
                let has_operand = rest.first().is_some_and(|it| is_number(it))
                    || rest.iter().take(3).any(|it| it.len() > 1 && it.starts_with('&'));
                has_operand && rest.windows(2).filter(is_statement).count() >= 2
            })
        };
        self.strings[(0..self.strings.len()).find(opens)?].place.as_deref()
    }
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn is_outside(path: &str) -> bool {
    let has_drive = matches!(path.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic());
    let has_root = path.strip_prefix(['/', '~']).is_some_and(|rest| rest.contains('/'));
    has_drive || has_root || path.split(['/', '\\']).any(|part| part == "..")
}

/// The text of the string that `source` starts with, and its length in the source.
fn unquoted(source: &str, quote: &str) -> (String, usize) {
    let (mut text, mut characters) = (String::new(), source.char_indices().skip(quote.len()));
    while let Some((at, character)) = characters.next() {
        match character {
            _ if source[at..].starts_with(quote) => return (text, at + quote.len()),
            '\n' if quote.len() == 1 => return (text, at),
            '\\' => match characters.next().map(|(_, escaped)| escaped) {
                Some('n') => text.push('\n'),
                Some('r') => text.push('\r'),
                Some('t') => text.push('\t'),
                Some(same @ ('\\' | '"' | '\'')) => text.push(same),
                other => text.extend(['\\'].into_iter().chain(other)),
            },
            _ => text.push(character),
        }
    }
    (text, source.len())
}
