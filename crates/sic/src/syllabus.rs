//! What an assembler for SIC or SIC/XE can get wrong.

use toolchain_machine::syllabus::{Feature, Piece, Role, Syllabus};

pub(crate) static SYLLABUS: Syllabus = Syllabus {
    opening: "START {origin}",
    closing: "{stop}",
    is_named: true,
    names_entry: true,
    has_name_before_macro: true,
    words: ["RESW 1", "WORD {2..9}"],
    basics: 6,
    roles: ROLES,
    features: FEATURES,
    for_any_length: None,
    of_loader: OF_LOADER,
    papers: crate::papers::PAPERS,
};

const WITH_AN_ADDRESS: &str = "LDA LDX LDL LDCH STA STX STL STCH ADD SUB MUL DIV AND OR COMP TIX";

const ROLES: &[Role] = &[
    // These are addresses whether a course counts in hexadecimal or in decimal.
    Role::free("origin", &["1000 1500 2000 2500 3000 4000 5000"]),
    Role::free("reg", &[""]),
    // None of these is as long as a word, and each fits an array of ten with its quotes.
    Role::free("text", &["OK HI NO HELLO WORLD QUIT"]),
    // These have a digit, and the letter that a constant starts with.
    Role::free("code", &["C2 ABC1 CPU2 SEC10"]),
    Role::free("byte", &["F1 05 F3 0A"]),
    Role::free("bytes", &["0D0A 1B5B C1F0"]),
    Role::of_optab("load", &["LDA", WITH_AN_ADDRESS]),
    Role::of_optab("use", &["ADD SUB MUL", "COMP TIX LDX", WITH_AN_ADDRESS]),
    Role::of_optab("store", &["STA", WITH_AN_ADDRESS]),
    Role::of_optab("load_byte", &["LDCH", WITH_AN_ADDRESS]),
    Role::of_optab("load_base", &["LDB"]),
    Role::of_optab("branch", &["JLT JEQ JGT", "J JSUB"]),
    Role::of_optab("of_register", &["CLEAR TIXR"]),
    Role::of_optab("of_registers", &["ADDR COMPR RMO", "SUBR MULR"]),
    Role::of_optab("stop", &["RSUB"]),
];

