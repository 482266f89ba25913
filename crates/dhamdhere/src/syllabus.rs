//! What an assembler for Dhamdhere's machine can get wrong.

use toolchain_machine::syllabus::{Feature, Piece, Role, Syllabus};

pub(crate) static SYLLABUS: Syllabus = Syllabus {
    opening: "START {origin}",
    closing: "{stop}",
    is_named: false,
    names_entry: false,
    has_name_before_macro: false,
    words: ["DS 1", "DC '{11..99}'"],
    basics: 5,
    roles: ROLES,
    features: FEATURES,
    for_any_length: None,
    of_loader: OF_LOADER,
    papers: crate::papers::PAPERS,
};

const WITH_A_REGISTER: &str = "MOVER MOVEM ADD SUB MULT DIV COMP";

const ROLES: &[Role] = &[
    Role::free("origin", &["100 150 200 250 300 350 400 450 500"]),
    Role::free("far", &["600 650 700 750 800"]),
    Role::of_optab("load", &["MOVER", WITH_A_REGISTER]),
    Role::of_optab("use", &["ADD SUB MULT", WITH_A_REGISTER]),
    Role::of_optab("store", &["MOVEM", WITH_A_REGISTER]),
    Role::of_optab("compare", &["COMP", "SUB ADD", WITH_A_REGISTER]),
    Role::of_optab("read", &["READ", "PRINT"]),
    Role::of_optab("print", &["PRINT", "READ"]),
    Role::of_optab("branch", &["BC"]),
    Role::of_optab("stop", &["STOP"]),
    Role::of_optab("reg", &["AREG BREG CREG", "DREG"]),
    Role::of_optab("condition", &["LT LE EQ GT GE", "NE ANY"]),
];

#[rustfmt::skip]
const FEATURES: &[Feature] = &[
    Feature { name: "start", pieces: &[
        Piece::new("{load} {reg}, {a} | {use} {reg}, {a} | {store} {reg}, {b} || {a}: {word} | {b}: {word}"),
        Piece::new("{read} {a} | {load} {reg}, {a} | {store} {reg}, {b} | {print} {b} || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "labels", pieces: &[
        Piece::new("{load} {reg}, {a} | {l}: {use} {reg}, {a} | {m}: {store} {reg}, {b} || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "forward", pieces: &[
        // The first reference is backward, and shows how the program writes one that it gets right.
        Piece::new("{a}: {word} | {load} {reg}, {a} | {store} {reg}, {b} || {b}: {word}"),
        // The variables are used in another order than they are declared.
        Piece::new("{load} {reg}, {c} | {use} {reg}, {a} | {use'} {reg}, {c} | {store} {reg}, {b} || {a}: {word} | \
            {b}: {word} | {c}: {word}"),
        Piece::new("{use} {reg}, {l} | {load} {reg}, {a} | {l}: {store} {reg}, {a} || {a}: {word}")
            .resting_on(&["labels"]).for_want_of("BC"),
    ] },
    Feature { name: "dc", pieces: &[
        Piece::new("{load} {reg}, {a} | {use} {reg}, {b} | {store} {reg}, {c} || {a}: DC '{2..9}' | \
            {b}: DC '{11..99}' | {c}: {word}"),
    ] },
    Feature { name: "ds", pieces: &[
        Piece::new("{load} {reg}, {a} | {store} {reg}, {b} || {a}: DS {3..9} | {b}: {word}"),
        Piece::new("{load} {reg}, {a} | {use} {reg}, {b} | {store} {reg}, {c} || {a}: DS 1 | {b}: DS {11..25} | \
            {c}: {word}"),
        // A pass II shows its count only in the address of a later constant.
        Piece::new("{load} {reg}, {b} | {store} {reg}, {a} || {a}: DS {3..9} | {b}: DC '{11..99}'").resting_on(&["dc"]),
    ] },
    Feature { name: "branches", pieces: &[
        Piece::new("{load} {reg}, {a} | {l}: {compare} {reg}, {b} | {branch} {condition}, {l} || {a}: {word} | \
            {b}: {word}").resting_on(&["labels"]),
        Piece::new("{load} {reg}, {a} | {compare} {reg}, {a} | {branch} {condition}, {l} | \
            {branch} {condition'}, {l} | {l}: {store} {reg}, {a} || {a}: {word}").resting_on(&["labels", "forward"]),
    ] },
    Feature { name: "literals", pieces: &[
        Piece::new("{load} {reg}, ='{4..9}' | {use} {reg}, ='{11..99}' | {store} {reg}, {a} || {a}: {word}"),
    ] },
    Feature { name: "ltorg", pieces: &[
        Piece::new("{load} {reg}, ='{4..9}' | {use} {reg}, ='{11..99}' | {store} {reg}, {a} || LTORG | {a}: {word}")
            .resting_on(&["literals"]),
        // A literal that is used again after its pool needs a new row of LITTAB.
        Piece::new("{load} {reg}, ='{4..6}' | LTORG | {use} {reg}, ='{4..6}' | {use'} {reg}, ='{7..9}' | \
            {store} {reg}, {a} || {a}: {word}").resting_on(&["literals"]),
    ] },
    Feature { name: "origin", pieces: &[
        Piece::new("{load} {reg}, {a} | {store} {reg}, {b} || {a}: {word} | ORIGIN {far} | {b}: {word}"),
        Piece::new("{load} {reg}, {a} | {store} {reg}, {b} || {a}: {word} | ORIGIN {a}+{3..9} | {b}: {word}"),
        Piece::new("{load} {reg}, {c} || {a}: {word} | ORIGIN {a}+{20..30} | {b}: {word} | ORIGIN {b}-{3..9} | {c}: {word}"),
    ] },
    Feature { name: "equ", pieces: &[
        Piece::new("{load} {reg}, {a} | {store} {reg}, {c} || {a}: {word} | {b}: EQU {a} | {c}: {word}"),
        Piece::new("{load} {reg}, {a} | {use} {reg}, {b} | {store} {reg}, {d} || {a}: {word} | {b}: {word} | \
            {c}: EQU {a}+1 | {d}: {word}"),
        Piece::new("{load} {reg}, {a} | {store} {reg}, {c} || {a}: {word} | {b}: EQU {11..99} | {c}: {word}"),
        Piece::new("{load} {reg}, {a} | {store} {reg}, {b} || {a}: {word} | {b}: {word} | {c}: EQU {b}-1"),
    ] },
];

#[rustfmt::skip]
const OF_LOADER: &[Feature] = &[
    Feature { name: "absolute", pieces: &[
        Piece::new("|| {a}: DC '{11..99}' | {b}: DC '{100..999}' | {c}: DC '{2..9}'"),
    ] },
    Feature { name: "gaps", pieces: &[
        Piece::new("|| {a}: DC '{11..99}' | {b}: DS {3..9} | {c}: DC '{100..999}'"),
    ] },
    Feature { name: "relocation", pieces: &[
        Piece::new("{load} {reg}, {a} | {use} {reg}, {b} | {print} {b} || {a}: DC '{11..99}' | {b}: DC '{100..999}'"),
    ] },
    Feature { name: "linking", pieces: &[
        Piece::new("EXTRN {c} | {load} {reg}, {c} | {use} {reg}, {a} || {a}: DC '{11..99}' || END | START {far} | \
            ENTRY {c} | {b}: DC '{2..9}' | {c}: DC '{100..999}'")
            .resting_on(&["relocation"]),
    ] },
];
