//! Comparing machine code.

use std::collections::HashMap;

use toolchain_assembler::{Content, Ic, Operation};
use toolchain_isa::{Cell, Instruction};
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, Pairing, alignments, best, pairs};
use toolchain_readers::{WrittenCode, WrittenWord};

use super::addresses::{self, Claim};
use super::{source_of, statement_text};
use crate::Program;

#[derive(Clone, Copy)]
struct Word {
    address: u32,
    value: i64,
    ic_row: usize,
    instruction: Option<Instruction>,
}

pub(super) fn compare(program: &Program, WrittenCode { words: written, entry }: &WrittenCode) -> Findings {
    let mut sorted = written.clone();
    sorted.sort_by_key(|word| word.address);
    // A `DS` may be listed as no word, as one of zeros, or as all of its words.
    let mut findings = best(pairs([0, 1, written.len()], [false, true]).map(|(words_per_ds, is_in_address_order)| {
        let mut right = right_words(program, words_per_ds, written.len());
        if !is_in_address_order {
            return compare_in_order(program, written, &right);
        }
        right.reverse();
        right.sort_by_key(|word| word.address);
        right.dedup_by_key(|word| word.address);
        compare_in_order(program, &sorted, &right)
    }));
    let right = i64::from(program.image().object.entry);
    if let Some((line, mine)) = entry.filter(|(_, mine)| *mine != right) {
        findings.add(Some(Cause::Shift("address", mine.saturating_sub(right))), || Finding {
            subject: "the entry point".to_string(),
            row: Some(line),
            mine: mine.to_string(),
            right: right.to_string(),
            source: None,
            reason: "a run starts at the operand of `END`, or else at the first instruction".to_string(),
        });
    }
    findings
}

/// In the order assembled, with at most `most_zeros` words for all `DS` together.
fn right_words(program: &Program, words_per_ds: usize, most_zeros: usize) -> Vec<Word> {
    let (assembly, image) = (&program.assembly, program.image());
    let assembled = assembly.code.iter().map(|word| Word {
        address: word.address,
        value: word.value(image.object.digits),
        ic_row: word.row as usize,
        instruction: if let Content::Instruction(instruction) = word.content { Some(instruction) } else { None },
    });
    let storage = assembly.tables.ic.iter().enumerate().filter(|(_, row)| row.operation() == Operation::Ds);
    let zeros = storage.flat_map(|(ic_row, row)| {
        let length = row.operand().and_then(|operand| assembly.tables.value(operand, row.lc)).unwrap_or(0);
        let addresses = (row.lc..).take(words_per_ds.min(length as usize));
        addresses.map(move |address| Word { address, value: 0, ic_row, instruction: None })
    });
    let zeros = zeros.take(most_zeros).filter(|word| image.cell(word.address) == Cell::Reserved);
    let mut words: Vec<Word> = assembled.chain(zeros).collect();
    words.sort_by_key(|word| word.ic_row);
    words
}

fn compare_in_order(program: &Program, mine: &[WrittenWord], right: &[Word]) -> Findings {
    let memory = i64::from(program.image().object.digits.memory_words());
    // The head of a word is all but its address field.
    let my_heads: Vec<i64> = mine.iter().map(|word| word.word / memory).collect();
    let heads: Vec<i64> = right.iter().map(|word| word.value / memory).collect();
    let my_addresses: Vec<i64> = mine.iter().filter_map(|word| word.address).collect();
    let addresses: Vec<i64> = right.iter().map(|word| word.address.into()).collect();
    let ways =
        alignments([&my_heads, &heads], (my_addresses.len() == mine.len()).then_some([&my_addresses, &addresses]));
    best(ways.iter().map(|pairings| compare_paired(program, mine, right, [&my_heads, &heads], pairings)))
}

