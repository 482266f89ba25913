//! A table of machine code, for the loader.

use toolchain_assembler::{Class, Operation};
use toolchain_isa::Digits;
use toolchain_sheets::{Line, Word};
use toolchain_source::{FileId, Span};

use crate::Reader;
use crate::tables::{Role, role_named};

const TITLES: [&str; 4] = ["MACHINECODE", "TARGETCODE", "OBJECTCODE", "CODE"];

#[derive(Clone, Copy, Debug)]
pub struct WrittenWord {
    pub line: Span,
    pub address: Option<i64>,
    pub word: i64,
}

#[derive(Clone, Debug, Default)]
pub struct WrittenCode {
    /// Without the rows that hold only an address.
    pub words: Vec<WrittenWord>,
    /// An object file's `-1` line.
    pub entry: Option<(Span, i64)>,
}

/// Whether a file has the title of a table of machine code: in its first line, or as `show` prints it among others.
pub fn starts_with_title(text: &str) -> bool {
    let first = text.lines().find(|line| line.contains(char::is_alphanumeric)).unwrap_or_default();
    let letters: String = first.chars().take(100).filter(|it| it.is_alphabetic()).collect();
    let is_title = !first.trim_start().starts_with(['#', '*', '.', ';', '/'])
        && TITLES[..3].iter().any(|it| letters.to_uppercase().contains(it));
    is_title
        || ["CODE (machine code)\n", "code\naddress,word\n", "\n  \"code\": ["].iter().any(|title| text.contains(title))
}

/// The numbers of a row that are its address and its word. The source or the IC may stand beside them.
fn fields(line: &Line) -> Option<Vec<&Word>> {
    let words = line.words();
    let is_beside =
        |at: &usize| !words[*at].is_numeral() && !words[*at].is_filler() || line.gap_before(*at).contains('(');
    let Some(last) = (0..words.len()).rfind(is_beside) else { return Some(line.filled().collect()) };
    let first = line.filled().next().filter(|first| first.is_numeral());
    let is_in_pair = |at: &usize| {
        line.gap_before(*at).contains(',') || line.gap_before(at + 1).starts_with(')') && !words[*at].is_apart()
    };
    let start = (last + 1..words.len()).find(|at| {
        words[*at].is_apart() && !is_in_pair(at) && !words[*at].text().starts_with('+')
            || words[*at].text().starts_with("+0")
    });
    let code: Vec<&Word> = words[start.unwrap_or(words.len())..].iter().filter(|word| !word.is_filler()).collect();
    let makes_no_word = |word: &Word| {
        Operation::named(word.text()).is_some_and(|it| it == Operation::Ds || it.class() == Class::Directive)
    };
    let numbers: Vec<&Word> =
        words.iter().take_while(|word| word.is_numeral() || word.is_filler()).filter(|it| it.is_numeral()).collect();
    match code.len() {
        _ if words.iter().any(makes_no_word) => Some(Vec::new()),
        3 => Some(first.into_iter().chain(code).collect()),
        4.. => Some(code),
        // Words after a whole row are a note. One in place of its address is a symbol that was not filled in.
        _ if numbers.len() > 3 || numbers.last().is_some_and(|last| last.text().len() > 4) => Some(numbers),
        _ if numbers.len() > 1 && words[last].has_small_letters() && words[numbers.len()].is_apart() => Some(numbers),
        _ => (numbers.len() < 2).then(Vec::new),
    }
}

/// The index of a dash that stands a blank before the three fields of a word, and so may be its sign.
pub fn detached_minus(line: &Line) -> Option<usize> {
    let [before @ .., dash, opcode, _, _] = line.words() else { return None };
    (dash.text() == "-" && opcode.is_numeral() && !opcode.is_apart()).then_some(before.len())
}

/// The word that is written whole, or as opcode, register and address.
fn joined(fields: &[&Word], digits: Digits) -> Option<i64> {
    let numbers: Vec<i64> = fields.iter().map(|field| field.decimal()?.checked_abs()).collect::<Option<_>>()?;
    let memory = i64::from(digits.memory_words());
    let (head, address) = match numbers[..] {
        [word] => (0, word),
        [opcode, address] => (opcode.checked_mul(10)?, address),
        [opcode, register @ 0..10, address] => (opcode.checked_mul(10)?.checked_add(register)?, address),
        _ => return None,
    };
    // A constant may be too long for the address field, but the address of an instruction may not.
    let word =
        head.checked_mul(memory)?.checked_add(Some(address).filter(|address| *address < memory || head == 0)?)?;
    Some(if fields.iter().any(|field| field.text().starts_with('-')) { -word } else { word })
}

