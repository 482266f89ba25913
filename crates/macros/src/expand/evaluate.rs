//! Putting values into a template, and working out an expression.

use std::ops::Range;

use compact_str::CompactString;
use toolchain_source::{CallId, Code, MAX_LINE_BYTES, abridge};

use super::attributes::Attributes;
use crate::definition::{BareParameter, Definition, Expression, Operation, Piece, Relation, Slot, Template};
use crate::problem::{Problem, too_long};
use crate::value::{Value, arithmetic, items};
use crate::vocabulary::Vocabulary;

/// Looking something up takes about as long as copying this many bytes.
const WORK_OF_A_LOOK_UP: usize = 32;

/// What to do with the `&K` of `&K=`.
#[derive(Clone, Copy)]
pub(super) enum Keywords<'a> {
    Keep,
    /// The statement calls this macro, or none.
    Of(Option<&'a Definition>),
}

/// The values that a row can name.
#[derive(Clone, Copy)]
pub(super) struct Values<'a> {
    pub(super) locals: &'a [Value],
    pub(super) shared: &'a [Value],
}

impl<'a> Values<'a> {
    #[inline]
    pub(super) fn load(self, slot: Slot) -> &'a Value {
        match slot {
            Slot::Local(index) => &self.locals[index as usize],
            Slot::Shared(index) => &self.shared[index as usize],
        }
    }
}

/// Evaluates within one frame.
pub(super) struct Evaluator<'a, 'b> {
    pub(super) values: Values<'a>,
    pub(super) call: Option<CallId>,
    pub(super) attributes: &'a Attributes<'b>,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) stack: &'a mut Vec<Value>,
    pub(super) warnings: Vec<Problem>,
    /// Roughly how many bytes have been handled. The budget turns them into steps.
    pub(super) work: usize,
}

impl Evaluator<'_, '_> {
    /// Appends the template, with its values put in, to `text`.
    #[inline]
    pub(super) fn fill(&mut self, template: &Template, keywords: Keywords, text: &mut String) -> Result<(), Problem> {
        for piece in &template.pieces {
            self.append(piece, keywords, text)?;
            if text.len() > MAX_LINE_BYTES {
                return Err(too_long("the text generated here").help("look for a value that grows at every call"));
            }
        }
        self.work += text.len() + template.pieces.len();
        Ok(())
    }

    #[inline]
    fn append(&mut self, piece: &Piece, keywords: Keywords, text: &mut String) -> Result<(), Problem> {
        match piece {
            Piece::Text(fixed) => text.push_str(fixed),
            Piece::Value(slot) => self.values.load(*slot).write_to(text),
            Piece::Offset(_, slot) if self.values.load(*slot).number() == Some(0) => {}
            Piece::Offset(plus, slot) => {
                text.push_str(plus);
                self.values.load(*slot).write_to(text);
            }
            Piece::Keyword(name, substituted) => self.append_keyword(name, substituted, keywords, text)?,
            Piece::Item(list, index) => text.extend(self.item(*list, index)?),
            Piece::Count(list) => self.count(list)?.write_to(text),
            Piece::Attribute(letter, operand) => self.attribute(*letter, operand)?.write_to(text),
            Piece::Unique => push_unique_letters(self.call.map_or(0, CallId::index), text),
            Piece::CallNumber => push_call_number(self.call.map_or(0, CallId::number), text),
            Piece::Unknown(problem) if problem.code().is_warning() => {
                self.warnings.push(problem.clone());
                self.work += WORK_OF_A_LOOK_UP;
                text.push('0');
            }
            Piece::Unknown(problem) => return Err(problem.clone()),
        }
        Ok(())
    }

    /// The `&K` of `&K=` stays as typed if it names a parameter of the macro that is called.
    fn append_keyword(
        &mut self,
        name: &str,
        substituted: &Template,
        keywords: Keywords,
        text: &mut String,
    ) -> Result<(), Problem> {
        self.work += WORK_OF_A_LOOK_UP;
        let has_value = matches!(substituted.pieces[..], [Piece::Value(_)]);
        let stays = match keywords {
            Keywords::Keep => true,
            Keywords::Of(Some(callee)) => !has_value || callee.parameters.position(name).is_some(),
            Keywords::Of(None) => false,
        };
        if stays {
            text.extend(["&", name]);
            return Ok(());
        }
        self.fill(substituted, keywords, text)
    }

    fn item(&mut self, list: Slot, index: &Expression) -> Result<Option<CompactString>, Problem> {
        let position = self.number(index)?;
        if position < 1 {
            let message = format!("there is no item {position}: the items of a list are counted from 1");
            return Err(Problem::new(Code::BadValue, index.range.clone(), message));
        }
        let items = self.items_of(&self.values.load(list).to_string());
        Ok(usize::try_from(position - 1).ok().and_then(|index| items.into_iter().nth(index)))
    }

    fn count(&mut self, list: &Template) -> Result<Value, Problem> {
        let list = self.filled(list)?;
        Ok(Value::Number(self.items_of(&list).len() as i64))
    }

    fn items_of(&mut self, list: &str) -> Vec<CompactString> {
        self.work += WORK_OF_A_LOOK_UP + 8 * list.len();
        items(list)
    }

