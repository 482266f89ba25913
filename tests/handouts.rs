//! `exercise`, and the pages, steps and results of `show`. The crate `handouts` tests what holds for every seed.

use std::fs;

use crate::workspace::{Workspace, lines, project_root};

const SQUARE: &str = "START 100 | MOVER AREG, N | MULT AREG, N | MOVEM AREG, SQ | SUB AREG, ='50' | PRINT AREG | STOP | N DC 7 | SQ DS 1 | END";

fn read(workspace: &Workspace, name: &str) -> String {
    fs::read_to_string(workspace.path(name)).unwrap()
}

/// The arguments of the command that follows `lead` in a text.
fn command_after<'a>(text: &'a str, lead: &str) -> &'a str {
    text.split_once(&format!("{lead}toolchain ")).unwrap().1.split(['\n', '<']).next().unwrap()
}

/// The rows of a table in a page, with ` | ` between their cells.
fn rows(page: &str, key: &str) -> Vec<String> {
    let table = page.split_once(&format!("data-table=\"{key}\"")).unwrap().1.split_once("</table>").unwrap().0;
    let text = |cell: &str| cell.split(['>', '<']).nth(1).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    table.split("<tr>").skip(2).map(|row| row.split("<td").skip(1).map(text).collect::<Vec<_>>().join(" | ")).collect()
}

#[test]
fn the_first_comment_makes_the_exercise_again() {
    let workspace = Workspace::new();
    for arguments in
        ["pass1", "pass2 --machine sicxe --with Base,ltorg", "macros --machine 360 --with all", "tracing --with start"]
    {
        let text = workspace.run(&format!("exercise {arguments}")).exits(0).stdout;
        workspace.run(command_after(&text, "To make it again: ")).prints(&text);
    }
    workspace
        .run("exercise pass1 --machine sic --with base")
        .exits(2)
        .says("has no feature `base`; its features are start,");
}

#[test]
fn the_command_that_is_named_marks_the_answer_under_the_same_course() {
    let workspace = Workspace::new().and("my table.txt", lines("MOVER IS 1 | MOVEM IS 2 | ADD IS 4 | SUB IS 5"));
    for (arguments, files) in [("pass2 -o p.asm", "p.asm"), ("linking -o two", "two/main.asm two/other.asm")] {
        let said = workspace.run(&format!("exercise {arguments} --optab \"my table.txt\"")).exits(0).stderr;
        let compare = command_after(&said, "To check it: ");
        let show = format!("show {} {files}", compare.split(' ').nth(1).unwrap());
        fs::write(workspace.path("answer.txt"), workspace.run(&format!("{show} --optab \"my table.txt\"")).stdout)
            .unwrap();
        workspace.run(compare).exits(0);
        fs::write(workspace.path("answer.txt"), workspace.run(&show).stdout).unwrap();
        workspace.run(compare).exits(1);
    }
    let of_xe = Workspace::new().and("toolchain.toml", lines("version = 1 | machine = \"sicxe\""));
    of_xe.run("exercise pass2 --machine sic -o p.asm").exits(0).says("answer.txt --machine sic\n");
    workspace.run("exercise linking").exits(2).says("name a folder");
}

#[test]
fn a_late_student_changes_no_other_sheet_and_nothing_is_lost() {
    let workspace = Workspace::new()
        .and("a.csv", lines("ID,Name | 7,Ada"))
        .and("b.csv", lines("ID,Name | 5,Alan | 7,Ada"))
        .and("renamed.csv", lines("PRN,Name | A5,Alan | A7,Ada"));
    workspace.run("exercise pass1 --roster a.csv -o out").exits(0).says("1 student,");
    let (before, program) = (read(&workspace, "out/questions.html"), read(&workspace, "out/programs/7_ada.asm"));
    workspace.run("exercise pass1 --roster b.csv -o out").exits(0).says("it is kept as");
    assert_eq!(
        (read(&workspace, "out/questions.html.bak"), read(&workspace, "out/programs/7_ada.asm")),
        (before.clone(), program)
    );
    let after = read(&workspace, "out/questions.html");
    assert!(after.contains(before.split_once("<body>").unwrap().1));

    workspace
        .run("exercise pass1 --roster renamed.csv -o out")
        .exits(2)
        .says("none of them is for a student on this list");
    workspace.run("exercise pass1 --roster b.csv -o out --seed 2").exits(2).says("is there already");
    assert_eq!(read(&workspace, "out/questions.html"), after);
    workspace.run("exercise pass1 --roster a.csv -o out").exits(0).says("no one on the list has `5_alan.asm`");
}

