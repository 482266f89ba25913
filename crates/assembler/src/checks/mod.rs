//! Warnings that need the whole program. They are given only if it has no error.

use rustc_hash::FxHashMap;
use toolchain_isa::{Cell, Condition, Effect, Register};
use toolchain_lexer::Names;
use toolchain_source::{Code, Diagnostic, Place, StatementId};

use crate::{Assembly, Base, Content, Ic, IcRow, Options, SymbolKind};

/// `unended` is the last statement of a program that has no `END`.
pub(crate) fn whole_program(
    assembly: &mut Assembly,
    options: Options,
    aliases: &Names<Place>,
    unended: Option<StatementId>,
) {
    let mut diagnostics = std::mem::take(&mut assembly.diagnostics);
    let mut warn = |warning| diagnostics.push(warning);
    if let Some(last) = unended {
        let warning = Diagnostic::new(Code::MissingEnd, Place::whole_statement(last), "the program has no `END`");
        warn(warning.help("add `END` after this line"));
    }
    missing_stop(assembly, &mut warn);
    ambiguous_registers(assembly, aliases, &mut warn);
    unused_symbols(assembly, &mut warn);
    numbers_as_addresses(assembly, &mut warn);
    overwritten_words(assembly, &mut warn);
    if !options.only_comp_sets_cc {
        overwritten_comparisons(assembly, options, &mut warn);
    }
    assembly.diagnostics = diagnostics;
}

fn effect(row: &IcRow) -> Option<Effect> {
    match row.ic {
        Ic::Instruction { opcode, .. } => Some(opcode.effect()),
        _ => None,
    }
}

fn missing_stop(assembly: &Assembly, warn: &mut impl FnMut(Diagnostic)) {
    let mut instructions = assembly.tables.ic.iter().rev().filter(|row| effect(row).is_some()).peekable();
    if let Some(last) = instructions.peek().map(|row| Place::whole_statement(row.statement))
        && !instructions.any(|row| effect(row) == Some(Effect::Stop))
    {
        warn(
            Diagnostic::new(Code::NoStop, last, "the program has no `STOP`")
                .help("add `STOP` after the last instruction: `END` ends the source, not the run"),
        );
    }
}

fn ambiguous_registers(assembly: &Assembly, aliases: &Names<Place>, warn: &mut impl FnMut(Diagnostic)) {
    for (name, place) in aliases.iter().filter(|(name, _)| assembly.tables.symtab.get(name).is_some()) {
        let register = Register::spelt(name).map_or("", Register::name);
        let message = format!("`{name}` means the register {register} here, but the program has a symbol `{name}` too");
        warn(Diagnostic::new(Code::RegisterAlias, place.clone(), message).help(format!("write `{register}`")));
    }
}

fn unused_symbols(assembly: &Assembly, warn: &mut impl FnMut(Diagnostic)) {
    for (name, symbol) in assembly.tables.symtab.iter().filter(|(_, symbol)| !symbol.is_used) {
        if let (SymbolKind::Constant | SymbolKind::Storage, Some(defined)) = (symbol.kind, symbol.defined) {
            warn(
                Diagnostic::new(Code::UnusedSymbol, Place::whole_statement(defined), format!("`{name}` is never used"))
                    .help("remove it, or check the operands for another spelling"),
            );
        }
    }
}

fn numbers_as_addresses(assembly: &Assembly, warn: &mut impl FnMut(Diagnostic)) {
    for word in &assembly.code {
        let row = assembly.row_of(word);
        if let (Content::Instruction(instruction), Some(operand)) = (word.content, row.operand())
            && (operand.base, operand.index) == (Base::None, None)
            && instruction.has_memory_operand()
            && assembly.image.cell(instruction.address) == Cell::Nothing
        {
            let number = instruction.address;
            let message = format!("{number} is an address here, and the program puts nothing there");
            let help = match instruction.opcode.stores() || instruction.opcode.effect() == Effect::Branch {
                true => format!("name the place with a label; the value {number} itself would be `='{number}'`"),
                false => format!("for the value {number}, write the literal `='{number}'`"),
            };
            let place = Place::Statement(row.statement, operand.range());
            warn(Diagnostic::new(Code::BareAddress, place, message).help(help));
        }
    }
}

/// A run of words that overwrite others gets one warning.
fn overwritten_words(assembly: &Assembly, warn: &mut impl FnMut(Diagnostic)) {
    if assembly.code.len() == assembly.image.object.words.len() {
        return;
    }
    let mut owners = FxHashMap::default();
    let mut run_continues_at = None;
    for word in &assembly.code {
        let statement = assembly.row_of(word).statement;
        let Some(earlier) = owners.insert(word.address, statement) else { continue };
        if run_continues_at.replace(word.address + 1) != Some(word.address) {
            let message = format!("this overwrites the word at address {}", word.address);
            warn(
                Diagnostic::new(Code::Overwrite, Place::whole_statement(statement), message)
                    .related(Place::whole_statement(earlier), "the word that is lost")
                    .help("an `ORIGIN` above moved the location counter back onto it; the later word is kept"),
            );
        }
    }
}

fn overwritten_comparisons(assembly: &Assembly, options: Options, warn: &mut impl FnMut(Diagnostic)) {
    let (mut comparison, mut overwriter) = (None, None);
    for row in &assembly.tables.ic {
        let Ic::Instruction { opcode, digit, .. } = row.ic else { continue };
        match opcode.effect() {
            Effect::Compare => (comparison, overwriter) = (Some(row.statement), None),
            Effect::Stop => comparison = None,
            Effect::Branch => {
                let tests = Condition::from_digit(digit, options.condition_base) != Some(Condition::Any);
                if let (true, Some(comparison), Some((statement, name))) = (tests, comparison.take(), overwriter) {
                    let message = format!("`{name}` overwrites the result of this `COMP` before the `BC` tests it");
                    warn(Diagnostic::new(Code::CompOverwritten, Place::whole_statement(comparison), message)
                        .related(Place::whole_statement(statement), "arithmetic sets the condition code too")
                        .help("put `COMP` just before `BC`, or use `--cc comp-only` if only `COMP` sets it in your course"));
                }
            }
            _ if opcode.is_arithmetic() => overwriter = overwriter.or(Some((row.statement, opcode.mnemonic()))),
            _ => {}
        }
    }
}
