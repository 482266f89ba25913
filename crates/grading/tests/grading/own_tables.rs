//! Whatever `show` prints is right, and is wrong once any one of its cells is changed.

use toolchain_examples::EXAMPLES;
use toolchain_grading::{AnswerKey, compared_tables};
use toolchain_machine::table::Phase;
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::{File, Files};
use toolchain_tables::{Book, Format, Solution, Wanted, table_kinds};

const SAMPLES: [&str; 6] = ["literal_pools", "sort", "macro_parameters", "macro_loop", "macro_beck", "macro_donovan"];

fn shown(sources: &Sources, wanted: Wanted, format: Format, book: Book, base: usize) -> String {
    let mut text = Vec::new();
    Solution::new(sources.clone(), &Settings::default(), &[wanted])
        .unwrap()
        .write(format, Some(book), base, &mut text)
        .unwrap();
    String::from_utf8(text).unwrap()
}

fn report(key: &AnswerKey, mine: &str) -> Result<String, String> {
    let mut files = Files::default();
    let file = files.add(File::new("mine", mine).unwrap());
    let comparison = key.compare(&files, file);
    if comparison.is_right { Ok(comparison.report) } else { Err(comparison.report) }
}

/// Each table of each example that has it, with its answer key.
fn each_table(mut check: impl FnMut(&Sources, Wanted, &AnswerKey)) {
    for example in EXAMPLES.iter().filter(|example| SAMPLES.contains(&example.name)) {
        let sources = Sources::new([], File::new(example.name, example.source).unwrap());
        for kind in
            table_kinds().into_iter().filter(|kind| example.name.starts_with("macro") == (kind.phase < Phase::PassOne))
        {
            let Some(table) = compared_tables().into_iter().find(|table| table.is_called(kind.key)) else { continue };
            if kind.phase >= Phase::PassOne
                && sources.machine(&Settings::default()).compared_tables().iter().all(|own| own.key != table.key)
            {
                continue;
            }
            if shown(&sources, Wanted::One(kind), Format::Csv, Book::Dhamdhere, 1).lines().count() > 1 {
                check(&sources, Wanted::One(kind), &AnswerKey::new(table, sources.clone(), &Settings::default()));
            }
        }
    }
}

#[test]
fn every_table_is_right_in_every_format_for_reading() {
    let mut problems = Vec::new();
    each_table(|sources, wanted, key| {
        for (format, book, base) in
            [(Format::Text, Book::Dhamdhere, 1), (Format::Csv, Book::Donovan, 0), (Format::Markdown, Book::Beck, 1)]
        {
            let mine = shown(sources, wanted, format, book, base);
            problems
                .extend(report(key, &mine).err().map(|report| format!("{}\n{mine}{report}", sources.file().name())));
        }
    });
    assert!(problems.is_empty(), "{} are not right, such as {}", problems.len(), problems[0]);
}

#[test]
fn a_row_that_is_changed_or_doubled_is_never_right() {
    let mut problems = Vec::new();
    each_table(|sources, wanted, key| {
        let table = shown(sources, wanted, Format::Text, Book::Dhamdhere, 1);
        let lines: Vec<&str> = table.lines().collect();
        // The first three lines are the title, the header and its rule.
        let is_comment = |at: &usize| lines[*at].contains(';') || lines[*at].contains(" . ");
        let rows: Vec<usize> = (3..lines.len()).filter(|at| !is_comment(at)).collect();
        for at in [rows[0], rows[rows.len() / 2], rows[rows.len() - 1]] {
            let row = lines[at].trim_end_matches(['y', 'e', 's', 'n', 'o', ' ']);
            let last = row.rfind(|character: char| character.is_ascii_alphanumeric()).unwrap();
            for changed in [format!("{}77{}", &row[..=last], &row[last + 1..]), format!("{row}\n{row}")] {
                let mine = [&lines[..at], &[changed.as_str()], &lines[at + 1..]].concat().join("\n");
                problems.extend(
                    report(key, &mine).ok().map(|report| format!("{}\n{mine}\n{report}", sources.file().name())),
                );
            }
        }
    });
    assert!(problems.is_empty(), "{} are taken for right, such as {}", problems.len(), problems[0]);
}
