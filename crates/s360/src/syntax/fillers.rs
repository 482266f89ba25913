//! A star at the start of a line makes a comment, but many lab files put one in each empty label.
//! Only the whole file can tell which is meant.

use std::ops::Range;

use toolchain_lexer::{Names, name_length, without_comment};
use toolchain_macros::directive_words;
use toolchain_source::{FileId, Files};

use super::{Directive, Operation, Statement};
use crate::isa::register_named;

/// The sign that a line starts with, if it could fill an empty label.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Star,
    Stars,
    /// `?` or `\0`, which can mean nothing else.
    Other,
}

fn mark_of(line: &str) -> Option<(Mark, Range<usize>)> {
    let start = line.len() - line.trim_start_matches([' ', '\t']).len();
    let word = line[start..].split([' ', '\t']).next()?;
    let mark = match word {
        "*" => Mark::Star,
        "?" | "\\0" | "--" | "---" => Mark::Other,
        _ if word.len() > 1 && word.bytes().all(|sign| sign == b'*') => Mark::Stars,
        _ => return None,
    };
    Some((mark, start..start + word.len()))
}

/// What has been seen of the statements that have one kind of mark for a label, or nothing.
#[derive(Clone, Copy, Default)]
struct Tally {
    statements: usize,
    has_using: bool,
    has_end: bool,
}

impl Tally {
    fn add(&mut self, statement: &Statement) {
        self.has_using |= statement.directive() == Some(Directive::Using);
        self.has_end |= statement.directive() == Some(Directive::End);
        // Even a file with fillers often has a bare `END`, so only the statements of the program proper count.
        self.statements += usize::from(statement.directive().is_none_or(|it| it == Directive::Using));
    }
}

/// The words that make a line a statement, and not a sentence that starts with `A` or `OR`.
struct Vocabulary {
    labels: Names<()>,
    of_macros: Names<()>,
}

impl Vocabulary {
    fn of<'a>(lines: impl Iterator<Item = &'a str>) -> Vocabulary {
        let (mut labels, mut of_macros, mut is_prototype) = (Names::default(), Names::default(), false);
        directive_words().for_each(|(word, _)| _ = of_macros.intern(&word, || ()));
        for line in lines {
            let mark = mark_of(line);
            let mut words = line[mark.clone().map_or(0, |(_, mark)| mark.end)..].split_whitespace().take(3);
            if let Some(first) = words.clone().next().filter(|_| mark.is_none()) {
                labels.intern(&first[..name_length(first)], || ());
            }
            let is_header = |word: &str| word.eq_ignore_ascii_case("MACRO");
            let has_header = words.clone().take(2).any(is_header);
            if has_header || is_prototype {
                let name = words.find(|word| !word.starts_with('&') && !is_header(word));
                is_prototype = name.is_none();
                of_macros.intern(name.unwrap_or("MACRO"), || ());
            }
        }
        Vocabulary { labels, of_macros }
    }

    /// `text` follows a mark. A misspelt operation passes too, so that it gets its message.
    fn is_statement(&self, text: &str) -> bool {
        let words: Vec<&str> = without_comment(text).split_whitespace().take(4).collect();
        let Some(first) = words.first().filter(|first| first.starts_with(|it: char| it.is_alphabetic() || it == '&'))
        else {
            return false;
        };
        let is_known = Operation::named(first).is_some() || self.of_macros.get(first).is_some();
        let Some(second) = words.get(1) else { return is_known };
        let name = &second[..name_length(second)];
        let is_name = self.labels.get(name).is_some() || register_named(name).is_some();
        let is_list = second.trim_end_matches(',').contains(',');
        let is_operand = is_name || is_list || !second.starts_with(char::is_alphabetic) || second.contains('\'');
        if !is_known {
            let is_short = first.len() <= 5 && words.len() <= 3 && second.starts_with(char::is_alphanumeric);
            return is_list || is_short && is_operand;
        }
        // The operand may be a name that is not defined, which must not make the statement a comment.
        let has_comma = second.ends_with(',') || words.get(2).is_some_and(|third| third.starts_with(','));
        let is_whole = words.len() == 2 && Operation::named(first).is_none_or(|it| it.operands().len() < 2);
        is_operand || has_comma || is_whole
    }
}

/// The mark that fills empty labels in these lines, if stars do.
fn filling_stars<'a>(lines: impl Iterator<Item = &'a str>, vocabulary: &Vocabulary) -> Option<Mark> {
    let [mut bare, mut star, mut stars] = [Tally::default(); 3];
    for line in lines {
        let (tally, text) = match mark_of(line) {
            Some((Mark::Star, mark)) => (&mut star, &line[mark.end..]),
            Some((Mark::Stars, mark)) => (&mut stars, &line[mark.end..]),
            mark => (&mut bare, &line[mark.map_or(0, |(_, mark)| mark.end)..]),
        };
        let statement = Statement::split(text);
        // What a macro has generated has a `+` in the place of a filler.
        let is_unlabelled = statement.operation.is_some() && statement.label.is_empty() && !line.starts_with('+');
        if is_unlabelled && (text.len() == line.len() || vocabulary.is_statement(text)) {
            tally.add(&statement);
        }
    }
    let (mark, own) = if star.statements > stars.statements { (Mark::Star, star) } else { (Mark::Stars, stars) };
    // Beside statements without a filler, starred ones are taken to be switched off, unless two signs say otherwise.
    let signs = [own.statements > bare.statements, own.has_using, own.has_end && !bare.has_end, mark == Mark::Stars];
    let is_sure = bare.statements == 0 || !bare.has_using && signs.into_iter().filter(|sign| *sign).count() >= 2;
    ((own.statements > 0 || own.has_end) && is_sure).then_some(mark)
}

/// The text with blanks in place of its fillers, and a single star at the start of each comment.
pub(crate) fn without_fillers(files: &Files, file: FileId) -> Option<String> {
    let text = files.get(file).text();
    // Every file is asked about while its machine is guessed, so most must be turned away quickly.
    let starts_line =
        |at: usize| text[..at].trim_end_matches([' ', '\t']).bytes().next_back().is_none_or(|it| it == b'\n');
    let mut signs = memchr::memchr3_iter(b'*', b'?', b'\\', text.as_bytes())
        .chain(memchr::memmem::find_iter(text.as_bytes(), "--"));
    signs.find(|at| starts_line(*at))?;

    let lines = || files.lines(file).map(|(line, _)| line);
    let vocabulary = Vocabulary::of(lines());
    let (stars, mut reread) = (filling_stars(lines(), &vocabulary), text.to_string());
    for (line, span) in files.lines(file) {
        let Some((mark, range)) = mark_of(line) else { continue };
        let is_filler = mark == Mark::Other || Some(mark) == stars && vocabulary.is_statement(&line[range.end..]);
        // Exactly two stars are a filler to the stages that follow, so a comment must not keep them.
        if is_filler || range.len() == 2 {
            let (start, blanks) = (span.start as usize, if is_filler { " ".repeat(range.len()) } else { "* ".into() });
            reread.replace_range(start + range.start..start + range.end, &blanks);
        }
    }
    (reread != text).then_some(reread)
}
