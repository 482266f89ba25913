//! The exercises on SIC and on SIC/XE.

use toolchain_course::Author;
use toolchain_machine::paper::{Outline, Paper, Task};

const ON_SIC: &str = "reserve byte indexed/LDX";
const ON_XE: &str = "reserve byte indexed formats immediate indirect base";
const OF_PASS_ONE: Task = Task {
    usual: ON_SIC,
    given: "",
    asked: "symtab littab blocks intermediate",
    hint: "The kind of a symbol is R for relative, or A for absolute.",
};
const OF_PASS_TWO: Task =
    Task { usual: ON_SIC, given: "optab symtab littab blocks", asked: "listing object", hint: "" };

const SIC: Paper = Paper {
    name: "sic",
    lacks: "formats immediate indirect base sections",
    lacks_in_decimal: "indexed",
    book: Author::Beck,
    comment_sign: '.',
    comma: ",",
    assembled: Outline { always: "start labels forward word", text: ASSEMBLED },
    linked: Outline { always: "absolute relocation linking", text: LINKED },
    pass_one: OF_PASS_ONE,
    pass_two: OF_PASS_TWO,
    linking: Task {
        usual: "gaps",
        given: "object",
        asked: "estab memory",
        hint: "A row of memory starts at a multiple of 16, and has xx for a byte that is not loaded.",
    },
    traced: "indexed/LDX",
};

pub(crate) const PAPERS: &[Paper] = &[
    SIC,
    Paper {
        name: "sicxe",
        lacks: "",
        pass_one: Task { usual: "reserve byte formats immediate literals ltorg equ", given: "optab", ..OF_PASS_ONE },
        pass_two: Task { usual: ON_XE, ..OF_PASS_TWO },
        traced: "indexed formats immediate indirect",
        ..SIC
    },
];

/// A loop adds up to a limit, which takes at most seven rounds. The start has only digits, since a course may count in
/// decimal. With `base`, the last variables are too far for the program counter, and all are near enough to the first.
const ASSEMBLED: &str = "
    start                       > {program}: START {=1..5}{=0..9}{=0..9}0
    sections                    > EXTREF {k}
    base                        > FIRST: LDB #{a} | BASE {a}
    forward                     > [!base? FIRST:] LDA {a}
    labels                      > {l}: [ADD? ADD][!ADD? LDA] {b}[ADD COMP JLT? | COMP {e} | JLT {l}]
    indexed                     > LDX [immediate? #3][!immediate? THREE] | [ADD? {=ADD SUB}][!ADD? LDA] {b},X
    immediate shuffled          > {=ADD SUB} #{=17..49}
    literals shuffled tracing   > ADD =X'0000{=1..9}{=A B C D E F}'
    literals shuffled !tracing  > COMP =C'{=EOF YES OFF}' ~ AND =X'00{=0F F0 FF}FF'
    formats shuffled            > RMO A,{other=S T} | ADDR {other},A
    sections shuffled           > +ADD {k}
    base                        > STA {c}
    forward !base               > STA {c}
    forward tracing             > LDA {h} | [SUB? SUB][!SUB? ADD] {c}
    byte !tracing LDCH          > LDCH {f}
    literals ltorg !tracing     > LDCH =X'{=F1 05 F3 0A}'
    indirect                    > STA @{i}
    formats !tracing            > +STA {d}
    forward tracing !indirect   > [formats? +]STA {d}
    start RSUB                  > RSUB
    start !RSUB tracing         > RSUB
    ltorg                       > LTORG
    word                        > {a}: WORD {=11..99}
    blocks                      > USE CDATA
    word shuffled               > {b}: WORD {=31..69}[indexed? | WORD {=17..49}]
    word shuffled               > {e}: WORD {=150..220}
    word shuffled tracing       > {h}: WORD {=3000..9999}
    word shuffled indexed !immediate > THREE: WORD 3
    indirect shuffled           > {i}: WORD {d}
    byte shuffled               > {f}: BYTE C'{=OK HI EOF HELLO WORLD QUIT}' ~ {f}: BYTE X'{=F1 05 0D0A 1B5B}'
    reserve shuffled            > {d}: RESW [tracing? 1][!tracing? {=2..20}]
    forward shuffled !reserve   > {d}: RESW 1
    blocks                      > USE
    reserve                     > {g}: RESB [base? {=2100..3000}][!base? {=10..99}]
    forward                     > {c}: RESW 1
    equ                         > {j}: EQU * ~ {j}: EQU {c}-{a}
    sections                    > {=SUBR PROGB OTHER}: CSECT | EXTDEF {k} | {k}: WORD {=17..99}
    start                       > END FIRST
";

const LINKED: &str = "
    relocation          > {=MAIN PROGA PART1}: START {=1..5}{=0..9}{=0..9}0
    linking             > EXTDEF {a} | EXTREF {c},{l}
    relocation          > FIRST: LDA {a}
    linking             > [sicxe? +]{=ADD SUB MUL} {c} | [sicxe? +]J {l}
    gaps shuffled       > {e}: RESB {=2..11}
    absolute shuffled   > {a}: WORD {=17..999}
    linking shuffled    > {b}: WORD {c}-{l} ~ {b}: WORD {c}+{=3 6 9}
    absolute            > END FIRST
    relocation          > {=SUBR PROGB PART2}: START 0
    linking             > EXTDEF {c},{l} | EXTREF {a}
    linking             > {l}: [sicxe? +]{=ADD SUB MUL} {a}
    relocation          > [sicxe? +]STA {c}
    absolute            > RSUB
    gaps shuffled       > {f}: RESB {=2..11}
    linking shuffled    > {c}: WORD {=17..999}
    absolute            > END
";