#[rustfmt::skip]
const FEATURES: &[Feature] = &[
    // The first piece is long enough to tell hexadecimal addresses from decimal ones. The second is too short for that,
    // because from 0 a count in decimal cannot be told from a conversion.
    Feature { name: "start", pieces: &[
        Piece::new("{load} {a} | {use} {a} | {store} {b} | {load} {b} || {a}: {word} | {b}: {word}"),
        Piece::new("START 0 | {load} {a} || {a}: {word} | {b}: {word}"),
        // This one needs a second T record.
        Piece::new("{load} {a} | {use} {a} | {store} {a} | {load} {a} | {use'} {a} | {store} {b} | {load} {b} | {use} {a} \
            | {store} {a} | {use'} {b} | {store} {b} || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "labels", pieces: &[
        Piece::new("{load} {a} | {l}: {use} {a} | {m}: {store} {b} || {a}: {word} | {b}: {word}"),
        Piece::new("{load} {a} | {l}: {use} {a} | {branch} {l} || {a}: {word}"),
    ] },
    // The variables are used in another order than they are declared.
    Feature { name: "forward", pieces: &[
        Piece::new("{load} {c} | {use} {a} | {store} {b} || {a}: {word} | {b}: {word} | {c}: {word}"),
        Piece::new("{load} {a} | {branch} {l} | {use} {a} | {l}: {store} {a} || {a}: {word}").resting_on(&["labels"]),
    ] },
    Feature { name: "word", pieces: &[
        Piece::new("{load} {a} | {use} {b} || {a}: WORD {2..9} | {b}: WORD {17..99} | {c}: WORD {100..999}"),
    ] },
    // Each count but the first is another number in hexadecimal.
    Feature { name: "reserve", pieces: &[
        Piece::new("{load} {a} | {store} {b} || {a}: RESW {2..9} | {b}: RESW {10..20} | {c}: RESW 1"),
        Piece::new("{load_byte} {a} | {store} {b} || {a}: RESB {10..40} | {b}: RESW 1"),
        Piece::new("{load} {c} | {store} {a} || {a}: RESB {2..8} | {c}: WORD {2..9}").resting_on(&["word"]),
        Piece::new("{load} {c} | {store} {a} || {a}: RESW {2..3} | {c}: WORD {2..9}").resting_on(&["word"]),
    ] },
    Feature { name: "byte", pieces: &[
        Piece::new("{load_byte} {a} | {store} {c} || {a}: BYTE C'{text}' | {b}: BYTE C'{code}' | {c}: {word}"),
        Piece::new("{load_byte} {a} | {store} {c} || {a}: BYTE X'{byte}' | {b}: BYTE X'{bytes}' | {c}: {word}"),
    ] },
    Feature { name: "indexed", pieces: &[
        Piece::new("{load} {a},X | {use} {a} | {store} {b},X || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "formats", pieces: &[
        Piece::new("{of_register} S | {load} {a} | {store} {b} || {a}: {word} | {b}: {word}"),
        Piece::new("{load} {a} | {of_registers} S,A | {store} {b} || {a}: {word} | {b}: {word}"),
        Piece::new("+{load} {a} | {store} {b} || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "immediate", pieces: &[
        Piece::new("{load} #{2..9} | {use} #{17..99} | {store} {a} || {a}: {word}"),
        Piece::new("{load} #{a} | {store} {b} || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "indirect", pieces: &[
        Piece::new("{load} @{a} | {store} {b} || {a}: {word} | {b}: {word}"),
    ] },
    // The last variable is too far for the program counter to reach.
    Feature { name: "base", pieces: &[
        Piece::new("{load_base} #{a} | BASE {a} | {load} {a} | {store} {c} || {a}: {word} | {b}: RESB {2100..3000} | \
            {c}: {word}").resting_on(&["reserve", "immediate"]),
        Piece::new("+{load_base} #{c} | BASE {c} | {load} {c} || {b}: RESB {2100..3000} | {c}: {word}")
            .resting_on(&["reserve", "formats", "immediate"]),
    ] },
    Feature { name: "literals", pieces: &[
        Piece::new("{load} =C'{text}' | {store} {a} || {a}: {word}").resting_on(&["byte"]),
        Piece::new("{load_byte} =X'{byte}' | {use} =X'{bytes}' | {store} {a} || {a}: {word}").resting_on(&["byte"]),
    ] },
    Feature { name: "ltorg", pieces: &[
        Piece::new("{load} =C'{text}' | {store} {a} || LTORG | {a}: {word}").resting_on(&["literals"]),
        Piece::new("{load_byte} =X'{byte}' | {store} {a} || LTORG | {a}: {word}").resting_on(&["literals"]),
    ] },
    Feature { name: "equ", pieces: &[
        Piece::new("{load} {a} | {store} {c} || {a}: {word} | {b}: EQU * | {c}: {word}"),
        Piece::new("{load} {a} | {store} {b} || {a}: {word} | {b}: {word} | {c}: EQU {b}-{a} | {d}: {word}"),
        Piece::new("{load} {a} | {store} {c} || {a}: {word} | {b}: EQU {2..9} | {c}: {word}"),
    ] },
    Feature { name: "blocks", pieces: &[
        Piece::new("{load} {a} | USE {d} | {a}: {word} | USE | {store} {b} || {b}: {word}"),
    ] },
    Feature { name: "sections", pieces: &[
        Piece::new("EXTREF {c} | +{load} {c} | {store} {a} || {a}: {word} || {d}: CSECT | EXTDEF {c} | {b}: {word} | \
            {c}: {word}").resting_on(&["formats"]),
    ] },
];

#[rustfmt::skip]
const OF_LOADER: &[Feature] = &[
    Feature { name: "absolute", pieces: &[
        Piece::new("|| {a}: WORD {17..99} | {b}: WORD {70000..99999} | {c}: WORD {300..999}"),
        Piece::new("|| {a}: WORD {70000..99999} | {b}: BYTE X'{byte}' | {c}: WORD {300..999}"),
    ] },
    Feature { name: "gaps", pieces: &[
        Piece::new("|| {a}: WORD {70000..99999} | {b}: RESW {7..20} | {c}: WORD {300..999}"),
    ] },
    Feature { name: "relocation", pieces: &[
        // The first needs masks, and the second M records.
        Piece::new("{load} {a} | {use} {b} | {store} {b} || {a}: WORD {17..99} | {b}: WORD {300..999}"),
        Piece::new("+{load} {a} | {use} {b} | +{store} {b} || {a}: WORD {17..99} | {b}: WORD {300..999}"),
        // Its mask starts with a zero.
        Piece::new("{a}: WORD {17..99} | {load} {a} | {b}: WORD {300..999} | {store} {b}"),
    ] },
    Feature { name: "linking", pieces: &[
        Piece::new("EXTDEF {a} | EXTREF {c} | +{load} {c} || {a}: WORD {17..99} || {d}: CSECT | EXTDEF {c} | \
            EXTREF {a} | +{store} {a} | {c}: WORD {300..999}"),
        Piece::new("EXTREF {b},{c} | {a}: WORD {c}-{b} || || {d}: CSECT | EXTDEF {b},{c} | {b}: WORD {2..9} | {c}: WORD {300..999}"),
    ] },
];
