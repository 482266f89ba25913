//! Reading an expression and working it out in one go, by recursive descent.

use std::ops::Range;

use toolchain_lexer::{Token, Tokens};
use toolchain_source::{Advice, Code, Fix};

use crate::{Mistake, Value};

const DEEPEST: usize = 256;

/// What only the caller can give a value to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term<'a> {
    Name(&'a str),
    /// A word that starts with a digit.
    Number(&'a str),
    /// `X'1F'` has the letter `X` and the text `1F`. The letter may be missing.
    Quoted {
        letter: &'a str,
        text: &'a str,
    },
    /// `L'NAME`, the length of what a symbol names. The name may be `*`.
    LengthOf(&'a str),
    /// `*`, the location counter.
    Here,
}

/// None stands for a value that is not known yet.
type Outcome = Result<Option<Value>, Mistake>;

/// Takes one expression from `tokens`, and leaves what follows it. `value_of` gets each term with its place.
/// If it does not know a term, the rest is still read and checked, and the whole is not known.
pub fn evaluate<'a>(tokens: &mut Tokens<'a>, value_of: &mut dyn FnMut(Term<'a>, Range<usize>) -> Outcome) -> Outcome {
    Evaluator { tokens, value_of, depth: 0 }.sum()
}

struct Evaluator<'a, 'b> {
    tokens: &'b mut Tokens<'a>,
    value_of: &'b mut dyn FnMut(Term<'a>, Range<usize>) -> Outcome,
    depth: usize,
}

impl Evaluator<'_, '_> {
    /// Where the last token that has been read ends.
    fn position(&self) -> usize {
        Tokens::position(self.tokens)
    }

    fn mistake(&self, start: usize, message: &str) -> Mistake {
        Mistake::new(Code::BadExpression, start..self.position(), message)
    }

    fn sign(&mut self) -> Option<i32> {
        self.tokens.eat(Token::Plus).map(|_| 1).or_else(|| self.tokens.eat(Token::Minus).map(|_| -1))
    }

    fn added(&self, start: usize, left: Option<Value>, sign: i32, right: Option<Value>) -> Outcome {
        let sum = left.zip(right).map(|(left, right)| left.plus(sign, &right));
        sum.map(|sum| sum.ok_or_else(|| self.mistake(start, "this sum is too large"))).transpose()
    }

    fn sum(&mut self) -> Outcome {
        let start = self.tokens.next_start();
        let mut sum = self.product()?;
        while let Some(sign) = self.sign() {
            let next = self.product()?;
            sum = self.added(start, sum, sign, next)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Outcome {
        let start = self.tokens.next_start();
        let mut product = self.factor()?;
        while let Some(operator) = self.tokens.peek().filter(|next| matches!(next.text, "*" | "/")) {
            // `/*` opens a comment in C, and some people write a remark that way.
            let after = self.tokens.clone().nth(1);
            if operator.text == "/" && after.is_some_and(|it| it.token == Token::Star && it.start == operator.end()) {
                break;
            }
            self.tokens.next();
            let both = product.zip(self.factor()?);
            product = both.map(|(left, right)| self.multiplied(start, &left, operator.text, &right)).transpose()?;
        }
        Ok(product)
    }

    fn multiplied(&self, start: usize, left: &Value, operator: &str, right: &Value) -> Result<Value, Mistake> {
        if !left.is_absolute() || !right.is_absolute() {
            return Err(self.mistake(start, "an address cannot be multiplied or divided").help(
                "an address changes with the place where the program is loaded; \
                 the difference of two addresses does not, so `(LAST-FIRST)/3` is allowed",
            ));
        }
        let result = match operator {
            "*" => left.constant.checked_mul(right.constant),
            _ if right.constant == 0 => return Err(self.mistake(start, "this divides by zero")),
            _ => left.constant.checked_div(right.constant),
        };
        result.map(Value::absolute).ok_or_else(|| self.mistake(start, "this product is too large"))
    }

    fn factor(&mut self) -> Outcome {
        let start = self.tokens.next_start();
        if self.depth == DEEPEST {
            let message = format!("brackets and signs are nested past the limit of {DEEPEST}");
            return Err(Mistake { code: Code::PastLimit, ..self.mistake(start.saturating_sub(1), &message) });
        }
        self.depth += 1;
        let value = if let Some(sign) = self.sign() {
            let value = self.factor()?;
            self.added(start, Some(Value::default()), sign, value)?
        } else if self.tokens.eat(Token::Open).is_some() {
            let value = self.sum()?;
            self.tokens.eat(Token::Close).ok_or_else(|| self.mistake(start, "this bracket is never closed"))?;
            value
        } else {
            self.term()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn term(&mut self) -> Outcome {
        let Some(first) = self.tokens.next() else {
            let end = self.position();
            return Err(self.mistake(end.saturating_sub(1), "a name or a number is missing after this"));
        };
        if first.text.eq_ignore_ascii_case("L") && self.tokens.eat_attribute_quote() {
            let name = self.tokens.eat(Token::Name).or_else(|| self.tokens.eat(Token::Star));
            let name = name.ok_or_else(|| self.mistake(first.start, "this needs a name"))?;
            return (self.value_of)(Term::LengthOf(name.text), name.range());
        }
        let quoted = match first.token {
            Token::Name if first.text.len() == 1 => self.tokens.eat(Token::Quoted).map(|it| (first.text, it.text)),
            Token::Quoted => Some(("", first.text)),
            _ => None,
        };
        let term = match (quoted, first.token) {
            (Some((letter, quoted)), _) => {
                let (quote, rest) = quoted.split_at(1);
                let unclosed = || {
                    let mistake = self.mistake(first.start, "this quote is never closed");
                    let closed = Fix::replace(quoted, format!("{quoted}{quote}"));
                    Mistake { code: Code::BadConstant, ..mistake }
                        .help(Advice::new(format!("end the constant with `{quote}`"), [closed]))
                };
                Term::Quoted { letter, text: rest.strip_suffix(quote).ok_or_else(unclosed)? }
            }
            (_, Token::Name) => Term::Name(first.text),
            (_, Token::Number) => Term::Number(first.text),
            (_, Token::Star) => Term::Here,
            _ => {
                let message = format!("expected a name or a number, and found `{}`", first.text);
                return Err(self.mistake(first.start, &message));
            }
        };
        let range = first.start..self.position();
        (self.value_of)(term, range)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Base;

    fn value(text: &str) -> Outcome {
        evaluate(&mut Tokens::new(text, 0..text.len()), &mut |term, _| {
            Ok(match term {
                Term::Name("FIRST") => Some(Value::relative(Base::Section, 6)),
                Term::Name("LAST") | Term::Here => Some(Value::relative(Base::Section, 36)),
                Term::Name("FAR") => Some(Value::relative(Base::External(0), 0)),
                Term::Number(digits) => digits.parse().ok().map(Value::absolute),
                _ => None,
            })
        })
    }

    #[test]
    fn products_come_before_sums() {
        assert_eq!(value("2 + 3*4 - -7/2"), Ok(Some(Value::absolute(17))));
    }

    #[test]
    fn addresses_cancel_in_pairs() {
        assert_eq!(value("(LAST-FIRST)/3"), Ok(Some(Value::absolute(10))));
        assert_eq!(value("*-3"), Ok(Some(Value::relative(Base::Section, 33))));
        assert_eq!(value("FAR-FIRST").unwrap().unwrap().terms(), [(Base::External(0), 1), (Base::Section, -1)]);
    }

    #[test]
    fn an_unknown_term_hides_no_mistake() {
        assert_eq!(value("LATER*2"), Ok(None));
        assert_eq!(value("LATER+(2").unwrap_err().range, 6..8);
    }

    #[test]
    fn each_mistake_is_named() {
        let deep = "(".repeat(1_000);
        for (text, words) in [
            ("2*FIRST", "multiplied"),
            ("1/0", "zero"),
            ("1+", "missing"),
            ("C'AB", "quote"),
            ("9223372036854775807+1", "too large"),
            (&deep, "limit of 256"),
        ] {
            assert!(value(text).unwrap_err().message.contains(words), "{text}");
        }
    }
}
