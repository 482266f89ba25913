//! What a macro processor can get wrong, and the exercise on macros, for any machine.

use toolchain_machine::paper::{Outline, Task};
use toolchain_machine::syllabus::{Feature, Piece};

/// They come from the simplest. Beck has other ways than Dhamdhere and Donovan to write the last of them.
pub fn macro_features(has_name_before_macro: bool) -> Vec<Feature> {
    let [label, conditional, repeated] = if has_name_before_macro { OF_BECK } else { OF_DHAMDHERE };
    vec![POSITIONAL, SEVERAL, KEYWORD, DEFAULT, label, NESTED, conditional, repeated]
}

#[rustfmt::skip]
const POSITIONAL: Feature = Feature { name: "positional", pieces: &[
    Piece::new("MACRO | {macro} &X,&Y | {load} {reg},&X | {store} {reg},&Y | MEND | {macro} {a},{b} \
        || {a}: {word} | {b}: {word}"),
    // The parameters are used in another order than they are declared, and a second call has other arguments.
    Piece::new("MACRO | {macro} &Q,&P | {load} {reg},&P | {use} {reg},&Q | {store} {reg},&P | MEND \
        | {macro} {a},{b} | {macro} {c},{a} || {a}: {word} | {b}: {word} | {c}: {word}"),
    Piece::new("MACRO | {macro} &Z | {load} {reg},&Z | {store} {reg},{b} | MEND \
        | {load} {reg},{b} | {macro} {a} | {use} {reg},{a} || {a}: {word} | {b}: {word}"),
] };

#[rustfmt::skip]
const SEVERAL: Feature = Feature { name: "several", pieces: &[
    // Both macros have the same names for other parameters.
    Piece::new("MACRO | {macro} &X,&Y | {load} {reg},&X | {use} {reg},&Y | MEND \
        | MACRO | {macro'} &Y,&X | {load} {reg},&X | {store} {reg},&Y | MEND \
        | {macro'} {b},{a} | {macro} {a},{b} || {a}: {word} | {b}: {word}"),
] };

#[rustfmt::skip]
const KEYWORD: Feature = Feature { name: "keyword", pieces: &[
    Piece::new("MACRO | {macro} &X,&Y={c},&Z={c} | {load} {reg},&X | {use} {reg},&Y | {store} {reg},&Z | MEND \
        | {macro} {c},Z={a},Y={b} || {a}: {word} | {b}: {word} | {c}: {word}"),
] };

#[rustfmt::skip]
const DEFAULT: Feature = Feature { name: "default", pieces: &[
    Piece::new("MACRO | {macro} &X,&Y={b} | {load} {reg},&X | {store} {reg},&Y | MEND | {macro} {a} \
        || {a}: {word} | {b}: {word}"),
    // What one call has given must not stay for the next.
    Piece::new("MACRO | {macro} &X,&Y={b} | {load} {reg},&X | {store} {reg},&Y | MEND | {macro} {b},Y={a} | {macro} {a} \
        || {a}: {word} | {b}: {word}").resting_on(&["keyword"]),
] };

#[rustfmt::skip]
const NESTED: Feature = Feature { name: "nested", pieces: &[
    Piece::new("MACRO | {macro} &X | {load} {reg},&X | MEND | MACRO | {macro'} &P,&Q | {macro} &Q | {store} {reg},&P | MEND \
        | {macro'} {a},{b} || {a}: {word} | {b}: {word}").resting_on(&["several"]),
] };