impl Reader<'_> {
    pub fn code(&mut self, file: FileId, digits: Digits) -> WrittenCode {
        self.code_and_lone_addresses(file, digits).0
    }

    /// The table, and the rows that hold only an address, as those of a `DS` do.
    pub fn code_and_lone_addresses(&mut self, file: FileId, digits: Digits) -> (WrittenCode, Vec<(Span, i64)>) {
        const HELP: &str = "a row is an address and a word: `200) +04 1 211`";
        let is_row = |line: &Line| fields(line).is_some() && line.filled().any(Word::is_numeral) && !line.is_prose();
        let section = self.section(file, &TITLES, is_row);
        let header: Vec<Role> = section.header.iter().flat_map(Line::filled).map(role_named).collect();
        let has_index = header.starts_with(&[Role::Index, Role::Address]);
        let without_index = |line| fields(line).map(|all| all.into_iter().skip(usize::from(has_index)).collect());
        let rows: Vec<(&Line, Option<Vec<&Word>>)> =
            section.rows.iter().map(|line| (line, without_index(line))).collect();
        let all = || rows.iter().filter_map(|(_, fields)| fields.as_deref());
        let is_whole_word = |field: &Word| field.text().len() > 4;
        let has_addresses = has_index
            || all()
                .any(|fields| !matches!(fields, [] | [_] | [_, _, _]) || fields.len() == 3 && is_whole_word(fields[2]));
        // The register's one digit shows which end of a row its address is at, unless the header does.
        let is_register = |field: &Word| field.decimal().is_some_and(|digit| digit < 10);
        let is_address_last = header.len() > 1
            && header.last() == Some(&Role::Address)
            && header[0] == Role::Other
            && all().all(|it| it.len() != 3)
            && !header[..header.len() - 1].contains(&Role::Address)
            || all()
                .any(|fields| matches!(fields, [_, second, third, _] if is_register(second) && !is_register(third)));
        // A dash before a word is its sign, unless every row has one.
        let has_dash = |line: &Line| detached_minus(line).is_some();
        let dash_is_sign = rows.iter().any(|(line, it)| it.as_ref().is_some_and(|it| it.len() > 2) && !has_dash(line));
        let (mut code, mut lone_addresses) = (WrittenCode::default(), Vec::new());
        for (line, fields) in &rows {
            let mut fields = fields.clone();
            if let Some(fields) = fields.as_mut().filter(|fields| is_address_last && !fields.is_empty()) {
                fields.rotate_right(1);
            }
            let word = |address: Option<&Word>, word: &[&Word]| {
                let address = address.map_or(Some(None), |address| address.decimal().map(Some))?;
                let sign = if dash_is_sign && word.len() == 3 && has_dash(line) { -1 } else { 1 };
                Some(WrittenWord { line: line.span(), address, word: sign * joined(word, digits)? })
            };
            let word = match fields.as_deref() {
                Some([]) => continue,
                Some([mark, entry]) if mark.text() == "-1" => {
                    code.entry = entry.decimal().map(|entry| (line.span(), entry));
                    continue;
                }
                Some([address]) if has_addresses && address.text().len() <= digits.count() + 1 => {
                    lone_addresses.extend(
                        address.decimal().filter(|address| *address >= 0).map(|address| (line.span(), address)),
                    );
                    continue;
                }
                Some(whole) if !has_addresses => word(None, whole),
                Some([_index, address, whole]) if is_whole_word(whole) => word(Some(address), &[whole]),
                Some([.., address, opcode, register, operand]) => word(Some(address), &[opcode, register, operand]),
                Some([address, rest @ ..]) => word(Some(address), rest),
                None => None,
            };
            match word {
                Some(word) => code.words.push(word),
                None => self.unreadable(line.span(), "this row cannot be read", HELP),
            }
        }
        (code, lone_addresses)
    }
}
