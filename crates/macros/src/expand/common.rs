//! A quick way through the rows that make up most of any expansion.
//!
//! Whatever is unusual, or could give a message, is left untouched for `expand_row`. So is every
//! row when an observer wants events, which lets a test hold the two ways equal.

use toolchain_source::{MAX_LINE_BYTES, Origin};

use super::evaluate::Values;
use super::{Expander, Frame};
use crate::bare::Words;
use crate::compile::{Expression, Operation, Template};
use crate::definition::{Action, Slot};
use crate::value::arithmetic;
use crate::{Line, LineKind, Observer, Value};

/// Text this short costs no more than its step.
const SHORT: usize = 20;

impl Values<'_> {
    #[inline(always)]
    fn fill(self, template: &Template, text: &mut String) -> Option<()> {
        text.clear();
        for piece in &template.pieces {
            if !self.write_plain(piece, text) || text.len() > MAX_LINE_BYTES {
                return None;
            }
        }
        Some(())
    }

    /// One operator between two numbers.
    #[inline]
    fn calculate(self, expression: &Expression) -> Option<i64> {
        let number = |operation: &Operation| {
            let value = match operation {
                Operation::Push(value) => value,
                Operation::Load(slot) => self.load(*slot),
                _ => return None,
            };
            Some(value).filter(|value| value.text_length() < SHORT)?.number()
        };
        match &expression.operations[..] {
            [left, right, Operation::Arithmetic(sign, _)] => arithmetic(*sign, number(left)?, number(right)?),
            [left, right, Operation::Compare(relation, None, _)] => {
                Some(relation.holds(number(left)?.cmp(&number(right)?)).into())
            }
            _ => None,
        }
    }
}

impl Expander<'_> {
    /// Expands rows of the innermost call, until it ends or one is not common.
    #[inline(never)]
    pub(super) fn expand_common_rows<O: Observer>(&mut self, observer: &mut O) -> Option<()> {
        let Expander { frames, values, shared, loops, budget, vocabulary, scratch: (text, ..), result, .. } = self;
        let frame = frames.last_mut().filter(|_| !O::WANTS_EVENTS && !result.is_cut_short)?;
        let Frame { definition, mec, call: call @ Some(_), values: base, loops: own_loops, label: None } = frame else {
            return None;
        };
        let (definition, call, base, is_in_loop) = (&**definition, *call, *base, loops.len() > *own_loops);
        let (locals, shared) = (&mut values[base..], &mut shared.values[..]);
        let mut words = Words::default();
        if O::TAKES_BARE_LINES {
            words.learn(locals);
        }
        loop {
            let row = definition.rows.get(*mec).filter(|_| budget.has_a_step())?;
            let known = Values { locals, shared };
            *mec = match &row.action {
                Action::Generate { template, shape: Some(shape), .. } if !vocabulary.may_call(shape.word) => {
                    let length = if let Some(bare) = shape.bare.as_ref().filter(|_| O::TAKES_BARE_LINES)
                        && let Some((mnemonic, operands)) = bare.chunks(&words)
                    {
                        bare.margin + observer.bare_line(mnemonic, operands, definition.notation)
                    } else {
                        known.fill(template, text)?;
                        let (fields, origin) = (&shape.head.fields(text)?, Origin { line: row.line, call });
                        observer.line(Line { text, fields, origin, kind: LineKind::Generated(definition.notation) });
                        text.len()
                    };
                    budget.spend_work(length + template.pieces.len());
                    budget.spend_bytes(length + 1);
                    *mec + 1
                }
                Action::Set { target, value } => {
                    let value = Value::Number(known.calculate(value)?);
                    match target.slot {
                        Slot::Local(index) => {
                            locals[index as usize] = value;
                            words.forget(index);
                        }
                        Slot::Shared(index) => shared[index as usize] = value,
                    }
                    *mec + 1
                }
                Action::Branch { condition, then, otherwise: None } if !is_in_loop => {
                    match known.calculate(condition)? {
                        0 => *mec + 1,
                        _ => definition.sequencing[*then]?,
                    }
                }
                Action::Unless { condition, to } => match known.calculate(condition)? {
                    0 => *to,
                    _ => *mec + 1,
                },
                Action::Jump { to } => *to,
                Action::Declare | Action::Nothing => *mec + 1,
                Action::Return if !is_in_loop => break,
                _ => return None,
            };
            budget.spend_step();
        }
        budget.spend_step();
        values.truncate(base);
        frames.pop().map(drop)
    }
}
