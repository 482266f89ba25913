//! Reading an object file, in each of the forms that lab courses use.

use toolchain_lexer::without_comment;

use crate::{Digits, MAX_ADDRESS, Object};

/// More bad lines than this say nothing new.
const MAX_ERRORS: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadProblem {
    #[error("`{0}` is not a number that fits in a word")]
    NotANumber(String),
    #[error("this line is not an address and a word")]
    WrongShape,
    #[error("this line has no address, but other lines do")]
    MissingAddress,
    #[error("address {0} is outside memory, which goes from 0 to {1}")]
    OutsideMemory(i64, u32),
    #[error("an address has from 3 to 7 digits")]
    BadDigits,
    #[error("the entry point is given twice")]
    SecondEntry,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    /// Counted from 1.
    pub line: usize,
    pub problem: LoadProblem,
}

enum Line {
    Digits(Digits),
    Entry(i64),
    /// A listing's row for a `DS`.
    AddressOnly,
    Word {
        address: Option<i64>,
        word: i64,
        digits: Option<Digits>,
    },
}

fn code_of(line: &str) -> &str {
    let code = without_comment(line).trim();
    if code.starts_with(['#', '*', '.']) { "" } else { code }
}

fn digits_header(line: &str) -> Option<&str> {
    let (key, value) = line.trim().strip_prefix(';')?.split_once(':')?;
    key.trim().eq_ignore_ascii_case("address digits").then_some(value.trim())
}

/// The title, the column names and the rule above a table of machine code.
fn is_heading(code: &str) -> bool {
    let first = code.split(|character: char| !character.is_alphabetic()).next().unwrap_or_default();
    let is_title = ["address", "addr", "lc", "machine", "code"].iter().any(|word| word.eq_ignore_ascii_case(first));
    !code.contains(|character: char| character.is_ascii_digit()) && (is_title || !code.contains(char::is_alphabetic))
}

fn fields(code: &str) -> impl Iterator<Item = &str> {
    code.split([' ', '\t', ',', ')', ':']).filter(|field| !field.is_empty())
}

fn parse_line(line: &str) -> Result<Option<Line>, LoadProblem> {
    if let Some(count) = digits_header(line) {
        let digits = count.parse().ok().and_then(Digits::new).ok_or(LoadProblem::BadDigits)?;
        return Ok(Some(Line::Digits(digits)));
    }
    let code = code_of(line);
    if is_heading(code) {
        return Ok(None);
    }
    let number = |text: &str| text.parse::<i64>().map_err(|_| LoadProblem::NotANumber(text.to_string()));
    let code = code.replace("+ ", "+");
    let fields: Vec<&str> = fields(&code).take(5).collect();
    let listed = |address, opcode: &str, register: &str, operand: &str| {
        if register.len() != 1 || !format!("{register}{operand}").bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(LoadProblem::WrongShape);
        }
        let word = number(&format!("{opcode}{register}{operand:0>3}"))?;
        Ok(Line::Word { address, word, digits: Digits::new(operand.len()) })
    };
    Ok(Some(match fields[..] {
        [address] if code.ends_with([')', ':']) => number(address).map(|_| Line::AddressOnly)?,
        [word] => Line::Word { address: None, word: number(word)?, digits: None },
        ["-1", entry] => Line::Entry(number(entry)?),
        [address, word] => Line::Word { address: Some(number(address)?), word: number(word)?, digits: None },
        [opcode, register, operand] => listed(None, opcode, register, operand)?,
        [address, opcode, register, operand] => listed(Some(number(address)?), opcode, register, operand)?,
        _ => return Err(LoadProblem::WrongShape),
    }))
}

impl Object {
    /// Whether a file is an object file rather than source: it has no mnemonic, and below its
    /// headings at least half of its lines start with a number.
    pub fn recognises(text: &str, is_mnemonic: impl Fn(&str) -> bool) -> bool {
        let (mut numeric, mut other) = (0_usize, 0_usize);
        for code in text.lines().map(code_of).filter(|code| !code.is_empty()) {
            if fields(code).take(3).any(&is_mnemonic) {
                return false;
            }
            if code
                .trim_start_matches(|first: char| !first.is_alphanumeric())
                .starts_with(|first: char| first.is_ascii_digit())
            {
                numeric += 1;
            } else if !is_heading(code) && numeric > 0 {
                other += 1;
            }
        }
        numeric > 0 && numeric >= other
    }

