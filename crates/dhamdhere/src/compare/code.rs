//! The machine code, alone and in a listing.

use toolchain_assembler::{AddressField, Content, Ic, IcRow, Operation, SymbolKind, Word};

use toolchain_machine::compare::{Listed, listing_spec};
use toolchain_marking::{Cell, Column, Convention, Kind, Mistake, Reading, Reason, Row, Spec, Value};
use toolchain_readers::detached_minus;
use toolchain_sheets::Line;

use super::{ADDRESS, ADDRESS_NAMES, each_respelt, header_after_statement};
use crate::machine::UnderCourse;
use crate::{Built, Program};

const ORDER: Convention =
    Convention(&["the words are in the order assembled", "the words are in the order of their addresses"]);
const STORAGE: Convention = Convention(&["a `DS` has one row at most", "a `DS` has a row for each of its words"]);
pub(super) const WORD: Column =
    Column::required("word", Kind::Code).also("machine code opcode register operand memory");
const BESIDE_IC: &str = " ; beside its IC";
/// No student lists more reserved words than this.
const MOST_RESERVED: usize = 10_000;

/// A word written whole or as its three fields, of which a register of 0 may be left out.
pub(super) fn word_value(program: Program, word: i64) -> Value {
    let digits = program.image().object.digits;
    let memory = i64::from(digits.memory_words());
    let (head, address) = (word.saturating_abs() / memory, word.saturating_abs() % memory);
    let value = Value::text(&digits.listed(word)).or(Value::numbers([word]));
    match (word < 0, head % 10) {
        (true, _) => value.or(Value::numbers([0, 0, word])).or_text(format!("-0 {} {address}", head % 10)),
        (false, 0) => value.or(Value::numbers([head / 10, 0, address])).or(Value::numbers([head / 10, address])),
        (false, digit) => value.or(Value::numbers([head / 10, digit, address])),
    }
}

/// The head of a student's word, which is all but its address field, and that field.
pub(super) fn head_and_address(program: Program, words: &Line) -> Option<(i64, i64)> {
    let memory = i64::from(program.image().object.digits.memory_words());
    match words.filled().map(|word| word.decimal()).collect::<Option<Vec<i64>>>()?[..] {
        [word] => Some((word / memory, word % memory)),
        [opcode, address] => Some((opcode.checked_mul(10)?, address)),
        [opcode, register @ 0..10, address] => Some((opcode.checked_mul(10)?.checked_add(register)?, address)),
        _ => None,
    }
}

fn word_cell<'a>(program: Program<'a>, word: &'a Word, literal_rows: &[usize]) -> Cell<'a> {
    let digits = program.image().object.digits;
    let (value, memory) = (program.value_of(word), i64::from(digits.memory_words()));
    let Content::Instruction(instruction) = word.content else {
        // A constant may be too long for the address field.
        let spelt = word_value(program, value).or(Value::numbers([0, 0, value]));
        return Cell::new("word", spelt).because(move |_| format!("the word holds the value {value}"));
    };
    let target =
        program.assembly.row_of(word).operand().and_then(|operand| program.row_named_by(operand, literal_rows));
    if let Some(AddressField::External(symbol)) =
        program.assembly.row_of(word).operand().map(|it| program.assembly.address_field(it))
    {
        let (name, opcode) = (program.assembly.tables.symtab.name(symbol), program.opcode_in_words(instruction));
        let why = move |_: &Mistake| {
            format!("{opcode}, and `{name}` is external, so the address field has only the offset from it")
        };
        return Cell::new("word", word_value(program, value)).because(why);
    }
    let why = move |mistake: &Mistake| {
        let operand = program.name_of(instruction.address).filter(|_| instruction.has_memory_operand());
        let operand = operand.map(|name| format!("`{name}` is at {}", instruction.address));
        if let (Some(target), Some(operand), Some(_)) = (target, &operand, mistake.off_by) {
            return Reason::from(format!("{}, so {operand}", program.slip_before(target, mistake)));
        }
        let parts = [
            Some(program.opcode_in_words(instruction)),
            program.first_in_words(instruction),
            operand,
            instruction.index.map(|index| format!("the index `{}` puts {} in front", index.name(), index.digit())),
        ];
        let text = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let has_opcode =
            head_and_address(program, mistake.yours).is_none_or(|(head, _)| head / 10 == value / memory / 10);
        if has_opcode { text.into() } else { Reason::of_rule(program.set.name(instruction.opcode), text) }
    };
    // A course that implies a register may write its code in the word, or a 0.
    let implied =
        program.set.row_of_digit(instruction.opcode, instruction.digit).filter(|_| instruction.opcode.is_short());
    let firsts = implied.and_then(|row| program.set.optab()[row].code).into_iter().flat_map(|code| [0, code.into()]);
    let others: Vec<i64> = firsts.map(|first: i64| value + (first - value / memory % 10) * memory).collect();
    let spelt = others.iter().fold(word_value(program, value), |all, other| all.or(word_value(program, *other)));
    let cell = Cell::new("word", spelt).because(why);
    let Some(target) = target else { return cell };
    cell.holding((program.module, target), None, move |words| {
        let is_right = |head: i64| others.iter().chain([&value]).any(|word| word / memory == head);
        head_and_address(program, words).filter(|(head, _)| is_right(*head))?.1.checked_sub(value % memory)
    })
}

