//! Arbitrary bytes and mutated files, given to every reader.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::exercise;
use crate::routes::seeded;
use crate::workspace::{Workspace, project_root};

const READERS: [fn(&[u8]); 6] =
    [exercise::source, exercise::text, exercise::object, exercise::pass2, exercise::tables, exercise::cases];

/// The example programs, and files of every other kind.
static SAMPLES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let mut paths: Vec<_> =
        std::fs::read_dir(project_root().join("programs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "asm"));
    paths.sort();
    let workspace = Workspace::new().and("p.asm", exercise::SAMPLE);
    let commands =
        ["asm", "show symtab,littab,pooltab,ic1", "show symtab,littab,ic2", "show code", "show macros", "expand"];
    let printed = commands.map(|command| workspace.run(&format!("{command} p.asm")).exits(0).stdout.into_bytes());
    paths.iter().map(|path| std::fs::read(path).unwrap()).chain(printed.clone()).chain(printed).collect()
});

const PIECES: [&str; 40] = [
    "",
    "\n",
    " ",
    "\t",
    ",",
    "&",
    "&A",
    "'",
    "\"",
    "(",
    ")",
    "[",
    "=",
    "-",
    "+",
    "*",
    ".",
    ":",
    ";",
    "%1",
    "$",
    "é",
    "→",
    "\u{1b}",
    "\r",
    "0",
    "9223372036854775807",
    "-9223372036854775808",
    "99999999",
    "MACRO\n",
    "\nMEND\n",
    "\nENDM\n",
    "\nREPT 3\n",
    "\nIF (",
    " SET ",
    " EQU ",
    "\nLTORG\n",
    "\nORIGIN ",
    "\nEND\n",
    "L'",
];

fn mutated() -> impl Strategy<Value = Vec<u8>> {
    let edit = (any::<Index>(), 0..12_usize, select(&PIECES[..]));
    (any::<Index>(), prop::collection::vec(edit, 1..6)).prop_map(|(sample, edits)| {
        let mut bytes = sample.get(&SAMPLES).clone();
        for (at, removed, piece) in edits {
            let start = at.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + removed), piece.bytes());
        }
        bytes
    })
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn arbitrary_bytes(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        READERS.iter().for_each(|read| read(&bytes));
    }

    #[test]
    fn jumbled_pieces(pieces in prop::collection::vec(select(&PIECES[..]), 0..30)) {
        READERS.iter().for_each(|read| read(pieces.concat().as_bytes()));
    }

    #[test]
    fn mutated_files(bytes in mutated()) {
        READERS.iter().for_each(|read| read(&bytes));
    }
}
