//! The exercises on the System/360.

use toolchain_course::Author;
use toolchain_machine::paper::{Outline, Paper, Task};

const USUAL: &str = "ds formats/AR alignment/AH literals ltorg equ";

pub(crate) const PAPERS: &[Paper] = &[Paper {
    name: "s360",
    lacks: "",
    lacks_in_decimal: "",
    book: Author::Donovan,
    comment_sign: '*',
    comma: ",",
    assembled: Outline { always: "start labels forward dc", text: ASSEMBLED },
    linked: Outline { always: "absolute relocation linking", text: LINKED },
    pass_one: Task { usual: USUAL, given: "optab", asked: "symtab littab", hint: "" },
    pass_two: Task {
        usual: "ds formats/AR literals ltorg equ bases/LA",
        given: "optab symtab littab",
        asked: "basetab code",
        hint: "Explicit code is written as L 1,16(0,15), and for a constant as its value.",
    },
    linking: Task { usual: "gaps", given: "optab", asked: "esd rld gest lesa", hint: "" },
    traced: "formats/AR literals",
}];

/// A loop adds up to a limit, which takes at most seven rounds.
const ASSEMBLED: &str = "
    start                   > {program}: START {=0..992/8}
    start                   > USING *,15 ~ [BALR? BALR 12,0 | USING *,12][!BALR? USING *,15]
    equ                     > {first=ACC TOTAL WORK}: EQU {=2..4}
    forward                 > L [equ? {first}][!equ? {first=2..4}],{a}
    labels                  > {l}: A {first},{b}[C BC? | C {first},{e} | BC 4,{l}]
    literals shuffled       > {=A S} {first},=F'{=11..49}'
    formats shuffled        > LR {second=5..9},{first} | AR {first},{second}
    alignment shuffled      > {=AH SH MH} {first},{i}
    bases                   > LA {base=10 11},{c} | USING {c},{base}
    forward                 > ST {first},{c}
    formats !tracing MVC MVI > MVC {a}(4),{c} ~ MVI {c},{=0 1 255}
    literals !tracing       > {=A S} {first},=F'{=2..9}' ~ L {first},=A({c})
    forward tracing         > L {third=5..9},{h} | [S? S][!S? A] {third},{c} | ST {third},{d}
    start BR                > BR 14
    start !BR tracing       > BR 14
    ltorg                   > LTORG
    dc shuffled             > {a}: DC F'{=11..99}'
    dc shuffled             > {b}: DC F'{=31..69}'
    dc shuffled             > {e}: DC F'{=150..220}'
    dc shuffled tracing     > {h}: DC F'{=3000..9999}'
    alignment shuffled      > {k}: DC C'{=A YES HELLO}' | {i}: DC H'{=2..5}'
    ds shuffled             > {f}: DS {=3..25}F
    equ shuffled !tracing   > {j}: EQU *
    forward tracing         > {d}: DS 1F
    forward                 > {c}: DS 1F
    start                   > END
";

/// Both modules start at 0, so that an address on a card is a relative one, as in the book.
const LINKED: &str = "
    relocation          > {main=MAIN PROGA PART1}: START 0
    linking             > ENTRY {a} | EXTRN {c}
    absolute            > USING *,15
    linking             > L {first=2..9},{b} | L {first},0(0,{first})
    absolute            > BR 14
    gaps shuffled       > {e}: DS {=2..99}F
    absolute shuffled   > {a}: DC F'{=11..99}'
    linking shuffled    > {b}: DC A({c})
    relocation shuffled > {g}: DC A({a}+{=4..12/4})
    absolute            > END {main}
    relocation          > {=SUBR PROGB PART2}: START 0
    linking             > ENTRY {c} | EXTRN {a}
    gaps shuffled       > {f}: DS {=2..99}F
    absolute shuffled   > {c}: DC F'{=100..999}'
    linking shuffled    > {d}: DC A({a}) ~ {d}: DC A({a}-{c})
    relocation shuffled > {h}: DC A({c})
    absolute            > END
";
