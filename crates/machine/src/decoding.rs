//! Taking one instruction apart, as an exam asks for when it wants a target address.

use toolchain_sheets::hexadecimal;

use crate::Options;
use crate::table::Cell;

pub trait Decoder {
    /// Fails with the reason, as a clause, if the word is no instruction or the machine cannot have what is given.
    fn decode(&self, word: &str, given: &Given, options: Options) -> Result<Decoded, String>;
}

/// What a question says of registers and memory. It stays as it was typed, because each machine has its own radix.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Given {
    /// Each register's name and its contents.
    pub registers: Vec<(String, String)>,
    /// Each address and what is stored from there on.
    pub memory: Vec<(String, String)>,
}

impl Given {
    /// Each text is a list such as `B=6000, X=90`.
    pub fn read(registers: &str, memory: &str) -> Result<Given, String> {
        Ok(Given { registers: pairs(registers, "X=90")?, memory: pairs(memory, "3030=003600")? })
    }

    /// The contents of the registers, each under what `named` makes of its name.
    pub fn registers_by<Register: PartialEq>(
        &self,
        named: impl Fn(&str) -> Option<Register>,
        is_decimal: bool,
    ) -> Result<Vec<(Register, i64)>, String> {
        let mut known: Vec<(Register, i64)> = Vec::new();
        for (name, contents) in &self.registers {
            let register = named(name).ok_or(format!("it has no register `{name}`"))?;
            if known.iter().any(|(other, _)| *other == register) {
                return Err(format!("the register `{name}` is given twice"));
            }
            known.push((register, typed_number(contents, is_decimal)?));
        }
        Ok(known)
    }
}

fn pairs(list: &str, example: &str) -> Result<Vec<(String, String)>, String> {
    let closed_up = list.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let pair = |item: &str| match item.split_once('=').filter(|(_, value)| !value.is_empty()) {
        // The books write the contents of a register as `(B)`.
        Some((name, value)) => Ok((name.trim_matches(['(', ')']).to_string(), value.to_string())),
        None => Err(format!("`{item}` is not a place and its contents, such as `{example}`")),
    };
    closed_up.split([',', ';', ' ', '\t', '\r', '\n']).filter(|item| !item.is_empty()).map(pair).collect()
}

/// A number that may have a minus. A mark such as `0x` or `H` makes it hexadecimal on any machine.
pub fn typed_number(typed: &str, is_decimal: bool) -> Result<i64, String> {
    let (sign, digits) = typed.strip_prefix('-').map_or((1, typed.trim_start_matches('+')), |digits| (-1, digits));
    let is_marked = !digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let size = if is_decimal && !is_marked { digits.parse().ok() } else { hexadecimal(digits) };
    let radix = if is_decimal { "decimal" } else { "hexadecimal" };
    size.map(|size| sign * i64::from(size)).ok_or(format!("`{typed}` is not a {radix} number of up to 32 bits"))
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decoded {
    /// The name of the machine, or of its model, in a sentence.
    pub machine: &'static str,
    pub mnemonic: String,
    pub format: Cell,
    /// Each with its name, from the left.
    pub fields: Vec<(&'static str, String)>,
    pub addressing: String,
    /// It is empty if the instruction has no address, or needs a register that is not given.
    pub target: Cell,
    /// The value that the instruction takes, if enough is given to know it.
    pub operand: Cell,
    /// A sentence for each step, without its full stop.
    pub working: Vec<String>,
}

impl Decoded {
    pub fn new(machine: &'static str, mnemonic: impl Into<String>, format: impl Into<Cell>) -> Decoded {
        Decoded { machine, mnemonic: mnemonic.into(), format: format.into(), ..Decoded::default() }
    }

    /// Adds the working of a sum, and gives the sum if all of it is known.
    /// `registers` are added to `number`, each with its name and its contents. `shown` writes a number.
    pub fn add_up(
        &mut self,
        what: &str,
        registers: &[(String, Option<i64>)],
        number: i64,
        bits: Option<u32>,
        shown: impl Fn(i64) -> String,
    ) -> Option<i64> {
        let signed = |number: i64| format!("{} {}", if number < 0 { '−' } else { '+' }, shown(number.abs()));
        let terms = registers.iter().map(|(name, contents)| match contents {
            Some(contents) if *contents < 0 => format!("+ ({name}) −{}", shown(-contents)),
            Some(contents) => format!("+ ({name}) {}", shown(*contents)),
            None => format!("+ ({name})"),
        });
        let terms = terms.chain([signed(number)]).collect::<Vec<_>>().join(" ");
        let sum = registers.iter().try_fold(number, |sum, (_, contents)| Some(sum + (*contents)?));
        let sum = sum.map(|sum| bits.map_or(sum, |bits| sum.rem_euclid(1 << bits)));
        let unknown = registers.iter().filter(|(_, contents)| contents.is_none()).map(|(name, _)| name.as_str());
        let end = match sum {
            Some(_) if registers.is_empty() => String::new(),
            Some(sum) => format!(" = {}", shown(sum)),
            None => format!(", which needs the contents of {}", unknown.collect::<Vec<_>>().join(" and ")),
        };
        self.working.push(format!("{what} = {}{end}", terms.trim_start_matches("+ ")));
        sum
    }
}
