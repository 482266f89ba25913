//! What a program has put out, as sheets for the marker.

use toolchain_sheets::Sheet;
use toolchain_source::{File, Files};

use crate::Run;
use crate::subject::Input;
use crate::words::words_in;

pub(super) struct Output<'a> {
    pub(super) input: &'a Input,
    /// The screen is a file whose name is empty.
    pub(super) files: Files,
    pub(super) sheets: Vec<Sheet>,
    /// Where the program itself says that a table is, each with that table's key.
    places: Vec<(&'static str, Sheet)>,
}

/// Each of these tables has rows so plain that a trace or a listing may pass for it. Its title has the word beside it.
const TOLD_BY_PLACE: [(&str, &str); 2] = [("symtab", "sym"), ("littab", "lit")];

impl<'a> Output<'a> {
    pub(super) fn of(run: &Run, input: &'a Input) -> Output<'a> {
        // No tiny input has so much in its tables, and a flood would take long to read.
        const MOST_BYTES: usize = 32 << 10;
        const MOST_FILES: usize = 12;
        let mut output = Output { input, files: Files::default(), sheets: Vec::new(), places: Vec::new() };
        let is_input = |name: &str| input.files.iter().any(|(own, _)| own == name);
        let text_of = |bytes: &[u8]| String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]).replace('\0', " ");
        let texts = run.outputs().filter(|(name, _)| !is_input(name)).take(MOST_FILES);
        let texts: Vec<(&str, String)> = texts.map(|(name, bytes)| (name, text_of(bytes))).collect();
        for (name, text) in &texts {
            let sheet = output.read(name, text);
            output.sheets.extend(sheet);
        }
        for (key, word) in TOLD_BY_PLACE {
            let files = texts.iter().filter(|(name, _)| name.to_lowercase().contains(word));
            let mut places: Vec<(&str, &str)> = files.map(|(name, text)| (*name, text.as_str())).collect();
            if places.is_empty() {
                places.extend(
                    texts.iter().flat_map(|(name, text)| sections(text, word, input).into_iter().map(|it| (*name, it))),
                );
            }
            for (name, text) in places.into_iter().rev().take(MOST_FILES) {
                let sheet = output.read(name, text);
                output.places.extend(sheet.map(|sheet| (key, sheet)));
            }
        }
        output
    }

    fn read(&mut self, name: &str, text: &str) -> Option<Sheet> {
        let file = self.files.add(File::new(name, text).ok()?);
        Sheet::read(&self.files, file).ok()
    }

    /// Whether the length in an H or a T record has a letter in it.
    pub(super) fn has_hexadecimal_length(&self) -> bool {
        let has_one = |line: &str| {
            let fields: Vec<&str> = words_in(line).collect();
            let (["H", .., length] | ["T", _, length, ..]) = fields[..] else { return false };
            length.parse::<u32>().is_err() && u32::from_str_radix(length, 16).is_ok()
        };
        self.sheets.iter().any(|sheet| self.files.get(sheet.file()).text().lines().any(has_one))
    }

    /// The file that is named for a table, or else each stretch of lines under its title.
    pub(super) fn places_of(&self, key: &str) -> Vec<Sheet> {
        self.places.iter().filter(|(own, _)| *own == key).map(|(_, sheet)| sheet.clone()).collect()
    }
}

/// Each stretch of a text from a title that has `word` to the next title.
fn sections<'a>(text: &'a str, word: &str, input: &Input) -> Vec<&'a str> {
    let words = |text: &str| words_in(text).map(str::to_lowercase).collect::<Vec<_>>();
    let of_input: Vec<String> = input.files.iter().flat_map(|(_, text)| words(text)).collect();
    let (mut starts, mut at) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let mut title = words(line.split(['{', '[']).next().unwrap_or_default());
        // A row has a number, and its symbol may well be called `TABLE`.
        let may_be_row = line.contains(|it: char| it.is_ascii_digit());
        title.retain(|it| !may_be_row || !of_input.contains(it));
        let has = |part: &str| title.iter().any(|it| it.contains(part));
        starts.extend((has("tab") || has("code")).then(|| (at, has(word) && has("tab"))));
        at += line.len();
    }
    let ends = starts.iter().skip(1).map(|(start, _)| *start).chain([text.len()]);
    starts.iter().zip(ends).filter(|((_, is_its), _)| *is_its).map(|((start, _), end)| &text[*start..end]).collect()
}
