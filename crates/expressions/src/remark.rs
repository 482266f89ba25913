//! A remark needs no comment sign, so a slip can move part of an operand into it, or part of it into an operand.

use std::ops::Range;

use toolchain_lexer::{Lexeme, Token, Tokens, same_name, without_comment, words_and_signs};
use toolchain_source::Code;

use crate::Mistake;

/// What a token after the operands looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Constant,
    /// A symbol of the program, or a register.
    Known,
    Operator,
    /// Any other sign that operands have.
    Sign,
    Prose,
}

/// A listing has its object code after the operands, and a card its number. Both have at least so many digits.
const DIGITS_OF_A_CODE: usize = 6;

fn is_number(word: &str, takes_list: bool) -> bool {
    // The letter may be a type, as in `2F`, or the `H` of a hexadecimal number.
    let digits = word.strip_suffix(char::is_alphabetic).unwrap_or(word);
    let is_code = word.len() >= DIGITS_OF_A_CODE && (!takes_list || word.starts_with('0'));
    word.starts_with("0x") || digits.bytes().all(|digit| digit.is_ascii_digit()) && !is_code
}

fn looks(remark: &[Lexeme], takes_list: bool, is_known: impl Fn(&str) -> bool) -> Vec<Look> {
    let look = |(index, own): (usize, &Lexeme)| {
        let touching = remark.get(index + 1).filter(|next| next.start == own.end());
        let is_closed = |quoted: &Lexeme| quoted.text.len() > 1 && quoted.text.ends_with(&quoted.text[..1]);
        let has_value =
            touching.is_some_and(|it| it.token == Token::Open || it.token == Token::Quoted && is_closed(it));
        let may_be_type = own.text.len() == 1 || own.text.ends_with(|last: char| last.is_ascii_digit());
        match own.token {
            Token::Name | Token::Number if may_be_type && has_value => Look::Constant,
            Token::Number if is_number(own.text, takes_list) => Look::Constant,
            Token::Quoted if is_closed(own) && own.text.starts_with('\'') => Look::Constant,
            Token::Name if is_known(own.text) => Look::Known,
            _ if ["+", "-", "*", "/"].contains(&own.text) => Look::Operator,
            // `A = 0` says what the statement does.
            Token::Equals if index > 0 && remark[index - 1].token == Token::Name => Look::Prose,
            _ if ["(", ")", ",", "=", "#", "@"].contains(&own.text) => Look::Sign,
            _ => Look::Prose,
        }
    };
    remark.iter().enumerate().map(look).collect()
}

/// The warning for a statement whose operands may have been meant to end elsewhere than they do.
/// `takes_list` says that it may have any number of them, and `is_known` knows the symbols and the registers.
pub fn doubtful_remark(
    line: &str,
    operands: Range<usize>,
    takes_list: bool,
    is_known: impl Fn(&str) -> bool,
) -> Option<Mistake> {
    let typed = &line[operands.clone()];
    if takes_list && let Some(warning) = subtracted_value(line, operands.clone()) {
        return Some(warning);
    }
    let rest = without_comment(line).get(operands.end..).filter(|rest| !rest.trim().is_empty())?;
    let touches = !typed.is_empty() && !rest.starts_with([' ', '\t']);
    let mut tokens: Vec<Lexeme> = Tokens::new(line, operands.end..operands.end + rest.len()).collect();
    // A dot starts a comment, unless it joins two words.
    let joins = |dot: &Lexeme| {
        touches && dot.start == operands.end && line[dot.end()..].starts_with(|next| !" \t.".contains(next))
    };
    let is_comment_sign = |it: &Lexeme| it.text == "." && !joins(it) || line[it.start..].starts_with("/*");
    tokens.truncate(tokens.iter().position(is_comment_sign).unwrap_or(tokens.len()));
    let is_close = &line[operands.end..tokens.first()?.start] == " ";
    // In `LDA T X   second word`, the wide gap shows where the author's remark starts.
    let before_gap = tokens.windows(2).position(|pair| is_close && is_wide_gap(line, pair[0], pair[1]));
    tokens.truncate(before_gap.map_or(tokens.len(), |last| last + 1));
    let remark = tokens.first()?.start..tokens.last()?.end();

    // A remark often repeats the name that its statement has.
    let is_new = |name: &str| is_known(name) && (takes_list || !words_and_signs(typed).any(|own| same_name(own, name)));
    let looks = looks(&tokens, takes_list, is_new);
    let has_only_operands =
        !looks.contains(&Look::Prose) && looks.iter().any(|it| matches!(it, Look::Constant | Look::Known));
    let help = match looks[..] {
        _ if touches => "it is no part of the operand; if it is a remark, put a blank before it",
        // A listing gives the code of `X'05'` as `05`.
        [Look::Constant] if typed.contains(&format!("'{}'", tokens[0].text)) => return None,
        [Look::Operator, Look::Constant, ..] => WITH_OPERATOR,
        [Look::Operator, Look::Known, ..] if is_close || has_only_operands => WITH_OPERATOR,
        [Look::Constant, Look::Constant, ..] if takes_list => WITH_VALUES,
        [Look::Constant, ..] if takes_list && is_close => WITH_VALUES,
        _ if has_only_operands && takes_list => WITH_VALUES,
        _ if has_only_operands => "the statement has all its operands without it; if it is a remark, start it with `;`",
        [Look::Prose, ..] if is_close => return swallowed_remark(line, operands),
        _ => return None,
    };
    let message = format!("`{}` is taken as a remark, and makes no code", &line[remark.clone()]);
    Some(Mistake::new(Code::OperandAsRemark, remark, message).help(help))
}