/// The cells of the row of the IC with this index. `word` is what pass II made of it.
fn cells<'a>(program: Program<'a>, index: usize, word: Option<&'a Word>, literal_rows: &[usize]) -> [Cell<'a>; 2] {
    let row = &program.assembly.tables.ic[index];
    let address = program.address_cell("address", index, row.lc.into(), move || program.subject(row));
    match (word, row.address()) {
        (Some(word), _) => [address, word_cell(program, word, literal_rows)],
        (None, Some(_)) => [address, no_word(program)],
        (None, None) => [Cell::new("address", Value::empty()).loose_if(true), Cell::new("word", Value::empty())],
    }
}

fn no_word<'a>(program: Program) -> Cell<'a> {
    Cell::new("word", Value::empty().or(word_value(program, 0))).because(|_| "a `DS` puts nothing in its words")
}

/// The word that pass II made of each row of the IC.
fn words_by_row<'a>(program: Program<'a>) -> Vec<Option<&'a Word>> {
    let mut words = vec![None; program.assembly.tables.ic.len()];
    program.assembly.code.iter().for_each(|word| words[word.row as usize] = Some(word));
    words
}

/// Beside a directive, courses print the LC before it or after it.
fn directive_address(program: Program, rest: &[IcRow]) -> Value {
    let value = rest[0].operand().and_then(|operand| program.assembly.tables.value(operand, rest[0].lc));
    let literals = rest[1..].iter().take_while(|row| matches!(row.ic, Ic::Literal(_))).count();
    Value::number(rest[0].lc)
        .or(Value::number(rest[0].lc as usize + literals))
        .or(Value::number(value.unwrap_or(rest[0].lc.into())))
}

pub(super) fn code<'a>(program: Program<'a>, reading: &Reading) -> Spec<'a> {
    const COLUMNS: [Column; 3] = [
        Column::rare("index", Kind::Number).also("no sr"),
        Column::usual("address", Kind::Number).also(ADDRESS_NAMES),
        WORD.key(),
    ];
    let (tables, literal_rows, words) = (&program.assembly.tables, program.literal_rows(), words_by_row(program));
    let has_long_storage =
        tables.symtab.iter().any(|(_, symbol)| symbol.length > 1 && symbol.kind != SymbolKind::Label);
    let mut reserved_left = if has_long_storage && reading.departs(STORAGE) { MOST_RESERVED } else { 0 };
    let mut rows: Vec<(u32, bool, Row)> = Vec::new();
    for (index, (of_ic, word)) in tables.ic.iter().zip(&words).enumerate() {
        let [mut address, code] = cells(program, index, *word, &literal_rows);
        if of_ic.address().is_none() {
            address = Cell::new("address", directive_address(program, &tables.ic[index..]));
            address = address.because(|_| "a row without a word is that of a `DS` or a directive, and has its LC");
        }
        let row = Row::new(of_ic.lc, [Cell::serial(rows.len()), address, code]);
        rows.push((of_ic.lc, word.is_some(), program.row_for(of_ic, row).optional_if(word.is_none())));
        let size =
            of_ic.operand().filter(|_| of_ic.operation() == Operation::Ds).and_then(|it| tables.value(it, of_ic.lc));
        for address in (of_ic.lc + 1..).take((size.unwrap_or(1).max(1) as usize - 1).min(reserved_left)) {
            let cells = [
                Cell::serial(rows.len()),
                Cell::new("address", Value::number(address)).based_on((program.module, index)),
                no_word(program),
            ];
            rows.push((address, false, program.row_for(of_ic, Row::new(address, cells))));
            reserved_left -= 1;
        }
    }
    let addresses = rows.iter().filter(|(_, is_word, _)| *is_word).map(|(address, ..)| *address);
    if !addresses.is_sorted_by(|one, next| one < next) && reading.departs(ORDER) {
        // Of two words at one address, memory keeps the later.
        rows.reverse();
        rows.sort_by_key(|(address, is_word, _)| (*address, *is_word));
        rows.dedup_by(|later, kept| later.0 == kept.0 && later.1 && kept.1);
    }
    let entry = Cell::new("word", Value::numbers([program.image().object.entry.into()]));
    let entry = entry
        .called("the entry point".to_string())
        .because(|_| "a run starts at the operand of `END`, or else at the first instruction");
    let entry = Row::new(-1, [Cell::new("address", Value::number(-1)), entry]).optional_if(true);
    let rule = "each instruction, each value of a `DC` and each literal makes one word, and a directive makes none";
    let has_ic = reading.written().iter().any(|line| line.text().ends_with(BESIDE_IC));
    Spec::new(&COLUMNS, rows.into_iter().map(|(.., row)| row).chain([entry]), rule)
        .assuming(has_ic.then(|| "the IC beside the code need not be checked".to_string()))
        .respelt_by(respelt)
}

