//! Warnings about a register or a condition code that still has the value with which a run starts.
//!
//! A sum may rightly start from that 0, so only the uses that can hardly be meant are reported.

use rustc_hash::FxHashSet;
use toolchain_isa::{Arithmetic, Condition, Effect, Instruction, Register};
use toolchain_source::{Advice, Code, Diagnostic, Fix, Place};

use super::{changes_register, instructions};
use crate::{Assembly, Options, Word};

pub(super) fn check(assembly: &Assembly, options: Options, warn: &mut impl FnMut(Diagnostic)) {
    let mut warn_at = |word: &Word, message: String, advice: Advice| {
        let place = Place::whole_statement(assembly.row_of(word).statement);
        warn(Diagnostic::new(Code::StartingValue, place, message).advice(advice));
    };
    products_of_zero(assembly, &mut warn_at);
    first_steps(assembly, options, &mut warn_at);
}

/// A register that is only ever multiplied or divided stays 0.
fn products_of_zero(assembly: &Assembly, warn: &mut impl FnMut(&Word, String, Advice)) {
    let (mut is_set, mut first_product) = ([false; 10], [None; 10]);
    for (word, instruction) in instructions(assembly) {
        let digit = usize::from(instruction.digit) % 10;
        match instruction.opcode.effect() {
            Effect::IntoRegister(Arithmetic::Multiply | Arithmetic::Divide) => {
                _ = first_product[digit].get_or_insert(word)
            }
            effect => is_set[digit] |= changes_register(effect),
        }
    }
    for register in Register::ALL {
        let (digit, name) = (usize::from(register.digit()), register.name());
        if let Some(word) = first_product[digit].filter(|_| !is_set[digit]) {
            let message = format!("nothing is ever loaded into {name}, so this result is always 0");
            warn(word, message, format!("load it first with `MOVER {name}, …`; a product starts from `='1'`").into());
        }
    }
}

/// Follows the run as far as its first branch, up to which it is the same for every input.
fn first_steps(assembly: &Assembly, options: Options, warn: &mut impl FnMut(&Word, String, Advice)) {
    const MOST_FOLLOWED: usize = 1_000;
    let entry = assembly.image.object.entry;
    let steps = instructions(assembly).skip_while(|(word, _)| word.address != entry).zip(entry..).take(MOST_FOLLOWED);
    let (mut is_set, mut has_condition, mut unused_inputs) = ([false; 10], false, FxHashSet::default());
    for ((word, instruction), _) in steps.take_while(|((word, _), address)| word.address == *address) {
        let (opcode, digit) = (instruction.opcode, usize::from(instruction.digit) % 10);
        let holds_input = instruction.has_memory_operand() && unused_inputs.remove(&instruction.address);
        match opcode.effect() {
            _ if instruction.index.is_some() => return,
            Effect::Stop => return,
            Effect::Branch => {
                let tests = instruction.condition(options.condition_base) != Some(Condition::Any);
                // At the top of a loop, the first round may be meant to fall through.
                let is_in_loop = || {
                    let is_later_branch = |(later, it): &(&Word, Instruction)| {
                        it.opcode.effect() == Effect::Branch && later.address > word.address
                    };
                    instructions(assembly).filter(is_later_branch).any(|(_, branch)| branch.address <= word.address)
                };
                if tests && !has_condition && !is_in_loop() {
                    let message = "nothing has set the condition code that this `BC` tests".to_string();
                    warn(word, message, "compare first, as in `COMP AREG, ='0'`; `MOVER` and `READ` do not".into());
                }
                return;
            }
            Effect::Read if instruction.has_memory_operand() => _ = unused_inputs.insert(instruction.address),
            Effect::Store if holds_input && !is_set[digit] => {
                let name = instruction.register().map_or("", Register::name);
                let message = format!("nothing is in {name} yet, so this stores 0 over the value that was read");
                return warn(
                    word,
                    message,
                    Advice::new(
                        format!("to load {name} from that word, write `MOVER` in place of `MOVEM`"),
                        [Fix::replace("MOVEM", "MOVER")],
                    ),
                );
            }
            effect => {
                is_set[digit] |= changes_register(effect);
                has_condition |= effect == Effect::Compare || opcode.is_arithmetic() && !options.only_comp_sets_cc;
            }
        }
    }
}
