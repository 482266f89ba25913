//! What a run starts with, how it ends, and what it tells. `cargo xtask witness` checks each instruction more widely.

use super::{on, program};

/// R2, R3 and the condition code after some statements.
#[track_caller]
fn leaves(statements: &str, expected: (i32, i32, u8)) {
    let dump = on(&program(&format!("{statements} |  BR 14")), "run --dump").exits(0).stderr;
    let value = |name: &str| dump.lines().find_map(|line| line.strip_prefix(name)).unwrap().split(' ').next().unwrap();
    let number = |name: &str| value(name).parse().unwrap();
    assert_eq!((number("R2 = "), number("R3 = "), value("CC = ").parse().unwrap()), expected, "{statements}");
}

#[test]
fn an_overflow_wraps_and_sets_the_code_3() {
    leaves(" L 2,=F'2147483647' |  AH 2,=H'1'", (i32::MIN, 0, 3));
    leaves(" L 3,=X'80000000' |  LPR 2,3", (i32::MIN, i32::MIN, 3));
    leaves(" L 2,=X'40000001' |  SLA 2,1", (2, 0, 3));
}

#[test]
fn a_pair_holds_a_product_or_a_remainder_and_a_quotient() {
    leaves(" L 3,=F'-65536' |  M 2,=F'131072'", (-2, 0, 0));
    leaves(" L 2,=F'-23' |  SRDA 2,32 |  D 2,=F'5'", (-3, -4, 1));
}

#[test]
fn a_logical_comparison_ignores_the_sign() {
    leaves(" BCTR 2,0 |  CR 2,3", (-1, 0, 1));
    leaves(" BCTR 2,0 |  CLR 2,3", (-1, 0, 2));
}

#[test]
fn an_address_has_24_bits_and_a_link_keeps_the_length_and_the_code_above_them() {
    leaves(" BCTR 3,0 |  LTR 3,3 |  BALR 2,0 |  LA 3,0(3)", (0x5000_0006, 0xFF_FFFF, 1));
}

#[test]
fn a_branch_to_a_register_ignores_its_first_byte() {
    leaves(" BAL 3,SUB |  LA 2,1(2) |  SR 3,3 |  BR 14 | SUB LA 2,5 |  BR 3", (6, 0, 0));
}

#[test]
fn the_result_is_each_variable_that_has_changed_in_its_own_type() {
    let data = "SAME DC F'0' | ZERO DS F | H DC H'1,2' | T DS CL4 | X DC X'0F' | UNUSED DS F";
    let source =
        program(&format!(" ST 1,SAME |  ST 1,ZERO |  STH 1,H+2 |  MVC T(2),=C'OK' |  XI X,X'FF' |  BR 14 | {data}"));
    on(&source, "run").exits(0).prints("ZERO = 0\nH = 1 0\nT = C'OK',2X'00'\nX = X'F0'\n");
}

#[test]
fn a_base_that_is_never_loaded_starts_with_its_promise() {
    let source = "P START 0 |  SR 1,1 |  USING *,12 |  L 1,V |  ST 1,W |  BR 14 | V DC F'6' | W DS F |  END";
    on(source, "run").exits(0).prints("W = 6\n").says("nothing loads register 12, so the run starts with 2");
    assert_eq!(on(&source.replace("SR 1,1", "BALR 12,0"), "run").prints("W = 6\n").stderr, "");
}

#[test]
fn a_run_starts_at_the_entry_with_that_in_register_15() {
    let source = "P START 16 | V DS F |  SR 15,15 | GO LR 2,15 |  ST 2,16 |  BR 14 |  END GO";
    on(source, "run").exits(0).prints("V = 22\n");
}

#[test]
fn an_instruction_that_is_changed_runs_as_changed() {
    let source = program(
        "GET L 2,LIST |  AR 3,2 |  L 4,GET |  AH 4,=H'4' |  ST 4,GET |  C 2,=F'30' |  BNE GET |  ST 3,SUM |  BR 14 | LIST DC F'10,20,30' | SUM DS F",
    );
    on(&source, "run").exits(0).prints("SUM = 60\n");
}

#[test]
fn reaching_data_or_leaving_the_program_is_a_warning() {
    on(&program(" LA 1,2 |  ST 1,V | V DS F"), "run").exits(0).prints("V = 2\n").says("the run ends at 8 (`V`)");
    on(&program(" L 1,V+4 |  BR 14 | V DS F"), "run").exits(0).says("past the end");
    on(&program(" LA 2,1 |  L 1,V(2) |  BR 14 | V DS 2F"), "run --strict")
        .exits(1)
        .says("the operand at 13 is not aligned");
    assert_eq!(on(&program(" L 1,V+1 |  BR 14 | V DS 2F"), "run").stderr.matches("[W227]").count(), 1);
}

#[test]
fn a_fault_names_its_cause_and_the_last_steps() {
    on(&program(" LA 3,5 |  D 2,V | V DS F"), "run").exits(3).says("V is 0").says("LA 3,5");
    on(&program(" LA 2,9 |  D 2,=F'2'"), "run").exits(3).says("the quotient does not fit").says("SRDA 2,32");
    on(&program(" L 2,=F'70000' |  L 1,0(2)"), "run").exits(3).says("0 + R2 (70000)");
    on(&program(" L 2,=F'70000' |  BR 2"), "run").exits(3).says("branches to 70000");
    on(&program(" B P+1"), "run").exits(3).says("even address");
    on(&program(" MVI *+4,0 |  BR 14"), "run").exits(3).says("has stored into this instruction");
    on(&program("AGAIN LA 1,1(1) |  B AGAIN"), "run --max-steps 50").exits(4).says("in the loop at `AGAIN`");
}

#[test]
fn a_trace_tells_what_each_step_changed() {
    let ran = on(&program(" LA 1,2 | TOP S 1,=F'1' |  BP TOP |  ST 1,V |  BR 14 | V DS F"), "run --trace --stats");
    ran.says("R1 = 1, CC = 2 (positive)").says("branches to TOP").says("V = 0").says("7 steps in all");
}
