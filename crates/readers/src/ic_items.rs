//! Cutting a line of intermediate code into its items.

use toolchain_assembler::read_literal;
use toolchain_lexer::{name_length, quoted_end, without_comment};

/// What the first half of a pair such as `(S,01)` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Is,
    Dl,
    Ad,
    Symbol,
    Literal,
    Constant,
    /// A register or a condition.
    Digit,
}

impl Tag {
    fn named(name: &str) -> Option<Tag> {
        Some(match name.to_ascii_uppercase().as_str() {
            "IS" => Tag::Is,
            "DL" | "DS" => Tag::Dl,
            "AD" => Tag::Ad,
            "S" | "SYM" => Tag::Symbol,
            "L" | "LIT" => Tag::Literal,
            "C" | "CONST" => Tag::Constant,
            "R" | "RG" | "REG" | "CC" | "COND" => Tag::Digit,
            _ => return None,
        })
    }

    pub(crate) fn is_class(self) -> bool {
        matches!(self, Tag::Is | Tag::Dl | Tag::Ad)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item<'a> {
    Pair(Tag, &'a str),
    /// One word in brackets: `(1)`, `(AREG)`.
    Bracketed(&'a str),
    Word(&'a str),
    Literal(i64),
    Plus,
    Minus,
    Star,
    Unreadable,
}

fn without_padding(text: &str) -> &str {
    text.trim_matches([' ', '\t', '\'', '"', ','])
}

/// The item in the brackets that start `text`, unless they hold other brackets, and its length.
fn bracketed(text: &str) -> Option<(Item<'_>, usize)> {
    const LONGEST: usize = 100;
    let inside = &text[1..text.floor_char_boundary(LONGEST)];
    let end = inside.find(['(', '<', '[', '{', ')', '>', ']', '}'])?;
    let inside = Some(without_padding(&inside[..end])).filter(|_| inside[end..].starts_with([')', '>', ']', '}']))?;
    let (first, rest) = inside.split_at(name_length(inside));
    let item = match Tag::named(first) {
        Some(tag) if !without_padding(rest).is_empty() => {
            Item::Pair(tag, without_padding(rest.trim_start_matches(['\'', '"', ' ', ',', ':'])))
        }
        _ => Item::Bracketed(inside),
    };
    Some((item, end + 2))
}

pub(crate) fn items(line: &str) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    let mut rest = without_comment(line);
    while let Some(first) = rest.chars().next() {
        let (item, length) = match first {
            '(' | '<' | '[' | '{' => bracketed(rest).map_or((None, 1), |(item, length)| (Some(item), length)),
            '=' => {
                let value = rest[1..].trim_start();
                let length = match value.starts_with(['\'', '"']) {
                    true => quoted_end(value, 0).unwrap_or(0),
                    false => {
                        usize::from(value.starts_with('-')) + name_length(value.strip_prefix('-').unwrap_or(value))
                    }
                };
                (
                    Some(read_literal(&value[..length]).map_or(Item::Unreadable, Item::Literal)),
                    rest.len() - value.len() + length,
                )
            }
            '+' => (Some(Item::Plus), 1),
            '-' => (Some(Item::Minus), 1),
            '*' => (Some(Item::Star), 1),
            _ if crate::cells::is_separator(first) || "'\".".contains(first) => (None, first.len_utf8()),
            _ => match name_length(rest) {
                0 => (Some(Item::Unreadable), first.len_utf8()),
                length => (Some(Item::Word(&rest[..length])), length),
            },
        };
        items.extend(
            item.filter(|item| !matches!(item, Item::Word("_" | "NULL" | "null" | "None") | Item::Bracketed(""))),
        );
        rest = &rest[length..];
    }
    if !items.iter().any(|item| matches!(item, Item::Pair(tag, _) if tag.is_class())) {
        return paired(items);
    }
    items
}

/// In a row written without brackets, `IS 04 1 S 01`, joins each tag to its number.
fn paired(items: Vec<Item>) -> Vec<Item> {
    let mut joined = Vec::new();
    for item in items {
        if let (Some(Item::Word(name)), Item::Word(value)) = (joined.last(), item)
            && let (Some(tag), Ok(_)) = (Tag::named(name), value.parse::<u64>())
        {
            joined.pop();
            joined.push(Item::Pair(tag, value));
        } else {
            joined.push(item);
        }
    }
    joined
}
