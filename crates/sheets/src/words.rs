//! Cutting a line into words. Brackets, quotes, bars, rules and arrows are punctuation, and make none.

use std::hash::BuildHasher;
use std::ops::Range;

use compact_str::CompactString;
use rustc_hash::FxBuildHasher;
use toolchain_lexer::{is_attribute, quoted_end};

#[derive(Clone, Debug)]
pub struct Word {
    text: CompactString,
    pub(crate) range: Range<u32>,
    stem: u32,
    is_filler: bool,
    is_apart: bool,
    has_small_letters: bool,
}

/// A number that is hexadecimal with or without a sign of it: `1F`, `0x1F`, `x1F`, `1FH` or `X'1F'`.
pub fn hexadecimal(word: &str) -> Option<u32> {
    let digits = without_sign_of_radix(word);
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

fn without_sign_of_radix(word: &str) -> &str {
    let bare = word.strip_prefix("0x").or(word.strip_prefix("0X")).or(word.strip_suffix(['H', 'h']));
    bare.or(word.strip_prefix(['x', 'X'])).unwrap_or(word).trim_matches('\'')
}

/// A number that is the same for words that differ only in their signs and leading zeros, as `&X` and `X` do.
pub fn stem_of(word: &str) -> u32 {
    let bare = word.trim_start_matches(['=', '+', '#', '?', '&', '.']).trim_end_matches('_');
    let is_number = bare.starts_with(|first: char| first.is_ascii_digit());
    FxBuildHasher.hash_one(if is_number { without_sign_of_radix(bare).trim_start_matches('0') } else { bare }) as u32
}

impl Word {
    fn new(text: CompactString, range: Range<usize>, is_apart: bool, has_small_letters: bool) -> Word {
        // A list may number its rows as `3.`, and a spreadsheet writes 105 as `105.0`.
        let is_whole = |(number, fraction): &(&str, &str)| {
            number.parse::<i64>().is_ok() && fraction.bytes().all(|digit| digit == b'0')
        };
        let text = text.split_once('.').filter(is_whole).map(|(number, _)| number.into()).unwrap_or(text);
        let is_filler = text.chars().all(|sign| "-_*?+=#.".contains(sign))
            || ["NULL", "NONE", "NAN", "NIL", "N/A"].contains(&text.as_str())
            || text.len() == 3 && text.starts_with('-') && text.ends_with('-');
        let (range, stem) = (range.start as u32..range.end as u32, stem_of(&text));
        Word { text, range, stem, is_filler, is_apart, has_small_letters }
    }

    /// It is in capitals, except for text in quotes.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where it stands in its line.
    pub fn range(&self) -> Range<usize> {
        self.range.start as usize..self.range.end as usize
    }

    /// See [`stem_of`].
    pub fn stem(&self) -> u32 {
        self.stem
    }

    /// Whether it may only show that its cell is empty.
    pub fn is_filler(&self) -> bool {
        self.is_filler
    }

    /// Whether more than a blank or a comma parts it from the word before, so that a new column may start here.
    pub fn is_apart(&self) -> bool {
        self.is_apart
    }

    /// Whether it was typed with small letters, as prose is.
    pub fn has_small_letters(&self) -> bool {
        self.has_small_letters
    }

    pub fn has_digit(&self) -> bool {
        self.text.contains(|it: char| it.is_ascii_digit())
    }

    /// Whether it starts as a number does. `2l3` is a mistyped number, and no name.
    pub fn is_numeral(&self) -> bool {
        self.text.trim_start_matches(['#', '+', '-']).starts_with(|first: char| first.is_ascii_digit())
    }

    pub fn decimal(&self) -> Option<i64> {
        self.text.trim_start_matches('#').parse().ok()
    }

    pub fn hexadecimal(&self) -> Option<i64> {
        hexadecimal(&self.text).map(i64::from)
    }

    /// Its digits without a sign that they are hexadecimal.
    pub fn digits(&self) -> &str {
        without_sign_of_radix(&self.text)
    }
}

fn is_bar(character: char) -> bool {
    character == '|' || ('\u{2500}'..='\u{257f}').contains(&character)
}

fn is_punctuation(character: char) -> bool {
    character.is_whitespace() || ",;:()[]{}<>\"`^\\".contains(character) || is_bar(character)
}

/// Whether a program printed the line as a list, a map or a tuple. Its single quotes then only wrap its items.
pub(crate) fn is_printed(text: &str) -> bool {
    // The bracket of `C'['` is only a character.
    let text = [" C'", "\tC'", "=C'"].iter().fold(text, |text, start| text.split(start).next().unwrap_or(text));
    text.contains(['[', '{']) || text.contains("('") || text.contains("')")
}

/// A `;` that touches the cells on both sides, or that comes again, only sets cells apart.
fn starts_comment(before: &str, rest: &str) -> bool {
    let after = rest.trim_start_matches(';');
    let is_sign =
        || rest.starts_with("//") || rest.starts_with(';') && (after.starts_with(' ') || !after.contains([';', '(']));
    (before.is_empty() || before.ends_with([' ', '\t'])) && is_sign()
}

/// The length of the `->` or `==>` that `text` starts with.
fn arrow_length(text: &str) -> Option<usize> {
    let head = text.bytes().take(8).position(|sign| !matches!(sign, b'-' | b'='))?;
    (head > 0 && text[head..].starts_with('>')).then_some(head + 1)
}

/// The words of a line, up to its comment.
pub fn words_in(text: &str) -> Vec<Word> {
    let (mut words, mut at) = (Vec::<Word>::new(), 0);
    let (is_printed, mut is_wrapped) = (is_printed(text), false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        // A spreadsheet is told by a quote in front that a cell is no formula.
        let is_guard = first == '\'' && rest[1..].starts_with(['=', '+', '-', '@']);
        if matches!(first, ';' | '/') && starts_comment(&text[..at], rest) {
            break;
        } else if first == '\'' && (is_printed || is_guard) {
            is_wrapped ^= is_printed;
            at += 1;
        } else if let Some(length) = arrow_length(rest).or(is_punctuation(first).then_some(first.len_utf8())) {
            at += length;
        } else {
            let gap = &text[words.last().map_or(0, |last| last.range.end as usize)..at];
            let is_apart = gap.contains(['\t', ')', ']', '>', ';']) || gap.contains("  ") || gap.contains(is_bar);
            // The `=` of `N=108` is a word by itself, and that of `=108` starts a literal.
            let word = match first == '=' && gap.is_empty() && at > 0 {
                true => Word::new("=".into(), at..at + 1, false, false),
                false => word_at(text, at, is_wrapped, is_apart),
            };
            at = word.range.end as usize;
            words.extend((!word.text.is_empty()).then_some(word));
        }
    }
    words
}

fn word_at(text: &str, start: usize, is_wrapped: bool, is_apart: bool) -> Word {
    let (mut spelt, mut at, mut has_small_letters) = (CompactString::default(), start, false);
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    while let Some(character) = text[at..].chars().next() {
        let ends_word = is_punctuation(character)
            || character == '=' && spelt.ends_with(|last| is_in_word(last) || last == '\'')
            || character == '\'' && is_wrapped
            || arrow_length(&text[at..]).is_some();
        if ends_word && at > start {
            break;
        } else if character != '\'' || is_attribute(text, at) {
            has_small_letters |= character.is_lowercase();
            spelt.extend(character.to_uppercase());
            at += character.len_utf8();
        } else if let Some(end) = quoted_end(text, at) {
            let inside = &text[at + 1..end - 1];
            let is_number = |value: &str| value.trim().parse::<i64>().is_ok();
            match spelt.chars().next_back() {
                Some('X') => spelt.push_str(&text[at..end].to_uppercase()),
                // `'5'` and `5` are one constant.
                last if !last.is_some_and(is_in_word) && inside.split(',').all(is_number) => {
                    at += 1;
                    continue;
                }
                _ => spelt.push_str(&text[at..end]),
            }
            at = end;
        } else {
            at += 1;
        }
        // The quote that closes a number opens nothing.
        if text[at..].starts_with('\'') && !is_wrapped && spelt.ends_with(|last: char| last.is_ascii_digit()) {
            at += 1;
        }
    }
    // Donovan fills a name up to eight characters with a small `b` for each blank.
    let (typed, name) = (&text[start..at], text[start..at].trim_end_matches('b'));
    let is_padded =
        typed.len() == 8 && name.contains(|it: char| ('G'..='Z').contains(&it)) && !name.contains(char::is_lowercase);
    if is_padded && name.len() < typed.len() {
        return Word::new(name.into(), start..at, is_apart, false);
    }
    Word::new(spelt, start..at, is_apart, has_small_letters)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        assert_eq!(words_in(text).iter().map(Word::text).collect::<Vec<_>>().join("·"), expected);
    }

    #[test]
    fn punctuation_makes_no_word() {
        check("| 1. | buf | 104.0 │", "1·BUF·104");
        check("('N', 108), {K: 109} --> [3]", "N·108·K·109·3");
        check("1;N;108", "1·N·108");
        check("address=205 AREG,='5' '='6' '+04", "ADDRESS·=·205·AREG·=5·=6·+04");
    }

    #[test]
    fn text_in_quotes_is_kept_to_the_letter() {
        check("lda =c'a, b;' x'f1' DC '5,3' 'Hi'", "LDA·=C'a, b;'·X'F1'·DC·5·3·'Hi'");
        check("['LDCH', \"=C'a'\", 'N']", "LDCH·=C'a'·N");
        check("L'&A EQ T'&B", "L'&A·EQ·T'&B");
    }

    #[test]
    fn the_blanks_that_donovan_writes_as_b_are_no_part_of_a_name() {
        check("\"LOOPbbbb\" SUBbbbbb 000000Ab Jacobbbb", "LOOP·SUB·000000AB·JACOBBBB");
    }

    #[test]
    fn a_comment_is_left_out() {
        check("N 108 ; as in line 4; see there", "N·108");
        check("N 108 // two", "N·108");
        check(";(AD,01);(C,5)", "AD·01·C·5");
    }

    #[test]
    fn a_stem_has_no_signs_or_leading_zeros() {
        let stems: Vec<u32> = words_in("0x01F 1fH 1F &X X 1E").iter().map(Word::stem).collect();
        assert!(stems[0] == stems[1] && stems[1] == stems[2] && stems[3] == stems[4] && stems[2] != stems[5]);
    }
}
