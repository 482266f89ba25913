//! What a newcomer types first.

use crate::workspace::{Workspace, lines};

const SUM: &str = "READ AREG | READ X | ADD AREG, X | PRINT AREG | STOP | X DS 1 | END";

#[test]
fn a_first_guess_is_answered_with_a_command_that_works() {
    let workspace =
        Workspace::with(SUM).and("my lab.txt", lines(SUM)).and("symtab.txt", "X 5").and("ic.txt", "(IS,00)");
    let guesses = [
        ("p.asm 6 -5", "run p.asm --input \"6 -5\""),
        ("run \"my lab.txt\" 6,5 --trace", "run \"my lab.txt\" --input 6,5 --trace"),
        ("show p.asm", "show all p.asm"),
        ("show", "show all p.asm"),
        ("show p.asm symtab, ic --format csv", "show symtab,ic p.asm --format csv"),
        ("littab p.asm", "show littab p.asm"),
        ("asm p.asm p.sm", "asm p.asm -o p.sm"),
        ("check", "check p.asm"),
        ("run p.asm --input 6 5 --trace", "run p.asm --input \"6 5\" --trace"),
        ("compile p.asm", "asm p.asm"),
        ("pass1 p.asm", "show assembler p.asm"),
        ("pass2 ic.txt symtab.txt", "pass2 ic.txt --symtab symtab.txt"),
        ("explain the literal table", "explain literal"),
        ("compare p.asm symtab.txt", "compare symtab p.asm symtab.txt"),
    ];
    for (guess, command) in guesses {
        workspace.run(guess).exits(2).says(&format!("\n    toolchain {command}\n"));
        workspace.run(command).exits(0);
    }
    workspace.run("p.asm").exits(2).says("toolchain run p.asm");
    workspace.run("show all p.asm -o out.txt").exits(2).says("toolchain show all p.asm > out.txt");
    workspace.run("run p").exits(2).says("did you mean `p.asm`?");
    workspace.run("tui").exits(2).says("toolchain tui p.asm");
    Workspace::new().run("tui").exits(2).says("toolchain example factorial -o prog.asm");
}

#[test]
fn other_mistakes_keep_their_own_messages() {
    let workspace = Workspace::with(SUM);
    workspace.run("show symtb p.asm").exits(2).says("similar value");
    workspace.run("show all p.asm --format pdf").exits(2).says("'pdf'");
    workspace.run("chek p.asm").exits(2).says("'check'");
    workspace.run("run --help").exits(0);
}

#[test]
fn explain_takes_a_number_or_a_word() {
    let workspace = Workspace::new();
    workspace.run("explain 210").exits(0).shows("E210: ").shows("W210: ");
    workspace.run("explain aif").exits(0).shows("+       MOVEM   AREG, BUF+1");
    workspace.run("explain ltorj").exits(2).says("did you mean `LTORG`?");
}
