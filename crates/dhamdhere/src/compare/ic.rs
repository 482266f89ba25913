//! The intermediate code, in either variant.

use toolchain_assembler::{Base, Ic, IcRow, Operation, SharedName};
use toolchain_isa::Form;
use toolchain_marking::{Cell, Column, Convention, Kind, Mistake, Reading, Reason, Row, Spec, Value};
use toolchain_readers::{Atom, IcOptions, WrittenRow, ic_line};
use toolchain_sheets::Line;
use toolchain_source::Control;

use super::ic_spelling::{BESIDE_SOURCE, Terms, names_a_register, respelt, spelt};
use super::literals::LITTAB_BASE;
use crate::{Program, Variant};

const SYMTAB_BASE: Convention = Convention(&["SYMTAB counts from 0", "SYMTAB counts from 1"]);
const NUMBERING: Convention =
    Convention(&["symbols are numbered as they first appear", "the IC numbers the symbols as your SYMTAB lists them"]);
const COUNTER: Convention = Convention(&[
    "the IC has `START`, `ORIGIN` and `DS`",
    "the LC column stands for `START` and `ORIGIN`",
    "the LC column stands for `START`, `ORIGIN` and `DS`",
]);
/// The ways to list a pool, in the order of [`Pool`].
const AT_LTORG: Convention = Convention(&[
    "the literals of `LTORG` come after its own row",
    "pass II takes the literals of `LTORG` from LITTAB",
    "the literals of `LTORG` come before its own row",
    "the rows of its literals stand for `LTORG`",
]);
const AT_END: Convention = Convention(&[
    "the literals of `END` come after its own row",
    "pass II takes the literals of `END` from LITTAB",
    "the literals of `END` come before its own row",
    "the rows of its literals stand for `END`",
]);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pool {
    AfterDirective,
    NoLiterals,
    BeforeDirective,
    NoDirective,
}

/// How one reading writes the rows.
#[derive(Clone, Copy)]
struct Writer<'a> {
    program: Program<'a>,
    options: IcOptions,
    literal_base: usize,
    /// Whether an LC column makes the operands of `START` and `ORIGIN` needless.
    has_lc: bool,
    /// A blank table asks for one variant. Otherwise either will do.
    only: Option<Variant>,
}

/// The number of each symbol: that of the student's own SYMTAB if there is one to go by.
fn symbol_numbers(program: Program, reading: &Reading) -> Vec<i64> {
    let own =
        reading.own_numbers("symtab").filter(|own| own.has_index && own.is_handed_in || reading.departs(NUMBERING));
    let base = match own {
        Some(own) if own.has_index => i64::from(!own.numbers.contains(&Some(0))),
        _ => reading.base(SYMTAB_BASE) as i64,
    };
    let number = |index: usize| {
        let of_own = own.and_then(|own| {
            Some(
                own.numbers.get(program.first_symbol + index).copied()??
                    + if own.has_index { 0 } else { base - program.first_symbol as i64 },
            )
        });
        of_own.unwrap_or(index as i64 + base)
    };
    (0..program.assembly.tables.symtab.len()).map(number).collect()
}

