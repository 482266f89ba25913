//! Students' tables in their own layouts, and the reasons for their slips.

use crate::workspace::{Ran, Workspace};

/// `LOOP` is at 6, the pool at 24, `SUM` at 32 and `TEN` at 36.
const SOURCE: &str = "P START 0 |  USING *,15 | ACC EQU 2 |  SR ACC,ACC |  L 3,=A(TEN) |  USING TEN,3 | LOOP A ACC,TEN |  SH ACC,=H'1' \
                      |  ST ACC,SUM |  BR 14 |  DROP 3 |  LTORG | SUM DS F | TEN DC F'10' |  END";

fn compare(table: &str, mine: &str) -> Ran {
    Workspace::with(SOURCE).and("mine", mine.replace(" / ", "\n")).run(&format!("compare {table} p.asm mine"))
}

#[test]
fn the_tables_that_show_prints_are_right_in_each_format() {
    let workspace = Workspace::with(SOURCE).and_the_examples();
    for file in ["p.asm", "programs/s360/digits.asm", "programs/s360/sort.asm", "programs/s360/macros.asm"] {
        for (table, format) in
            ["st", "lt", "bt", "code"].into_iter().flat_map(|it| ["text", "csv", "markdown"].map(|format| (it, format)))
        {
            let own = workspace.run(&format!("show {table} --format {format} {file}")).exits(0).stdout;
            let ran = workspace.feed(&format!("compare {table} {file} -"), own).exits(0);
            assert!(!ran.stdout.contains("assumes"), "{table} of {file} as {format}: {}", ran.stdout);
        }
    }
}

#[test]
fn a_symbol_table_may_have_any_layout() {
    compare("st", "TEN 36 / SUM 32 / LOOP 6 / ACC 2").exits(0);
    compare(
        "symtab",
        "No|Symbol|Length|Value|R/A / 1|P|1|0|rel / 2|ACC|1|2|abs / 3|LOOP|4|6|rel / 4|SUM|4|32|rel / 5|TEN|4|36|rel",
    )
    .exits(0);
    compare("st", "ST = {'ACC': [2, 1, 'A'], 'LOOP': [6, 4, 'R'], 'SUM': [32, 4, 'R'], 'TEN': [36, 4, 'R']}").exits(0);
    compare("st", "['ACC', 2, 1] / ['LOOP', 6, 4] / ['SUM', 32, 4] / ['TEN', 36, 4]").exits(0);
    compare("st", "ACC 02 / LOOP 06 / SUM 20 / TEN 24").exits(0).shows("hexadecimal");
}

#[test]
fn the_usual_slips_of_pass_one_are_named() {
    compare("st", "ACC 2 / LOOP 6 / SUM 28 / TEN 32").exits(1).shows("1 finding").shows("starts on a doubleword");
    compare("st", "ACC 2 / LOOP 6 / SUM 30 / TEN 34").exits(1).shows("1 finding").shows("aligned from 30 to 32");
    compare("st", "ACC 2 / LOOP 8 / SUM 32 / TEN 36").exits(1).shows("the format RR takes 2");
    compare("st", "ACC 0 1 R / LOOP 6 4 R / SUM 32 4 R / TEN 36 4 R")
        .exits(1)
        .shows("and not LC")
        .shows("absolute (A)");
    compare("st", "ACC 2 1 / LOOP 6 1 / SUM 32 1 / TEN 36 1").exits(1).shows("the length of `LOOP`");
    compare("st", "ACC 2 / LOOP 6 / SUM 32").exits(1).shows("the row of `TEN`");
    compare("lt", "A(TEN) 20 4 R / H'1' 24 2 R").exits(1).shows("1 finding").shows("aligned from 20 to 24");
    compare("lt", "=H'1' 24 / =A(TEN) 28").exits(1).shows("then of 4, then of 2");
}

#[test]
fn a_slip_that_alignment_makes_larger_is_still_charged_once() {
    let workspace = Workspace::with("P START 0 |  AR 1,1 |  BR 14 | GO AR 1,1 |  AR 1,1 | N DC F'5' |  END");
    workspace.feed("compare st p.asm -", "GO 6\nN 12").exits(1).shows("Marks: 1 of 2");
    workspace.feed("compare st p.asm -", "GO 6\nN 16").exits(1).shows("Marks: 0 of 2");
}

#[test]
fn a_base_table_may_be_kept_in_several_ways() {
    compare("bt", "15 0 / 3 36 / 3 -").exits(0);
    compare("bt", "R15 0 / R3 36").exits(0).shows("no rows for `DROP`");
    compare("bt", "Register Available Contents / 3 N - / 14 N - / 15 Y 0").exits(0).shows("at the end");
    compare("bt", "After statement 2: / base contents / 15 0 / After line 6: / base contents / 3 36 / 15 0")
        .exits(0)
        .shows("after each `USING`");
    compare("basetab", "15 0 / 3 6").exits(1).shows("its first operand, 36");
}

