//! The rows that courses keep in their intermediate code.

use toolchain_assembler::{Ic, IcRow, Operation};
use toolchain_machine::compare::pairs;
use toolchain_readers::WrittenRow;

/// How `LTORG` or `END` is listed together with the literals that it places.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pool {
    AfterDirective,
    NoLiterals,
    BeforeDirective,
    NoDirective,
}

impl Pool {
    fn assumption(self, directive: &str) -> Option<String> {
        match self {
            Pool::AfterDirective => None,
            Pool::NoLiterals => Some(format!("pass II takes the literals of `{directive}` from LITTAB")),
            Pool::BeforeDirective => Some(format!("the literals of `{directive}` come before its own row")),
            Pool::NoDirective => Some(format!("the rows of its literals stand for `{directive}`")),
        }
    }
}

/// One choice of rows, as places in the right IC.
pub(super) struct Layout {
    pub(super) rows: Vec<usize>,
    pub(super) assumptions: Vec<String>,
}

/// The layouts that `mine` may be in. Those nearest to it in length come first.
pub(super) fn layouts(ic: &[IcRow], mine: &[WrittenRow], has_lc_column: bool) -> Vec<Layout> {
    let may_be_absent = |operation| match operation {
        Operation::Equ => true,
        Operation::Start | Operation::Origin | Operation::Ds => has_lc_column,
        _ => false,
    };
    let is_absent =
        |operation: &Operation| may_be_absent(*operation) && mine.iter().all(|row| row.operation != *operation);
    let absent: Vec<Operation> = Operation::all().filter(is_absent).collect();
    let styles = [Pool::AfterDirective, Pool::NoLiterals, Pool::BeforeDirective, Pool::NoDirective];
    let mut layouts: Vec<Layout> = Vec::new();
    for (at_ltorg, at_end) in pairs(styles, styles) {
        let rows = rows_kept(ic, &absent, at_ltorg, at_end);
        if layouts.iter().all(|layout| layout.rows != rows) {
            let assumptions = at_ltorg.assumption("LTORG").into_iter().chain(at_end.assumption("END")).collect();
            layouts.push(Layout { rows, assumptions });
        }
    }
    layouts.sort_by_key(|layout| (layout.rows.len().abs_diff(mine.len()), layout.assumptions.len()));
    layouts
}

fn rows_kept(ic: &[IcRow], absent: &[Operation], at_ltorg: Pool, at_end: Pool) -> Vec<usize> {
    let (mut rows, mut first) = (Vec::new(), 0);
    for group in ic.chunk_by(|_, next| matches!(next.ic, Ic::Literal(_))) {
        let (operation, literals) = (group[0].operation(), first + 1..first + group.len());
        let pool = if operation == Operation::Ltorg { at_ltorg } else { at_end };
        let is_replaced = pool == Pool::NoDirective
            && (operation == Operation::Ltorg || operation == Operation::End && !literals.is_empty());
        let own = (!is_replaced && !absent.contains(&operation)).then_some(first);
        match pool {
            Pool::NoLiterals => rows.extend(own),
            // Without an `END`, the last pool follows an ordinary statement.
            Pool::BeforeDirective if matches!(operation, Operation::Ltorg | Operation::End) => {
                rows.extend(literals.chain(own))
            }
            _ => rows.extend(own.into_iter().chain(literals)),
        }
        first += group.len();
    }
    rows
}
