//! Each usual bug is found, under its own feature and on a short input.

use super::*;

const MOST_LINES: usize = 8;

/// The first test that does not pass must be that of `feature`, since students mend their programs from the top.
#[track_caller]
fn is_found(feature: &str, program: &str, right: &str, wrong: &str) {
    for_each_seed(&changed(program, right, wrong), program, |results| {
        first_not_passed(results).is_some_and(|first| {
            let lines = first["input"].as_str().unwrap().lines().count();
            first["verdict"] == "failed" && first["test"] == feature && (1..=MOST_LINES).contains(&lines)
        })
    });
}

#[test]
#[ignore = "needs gcc"]
fn start_is_ignored() {
    is_found("start", DHAMDHERE_IN_C, r#""START") == 0) lc = value"#, r#""START") == 0) lc = 0"#);
}

#[test]
#[ignore = "needs gcc"]
fn a_labelled_instruction_takes_no_room() {
    is_found("labels", DHAMDHERE_IN_C, "        lc++;", "        if (!label) lc++;");
}

#[test]
#[ignore = "needs gcc"]
fn a_symbol_that_is_used_first_never_gets_its_address() {
    let wrong = "int known = symbols; if (symbol(label) == known) symtab[known].address = lc;";
    is_found("forward", DHAMDHERE_IN_C, "symtab[symbol(label)].address = lc;", wrong);
}

#[test]
#[ignore = "needs gcc"]
fn dc_takes_as_many_words_as_its_value() {
    is_found("dc", DHAMDHERE_IN_C, "lc += 1;", "lc += number(operand);");
}

#[test]
#[ignore = "needs gcc"]
fn ds_takes_one_word() {
    is_found("ds", DHAMDHERE_IN_C, "lc += number(operand);", "lc += 1;");
}

#[test]
#[ignore = "needs gcc"]
fn a_condition_is_entered_as_a_symbol() {
    is_found("branches", DHAMDHERE_IN_C, "if (find(conditions, word) > 0)", "if (0)");
}

#[test]
#[ignore = "needs gcc"]
fn a_literal_is_entered_as_a_symbol() {
    is_found("literals", DHAMDHERE_IN_C, "literal(word) + 1", "(symbol(word), literal(word) + 1)");
}

#[test]
#[ignore = "needs gcc"]
fn ltorg_places_no_literals() {
    let wrong = r#"if (strcmp(mnemonic, "END") == 0) place_literals();"#;
    is_found("ltorg", DHAMDHERE_IN_C, "place_literals();", wrong);
}

#[test]
#[ignore = "needs gcc"]
fn origin_is_ignored() {
    is_found("origin", DHAMDHERE_IN_C, r#"if (strcmp(mnemonic, "ORIGIN") == 0) lc = value;"#, "");
}

#[test]
#[ignore = "needs gcc"]
fn equ_gives_its_label_the_location_counter() {
    is_found("equ", DHAMDHERE_IN_C, ".address = value;", ".address = lc;");
}

#[test]
#[ignore = "needs gcc"]
fn start_is_ignored_on_sic() {
    is_found("start", SIC_IN_C, "int locctr = start;", "int locctr = 0;");
}

#[test]
#[ignore = "needs gcc"]
fn a_count_is_read_as_hexadecimal() {
    is_found("reserve", SIC_IN_C, "return atoi(operand);", "return strtol(operand, NULL, 16);");
}

#[test]
#[ignore = "needs gcc"]
fn byte_takes_one_byte() {
    is_found("byte", SIC_IN_C, "operand[0] == 'X' ? length / 2 : length", "1");
}

#[test]
#[ignore = "needs gcc"]
fn each_hexadecimal_digit_takes_a_byte() {
    is_found("byte", SIC_IN_C, "length / 2", "length");
}

#[test]
#[ignore = "needs python3"]
fn a_keyword_argument_is_taken_by_its_position() {
    is_found("keyword", MACROS_IN_PYTHON, r#""&" + keyword.lstrip("&")"#, "list(parameters)[position]");
}

#[test]
#[ignore = "needs python3"]
fn a_default_is_lost() {
    is_found("default", MACROS_IN_PYTHON, "parameters[name] = default", r#"parameters[name] = """#);
}
