//! The operands of a row of intermediate code.

use toolchain_assembler::{Operation, read_literal};
use toolchain_isa::{Condition, ConditionBase, Form, Register};
use toolchain_lexer::is_name;

use crate::ic_items::{Item, Tag};
use crate::{Atom, WrittenRow};

pub(crate) fn number(item: &Item) -> Option<i64> {
    match item {
        Item::Word(text) | Item::Bracketed(text) => text.parse().ok(),
        _ => None,
    }
}

pub(crate) fn atom(item: Item) -> Option<Atom> {
    let name = |text: &str| is_name(text).then(|| Atom::Name(text.to_string()));
    match item {
        Item::Pair(Tag::Symbol, value) => value.parse().ok().map(Atom::Symbol).or_else(|| name(value)),
        Item::Pair(Tag::Literal, value) => {
            let literal = || read_literal(&value.replace(['\'', '"'], "")).map(Atom::LiteralValue);
            value.parse().ok().map(Atom::Literal).or_else(literal)
        }
        Item::Pair(Tag::Constant, value) => read_literal(&value.replace(['\'', '"'], "")).map(Atom::Number),
        Item::Word(text) | Item::Bracketed(text) => text.parse().ok().map(Atom::Number).or_else(|| name(text)),
        Item::Literal(value) => Some(Atom::LiteralValue(value)),
        Item::Star => Some(Atom::Here),
        _ => None,
    }
}

/// Takes the register or condition off the front of an instruction's operands.
fn first_operand(form: Form, operands: &mut &[Item], base: ConditionBase) -> Result<u8, String> {
    // A dash or a -1 fills the column of an instruction that has no register.
    while let [Item::Minus, Item::Word("1"), rest @ ..] | [Item::Minus, rest @ ..] = operands {
        *operands = rest;
    }
    let has_two = matches!(form, Form::ConditionAndMemory | Form::RegisterAndMemory | Form::RegisterAndNumber);
    let text = match operands {
        [Item::Word(text) | Item::Bracketed(text) | Item::Pair(Tag::Digit, text), ..] => *text,
        // `(LT,1)` is the condition `LT` here, and `(C,1)` a code.
        [Item::Pair(Tag::Literal, text), _, ..] if form == Form::ConditionAndMemory => *text,
        [Item::Pair(Tag::Constant, text), _, ..] if has_two => *text,
        _ => "",
    };
    let (digit, is_alone) = (text.parse::<u8>().ok().filter(|digit| *digit < 10), operands.len() == 1);
    let register = digit.map_or(Register::spelt(text), Register::from_digit).map(Register::digit);
    let found = match form {
        Form::ConditionAndMemory => digit.or(Condition::named(text).map(|name| name.digit(base))).ok_or("a condition"),
        Form::Register | Form::RegisterAndMemory | Form::RegisterAndNumber => register.or(digit).ok_or("a register"),
        Form::RegisterOrMemory if is_alone && (digit.is_some() || Register::named(text).is_some()) => {
            register.ok_or("a register")
        }
        _ if digit == Some(0) && (!is_alone || form == Form::None) => Ok(0),
        _ => return Ok(0),
    };
    *operands = operands.get(1..).unwrap_or_default();
    found.map_err(|what| format!("this instruction needs {what} as its first operand"))
}

/// Fills in the operands of `row` from the items after its statement class, and returns those that are left.
pub(crate) fn read_operands<'a, 'b>(
    row: &mut WrittenRow,
    mut rest: &'b [Item<'a>],
    base: ConditionBase,
) -> Result<&'b [Item<'a>], String> {
    let mut has_operand = true;
    if let Operation::Instruction(opcode) = row.operation {
        row.digit = first_operand(opcode.form(), &mut rest, base)?;
        has_operand = match opcode.form() {
            Form::None | Form::Register => false,
            Form::RegisterOrMemory => row.digit == 0,
            _ => true,
        };
    }
    // A dash or a 0 before a pair fills an empty column.
    while let [Item::Minus | Item::Word("0") | Item::Bracketed("0"), after @ ..] = rest
        && matches!(after.iter().find(|item| **item != Item::Minus), Some(Item::Pair(..) | Item::Literal(_)))
    {
        rest = after;
    }
    while has_operand && !rest.is_empty() {
        let signs = rest.iter().take_while(|item| matches!(item, Item::Plus | Item::Minus)).count();
        if signs == 0 && !row.terms.is_empty() {
            break;
        }
        let is_negative = rest[..signs].iter().filter(|sign| **sign == Item::Minus).count() % 2 == 1;
        row.terms.push((
            is_negative,
            rest.get(signs).copied().and_then(atom).ok_or("an operand of this row cannot be read")?,
        ));
        rest = &rest[signs + 1..];
    }
    if let ([Item::Bracketed(text) | Item::Pair(Tag::Digit, text), after @ ..], true) = (rest, has_operand)
        && number(&rest[0]) != Some(0)
    {
        row.index =
            Some(Register::spelt(text.trim_start_matches('0')).ok_or(format!("({text}) is not an index register"))?);
        rest = after;
    }
    let may_lack_operand =
        matches!(row.operation, Operation::Start | Operation::End | Operation::Equ | Operation::Origin);
    if has_operand && row.terms.is_empty() && !may_lack_operand {
        return Err(format!("`{}` needs an operand", row.operation.name()));
    }
    Ok(rest)
}
