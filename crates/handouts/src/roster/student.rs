//! Who a student is, and what follows from that alone.

use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Student {
    pub name: String,
    /// Their number or account, as the list has it. Either this or the name may be empty.
    pub id: String,
    /// A roll number tells a student only within this.
    pub(super) division: String,
    /// An address for mail is no one else's, even if the student is known by a number.
    pub(super) account: String,
    pub(super) line: usize,
}

impl Student {
    /// It depends on nothing else in the list. The hash is FNV-1a, and must stay so in every release.
    pub fn seed(&self, of_the_class: u64) -> u64 {
        let bytes = of_the_class.to_le_bytes().into_iter().chain(self.identity().into_bytes());
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        // Twelve digits are still easy to type, and two students hardly ever share them.
        bytes.fold(0xCBF2_9CE4_8422_2325, mix) % 1_000_000_000_000
    }

    pub(super) fn identity(&self) -> String {
        let own = plain(if self.id.is_empty() { &self.name } else { &self.id });
        format!("{} {own}", plain(&self.division)).trim().to_string()
    }

    /// The number and the name.
    pub fn title(&self) -> String {
        [&self.division, &self.id, &self.name].iter().flat_map(|it| it.split_whitespace()).collect::<Vec<_>>().join(" ")
    }

    /// The letters and digits of the title, for the name of a file.
    pub fn stem(&self) -> String {
        const LONGEST: usize = 50;
        let title = self.title().to_lowercase();
        let words = title.split(|it: char| !it.is_alphanumeric() && !is_combining_mark(it)).filter(|it| !it.is_empty());
        words.collect::<Vec<_>>().join("_").chars().take(LONGEST).collect()
    }
}

/// What stays the same when a list is saved again, for a spreadsheet may write `007` as `7` or `7.0`.
pub(super) fn plain(text: &str) -> String {
    let text = text.trim_start_matches(['\'', '=']).trim_matches('"').to_lowercase();
    match text.strip_suffix(".0").or(text.strip_suffix(".00")).unwrap_or(&text).parse::<u128>() {
        Ok(number) => number.to_string(),
        Err(_) => text.split([' ', ',']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "),
    }
}
