//! A table of machine code.

use toolchain_isa::Digits;
use toolchain_source::{FileId, Span};

use crate::cells::{Cell, cells, is_filler, is_separator};
use crate::columns::is_counting;
use crate::ic_items::{is_class, items};
use crate::notes::{Note, is_plain_row, or_unreadable};
use crate::sections::Shape;
use crate::{Reader, Role};

#[derive(Clone, Copy, Debug)]
pub struct WrittenWord {
    pub line: Span,
    pub address: Option<i64>,
    pub word: i64,
}

#[derive(Clone, Debug, Default)]
pub struct WrittenCode {
    /// Without the rows that hold only an address.
    pub words: Vec<WrittenWord>,
    /// An object file's `-1` line.
    pub entry: Option<(Span, i64)>,
}

/// A cell of machine code. The sign and the zeros of a number matter, and a dash has no number.
#[derive(Clone, Copy)]
struct Field {
    number: Option<i64>,
    has_minus: bool,
    length: usize,
}

fn fields(text: &str) -> Option<Vec<Field>> {
    let field = |cell| match cell {
        Cell::Number(number, text) => {
            Some(Field { number: Some(number), has_minus: text.starts_with('-'), length: text.len() })
        }
        Cell::Blank => Some(Field { number: None, has_minus: false, length: 0 }),
        _ => None,
    };
    let cells = cells(text);
    // `200) - 00 0 005` has its sign apart from its digits.
    let has_lone_minus =
        matches!(cells[..], [Cell::Number(..), Cell::Blank, Cell::Number(..), Cell::Number(..), Cell::Number(..)]);
    let mut fields: Vec<Field> = cells.into_iter().map(field).collect::<Option<_>>()?;
    if has_lone_minus && text.contains("- 0") {
        fields.remove(1);
        fields[1].has_minus = true;
    }
    Some(fields)
}

/// Where the last pair closes. The bracket of an address such as `200)` closes none.
fn last_pair_end(row: &str) -> Option<usize> {
    let start = row.rfind('(')?;
    Some(start + row[start..].find(')')?)
}

/// The machine code of a row that has the IC beside it: `200 (IS,04) (1) (S,01)  04 1 211`.
fn beside_ic(row: &str) -> Option<String> {
    let (before, after) = (&row[..row.find('(')?], &row[last_pair_end(row)? + 1..]);
    items(row).iter().find(|item| is_class(item))?;
    // An offset is written close to its symbol, as in `(S,01)+5`.
    let after = after.trim_start_matches(|character: char| !is_separator(character));
    let words: Vec<&str> = after.split(is_separator).filter(|word| !word.is_empty()).collect();
    let code = &words[words.iter().take_while(|word| is_filler(word) && word.contains(char::is_alphabetic)).count()..];
    let lc = before.split(is_separator).find(|word| !word.is_empty()).filter(|first| first.parse::<u32>().is_ok());
    Some(lc.filter(|lc| code.first() != Some(lc)).into_iter().chain(code.iter().copied()).collect::<Vec<_>>().join(" "))
}

/// In `200 04 1 LOOP` the last cell is no note, but an address that was not filled in.
fn fields_before(note: Option<&Note>, text: &str) -> Option<Vec<Field>> {
    let is_whole = |fields: &Vec<Field>| fields.len() >= 4 || fields.last().is_some_and(|last| last.length >= 5);
    fields(text).filter(|fields| note.is_none_or(|note| note.is_wordy() && fields.len() != 3 || is_whole(fields)))
}

/// The word written as opcode, register and address. A dash is 0.
fn joined(opcode: Field, register: Option<Field>, address: Field, digits: Digits) -> Option<i64> {
    let size = |field: Field| field.number.unwrap_or(0).checked_abs();
    let (memory, register) =
        (i64::from(digits.memory_words()), register.map_or(Some(0), size).filter(|digit| *digit < 10)?);
    let head = size(opcode)?.checked_mul(10)?.checked_add(register)?;
    // A constant may be too long for the address field, but the address of an instruction may not.
    let word =
        head.checked_mul(memory)?.checked_add(size(address).filter(|address| *address < memory || head == 0)?)?;
    Some(if opcode.has_minus || address.has_minus { -word } else { word })
}

