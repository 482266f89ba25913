//! `decode` on each machine. The expected addresses are worked out from the bits.

use serde_json::{Value, json};

use crate::workspace::Workspace;

fn readings(workspace: &Workspace, arguments: &str) -> Vec<Value> {
    let ran = workspace.run(&format!("decode {arguments} --format json")).exits(0);
    serde_json::from_str::<Value>(&ran.stdout).unwrap()["decoded"].as_array().unwrap().clone()
}

#[track_caller]
fn check(arguments: &str, expected: Value) {
    let [only] = &readings(&Workspace::new(), arguments)[..] else { panic!("{arguments} has several readings") };
    assert_eq!(json!([only["mnemonic"], only["format"], only["target"], only["operand"]]), expected, "{arguments}");
}

#[test]
fn each_addressing_mode_of_sic_xe_gives_its_target_and_its_operand() {
    let given = "--registers B=4000,PC=2000,X=30 --memory 2100=002200,2200=ABCDEF,4330=000007";
    for (word, expected) in [
        ("1B2100", json!(["ADD", 3, 0x2100, 0x2200])),
        ("1BC300", json!(["ADD", 3, 0x4330, 7])),
        ("1A2100", json!(["ADD", 3, 0x2100, 0xAB_CDEF])),
        ("190FFF", json!(["ADD", 3, 0xFFF, 0xFFF])),
        ("18A1D0", json!(["ADD", "SIC", 0x2200, 0xAB_CDEF])),
        ("53902201", json!(["LDCH", 4, 0x2231, null])),
        ("532201", json!(["LDCH", 3, 0x2201, 0xCD])),
        // A displacement from PC has a sign, and one from the base has none.
        ("3F2FF0", json!(["J", 3, 0x1FF0, null])),
        ("0F4FF0", json!(["STA", 3, 0x4FF0, null])),
        ("0F2100", json!(["STA", 3, 0x2100, null])),
        ("B850", json!(["TIXR", 2, null, null])),
        ("4F0000", json!(["RSUB", 3, null, null])),
        ("000110 110010 000100000000", json!(["ADD", 3, 0x2100, 0x2200])),
    ] {
        check(&format!("{word} {given}"), expected);
    }
}

#[test]
fn the_360_adds_base_and_index_but_never_register_0() {
    let given = "--registers R0=7,R3=8,13=0x1000,R12=-4 --memory 4120=0000002A,4100=C1C2";
    for (word, expected) in [
        ("5823D010", json!(["L", "RX", 4120, "0000002A"])),
        ("58200010", json!(["L", "RX", 16, null])),
        ("582CD010", json!(["L", "RX", 4108, null])),
        ("D2013002D004", json!(["MVC", "SS", 10, "C1C2"])),
        ("07FD", json!(["BCR", "RR", 4096, null])),
        ("89200003", json!(["SLL", "RS", null, null])),
    ] {
        check(&format!("{word} {given}"), expected);
    }
}

#[test]
fn a_word_of_dhamdhere_is_read_as_a_listing_writes_it() {
    check("+04 1 211 --memory 211=-5", json!(["MOVER", null, 211, -5]));
    check("05 2 1500 --memory 1500=3", json!(["MOVEM", null, 1500, null]));
    check("3011020 --registers CREG=4", json!(["ADD", null, 24, null]));
    Workspace::new().run("decode 07 0 105").exits(1);
    Workspace::new().run("decode 07 0 105 --condition-base 0").exits(0).shows("It is BC LT, 105.");
}

#[test]
fn a_word_that_several_machines_have_is_read_for_each_until_one_is_chosen() {
    let mnemonics =
        |arguments| readings(&Workspace::new(), arguments).iter().map(|it| it["mnemonic"].clone()).collect::<Value>();
    assert_eq!(mnemonics("032600"), json!(["MULT", "LDA"]));
    assert_eq!(mnemonics("032600 --registers B=1"), json!(["LDA"]));
    assert_eq!(mnemonics("032600 --machine dhamdhere --registers B=1"), json!(["MULT"]));
    Workspace::new().run("decode 032600").says("choose one with `--machine`");
}

#[test]
fn a_course_gives_the_mnemonic() {
    let course = "version = 1\nmachine = \"dhamdhere\"\n[instructions]\nMOVER = 1\nADD = 4\n";
    assert_eq!(readings(&Workspace::new().and("toolchain.toml", course), "011200")[0]["mnemonic"], "MOVER");
}

#[test]
fn what_is_missing_or_wrong_is_named() {
    let workspace = Workspace::new();
    workspace.run("decode 03C300 --registers X=90").exits(0).shows("which needs the contents of B");
    for (arguments, reason) in [
        ("0310C3 --machine sicxe", "it starts as a `LDA` of 4 bytes, and has 3"),
        ("036000 --machine sicxe", "more than one of its bits b, p and e is set"),
        ("032600 --machine sic", "only SIC/XE has this opcode"),
        ("03C300 --registers B=6000,b=1", "the register `b` is given twice"),
        ("03C300 --registers B", "`B` is not a place and its contents"),
        ("03C300 --memory 30=123", "`123` is not bytes"),
        ("5823D010 --registers R3=1F", "`1F` is not a decimal number"),
    ] {
        workspace.run(&format!("decode {arguments}")).exits(1).says(reason);
    }
}
