//! The exercises on Dhamdhere's machine.

use toolchain_course::Author;
use toolchain_machine::paper::{Outline, Paper, Task};

const USUAL: &str = "ds branches/BC literals ltorg origin equ";

pub(crate) const PAPERS: &[Paper] = &[Paper {
    name: "dhamdhere",
    lacks: "",
    lacks_in_decimal: "",
    book: Author::Dhamdhere,
    comment_sign: ';',
    comma: ", ",
    assembled: Outline { always: "start labels forward dc", text: ASSEMBLED },
    linked: Outline { always: "absolute relocation linking", text: LINKED },
    pass_one: Task {
        usual: USUAL,
        given: "optab",
        asked: "symtab littab pooltab ic1",
        hint: "In the IC, EQU and ORIGIN keep their operands.",
    },
    pass_two: Task { usual: USUAL, given: "optab symtab littab", asked: "code", hint: "" },
    linking: Task { usual: "gaps", given: "optab", asked: "reloctab linktab modules ntab memory", hint: "" },
    traced: "branches literals",
}];

/// A loop adds up to a limit, which takes at most seven rounds. No `ORIGIN` goes back over a word that is in use.
const ASSEMBLED: &str = "
    start                 > START {=100..499}
    forward !tracing READ > READ {a}
    forward               > MOVER {first=AREG BREG CREG}, {a}
    labels                > {l}: ADD {first}, {b}
    branches COMP         > COMP {first}, {e} | BC {=LT LE}, {l}
    branches !COMP        > {=SUB ADD} {first}, {e}[!tracing? | BC {=EQ NE ANY}, {l}]
    literals              > {=ADD SUB MULT} {first}, ='{again=2..9}'
    forward               > MOVEM {first}, {c}
    ds tracing            > MOVEM {first}, {f}
    ltorg                 > [BC? BC ANY, {m} | ][!BC tracing? BC ANY, {m} | ]LTORG
    labels                > {m}: MOVER {second=AREG BREG CREG}, [tracing? {h}][!tracing? {c}]
    forward tracing       > [SUB? SUB][!SUB? ADD] {second}, {c}
    literals              > {=ADD SUB} {second}, ='{=11..99}'
    ltorg                 > {=ADD SUB} {second}, ='{again}'
    equ                   > {=ADD SUB} {second}, {g}
    ds !tracing           > MOVEM {second}, {f}+{=1..2} ~ MOVEM {second}, {f}
    ds tracing            > MOVEM {second}, {f}+1[PRINT? | PRINT {f}+1]
    forward tracing !ds   > MOVEM {second}, {d}[PRINT? | PRINT {d}]
    forward !tracing !ds  > MOVEM {second}, {a}
    start                 > STOP
    ds !tracing           > {a}: DS {=3..9}
    forward !tracing !ds  > {a}: DS 1
    dc tracing            > {a}: DC '{=11..99}'
    dc shuffled           > {b}: DC '{=31..69}'
    dc branches shuffled  > {e}: DC '{=150..220}'
    dc tracing shuffled   > {h}: DC '{=3000..9999}'
    ds !tracing shuffled  > {f}: DS {=3..25}
    origin shuffled       > ORIGIN {a}+{=40..90} ~ ORIGIN {=600..800}
    equ shuffled          > {g}: EQU {a}[!tracing ds?+{=1..2}]
    ds tracing            > {f}: DS 2
    forward tracing !ds   > {d}: DS 1
    forward               > {c}: DS 1
    start                 > END
";

const LINKED: &str = "
    relocation          > {=MAIN PROGA FIRST}: START {=100..499}
    linking             > ENTRY {a} | EXTRN {c}, {l}
    relocation          > [READ? READ {a} | ]MOVER {first=AREG BREG CREG}, {a}
    linking shuffled    > {=ADD SUB MULT} {first}, {c}
    relocation shuffled > {=ADD SUB MULT} {first}, {b}
    gaps shuffled       > MOVEM {first}, {e}+{=1..2}
    linking             > BC ANY, {l}
    gaps shuffled       > {e}: DS {=3..25}
    absolute shuffled   > {b}: DC '{=11..99}'
    linking shuffled    > {a}: DS 1
    absolute            > END
    relocation          > {=SUBR PROGB OTHER}: START {=100..899}
    linking             > ENTRY {c}, {l} | EXTRN {a}
    linking             > {l}: {=ADD SUB MULT} {first}, {a}
    relocation          > MOVEM {first}, {d}[PRINT? | PRINT {d}]
    absolute            > STOP
    linking shuffled    > {c}: DC '{=100..999}'
    gaps shuffled       > {d}: DS {=2..25}
    absolute !gaps      > {d}: DS 1
    absolute            > END
";
