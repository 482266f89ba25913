//! Telling the titles, rules and remarks in a file of tables from its rows.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use toolchain_lexer::without_comment;

use crate::columns::{header_roles, words_of};

/// The words of a title that say nothing about which table it is.
const FILLERS: &str = "the of contents content pass output generated is are variant final table after for 1 2 i ii one two \
    assembler processor my program source as follows below here printing displaying display entries created updated \
    starts given your our from in form";

/// Each table's key, and what is left of its titles without the fillers. A name with a star is a title only with the
/// word "table", because alone it may head a column.
const TITLES: [(&str, &str); 22] = [
    ("symtab", "symtab symtbl symtable symboltable symboltab symbol* symbols* sym* st*"),
    ("littab", "littab littbl littable literaltable literaltab literal* literals* lit*"),
    ("pooltab", "pooltab pooltbl pooltable pool* literalpool*"),
    ("ic", "ic ic1 ic2 intermediate intermediatecode intermediaterepresentation intermediatefile"),
    ("code", "machinecode targetcode objectcode"),
    ("tii", "tii incompleteinstructions* incompleteinstruction* forwardreference* frt"),
    ("mnt", "mnt namtab nametab macroname*"),
    ("mdt", "mdt deftab macrodefinition* macrodefination* definition*"),
    ("pass1", "pass1"),
    ("expanded", "expanded expandedcode expansion macroexpansion codeexpansion"),
    ("pntab", "pntab pnt parametername*"),
    ("evntab", "evntab evnt"),
    ("ssntab", "ssntab ssnt"),
    ("kpdtab", "kpdtab kpdt keywordparameterdefault* keywordparameter*"),
    ("pdt", "pdt parameterdefault*"),
    ("sstab", "sstab"),
    ("sst", "sst"),
    ("aptab", "aptab argtab actualparameter* argument*"),
    ("apt", "apt"),
    ("evtab", "evtab"),
    ("evt", "evt"),
    ("ala", "ala argumentlistarray argumentlist"),
];
/// No reader wants these tables, but their titles end the table before them.
const OTHER_TITLES: [&str; 6] = ["optab", "mot", "pot", "listing", "xref", "empty"];
/// A table of these may be printed for each macro or call, as in `PNTAB for INCR`.
const REPEATED: [&str; 8] = ["pntab", "evntab", "ssntab", "kpdtab", "sstab", "aptab", "evtab", "ala"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineKind {
    /// Blank, a rule, a comment or a heading that names no table.
    Decoration,
    /// It holds the key of the table.
    Title(&'static str),
    Other,
}

fn key_titled(name: &str, says_table: bool) -> Option<&'static str> {
    static KEYS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let wanted = TITLES.iter().flat_map(|(key, titles)| titles.split(' ').map(|title| (title, *key)));
        wanted.chain(OTHER_TITLES.map(|key| (key, key))).collect()
    });
    KEYS.get(name).or_else(|| KEYS.get(format!("{name}*").as_str()).filter(|_| says_table)).copied()
}

fn is_filler(word: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| FILLERS.split(' ').collect());
    WORDS.contains(word)
}

pub(crate) fn classify(text: &str) -> LineKind {
    let trimmed = text.trim();
    if without_comment(trimmed).is_empty() || !text.contains(char::is_alphanumeric) || is_wrapping(trimmed) {
        return LineKind::Decoration;
    }
    let words = words_of(text.split(['(', ':']).next().unwrap_or_default());
    let Some(first) = words.first().filter(|first| first.starts_with(char::is_alphabetic) && *first != "is") else {
        return if is_banner(trimmed) { LineKind::Decoration } else { LineKind::Other };
    };
    let name: String = words.iter().filter(|word| !is_filler(word)).map(String::as_str).collect();
    let has = |wanted: &str| words.iter().any(|word| word == wanted);
    // `IC 1` may be a row for a symbol named IC, and `ST: 205` one for ST.
    let has_number = words_of(text).iter().any(|word| word.parse::<i64>().is_ok());
    let may_be_title = !has_number || has("pass") || has("variant") || has("table");
    if let Some(key) = key_titled(&name, has("table")).filter(|_| may_be_title) {
        return LineKind::Title(key);
    }
    let is_of_a_macro = first.len() > 4 || words.get(1).is_some_and(|second| second == "for" || second == "of");
    match key_titled(first, false).filter(|key| REPEATED.contains(key) && is_of_a_macro) {
        Some(key) if header_roles(text).is_none() => LineKind::Title(key),
        _ if name == "code" && text.to_lowercase().contains("(machine code)") => LineKind::Title("code"),
        _ if is_remark(&words)
            || may_be_title && name.is_empty() && words.len() > 1 && text.contains(char::is_lowercase) =>
        {
            LineKind::Decoration
        }
        _ if name.is_empty() && (has("pass") || has("output")) && words.len() > 1 => LineKind::Decoration,
        _ if is_banner(trimmed) || trimmed.starts_with("# ") && !has_number => LineKind::Decoration,
        _ => LineKind::Other,
    }
}

/// What another program puts round a table: Markdown's fence, Excel's `sep=,`, or `# Exported: 5 May`.
fn is_wrapping(line: &str) -> bool {
    let key = line.strip_prefix("# ").and_then(|rest| rest.split_once(": ")).map(|(key, _)| key);
    let is_remark = key.is_some_and(|key| {
        key.contains(char::is_lowercase)
            && key.chars().all(char::is_alphabetic)
            && key_titled(&key.to_lowercase(), true).is_none()
    });
    is_remark || line.starts_with("```") || line.len() == 5 && line.starts_with("sep=")
}

fn is_banner(line: &str) -> bool {
    line.starts_with("=== ") && line.ends_with("====")
}

/// A heading with a number, a count under the table, or an editor's last word on the run.
fn is_remark(words: &[String]) -> bool {
    let word = |index: usize| words.get(index).map_or("", String::as_str);
    match word(0) {
        "assignment" | "experiment" | "practical" => true,
        "total" | "number" | "no" => ["of", "number", "no", "symbols", "literals", "entries"].contains(&word(1)),
        "process" | "program" => ["finished", "exited", "returned"].contains(&word(1)),
        "roll" => ["no", "number"].contains(&word(1)),
        "press" => ["any", "enter"].contains(&word(1)),
        "build" => ["successful", "success"].contains(&word(1)),
        _ => false,
    }
}

/// Whether a file opens with the title of a table, as no program can.
pub fn starts_with_title(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| line.contains(char::is_alphanumeric)).unwrap_or_default();
    let is_comment = first.starts_with(['#', '*', '.']);
    is_banner(first) || !is_comment && first.contains(' ') && matches!(classify(first), LineKind::Title(_))
}
