//! Each input is spelt as the sample is.

use crate::student::{Student, tables};

/// A right assembler that prints nothing unless it can read every line.
#[track_caller]
fn passes(sample: &str, verdicts: &str, can_read: fn(&str) -> bool) {
    let read = |text: &str| if text.lines().all(can_read) { tables("symtab", text) } else { String::new() };
    assert_eq!(Student::reading(sample, read).verdicts(), verdicts);
}

const DHAMDHERE: &str = "start labels forward dc ds";
const SIC: &str = "start labels forward word reserve byte";
const S360: &str = DHAMDHERE;

fn has_words(line: &str, count: usize) -> bool {
    line.split_whitespace().count() == count
}

#[test]
fn every_empty_column_has_the_filler() {
    let sample =
        "NAN START 100 NAN | NAN MOVER AREG X | NAN PRINT X NAN | NAN STOP NAN NAN | X DS 1 NAN | NAN END NAN NAN";
    passes(sample, DHAMDHERE, |line| has_words(line, 4));
    passes("** START 2000 | ** LDA X1 | ** STA X1 | X1 RESW 1 | ** END **", SIC, |line| has_words(line, 3));
    passes("P START 0 | ** USING *,15 | ** L 1,X | X DS 1F | ** END P", S360, |line| has_words(line, 3));
}

#[test]
fn the_separators_are_those_of_the_sample() {
    let has_tabs = |line: &str| !line.contains(' ') && line.matches(',').count() == line.matches(",\t").count();
    passes("\tSTART\t100 | \tADD\tAREG,\tX | X\tDC\t'5' | \tEND", DHAMDHERE, has_tabs);
    passes("START 100 | ADD AREG X | X DC 5 | END", DHAMDHERE, |line| {
        !line.contains([',', '\'']) && !line.starts_with(' ')
    });
    passes("P START 0 | USING * , 15 | L 1 , X | X DC F'5' | END", S360, |line| {
        !line.contains(',') || line.contains(" , ")
    });
}

#[test]
fn columns_stay_where_they_are() {
    let sample = "COPY     START  1000 | FIRST    LDA    ALPHA |          STA    X | ALPHA    WORD   5 | X        RESW   1 \
                  |          END    FIRST";
    passes(sample, SIC, |line| {
        line[8..].find(' ') == Some(0) && !line[9..].starts_with(' ') && line.rfind(' ') == Some(15)
    });
}

#[test]
fn case_names_and_mnemonics_keep_within_the_sample() {
    passes("start 100 | mul a, x | x ds 1 | end", DHAMDHERE, |line| {
        let is_known = |word: &str| ["start", "mul", "a,", "ds", "dc", "end"].contains(&word) || word.len() == 1;
        line.split(' ').all(|word| is_known(word) || word.contains(|it: char| it.is_ascii_digit()))
    });
}

#[test]
fn a_spelling_that_the_sample_leaves_open_is_tried_both_ways() {
    let sample = "START 100 | ADD AREG, X | X DS 1 | END";
    passes(sample, DHAMDHERE, |line| !line.contains('\''));
    passes(sample, DHAMDHERE, |line| !line.contains("DC") || line.contains('\''));
    passes(sample, DHAMDHERE, |line| !line.contains(" ADD") || line.contains(": ADD"));
}

#[test]
fn the_last_line_ends_as_the_samples_does() {
    let mut student = Student::reading("", |text| tables("symtab", text));
    student.folder.files.insert("in.txt".into(), "\u{feff}START 100\r\nADD AREG, X\r\nX DS 1\r\nEND".into());
    assert_eq!(student.verdicts(), DHAMDHERE);
    assert!(
        student.seen.iter().all(|files| files["in.txt"].starts_with("START") && files["in.txt"].ends_with("\nEND"))
    );
}

#[test]
fn the_features_are_the_basic_ones_and_those_of_the_sample() {
    let sample = "START 100 | L ADD AREG, ='1' | BC LT, L | ORIGIN 300 | X DS 1 | END";
    let mut student = Student::reading(sample, |text| tables("symtab,littab", text));
    assert_eq!(student.verdicts(), format!("{DHAMDHERE} branches literals origin"));
    // The sample has no sum after `ORIGIN`, so the program need not know that.
    assert!(student.seen.iter().all(|files| !files["in.txt"].contains('+')));
    assert_eq!(student.asked_for("equ,ltorg").verdicts(), "ltorg equ");
}