pub(super) fn ic<'a>(program: Program<'a>, reading: &Reading, variant: Variant, options: IcOptions) -> Spec<'a> {
    let (tables, numbers, counter) =
        (&program.assembly.tables, symbol_numbers(program, reading), reading.way(COUNTER, 0));
    let literal_base = if tables.littab.is_empty() { 1 } else { reading.base(LITTAB_BASE) };
    let writer =
        Writer { program, options, literal_base, has_lc: counter > 0, only: reading.is_of_blank().then_some(variant) };
    let mut labels = vec![Value::empty(); tables.ic.len() + 1];
    for ((_, symbol), number) in tables.symtab.iter().zip(&numbers) {
        let label = Value::text(&format!("(S,{number:02})")).or_empty();
        symbol.defined.into_iter().for_each(|statement| labels[program.ic_row_of(statement)] = label.clone());
    }
    let (mut rows, mut first, mut literals) = (Vec::new(), 0, 0..);
    let mut shared = program.shared_statements().peekable();
    for group in tables.ic.chunk_by(|_, next| matches!(next.ic, Ic::Literal(_))) {
        while let Some(names) = shared.next_if(|names| names[0].statement < group[0].statement) {
            rows.push(shared_row(program, names, &numbers, rows.len()));
        }
        let operation = group[0].operation();
        let way = match operation {
            Operation::Ltorg => reading.way(AT_LTORG, 0),
            _ if group.len() > 1 => reading.way(AT_END, 0),
            _ => 0,
        };
        let pool = [Pool::AfterDirective, Pool::NoLiterals, Pool::BeforeDirective, Pool::NoDirective][way];
        let is_optional = match operation {
            Operation::Start | Operation::Origin => writer.has_lc,
            Operation::Ltorg | Operation::End => pool == Pool::NoDirective,
            _ => operation == Operation::Equ,
        };
        let mut row = |at: usize| {
            let literal = matches!(tables.ic[at].ic, Ic::Literal(_)).then(|| literals.next()).flatten();
            writer.row(at, literal, &numbers, labels[at].clone(), rows.len() + at - first)
        };
        let own = Some(row(first).optional_if(is_optional)).filter(|_| operation != Operation::Ds || counter < 2);
        let mut listed: Vec<Row> =
            (first + 1..first + group.len()).map(row).filter(|_| pool != Pool::NoLiterals).collect();
        let is_last = pool == Pool::BeforeDirective && matches!(operation, Operation::Ltorg | Operation::End);
        own.into_iter().for_each(|own| listed.insert(if is_last { listed.len() } else { 0 }, own));
        rows.extend(listed);
        first += group.len();
    }
    for names in shared {
        rows.push(shared_row(program, names, &numbers, rows.len()));
    }
    let lc = if writer.has_lc { Column::required("lc", Kind::Number) } else { Column::usual("lc", Kind::Number) };
    let columns = [
        Column::rare("index", Kind::Number).also("no sr line"),
        lc.also("address location").called("LC"),
        Column::rare("label", Kind::Statement),
        Column::required("code", Kind::Statement).also("ic intermediate opcode operand op1 op2").key(),
    ];
    let rule = "each statement, each value of a `DC` and each literal has one row";
    let has_source = reading.written().iter().any(|line| line.text().ends_with(BESIDE_SOURCE));
    let assumption = has_source.then(|| "the source beside the code need not be checked".to_string());
    let spec = Spec::new(&columns, rows, rule).with_operations(["IS", "DL", "AD"]).assuming(assumption);
    let respelt = move |line: &Line| match writer.only {
        None if let Some(header) = super::header_after_statement(line) => Some(vec![header]),
        Some(Variant::One) if names_a_register(line) => None,
        Some(Variant::Two) => None,
        _ => respelt(program, line, options),
    };
    spec.respelt_by(move |lines| super::each_respelt(lines, respelt))
}

/// Pass II has no need of an `ENTRY` or an `EXTRN`, so its row may lack its operands, or be left out.
fn shared_row<'a>(program: Program<'a>, names: &'a [SharedName], numbers: &[i64], place: usize) -> Row<'a> {
    let coded = program.shared_text(names, |symbol| format!("(S,{:02})", numbers[symbol]));
    let named = program.shared_text(names, |symbol| program.assembly.tables.symtab.name(symbol).to_string());
    let code = Value::text(&coded).or_text(named).or_text(program.shared_text(names, |_| String::new()));
    let subject = format!("`{}`", program.quoted(names[0].statement));
    let cells = [
        Cell::serial(place),
        Cell::new("lc", Value::empty()).loose_if(true),
        Cell::new("code", code).because(|_| "its operands are the numbers of its names in SYMTAB"),
    ];
    Row::new(place + 1, cells).called(subject).from(program.source.root(names[0].statement)).optional_if(true)
}

