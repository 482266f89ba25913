//! A deck as lines of text, one for each card. Its numbers are decimal, and only the bytes are hexadecimal.

use toolchain_bytewise::hex;

use super::{Deck, Mark};

const MOST_BYTES_ON_A_CARD: u32 = 16;
/// It stands for the name of a program that has none.
pub(super) const UNNAMED: &str = "-";
/// It ends a TXT card whose bytes are no instructions.
pub(super) const DATA: &str = "DATA";

impl Deck {
    /// The program has the ID 1, and its external names those from 2 on.
    pub(crate) fn cards(&self) -> impl Iterator<Item = String> {
        let name = if self.name.is_empty() { UNNAMED } else { &self.name };
        let section = format!("ESD {name} SD 1 {} {}", self.start, self.bytes.len());
        let entries = self.entries.iter().map(|(name, address)| format!("ESD {name} LD 1 {address}"));
        let externals = self.externals.iter().zip(2..).map(|(name, id)| format!("ESD {name} ER {id}"));
        let relocations = self.relocations_in(self.addresses()).map(|it| {
            let (id, sign) = (it.external.map_or(1, |index| index + 2), if it.is_subtracted { '-' } else { '+' });
            format!("RLD {id} {} {sign} {}", it.length, it.address)
        });
        let presets: String = self.presets.iter().map(|(register, value)| format!(" R{register}={value}")).collect();
        let end = format!("END {}{presets}", self.entry);
        [section].into_iter().chain(entries).chain(externals).chain(self.text_cards()).chain(relocations).chain([end])
    }

    fn text_cards(&self) -> impl Iterator<Item = String> {
        let mut pieces = self.pieces().peekable();
        std::iter::from_fn(move || {
            let first = pieces.next()?;
            let (mut end, mut text) = (first.addresses().end, hex(self.bytes_at(first.addresses())));
            let fits = |end: u32, length: u32| end + length - first.address <= MOST_BYTES_ON_A_CARD;
            while let Some(next) =
                pieces.next_if(|it| it.address == end && it.mark == first.mark && fits(end, it.length))
            {
                end += next.length;
                text.extend([" ", &hex(self.bytes_at(next.addresses()))]);
            }
            let kind = if first.mark == Mark::Data { DATA } else { "" };
            Some(format!("TXT {} {} {text} {kind}", first.address, end - first.address).trim_end().to_string())
        })
    }
}
