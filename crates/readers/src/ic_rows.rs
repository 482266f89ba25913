//! Rows of intermediate code, in either variant.

use toolchain_assembler::{Class, Operation, read_literal};
use toolchain_isa::{Condition, ConditionBase, Form, Register};
use toolchain_lexer::is_name;
use toolchain_source::{FileId, Span};

use crate::columns::is_counting;
use crate::ic_items::{Item, Tag, items};
use crate::{Kind, Reader, Role};

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct IcOptions {
    /// `DS` is `(DL,01)` and `DC` is `(DL,02)`.
    pub swap_dl: bool,
    pub condition_base: ConditionBase,
}

/// A term of an operand. Indices are as written, counted from 0 or from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Symbol(i64),
    Name(String),
    Literal(i64),
    LiteralValue(i64),
    Number(i64),
    Here,
}

#[derive(Clone, Debug)]
pub struct WrittenRow {
    pub line: Span,
    pub lc: Option<i64>,
    /// A symbol's number that stands before the statement class.
    pub label: Option<i64>,
    pub operation: Operation,
    /// The register or the condition; 0 for neither.
    pub digit: u8,
    /// Each with whether it is subtracted.
    pub terms: Vec<(bool, Atom)>,
    pub index: Option<Register>,
    /// A literal written beside the `LTORG` or `END` that places it.
    pub literal: Option<Atom>,
}

#[derive(Clone, Debug, Default)]
pub struct WrittenIc {
    pub rows: Vec<WrittenRow>,
    pub has_lc_column: bool,
}

/// A row, and the numbers before or after it, of which one may be its LC.
type Parsed = Result<Option<(WrittenRow, Vec<i64>)>, String>;

fn number(item: &Item) -> Option<i64> {
    match item {
        Item::Word(text) | Item::Bracketed(text) => text.parse().ok(),
        _ => None,
    }
}