const EXPLICIT: &str = "0 SR 2,2 / 2 L 3,24(0,15) / 6 A 2,0(0,3) / 10 SH 2,28(0,15) / 14 ST 2,32(0,15) / 18 BCR 15,14 / 24 36 / 28 1 / 36 10";

#[test]
fn code_may_be_explicit_or_in_hexadecimal() {
    compare("code", EXPLICIT).exits(0);
    compare("code", &format!("Machine code / {EXPLICIT}")).exits(0);
    compare("code", &EXPLICIT.replace("BCR 15,14", "BR 14").replace("(0,", "(,").replace("36 10", "32 - / 36 F'10'"))
        .exits(0);
    compare("code", "1B22 / 58 30 F0 18 / 5A203000 / 4B20F01C / 5020F020 / 07FE").exits(0).shows("leaves out");
    compare("code", &EXPLICIT.replace("L 3,", "58 3,").replace("36 10", "36 0000000A")).exits(0);
}

#[test]
fn code_may_be_in_bits_or_have_columns_from_the_mot() {
    compare("code", "00011011 0010 0010 / 5830F018 / 5A203000 / 4B20F01C / 5020F020 / 07FE").exits(0);
    let mine = "0 2 RR SR 2,2 / 2 4 RX L 3,24(0,15) / 6 4 RX A 2,0(0,3) / 10 4 RX SH 2,28(0,15) / \
                14 4 RX ST 2,32(0,15) / 18 2 RR BCR 15,14";
    compare("code", mine).exits(0);
    compare("code", &mine.replace("0 2 RR", "0 4 RX")).exits(1).shows("5 of 6");
}

#[test]
fn wrong_code_gets_its_working() {
    compare("code", &EXPLICIT.replace("24(0,15)", "24(15,0)")).exits(1).shows("the index comes first");
    compare("code", &EXPLICIT.replace("36 10", "34 - / 36 10")).exits(1).shows("no `DS`");
    compare("code", &EXPLICIT.replace("0(0,3)", "36(0,15)")).exits(1).shows("1 finding").shows("smallest displacement");
    compare("code", &EXPLICIT.replace("32(0,15)", "30(0,15)")).exits(1).shows("aligned from 30 to 32");
    compare("code", &EXPLICIT.replace("SR 2,2", "1A22")).exits(1).shows("the opcode 1B");
    compare("code", &EXPLICIT.replace("36 10", "36 00000010")).exits(1).shows("0000000A");
    compare("code", &EXPLICIT.replace(" / 18 BCR 15,14", "")).exits(1).shows("the row of `BR 14`");
    compare("code", &EXPLICIT.replace("6 A 2", "6 5A203004 A 2")).exits(1);
}

#[test]
fn the_symbols_are_checked_despite_an_error_of_pass_two() {
    let workspace = Workspace::with("P START |  LR 1,V | V DS F |  END").and("mine", "V 4");
    workspace.run("compare st p.asm mine").exits(1).shows("is right").says("E224");
}

#[test]
fn a_miscount_is_charged_once_in_both_forms_of_the_code() {
    let program = |length: u32| {
        format!("P START 0 |  USING *,15 |  MVC A,C |  MVC C,C |  BR 14 | A DS CL2 | B DS CL{length} | C DS CL2 |  END")
    };
    let mine = Workspace::with(&program(1)).run("show code p.asm").exits(0).stdout;
    let ran = Workspace::with(&program(6)).and("mine", mine).run("compare code p.asm mine");
    ran.exits(1).shows("1 finding").shows("Marks: 2 of 3");
}

#[test]
fn registers_and_immediate_bytes_may_be_as_in_the_source() {
    let program = "P START 0 |  USING *,15 |  L 1,A |  MVI A,C'*' |  BR 14 | A DS F |  END";
    let compare = |mine: &str| Workspace::with(program).and("mine", mine).run("compare code p.asm mine");
    compare("0 L R1,12(0,R15)\n4 MVI 12(R15),C'*'\n8 BR R14").exits(0);
    compare("0 L 1,12(0,15)\n4 MVI 12(15),X'5C'\n8 BCR 15,14").exits(0);
    compare("0 L R1,R12(0,R15)\n4 MVI 12(15),X'2A'\n8 BR R14").exits(1).shows("Marks: 1 of 3");
}

#[test]
fn an_unused_register_may_hold_0_if_it_is_not_available() {
    compare("bt", "2 N 0 / 3 N 0 / 14 N 0 / 15 Y 0").exits(0);
    compare("bt", "2 N 0 / 3 N 0 / 14 Y 0 / 15 Y 0").exits(1).shows("the availability of register 14");
}

#[test]
fn a_literal_among_the_symbols_is_an_extra_row() {
    compare("st", "ACC 2 / LOOP 6 / =H'1' 28 / SUM 32 / TEN 36").exits(1).shows("the extra row `=H'1' 28`");
}