fn compare_paired(
    program: &Program,
    mine: &[WrittenWord],
    right: &[Word],
    heads: [&[i64]; 2],
    pairings: &[Pairing],
) -> Findings {
    let (ic, digits) = (&program.assembly.tables.ic, program.image().object.digits);
    let memory = i64::from(digits.memory_words());
    let ic_row_at: HashMap<u32, usize> =
        ic.iter().zip(0..).filter_map(|(row, at)| Some((row.address()?, at))).collect();
    let text = |address: Option<i64>, word| {
        format!("{}{}", address.map_or(String::new(), |address| format!("{address}) ")), digits.listed(word))
    };
    let difference = |written: Option<&WrittenWord>, word: &Word| Finding {
        subject: format!("the word of {}", name(program, word)),
        row: written.map(|written| written.line),
        mine: written.map_or(ABSENT.into(), |written| text(written.address, written.word)),
        right: text(Some(word.address.into()), word.value),
        source: source_of(program, ic[word.ic_row].statement),
        reason: reason(program, word),
    };

    let (mut findings, mut claims) = (Findings::new(mine.len()), Vec::new());
    for pairing in pairings {
        match *pairing {
            Pairing::Both { mine: row, right: index } => {
                let (written, word) = (&mine[row], &right[index]);
                let claim = |subject, thing, ic_row, mine, right: u32| Claim {
                    subject,
                    thing,
                    row: written.line,
                    ic_row,
                    mine,
                    right: right.into(),
                };
                let thing = name(program, word);
                let target = word.instruction.filter(|instruction| instruction.has_memory_operand());
                match target.and_then(|target| Some((target.address, *ic_row_at.get(&target.address)?))) {
                    Some((address, ic_row)) if heads[0][row] == heads[1][index] => {
                        let operand = format!("`{}`", program.name_of(address).unwrap_or("its operand".to_string()));
                        claims.push(claim(
                            format!("the address field of {thing}"),
                            operand,
                            ic_row,
                            written.word % memory,
                            address,
                        ));
                    }
                    _ if written.word == word.value => {}
                    _ => {
                        let is_opcode_wrong = heads[0][row] / 10 != heads[1][index] / 10;
                        let cause = word
                            .instruction
                            .filter(|_| is_opcode_wrong)
                            .map(|instruction| Cause::Rule(instruction.opcode.mnemonic()));
                        findings.add(cause, || difference(Some(written), word));
                    }
                }
                if let Some(address) = written.address {
                    claims.push(claim(format!("the address of {thing}"), thing, word.ic_row, address, word.address));
                }
            }
            Pairing::Missing { right: index } => findings.add(None, || difference(None, &right[index])),
            Pairing::Extra { mine: row, before } => findings.add(None, || Finding {
                subject: "an extra word".to_string(),
                row: Some(mine[row].line),
                mine: text(mine[row].address, mine[row].word),
                right: ABSENT.into(),
                source: right.get(before).and_then(|next| source_of(program, ic[next.ic_row].statement)),
                reason: "only instructions, the values of a `DC` and literals make words; directives make none".into(),
            }),
        }
    }
    addresses::check(program, claims, &mut findings);
    findings
}

fn name(program: &Program, word: &Word) -> String {
    let row = &program.assembly.tables.ic[word.ic_row];
    match row.ic {
        Ic::Literal(value) => format!("`='{value}'`"),
        _ => format!("`{}`", statement_text(program, row.statement)),
    }
}

/// How the fields of a word come about.
fn reason(program: &Program, word: &Word) -> String {
    let Some(instruction) = word.instruction else {
        return match program.assembly.tables.ic[word.ic_row].ic {
            Ic::Other(..) => "a `DS` puts nothing in its words".to_string(),
            _ => format!("the word holds the value {}", word.value),
        };
    };
    let condition = instruction.condition(program.condition_base()).map(|condition| condition.name());
    let first = instruction.register().map(|register| register.name()).or(condition);
    let operand = program.name_of(instruction.address).filter(|_| instruction.has_memory_operand());
    let parts = [
        Some(format!("`{}` is {:02}", instruction.opcode.mnemonic(), instruction.opcode.code())),
        first.map(|name| format!("`{name}` is {}", instruction.digit)),
        operand.map(|name| format!("`{name}` is at {}", instruction.address)),
        instruction.index.map(|index| format!("the index `{}` puts {} in front", index.name(), index.digit())),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
