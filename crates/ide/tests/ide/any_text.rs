//! Whatever is typed and wherever the cursor is, every question has an answer, and its places are in the text.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use toolchain_examples::EXAMPLES;
use toolchain_ide::Position;

use crate::check::Editor;

const PIECES: &[&str] = &[
    "&",
    "&&",
    "%",
    "%1",
    ".",
    "$",
    "'",
    "‘",
    "=",
    "+",
    ",",
    "(",
    "->",
    ":",
    ";",
    " ",
    "\t",
    "\n",
    "\r\n",
    "\r",
    "**",
    "\u{200b}",
    "\u{2028}",
    "😀",
    "é",
    "İ",
    "\nMACRO\n",
    "\nMEND\n",
    "\nIF (1)\n",
    " MACRO ",
    "\n;; memory: ",
    "\x1a",
];

fn ask_everything(editor: &Editor, positions: impl Iterator<Item = u32>) {
    let analysis = &editor.analysis;
    for message in analysis.messages() {
        editor.text(message.location);
        message.fixes.iter().for_each(|fix| drop(editor.after(&fix.edits)));
    }
    let tokens: Vec<_> = analysis.tokens(0).map(|(token, _)| token).collect();
    assert!(tokens.windows(2).all(|pair| pair[0].from < pair[0].to && pair[0].to <= pair[1].from));
    for item in analysis.outline(0) {
        assert!(item.extent.from <= item.name_location.from && item.name_location.to <= item.extent.to, "{item:?}");
    }
    analysis.folds(0).iter().for_each(|fold| drop(editor.text(fold.extent)));
    analysis.addresses(0).iter().for_each(|(place, _)| drop(editor.text(*place)));
    for position in positions.map(|offset| Position { file: 0, offset }) {
        let places = [
            analysis.hover(position).map(|hover| hover.location),
            analysis.completions(position).map(|completions| completions.replaced),
            analysis.definition(position),
        ];
        places.into_iter().flatten().for_each(|place| drop(editor.text(place)));
        analysis.signature(position);
        if position.offset % 4 == 0 {
            analysis.rename(position, "Z9").iter().for_each(|edits| drop(editor.after(edits)));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_example_that_is_being_edited(example: Index, edits in prop::collection::vec((any::<Index>(), 0..12_usize, select(PIECES)), 1..6)) {
        let (mut text, mut cursors) = (example.get(EXAMPLES).source.to_string(), vec![u32::MAX]);
        for (place, deleted, piece) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + deleted.saturating_sub(5).pow(2)), piece);
            let cursor = text[..start].encode_utf16().count() as u32;
            cursors.extend(cursor.saturating_sub(1)..cursor + 3);
        }
        ask_everything(&Editor::with(&text), cursors.into_iter());
    }
}
