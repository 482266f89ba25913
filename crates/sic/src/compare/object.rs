//! Comparing object programs by what they load, wherever their T records are cut.

use std::collections::{BTreeMap, BTreeSet};

use toolchain_bytewise::hex;
use toolchain_machine::compare::{Cause, Finding, Findings, quoted};
use toolchain_source::{Code, Diagnostics, FileId, Files, Place, Span};

use super::reasons::{IN_DECIMAL, explain_address, is_counted_in_decimal};
use crate::object::{MOST_TEXT_BYTES, Modification, Module, Record, Stem, read};
use crate::program::Program;

const NO_RECORD: &str = "(no such record)";

pub(super) fn compare(program: &Program, files: &Files, file: FileId, diagnostics: &mut Diagnostics) -> Findings {
    let mine = read(files, file, false, diagnostics);
    let mut findings = Findings::new(mine.iter().map(|module| module.records().count()).sum());
    // A wrong length is a mistake to be explained, and whatever the other warnings are about shows below.
    diagnostics.retain(|message| {
        if let (Code::WrongRecordLength, Some(Place::Line(origin, _))) = (message.code, &message.place) {
            findings.add(Some(Cause::Rule("record length")), || Finding {
                subject: "the length of a T record".to_string(),
                row: Some(origin.line),
                mine: quoted(files.text(origin.line)),
                right: "the number of its bytes, in hexadecimal".to_string(),
                source: None,
                reason: message.message.clone(),
            });
        }
        message.code == Code::BadObjectFile
    });
    for index in 0..mine.len().max(program.modules.len()) {
        match (mine.get(index), program.modules.get(index)) {
            (Some(mine), Some(right)) => Comparison { program, mine, right, findings: &mut findings }.compare(index),
            (mine, right) => findings.add(Some(Cause::Rule("sections")), || Finding {
                subject: format!("section {}", index + 1),
                row: mine.and_then(|module| module.stem.line()),
                mine: mine.map_or(NO_RECORD.to_string(), |module| Record::Header(module).text(None)),
                right: right.map_or(NO_RECORD.to_string(), |module| Record::Header(module).text(None)),
                source: right.map(|module| program.line_of_stem(module.stem)),
                reason: "each control section has its own records, from H to E".to_string(),
            }),
        }
    }
    findings
}

struct Comparison<'a> {
    program: &'a Program,
    mine: &'a Module,
    right: &'a Module,
    findings: &'a mut Findings,
}

