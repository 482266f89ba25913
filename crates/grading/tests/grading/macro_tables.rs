//! The macro processor's tables as students' programs really print them.

use toolchain_grading::{AnswerKey, compared_tables};
use toolchain_pipeline::{Settings, Sources};

use crate::check::{Verdict, file};
use crate::comparing::compare_for;

const SOURCE: &str = "MACRO | &AT FILL &TO, &N, &REG=AREG, &OP= | LCL &I | &AT PRINT &N | .MORE MOVEM &REG, &TO+&I | &I SET &I+1 | \
                      AIF (&I LT &N) .MORE | MEND | MACRO | SHOW &VALUE | PRINT &VALUE | MEND | GO FILL BUF, 2 | SHOW ='5' | STOP";

#[track_caller]
fn right(table: &str, mine: &str) -> Verdict {
    compare_for(SOURCE, table, mine).passes()
}

#[track_caller]
fn wrong(table: &str, mine: &str) -> Verdict {
    compare_for(SOURCE, table, mine).fails()
}

#[test]
fn the_columns_of_the_mnt_are_found_by_trying_them() {
    right("mnt", "FILL 0 4 | SHOW 6 1").shows("MDT pointer, parameter count").shows("counts from 0");
    right("mnt", "FILL 2 2 1 1 | SHOW 1 0 8 0").shows("stores each prototype");
    right("mnt", "Name Index | FILL 1 | SHOW 7");
    right("mnt", "1 FILL &TO,&N,&REG=AREG,&OP= 1 | 2 SHOW &VALUE 7");
    right("mnt", "Name\tParameters\tMDT index | FILL\tTO, N, REG, OP\t1 | SHOW\tVALUE\t7");
    wrong("mnt", "1 FILL &N,&TO,&REG,&OP 1 | 2 SHOW &VALUE 7").shows("the parameters of `FILL`");
    wrong("mnt", "name pp kp | FILL 2 2 | SHOW 1 0").shows("MDT pointer");
    wrong("mnt", "FILL 1 4 | SHOW 9 1");
}

#[test]
fn each_point_of_the_mdt_may_follow_another_book() {
    let mdt = "LCL (E,1) | (P,5) PRINT (P,2) | (S,1) MOVEM (P,3), (P,1)+(E,1) | (E,1) SET (E,1)+1 | AIF ((E,1) LT (P,2)) (S,1) | \
               MEND | PRINT (P,1) | MEND";
    let changes: [(&[(&str, &str)], &str); 7] = [
        (&[("(S,1) MOVEM", "MOVEM")], "SSTAB alone"),
        (&[("(E,1)", "&I"), ("(S,1)", ".MORE")], "keep their names"),
        (&[("(P,1)", "P\t1"), ("(P,2)", "P 2"), ("(P,3)", "P,3"), ("(P,5)", "<P,5>")], "8 of 8"),
        (&[("(P,3)", "#4"), ("(P,2)", "#3"), ("(P,1)+", "#2+"), ("(P,5)", "#1"), ("(P,1)", "#1")], "counted first"),
        (&[("PRINT (P,1)", "PRINT (P,6)")], "run on"),
        (&[("LCL", "FILL | LCL"), ("PRINT (P,1)", "SHOW | PRINT (P,1)")], "prototype"),
        (&[("LCL", "Index\tStatements of my macros | LCL")], "8 of 8"),
    ];
    for (change, assumption) in changes {
        let mine = change.iter().fold(mdt.to_string(), |text, (from, to)| text.replace(from, to));
        right("mdt", &mine).shows(assumption);
        wrong("mdt", &mine.replace("MOVEM", "MOVER")).shows("1 finding.");
    }
    wrong("mdt", &format!("MACRO | {mdt}"));
    wrong("mdt", &format!("{mdt} | STOP"));
}

#[test]
fn text_in_quotes_counts_to_the_letter() {
    let source = "M MACRO &X |  LDCH =C'a, &X' | MEND | M P";
    for mine in ["ldch =c'a, P'", "1,\"LDCH =C'a, P'\"", "['LDCH', \"=C'a, P'\"]"] {
        compare_for(source, "expanded", mine).passes();
    }
    for text in ["A, P", "a,P", "a P", "a, p"] {
        compare_for(source, "expanded", &format!("LDCH =C'{text}'")).fails();
    }
    compare_for(source, "mdt", "LDCH =C'a, ?1' | MEND").passes();
}

