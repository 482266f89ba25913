//! Many lab files put a sign or a word in each empty column. A star may also start a comment, and `NULL` may
//! also be a symbol, so only the whole file can tell which is meant.

mod sentences;

use std::ops::Range;

use toolchain_lexer::{Names, Token, Tokens, WordKind, same_name, skip_blanks, skip_margin, without_comment};
use toolchain_source::{FileId, Files};

use self::sentences::Vocabulary;
use crate::Machine;

/// A filler stands throughout a file, so one that is not among so many first lines is none.
const MOST_LINES_SAMPLED: usize = 5_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Stars,
    Sign,
    Word,
}

fn kind_of(word: &str) -> Option<Kind> {
    const WORDS: [&str; 9] = ["NAN", "NULL", "NUL", "NONE", "NIL", "NA", "N/A", "EMPTY", "BLANK"];
    let has_only = |signs: &str| !word.is_empty() && word.chars().all(|sign| signs.contains(sign));
    match word {
        _ if has_only("*") => Some(Kind::Stars),
        _ if has_only("-?~") || word == "_" || word == "\\0" => Some(Kind::Sign),
        _ => (has_only("_") || WORDS.iter().any(|own| own.eq_ignore_ascii_case(word))).then_some(Kind::Word),
    }
}

/// Whether some lab files put this word in their empty columns.
pub fn may_be_filler(word: &str) -> bool {
    kind_of(word).is_some()
}

fn words_of(line: &str) -> impl Iterator<Item = Range<usize>> + Clone {
    let word_at = |at: usize| {
        let start = Some(skip_blanks(line.as_bytes(), at)).filter(|start| *start < line.len())?;
        Some(start..line[start..].find([' ', '\t']).map_or(line.len(), |length| start + length))
    };
    std::iter::successors(word_at(0), move |last| word_at(last.end))
}

fn starts_with_word(line: &str, word: &str) -> bool {
    words_of(line).next().is_some_and(|first| same_name(&line[first], word))
}

/// What stands in the place of a line's label, if that may be a filler.
fn mark_of(line: &str) -> Option<(Kind, Range<usize>)> {
    let is_line_number = |word: &Range<usize>| line.as_bytes()[word.start].is_ascii_digit();
    let word = words_of(line).take(2).find(|word| !is_line_number(word))?;
    Some((kind_of(&line[word.clone()])?, word))
}

/// What has been seen of the statements that have one mark for a label, or nothing.
#[derive(Clone, Copy, Default)]
struct Tally {
    lines: usize,
    /// Those that are part of the program proper. Even a file with fillers often has a bare `END`.
    statements: usize,
    has_opening: bool,
    has_end: bool,
}

/// Whether a mark is a filler, going by the statements that have it and those that have no label at all.
fn fills(mark: &str, own: Tally, bare: Tally) -> bool {
    let signs = [own.statements > bare.statements, own.has_opening, own.has_end && !bare.has_end, mark != "*"];
    let is_usual = bare.statements == 0 || signs.into_iter().filter(|sign| *sign).count() >= 2;
    match kind_of(mark) {
        // Beside statements without a filler, starred ones are taken to be switched off, unless two signs say otherwise.
        Some(Kind::Stars) => {
            is_usual && !(bare.has_opening && bare.statements > 0) && (own.lines > 1 || own.has_opening || own.has_end)
        }
        // A symbol labels one line, or one in each section.
        _ => is_usual && own.lines > 1,
    }
}

struct Reader<'a, M: ?Sized> {
    machine: &'a M,
    vocabulary: Vocabulary<'a, M>,
}