#[test]
fn the_key_has_what_the_sheet_leaves_blank_and_is_right_if_typed_as_it_stands() {
    let workspace = Workspace::new().and("class.txt", "Ada");
    workspace.run("exercise pass1 --roster class.txt -o out").exits(0);
    let sheet = read(&workspace, "out/questions.html");
    assert_eq!(rows(&sheet, "symtab")[0], "1 |  |  | ");
    assert!(!sheet.contains("(IS,") && !sheet.contains("--seed"));
    for (topic, tables) in [("pass1", &["symtab", "littab", "pooltab", "ic1"][..]), ("pass2", &["code"])] {
        workspace.run(&format!("exercise {topic} --roster class.txt -o {topic}")).exits(0);
        let key = read(&workspace, &format!("{topic}/key.html"));
        let header = |table: &str| match table {
            "ic1" => "statement lc code\n",
            "code" => "statement address word\n",
            _ => "",
        };
        let typed = |table: &&str| {
            format!("{table}\n{}{}\n\n", header(table), rows(&key, table).join("\n").replace(" | ", " "))
        };
        let answer: String = tables.iter().map(typed).collect();
        // The first instruction is a `READ`, with the opcode 09.
        for (text, exit) in [(answer.replacen("(IS,09)", "(IS,10)", 1).replacen("+09 ", "+10 ", 1), 1), (answer, 0)] {
            fs::write(workspace.path("answer.txt"), text).unwrap();
            workspace.run(command_after(&key, "<code>")).exits(exit);
        }
    }
}

#[test]
fn names_stay_text_on_the_page_and_in_the_names_of_files() {
    let list = lines("Name | <script>x</script> | ../../up | O'Neil | O Neil | CON | Zoë & Co | ???");
    let workspace = Workspace::new().and("class.csv", list);
    workspace.run("exercise tracing --roster class.csv -o out").exits(0);
    for page in ["out/questions.html", "out/key.html"].map(|name| read(&workspace, name)) {
        assert!(page.contains("&lt;script&gt;x") && page.contains("Zo&#235; &amp; Co") && !page.contains("<script"));
    }
    let stem = |entry: std::io::Result<fs::DirEntry>| {
        entry.unwrap().file_name().to_string_lossy().replace(char::is_numeric, "")
    };
    let mut names: Vec<String> = fs::read_dir(workspace.path("out/programs")).unwrap().map(stem).collect();
    names.sort();
    assert_eq!(
        names,
        ["_.asm", "con_.asm", "o_neil_.asm", "o_neil_.asm", "script_x_script.asm", "up.asm", "zoë_co.asm"]
    );
}

#[test]
fn a_list_with_a_mistake_writes_nothing() {
    let workspace = Workspace::new().and("twice.csv", lines("Name | Ada | ada")).and("class.xlsx", b"PK\x03\x04");
    workspace.run("exercise pass1 --roster twice.csv -o out").exits(1).says("lines 2 and 3 are for one student");
    workspace.run("exercise pass1 --roster class.xlsx -o out").exits(1).says("Save As");
    assert!(!workspace.path("out").exists());
}

#[test]
fn a_page_starts_with_the_source_and_puts_each_statement_beside_its_code() {
    let source = "MACRO | PUT &X | PRINT &X | MEND | START 100 ; <b> | ENTRY N | PUT ='2' | STOP | N DC 1, 2 | END";
    let page = Workspace::with(source).run("show all p.asm --format html").exits(0).stdout;
    assert!(page.find("; &lt;b&gt;").unwrap() < page.find("<table").unwrap());
    let beside = |key| {
        rows(&page, key).iter().map(|row| row.split(" | ").take(2).collect::<Vec<_>>().join("@")).collect::<Vec<_>>()
    };
    assert_eq!(
        beside("ic1"),
        ["START 100@", "ENTRY N@", "PRINT ='2'@100", "STOP@101", "N DC 1, 2@102", "@103", "END@", "='2'@104"]
    );
    assert_eq!(beside("code"), ["PRINT ='2'@100", "STOP@101", "N DC 1, 2@102", "@103", "='2'@104"]);

    let page = Workspace::with("P START 0 |  USING *,15 |  L 1,=F'2' |  BR 14 |  END")
        .run("show code p.asm --format html")
        .stdout;
    assert_eq!(rows(&page, "code")[2], "=F'2' | 8 | 00000002 | 2");
}

