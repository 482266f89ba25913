//! The panes of stage 3 that every machine has.

use toolchain_machine::pane::{Breakpoint, Pane, Place, Row, Tone, or_blank};
use toolchain_machine::{Exchange, pane_row as row};
use toolchain_source::squeezed;

use super::Run;
use crate::listing::Entry;

/// The column of the listing that shows what memory holds.
const WORD_COLUMN: usize = 2;

impl Run<'_> {
    pub(super) fn all_panes(&self) -> Vec<Pane<'_>> {
        let mut panes = vec![self.listing_pane()];
        panes.extend((!self.build.map().calls.is_empty()).then(|| self.calls()));
        panes.extend([self.processor.registers(), self.exchanges()]);
        panes.extend(self.processor.memory_panes());
        panes
    }

    fn listing_pane(&self) -> Pane<'_> {
        let is_running = self.can_run() && !self.processor.has_stopped();
        let next = self.listing.row_of_address(self.processor.pc()).filter(|_| is_running);
        let last = self.processor.last_address().and_then(|address| self.listing.row_of_address(address));
        let row = move |index| self.listing_row(index).current_if(next == Some(index)).fresh_if(last == Some(index));
        let pane = Pane::new("Listing", Place::Main, self.listing.entries.len(), row)
            .gutter(2)
            .following(next)
            .following(last);
        let pane = if self.can_run() { pane } else { pane.following(self.listing.first_error()) };
        pane.sparing((!self.build.is_object_file()).then_some(WORD_COLUMN))
    }

    fn listing_row(&self, index: usize) -> Row {
        let address = match self.listing.entries[index] {
            Entry::Word(address) => Some(address),
            _ => self.listing.part(self.build, index).and_then(|part| part.address),
        };
        let in_memory = address.filter(|address| self.listing.row_of_address(*address) == Some(index));
        let word = in_memory.map(|address| self.processor.word_text(address));
        let mut row = self.listing.row(self.build, self.highlighter, index, &[or_blank(address), or_blank(word)]);
        if let Some(text) = in_memory.and_then(|address| self.processor.disassembled(address))
            && let Some(source) = row.cells.last_mut()
        {
            *source = self.highlighter.statement(text);
        }
        row.right_aligned_at(WORD_COLUMN)
            .fresh_at(WORD_COLUMN, address.is_some() && address == self.processor.stored_address())
    }

    /// The calls that generated the next instruction, innermost first.
    fn calls(&self) -> Pane<'_> {
        const MOST_SHOWN: usize = 100;
        let (map, files) = (self.build.map(), &self.build.sources().files);
        let chain = self
            .statement()
            .filter(|_| !self.processor.has_stopped())
            .into_iter()
            .flat_map(|id| map.chain(map.origin(id)));
        let rows = chain.take(MOST_SHOWN).map(|call| {
            let line = call.origin.line;
            let text = self.highlighter.statement(squeezed(files.text(line)));
            row![files.line_number(line)].with_cells([text]).for_breakpoint(Some(Breakpoint::Line(line)))
        });
        Pane::of_rows("From the call", Place::Below, rows.collect()).gutter(1).expecting(2)
    }

    fn exchanges(&self) -> Pane<'_> {
        const MOST_WAITING_SHOWN: usize = 40;
        let (exchanges, is_fresh) = (self.exchanges.records(), self.last_exchange().is_some());
        let row = move |index: usize| {
            let row = match exchanges.get(index).map(|(_, exchange)| exchange) {
                Some(Exchange::Read { target, value }) => row![format!("{target}? {value}")],
                Some(Exchange::Printed(value)) => row![format!("{value} ")],
                None => {
                    let values: Vec<String> =
                        self.waiting_input().iter().take(MOST_WAITING_SHOWN).map(i64::to_string).collect();
                    Row::across(format!("to be read: {}", values.join(" ")), Tone::Heading)
                }
            };
            row.fresh_if(is_fresh && index + 1 == exchanges.len())
        };
        let length = exchanges.len() + usize::from(!self.waiting_input().is_empty());
        Pane::new("Input and output", Place::Beside, length, row).expecting(usize::from(u16::MAX)).following_end()
    }
}