pub(super) fn respelt(lines: &[Line]) -> Vec<Line> {
    let has_statements = lines.iter().any(|line| header_after_statement(line).is_some());
    let lines =
        each_respelt(lines, |line| without_ic(line).or_else(|| has_statements.then(|| without_statement(line))?));
    // A dash before a word is its sign, unless most rows have one.
    let rows = lines.iter().filter(|line| line.filled().count() > 2 && line.filled().all(|word| word.is_numeral()));
    let (dashed, plain): (Vec<&Line>, Vec<&Line>) = rows.partition(|line| detached_minus(line).is_some());
    if dashed.len() >= plain.len() {
        return lines;
    }
    let with_sign = |line: &Line| {
        let at = detached_minus(line)?;
        Some(vec![Line::new(&format!("{}-{}", line.text_before(at), line.text_from(at + 1)), line.span())])
    };
    each_respelt(&lines, with_sign)
}

/// Under the header of a printed sheet, a row ends in its address and its word, which is one number or three.
fn without_statement(line: &Line) -> Option<Vec<Line>> {
    let words = line.words();
    let numbers = words.iter().rev().take_while(|word| word.is_numeral()).count();
    let has_fields = numbers >= 4 && words[words.len() - 2].text().len() == 1;
    let first = words.len().checked_sub(if has_fields { 4 } else { 2 }).filter(|_| (2..words.len()).contains(&numbers));
    Some(vec![header_after_statement(line).or_else(|| Some(Line::new(line.text_from(first?), line.span())))?])
}

/// Many programs print each word after its row of the IC, whose numbers could be taken for those of the word.
fn without_ic(line: &Line) -> Option<Vec<Line>> {
    let text = line.text();
    let first = ["(IS,", "(DL,", "(AD,"].iter().filter_map(|class| text.find(class)).min()?;
    let rest = &text[text.rfind('(')?..];
    let rest = rest[rest.find(')')?..].trim_start_matches(|it: char| !it.is_whitespace());
    let rest = if rest.contains(|it: char| it.is_ascii_digit()) { rest } else { "" };
    Some(vec![Line::new(&format!("{}{rest}{BESIDE_IC}", &text[..first]), line.span())])
}

pub(super) fn listing<'a>(built: &'a Built, reading: &Reading) -> Spec<'a> {
    let of_modules: Vec<_> = built.each_module().map(|module| (module.literal_rows(), words_by_row(module))).collect();
    listing_spec(&UnderCourse { course: built.assembly.course }, built, reading, [ADDRESS, WORD], |index| {
        let (module, row) = built.module_of_row(index);
        let (literal_rows, words) = &of_modules[module.module];
        Listed {
            cells: cells(module, row, words[row], literal_rows),
            has_code: words[row].is_some(),
            takes_room: module.assembly.tables.ic[row].address().is_some(),
        }
    })
}