#[rustfmt::skip]
const OF_DHAMDHERE: [Feature; 3] = [
    Feature { name: "label", pieces: &[
        Piece::new("MACRO | &L: {macro} &X,&Y | &L: {load} {reg},&X | {store} {reg},&Y | MEND | {l}: {macro} {a},{b} \
            || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "conditional", pieces: &[
        Piece::new("MACRO | {macro} &X,&N | {load} {reg},&X | AIF (&N EQ 1) .OUT | {use} {reg},&X | .OUT: {store} {reg},&X \
            | MEND | {macro} {a},1 | {macro} {b},2 || {a}: {word} | {b}: {word}"),
        Piece::new("MACRO | {macro} &X,&N | AIF (&N NE 1) .OUT | {load} {reg},&X | .OUT: {store} {reg},&X \
            | MEND | {macro} {a},1 | {macro} {b},2 || {a}: {word} | {b}: {word}"),
        Piece::new("MACRO | {macro} &X | {load} {reg},&X | AGO .OUT | {use} {reg},&X | .OUT: {store} {reg},&X \
            | MEND | {macro} {a} || {a}: {word}"),
    ] },
    Feature { name: "loop", pieces: &[
        Piece::new("MACRO | {macro} &X,&N | LCL &M | &M: SET 0 | .MORE: {use} {reg},&X | &M: SET &M+1 | AIF (&M NE &N) .MORE \
            | MEND | {load} {reg},{a} | {macro} {a},{2..4} || {a}: {word}").resting_on(&["conditional"]),
    ] },
];

#[rustfmt::skip]
const OF_BECK: [Feature; 3] = [
    Feature { name: "label", pieces: &[
        Piece::new("MACRO | {macro} &X,&Y | {load} {reg},&X | {store} {reg},&Y | MEND | {l}: {macro} {a},{b} \
            || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "conditional", pieces: &[
        Piece::new("MACRO | {macro} &X,&N | IF (&N EQ 1) | {load} {reg},&X | ELSE | {use} {reg},&X | ENDIF | MEND \
            | {macro} {a},1 | {macro} {b},2 || {a}: {word} | {b}: {word}"),
        Piece::new("MACRO | {macro} &X,&N | {load} {reg},&X | IF (&N NE 1) | {use} {reg},&X | ENDIF | MEND \
            | {macro} {a},1 | {macro} {b},2 || {a}: {word} | {b}: {word}"),
    ] },
    Feature { name: "loop", pieces: &[
        Piece::new("MACRO | {macro} &X,&N | &M: SET 1 | WHILE (&M LE &N) | {use} {reg},&X | &M: SET &M+1 | ENDW | MEND \
            | {load} {reg},{a} | {macro} {a},{2..4} || {a}: {word}").resting_on(&["conditional"]),
    ] },
];

/// Each book has only some of these tables.
pub(crate) const TASK: Task = Task {
    usual: "several keyword default",
    given: "",
    asked: "mnt namtab pntab kpdtab sstab mdt deftab aptab argtab ala expanded",
    hint: "",
};

/// The condition `beck` holds where a macro's name stands in front of `MACRO`, and `named` where `START` has a label.
pub(crate) const OUTLINE: Outline = Outline {
    always: "positional",
    text: "
    positional beck         > {program}: {opening}
    positional !beck        > MACRO
    positional              > [!beck label? &LAB:][beck? {macro}: MACRO][!beck? {macro}] &{p},&{q}[conditional? ,&N]\
                              [keyword? ,&{r}=][default? ,&{s}={c}]
    loop !beck              > LCL &M | &M: SET 0
    loop beck               > &M: SET 0
    label !beck             > &LAB: {load} {reg},&{p}
    positional !beck !label > {load} {reg},&{p}
    positional beck         > {load} {reg},&{p}
    positional !conditional > {use} {reg},&{q}
    conditional !loop !beck > AIF (&N {=EQ NE} 2) .OUT | {use} {reg},&{q} | .OUT: ANOP
    conditional !loop beck  > IF (&N {=EQ NE} 2) | {use} {reg},&{q} | ENDIF
    loop !beck              > .MORE: {use} {reg},&{q} | &M: SET &M+1 | AIF (&M LT &N) .MORE
    loop beck               > WHILE (&M LT &N) | {use} {reg},&{q} | &M: SET &M+1 | ENDW
    keyword                 > {use'} {reg},&{r}
    default                 > {store} {reg},&{s}
    positional !default     > {store} {reg},&{q}
    positional              > MEND
    several !beck           > MACRO | {macro'} &{q},&{p}
    several beck            > {macro'}: MACRO &{q},&{p}
    nested                  > {macro} &{p},&{q}[conditional? ,1][keyword? ,{r}=&{p}]
    several !nested         > {load} {reg},&{p} ~ {load} {reg},&{q}
    several                 > {store} {reg},&{q} | MEND ~ {store} {reg},&{p} | MEND
    positional !beck        > [named? {program}:] {opening}
    positional shuffled     > [label? {l}:] {macro} {a},{b}[conditional? ,2][keyword? ,{r}={c}]
    several shuffled        > {macro'} {c},{a} ~ {macro'} {b},{c}
    positional shuffled     > {macro} {c},{a}[conditional? ,1][default? ,{s}={b}][keyword? ,{r}={a}]
    positional              > {closing}
    positional shuffled     > {a}: {word}
    positional shuffled     > {b}: {word}
    positional shuffled     > {c}: {word}
    positional              > END [beck? {program}]
",
};
