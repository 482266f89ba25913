//! Definitions that refer forward, as the symbol table of a multi-pass assembler keeps them.

use std::collections::{BTreeMap, HashMap, HashSet};

/// Symbols, by their numbers, that cannot be worked out until others have been.
#[derive(Debug, Default)]
pub struct WaitingList {
    /// For each waiting symbol, how many of its terms still have no value.
    missing: HashMap<u32, usize>,
    /// For each symbol without a value, those that wait for it.
    dependents: HashMap<u32, Vec<u32>>,
}

impl WaitingList {
    pub fn wait(&mut self, symbol: u32, awaited: impl IntoIterator<Item = u32>) {
        for other in awaited {
            *self.missing.entry(symbol).or_default() += 1;
            self.dependents.entry(other).or_default().push(symbol);
        }
    }

    /// Notes that `symbol` has its value, and gives the symbols that have nothing more to wait for.
    pub fn settle(&mut self, symbol: u32) -> Vec<u32> {
        let mut dependents = self.dependents.remove(&symbol).unwrap_or_default();
        dependents.retain(|dependent| {
            self.missing.get_mut(dependent).is_some_and(|missing| {
                *missing -= 1;
                *missing == 0
            })
        });
        dependents
    }
}

/// The groups of symbols that wait for each other in a circle. `waits_for` has one awaited symbol for each that waits.
pub fn cycles(waits_for: BTreeMap<usize, usize>) -> Vec<Vec<usize>> {
    let mut seen = HashSet::new();
    let cycle_from = |first: &usize| {
        let chain = std::iter::successors(Some(*first), |symbol| waits_for.get(symbol).copied());
        let chain: Vec<usize> = chain.take_while(|symbol| seen.insert(*symbol)).collect();
        let again = waits_for.get(chain.last()?)?;
        Some(chain[chain.iter().position(|symbol| symbol == again)?..].to_vec())
    };
    waits_for.keys().filter_map(cycle_from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_symbol_is_ready_when_its_last_term_is() {
        let mut list = WaitingList::default();
        list.wait(0, [1, 2, 1]);
        assert_eq!([list.settle(1), list.settle(2), list.settle(2)], [vec![], vec![0], vec![]]);
    }
}