    fn attribute(&mut self, letter: u8, operand: &Template) -> Result<Value, Problem> {
        self.work += WORK_OF_A_LOOK_UP;
        let operand = self.filled(operand)?;
        Ok(self.attributes.value(letter, operand.trim(), self.vocabulary, &mut self.work))
    }

    pub(super) fn filled(&mut self, template: &Template) -> Result<String, Problem> {
        let mut text = String::new();
        self.fill(template, Keywords::Of(None), &mut text)?;
        Ok(text)
    }

    pub(super) fn number(&mut self, expression: &Expression) -> Result<i64, Problem> {
        let value = self.value(expression)?;
        value.number().ok_or_else(|| not_a_number(&value, &expression.range))
    }

    #[inline]
    pub(super) fn value(&mut self, expression: &Expression) -> Result<Value, Problem> {
        let mut next = 0;
        while let Some(operation) = expression.operations.get(next) {
            next += 1;
            let value = match operation {
                Operation::Push(value) => value.clone(),
                Operation::Load(slot) => self.values.load(*slot).clone(),
                Operation::Join(template) => Value::Text(self.filled(template)?.into()),
                Operation::Arithmetic(sign, range) => {
                    let (right, left) = (self.pop(), self.pop());
                    Value::Number(calculate(*sign, &left, &right, range)?)
                }
                Operation::Compare(relation, bare, range) => {
                    let (right, left) = (self.pop(), self.pop());
                    Value::Number(self.compare(*relation, [left, right], bare.as_deref(), range)?.into())
                }
                Operation::Not => Value::Number((!self.pop().holds()).into()),
                Operation::Truth => Value::Number(self.pop().holds().into()),
                Operation::Skip { when, to } => {
                    if self.pop().holds() != *when {
                        continue;
                    }
                    next = *to;
                    Value::Number((*when).into())
                }
            };
            self.work += 4 + 2 * value.text_length();
            self.stack.push(value);
        }
        Ok(self.pop())
    }

    #[inline]
    fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or(Value::NULL)
    }

    #[inline]
    fn compare(
        &mut self,
        relation: Relation,
        mut sides: [Value; 2],
        bare: Option<&BareParameter>,
        range: &Range<usize>,
    ) -> Result<bool, Problem> {
        if let Some(BareParameter { is_left, slot, warning }) = bare
            && sides[usize::from(*is_left)].number().is_some()
        {
            sides[usize::from(!is_left)] = self.values.load(*slot).clone();
            self.warnings.push(warning.clone());
        }
        let [left, right] = &sides;
        let order = match (left.number(), right.number()) {
            (Some(left), Some(right)) => left.cmp(&right),
            (Some(_), None) | (None, Some(_)) if !matches!(relation, Relation::Eq | Relation::Ne) => {
                let message = format!("a number cannot be ordered against text: {} and {}", shown(left), shown(right));
                let help = "only `EQ` and `NE` compare a number with text; check the arguments of the call";
                return Err(Problem::new(Code::BadValue, range.clone(), message).help(help));
            }
            _ => left.comparable().cmp(&right.comparable()),
        };
        Ok(relation.holds(order))
    }
}

fn shown(value: &Value) -> String {
    if *value == Value::NULL { "null".to_string() } else { format!("`{}`", abridge(&value.to_string(), 60)) }
}

#[cold]
fn not_a_number(value: &Value, range: &Range<usize>) -> Problem {
    Problem::new(Code::BadValue, range.clone(), format!("a number is needed here, but {} is not one", shown(value)))
        .help("a symbol has no value until assembly; pass a number, and write a parameter or variable with its `&`")
}

#[inline]
fn calculate(sign: char, left: &Value, right: &Value, range: &Range<usize>) -> Result<i64, Problem> {
    let number = |value: &Value| value.number().ok_or_else(|| not_a_number(value, range));
    let (left, right) = (number(left)?, number(right)?);
    arithmetic(sign, left, right).ok_or_else(|| {
        let cause = if right == 0 { "division by zero" } else { "overflow" };
        Problem::new(Code::BadValue, range.clone(), format!("{cause} at expansion time: {left} {sign} {right}"))
    })
}

/// `&SYSNDX` has at least four digits.
fn push_call_number(number: usize, text: &mut String) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number);
    text.extend(["0000".get(digits.len()..).unwrap_or_default(), digits]);
}

/// `AA` for 0, `AB` for 1, `99` for 1,295, then `AAA`.
fn push_unique_letters(mut count: usize, text: &mut String) {
    const LETTERS: &[u8; 36] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    let mut places = 2;
    while count >= LETTERS.len().pow(places) {
        count -= LETTERS.len().pow(places);
        places += 1;
    }
    let letter = |place| char::from(LETTERS[count / LETTERS.len().pow(place) % LETTERS.len()]);
    text.extend((0..places).rev().map(letter));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unique_letters_run_through_digits_then_take_a_third_place() {
        let letters = |count| {
            let mut text = String::new();
            push_unique_letters(count, &mut text);
            text
        };
        assert_eq!([0, 25, 26, 36, 1295, 1296, 1297].map(letters), ["AA", "AZ", "A0", "BA", "99", "AAA", "AAB"]);
    }
}