    /// Reads an object file, or gives its bad lines.
    pub fn load(text: &str) -> Result<Object, Vec<LoadError>> {
        let lines = || text.lines().map(parse_line);
        let mut declared = None;
        let mut needed = Digits::default();
        let mut has_addresses = false;
        for line in lines().flatten().flatten() {
            match line {
                Line::Digits(digits) => declared = Some(digits),
                Line::Word { address, digits, .. } => {
                    has_addresses |= address.is_some();
                    let address = address.unwrap_or(0).clamp(0, i64::from(MAX_ADDRESS)) as u32;
                    needed = needed.max(digits.unwrap_or_default()).max(Digits::for_address(address));
                }
                Line::Entry(_) | Line::AddressOnly => {}
            }
        }
        let digits = declared.unwrap_or(needed);
        let last = digits.memory_words() - 1;
        let in_memory = |address: i64| {
            u32::try_from(address)
                .ok()
                .filter(|address| *address <= last)
                .ok_or(LoadProblem::OutsideMemory(address, last))
        };

        let (mut words, mut entry, mut errors) = (Vec::new(), None, Vec::new());
        for (index, line) in lines().enumerate() {
            let result = line.and_then(|line| match line {
                None | Some(Line::Digits(_) | Line::AddressOnly) => Ok(()),
                Some(Line::Entry(_)) if entry.is_some() => Err(LoadProblem::SecondEntry),
                Some(Line::Entry(address)) => in_memory(address).map(|address| entry = Some(address)),
                Some(Line::Word { address: None, word: -1, .. }) if has_addresses => Ok(()),
                Some(Line::Word { address: None, .. }) if has_addresses => Err(LoadProblem::MissingAddress),
                Some(Line::Word { address, word, .. }) => {
                    in_memory(address.unwrap_or(words.len() as i64)).map(|address| words.push((address, word)))
                }
            });
            if let Err(problem) = result
                && errors.len() < MAX_ERRORS
            {
                errors.push(LoadError { line: index + 1, problem });
            }
        }
        let entry = entry.or(words.first().map(|(address, _)| *address)).unwrap_or(0);
        if errors.is_empty() { Ok(Object::new(digits, words, entry)) } else { Err(errors) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, expected: &str) {
        assert_eq!(Object::load(text).map(|object| object.to_text()).as_deref(), Ok(expected));
    }

    /// The format that `asm` writes must load unchanged in every release.
    #[test]
    fn the_written_form_loads_unchanged() {
        for text in
            ["020 -000003\n021 4100020\n022 000000\n-1 021\n", "; address digits: 5\n00007 10012000\n-1 00007\n"]
        {
            check(text, text);
        }
    }

    #[test]
    fn other_forms() {
        check("50\t90052\n51 0", "050 090052\n051 000000\n-1 050\n");
        check("100001\n-1\n", "000 100001\n001 -000001\n-1 000\n");
        check("70) +10 0 072\n71)\n72) -00 0 004\n-1", "070 100072\n072 -000004\n-1 070\n");
        check("9) +10 0 1200\n", "; address digits: 4\n0009 1001200\n-1 0009\n");
        check("8 1\n7 2\n8 3\n", "007 000002\n008 000003\n-1 008\n");
    }

    #[test]
    fn each_bad_line_is_named() {
        let errors = Object::load("; address digits: 3\n1 4x\n1000 5\n7\n-1 1\n-1 2\n2 0").unwrap_err();
        let found: Vec<_> = errors.into_iter().map(|error| (error.line, error.problem)).collect();
        let expected = [
            (2, LoadProblem::NotANumber("4x".into())),
            (3, LoadProblem::OutsideMemory(1000, 999)),
            (4, LoadProblem::MissingAddress),
            (6, LoadProblem::SecondEntry),
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn numbered_source_is_not_an_object_file() {
        assert!(!Object::recognises("1\n2\n3 STOP\n", |word| word == "STOP"));
        assert!(Object::recognises("1 5\noops\n-1 1\n", |word| word == "STOP"));
    }
}