impl Comparison<'_> {
    /// `stems` and `texts` are the student's and the right one.
    fn add(
        &mut self,
        subject: String,
        stems: [Option<Stem>; 2],
        texts: [Option<String>; 2],
        (cause, reason): (Option<Cause>, String),
    ) {
        let [mine, right] = texts.map(|text| text.unwrap_or(NO_RECORD.to_string()));
        let (row, source): (Option<Span>, _) =
            (stems[0].and_then(Stem::line), stems[1].map(|stem| self.program.line_of_stem(stem)));
        self.findings.add(cause, || Finding { subject, row, mine, right, source, reason });
    }

    fn compare(&mut self, index: usize) {
        let (mine, right) = (self.mine, self.right);
        let stems = [Some(mine.stem), Some(right.stem)];
        if !mine.name.eq_ignore_ascii_case(&right.name) && !right.name.is_empty() {
            let reason = "it is the label of `START` or `CSECT`, in six characters".to_string();
            self.add(
                "the name in the H record".into(),
                stems,
                [mine, right].map(|it| Some(it.name.clone())),
                (None, reason),
            );
        }
        if mine.start != right.start {
            let reason = "it is the operand of `START`, which is hexadecimal".to_string();
            self.add(
                "the start in the H record".into(),
                stems,
                [mine, right].map(|it| Some(format!("{:06X}", it.start))),
                (None, reason),
            );
        }
        for text in mine.texts.iter().filter(|text| text.bytes.len() > MOST_TEXT_BYTES) {
            let (rule, texts) =
                ("a T record holds up to 30 bytes", [format!("{:02X}", text.bytes.len()), "at most 1E".to_string()]);
            self.add(
                "the length of a T record".into(),
                [Some(text.stem), None],
                texts.map(Some),
                (Some(Cause::Rule(rule)), rule.into()),
            );
        }
        self.compare_bytes(index);
        if mine.length != right.length {
            let is_decimal = is_counted_in_decimal(&format!("{:X}", mine.length), right.length, 0);
            let cause = if is_decimal {
                IN_DECIMAL
            } else {
                Cause::Shift("address", i64::from(mine.length) - i64::from(right.length))
            };
            let reason = format!(
                "it is the last LOCCTR less the start, in hexadecimal: {:04X} − {:04X}",
                right.start + right.length,
                right.start
            );
            self.add(
                "the length in the H record".into(),
                stems,
                [mine, right].map(|it| Some(format!("{:06X}", it.length))),
                (Some(cause), reason),
            );
        }
        self.compare_names();
        self.compare_modifications();
        self.compare_entries();
    }

    fn compare_bytes(&mut self, index: usize) {
        let (program, moved) =
            (self.program, |address: u32| (address + self.mine.start).wrapping_sub(self.right.start));
        let (mut mine, right) = (self.mine.bytes(), self.right.bytes());
        let stems: BTreeMap<u32, Stem> =
            self.mine.texts.iter().flat_map(|text| (text.address..text.end()).map(|at| (at, text.stem))).collect();
        let section = program
            .module_of_section
            .binary_search(&index)
            .map_or(0..0, |section| program.assembly.sections[section].rows.clone());
        let mut rows: Vec<_> = program.assembly.rows[section].iter().filter(|row| row.first_byte.is_some()).collect();
        rows.sort_by_key(|row| program.assembly.address(row));

        let (mut differences, mut is_out_of_step) = (Vec::new(), false);
        for row in rows {
            let addresses = program.assembly.address(row)..program.assembly.address(row) + row.size;
            let theirs: Vec<u8> = addresses.clone().map_while(|at| mine.get(&moved(at)).copied()).collect();
            let ours: Vec<u8> = addresses.clone().filter_map(|at| right.get(&at).copied()).collect();
            if theirs != ours {
                // After a statement of the wrong size, no opcode is where it should be. That is one mistake.
                let lacks_opcode =
                    theirs.first().is_none_or(|first| row.is_instruction() && first >> 2 != ours[0] >> 2);
                let (cause, mut reason) = program.explain_code(row, &theirs);
                if theirs.is_empty() {
                    reason = "none of your T records loads this address; check the address in each".to_string();
                }
                let cause = if lacks_opcode || is_out_of_step { Some(Cause::Rule("out of step")) } else { cause };
                is_out_of_step |= lacks_opcode;
                differences.push((
                    row,
                    addresses.start,
                    stems.get(&moved(addresses.start)).copied(),
                    theirs,
                    ours,
                    (cause, reason),
                ));
            } else {
                is_out_of_step &= !row.is_instruction();
            }
        }
        // The right module may be an object file too, which has no statements to name.
        let stray =
            right.iter().find(|(at, byte)| self.right.stem.line().is_some() && mine.get(&moved(**at)) != Some(*byte));
        let stray = stray.map(|(at, byte)| (*at, mine.get(&moved(*at)).map(|it| hex(&[*it])), Some(hex(&[*byte]))));
        for address in right.keys() {
            mine.remove(&moved(*address));
        }
        let stray = stray.or(mine.first_key_value().map(|(at, byte)| (*at, Some(hex(&[*byte])), None)));

        for (row, address, stem, theirs, ours, explanation) in differences {
            let subject = format!("the code of `{}` at {address:04X}", quoted(&program.text_of(row)));
            let texts = [Some(hex(&theirs)).filter(|it| !it.is_empty()), Some(hex(&ours))];
            self.add(subject, [stem, Some(Stem::Statement(row.statement))], texts, explanation);
        }
        if let Some((address, theirs, ours)) = stray {
            let reason = if ours.is_some() {
                "the T records load another byte here"
            } else {
                "nothing is loaded here; `RESB` and `RESW` get no code"
            };
            let explanation = (Some(Cause::Rule("out of step")), reason.to_string());
            self.add(
                format!("the byte at {address:04X}"),
                [stems.get(&address).copied(), None],
                [theirs, ours],
                explanation,
            );
        }
    }

    fn compare_names(&mut self) {
        let modules = [self.mine, self.right];
        let definitions = modules
            .map(|module| module.definitions.iter().map(|it| (it.name.to_uppercase(), it)).collect::<BTreeMap<_, _>>());
        for name in definitions.iter().flat_map(BTreeMap::keys).collect::<BTreeSet<_>>() {
            let both @ [mine, right] = [0, 1].map(|side| definitions[side].get(name));
            let explanation = match mine.zip(right) {
                Some((mine, right)) if mine.address == right.address => continue,
                Some((mine, right)) => {
                    explain_address(&format!("{:X}", mine.address), right.address, self.right.start, || {
                        "it is the symbol's address in its section".into()
                    })
                }
                None => (None, "the D record has each name in `EXTDEF`".to_string()),
            };
            let texts = both.map(|it| it.map(|it| format!("{:06X}", it.address)));
            self.add(format!("`{name}` in the D record"), both.map(|it| it.map(|it| it.stem)), texts, explanation);
        }
        let references =
            modules.map(|module| module.references.iter().map(|name| name.to_uppercase()).collect::<BTreeSet<_>>());
        for name in references[0].symmetric_difference(&references[1]) {
            let (texts, reason) =
                ([0, 1].map(|side| references[side].get(name).cloned()), "the R record has each name in `EXTREF`");
            self.add(
                format!("`{name}` in the R record"),
                [None, Some(self.right.stem)],
                texts,
                (None, reason.to_string()),
            );
        }
    }

    fn compare_modifications(&mut self) {
        let mut both: BTreeMap<_, [Vec<&Modification>; 2]> = BTreeMap::new();
        for (side, module) in [self.mine, self.right].into_iter().enumerate() {
            for it in &module.modifications {
                let name = if module.is_own(it) { String::new() } else { it.symbol.to_uppercase() };
                // A program that could do without M records loads the same bytes with them.
                if !(name.is_empty() && self.right.is_fixed) {
                    both.entry((it.address, it.half_bytes, it.subtracts, name)).or_default()[side].push(it);
                }
            }
        }
        for ((address, ..), [mine, right]) in both.into_iter().filter(|(_, [mine, right])| mine.len() != right.len()) {
            let surplus = [mine.get(right.len()), right.get(mine.len())];
            let rule = match surplus[1] {
                Some(_) => "each external term has an M record, and so has each address in format 4 or in a `WORD`",
                None => {
                    "an M record has the address of the field, which is 1 past the opcode; a displacement or a number needs none"
                }
            };
            let (stems, texts) =
                (surplus.map(|it| it.map(|it| it.stem)), surplus.map(|it| it.map(|it| Record::Modify(it).text(None))));
            self.add(
                format!("the M record for {address:04X}"),
                stems,
                texts,
                (Some(Cause::Rule(rule)), rule.to_string()),
            );
        }
    }

    fn compare_entries(&mut self) {
        let entries @ [mine, right] = [self.mine.entry, self.right.entry];
        let is_right = match right.filter(|entry| entry.is_named) {
            Some(right) => mine.is_some_and(|mine| mine.address == right.address),
            None => mine.is_none_or(|mine| mine.address == self.right.start || mine.address == self.program.entry()),
        };
        if !is_right {
            let reason = "it is the operand of `END`, and only the first section has it".to_string();
            let texts = [self.mine, self.right].map(|module| Some(Record::End(module).text(None)));
            self.add("the entry in the E record".into(), entries.map(|it| it.map(|it| it.stem)), texts, (None, reason));
        }
    }
}
