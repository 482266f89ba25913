//! A cell keeps its type, so that JSON can tell a number from text.

use std::fmt;

use toolchain_lexer::Fields;
use toolchain_macros::Value;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    #[default]
    Empty,
    Number(i64),
    /// A number that the books write with two digits.
    Code(u8),
    /// A number that the books write in hexadecimal, with at least so many digits.
    Hex(i64, u8),
    Numbers(Vec<usize>),
    Flag(bool),
    Text(String),
    /// Label, operation and operands, which a text table lines up.
    Statement([String; 3]),
}

impl Cell {
    /// A line without its comment.
    pub fn statement(text: &str, fields: Fields) -> Cell {
        Cell::Statement([fields.label, fields.operation, fields.operands].map(|field| text[field].to_string()))
    }

    /// What stands among statements for a row that has none of its own, as a literal does.
    pub fn operand(text: &str) -> Cell {
        Cell::Statement([String::new(), String::new(), text.trim().to_string()])
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let joined = |parts: Vec<String>, separator| parts.join(separator);
        match self {
            Cell::Empty => Ok(()),
            Cell::Number(number) => number.fmt(formatter),
            Cell::Code(code) => write!(formatter, "{code:02}"),
            // A negative number is written as a word of three bytes holds it.
            Cell::Hex(number @ ..0, _) => write!(formatter, "{:06X}", number & 0xff_ffff),
            Cell::Hex(number, digits) => write!(formatter, "{number:00$X}", usize::from(*digits)),
            Cell::Numbers(numbers) => joined(numbers.iter().map(usize::to_string).collect(), ", ").fmt(formatter),
            Cell::Flag(flag) => (if *flag { "yes" } else { "no" }).fmt(formatter),
            Cell::Text(text) => text.fmt(formatter),
            Cell::Statement(fields) => {
                joined(fields.iter().filter(|field| !field.is_empty()).cloned().collect(), " ").fmt(formatter)
            }
        }
    }
}

impl From<usize> for Cell {
    fn from(number: usize) -> Cell {
        Cell::Number(number as i64)
    }
}

impl From<u32> for Cell {
    fn from(number: u32) -> Cell {
        Cell::Number(number.into())
    }
}

impl From<i64> for Cell {
    fn from(number: i64) -> Cell {
        Cell::Number(number)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Cell {
        Cell::Flag(flag)
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Cell {
        if text.is_empty() { Cell::Empty } else { Cell::Text(text) }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Cell {
        text.to_string().into()
    }
}

/// An argument is a number only if nothing is lost by that: `007` stays text.
impl From<&Value> for Cell {
    fn from(value: &Value) -> Cell {
        let text = value.to_string();
        text.parse::<i64>().ok().filter(|number| number.to_string() == text).map_or_else(|| text.into(), Cell::Number)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Cell {
        value.map_or(Cell::Empty, Into::into)
    }
}

/// A row from values of any types that make cells.
#[macro_export]
macro_rules! table_row {
    ($($value:expr),* $(,)?) => { vec![$($crate::table::Cell::from($value)),*] };
}