const WITH_OPERATOR: &str =
    "if it belongs to the operand, leave out the blanks around the operator; if it is a remark, start it with `;`";
const WITH_VALUES: &str = "if it is another value, put a comma before it; if it is a remark, start it with `;`";

/// `5 -3` is one value, but is spaced like two.
fn subtracted_value(line: &str, operands: Range<usize>) -> Option<Mistake> {
    let tokens: Vec<Lexeme> = line[operands.clone()].contains('-').then(|| Tokens::new(line, operands).collect())?;
    let is_spaced_like_two = |three: &&[Lexeme]| {
        let ends_value = matches!(three[0].token, Token::Name | Token::Number | Token::Quoted | Token::Close);
        ends_value
            && three[1].token == Token::Minus
            && three[0].end() < three[1].start
            && three[1].end() == three[2].start
    };
    let range = tokens.windows(3).find(is_spaced_like_two).map(|three| three[1].start..three[2].end())?;
    let message = format!("`{}` is subtracted from the value before it", &line[range.clone()]);
    let help = "for another value, put a comma before it; for a difference, leave out the blank";
    Some(Mistake::new(Code::OperandAsRemark, range, message).help(help))
}

fn is_wide_gap(line: &str, before: Lexeme, after: Lexeme) -> bool {
    !matches!(&line[before.end()..after.start], "" | " ")
}

/// In `10 - 10 times round` and `V   (1) first step`, the sign may have been meant to start the remark.
fn swallowed_remark(line: &str, operands: Range<usize>) -> Option<Mistake> {
    let tokens: Vec<Lexeme> = Tokens::new(line, operands.clone()).collect();
    let is_sign = |it: Lexeme| matches!(it.token, Token::Plus | Token::Minus | Token::Star | Token::Open);
    let after_gap = tokens
        .windows(2)
        .find(|two| two[0].token != Token::Comma && is_wide_gap(line, two[0], two[1]) && is_sign(two[1]));
    let last_dash = match tokens[..] {
        [.., before, sign, term]
            if before.end() < sign.start && sign.end() < term.start && before.token != Token::Comma =>
        {
            Some(sign).filter(|sign| matches!(sign.token, Token::Minus | Token::Star))
        }
        _ => None,
    };
    let range = after_gap.map(|two| two[1]).or(last_dash)?.start..operands.end;
    let message = format!("`{}` is taken as part of the operand, and not of the remark", &line[range.clone()]);
    Some(Mistake::new(Code::OperandAsRemark, range, message).help("put `;` where the remark starts"))
}
