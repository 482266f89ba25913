//! What the source of a student's program says about its input.
//!
//! C, C++, Java and Python write strings and comments much alike, and nothing else of them is read.

use toolchain_machine::Machine;
use toolchain_source::{abridge, squeezed};

use crate::{Folder, Request};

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
}

impl Code {
    pub(crate) fn of(folder: &Folder, request: &Request) -> Code {
        let mut code = Code::default();
        let typed = request.commands.iter().chain(&request.keyboard);
        let words = typed.flat_map(|text| text.split_whitespace().chain(text.lines()));
        code.strings.extend(words.map(|word| Quoted { text: word.trim_matches(['"', '<']).into(), place: None }));
        for (name, bytes) in folder.sources.iter().filter_map(|name| folder.files.get_key_value(name)) {
            code.read(name, &String::from_utf8_lossy(bytes));
        }
        code
    }

    fn read(&mut self, name: &str, source: &str) {
        let is_python = name.to_lowercase().ends_with(".py");
        let comments: &[[&str; 2]] = if is_python { &[["#", "\n"]] } else { &[["//", "\n"], ["/*", "*/"]] };
        let (mut rest, mut number, mut lines) = (source, 0, source.lines());
        let (mut line, mut line_feeds) = ("", 0);
        while let Some(first) = rest.chars().next() {
            let length = if let Some([_, end]) = comments.iter().find(|[start, _]| rest.starts_with(start)) {
                rest.find(end).map_or(rest.len(), |at| at + end.len())
            } else if let Some(quote) = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| rest.starts_with(quote)) {
                while number <= line_feeds {
                    (line, number) = (lines.next().unwrap_or_default(), number + 1);
                }
                let (text, length) = unquoted(rest, quote);
                let place =
                    Some(format!("line {number} of `{name}`: {}", abridge(&squeezed(&abridge(line, 400)), 120)));
                self.strings.push(Quoted { text, place });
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

    /// Whether a string has this word, as a table of mnemonics would.
    pub(crate) fn has_word(&self, word: &str) -> bool {
        self.strings.iter().any(|it| it.text.split([' ', ',']).any(|own| own == word))
    }

    pub(crate) fn expects_carriage_returns(&self) -> bool {
        self.strings.iter().any(|it| it.text == "\r\n")
    }

    /// How many arguments the program may look at.
    pub(crate) fn argument_count(&self) -> usize {
        const MOST: usize = 5;
        let has = |text: String| self.rest.contains(&text);
        let looks_at = |number: &usize| has(format!("argv[{number}]")) || has(format!("args[{}]", number - 1));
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
        let is_file = |text: &str| file_name(text).contains('.') || text.ends_with(['/', '\\']);
        let found = self.strings.iter().find(|it| it.place.is_some() && is_outside(&it.text) && is_file(&it.text))?;
        Some((found.place.as_deref()?, file_name(&found.text)))
    }

    /// The line at which an assembly program starts in the source itself.
    pub(crate) fn embedded_program(&self, machines: &[&dyn Machine]) -> Option<&str> {
        let is_opening = |word: &&str| word.eq_ignore_ascii_case("START");
        let starts_a_number = |word: &str| word.starts_with(|it: char| it.is_ascii_digit());
        let opens = |at: &usize| {
            // Each field may be a string of its own. A table of directives has a code of one or two digits there.
            let mut words = self.strings[*at..].iter().take(3).flat_map(|it| it.text.split_whitespace());
            let has_origin = self.strings[*at].text.split_whitespace().take(2).any(|word| is_opening(&word))
                && words
                    .by_ref()
                    .find(is_opening)
                    .and(words.next())
                    .is_some_and(|it| starts_a_number(it) && it.len() != 2);
            let statements = self.strings[*at..].iter().take(4).flat_map(|it| it.text.lines());
            let is_statement = |text: &&str| {
                let has_operands =
                    |machine: &&dyn Machine| machine.fits(text) && !machine.split(text).operands.is_empty();
                text.contains('&') || !starts_a_number(text.trim_start()) && machines.iter().any(has_operands)
            };
            let is_header = self.strings[*at].text.split_whitespace().take(2).any(|word| word == "MACRO");
            has_origin && !starts_a_number(self.strings[*at].text.trim_start())
                || is_header && statements.filter(is_statement).count() >= 2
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