impl<'a> Writer<'a> {
    /// `literal` is the row of LITTAB that the row of the IC places, and `place` its own among those listed.
    fn row(self, at: usize, literal: Option<usize>, numbers: &[i64], label: Value, place: usize) -> Row<'a> {
        let (program, row) = (self.program, &self.program.assembly.tables.ic[at]);
        let lc = match row.address() {
            Some(address) => program.address_cell("lc", at, address.into(), move || program.subject(row)),
            None => Cell::new("lc", Value::empty()).loose_if(true),
        };
        let symbol = row.operand().and_then(|operand| program.assembly.tables.symbols(operand).next());
        let symbol = symbol.map(|index| (index, numbers[index]));
        let code =
            Cell::new("code", self.value(row, literal, numbers)).called(format!("the row of {}", program.subject(row)));
        let label =
            Cell::new("label", label).because(|_| "the number in front of a row is that of its label in SYMTAB");
        let code = code.because(move |mistake| self.why(row, symbol, mistake));
        let of_directive = row.operand().filter(|_| matches!(row.ic, Ic::Other(..)));
        let code = match of_directive.and_then(|operand| program.row_named_by(operand, &[])) {
            Some(target) => code.holding((program.module, target), None, move |words| {
                let [mine, right] = self.worked_out(row, words)?;
                mine.checked_sub(right)
            }),
            None => code,
        };
        let cells = [Cell::serial(place), lc, label, code];
        program.row_for(row, Row::new(row.address().map_or(place + 1, |address| address as usize), cells))
    }

    /// The student's value for the operand of a directive, if it is written as one number, and the right value.
    fn worked_out(self, row: &IcRow, words: &Line) -> Option<[i64; 2]> {
        let Ic::Other(operation, Some(operand)) = &row.ic else { return None };
        let written = ic_line(words, self.options)?.0.pop().filter(|written| written.operation == *operation)?;
        let [(false, Atom::Number(mine))] = written.terms[..] else { return None };
        Some([mine, self.program.assembly.tables.value(operand, row.lc)?])
    }

    /// Each way to write the operand of a row.
    fn operands(self, row: &IcRow, literal: Option<usize>, numbers: &[i64]) -> Vec<Terms> {
        let (assembly, tables) = (self.program.assembly, &self.program.assembly.tables);
        let one = |atom: Atom| vec![(false, atom)];
        let numbered = |literal: usize| Atom::Literal((literal + self.literal_base) as i64);
        let operand = match (row.ic, row.operand()) {
            (Ic::Constant(value) | Ic::Literal(value), _) => {
                return [Atom::Number(value)].into_iter().chain(literal.map(numbered)).map(one).collect();
            }
            // A number after `END` may be the LC, which the row has at its end.
            (Ic::Other(Operation::End, _), None) => return vec![Vec::new(), one(Atom::Number(row.lc.into()))],
            (_, None) => return vec![Vec::new()],
            (_, Some(operand)) => operand,
        };
        let written = |is_coded: bool| {
            let atom = |symbol: Option<u32>| match (symbol.map(|symbol| symbol as usize), is_coded) {
                (Some(symbol), true) => Atom::Symbol(numbers[symbol]),
                (Some(symbol), false) => Atom::Name(tables.symtab.name(symbol).to_string()),
                (None, true) => Atom::Number(row.lc.into()),
                (None, false) => Atom::Here,
            };
            let literal = match operand.base {
                Base::Literal(literal) if is_coded => Some(numbered(literal as usize)),
                Base::Literal(literal) => Some(Atom::LiteralValue(tables.littab[literal as usize].value)),
                _ => None,
            };
            let terms = tables.terms(operand).iter().map(|term| (term.is_negative, atom(term.symbol)));
            terms.chain(literal.into_iter().chain([Atom::Number(operand.offset)]).map(|atom| (false, atom))).collect()
        };
        let mut ways: Vec<Terms> = vec![written(true)];
        ways.extend(self.only.is_none().then(|| written(false)));
        if let Ic::Other(operation, _) = row.ic {
            // A directive's operand may be worked out already, or left out if pass II can do without it.
            ways.extend(tables.value(operand, row.lc).map(|value| one(Atom::Number(value))));
            let first_instruction = || tables.ic.iter().find(|row| matches!(row.ic, Ic::Instruction { .. }));
            let is_needless = match operation {
                Operation::Start | Operation::Origin => self.has_lc,
                Operation::End => first_instruction().is_none_or(|first| first.lc == assembly.image.object.entry),
                _ => operation == Operation::Equ,
            };
            ways.extend((is_needless && self.only.is_none()).then(Vec::new));
        }
        ways
    }

    fn code_of_first(self, row: &IcRow) -> Option<u8> {
        let Ic::Instruction { opcode, digit, .. } = row.ic else { return None };
        self.options.set().code_of_digit(opcode, digit)
    }

    fn value(self, row: &IcRow, literal: Option<usize>, numbers: &[i64]) -> Value {
        if self.only == Some(Variant::Two) && matches!(row.ic, Ic::Instruction { .. }) {
            return Value::text(&self.program.ic_text(row, Variant::Two, self.literal_base));
        }
        let digit = self.code_of_first(row).unwrap_or(0);
        let index = row.operand().and_then(|operand| operand.index);
        let ways = self.operands(row, literal, numbers);
        let spellings =
            ways.iter().map(|terms| Value::text(&spelt(row.operation(), digit, terms, index, self.options)));
        spellings.reduce(Value::or).unwrap_or_else(Value::empty)
    }

    /// `symbol` is the first in the row's operand, with its number.
    fn why(self, row: &IcRow, symbol: Option<(usize, i64)>, mistake: &Mistake) -> Reason {
        let (tables, operation) = (&self.program.assembly.tables, row.operation());
        let (set, name) = (self.options.set(), &*operation.entry(self.options.set()).name);
        if let Some([_, right]) = self.worked_out(row, mistake.yours) {
            return format!("the operand of {} has the value {right}", self.program.subject(row)).into();
        }
        let written = ic_line(mistake.yours, self.options).and_then(|(mut rows, _)| rows.pop());
        let has_its_code =
            |written: &WrittenRow| written.operation.class_and_code(set) == operation.class_and_code(set);
        let Some(written) = written.filter(has_its_code) else {
            if mistake.yours.text().starts_with(&operation.class_and_code(set)) {
                let rule = match row.operand() {
                    Some(_) => "needs each of its operands after it, in the order of the source",
                    None => "has only the operands that the source gives it",
                };
                return format!("`{name}` {rule}").into();
            }
            let is_swapped = |other: Operation| {
                operation.class() == other.class() && mistake.yours.text().starts_with(&other.class_and_code(set))
            };
            let is_swapped = operation != Operation::Dc && is_swapped(Operation::Dc)
                || operation != Operation::Ds && is_swapped(Operation::Ds);
            let hint = if is_swapped && !self.options.swap_dl && self.options.course.is_none() {
                self.options.wording.sentence("; if your course swaps `DC` and `DS`, use {}", [Control::SwapDl])
            } else {
                String::new()
            };
            let text = format!("`{name}` is {}{hint}", operation.class_and_code(set));
            return Reason::of_rule(if is_swapped { "DC and DS" } else { name }, text);
        };
        let is_short = |it: Operation| matches!(it, Operation::Instruction(opcode) if opcode.is_short());
        let has_other_first =
            written.digit != self.code_of_first(row).unwrap_or(0) || is_short(written.operation) != is_short(operation);
        let has_name = written.terms.iter().any(|(_, atom)| matches!(atom, Atom::Name(_)));
        let is_named = names_a_register(mistake.yours) || has_name;
        match (row.ic, row.operand().map(|operand| operand.base), symbol) {
            _ if self.only == Some(Variant::One) && is_named => {
                "variant I has a code or an index for every operand".into()
            }
            (Ic::Instruction { opcode, digit, .. }, ..) if has_other_first => match opcode.form() {
                _ if self.options.course.is_some() => {
                    match set.row_of_digit(opcode, digit).zip(self.code_of_first(row)) {
                        Some((of_optab, code)) => {
                            let first = &*set.optab()[of_optab].name;
                            Reason::of_rule(first, format!("`{first}` is {code}"))
                        }
                        None => "the statement names no register or condition, so its row has none".into(),
                    }
                }
                Form::ConditionAndMemory => {
                    let first = toolchain_isa::Condition::Lt.digit(self.options.condition_base);
                    let hint = if written.digit + 1 == digit && first == 1 {
                        self.options.wording.sentence(", or from 0 with {}", [Control::ConditionsFromZero])
                    } else {
                        String::new()
                    };
                    Reason::of_rule("conditions", format!("`LT LE EQ GT GE ANY NE` count from {first}{hint}"))
                }
                _ => "`AREG` to `DREG` are 1 to 4".into(),
            },
            (Ic::Other(..), Some(_), _) if written.terms.is_empty() => {
                format!("pass II needs the operand of `{}`", operation.name()).into()
            }
            (Ic::Instruction { .. }, base, _)
                if self.only == Some(Variant::Two) && !matches!(base, Some(Base::Literal(_))) =>
            {
                "variant II keeps an instruction's registers, conditions and symbols as the source has them".into()
            }
            (_, Some(Base::Literal(index)), _) => {
                let (value, number) = (tables.littab[index as usize].value, index as usize + self.literal_base);
                let text = format!(
                    "this `='{value}'` is row {number} of LITTAB; equal literals share a row only within a pool"
                );
                Reason::of_rule("literal numbers", text)
            }
            (.., Some((index, number)))
                if !has_name && !written.terms.iter().any(|(_, atom)| *atom == Atom::Symbol(number)) =>
            {
                let name = tables.symtab.name(index);
                let text = format!(
                    "`{name}` is row {number} of SYMTAB, which takes each symbol as it is first used or defined"
                );
                Reason::of_rule("symbol numbers", text)
            }
            (Ic::Constant(value) | Ic::Literal(value), ..) => format!("the operand is the constant {value}").into(),
            (_, None, _) => format!("`{name}` has no operand here").into(),
            _ => "the operand keeps the symbols, the numbers and the index register of the source".into(),
        }
    }
}
