//! Whether what was typed into a cell means the same as the right cell.

use toolchain_machine::table::Cell;

pub(super) fn means(typed: &str, right: &Cell) -> bool {
    let typed = typed.trim();
    match right {
        Cell::Number(number) => typed.parse() == Ok(*number),
        Cell::Code(code) => typed.parse() == Ok(*code),
        Cell::Hex(..) => hexadecimal(typed).is_some() && hexadecimal(typed) == hexadecimal(&right.to_string()),
        Cell::Flag(flag) => {
            let words = if *flag { ["yes", "y", "true"] } else { ["no", "n", "false"] };
            words.iter().any(|word| word.eq_ignore_ascii_case(typed))
        }
        _ => {
            let is_text = matches!(right, Cell::Text(_));
            let (typed, right) = (pieces(typed), pieces(&right.to_string()));
            // Bytes and the fields of a record are written apart or together.
            is_text && typed.concat() == right.concat()
                || typed.iter().map(|it| value(it)).eq(right.iter().map(|it| value(it)))
        }
    }
}

/// A sentence for an entry that is no number where one is wanted, or the right one in the wrong base.
pub(super) fn slip(typed: &str, right: &Cell) -> Option<String> {
    let decimal = typed.trim().parse::<i64>();
    let sentence = match right {
        Cell::Hex(number, _) if decimal == Ok(*number) => {
            "Yours is that number in decimal, and this column is hexadecimal"
        }
        Cell::Hex(..) if hexadecimal(typed.trim()).is_none() => "This column holds a hexadecimal number",
        Cell::Number(_) | Cell::Code(_) if decimal.is_err() => "This column holds a decimal number",
        _ => return None,
    };
    Some(sentence.to_string())
}

fn hexadecimal(typed: &str) -> Option<i64> {
    i64::from_str_radix(typed.trim_start_matches("0x").trim_end_matches(['H', 'h']), 16).ok()
}

/// A number is the same without the zeros in front of it.
fn value(piece: &str) -> &str {
    if piece.bytes().all(|digit| digit.is_ascii_digit()) { piece.trim_start_matches('0') } else { piece }
}

/// The words and signs of a text. Blanks, commas, carets and the case of letters count only within quotes.
fn pieces(text: &str) -> Vec<String> {
    let text = text.replace(['‘', '’'], "'").replace('−', "-");
    // A `+` before a blank marks a generated line, and one before a digit is the sign of a word.
    let is_mark = |rest: &&str| rest.starts_with(|next: char| next.is_whitespace() || next.is_ascii_digit());
    let text = text.trim().strip_prefix('+').filter(is_mark).unwrap_or(&text);
    let (mut pieces, mut is_in_word, mut is_quoted) = (Vec::<String>::new(), false, false);
    for character in text.chars() {
        is_quoted ^= character == '\'';
        let was_in_word = std::mem::replace(&mut is_in_word, character.is_alphanumeric());
        let kept = if is_quoted { character } else { character.to_ascii_uppercase() };
        match pieces.last_mut().filter(|_| was_in_word && is_in_word) {
            Some(word) => word.push(kept),
            None if !is_quoted && (character.is_whitespace() || [',', '^'].contains(&character)) => {}
            None => pieces.push(kept.to_string()),
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layout_does_not_count_but_content_does() {
        let text = |text: &str| Cell::from(text);
        let same = [
            ("(is, 4)(1)(s,1)", "(IS,04) (1) (S,01)"),
            ("04 1 105", "+04 1 105"),
            ("03201a", "03 20 1A"),
            ("H^COPY^001000^00001C", "HCOPY  00100000001C"),
        ];
        assert!(same.iter().all(|(typed, right)| means(typed, &text(right))));
        let different =
            [("JSUB X", "+JSUB X"), ("C'eof'", "C'EOF'"), ("C'A B'", "C'AB'"), ("-04 1 105", "+04 1 105"), ("", "0")];
        assert!(different.iter().all(|(typed, right)| !means(typed, &text(right))));
        assert!(means("1dH", &Cell::Hex(29, 4)) && !means("29", &Cell::Hex(29, 4)));
        assert!(slip("29", &Cell::Hex(29, 4)).is_some());
    }
}
