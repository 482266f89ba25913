//! Wrong addresses: finding where the location counter first went astray, and why.

use toolchain_assembler::{Ic, IcRow, Operation};
use toolchain_machine::compare::{Cause, Finding, Findings, spelt_count};
use toolchain_source::{Span, StatementId};

use super::{source_of, statement_text};
use crate::Program;

/// An address that the student gives for something that a row of the IC lays out.
pub(super) struct Claim {
    /// The cell: "the address of `N`".
    pub(super) subject: String,
    /// What is laid out: "`N`".
    pub(super) thing: String,
    pub(super) row: Span,
    pub(super) ic_row: usize,
    pub(super) mine: i64,
    pub(super) right: i64,
}

/// The first row of the IC that a statement made, or the next one if it made none.
pub(super) fn ic_row_of(program: &Program, statement: StatementId) -> usize {
    program.assembly.tables.ic.partition_point(|row| row.statement < statement)
}

/// `claims` has the right addresses too: a mistake lies between the last of those and the first wrong one.
pub(super) fn check(program: &Program, mut claims: Vec<Claim>, findings: &mut Findings) {
    let ic = &program.assembly.tables.ic;
    claims.sort_by_key(|claim| claim.ic_row);
    let (mut from, mut shift_before) = (0, 0);
    for claim in claims {
        let shift = claim.mine.saturating_sub(claim.right);
        if shift != 0 {
            findings.add(Some(Cause::Shift("address", shift)), || {
                let cause = cause(program, &ic[from..claim.ic_row], shift.saturating_sub(shift_before));
                Finding {
                    reason: format!("{cause}, so {} is at {}", claim.thing, claim.right),
                    subject: claim.subject,
                    row: Some(claim.row),
                    mine: claim.mine.to_string(),
                    right: claim.right.to_string(),
                    source: ic.get(claim.ic_row).and_then(|row| source_of(program, row.statement)),
                }
            });
        }
        (from, shift_before) = (claim.ic_row, shift);
    }
}

/// Of the statements in `rows`, the one whose usual miscount gives `change`; else the last unusual one.
fn cause(program: &Program, rows: &[IcRow], change: i64) -> String {
    let statements = || rows.chunk_by(|one, next| one.statement == next.statement).rev();
    let effects = || statements().filter_map(|rows| effect(program, rows, change));
    // No miscount of the statements in between could move an address further than the words that they take.
    let moves_counter = |row: &IcRow| matches!(row.operation(), Operation::Start | Operation::Origin);
    let after_move = &rows[rows.iter().rposition(moves_counter).unwrap_or(rows.len())..];
    let words = after_move.iter().map(|row| match row.ic {
        Ic::Other(Operation::Ds, Some(size)) => program.assembly.tables.value(&size, row.lc).unwrap_or(0),
        _ => 1,
    });
    if change.saturating_abs() > words.sum()
        && !effects().any(|effect| effect.fits)
        && let Some(effect) = after_move.get(..1).and_then(|row| effect(program, row, change))
    {
        return effect.sentence;
    }
    let unusual = || effects().find(|effect| !effect.is_plain);
    match (effects().find(|effect| effect.fits).or_else(unusual), rows.iter().find(|row| row.address().is_some())) {
        (Some(effect), _) => effect.sentence,
        (None, Some(IcRow { ic: Ic::Literal(value), lc, .. })) => {
            format!("`='{value}'` is at {lc}, and each literal takes one word")
        }
        (None, Some(first)) => {
            let start = statement_text(program, first.statement);
            match rows.first().filter(|row| row.operation() == Operation::Start) {
                Some(row) => format!(
                    "`{}` puts `{start}` at {}, and each instruction takes one word",
                    statement_text(program, row.statement),
                    first.lc
                ),
                None => format!("`{start}` is at {}, and each instruction takes one word", first.lc),
            }
        }
        (None, None) => {
            effects().next().map_or("the location counter has not moved".to_string(), |effect| effect.sentence)
        }
    }
}

struct Effect {
    sentence: String,
    /// Whether a common mistake with this statement explains the change.
    fits: bool,
    /// It takes no word, and is rarely the cause unless it fits.
    is_plain: bool,
}

/// What one statement does to the location counter, unless it simply takes a word.
fn effect(program: &Program, rows: &[IcRow], change: i64) -> Option<Effect> {
    let (first, tables) = (rows.first()?, &program.assembly.tables);
    let value = first.operand().and_then(|operand| tables.value(operand, first.lc)).unwrap_or(0);
    let count = rows.len() as i64;
    let (what, fits) = match (first.operation(), first.ic) {
        (Operation::Ds, _) if value != 1 => {
            (format!("takes {}", spelt_count(value as usize, "word")), change == 1 - value || change == -value)
        }
        (_, Ic::Constant(_)) if count > 1 => {
            (format!("takes {}", spelt_count(rows.len(), "word")), change == 1 - count)
        }
        (Operation::Ltorg | Operation::End, _) if count > 1 => {
            let literals = spelt_count(rows.len() - 1, "literal");
            (format!("takes no word itself and places {literals} here"), [1, 1 - count, 2 - count].contains(&change))
        }
        (Operation::Start | Operation::Origin, _) => {
            let fits = change == 1 || change == i64::from(first.lc).saturating_sub(value);
            (format!("takes no word and sets the location counter to {value}"), fits)
        }
        (Operation::Equ | Operation::Ltorg | Operation::End, _) => ("takes no word".to_string(), change == 1),
        _ => return None,
    };
    let is_plain = what == "takes no word" || first.operation() == Operation::Start;
    Some(Effect { sentence: format!("`{}` {what}", statement_text(program, first.statement)), fits, is_plain })
}
