//! Decoding one instruction, on the machine that is named or else on each that has it.

use toolchain_machine::decoding::{Decoded, Given};
use toolchain_machine::table::{Phase, Table, TableKind};
use toolchain_machine::{Machine, table_row as row};
use toolchain_source::Control;

use crate::Settings;

const DECODED: TableKind = TableKind::new("decoded", Phase::Running, "Decoded (one instruction taken apart)");

/// What a word means on each machine that it can be for. It is never empty.
pub struct Readings(Vec<Decoded>);

impl Readings {
    /// `registers` and `memory` are lists as [`Given::read`] takes them. Fails with the reason, as a clause.
    pub fn of(word: &str, registers: &str, memory: &str, settings: &Settings) -> Result<Readings, String> {
        let (given, nothing, mut options) =
            (Given::read(registers, memory)?, Given::default(), settings.machine_options());
        options.name = settings.machine;
        let is_asked = |machine: &&&dyn Machine| settings.machine.is_none_or(|name| machine.names().contains(&name));
        let decode = |machine: &dyn Machine, given| Some(machine.decoder()?.decode(word.trim(), given, options));
        let mut machines: Vec<&dyn Machine> = settings.machines().iter().filter(is_asked).copied().collect();
        // If some machine has the word, the others' reasons would only hide what is wrong with the rest.
        let has_word = |machine: &&dyn Machine| matches!(decode(*machine, &nothing), Some(Ok(_)));
        if machines.iter().any(has_word) {
            machines.retain(has_word);
        }
        let (mut readings, mut reasons) = (Vec::new(), Vec::new());
        for machine in machines {
            match decode(machine, &given) {
                Some(Ok(decoded)) => readings.push(decoded),
                Some(Err(reason)) => reasons.push(format!("on {}, {reason}", machine.title())),
                None => {}
            }
        }
        if readings.is_empty() {
            return Err(format!("`{}` cannot be decoded: {}", word.trim(), reasons.join("; ")));
        }
        Ok(Readings(readings))
    }

    /// A row for each machine.
    pub fn table(&self) -> Table<'_> {
        let columns = &["machine", "mnemonic", "format", "fields", "addressing", "target", "operand", "working"];
        let row = |decoded: &Decoded| {
            let Decoded { machine, mnemonic, format, addressing, target, operand, .. } = decoded.clone();
            let fields: Vec<String> = decoded.fields.iter().map(|(name, value)| format!("{name}={value}")).collect();
            let working = decoded.working.join(". ") + ".";
            row![machine, mnemonic, format, fields.join(" "), addressing, target, operand, working]
        };
        Table::new(DECODED, columns, move || self.0.iter().map(row))
    }

    /// What to tell someone who has got several.
    pub fn doubt(&self, settings: &Settings) -> Option<String> {
        let template = "more than one machine has such an instruction; choose one with {}";
        (self.0.len() > 1).then(|| settings.wording.sentence(template, [Control::AnyMachine]))
    }
}
