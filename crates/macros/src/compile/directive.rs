//! The operands of each expansion-time statement.

use std::ops::Range;

use toolchain_lexer::{Fields, name_length, quoted_end};
use toolchain_source::{Advice, Code, Fix};

use super::expression::{bad, unexpected};
use super::scope::{declared_by, without_ampersand};
use super::template::{LineCompiler, Style};
use crate::definition::{Action, Expression, Notation, Reference, Target};
use crate::problem::Problem;
use crate::vocabulary::{Directive, Statement};

/// The row that a block's statement goes to is filled in when the block closes.
const LATER: usize = 0;

/// The sequencing symbols in the operands of `AIF` or `AGO`, each with its dot.
pub(super) fn jump_targets(text: &str, operands: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let dots = text[operands.clone()].match_indices('.').map(move |(at, _)| operands.start + at);
    let mut previous = None;
    // A dot in the condition or in a remark names nothing.
    dots.map(|dot| dot..dot + 1 + name_length(&text[dot + 1..])).filter(move |symbol| {
        let before = text[previous.unwrap_or(operands.start)..symbol.start].trim_matches([' ', '\t', ',']);
        let is_target = match previous {
            None => {
                before.is_empty()
                    || before.ends_with(')')
                    || !text[operands.clone()].starts_with('(') && text[..symbol.start].ends_with([' ', '\t', ','])
            }
            Some(_) => before.eq_ignore_ascii_case("ELSE"),
        };
        previous = (is_target && symbol.len() > 1).then_some(symbol.end).or(previous);
        previous == Some(symbol.end)
    })
}

