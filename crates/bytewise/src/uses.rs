//! Where each symbol is used, for a cross-reference.

use toolchain_machine::Source;
use toolchain_machine::table::Cell;
use toolchain_source::StatementId;

/// Pairs of a symbol's number and a line's, in order.
pub struct LinesOfUse(Vec<(usize, usize)>);

impl LinesOfUse {
    pub fn new(source: Source, uses: &[(usize, StatementId)]) -> LinesOfUse {
        let mut uses: Vec<_> = uses.iter().map(|(symbol, at)| (*symbol, source.line_number(*at))).collect();
        uses.sort_unstable();
        uses.dedup();
        LinesOfUse(uses)
    }

    pub fn of(&self, symbol: usize) -> Cell {
        let from_its_first = &self.0[self.0.partition_point(|(own, _)| *own < symbol)..];
        Cell::Numbers(from_its_first.iter().take_while(|(own, _)| *own == symbol).map(|(_, line)| *line).collect())
    }
}
