//! The words of this machine. An instruction's entry is made from its row in the MOT.

use toolchain_machine::Term;

use crate::isa::{Form, Mnemonic};
use crate::syntax::Operation;

pub(crate) fn terms() -> Vec<Term> {
    let instructions: String = Operation::all().filter_map(|(name, operation)| entry(name, operation)).collect();
    // A word such as `ST` is a table and an instruction, and the page asks for the first entry that has a table's key.
    Term::read_all(&(include_str!("../glossary.md").to_string() + &instructions))
}

/// The entry in the form that `glossary.md` has.
fn entry(name: &str, operation: Operation) -> Option<String> {
    let mnemonic = operation.mnemonic()?;
    let (opcode, format, usage) = (mnemonic.opcode(), mnemonic.form().format(), operation.operands().join(","));
    let (title, effect) = match operation {
        Operation::Branch(_, mask) => {
            let target = if mnemonic == Mnemonic::Bc { "m" } else { "the address in r2" };
            let effect = format!("branch to {target}, {}", Operation::condition_of(name)?);
            (format!("`{} {mask}` of the System/360", mnemonic.name()), effect)
        }
        _ => (format!("opcode {opcode:02X} of the System/360, in the format {format}"), mnemonic.effect().to_string()),
    };
    let meanings = mnemonic.conditions().iter().enumerate().filter(|(_, meaning)| !meaning.is_empty());
    let meanings: Vec<String> = meanings.map(|(code, meaning)| format!("{code} for {meaning}")).collect();
    let condition = match meanings.is_empty() {
        true => "It leaves the condition code alone.".to_string(),
        false => format!("It sets the condition code: {}.", meanings.join(", ")),
    };
    let example = example(&statements(name, operation, mnemonic));
    Some(format!("\n## {name}: {title}\n`{name} {usage}`: {effect}. {condition}\nShows: listing, output\n{example}"))
}

/// The statements of a program that uses the instruction, and stores what comes of that.
fn statements(name: &str, operation: Operation, mnemonic: Mnemonic) -> String {
    use Mnemonic::*;
    let choice = |test: &str, branch: &str| format!("L 2,TEN; {test}; {branch}; L 2,FOUR; DONE ST 2,RESULT");
    let operand = if mnemonic.item_bytes() == 2 { "HALF" } else { "FOUR" };
    let mask = if operation == Operation::Instruction(mnemonic) { "2," } else { "" };
    match (mnemonic, mnemonic.form()) {
        (Bc, _) => choice("C 2,FOUR", &format!("{name} {mask}DONE")),
        (Bcr, _) => choice("LA 3,DONE; C 2,FOUR", &format!("{name} {mask}3")),
        (Bal, _) => "L 2,TEN; BAL 11,TWICE; ST 2,RESULT; BR 14; TWICE AR 2,2; BR 11".to_string(),
        (Balr, _) => "L 2,TEN; LA 3,TWICE; BALR 11,3; ST 2,RESULT; BR 14; TWICE AR 2,2; BR 11".to_string(),
        (Bct, _) => "L 3,FOUR; LOOP A 2,TEN; BCT 3,LOOP; ST 2,RESULT".to_string(),
        (Bctr, _) => "L 2,TEN; BCTR 2,0; ST 2,RESULT".to_string(),
        (Bxle, _) => "L 4,FOUR; L 5,TEN; LOOP AR 2,3; BXLE 3,4,LOOP; ST 2,RESULT".to_string(),
        (Bxh, _) => "L 3,TEN; S 4,FOUR; LOOP AR 2,3; BXH 3,4,LOOP; ST 2,RESULT".to_string(),
        (Clc, _) => choice("CLC TEXT,=C'OK'", "BE DONE"),
        (Cli, _) => choice("CLI TEXT,C'O'", "BE DONE"),
        (Tm, _) => choice("TM FLAGS,B'0100'", "BO DONE"),
        (Cr | Clr, _) => choice(&format!("L 3,FOUR; {name} 2,3"), "BH DONE"),
        _ if mnemonic.compares() => choice(&format!("{name} 2,{operand}"), "BH DONE"),
        (M | D, _) => format!("L 3,TEN; {name} 2,FOUR; STM 2,3,PAIR"),
        (Mr | Dr, _) => format!("L 3,TEN; L 4,FOUR; {name} 2,4; STM 2,3,PAIR"),
        (Slda | Srda, _) => format!("L 2,TEN; {name} 2,{}; STM 2,3,PAIR", if mnemonic == Srda { 32 } else { 1 }),
        (Lm | Stm, _) => "LM 2,3,=F'10,4'; STM 2,3,PAIR".to_string(),
        (Ic | Stc, _) => "IC 2,TEXT+1; STC 2,TEXT".to_string(),
        (La, _) => "LA 2,10; LA 2,4(2); ST 2,RESULT".to_string(),
        (L | St | Lh, _) => format!("{} 2,{operand}; ST 2,RESULT", if mnemonic == Lh { "LH" } else { "L" }),
        (Sth, _) => "L 2,TEN; STH 2,HALF".to_string(),
        (Mvi, _) => "MVI TEXT,C'U'".to_string(),
        (_, Form::Ss) => "MVC TEXT,=C'NO'".to_string(),
        (_, Form::Si) => format!("{name} FLAGS,B'0110'"),
        (_, Form::Shift) => format!("L 2,TEN; {name} 2,1; ST 2,RESULT"),
        (_, Form::Rr) => format!("L 2,TEN; L 3,FOUR; {name} 2,3; ST 2,RESULT"),
        _ => format!("L 2,TEN; {name} 2,{operand}; ST 2,RESULT"),
    }
}

fn example(code: &str) -> String {
    const DATA: [&str; 7] = [
        "TEN DC F'10'",
        "FOUR DC F'4'",
        "RESULT DS F",
        "PAIR DS 2F",
        "HALF DC H'4'",
        "TEXT DC C'OK'",
        "FLAGS DC X'0C'",
    ];
    let data = DATA.into_iter().filter(|line| line.split(' ').next().is_some_and(|label| code.contains(label)));
    let end = (!code.contains("BR 14")).then_some("BR 14");
    let lines =
        ["DEMO START 0", "USING *,15"].into_iter().chain(code.split("; ")).chain(end).chain(data).chain(["END"]);
    let laid_out = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [label, operation, operands] => format!("    {label:<8}{operation:<8}{operands}\n"),
        [operation, operands] => format!("            {operation:<8}{operands}\n"),
        _ => format!("            {line}\n"),
    };
    lines.map(laid_out).collect()
}
