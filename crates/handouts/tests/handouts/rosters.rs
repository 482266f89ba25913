//! Class lists, with ` | ` between their lines.

use toolchain_handouts::{Roster, Student};

fn read(list: &str) -> Result<Vec<Student>, String> {
    Roster::read(&list.replace(" | ", "\n")).map(|roster| roster.students)
}

#[track_caller]
fn check(list: &str, expected: &str) {
    let students: Vec<String> = read(list).unwrap().iter().map(|it| format!("{}/{}", it.id, it.name)).collect();
    assert_eq!(students.join("; "), expected);
}

#[test]
fn the_columns_are_found_as_spreadsheets_and_platforms_write_them() {
    let two = "41/Ada Lovelace; 42/Alan Turing";
    check(
        "Sr. No.,Roll No,Name of the Student,Father's Name | 1,41,Ada Lovelace,George | 2,42,Alan Turing,Julius",
        two,
    );
    check(
        "sep=; | Class list;; |  | Name;Marks;StudentID | Ada  Lovelace ;7,5;41 | ;; | \"Alan\nTuring\";8;42 | Total;;",
        two,
    );
    check("Surname\tFirst name\tID number\tEmail address | Lovelace\tAda\t41\ta@b.c | Turing\tAlan\t42\tt@b.c", two);
    check("Student,ID,Section | \"    Points Possible\",, | \"Lovelace, Ada\",41,A", "41/Lovelace, Ada");
    check("First name,Last name,ID number,Email address | Ada,Lovelace,,a@b.c", "a@b.c/Ada Lovelace");
    check("Roll No,PRN,Name | 1,A7,Ada | Roll No,PRN,Name | 1,B7,Alan", "A7/Ada; B7/Alan");
    check("Name | Lovelace, Ada | Turing, Alan", "/Lovelace, Ada; /Turing, Alan");
}

#[test]
fn an_office_adds_headings_signatures_and_its_own_words() {
    let two = "41/Ada; 42/Alan";
    check("S.No,H.T.No,Mobile No,Your full name | 1,41,98,Ada | 2,42,99,Alan", two);
    check("序號,學號 Student ID,姓名 | 100,41,Ada | 101,42,Alan", two);
    check(
        "Roll No,Name | Batch A1, | 41,Ada | Page 1 of 2, | Name,Roll No | Alan,42 | HOD,Class Teacher | ,Total students: 2 | Total,",
        two,
    );
    check("Roll No,Name of Student, | ,First,Last | 41,Ada,King", "41/Ada King");
    check("PRN,Roll No,Name | A1,1,Ada | NA,2,Alan", "A1/Ada; 2/Alan");
    check("Username,Name | ada2,Ada | alan,Alan", "ada2/Ada; alan/Alan");
    check("Div,Roll No,Name | A,1,Ada | B,1,Alan", "1/Ada; 1/Alan");
    let notes = Roster::read("ID,Name\n1,Ada\nTotal: 2,\n2,Eve\n,Alan").unwrap().notes;
    assert_eq!(notes[1..], ["line 3 is no student: Total: 2", "line 5 has no number, but gets a sheet: Alan"]);
}

#[test]
fn without_a_header_each_line_is_a_student() {
    check("1. Ada Lovelace |  | 2) Alan Turing | आशा पाटील", "/Ada Lovelace; /Alan Turing; /आशा पाटील");
    check("1,TE41,Ada Lovelace | 2,TE42,\"Turing, Alan\"", "TE41/Ada Lovelace; TE42/Turing, Alan");
    check("99,2A,410871001,Ada | 100,2A,410871002,Alan", "410871001/Ada; 410871002/Alan");
    check("41 | 42", "41/; 42/");
}

#[test]
fn a_seed_depends_on_the_student_alone() {
    let seed = |list: &str, of_the_class| read(list).unwrap().last().unwrap().seed(of_the_class);
    let own = seed("ID,Name | 7,Ada Lovelace", 1);
    assert_eq!(seed("No.;Name;ID | 1;Alan Turing;8 | 2;Ada King;007", 1), own);
    assert_eq!(seed("1. Alan Turing | 2. ADA  LOVELACE", 1), seed("First name,Last name | Ada,Lovelace", 1));
    assert_eq!(seed("Zoe\u{308}", 1), seed("Zoë", 1));
    assert_ne!(seed("ID,Name | 7,Ada Lovelace", 2), own);
    // This is FNV-1a of the bytes 01 00 00 00 00 00 00 00 37, cut to twelve digits. It must stay so in every release.
    assert_eq!(own, 491_645_490_889);
}

#[test]
fn two_rows_for_one_student_are_an_error_but_two_students_may_share_a_name() {
    check("ID,Name | 1,Ada | 2,Ada", "1/Ada; 2/Ada");
    for (list, lines) in [
        ("ID,Name | 07,Ada |  | 7,Alan", "lines 2 and 4"),
        ("Ada Lovelace | Alan Turing | ada  lovelace", "lines 1 and 3"),
        ("ID,Name | 7,Ada | ,Ada", "lines 2 and 3"),
        ("ID,Name,Email | 7,Ada,a@b.c | 8,Ada King,A@b.c", "lines 2 and 3"),
    ] {
        assert!(read(list).unwrap_err().starts_with(&format!("{lines} are for one student")), "{list}");
    }
}

#[test]
fn a_list_that_would_lose_a_student_is_refused() {
    for (list, reason) in [
        ("Name,ID | \"Ada,1 | Alan,2", "line 2 opens a quote"),
        ("Name,ID | Lovelace, Ada,1", "line 2 has more cells than the header"),
        ("PRN,Name | 7.22E+11,Ada", "a spreadsheet has rounded the number"),
        ("ID,Name,,ID,Name | 1,Ada,,2,Alan", "has `Name` twice"),
        ("Name,ID", "it names no student"),
        ("", "it names no student"),
    ] {
        assert!(read(list).unwrap_err().contains(reason), "{list}");
    }
}