#[test]
fn tables_of_names() {
    for mine in [
        "FILL\tTO\tN\tREG\tOP\tAT | SHOW\tVALUE",
        "PNTAB for FILL | Index Name | 0 &TO | 1 &N | 2 &REG | 3 &OP | 4 &AT | PNTAB for SHOW | Index Name | 0 &VALUE",
        "{'FILL': ['AT', 'TO', 'N', 'REG', 'OP'], 'SHOW': ['VALUE']}",
        "Lab 3 of the systems course | 1 TO | 2 N | 3 REG | 4 OP | 5 AT | 6 VALUE",
    ] {
        right("pntab", mine);
        wrong("pntab", &mine.replace("REG", "REC")).shows("1 finding.").shows("the name of `REG`");
    }
    wrong("pntab", "N TO REG OP AT VALUE");
    right("evntab", "FILL: &I | SHOW:");
    right("ssntab", "1 .MORE");
    wrong("ssntab", "1 .MORE | 2 .MORE");
}

#[test]
fn tables_of_values() {
    for mine in ["REG AREG | OP -", "1\t&REG\tAREG | 2\t&OP", "{REG=AREG, OP=null}"] {
        right("kpdtab", mine);
    }
    wrong("kpdtab", "REG BREG | OP -").shows("gives `REG` the default `AREG`");
    wrong("kpdtab", "REG - | OP AREG");
    right("sstab", "1 3");
    right("sst", ".MORE 1").shows("counts from 0");
    wrong("sstab", "SSTAB | 1 6").shows("`.MORE` labels row");
    right("aptab", "Call 1: FILL | BUF | 2 | AREG | - | GO | Call 2: SHOW | =5");
    right("apt", "TO BUF | N 2 | REG AREG | OP | AT GO | VALUE ='5'");
    wrong("aptab", "BUF | 2 | - | - | GO | ='5'").shows("`REG` gets `AREG`");
    right("evtab", "I 2");
    wrong("evtab", "I 1");
    right("ala", "#0 &AT | #1 &TO | #2 &N | #3 &REG | #4 &OP | #1 &VALUE").shows("pass 1");
    right("ala", "0 GO | 1 BUF | 2 2 | 3 AREG | 4 - | 1 ='5'").shows("pass 2");
    wrong("ala", "0 GO | 1 2 | 2 BUF | 3 AREG | 4 - | 1 ='5'");
    right("pass1", "GO FILL BUF 2 | SHOW ='5' | STOP");
    wrong("pass1", "GO FILL BUF 2 | PRINT ='5' | STOP");
}

#[test]
fn a_later_error_leaves_an_earlier_table_known() {
    let is_known = |source, key| {
        let table = compared_tables().into_iter().find(|table| table.key == key).unwrap();
        AnswerKey::new(table, Sources::new([], file("p.asm", source)), &Settings::default()).is_known()
    };
    let bad_call = "MACRO | M &A | PRINT &A | MEND | M";
    assert!(is_known(bad_call, "mdt") && !is_known(bad_call, "expanded") && !is_known(bad_call, "symtab"));
    assert!(!is_known("MACRO | M &A, &A | MEND", "mnt") && !is_known("MACRO | M", "mnt"));
    assert!(is_known("PRINT X | STOP", "ic") && !is_known("PRINT X | STOP", "code") && !is_known("PRINT | STOP", "ic"));
}

#[test]
fn a_table_may_be_one_list_one_map_or_a_spreadsheet() {
    let source = "MACRO | M &X, &Y, &R=AREG, &S= | ADD &R, &X | SUB &R, ='1' | MEND | M 10, 20";
    let tables = [
        ("mdt", "['ADD #3,#1', \"SUB #3, ='1'\", 'MEND']", "#1", "#2"),
        ("mdt", "MDT: [ADD #3,#1, SUB #3,='1', MEND]", "#1", "#2"),
        ("mdt", "[['ADD', '#3', '#1'], ['SUB', '#3', \"='1'\"], ['MEND']]", "#1", "#2"),
        ("mnt", "{'M': {'index': 1, 'params': 4}}", "4", "3"),
        ("pntab", "{R=3, S=4, X=1, Y=2}", "X=1, Y=2", "X=2, Y=1"),
        ("aptab", "{2=20, 1=10, 3=AREG, 4=null}", "1=10", "1=20"),
        ("kpdtab", "```csv | sep=, | # Saved: 5 May | default,name,index | AREG,R,1 | ,S,2 | ```", "AREG,R", "BREG,R"),
        ("kpdtab", "{S=null, R=AREG}", "S=null, R=AREG", "S=AREG, R=null"),
    ];
    for (table, mine, right, wrong) in tables {
        compare_for(source, table, mine).passes();
        compare_for(source, table, &mine.replace(right, wrong)).fails();
    }
    compare_for(source, "pntab", "{R, S, X, Y}").fails();
    compare_for(source, "kpdtab", "R AREG | S BREG").fails().shows("the default of `S`");
}
