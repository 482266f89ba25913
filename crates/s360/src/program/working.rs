//! How the assembler came to an address or a displacement, in words.

use toolchain_machine::compare::quoted;
use toolchain_source::count_of;

use super::Program;
use crate::assemble::{Reach, Row, RowKind};

impl Program {
    /// How an operand got its base and its displacement.
    pub(crate) fn working(&self, reach: &Reach) -> String {
        let (text, _) = self.statement_of(&self.assembly.rows[reach.row]);
        let (name, target) = (quoted(&text[reach.expression.clone()]), reach.target);
        let entry = reach.base.map(|index| &self.assembly.base_entries[index]);
        let Some((register, contents)) = entry.and_then(|it| Some((it.register, it.contents.as_ref()?.constant)))
        else {
            return format!("{name} is absolute and below 4096, so it needs no base");
        };
        let base = if reach.has_rival { format!("the nearest base, {register},") } else { format!("base {register}") };
        let displacement = target - contents;
        format!(
            "{name} is at {target} and {base} holds {contents}, so the displacement is {target} − {contents} = {displacement}"
        )
    }

    /// Why bytes were left out before a row, if any were.
    pub(crate) fn alignment_of(&self, row: &Row) -> Option<String> {
        let what = match (row.kind, self.assembly.datum_of(row)) {
            _ if row.skipped == 0 => return None,
            (RowKind::Pool | RowKind::Literal(_), _) => {
                "a literal pool starts on a doubleword, a multiple of 8".to_string()
            }
            (_, Some(datum)) => {
                format!("`{}` starts at a multiple of {}", quoted(&self.text_of(row)), datum.size.boundary)
            }
            (_, None) => "an instruction starts at an even address".to_string(),
        };
        Some(format!("{what}, so LC is aligned from {} to {}", row.address - row.skipped, row.address))
    }

    /// Why the row with this index is where it is.
    pub(crate) fn rule_for_address(&self, index: usize) -> String {
        /// The statement that decides an address is looked for this far back.
        const ROWS_SEARCHED: usize = 100;
        for (distance, row) in self.assembly.rows[..=index].iter().rev().take(ROWS_SEARCHED).enumerate() {
            let text = || quoted(&self.text_of(row));
            if row.kind == RowKind::Origin {
                return format!("`{}` sets LC to {}", text(), row.address);
            }
            if distance > 0 && row.size > 0 {
                let format = self
                    .statement_of(row)
                    .1
                    .operation
                    .and_then(|it| it.mnemonic())
                    .filter(|_| matches!(row.kind, RowKind::Instruction(_)));
                let format =
                    format.map_or(String::new(), |mnemonic| format!(", as its format is {}", mnemonic.form().format()));
                return format!(
                    "before it, `{}` starts at {} and takes {}{format}",
                    text(),
                    row.address,
                    count_of(row.size, "byte")
                );
            }
            if let Some(alignment) = self.alignment_of(row) {
                return alignment;
            }
        }
        "nothing that takes room comes just before it, and only such statements move LC".to_string()
    }
}
