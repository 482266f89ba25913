//! The panes of stage 3 that every machine has.

use toolchain_machine::pane::{Breakpoint, Pane, Place, Row, Tone, or_blank};
use toolchain_machine::{Exchange, Medium, pane_row as row};
use toolchain_source::{printable, squeezed};

use super::Run;
use crate::listing::Entry;

/// The column of the listing that shows what memory holds.
const WORD_COLUMN: usize = 2;

const MOST_WAITING_SHOWN: usize = 40;

impl Run<'_> {
    pub(super) fn all_panes(&self) -> Vec<Pane<'_>> {
        let mut panes = vec![self.listing_pane()];
        panes.extend((!self.build.map().calls.is_empty()).then(|| self.calls()));
        panes.push(self.processor.registers());
        panes.extend(self.build.machine().has_input_and_output().then(|| self.input_and_output()));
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
        let address_text = address.map(|address| self.build.machine().address_text(address));
        let mut row = self.listing.row(self.build, self.highlighter, index, &[or_blank(address_text), or_blank(word)]);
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

    fn input_and_output(&self) -> Pane<'_> {
        let medium = self.build.machine().medium();
        let (length, row): (usize, Box<dyn Fn(usize) -> Row>) = match medium {
            Medium::Numbers => (self.exchanges.records().len(), Box::new(|index| self.exchange_row(index))),
            Medium::Bytes => {
                let lines = self.written_lines();
                (lines.len(), Box::new(move |index| lines[index].clone()))
            }
        };
        let waiting = &self.waiting_input()[..self.waiting_input().len().min(MOST_WAITING_SHOWN)];
        let row = move |index: usize| match index < length {
            true => row(index),
            false => Row::across(format!("to be read: {}", medium.write(waiting)), Tone::Heading),
        };
        let pane = Pane::new("Input and output", Place::Beside, length + usize::from(!waiting.is_empty()), row);
        pane.expecting(usize::from(u16::MAX)).following_end()
    }

    fn exchange_row(&self, index: usize) -> Row {
        let exchanges = self.exchanges.records();
        let row = match &exchanges[index].1 {
            Exchange::Read { target, value } => row![format!("{target}? {value}")],
            Exchange::Printed(value) => row![format!("{value} ")],
        };
        row.fresh_if(self.last_exchange().is_some() && index + 1 == exchanges.len())
    }

    /// The bytes that have been written, as lines of text.
    fn written_lines(&self) -> Vec<Row> {
        let written = self.exchanges.records().iter().filter_map(|(_, exchange)| match exchange {
            Exchange::Printed(byte) => Some(*byte as u8),
            Exchange::Read { .. } => None,
        });
        let written: Vec<u8> = written.collect();
        let lines = written.split_inclusive(|byte| *byte == b'\n').map(|line| line.strip_suffix(b"\n").unwrap_or(line));
        // The blank at the end keeps a line of digits from being lined up like a number.
        let mut rows: Vec<Row> =
            lines.map(|line| row![format!("{} ", printable(&String::from_utf8_lossy(line)))]).collect();
        let last = rows.pop().map(|row| row.fresh_if(matches!(self.last_exchange(), Some(Exchange::Printed(_)))));
        rows.into_iter().chain(last).collect()
    }
}
