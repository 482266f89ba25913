//! What the columns of a table mean, from its header.

use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Index,
    /// A symbol, a literal, a macro's name, or a statement.
    Name,
    Address,
    /// Becomes the address, unless another column is that.
    Value,
    Length,
    /// The first literal of a pool.
    First,
    /// How many literals a pool has, or how many parameters a macro has.
    Count,
    Pp,
    Kp,
    Ev,
    Mdtp,
    Kpdtp,
    Sstp,
    /// The last row of a macro, in Beck's NAMTAB.
    End,
    /// A column that is not checked.
    Other,
    /// Free text, which may hold anything.
    Notes,
    /// The statement that a row stems from.
    Source,
    /// Its name is none of the usual ones.
    Unknown,
    /// The number of a pool.
    Pool,
}

impl Role {
    pub(crate) fn noun(self) -> String {
        match self {
            Role::Mdtp => "MDT pointer".to_string(),
            Role::End => "last row".to_string(),
            Role::Pp | Role::Kp | Role::Ev => format!("#{self:?}").to_uppercase(),
            Role::Kpdtp | Role::Sstp => format!("{self:?}").to_uppercase(),
            _ => format!("{self:?}").to_lowercase(),
        }
    }
}

/// Phrases are matched with their blanks removed, longest first.
const PHRASES: [(Role, &str); 18] = [
    (
        Role::Index,
        "index idx id no num number sr srno sno slno serial serialno entry \
        symbolno symbolindex symbolid literalid mntindex mntc line lineno row srnum \
        sn indexno rowno entryno symbolnumber symno stindex ltindex mntno",
    ),
    (
        Role::Name,
        "name symbol symbols symbolname sym label literal literals lit literalname literalvalue macro macroname \
        statement statements instruction instructions definition macrodefinition card code ic intermediatecode word machinecode \
        variable identifier token symbolicname nameofsymbol nameofmacro macrobody body modelstatement mdtentry",
    ),
    (
        Role::Address,
        "address addr add adress lc loc location locationcounter symboladdress literaladdress \
        addres addresses addess instructionaddress memoryaddress memorylocation",
    ),
    (Role::Value, "value"),
    (Role::Pool, "pool poolno poolindex poolid poolnumber"),
    (Role::Length, "length len size"),
    (
        Role::First,
        "first firstliteral start startindex literalno literalindex litindex littabindex literalnumber pointer \
        poolstart startingindex startliteral startingliteral literalstart startaddress startingaddress ptr",
    ),
    (
        Role::Count,
        "count literalcount noofliterals numberofliterals params parameters args arguments noofparameters \
        noofparams noofarguments noofargs param parameter numberofparameters numberofarguments paramcount parametercount \
        argcount nargs totalparameters",
    ),
    (Role::Pp, "pp npp positional positionalparameters noofpp"),
    (Role::Kp, "kp nkp keyword keywordparameters noofkp"),
    (Role::Ev, "ev nev evs noofev"),
    (
        Role::Mdtp,
        "mdtp mdt mdtc mdtindex mdtptr mdtpointer begin mdtaddress mdtloc mdtlocation mdtstart mdtstartindex \
        indexinmdt deftabindex",
    ),
    (Role::Kpdtp, "kpdtp kpdt kpdtab kpdtptr kpdtabp kpdtpointer kpdtabpointer kpdtindex kptp"),
    (Role::Sstp, "sstp sstab"),
    (Role::End, "end endindex endaddress mdtend"),
    (
        Role::Other,
        "used defined relocation relocatable type opcode operand operands op op1 op2 register reg mnemonic operation memory \
        operand1 operand2 class declared status",
    ),
    (Role::Notes, "note notes remark remarks comment comments description explanation reason why meaning working"),
    (Role::Source, "source sourcecode sourceline sourcestatement sourceprogram assembly assemblycode"),
];

static ROLES: LazyLock<HashMap<&str, Role>> = LazyLock::new(|| {
    PHRASES.iter().flat_map(|(role, names)| names.split_whitespace().map(|name| (name, *role))).collect()
});

/// The first words of a title or a header, in small letters.
pub(crate) fn words_of(text: &str) -> Vec<String> {
    let words = text.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).take(40).map(str::to_lowercase).collect()
}

/// The roles of the columns that one cell of a header names. `is_whole_line` says that the header has no other cell.
pub(crate) fn cell_roles(cell: &str, is_whole_line: bool) -> Option<Vec<Role>> {
    const LONGEST_PHRASE: usize = 3;
    if cell.trim() == "#" {
        return Some(vec![Role::Index]);
    }
    // What is in brackets only explains the name before it, as in `Address (decimal)`.
    let name =
        cell.split_once('(').filter(|(name, _)| name.contains(char::is_alphabetic) && cell.trim_end().ends_with(')'));
    let words = words_of(name.filter(|_| !is_whole_line).map_or(cell, |(name, _)| name));
    let (mut roles, mut rest) = (Vec::new(), &words[..]);
    while !rest.is_empty() {
        let role_of = |length: usize| {
            let phrase = rest.get(..length)?.concat();
            Some((*ROLES.get(phrase.as_str())?, length))
        };
        // `Symbol Address` alone is two columns, though `symbol_address` is one.
        let spans_columns = |length: usize| length == 2 && words.len() == 2 && is_whole_line && !cell.contains('_');
        let lengths = (1..=LONGEST_PHRASE).rev().filter(|length| !spans_columns(*length)).chain([2]);
        let (role, length) = lengths.into_iter().find_map(role_of)?;
        roles.push(role);
        rest = &rest[length..];
    }
    // In `No Symbol Address Value` too the second and third word are two columns, as no other column has the names.
    let names_two = |pair: &[String]| ["symbol", "literal"].contains(&pair[0].as_str()) && pair[1] == "address";
    if is_whole_line
        && !roles.contains(&Role::Name)
        && !cell.contains('_')
        && words.windows(2).any(names_two)
        && let Some(at) = roles.iter().position(|role| *role == Role::Address)
    {
        roles.insert(at, Role::Name);
    }
    Some(roles)
}

/// The role of each column, if the line has nothing but the usual names of columns.
pub(crate) fn header_roles(text: &str) -> Option<Vec<Role>> {
    // Words belong to one column's name only if a single blank parts them.
    let cells = text.split(['\t', '|', '│', ',']).flat_map(|cell| cell.split("  "));
    let roles = cells.map(|cell| cell_roles(cell, cell.trim() == text.trim())).collect::<Option<Vec<_>>>()?.concat();
    // `END`, `START` and `ADD VALUE` are statements.
    let is_statement = matches!(words_of(text).first()?.as_str(), "end" | "start" | "add" | "macro") && roles.len() < 3;
    (!is_statement || roles.contains(&Role::Mdtp)).then_some(roles)
}

/// A column named `Value` is the address, unless another is that.
pub(crate) fn with_value_settled(mut roles: Vec<Role>) -> Vec<Role> {
    let value_means = if roles.contains(&Role::Address) { Role::Other } else { Role::Address };
    roles.iter_mut().filter(|role| **role == Role::Value).for_each(|role| *role = value_means);
    roles
}

/// Whether numbers run 0, 1, 2 or 1, 2, 3.
pub(crate) fn is_counting(mut numbers: impl Iterator<Item = Option<i64>>) -> bool {
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected))
}
