//! Pass 2 alone, from the intermediate file and the SYMTAB that a student's own pass 1 wrote.

use toolchain_bytewise::hexadecimal;
use toolchain_bytewise::written::{WrittenRow, lines};
use toolchain_lexer::{Names, is_name};
use toolchain_machine::Input;
use toolchain_macros::Expansion;
use toolchain_source::{Diagnostics, FileId, Files};

use super::{WrittenStatement, rows};
use crate::assemble::Given;
use crate::program::{Draft, Program};

pub(crate) fn pass_two(input: Input, symtab: FileId) -> Program {
    let (files, file) = (input.files.clone(), input.file);
    let (mut draft, mut given) = (Draft::new(input), Given::default());
    given.symbols = read_symtab(&files, symtab, symtab == file, &mut draft.statements.diagnostics);
    draft.add_file(file);
    for row in rows(&lines(&files, file)) {
        match WrittenStatement::of(&row, |name| given.symbols.get(name).is_some()) {
            // The pools are placed again, from the literals in the operands.
            Some(statement) if statement.is_literal() => {}
            Some(statement) if !statement.is_title() => {
                let operands = statement.rest.trim_matches(|it: char| it.is_whitespace() || ",;|\"".contains(it));
                let colon = if statement.label.is_empty() { "" } else { ":" };
                draft.add_statement(
                    row.line.into(),
                    Some(&format!("{}{colon} {} {operands}", statement.label, statement.operation)),
                );
                given.addresses.push(statement.address());
            }
            _ if is_without_statement(&row) || symtab == file && symbol_in(&row).is_some() => {}
            _ => match row.cells().collect::<Vec<_>>()[..] {
                [address, label] if hexadecimal(address).is_some() && is_name(label) => {
                    draft.add_statement(row.line.into(), Some(&format!("{label}:")));
                    given.addresses.push(None);
                }
                _ => draft
                    .statements
                    .diagnostics
                    .push(row.unreadable("an address, a label or `**`, an operation of SIC, and its operand")),
            },
        }
    }
    draft.build(&Expansion::default(), Some(&given))
}

/// A heading, or a comment that has been given a number.
fn is_without_statement(row: &WrittenRow) -> bool {
    row.is_heading() || row.cells().find(|word| hexadecimal(word).is_none()).is_none_or(|word| word.starts_with('.'))
}

/// The first name that a number follows, and that number. A section's name may stand in front.
fn symbol_in<'a>(row: &WrittenRow<'a>) -> Option<(&'a str, u32)> {
    let cells: Vec<&str> = row.cells().collect();
    let before = |is_address: fn(&str) -> bool| {
        cells.windows(2).position(|pair| is_name(pair[0]) && hexadecimal(pair[1]).is_some() && is_address(pair[1]))
    };
    // After the name of its section, a symbol such as `ADD` would pass for an address.
    let by_name = before(|word| !is_name(word)).or_else(|| before(|word| word.len() > 1));
    match (by_name, &cells[..]) {
        (Some(index), _) => Some((cells[index], hexadecimal(cells[index + 1])?)),
        (None, [name, address] | [address, name]) if is_name(name) && (address.len() == 1 || !is_name(address)) => {
            Some((name, hexadecimal(address)?))
        }
        _ => None,
    }
}

fn read_symtab(files: &Files, file: FileId, has_statements: bool, diagnostics: &mut Diagnostics) -> Names<Vec<u32>> {
    let mut symbols: Names<Vec<u32>> = Names::default();
    for row in rows(&lines(files, file)).filter(|row| !has_statements || WrittenStatement::of(row, |_| false).is_none())
    {
        match symbol_in(&row) {
            Some((name, address)) => {
                let index = symbols.intern(name, Vec::new);
                symbols[index].push(address);
            }
            None if row.is_heading() || has_statements => {}
            None => diagnostics.push(row.unreadable("a symbol, and then its address in hexadecimal")),
        }
    }
    symbols
}
