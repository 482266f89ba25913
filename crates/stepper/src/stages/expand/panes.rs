//! The panes of stage 1.

use std::collections::BTreeSet;

use toolchain_machine::pane::{Breakpoint, Pane, Place, Row, Tone, or_blank};
use toolchain_machine::pane_row as row;
use toolchain_macros::{Reference, Slot};
use toolchain_source::{CallId, Origin, Span};
use toolchain_tables::Book;

use super::Expand;
use super::narration::or_null;
use super::recording::{Note, Variable, variable};
use crate::listing::Entry;

impl Expand<'_> {
    pub(super) fn all_panes(&self) -> Vec<Pane<'_>> {
        let last_notes = self.position.checked_sub(1).map_or(&[][..], |step| self.recording.notes(step));
        let called = last_notes.iter().find_map(|note| match note {
            Note::Called(call) => Some(self.definition_of(*call).index),
            _ => None,
        });
        let mut panes = vec![self.source(), self.output(), self.mdt(), self.calls()];
        panes.extend(self.tables.small_panes(self.position, called));
        panes.extend((self.book() == Book::Donovan).then(|| self.dummy_arguments()));
        panes
    }

    /// While a macro is expanded, this points at the line of its body and marks the calls that led there.
    fn source(&self) -> Pane<'_> {
        let (build, source) = (&self.subject.build, &self.subject.source);
        let row_of = |origin: Option<Origin>| source.row_of_line(origin?.line);
        let (next, last) = (row_of(self.next_origin()), row_of(self.last_origin()));
        let calls = self.next_origin().into_iter().flat_map(|origin| build.map().chain(origin));
        let calling: BTreeSet<Span> = calls.map(|call| call.origin.line).collect();
        let outermost_call = self.next_origin().and_then(|origin| source.row_of_line(build.map().root(origin)));
        let row = move |index| {
            let is_calling = matches!(source.entries[index], Entry::Line(line) if calling.contains(&line));
            let row = source.row(build, &self.subject.highlighter, index, &[]).calling_if(is_calling);
            row.current_if(next == Some(index)).fresh_if(last == Some(index))
        };
        let pane = Pane::new("Source", Place::Main, source.entries.len(), row).gutter(1);
        pane.following(next).following(last).with_companion(outermost_call)
    }

    fn output(&self) -> Pane<'_> {
        let output = &self.recording.output;
        let length = output.partition_point(|line| (line.step as usize) < self.position);
        let row = |index: usize| {
            let (line, text) = (output[index], self.recording.text(output[index].text));
            let text = self.subject.build.machine().laid_out(text, line.is_generated);
            Row::default()
                .with_cells([self.subject.highlighter.statement(text)])
                .fresh_if(self.is_last_step(line.step as usize))
                .with_origin(self.recording.steps[line.step as usize].origin)
        };
        Pane::new("Output", Place::Below, length, row).expecting(output.len()).following_end()
    }

    fn mdt(&self) -> Pane<'_> {
        let (tables, mec) = (&self.tables, self.mec());
        let (length, before) = (tables.mdt_length(self.position), tables.mdt_length(self.position.saturating_sub(1)));
        let base = tables.layout.base;
        let last =
            if length > before { Some(base + length - 1) } else { self.last_origin().and_then(|it| self.mec_at(it)) };
        let row = move |index: usize| {
            let stored = tables.mdt_row(base + index);
            let row = row![base + index].with_cells(tables.cells(stored));
            let row = row.current_if(mec == Some(base + index)).fresh_if(last == Some(base + index));
            row.for_breakpoint(Some(Breakpoint::Line(stored.line())))
        };
        let shown = if length > before { last } else { mec.or(last) };
        Pane::new(tables.mdt_name(), Place::Beside, length, row)
            .gutter(1)
            .expecting(tables.mdt_length(self.recording.steps.len()))
            .wide()
            .following(shown.map(|number| number - base))
            .following_end()
    }

    /// The stack, innermost call first, then the variables that outlive calls.
    fn calls(&self) -> Pane<'_> {
        const USUAL_ROWS: usize = 10;
        const MOST_ROWS: usize = 2_000;
        let (calls, mut rows) = (&self.subject.build.map().calls, Vec::new());
        let mut origins = std::iter::successors(self.next_origin(), |origin| Some(calls[origin.call?.index()].origin));
        while let Some((origin, call)) = origins.next().and_then(|origin| Some((origin, origin.call?))) {
            let depth = calls[call.index()].depth;
            if rows.len() > MOST_ROWS {
                rows.push(Row::across(format!("... and {depth} outer calls"), Tone::Heading));
                break;
            }
            let (name, at) = (&self.definition_of(call).name, or_blank(self.mec_at(origin)));
            let line = self.subject.build.sources().files.line_number(calls[call.index()].origin.line);
            let heading = format!("{name}: line {line}, depth {depth}, {} {at}", self.tables.mdt_name());
            let frame = [Row::across(heading, Tone::Heading)].into_iter().chain(self.frame(call).take(MOST_ROWS));
            rows.extend(frame.map(|row| row.with_origin(calls[call.index()].origin)));
        }
        let shared = self.recording.shared.iter().take_while(|(.., step)| (*step as usize) < self.position);
        for (index, (variable, name, _)) in shared.take(MOST_ROWS).enumerate() {
            rows.extend((index == 0).then(|| Row::across("Global and open-code variables".to_string(), Tone::Heading)));
            rows.push(self.variable_row("", String::new(), format!("&{}", self.recording.text(*name)), *variable));
        }
        Pane::of_rows("Calls", Place::Beside, rows)
            .expecting(if calls.is_empty() { self.recording.shared.len() } else { USUAL_ROWS })
            .following(Some(0))
    }

    fn frame(&self, call: CallId) -> impl Iterator<Item = Row> {
        let definition = self.definition_of(call);
        let spelling = move |reference| self.tables.layout.spelling(definition, reference).unwrap_or_default();
        let parameters = (0..definition.parameters.len()).map(move |index| {
            let (table, slot) = (if index == 0 { self.argument_table() } else { "" }, Slot::Local(index as u32));
            self.variable_row(
                table,
                spelling(Reference::Parameter(index)),
                definition.parameter_spelling(index),
                variable(Some(call), slot),
            )
        });
        let variables = definition.variables().enumerate().map(move |(index, (name, slot))| {
            let table = if index == 0 { "EVTAB" } else { "" };
            self.variable_row(
                table,
                spelling(Reference::Variable(index)),
                format!("&{name}"),
                variable(Some(call), slot),
            )
        });
        parameters.chain(variables)
    }

    fn variable_row(&self, table: &str, spelling: String, name: String, variable: Variable) -> Row {
        let watched = self.value(variable);
        row![table, spelling, name, or_null(&watched.value)].fresh_at(3, watched.is_fresh).named(name)
    }

    /// Donovan's ALA as it stands while a macro is being defined.
    fn dummy_arguments(&self) -> Pane<'_> {
        let definition = self.tables.opened(self.position).checked_sub(1).map(|last| self.definition(last as u32));
        let length = definition.filter(|_| self.level() > 0).map_or(0, |definition| definition.parameters.len());
        let row = move |index| {
            let spelling = definition.and_then(|it| self.tables.layout.spelling(it, Reference::Parameter(index)));
            row![or_blank(spelling), or_blank(definition.map(|it| it.parameter_spelling(index)))]
        };
        let definitions = self.subject.build.expansion().definitions.iter();
        let most_parameters = definitions.map(|definition| definition.parameters.len()).max().unwrap_or(0);
        Pane::new("ALA", Place::Minor, length, row).expecting(most_parameters)
    }
}
