//! CSV, Markdown, JSON and wrapped text. Each is undone here, so that all that follows sees plain lines.

use csv_core::{ReadFieldResult, ReaderBuilder};
use serde_json::{Map, Value};
use toolchain_source::Span;

use crate::Line;

/// What the lines so far say about the next one.
#[derive(Default)]
pub(crate) struct Format {
    /// The reader for the separator of the last header of CSV, and the number of its columns.
    csv: Option<(csv_core::Reader, usize)>,
    /// The keys of the last object of JSON. The next one may have them in another order.
    keys: Vec<String>,
    /// Where the last column starts in the rule under a header.
    last_column: Option<usize>,
    /// Whether the last line was a message about the row above it.
    is_in_message: bool,
    is_after_gap: bool,
}

impl Format {
    /// Adds the lines that `text` stands for: usually one, but none if it goes on from the line before.
    pub(crate) fn add(&mut self, text: &str, span: Span, lines: &mut Vec<Line>) {
        let trimmed = text.trim();
        // An empty line ends a table of CSV, unless another row of it comes next.
        if std::mem::replace(&mut self.is_after_gap, trimmed.is_empty()) && !trimmed.is_empty() {
            self.csv.take_if(|(reader, count)| read_csv(reader, text).len() != *count);
        }
        if trimmed.is_empty() {
            self.last_column = None;
        } else if trimmed.chars().all(|sign| "- ".contains(sign)) {
            self.last_column = text.trim_end().rfind(' ').map(|blank| blank + 1);
        }
        let goes_on = self.goes_on(text);
        self.is_in_message = trimmed.starts_with("^^^") || self.is_in_message && goes_on;
        if self.is_in_message || trimmed.starts_with("```") {
            return;
        }
        if let Some(last) = lines.last_mut().filter(|_| goes_on) {
            *last = Line::new(&format!("{} {trimmed}", last.text()), last.span());
        } else if let Some(object) = json_object(trimmed) {
            if object.len() != self.keys.len() || !self.keys.iter().all(|key| object.contains_key(key)) {
                self.keys = object.keys().cloned().collect();
                lines.push(Line::new(&self.keys.join("\t"), span));
            }
            let text = between_tabs(self.keys.iter().filter_map(|key| object.get(key)).map(json_text));
            let has_numbers = object.values().any(Value::is_number);
            lines.push(if has_numbers { Line::of_json(&text, span) } else { Line::new(&text, span) });
        } else {
            self.keys.clear();
            let cells = markdown_cells(trimmed).or_else(|| self.csv_cells(text));
            lines.push(Line::new(&cells.map_or_else(|| text.to_string(), between_tabs), span));
        }
    }

    /// A row that is too long for the page goes on in a line that is indented past the start of its last column.
    fn goes_on(&self, text: &str) -> bool {
        const HANGING: usize = 4;
        const DEEPEST: usize = 50;
        let indentation = text.len() - text.trim_start_matches(' ').len();
        self.last_column.is_some_and(|last| indentation == (last + HANGING).min(DEEPEST))
    }

    /// Only a header tells that commas set cells apart, because a statement has commas too.
    fn csv_cells(&mut self, text: &str) -> Option<Vec<String>> {
        if let Some((reader, count)) = &mut self.csv {
            let cells = read_csv(reader, text);
            if cells.len() == *count {
                return Some(cells);
            }
        }
        let separator = [',', ';'].into_iter().find(|separator| text.contains(*separator))?;
        let is_in_name = |character: char| character.is_alphabetic() || " _.#\"".contains(character);
        let is_header = text.chars().all(|it| it == separator || is_in_name(it)) && text.contains(char::is_lowercase);
        let mut reader = is_header.then(|| ReaderBuilder::new().delimiter(separator as u8).build())?;
        let cells = read_csv(&mut reader, text);
        self.csv = Some((reader, cells.len()));
        Some(cells)
    }
}

fn between_tabs(cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().map(|cell| cell.replace(['\t', '\n'], " ")).collect::<Vec<_>>().join("\t")
}

fn read_csv(reader: &mut csv_core::Reader, text: &str) -> Vec<String> {
    let (mut cells, mut rest, mut cell, mut length) = (Vec::new(), text.as_bytes(), vec![0; text.len() + 1], 0);
    reader.reset();
    loop {
        let (result, read, written) = reader.read_field(rest, &mut cell[length..]);
        (rest, length) = (&rest[read..], length + written);
        match result {
            ReadFieldResult::InputEmpty => {}
            ReadFieldResult::Field { .. } => {
                let text = String::from_utf8_lossy(&cell[..std::mem::take(&mut length)]);
                // A spreadsheet is told by a quote in front that a cell is no formula.
                let guarded =
                    text.strip_prefix('\'').filter(|rest| rest.trim_start().starts_with(['=', '+', '-', '@']));
                cells.push(guarded.unwrap_or(&text).to_string());
            }
            ReadFieldResult::OutputFull | ReadFieldResult::End => return cells,
        }
    }
}

fn markdown_cells(text: &str) -> Option<Vec<String>> {
    let mut characters = text.strip_prefix('|')?.strip_suffix('|')?.chars();
    let mut cells = vec![String::new()];
    while let Some(character) = characters.next() {
        match character {
            '|' => cells.push(String::new()),
            '\\' => cells.last_mut()?.extend(characters.next()),
            _ => cells.last_mut()?.push(character),
        }
    }
    Some(cells.iter().map(|cell| cell.trim().to_string()).collect())
}

/// An object that is one row. One whose keys are in capitals is a whole table, with a symbol for each key.
fn json_object(text: &str) -> Option<Map<String, Value>> {
    let object: Map<_, _> =
        text.starts_with("{\"").then(|| serde_json::from_str(text.trim_end_matches(',')).ok())??;
    object.iter().all(|(key, value)| key.contains(char::is_lowercase) && !value.is_object()).then_some(object)
}

fn json_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(json_text).collect::<Vec<_>>().join(", "),
        _ => value.to_string(),
    }
}
