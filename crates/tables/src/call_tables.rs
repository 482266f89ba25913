//! The tables that each call fills.

use toolchain_machine::table::{Cell, Table};
use toolchain_machine::table_row as row;
use toolchain_macros::{Definition, Value};

use crate::{Book, MacroTable, MacroTables, MdtLayout};

/// A parameter or variable of one call.
struct Entry<'a> {
    call: usize,
    definition: &'a Definition,
    index: usize,
    name: &'a str,
    value: &'a Value,
}

impl<'a> MacroTables<'a> {
    fn each_call(self) -> impl Iterator<Item = (usize, &'a Definition)> {
        let (definitions, calls) = (&self.expansion.definitions, &self.source.map.calls);
        calls.iter().take(self.calls.count()).map(|call| &*definitions[call.definition as usize]).enumerate()
    }

    fn entries(self, are_variables: bool) -> impl Iterator<Item = Entry<'a>> {
        self.each_call().flat_map(move |(call, definition)| {
            let (names, values): (Vec<&str>, _) = match are_variables {
                true => (definition.variables().map(|(name, _)| name).collect(), self.calls.variables(call)),
                false => (definition.parameters.names().collect(), self.calls.arguments(call)),
            };
            let entry = move |(index, (name, value))| Entry { call: call + 1, definition, index, name, value };
            names.into_iter().zip(values).enumerate().map(entry)
        })
    }

    pub(crate) fn call_table(self, name: MacroTable) -> Table<'a> {
        let entries = move || self.entries(matches!(name, MacroTable::Evtab | MacroTable::Evt));
        match name {
            MacroTable::Apt | MacroTable::Evt => {
                Table::new(name.kind(), &["call", "macro", "name", "value"], move || {
                    entries().map(|entry| row![entry.call, &*entry.definition.name, entry.name, entry.value])
                })
            }
            MacroTable::Ala => {
                Table::new(name.kind(), &["call", "macro", "index", "argument"], move || self.argument_lists())
            }
            _ => Table::new(name.kind(), &["call", "macro", "index", "value"], move || {
                entries()
                    .map(move |entry| row![entry.call, &*entry.definition.name, entry.index + self.base, entry.value])
            }),
        }
    }

    /// Donovan's ALA holds the parameters while a macro is defined, and the arguments while it is expanded.
    fn argument_lists(self) -> impl Iterator<Item = Vec<Cell>> {
        let layout = MdtLayout::new(Book::Donovan, self.base);
        let list = move |call: Option<usize>, definition: &'a Definition| {
            let mut order: Vec<usize> = (0..definition.parameters.len()).collect();
            order.sort_by_key(|index| layout.parameter_number(definition, *index));
            order.into_iter().map(move |index| {
                let argument = match call {
                    Some(call) => Cell::from(&self.calls.arguments(call)[index]),
                    None => definition.parameter_spelling(index).into(),
                };
                row![call.map(|call| call + 1), &*definition.name, layout.parameter_number(definition, index), argument]
            })
        };
        let defined = self.expansion.definitions.iter().flat_map(move |definition| list(None, definition));
        defined.chain(self.each_call().flat_map(move |(call, definition)| list(Some(call), definition)))
    }
}
