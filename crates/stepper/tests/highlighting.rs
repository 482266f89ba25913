//! The classes of tokens. Each is written here as its letter and its text: `o[ADD]`.

#![allow(clippy::unwrap_used)]

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::File;
use toolchain_stepper::pane::{Highlight, TokenClass};
use toolchain_stepper::{Highlighter, Motion, StageName, Stepper};
use toolchain_tables::Book;

fn stepper(source: &str) -> Stepper {
    let sources = Sources::new([], File::new("p.asm", source.replace(" | ", "\n")).unwrap());
    // A macro made at random may call itself for ever.
    let mut settings = Settings::default();
    settings.expansion.max_steps = 100;
    Stepper::new(sources, &settings, Vec::new(), None)
}

fn marked(text: &str, highlights: &[Highlight]) -> String {
    let (mut marked, mut end) = (String::new(), 0);
    for Highlight { range, class, .. } in highlights {
        let letter = match class {
            TokenClass::Comment => 'c',
            TokenClass::Margin => 'g',
            TokenClass::Label => 'l',
            TokenClass::Operation => 'o',
            TokenClass::MacroDirective => 'd',
            TokenClass::MacroName => 'm',
            TokenClass::Parameter => 'p',
            TokenClass::Register => 'r',
            TokenClass::Constant => 'k',
            _ => 's',
        };
        marked += &format!("{}{letter}[{}]", &text[end..range.start], &text[range.clone()]);
        end = range.end;
    }
    marked + &text[end..]
}

fn marked_lines(source: &str) -> String {
    let stepper = stepper(source);
    let (highlighter, Sources { files, program, .. }) = (Highlighter::new(stepper.build()), stepper.build().sources());
    let lines = files.lines(*program).map(|(_, line)| marked(files.as_typed(line), &highlighter.line(files, line)));
    lines.collect::<Vec<_>>().join(" | ")
}

/// The source is the expected text without its marks.
#[track_caller]
fn check(expected: &str) {
    let mut source = String::new();
    for character in expected.chars() {
        match character {
            '[' => drop(source.pop()),
            ']' => {}
            _ => source.push(character),
        }
    }
    assert_eq!(marked_lines(&source), expected);
}

/// The rows of a pane at the end of a stage.
fn marked_rows(stepper: &mut Stepper, stage: StageName, name: &str) -> Vec<String> {
    stepper.choose_stage(stage).unwrap();
    stepper.start(Motion::ToEnd).unwrap();
    stepper.advance(1_000);
    let pane = stepper.panes().into_iter().find(|pane| pane.name == name).unwrap();
    let words = (0..pane.length).map(pane.row).map(|row| {
        let cells: Vec<_> = row.cells.iter().map(|cell| marked(&cell.text, &cell.highlights)).collect();
        cells.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
    });
    words.collect()
}

#[test]
fn statements_of_the_machine() {
    check(
        "l[TOP] o[mover] r[AREG], s[LIST]+k[2](r[breg]) c[; one] | g[7)] o[ADD] r[AREG], k[='5'] | l[X]: o[DC] k[';']",
    );
    check("c[* a] | c[.b c] | c[// d] | l[TOP] MOVR r[AREG] | l[संख्या] o[DS] k[1]");
}

#[test]
fn of_a_very_long_line_only_the_start_is_classified() {
    let marked = marked_lines(&format!("DC {}1", "1, ".repeat(1_000)));
    assert!(marked.starts_with("o[DC] k[1], ") && marked.ends_with(" 1, 1"));
}

#[test]
fn curly_quotes_keep_their_places() {
    check("o[ADD] r[AREG], k[=‘5’] c[; Ann’s]");
}

#[test]
fn dhamdheres_macros() {
    check(
        "d[MACRO] | p[&L] m[M] p[&A], p[&R]=r[AREG] | l[.MORE] d[AIF] (d[T']p[&A] s[EQ] k['S']) l[.END] | \
        p[&L] o[ADD] p[&R], k[=']p[&A]k['] c[; &A] | o[DC] k['&&A'] | l[.END] d[MEND] | c[.END] | l[GO] m[M] s[X], s[R]=r[BREG]",
    );
}

#[test]
fn a_parameter_without_an_ampersand_is_one_only_in_its_own_macro() {
    check("d[MACRO] m[SHOW] p[X] | o[PRINT] p[X] | d[MEND] | o[PRINT] s[X]");
}

#[test]
fn becks_macros_have_remarks_and_comments_that_start_with_a_dot() {
    check(
        "m[RD] d[MACRO] p[&D] | c[.READ A RECORD] | l[$L] o[TD] k[=X']p[&D]k['] c[TEST &D] | d[MEND] |  m[RD] s[F1] c[READ IT]",
    );
}

#[test]
fn pattern_macros() {
    check("d[PATTERN] p[%1] = p[%2] | o[MOVER] r[AREG], p[%2] | d[MEND]");
    check("l[PATTERN] o[DS] k[1]");
}

#[test]
fn every_pane_of_statements_has_classes() {
    let mut stepper = stepper("MACRO M &A | .X ADD AREG, ='&A' | AIF (0) .X | MEND | M 1 | END");
    let mdt = marked_rows(&mut stepper, StageName::Expand, "MDT");
    assert_eq!(mdt[..2], ["1 l[(S,1)] o[ADD] r[AREG], k[=']p[(P,1)]k[']", "2 d[AIF] (k[0]) l[(S,1)]"]);
    stepper.set_book(Book::Donovan);
    let mdt = marked_rows(&mut stepper, StageName::Expand, "MDT");
    assert_eq!(mdt[..2], ["1 m[M] p[&A]", "2 l[.X] o[ADD] r[AREG], k[=']p[#1]k[']"]);
    for (stage, pane) in StageName::ALL.into_iter().zip(["Output", "Source", "Listing"]) {
        let rows = marked_rows(&mut stepper, stage, pane);
        assert!(rows.iter().any(|row| row.ends_with("g[+] o[ADD] r[AREG], k[='1']")), "{rows:?}");
    }
}

#[test]
fn an_object_file_has_classes_only_in_its_disassembly() {
    let source = "5 100007 | 6 0 | 7 -3 | -1 5";
    assert_eq!(marked_lines(source), source);
    assert!(marked_rows(&mut stepper(source), StageName::Run, "Listing")[0].ends_with("o[PRINT] k[7]"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn highlights_cut_any_text_in_order_and_between_characters(
        header in select(vec!["MACRO M &A, B", "M MACRO &A", "PATTERN %1 = %2", ""]),
        line in "(MACRO |ADD |LDA |AIF |M |&A|T'|[ \t.&%'\"‘=,;:+*()B1é漢€]){0,12}",
    ) {
        let source = format!("{header}\n{line}\nMEND\n{line}");
        let without_marks = |text: String| text.replace(|it: char| it.is_ascii_lowercase() || "[]".contains(it), "");
        prop_assert!(without_marks(marked_lines(&source)).contains(line.trim()));
        let mut stepper = stepper(&source);
        stepper.start(Motion::ToEnd).unwrap();
        stepper.advance(100);
        for pane in stepper.panes() {
            for cell in (0..pane.length).map(pane.row).flat_map(|row| row.cells) {
                prop_assert_eq!(without_marks(marked(&cell.text, &cell.highlights)), without_marks(cell.text));
            }
        }
    }
}