#[test]
fn only_the_tables_that_are_named_are_left_blank() {
    let workspace = Workspace::with(SQUARE);
    let page = workspace.run("show symtab,littab,ic p.asm --format html --blank littab,ic").exits(0).stdout;
    assert_eq!((&*rows(&page, "symtab")[0], &*rows(&page, "littab")[0]), ("1 | N | 106 | 1 | yes", "1 |  | "));
    assert_eq!(rows(&page, "ic1")[1], "MOVER AREG, N |  | ");
    assert_eq!(rows(&page, "ic1").last().unwrap(), " |  | ");
    workspace.run("show symtab p.asm --format html --blank littab").exits(2).says("not among the tables");
    workspace.run("show symtab p.asm --blank symtab").exits(2).says("`--format html`");
}

#[test]
fn the_steps_go_through_each_stage_on_each_machine() {
    let workspace = Workspace::new();
    for (files, stages) in [
        ("macro_parameters.asm", "expand assemble"),
        ("sic/macros.asm", "expand assemble link"),
        ("s360/macros.asm", "expand assemble"),
        ("linked/average.asm linked/divide.asm", "assemble link"),
        ("linked/sic_greet.asm linked/sic_write.asm", "assemble link"),
        ("linked/s360_total.asm linked/s360_add.asm", "assemble link"),
    ] {
        let paths: String = files
            .split(' ')
            .map(|name| format!(" \"{}\"", project_root().join("programs").join(name).display()))
            .collect();
        let json = workspace.run(&format!("show steps{paths} --format json")).exits(0).stdout;
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        let steps = json["steps"].as_array().unwrap();
        let mut found: Vec<&str> = steps.iter().map(|step| step["stage"].as_str().unwrap()).collect();
        found.dedup();
        assert_eq!(found.join(" "), stages, "{files}");
        assert!(
            steps.iter().all(|step| step["text"].as_str().is_some_and(|text| !text.starts_with("Press"))),
            "{files}"
        );
    }
    Workspace::with(SQUARE)
        .run("show steps p.asm --format csv")
        .shows("stage,step,line,text\nassemble,1,1,START sets LC to 100\n");
    Workspace::with("MOVER AREG, X | END").run("show steps p.asm").exits(1).shows("assemble");
}

#[test]
fn results_are_shown_and_marked_on_each_machine() {
    for (source, shown, right, wrong) in [
        (SQUARE, "SQ,49\noutput,-1\n", "Prints: -1 | N = 7 | SQ = 49", "SQ = 49 | output 1"),
        (SQUARE, "SQ,49\noutput,-1\n", "SQ = 49 | Output: | -1", "SQ = 49 | The output is 1"),
        (
            "P START 0 |  LDA N |  MUL N |  STA SQ |  RSUB | N WORD 7 | SQ RESW 1 |  END",
            "SQ,49\n",
            "SQ 000031",
            "SQ 48",
        ),
        (
            "P START 0 |  USING *,15 |  LA 1,49 |  ST 1,SQ |  BR 14 | SQ DS F |  END",
            "SQ,49\n",
            "R1 49 | SQ: 49",
            "SQ 31",
        ),
    ] {
        let workspace = Workspace::with(source).and("right.txt", lines(right)).and("wrong.txt", lines(wrong));
        workspace.run("show results p.asm --format csv").exits(0).prints(&format!("name,value\n{shown}"));
        workspace.run("compare results p.asm right.txt").exits(0);
        workspace.run("compare results p.asm wrong.txt").exits(1).shows("that is what");
    }
    let reads = Workspace::with("READ N | STOP | N DS 1 | END").and("mine.txt", "N 1");
    reads.run("show results p.asm").exits(1).says("p.asm:1");
    reads.run("compare results p.asm mine.txt").exits(1).says("the run has no results");
}
