//! Giving symbols their values. An `EQU` that refers forward waits until what it needs has been defined.

use toolchain_expressions::{Base, Mistake, Value, cycles};

use super::scope::Evaluated;
use super::{Passes, RowKind, SymbolKind};

impl Passes<'_> {
    /// Sets a value, and then that of each `EQU` that was waiting only for it.
    pub(super) fn define(&mut self, symbol: usize, value: Value, known_at: usize) {
        let mut next = Some((symbol, value));
        let mut ready = Vec::new();
        while let Some((symbol, value)) = next.take() {
            let entry = &mut self.assembly.symbols[symbol];
            entry.block = match value.base() {
                Some(Base::Block(block)) => Some(block),
                Some(Base::Section) => Some(0),
                _ => None,
            };
            (entry.value, entry.known_at) = (Some(value), known_at);
            ready.extend(self.waiting.settle(symbol as u32));
            while next.is_none()
                && let Some(waiter) = ready.pop().map(|waiter| waiter as usize)
            {
                next = self.operand_of(waiter).and_then(|operand| operand.value.ok()?).map(|value| (waiter, value));
            }
        }
    }

    fn operand_of(&self, equate: usize) -> Option<Evaluated> {
        let row = &self.assembly.rows[self.assembly.symbols[equate].row];
        (row.kind != RowKind::Faulty).then(|| self.evaluate(row, self.read(row.statement).1.operands))
    }

    fn without_value(&self, operand: &Evaluated) -> Vec<usize> {
        operand.symbols().filter(|symbol| self.assembly.symbols[*symbol].value.is_none()).collect()
    }

    /// A mistake in the operand is left for pass 2 to report.
    pub(super) fn equate(&mut self, symbol: usize, known_at: usize) {
        let Some(operand) = self.operand_of(symbol) else { return };
        match operand.value {
            Ok(Some(value)) => self.define(symbol, value, known_at),
            _ => {
                let awaited = self.without_value(&operand);
                self.waiting.wait(symbol as u32, awaited.into_iter().map(|other| other as u32));
            }
        }
    }

    /// Tries the open `EQU`s again, because a distance between two blocks is known only once those are placed.
    pub(super) fn settle_equates(&mut self, section: usize) {
        let is_open = |passes: &Self, index: usize| {
            let symbol = &passes.assembly.symbols[index];
            symbol.kind == SymbolKind::Equate && symbol.value.is_none()
        };
        let (symbols, end) = (self.assembly.sections[section].symbols.clone(), self.assembly.rows.len());
        self.waiting = Default::default();
        for symbol in symbols.clone() {
            if is_open(self, symbol) {
                self.equate(symbol, end);
            }
        }
        let awaited = |symbol: usize| Some((symbol, *self.without_value(&self.operand_of(symbol)?).first()?));
        for cycle in cycles(symbols.filter(|symbol| is_open(self, *symbol)).filter_map(awaited).collect()) {
            let names: Vec<&str> = cycle.iter().map(|symbol| self.assembly.symbols[*symbol].name.as_str()).collect();
            self.report(self.assembly.symbols[cycle[0]].statement, Mistake::cycle(&names));
        }
    }
}
