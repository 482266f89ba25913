//! The parts of a worked solution.

use toolchain_machine::table::{Feature, Phase, Table};

/// The tables that one phase fills, without those that only repeat others.
#[non_exhaustive]
pub struct Section<'a, 'table> {
    pub heading: &'static str,
    pub filled: Vec<&'a Table<'table>>,
    /// The names of the tables that have no rows.
    pub empty: Vec<String>,
}

pub fn sections<'a, 'table>(tables: &'a [Table<'table>]) -> impl Iterator<Item = Section<'a, 'table>> {
    tables.chunk_by(|one, next| one.kind.phase == next.kind.phase).map(|phase| {
        let shown = phase.iter().filter(|table| !table.kind.has(Feature::RepeatsOthers));
        let (empty, filled): (Vec<_>, Vec<_>) = shown.partition(|table| table.rows().next().is_none());
        let empty = empty.iter().map(|table| table.kind.key.to_uppercase()).collect();
        Section { heading: heading(phase[0].kind.phase), filled, empty }
    })
}

fn heading(phase: Phase) -> &'static str {
    match phase {
        Phase::Definitions => "Macro processor: the definitions",
        Phase::Calls => "Macro processor: the calls",
        Phase::PassOne => "Assembler: pass I",
        Phase::Loading => "Loader",
        Phase::Running => "Run",
        Phase::Stepping => "The working",
        _ => "Assembler: pass II",
    }
}