impl<M: Machine + ?Sized> Reader<'_, M> {
    fn count(&self, tally: &mut Tally, operation: &str) {
        let opens = same_name(operation, self.machine.opening_directive());
        tally.lines += 1;
        tally.statements += usize::from(!self.vocabulary.is_frame(operation));
        tally.has_opening |= opens;
        tally.has_end |= same_name(operation, "END");
    }

    fn filler<'b>(&self, lines: impl Iterator<Item = &'b str>) -> Option<String> {
        let (mut bare, mut marks, mut after_end) = (Tally::default(), Names::<Tally>::default(), None);
        for line in lines {
            let mark = mark_of(line);
            let text = &line[mark.as_ref().map_or(0, |(_, mark)| mark.end)..];
            let fields = self.machine.split(text);
            let (operation, operands) = (&text[fields.operation], &text[fields.operands]);
            if same_name(operation, "END") {
                after_end = operands.split_whitespace().next().filter(|word| kind_of(word) == Some(Kind::Word));
            }
            match mark {
                _ if operation.is_empty() || !fields.label.is_empty() => {}
                Some((Kind::Stars, _)) if !self.vocabulary.is_statement(text) => {}
                Some((_, mark)) => {
                    let index = marks.intern(&line[mark], Tally::default);
                    self.count(&mut marks[index], operation);
                }
                // What a macro has generated has a `+` in the place of a filler.
                None if line.starts_with('+') => {}
                None => self.count(&mut bare, operation),
            }
        }
        let commonest = marks.iter().max_by_key(|(mark, own)| (own.statements, mark.len()));
        let in_labels = commonest.filter(|(mark, own)| fills(mark, **own, bare)).map(|(mark, _)| mark);
        // Some files leave their labels empty, and fill only their operands.
        in_labels.or(after_end.filter(|word| !self.vocabulary.is_label(word))).map(str::to_string)
    }

    /// Whether the star at `at`, which ends its statement, is the location counter that the statement needs.
    fn needs_star(&self, line: &str, at: usize) -> bool {
        let fields = self.machine.split(&line[..at]);
        let (operation, before) = (&line[fields.operation], line[fields.operands.clone()].trim());
        let is_condition = || {
            let words = self.machine.expected(line, fields.operands.start).words;
            words.iter().any(|word| same_name(word, before)) && !self.machine.dialect().is_register(before)
        };
        let takes_address = fields.kind != WordKind::Unknown
            && !self.vocabulary.is_frame(operation)
            && !self.vocabulary.is_macro(operation)
            && self.machine.expected(line, at).takes_symbol;
        takes_address && (before.is_empty() || is_condition())
    }

    /// The fillers after the label of a statement. `has_empty_middles` says that a dash may come before an operand.
    fn later_fillers(&self, line: &str, filler: &str, has_empty_middles: bool) -> Vec<Range<usize>> {
        let (code, operation) = (without_comment(line), self.machine.split(line).operation);
        let enclosed: Vec<Range<usize>> =
            Tokens::new(code, 0..code.len()).filter(|it| it.token == Token::Quoted).map(|it| it.range()).collect();
        let is_filler = |word: &Range<usize>| {
            let (before, after) = (code[..word.start].trim_end(), code[word.end..].trim_start());
            let is_operand = before.ends_with(',') || after.starts_with(',') || after.starts_with(')');
            let (own, ends_line) = (&code[word.clone()], after.chars().all(|sign| "*- \t".contains(sign)));
            // People do not always count their stars.
            (same_name(own, filler) || [own, filler].map(kind_of) == [Some(Kind::Stars); 2])
                && word.start >= operation.end
                && !is_operand
                && !enclosed.iter().any(|quoted| quoted.contains(&word.start))
                && match own {
                    "*" => ends_line && !self.needs_star(line, word.start),
                    "-" => ends_line || has_empty_middles && before.len() == operation.end,
                    _ => true,
                }
        };
        // A statement has few columns, and the limit keeps a long line from being slow.
        const MOST_COLUMNS: usize = 16;
        words_of(code).take(MOST_COLUMNS).filter(|_| !operation.is_empty()).filter(is_filler).collect()
    }
}

/// The text with blanks in place of its fillers, so that each line can be read by itself. None if no line changes.
pub(crate) fn without_fillers<M: Machine + ?Sized>(machine: &M, files: &Files, file: FileId) -> Option<String> {
    let (text, has_star_comments) = (files.get(file).text(), machine.has_star_comments());
    let lines = || files.lines(file).map(|(line, _)| line);
    // Every file is asked about while its machine is guessed, so most must be turned away quickly.
    let has_mark = |line: &str| match mark_of(line) {
        Some((Kind::Stars, mark)) => machine.fits(&line[mark.end..]) || starts_with_word(&line[mark.end..], "MEND"),
        Some(_) => true,
        None => starts_with_word(line, "END") && words_of(line).any(|word| may_be_filler(&line[word])),
    };
    (lines().take(MOST_LINES_SAMPLED).any(has_mark) || has_star_comments && text.contains("**")).then_some(())?;

    let reader = Reader { machine, vocabulary: Vocabulary::of(machine, lines()) };
    let filler = reader.filler(lines());
    let has_empty_middles = lines().any(|line| line.split_whitespace().rev().take(2).eq(["-", "-"]));
    let (mut reread, mut line) = (String::with_capacity(text.len()), String::new());
    let blank = |line: &mut String, word: Range<usize>| line.replace_range(word.clone(), &" ".repeat(word.len()));
    for (typed, span) in files.lines(file) {
        reread += &text[reread.len()..span.start as usize];
        line.replace_range(.., typed);
        if let Some((kind, mark)) = mark_of(typed) {
            let is_the_filler = filler.as_ref().is_some_and(|filler| same_name(filler, &typed[mark.clone()]));
            let is_filler = match kind {
                Kind::Stars => is_the_filler && reader.vocabulary.is_statement(&typed[mark.end..]),
                // Where stars start comments, no other sign is meant to.
                Kind::Sign => is_the_filler || has_star_comments,
                Kind::Word => is_the_filler,
            };
            // The lexer passes over `-`, `_` and `**` by itself, so a comment must not keep both its stars.
            match (is_filler, skip_margin(typed) > mark.start) {
                (false, true) if has_star_comments => blank(&mut line, mark.end - 1..mark.end),
                (true, is_passed_over) if has_star_comments || !is_passed_over => blank(&mut line, mark),
                _ => {}
            }
        }
        if let Some(filler) = &filler {
            reader.later_fillers(&line, filler, has_empty_middles).into_iter().for_each(|word| blank(&mut line, word));
        }
        reread += &line;
    }
    reread += &text[reread.len()..];
    (reread != text).then_some(reread)
}