fn atom(item: Item) -> Option<Atom> {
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

fn operation(tag: Tag, code: &str, options: IcOptions) -> Result<Operation, String> {
    let class = match tag {
        Tag::Is => Class::Imperative,
        Tag::Dl => Class::Declaration,
        _ => Class::Directive,
    };
    let found = Operation::all().find(|operation| operation.class() == class && code.parse() == Ok(operation.code()));
    match found {
        Some(Operation::Dc) if options.swap_dl => Ok(Operation::Ds),
        Some(Operation::Ds) if options.swap_dl => Ok(Operation::Dc),
        Some(operation) => Ok(operation),
        None if class == Class::Declaration && code.parse() == Ok(5) => {
            Err(format!("there is no (DL,{code}): `LTORG` is (AD,05), though some course notes misprint it"))
        }
        None => Err(format!("OPTAB has no ({},{code})", class.name())),
    }
}

/// Takes the register or condition off the front of an instruction's operands.
fn first_operand(form: Form, operands: &mut &[Item], base: ConditionBase) -> Result<u8, String> {
    while let [Item::Minus, rest @ ..] = operands
        && !rest.is_empty()
    {
        *operands = rest;
    }
    let text = match operands.first() {
        Some(Item::Word(text) | Item::Bracketed(text) | Item::Pair(Tag::Digit, text)) => *text,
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

fn parse(line: Span, items: &[Item], options: IcOptions) -> Parsed {
    let is_class = |item: &Item| matches!(item, Item::Pair(tag, _) if tag.is_class());
    let Some((at, Item::Pair(tag, code))) = items.iter().copied().enumerate().find(|(_, item)| is_class(item)) else {
        // A literal written out after its LTORG; it is placed from LITTAB.
        let is_literal =
            matches!(items.last(), Some(Item::Literal(_) | Item::Pair(Tag::Literal, _))) && items.len() <= 3;
        return if is_literal { Ok(None) } else { Err("this row has no statement class, such as (IS,04)".into()) };
    };
    let mut numbers: Vec<i64> = items[..at].iter().filter_map(number).collect();
    if items[..at].iter().filter(|item| number(item).is_none() && **item != Item::Minus).count() > 1
        || numbers.len() > 2
    {
        return Err("only an index, the LC and a label can stand before the statement class".into());
    }
    let operation = operation(tag, code, options)?;
    let label = items[..at]
        .iter()
        .find_map(|item| if let Item::Pair(Tag::Symbol, number) = item { number.parse().ok() } else { None });
    let mut row =
        WrittenRow { line, lc: None, label, operation, digit: 0, terms: Vec::new(), index: None, literal: None };
    let mut rest = &items[at + 1..];
    while let [before @ .., Item::Minus] = rest {
        rest = before;
    }
    let mut has_operand = true;
    let is_literal = |item: &Item| is_class(item) || matches!(item, Item::Literal(_) | Item::Pair(Tag::Literal, _));
    match operation {
        Operation::Instruction(opcode) => {
            row.digit = first_operand(opcode.form(), &mut rest, options.condition_base)?;
            has_operand = match opcode.form() {
                Form::None | Form::Register => false,
                Form::RegisterOrMemory => row.digit == 0,
                _ => true,
            };
        }
        Operation::Ltorg | Operation::End if operation == Operation::Ltorg || rest.iter().any(is_literal) => {
            let is_value =
                |item: &&Item| matches!(item, Item::Literal(_) | Item::Pair(Tag::Literal | Tag::Constant, _));
            row.literal = rest.iter().find(is_value).copied().and_then(atom);
            return Ok(Some((row, numbers)));
        }
        // A dash before a pair fills the register's column.
        _ => {
            rest = if let [Item::Minus, after @ ..] = rest
                && matches!(after, [Item::Pair(Tag::Constant, _)])
            {
                after
            } else {
                rest
            }
        }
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
    if let ([Item::Bracketed(text) | Item::Pair(Tag::Digit, text), after @ ..], true) = (rest, has_operand) {
        row.index =
            Some(Register::spelt(text.trim_start_matches('0')).ok_or(format!("({text}) is not an index register"))?);
        rest = after;
    }
    match rest {
        _ if rest.iter().all(|item| number(item) == Some(0) || *item == Item::Pair(Tag::Constant, "0")) => {}
        [Item::Word(lc)] if numbers.is_empty() => {
            numbers.push(lc.parse().map_err(|_| format!("`{lc}` is one operand too many"))?)
        }
        _ => return Err("this row has more operands than its statement takes".into()),
    }
    let may_lack_operand = matches!(operation, Operation::Start | Operation::End | Operation::Equ | Operation::Origin);
    if has_operand && row.terms.is_empty() && !may_lack_operand {
        return Err(format!("`{}` needs an operand", operation.name()));
    }
    Ok(Some((row, numbers)))
}

impl Reader<'_> {
    pub fn ic(&mut self, file: FileId, options: IcOptions) -> WrittenIc {
        let section =
            self.section(file, Kind::Ic, |text| items(text).iter().any(|item| matches!(item, Item::Pair(..))));
        let mut parsed = Vec::new();
        for (text, line) in section.rows {
            match parse(line, &items(text), options) {
                Ok(row) => parsed.extend(row),
                Err(message) => {
                    self.unreadable(line, message, "a row looks like `200 (IS,04) (1) (S,01)` or `(IS,04) AREG, A`")
                }
            }
        }
        // One column of numbers is an index if it counts every row, `START` too.
        let has_start = parsed.first().is_some_and(|(row, _)| row.operation == Operation::Start);
        let has_index = parsed.iter().any(|(_, numbers)| numbers.len() == 2)
            || !section.header.contains(&Role::Address)
                && (has_start || section.header.contains(&Role::Index))
                && is_counting(parsed.iter().map(|(_, numbers)| numbers.first().copied()));
        let with_lc = |(row, numbers): (WrittenRow, Vec<i64>)| {
            let takes_memory = row.operation.class() != Class::Directive;
            WrittenRow { lc: numbers.get(usize::from(has_index)).copied().filter(|_| takes_memory), ..row }
        };
        let rows: Vec<WrittenRow> = parsed.into_iter().map(with_lc).collect();
        let has_lc_column = rows.iter().any(|row| row.lc.is_some());
        if let Some(row) = rows.windows(2).find_map(looks_swapped) {
            let help = if options.swap_dl {
                "try without `--swap-dl`"
            } else {
                "if `DS` is (DL,01) in your course, use `--swap-dl`"
            };
            self.ambiguous(row.line, "by the row after it, this row has the codes of `DC` and `DS` swapped", help);
        }
        WrittenIc { rows, has_lc_column }
    }
}

/// A `DC` that takes as many words as its value, a `DS` of several that takes one, or a `DS` as a literal.
fn looks_swapped(pair: &[WrittenRow]) -> Option<&WrittenRow> {
    let [row, next] = pair else { return None };
    if (row.operation, next.operation) == (Operation::End, Operation::Ds) {
        return Some(next);
    }
    let (taken, [(_, Atom::Number(value))]) = (next.lc?.checked_sub(row.lc?)?, &row.terms[..]) else { return None };
    let is_swapped = match row.operation {
        Operation::Dc => taken == *value && taken > 1,
        Operation::Ds => taken == 1 && *value != 1,
        _ => false,
    };
    is_swapped.then_some(row)
}
