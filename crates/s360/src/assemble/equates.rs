//! Giving symbols their values. An `EQU` that refers forward waits until what it needs has been defined.

use toolchain_expressions::{Mistake, Value, cycles};
use toolchain_source::StatementId;

use super::scope::{Evaluated, Spot};
use super::{Passes, RowKind, SymbolKind};

impl Passes<'_> {
    /// Sets a value and a length, and then those of each `EQU` that was waiting only for it.
    pub(super) fn define(&mut self, symbol: usize, value_and_length: (Value, u32), known_at: StatementId) {
        let mut defined = vec![(symbol, value_and_length)];
        while let Some((symbol, (value, length))) = defined.pop() {
            let entry = &mut self.assembly.symbols[symbol];
            (entry.value, entry.length, entry.known_at) = (Some(value), length, known_at);
            for waiter in self.waiting.settle(symbol as u32).into_iter().map(|waiter| waiter as usize) {
                let operand = self.operand_of(waiter);
                defined.extend(operand.and_then(|it| Some((waiter, (it.value.ok()??, it.length)))));
            }
        }
    }

    fn operand_of(&self, equate: usize) -> Option<Evaluated> {
        let row = &self.assembly.rows[self.assembly.symbols[equate].row];
        let (text, statement) = self.read(row.statement);
        let spot = Spot { statement: row.statement, counter: row.address };
        (row.kind != RowKind::Faulty).then(|| self.evaluate(spot, statement.operand_field(text)))
    }

    fn without_value(&self, operand: &Evaluated) -> Vec<usize> {
        let symbols = operand.names.iter().filter_map(|(symbol, _)| *symbol);
        symbols.filter(|symbol| self.assembly.symbols[*symbol].value.is_none()).collect()
    }

    /// A mistake in the operand is left for pass 2 to report.
    pub(super) fn equate(&mut self, symbol: usize, statement: StatementId) {
        let Some(operand) = self.operand_of(symbol) else { return };
        match operand.value {
            Ok(Some(value)) => self.define(symbol, (value, operand.length), statement),
            _ => {
                let awaited = self.without_value(&operand);
                self.waiting.wait(symbol as u32, awaited.into_iter().map(|other| other as u32));
            }
        }
    }

    pub(super) fn report_cycles(&mut self) {
        let symbols = &self.assembly.symbols;
        let is_open = |index: &usize| symbols[*index].kind == SymbolKind::Equate && symbols[*index].value.is_none();
        let awaited = |symbol: usize| Some((symbol, *self.without_value(&self.operand_of(symbol)?).first()?));
        for cycle in cycles((0..symbols.len()).filter(is_open).filter_map(awaited).collect()) {
            let names: Vec<&str> = cycle.iter().map(|symbol| self.assembly.symbols.name(*symbol)).collect();
            self.report(self.assembly.symbols[cycle[0]].statement, Mistake::cycle(&names));
        }
    }
}
