//! What the columns of a table mean, from its header.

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
}

/// Phrases are matched with their blanks removed, longest first.
const PHRASES: [(Role, &str); 15] = [
    (
        Role::Index,
        "index idx id no num number sr srno sno slno serial serialno entry pool poolno poolindex poolid \
        poolnumber symbolno symbolindex symbolid literalid mntindex mntc line lineno row",
    ),
    (
        Role::Name,
        "name symbol symbols symbolname sym label literal literals lit literalname literalvalue macro macroname \
        statement statements instruction instructions definition macrodefinition card code ic intermediatecode word machinecode",
    ),
    (Role::Address, "address addr add adress lc loc location locationcounter symboladdress literaladdress"),
    (Role::Value, "value"),
    (Role::Length, "length len size"),
    (
        Role::First,
        "first firstliteral start startindex literalno literalindex litindex littabindex literalnumber pointer",
    ),
    (
        Role::Count,
        "count literalcount noofliterals numberofliterals params parameters args arguments noofparameters \
        noofparams noofarguments noofargs",
    ),
    (Role::Pp, "pp npp positional"),
    (Role::Kp, "kp nkp keyword"),
    (Role::Ev, "ev nev"),
    (Role::Mdtp, "mdtp mdt mdtc mdtindex mdtptr mdtpointer begin"),
    (Role::Kpdtp, "kpdtp kpdt kpdtab kpdtptr"),
    (Role::Sstp, "sstp sstab"),
    (Role::End, "end"),
    (
        Role::Other,
        "used defined relocation relocatable type opcode operand operands op op1 op2 register reg mnemonic operation memory",
    ),
];

/// The first words of a title or a header, in small letters.
pub(crate) fn words_of(text: &str) -> Vec<String> {
    let words = text.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).take(40).map(str::to_lowercase).collect()
}

/// The role of each column, if the line is a header: nothing but the names of columns.
pub(crate) fn header_roles(text: &str) -> Option<Vec<Role>> {
    const LONGEST_PHRASE: usize = 3;
    // Words belong to one column's name only if a single blank parts them.
    let cells = text.split(['\t', '|', '│', ',']).flat_map(|cell| cell.split("  "));
    let mut roles = Vec::new();
    for words in cells.map(words_of) {
        let mut rest = &words[..];
        while !rest.is_empty() {
            let role_of = |length: usize| {
                let phrase = rest.get(..length)?.concat();
                let (role, _) =
                    PHRASES.iter().find(|(_, names)| names.split_whitespace().any(|name| name == phrase))?;
                Some((*role, length))
            };
            // `Symbol Address` is two columns, though `symbol_address` is one.
            let spans_columns =
                |length: usize| length == 2 && words.len() == 2 && !text.contains(['_', '\t', '|']) && roles.is_empty();
            let lengths = (1..=LONGEST_PHRASE).rev().filter(|length| !spans_columns(*length)).chain([2]);
            let (role, length) = lengths.into_iter().find_map(role_of)?;
            roles.push(role);
            rest = &rest[length..];
        }
    }
    let value_means = if roles.contains(&Role::Address) { Role::Other } else { Role::Address };
    roles.iter_mut().filter(|role| **role == Role::Value).for_each(|role| *role = value_means);
    // `END`, `START` and `ADD VALUE` are statements.
    let is_statement = matches!(words_of(text).first()?.as_str(), "end" | "start" | "add" | "macro") && roles.len() < 3;
    (!is_statement || roles.contains(&Role::Mdtp)).then_some(roles)
}

/// Whether numbers run 0, 1, 2 or 1, 2, 3.
pub(crate) fn is_counting(mut numbers: impl Iterator<Item = Option<i64>>) -> bool {
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected))
}
