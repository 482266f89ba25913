//! Finding a table's rows and columns in a student's file.

#![allow(clippy::unwrap_used)]

use toolchain_readers::{Reader, Role};
use toolchain_source::{File, Files, SourceMap};

/// Each symbol with its address, and the number of errors.
fn symtab(text: &str) -> (String, usize) {
    let mut files = Files::default();
    let file = files.add(File::new("mine", text).unwrap());
    let mut reader = Reader::new(&files);
    let rows: Vec<_> =
        reader.symtab(file).iter().map(|row| format!("{} {}", row.name, row.get(Role::Address).unwrap())).collect();
    (rows.join(", "), reader.diagnostics.error_count())
}

#[test]
fn the_address_is_found_in_any_layout() {
    let layouts = [
        "N 108\nBUF 104",
        "1\tN\t108\t1\r\n2\tBUF\t104\t4\r\n",
        "+---+---+\n| N | 108 |\n| BUF | 104 |\n+---+---+",
        "Symbol,Length,Address\nN,1,108\nBUF,4,104",
        "{'N': 108, 'BUF': 104}",
        "Literal Table\n='2' 103\n\nSymbol Table\nN 108\nBUF 104\n\nPool Table\n1",
    ];
    for layout in layouts {
        assert_eq!(symtab(layout), ("N 108, BUF 104".to_string(), 0), "{layout}");
    }
}

#[test]
fn a_row_that_cannot_be_read_is_an_error_and_the_others_are_kept() {
    assert_eq!(symtab("N 108\nX@ 1O9\nBUF 104"), ("N 108, BUF 104".to_string(), 1));
}

#[test]
fn all_of_an_unreadable_row_is_underlined() {
    let (mut files, map) = (Files::default(), SourceMap::default());
    let file = files.add(File::new("mine", "N 108\n  BUF, 1O4 ").unwrap());
    let mut reader = Reader::new(&files);
    reader.symtab(file);
    let place = reader.diagnostics.first_error().unwrap().place.as_ref().unwrap();
    let (row, underlined) = place.excerpt(&files, &map);
    assert_eq!(&row[underlined], "BUF, 1O4");
}