impl Reader<'_> {
    pub fn code(&mut self, file: FileId, digits: Digits) -> WrittenCode {
        self.code_and_lone_addresses(file, digits).0
    }

    /// The table, and the rows that hold only an address, as those of a `DS` do.
    pub fn code_and_lone_addresses(&mut self, file: FileId, digits: Digits) -> (WrittenCode, Vec<(Span, i64)>) {
        const HELP: &str = "a row is an address and a word: `200) +04 1 211`";
        let is_row = |text: &str| {
            is_plain_row(text, |text| fields(text).filter(|fields| !fields.is_empty())) || beside_ic(text).is_some()
        };
        let mut section = self.section(file, &["code"], Shape::Coded, is_row);
        for (text, _) in &mut section.rows {
            if let Some(code) = beside_ic(text) {
                *text = code;
                self.assume("the IC beside the machine code need not be checked".to_string());
            }
        }
        let mut read = |row| self.read_row(row, HELP, |text, note| or_unreadable(fields_before(note, text)));
        let mut rows: Vec<(Vec<Field>, Span)> =
            section.rows.iter().filter_map(|row| Some((read(row)?, row.1))).collect();
        let mut entry = None;
        rows.retain(|(fields, line)| match fields[..] {
            [Field { number: Some(-1), length: 2, .. }, Field { number: Some(address), .. }] => {
                entry.replace((*line, address)).is_some()
            }
            _ => fields.iter().any(|field| field.number.is_some()),
        });
        let is_indexed = |fields: &[Field]| fields.len() == 5 || matches!(fields, [_, second, _] if second.length > 1);
        let has_index = section.header.first() == Some(&Role::Index) && section.header.contains(&Role::Address)
            || is_counting(rows.iter().map(|(fields, _)| fields[0].number))
                && rows.iter().any(|(fields, _)| is_indexed(fields));
        let rows: Vec<(&[Field], Span)> =
            rows.iter().map(|(fields, line)| (&fields[usize::from(has_index)..], *line)).collect();
        let has_addresses = rows.iter().any(|(fields, _)| matches!(fields.len(), 2 | 4));

        let (mut words, mut lone_addresses): (Vec<WrittenWord>, Vec<_>) = Default::default();
        for (at, (fields, line)) in rows.iter().copied().enumerate() {
            let (address, rest) = match fields {
                [first, rest @ ..] if has_addresses => (first.number, rest),
                _ => (None, fields),
            };
            // A `DS` is listed as its address alone. A lone number that is out of order is a word that has lost its own.
            let is_in_order = || {
                let next = rows.get(at + 1).and_then(|(fields, _)| fields.first()?.number);
                address == next || words.last().map_or(next.is_none() || address < next, |last| last.address <= address)
            };
            let is_address = |first: &Field| {
                !rest.is_empty() || first.length <= digits.count() + 1 && is_in_order() || first.number == Some(-1)
            };
            let word = match *rest {
                _ if rest.iter().all(|field| field.number.is_none()) && fields.first().is_none_or(is_address) => {
                    lone_addresses.extend(address.filter(|address| *address >= 0).map(|address| (line, address)));
                    continue;
                }
                [word] => word.number,
                [opcode, address] if has_addresses => joined(opcode, None, address, digits),
                [opcode, register, address] => joined(opcode, Some(register), address, digits),
                _ => None,
            };
            match word.filter(|_| address.is_some() == has_addresses) {
                Some(word) => words.push(WrittenWord { line, address, word }),
                None => self.unreadable(line, "this row cannot be read", HELP),
            }
        }
        (WrittenCode { words, entry }, lone_addresses)
    }
}
