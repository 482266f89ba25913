//! A small assembly language, which shows that the macro processor needs no particular machine.

use toolchain_lexer::{Fields, Names, WordKind};
use toolchain_macros::{Declaration, Notation};
use toolchain_source::Span;

use crate::check::expansion_in;

#[derive(Default)]
pub(crate) struct Dialect {
    /// Whether its own statements may end in a remark, as SIC's do, and its calls, as those of the 360 do.
    pub(crate) has_remarks: bool,
}

impl toolchain_macros::Dialect for Dialect {
    fn operations(&self) -> Vec<(&'static str, WordKind)> {
        let reserved = ["STOP", "ADD", "PRINT", "DC", "DS", "EQU", "END"].map(|name| (name, WordKind::Reserved));
        let foreign = ["STA", "STCH", "LDT"].map(|name| (name, WordKind::Foreign));
        [&reserved[..], &foreign, &[("INCR", WordKind::Unreserved)]].concat()
    }

    fn is_register(&self, word: &str) -> bool {
        word.ends_with("REG")
    }

    fn declarations(&self, statements: &mut dyn Iterator<Item = (&str, Fields, Span)>) -> Names<Declaration> {
        let mut declarations = Names::default();
        for (text, fields, _) in statements.filter(|(_, fields, _)| !fields.label.is_empty()) {
            let (kind, items) = match (&text[fields.operation], &text[fields.operands]) {
                ("DC", values) => ('C', values.split(',').count() as i64),
                ("DS", count) => ('S', count.parse().unwrap()),
                _ => ('I', 1),
            };
            declarations.intern(&text[fields.label], || Declaration { kind, items, words: items });
        }
        declarations
    }

    fn allows_remark_after_call(&self) -> bool {
        self.has_remarks
    }

    fn allows_remark(&self, operation: WordKind, notation: Notation) -> bool {
        notation == Notation::Beck && (self.has_remarks || operation == WordKind::Foreign)
    }
}

#[test]
fn the_dialect_says_where_a_remark_may_stand() {
    let expanded = |has_remarks| {
        expansion_in(&Dialect { has_remarks }, "M MACRO &X |  ADD &X FOR &X R&D | MEND | M P", |_| {}).text
    };
    // An unknown name is 0 among the operands of Beck's notation, and stays as it is in a remark.
    assert_eq!([expanded(true), expanded(false)], ["ADD P FOR P R&D", "ADD P FOR P R0"]);
}

#[test]
fn a_call_may_end_in_a_remark_once_it_has_its_arguments() {
    let expanded = |prototype: &str, call: &str| {
        let source = format!("MACRO | M {prototype} | ADD &A,&B | MEND | M {call}");
        expansion_in(&Dialect { has_remarks: true }, &source, |_| {}).text
    };
    for (prototype, call, expected) in [
        ("&A,&B", "P,Q  add them, twice", "ADD P,Q"),
        ("&A,&B", "P Q", "ADD P,Q"),
        ("&A,&B=ONE", "P  count it up", "ADD P,ONE"),
        ("&A,&B=ONE", "P Q", "ADD P,Q"),
        ("&A,&B=ONE", "P,B=TEN  more", "ADD P,TEN"),
        ("&A,&C,&B=ONE", "P,Q B=TEN", "ADD P,TEN"),
    ] {
        assert_eq!(expanded(prototype, call), expected, "{call}");
    }
}