impl LineCompiler<'_> {
    pub(super) fn directive(&mut self, directive: Directive, statement: &Statement) -> Result<Action, Problem> {
        let Fields { label, operation, operands, .. } = statement.fields.clone();
        let needs = |what: &str| bad(operation.clone(), format!("`{}` needs {what}", directive.name()));
        let declared = declared_by(self.text, statement);
        Ok(match directive {
            Directive::Lcl | Directive::Gbl if declared.is_empty() => return Err(needs("a variable, such as `&I`")),
            Directive::Lcl | Directive::Gbl => {
                declared.iter().for_each(|name| drop(self.target(name.range.clone())));
                Action::Declare
            }
            Directive::Set => {
                let target = self.target(label).ok_or_else(|| needs("a variable in front of it: `&I SET &I+1`"))?;
                Action::Set { target, value: self.operand_expression(operands)? }
            }
            Directive::Aif => {
                let condition = self.expression(operands.clone())?;
                let (then, mut end) = self.jump_target(condition.range.end..operands.end)?;
                let rest = self.text[end..operands.end].trim_start_matches([' ', '\t', ',']);
                let mut otherwise = None;
                if rest[..name_length(rest)].eq_ignore_ascii_case("ELSE") {
                    let target = self.jump_target(operands.end - rest.len() + "ELSE".len()..operands.end)?;
                    (otherwise, end) = (Some(target.0), target.1);
                }
                self.expect_remark(end..operands.end)?;
                Action::Aif { condition, then, otherwise }
            }
            Directive::Ago => {
                let (symbol, end) = self.jump_target(operands.clone())?;
                self.expect_remark(end..operands.end)?;
                Action::Ago(symbol)
            }
            Directive::If | Directive::While => {
                Action::JumpUnless { condition: self.operand_expression(operands)?, to: LATER }
            }
            Directive::Rept => Action::Rept { count: self.operand_expression(operands)?, end: LATER },
            Directive::Irp => {
                let name = declared.first().map(|name| name.range.clone()).unwrap_or_default();
                let target = self.target(name.clone()).ok_or_else(|| needs("a variable and a list: `IRP &X, A, B`"))?;
                let after = self.text[name.end..operands.end].trim_start();
                let list = after.strip_prefix(',').unwrap_or(after);
                // `IRP &LIST` goes through the items of the parameter itself.
                let list = if after.is_empty() { name } else { operands.end - list.len()..operands.end };
                Action::Irp { target, list: self.template(list, Style::Word), end: LATER }
            }
            Directive::Mnote if operands.is_empty() => return Err(needs("a message in quotes")),
            Directive::Mnote => {
                let open = self.text[operands.clone()].find(['\'', '"']).map(|at| operands.start + at);
                let close = |open: usize| match self.text[open + 1..operands.end].rfind(&self.text[open..=open]) {
                    Some(length) if self.definition.notation != Notation::Beck => Some(open + length + 2),
                    _ => quoted_end(&self.text[..operands.end], open),
                };
                let message = open.and_then(|open| Some(open + 1..close(open)? - 1)).unwrap_or(operands);
                Action::Mnote(self.template(message, Style::Quoted))
            }
            Directive::Else | Directive::Endw => self.expect_end(operands).map(|()| Action::Jump { to: LATER })?,
            Directive::Endif | Directive::Anop => self.expect_end(operands).map(|()| Action::Nothing)?,
            Directive::Mexit => self.expect_end(operands).map(|()| Action::Return)?,
            // `MEND NAME` is a habit from other assemblers, and can mean nothing else.
            Directive::Mend | Directive::Endm | Directive::Macro | Directive::Pattern => Action::Return,
        })
    }

    fn target(&mut self, range: Range<usize>) -> Option<Target> {
        let name = without_ampersand(&self.text[range.clone()]);
        let (reference, slot) = self.look_up(name)?;
        self.references.push((range, reference));
        Some(Target { name: name.into(), slot })
    }

    fn operand_expression(&mut self, operands: Range<usize>) -> Result<Expression, Problem> {
        let expression = self.expression(operands.clone())?;
        self.expect_end(expression.range.end..operands.end)?;
        Ok(expression)
    }

    /// Only in Beck's notation may a remark follow without a comment sign.
    fn expect_end(&self, part: Range<usize>) -> Result<(), Problem> {
        let rest = self.text[part.clone()].trim();
        let is_remark = self.definition.notation == Notation::Beck && !rest.starts_with([')', '=', '<', '>', '!']);
        if rest.is_empty() || is_remark { Ok(()) } else { Err(unexpected(self.text, part)) }
    }

    /// Nothing else can follow the target of a jump, so in any notation words there are a remark.
    fn expect_remark(&self, part: Range<usize>) -> Result<(), Problem> {
        let rest = &self.text[part.clone()];
        let is_remark = rest.starts_with([' ', '\t']) && rest.trim_start().starts_with(char::is_alphabetic);
        if is_remark { Ok(()) } else { self.expect_end(part) }
    }

    /// The sequencing symbol that starts `part`, as an index into SSNTAB, and where it ends.
    fn jump_target(&mut self, part: Range<usize>) -> Result<(usize, usize), Problem> {
        let rest = self.text[part.clone()].trim_start_matches([' ', '\t', ',']);
        let start = part.end - rest.len();
        let name = rest.strip_prefix('.').map_or("", |name| &name[..name_length(name)]);
        let range = start..start + 1 + name.len();
        let Some(symbol) = self.definition.sequencing.position(name) else {
            let word = &rest[..name_length(rest)];
            return Err(match word {
                "" if !rest.is_empty() => unexpected(self.text, part),
                "" => bad(0..0, "this jump names no sequencing symbol").help("add its target, such as `.NEXT`"),
                _ => Problem::new(
                    Code::UndefinedSequencingSymbol,
                    start..start + word.len(),
                    format!("`{word}` is not a sequencing symbol"),
                )
                .help(Advice::new(
                    format!("write `.{word}`, here and on the statement to jump to"),
                    [Fix::Write(format!(".{word}"))],
                )),
            });
        };
        self.references.push((range.clone(), Reference::Sequencing(symbol)));
        Ok((symbol, range.end))
    }
}
