//! The helpers that every rule is checked with.

use toolchain_macros::{Expander, Line, LineKind, Observer, Options};
use toolchain_source::{Diagnostic, File, Files, SourceMap, Style, squeezed};

use crate::dialect::Dialect;

pub(crate) struct Expanded {
    /// The lines, with single blanks within and ` | ` between them.
    pub(crate) text: String,
    /// Each message as its code and its line in open code: `E110:3`.
    codes: String,
    messages: String,
}

struct Lines(Vec<String>);

impl Observer for Lines {
    fn line(&mut self, line: Line) {
        self.0.extend((!matches!(line.kind, LineKind::Call(_))).then(|| squeezed(line.text)));
    }
}

pub(crate) fn expansion_in(dialect: &Dialect, source: &str, choose: impl FnOnce(&mut Options)) -> Expanded {
    let (mut files, mut options, mut lines) = (Files::default(), Options::default(), Lines(Vec::new()));
    let file = files.add(File::new("p.asm", source.replace(" | ", "\n")).unwrap());
    choose(&mut options);
    let expansion = Expander::new(&files, &[], file, dialect, &options).finish(&mut lines);
    let mut map = SourceMap::default();
    map.calls = expansion.calls;
    let code = |message: &Diagnostic| {
        format!("{}:{}", message.code.id(), files.line_number(map.root(message.place.as_ref().unwrap().origin(&map))))
    };
    let codes: Vec<String> = expansion.diagnostics.iter().map(code).collect();
    Expanded {
        text: lines.0.join(" | "),
        codes: codes.join(" "),
        messages: expansion.diagnostics.render(&files, &map, Style::Plain),
    }
}

pub(crate) fn expansion(source: &str) -> Expanded {
    expansion_in(&Dialect::default(), source, |_| {})
}

#[track_caller]
pub(crate) fn expands_with(source: &str, expected: &str, expected_codes: &str) {
    let Expanded { text, codes, messages } = expansion(source);
    assert_eq!((text.as_str(), codes.as_str()), (expected, expected_codes), "{source}\n{messages}");
}

#[track_caller]
pub(crate) fn expands(source: &str, expected: &str) {
    expands_with(source, expected, "");
}

/// Checks all the messages of expanding, and that they hold `text`.
#[track_caller]
pub(crate) fn refuses(source: &str, expected: &str, text: &str) {
    let Expanded { codes, messages, .. } = expansion(source);
    assert!(codes == expected && messages.contains(text), "{source}: {codes}\n{messages}");
}
