//! Reading the `;; key: value` comments that describe a program's cases.

use toolchain_lexer::{closest, is_name, without_comment};
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files, MAX_LINE_BYTES, Place};

use crate::points::Points;

const KEYS: [&str; 8] = ["case", "input", "output", "memory", "fault", "error", "max-steps", "points"];
const MAX_CASES: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub(crate) name: String,
    pub(crate) input: String,
    /// None if the output is not checked.
    pub(crate) output: Option<Vec<i64>>,
    pub(crate) memory: Vec<MemoryCheck>,
    pub(crate) fault: Option<String>,
    /// Line numbers, each with text that its message must hold.
    pub(crate) errors: Vec<(usize, String)>,
    pub(crate) max_steps: Option<u64>,
    pub(crate) points: Option<Points>,
}

/// `TAB+1 = 3 4`: the values from a place onwards.
#[derive(Clone, Debug)]
pub(crate) struct MemoryCheck {
    /// A symbol or a register; empty for a plain address.
    pub(crate) name: String,
    pub(crate) offset: u32,
    pub(crate) values: Vec<i64>,
}

/// A message and its help.
type Mistake = (String, String);

/// The cases of a file, in order. It is for the caller to say whether finding none is an error.
pub fn read_cases(files: &Files, file: FileId) -> Result<Vec<Case>, Diagnostics> {
    let mut diagnostics = Diagnostics::default();
    // The first entry gathers what stands before any `case`.
    let mut cases = vec![Case::default()];
    let mut has_unnamed_case = false;
    for (text, line) in files.lines(file) {
        let Some(entry) = entry_of(text) else { continue };
        if text.len() > MAX_LINE_BYTES || cases.len() > MAX_CASES {
            let message = "this line is past the limit of 64 KiB, or this file past that of 10,000 cases";
            diagnostics.push(Diagnostic::new(Code::PastLimit, Place::whole_line(line), message));
            break;
        }
        let result = entry.and_then(|(key, value)| {
            if key == "case" {
                let Case { max_steps, points, .. } = cases[0];
                cases.push(Case { name: value.to_string(), max_steps, points, ..Case::default() });
                return Ok(());
            }
            has_unnamed_case |= cases.len() == 1 && !["max-steps", "points"].contains(&key);
            cases.last_mut().map_or(Ok(()), |case| case.add(key, value))
        });
        if let Err((message, help)) = result {
            let place = Place::Line(line.into(), text.find(";;").unwrap_or(0)..text.trim_end().len());
            diagnostics.push(Diagnostic::new(Code::BadCase, place, message).help(help));
        }
    }
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    if !has_unnamed_case && (cases.len() > 1 || cases[0].max_steps.is_none()) {
        cases.remove(0);
    }
    for (number, case) in (1..).zip(&mut cases).filter(|(_, case)| case.name.is_empty()) {
        case.name = format!("case {number}");
    }
    Ok(cases)
}

/// The key and the value on a line, if it has a `;;` comment that is meant as one.
fn entry_of(line: &str) -> Option<Result<(&'static str, &str), Mistake>> {
    let code = without_comment(line);
    let start = code.len() + line[code.len()..].find(';')?;
    let comment = line[start..].strip_prefix(";;")?.trim_start_matches(';').trim();
    let is_alone = line[..start].trim().is_empty();
    let known = |word: &str| KEYS.into_iter().find(|key| key.eq_ignore_ascii_case(word.trim()));
    let Some((key, value)) = comment.split_once(':') else {
        let (first, rest) = comment.split_once([' ', '\t', '='])?;
        // `points` is also a verb, so `;; points to word 2` is a remark, and only a number makes it a key.
        if known(first) == Some("points") {
            return Points::read(rest).filter(|_| is_alone).map(|_| Ok(("points", rest)));
        }
        let key = known(first).filter(|_| is_alone && rest.contains(|character: char| character.is_ascii_digit()))?;
        return Some(Err((format!("`{key}` needs a colon after it"), format!("write `;; {key}: {}`", rest.trim()))));
    };
    match known(key) {
        Some("points") if !is_alone => None,
        Some(key) => Some(Ok((key, value.trim()))),
        None if is_alone => {
            let help = match closest(key.trim(), KEYS) {
                Some(key) => format!("did you mean `{key}`?"),
                None => format!("the keys are {}; start an ordinary comment with a single `;`", KEYS.join(", ")),
            };
            Some(Err((format!("unknown key `{}` in a case", key.trim()), help)))
        }
        None => None,
    }
}

impl Case {
    fn add(&mut self, key: &str, value: &str) -> Result<(), Mistake> {
        let mistake =
            |example: &str| (format!("this `{key}` cannot be read"), format!("write it as `;; {key}: {example}`"));
        match key {
            "input" => self.input.extend([" ", without_comment(value)]),
            "output" => self.output.get_or_insert_default().extend(integers(value).ok_or_else(|| mistake("7 -2"))?),
            "memory" => self.memory.extend(memory_checks(value).ok_or_else(|| mistake("SUM = 7, TAB+1 = 3"))?),
            "fault" if self.fault.is_some() => {
                return Err(("a case can have one `fault`".into(), "start another with `;; case: NAME`".into()));
            }
            "fault" => self.fault = Some(value.to_string()),
            "error" => {
                let (line, text) = value.split_once(char::is_whitespace).unwrap_or((value, ""));
                let line = line.trim_end_matches(':').parse().map_err(|_| mistake("12 not defined"))?;
                self.errors.push((line, text.trim().to_string()));
            }
            "points" => self.points = Some(Points::read(without_comment(value)).ok_or_else(|| mistake("2.5"))?),
            _ => self.max_steps = Some(value.replace([',', '_'], "").parse().map_err(|_| mistake("5000"))?),
        }
        Ok(())
    }
}

/// The numbers before any remark.
fn integers(text: &str) -> Option<Vec<i64>> {
    toolchain_lexer::integers(without_comment(text)).collect::<Result<_, _>>().ok()
}

fn memory_checks(text: &str) -> Option<Vec<MemoryCheck>> {
    let text = without_comment(text).split('+').map(str::trim).collect::<Vec<_>>().join("+");
    let mut parts = text.split('=').map(str::trim).peekable();
    let mut place = parts.next()?;
    let mut checks = Vec::new();
    while let Some(part) = parts.next() {
        // Between two `=` stand the values of one check and the place of the next.
        let (values, next) = if parts.peek().is_some() { part.rsplit_once([' ', '\t', ','])? } else { (part, "") };
        let (name, offset) = match place.split_once('+') {
            Some((name, offset)) => (name, offset.parse().ok()?),
            None => place.parse().map_or((place, 0), |address| ("", address)),
        };
        let values = integers(values).filter(|values| !values.is_empty() && !place.is_empty())?;
        (name.is_empty() || is_name(name))
            .then(|| checks.push(MemoryCheck { name: name.to_string(), offset, values }))?;
        place = next;
    }
    Some(checks).filter(|checks| !checks.is_empty())
}
