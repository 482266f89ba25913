//! A student's table of names and values as a run of words, because its line breaks could be anywhere.

use toolchain_lexer::{Names, is_name, words_and_signs};
use toolchain_source::Span;

/// What stands for an empty cell.
pub(super) const NULL: &str = "-";

/// The words of titles and headers.
const NOISE: &str = "pntab evntab ssntab kpdtab kpdt sstab aptab evtab argtab ala pnt pdt apt evt sst table tables list array \
    for of the by with their as each ends macro macros call calls index idx no sr id position name names parameter \
    parameters param params argument arguments arg args formal actual dummy positional keyword value values default defaults \
    variable variables expansion time expansion-time sequencing symbol symbols mdt entry entries pass number contents is";

#[derive(Clone)]
pub(super) struct Word {
    /// In capitals, unless it was in quotes.
    pub(super) text: String,
    pub(super) line: Span,
}

/// The words of a cell or a row. The signs that mark a name or an index, as in `&X` and `#1`, are dropped.
pub(super) fn words_in(text: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), String::new(), None);
    let mut end_word = |word: &mut String| words.extend(tidied(&std::mem::take(word)));
    let text = text.replace("->", " ").replace("=>", " ").replace("(P,", "(").replace("\\", "");
    for (at, character) in text.char_indices() {
        match (character, quote) {
            (_, Some(open)) => {
                word.push(character);
                quote = quote.filter(|_| character != open);
            }
            // Only a quote within a word, as in `C'A B'`, opens text. One round a word is a program's way to print it.
            ('\'', None)
                if word.trim_start_matches(['\'', '"']).chars().any(|it| it.is_alphabetic() || it == '=')
                    && text[at + 1..].starts_with(|next: char| !",:)]}\t ".contains(next))
                    && text[at + 1..].contains('\'') =>
            {
                word.push(character);
                quote = Some(character);
            }
            ('=', None) if is_key(&word) => end_word(&mut word),
            _ if character.is_whitespace() || ",;:|│()[]{}<>".contains(character) => end_word(&mut word),
            _ => word.push(character),
        }
    }
    end_word(&mut word);
    words
}

/// Whether a word can stand before the `=` of a keyword, or of an entry of a map as Java prints it.
fn is_key(word: &str) -> bool {
    let bare = word.trim_start_matches(['&', '#', '\'', '"']);
    is_name(bare) || bare.parse::<u32>().is_ok()
}

fn tidied(word: &str) -> Option<String> {
    let bare = word.trim_matches('"').trim_start_matches('\'');
    let bare = if bare.matches('\'').count() % 2 == 1 { bare.strip_suffix('\'').unwrap_or(bare) } else { bare };
    if ["NULL", "NONE", "NAN", "NIL"].contains(&bare.to_uppercase().as_str())
        || !word.is_empty() && bare.chars().all(|it| "-_".contains(it))
    {
        return Some(NULL.to_string());
    }
    let bare = bare.trim_start_matches(['&', '.', '#', '?']).trim_end_matches('.');
    let literal = bare.strip_prefix('=').and_then(|value| value.trim_matches(['\'', '"']).parse::<i64>().ok());
    match (literal, bare.split_once('\'')) {
        _ if bare.is_empty() || bare == "=" => None,
        (Some(value), _) => Some(format!("='{value}'")),
        (None, Some((before, quoted))) => Some(format!("{}'{quoted}", before.to_uppercase())),
        (None, None) => Some(bare.parse::<i64>().map_or_else(|_| bare.to_uppercase(), |number| number.to_string())),
    }
}

/// The words of a table without its titles, headers and remarks. `known` has the words that the right table may hold.
/// It also tells whether a line of prose was left out.
pub(super) fn table_words(rows: &[(String, Span)], known: &Names<()>) -> (Vec<Word>, bool) {
    let mut noise = Names::default();
    NOISE.split(' ').for_each(|word| _ = noise.intern(word, || ()));
    let is_noise = |word: &String| noise.get(word).is_some();
    let is_known = |word: &String| known.get(word).is_some();
    let is_prose = |(text, _): &&(String, Span)| {
        let names: Vec<String> = words_and_signs(text).filter(|word| is_name(word)).map(str::to_string).collect();
        text.contains(char::is_lowercase)
            && !text.contains('&')
            && names.iter().any(|name| !is_noise(name))
            && !names.iter().any(is_known)
            && (names.len() > 2 || text.starts_with(char::is_uppercase) && words_in(text).len() > 1)
    };
    let start = rows
        .iter()
        .take_while(|row| is_prose(row) || words_in(&row.0).iter().all(|word| is_noise(word) && !is_known(word)))
        .count();
    let end = rows.len() - rows[start..].iter().rev().take_while(is_prose).count();
    let mut words = Vec::new();
    for (text, line) in &rows[start..end] {
        let own = words_in(text);
        // A parameter may be called `NAME` or `VALUE`, but a line with other such words beside it is a header.
        let is_header = own.iter().all(is_noise) && !own.iter().all(is_known) && !text.contains('&');
        let kept = own.into_iter().filter(|word| !is_header && (!is_noise(word) || is_known(word)));
        words.extend(kept.map(|text| Word { text, line: *line }));
    }
    (words, rows[..start].iter().chain(&rows[end..]).any(|row| is_prose(&row)))
}
