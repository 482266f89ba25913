//! The tables, read as CSV so that each cell is exact.

use super::{MAIN, on};

#[track_caller]
fn rows(source: &str, table: &str) -> Vec<String> {
    on(source, &format!("show {table} --format csv")).exits(0).stdout.lines().skip(1).map(str::to_string).collect()
}

#[test]
fn addressing_shows_the_working() {
    let source =
        "TOP +LDB #FAR |  BASE FAR |  J TOP |  STA FAR+3,X |  LDA #20 |  SHIFTL T,4 |  RESB 4081 | FAR RESW 2 |  END";
    assert_eq!(
        rows(source, "addressing"),
        [
            "0000,'+LDB #FAR,4,010001,1000,01000,69101000,\"the value itself, 01000\"",
            "0004,J TOP,3,110010,0000,FF9,3F2FF9,0000 − (PC) 0007 = −007 = FF9",
            "0007,\"STA FAR+3,X\",3,111100,1003,003,0FC003,\"1003 − (B) 1000 = 003, as (PC) 000A is too far\"",
            "000A,LDA #20,3,010000,0014,014,010014,decimal 20 = 014",
            "000D,\"SHIFTL T,4\",2,,,,A453,\"T = 5, count 4 − 1 = 3\"",
        ]
    );
}

pub(super) const BLOCKS: &str = "P START 0 | TOP LDA =C'AB' |  USE D | N RESB 20 | K EQU 255 |  USE |  +STA N |  END";

#[test]
fn pass_one_counts_each_block_from_zero_and_pass_two_from_the_start() {
    assert_eq!(rows(BLOCKS, "symtab"), ["TOP,0000,R,0", "N,0000,R,1", "K,00FF,A,"]);
    assert_eq!(rows(BLOCKS, "blocks"), ["(default),0,0000,0009", "D,1,0009,0014"]);
    assert_eq!(rows(BLOCKS, "littab"), ["'=C'AB',4142,2,0007"]);
    assert_eq!(rows(BLOCKS, "intermediate")[3], "4,0000,1,N,RESB,20");
    assert_eq!(rows(BLOCKS, "listing")[3], "4,0009,,N RESB 20,");
    assert_eq!(rows(BLOCKS, "xref"), ["K,5,", "N,4,7", "TOP,2,"]);
    assert_eq!(rows(BLOCKS, "tii"), ["'=C'AB',0001"]);
}

#[test]
fn a_table_has_a_section_column_only_if_there_are_several() {
    assert_eq!(
        rows("ONE START 0 | N RSUB | TWO CSECT |  RSUB | N RSUB |  END", "symtab"),
        ["ONE,N,0000,R,0", "TWO,N,0003,R,0"]
    );
}

#[test]
fn addresses_are_numbers_in_json_and_one_module_has_its_tables_without_the_others() {
    let json: serde_json::Value = serde_json::from_str(&on(MAIN, "show symtab --format json").exits(0).stdout).unwrap();
    assert_eq!(json["symtab"][2]["address"], 9);
    on(MAIN, "show all").exits(0).shows("ESTAB");
    on(MAIN, "show pooltab").exits(2).says("SIC/XE has no table `pooltab`");
}
