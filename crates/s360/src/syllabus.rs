//! What an assembler for the System/360 can get wrong.
//!
//! Unless a piece is about alignment, its code and its data each fill whole doublewords. So an assembler
//! that aligns nothing fails only there.

use toolchain_machine::syllabus::{Feature, Piece, Role, Syllabus};

pub(crate) static SYLLABUS: Syllabus = Syllabus {
    opening: "START {origin} | USING *,15",
    closing: "{stop} 14",
    is_named: true,
    names_entry: false,
    has_name_before_macro: false,
    words: ["DS 1F", "DC F'{2..9}'"],
    basics: 5,
    roles: ROLES,
    features: FEATURES,
    for_any_length: Some("alignment"),
    of_loader: OF_LOADER,
    papers: crate::papers::PAPERS,
};

const WITH_AN_ADDRESS: &str = "L A S C ST N O LA";

const ROLES: &[Role] = &[
    Role::free("origin", &["104 200 400 600 800"]),
    Role::free("reg", &["1 2 3 4 5"]),
    Role::free("base", &["10 11 12"]),
    Role::free("odd", &["3 5 7 9 11 13"]),
    Role::free("text", &["A OK YES HELLO"]),
    Role::of_optab("load", &["L", WITH_AN_ADDRESS]),
    Role::of_optab("address", &["LA", WITH_AN_ADDRESS]),
    Role::of_optab("use", &["A S", WITH_AN_ADDRESS]),
    Role::of_optab("store", &["ST", WITH_AN_ADDRESS]),
    Role::of_optab("of_registers", &["AR SR LR", "CR"]),
    Role::of_optab("move", &["MVC", "CLC"]),
    Role::of_optab("stop", &["BR"]),
];

#[rustfmt::skip]
const FEATURES: &[Feature] = &[
    Feature { name: "start", pieces: &[
        Piece::new("{load} {reg},{a} | {use} {reg},{a} | {use'} {reg},{b} | {store} {reg},{b} || {a}: {word} | \
            {b}: {word}"),
    ] },
    Feature { name: "labels", pieces: &[
        Piece::new("{l}: {load} {reg},{a} | {m}: {store} {reg},{b} || {a}: {word} | {b}: {word}"),
    ] },
    // The variables are used in another order than they are declared.
    Feature { name: "forward", pieces: &[
        Piece::new("{load} {reg},{b} | {use} {reg},{a} | {use'} {reg},{b} | {store} {reg},{a} || {a}: {word} | \
            {b}: {word}"),
    ] },
    Feature { name: "dc", pieces: &[
        Piece::new("{load} {reg},{a} | {use} {reg},{b} || {a}: DC F'{2..9}' | {b}: DC F'{11..99}'"),
    ] },
    Feature { name: "ds", pieces: &[
        Piece::new("{load} {reg},{a} | {store} {reg},{b} || {a}: DS {odd}F | {b}: {word}"),
    ] },
    Feature { name: "formats", pieces: &[
        Piece::new("{load} {reg},{a} | {of_registers} {reg'},{reg} | {use} {reg},{a} | {of_registers'} {reg},{reg'} \
            | {store} {reg},{b} || {a}: {word} | {b}: {word}"),
        Piece::new("{move} {b}(4),{a} | {load} {reg},{b} | {move} {a}(4),{b} || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "alignment", pieces: &[
        Piece::new("{load} {reg},{b} | {store} {reg},{b} || {a}: DC H'{2..9}' | {b}: DC F'{11..99}'")
            .resting_on(&["dc"]),
        Piece::new("{load} {reg},{b} | {store} {reg},{b} || {a}: DC C'{text}' | {b}: DC F'{11..99}'")
            .resting_on(&["dc"]),
    ] },
    Feature { name: "literals", pieces: &[
        Piece::new("{load} {reg},=F'{2..9}' | {use} {reg},=F'{11..99}' | {use'} {reg},{a} | {store} {reg},{b} || \
            {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "ltorg", pieces: &[
        Piece::new("{load} {reg},=F'{2..9}' | {use} {reg},=F'{11..99}' || LTORG | {a}: {word} | {b}: {word}")
            .resting_on(&["literals"]),
    ] },
    Feature { name: "equ", pieces: &[
        Piece::new("{c}: EQU {2..9} | {load} {c},{a} | {store} {c},{b} || {a}: {word} | {b}: {word}"),
        Piece::new("{load} {reg},{a} | {store} {reg},{b} || {a}: {word} | {c}: EQU * | {b}: {word}"),
    ] },
    // The register that gives the smaller displacement is the base.
    Feature { name: "bases", pieces: &[
        Piece::new("{address} {base},{b} | USING {b},{base} | {load} {reg},{a} | {use} {reg},{b} | {store} {reg},{b} \
            || {a}: {word} | {b}: {word}"),
        Piece::new("{address} {base},{b} | USING {b},{base} | {load} {reg},{b} | {use} {reg},{a} | DROP {base} | {store} {reg},{b} \
            || {a}: {word} | \
            {b}: {word}"),
    ] },
];

#[rustfmt::skip]
const OF_LOADER: &[Feature] = &[
    Feature { name: "absolute", pieces: &[
        Piece::new("|| {a}: DC F'{17..99}' | {b}: DC F'{70000..99999}'"),
    ] },
    Feature { name: "gaps", pieces: &[
        Piece::new("|| {a}: DC F'{17..99}' | {b}: DS {odd}F | {c}: DC F'{70000..99999}'"),
    ] },
    Feature { name: "relocation", pieces: &[
        Piece::new("{load} {reg},{a} || {a}: DC A({b}) | {b}: DC F'{17..99}'"),
    ] },
    Feature { name: "linking", pieces: &[
        Piece::new("EXTRN {c} | {load} {reg},{a} || {a}: DC A({c}) || {d}: CSECT | ENTRY {c} | {b}: DC F'{2..9}' | \
            {c}: DC F'{17..99}'")
            .resting_on(&["relocation"]),
    ] },
];
