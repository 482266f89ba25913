//! Arguments, labels and substitution.

use crate::check::{expands, expands_with, refuses};

const SHOW: &str = "MACRO | M &A, &B, &K=D | DC '&A/&B/&K' | MEND";

#[test]
fn ways_of_writing_arguments() {
    let calls = [
        ("P,Q", "P/Q/D"),
        ("P Q", "P/Q/D"),
        ("P , Q ,", "P/Q/D"),
        ("P,Q,R", "P/Q/R"),
        ("P,,", "P//D"),
        ("P,Q,K=R", "P/Q/R"),
        ("P,Q,&K= R", "P/Q/R"),
        ("B=Q,A=P", "P/Q/D"),
        ("P + 1 Q", "P+1/Q/D"),
        ("(1,2) -3", "(1,2)/-3/D"),
        ("P =5", "P/=5/D"),
    ];
    for (arguments, values) in calls {
        expands(&format!("{SHOW} | M {arguments}"), &format!("DC '{values}'"));
    }
    expands("MACRO M &A &K= &J= | DC &A&K&J | MEND | M 'x, y', J=1", "DC 'x, y'1");
}

#[test]
fn wrong_arguments() {
    refuses(&format!("{SHOW} | M P, K=R, Q"), "E110:5", "keyword");
    refuses("MACRO M &COUNT=1 | MEND | M CUONT=2", "E111:3", "did you mean `COUNT`");
    refuses(&format!("{SHOW} | M P, Q, A=R"), "E112:5", "A");
    refuses(&format!("{SHOW} | M P, Q, R, S"), "E113:5", "");
    refuses(&format!("{SHOW} | M P"), "E114:5", "&B");
}

#[test]
fn in_becks_notation_a_blank_ends_the_arguments() {
    let sum = "SUM MACRO &A,&B | DC '&A/&B' | MEND";
    expands(&format!("{sum} | SUM P,Q add them up | SUM P"), "DC 'P/Q' | DC 'P/'");
    expands_with(&format!("{sum} | SUM P Q"), "DC 'P/'", "W103:4");
}

#[test]
fn a_keyword_of_the_callee_is_not_substituted_in_a_nested_call() {
    expands("MACRO IN &R=AREG | PRINT &R | MEND | MACRO OUT &R=BREG | IN &R=&R | MEND | OUT", "PRINT BREG");
}

#[test]
fn a_macros_name_as_an_operand_is_not_a_call() {
    expands("MACRO SUM | STOP | MEND | PRINT SUM | STA SUM | STCH SUM,X", "PRINT SUM | STA SUM | STCH SUM,X");
}

#[test]
fn the_label_of_a_call_is_never_lost() {
    expands("MACRO | &L M | STOP | &L STOP | MEND | GO M", "STOP | GO STOP");
    expands("MACRO | &L M | STOP | MEND | GO M", "GO STOP");
    expands("MACRO M | OWN STOP | MEND | GO M", "GO EQU * | OWN STOP");
    expands("MACRO M &X | &X DW 25 | MEND | GO M BUF", "GO EQU * | BUF DW 25");
    expands("MACRO M | MEND | GO M", "GO EQU *");
    expands("MACRO IN | STOP | MEND | MACRO OUT | IN | MEND | GO OUT", "GO STOP");
    expands("MACRO M &LAB= | &LAB STOP | MEND | M LAB=GO:", "GO STOP");
}

#[test]
fn substitution() {
    let body = |statement: &str| format!("MACRO M &ID, &LIST= | LCL &Z | {statement} | MEND | M A, (7,8,9)");
    expands(&body("X&ID->1 &ID.B &ID→C, '&ID&&'"), "XA1 AB AC, 'A&'");
    expands(&body("DC &ID+&Z, &LIST[2], %NITEMS(&LIST)"), "DC A, 8, 3");
    expands_with(&body("PRINT &ID1"), "PRINT A1", "W104:3");
    refuses(&body("PRINT &OTHER"), "E115:5", "&OTHER");
    expands_with("M MACRO &L | DC &OTHER,%NITEMS(&L) | MEND | M", "DC 0,0", "W105:4");
}

#[test]
fn each_expansion_has_its_own_labels() {
    let source = "MACRO M | $L DC &SYSNDX | MEND | MACRO EMPTY | MEND";
    expands(&format!("{source} | M | EMPTY | M"), "$AAL DC 0001 | $ACL DC 0003");
    expands(&format!("{source} | REPT 26 | EMPTY | ENDM | M"), "$A0L DC 0027");
    expands(&format!("{source} | REPT 1295 | EMPTY | ENDM | M | M"), "$99L DC 1296 | $AAAL DC 1297");
}

#[test]
fn calls_nest_deeply_without_the_native_stack() {
    expands(
        "MACRO M &N | IF (&N LT 10000) | &K SET &N+1 | M &K | ELSE | PRINT ='&N' | ENDIF | MEND | M 1",
        "PRINT ='10000'",
    );
    refuses("MACRO M | M | MEND | M", "E119:4", "10,000");
}

#[test]
fn an_argument_is_put_in_as_it_is_whatever_its_length_or_script() {
    for name in ["N", "EIGHT888", "NINE99999", "A_NAME_OF_MORE_THAN_TWENTY_FOUR_BYTES", "größe", "='5'"] {
        expands(&format!("MACRO M &R, &X | ADD &R, &X | MEND | M AREG, {name}"), &format!("ADD AREG, {name}"));
    }
}
