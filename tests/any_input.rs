//! Arbitrary bytes and mutated files, given to every reader.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use toolchain_examples::LINKED_PAIRS;

use crate::exercise;
use crate::routes::seeded;
use crate::workspace::{Workspace, example_paths, project_root};

const READERS: [fn(&[u8]); 6] =
    [exercise::source, exercise::text, exercise::object, exercise::pass2, exercise::tables, exercise::cases];

static SAMPLES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    samples(
        "programs",
        exercise::SAMPLE,
        &["asm", "show symtab,littab,pooltab,ic1", "show symtab,littab,ic2", "show code", "show macros", "expand"],
    )
});

const SIC_READERS: [fn(&[u8]); 3] = [exercise::sic_source, exercise::sic_object, exercise::sic_tables];

static SIC_SAMPLES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    samples(
        "programs/sic",
        exercise::SIC_SAMPLE,
        &["asm", "asm --separator ^", "show symtab", "show intermediate", "show listing", "show estab"],
    )
});

const S360_READERS: [fn(&[u8]); 3] = [exercise::s360_source, exercise::s360_object, exercise::s360_tables];

static S360_SAMPLES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let printed =
        samples("programs/s360", exercise::S360_SAMPLE, &["asm", "show st", "show lt", "show bt", "show code"]);
    printed.into_iter().chain(vec![exercise::S360_SAMPLE.into(); 4]).collect()
});

/// The linked pairs, each as two files and as one, and the object files of those.
static MODULES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let sources = LINKED_PAIRS
        .iter()
        .flat_map(|[main, other]| [main.source.into(), other.source.into(), [main.source, other.source].concat()]);
    let with_object = |source: String| [Workspace::new().feed("asm -", &source).stdout, source];
    sources.flat_map(with_object).map(String::into_bytes).collect()
});

static COURSES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let course = "version = 1\noptab = 'mot'\n[settings]\nat = 10\n[instructions]\nMOVER = { code = 04, length = 2 }\n\
                  GET = { like = 'MOVER', register = 'EREG' }\nODD = 30\n[conditions]\nLTE = 9\n[registers]\nEREG = 5\n";
    let tables = [
        "Name Class Code Length\nLOAD IS 21 2\nJZ IS 22 1\nODD IS 23 1\nDS DL 03 0\nBREG RG 7\n",
        "LDA,3/4,03\nJMP,3/4,1C\nODD,2,FC\nTIXR,2,B8\nSTART,*\n",
        "L 0x31 4 RX\nBNE 32h 4 RX\nODD 33 2 RR\nSTORE 34 4 RX\n",
    ];
    [course, course, "version = 1\nmachine = 'sic'\naddresses = 'decimal'\n"]
        .iter()
        .chain(&tables)
        .map(|it| it.as_bytes().into())
        .collect()
});

static LISTS_AND_WORDS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let lists = ["Class\nNo,Roll No,Name\n1,07,\"King, Ada\"\n2,8,Alan\n", "1. Ada King\nTE8;Alan\n"];
    let words =
        ["1A2FE8\nPC=2018,X=-3\n2000=003100", "D2013002D004\nR3=8,13=0x10\n20=C1C2", "+304 1 2110\nCREG=4\n2114=5"];
    lists.iter().chain(&words).map(|it| it.as_bytes().into()).collect()
});

/// The example programs of one machine, and what some commands print for `program`.
fn samples(folder: &str, program: &str, commands: &[&str]) -> Vec<Vec<u8>> {
    let mut paths = example_paths();
    paths.retain(|path| path.rsplit_once('/').is_some_and(|(own, _)| own == folder));
    paths.sort();
    let workspace = Workspace::new().and("p.asm", program);
    let printed: Vec<_> = commands
        .iter()
        .map(|command| workspace.run(&format!("{command} p.asm")).exits(0).stdout.into_bytes())
        .collect();
    paths
        .iter()
        .map(|path| std::fs::read(project_root().join(path)).unwrap())
        .chain(printed.clone())
        .chain(printed)
        .collect()
}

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

fn mutated(samples: &'static [Vec<u8>]) -> impl Strategy<Value = Vec<u8>> {
    let edit = (any::<Index>(), 0..12_usize, select(&PIECES[..]));
    (any::<Index>(), prop::collection::vec(edit, 1..6)).prop_map(move |(sample, edits)| {
        let mut bytes = sample.get(samples).clone();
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
    fn mutated_files(bytes in mutated(&SAMPLES)) {
        READERS.iter().for_each(|read| read(&bytes));
    }

    #[test]
    fn mutated_modules(bytes in mutated(&MODULES)) {
        [exercise::source, exercise::object_module, exercise::s360_object].iter().for_each(|read| read(&bytes));
    }

    #[test]
    fn mutated_courses(bytes in mutated(&COURSES)) {
        exercise::course(&bytes);
        exercise::optab(&bytes);
    }

    #[test]
    fn mutated_class_lists_and_words(bytes in mutated(&LISTS_AND_WORDS)) {
        exercise::roster(&bytes);
        exercise::word(&bytes);
    }

    #[test]
    fn mutated_files_for_sic(bytes in mutated(&SIC_SAMPLES)) {
        SIC_READERS.iter().for_each(|read| read(&bytes));
    }

    #[test]
    fn mutated_files_for_the_360(bytes in mutated(&S360_SAMPLES)) {
        S360_READERS.iter().for_each(|read| read(&bytes));
    }
}
