//! Hovers as Markdown, in which nothing that a user typed can become a link, a picture or markup.

use lsp_types::{MarkupContent, MarkupKind};
use toolchain_ide::Block;

pub(crate) fn markup(blocks: &[Block], kind: MarkupKind) -> MarkupContent {
    let write = |block: &Block| match (block, &kind) {
        (Block::Code(code), MarkupKind::Markdown) => fenced(code),
        (Block::Prose(text), MarkupKind::Markdown) => paragraph(text),
        (Block::Code(text) | Block::Prose(text), MarkupKind::PlainText) => text.clone(),
    };
    MarkupContent { value: blocks.iter().map(write).collect::<Vec<_>>().join("\n\n"), kind }
}

/// The fence is longer than any run of backquotes that could close it from within.
fn fenced(code: &str) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{code}\n{fence}")
}

/// Every second part is code, unless it is the last, which no backquote closes.
fn paragraph(text: &str) -> String {
    let parts: Vec<&str> = text.split('`').collect();
    let write = |(index, part): (usize, &&str)| match index % 2 == 1 && index + 1 < parts.len() {
        true if part.is_empty() => String::new(),
        true => format!("`{part}`"),
        // Two backquotes in a row would not close the code before them.
        false if part.is_empty() && (1..parts.len() - 1).contains(&index) => " ".to_string(),
        false => escaped(part),
    };
    parts.iter().enumerate().map(write).collect()
}

/// Commas and full stops stay bare, because some editors show the backslashes.
fn escaped(text: &str) -> String {
    let escape = |character: char| "\\*_[]<>&#|~$".contains(character).then_some('\\').into_iter().chain([character]);
    text.chars().flat_map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_text_stays_text() {
        assert_eq!(paragraph("`<b>` is ![x](y) `<i>"), "`<b>` is !\\[x\\](y) \\<i\\>");
        assert_eq!(paragraph("`a``<b>`"), "`a` `<b>`");
        assert_eq!(fenced("a\n```\nb"), "````text\na\n```\nb\n````");
    }
}
