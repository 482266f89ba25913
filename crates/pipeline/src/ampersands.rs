//! `A` for `&A` in a body names a symbol of the program, whatever argument the call gives.

use std::collections::HashSet;

use toolchain_lexer::{Arguments, Blanks, Names, Token, Tokens, same_name};
use toolchain_machine::Machine;
use toolchain_macros::{Definition, Expansion, Notation, Row, directive_words};
use toolchain_source::{Advice, Code, Diagnostic, Diagnostics, Files, Place, SourceMap, Span};

pub(crate) fn warn(
    diagnostics: &mut Diagnostics,
    machine: &dyn Machine,
    expansion: &Expansion,
    files: &Files,
    map: &SourceMap,
) {
    // Where the program has no such symbol, the error about that says it all.
    let undefined = diagnostics.iter().filter(|error| error.code == Code::UndefinedSymbol);
    let has_error: HashSet<Span> = undefined.filter_map(|error| Some(error.place.as_ref()?.origin(map).line)).collect();
    let directives: Names<()> = directive_words().map(|(word, _)| word).collect();
    // The rows of an inner definition are no longer as they were typed.
    for definition in expansion.definitions.iter().filter(|definition| definition.header.call.is_none()) {
        let (mut depth, mut reported) = (0, HashSet::new());
        for row in &definition.rows {
            depth += row.nesting_change();
            let [_, operation, operands] = row.fields(|_| None);
            if depth == 0 && directives.get(&operation).is_none() && !has_error.contains(&row.line) {
                let slips = bare_parameters(machine, definition, &operation, &operands);
                for (parameter, from_the_end) in slips.into_iter().filter(|(parameter, _)| reported.insert(*parameter))
                {
                    diagnostics.push(warning(
                        definition,
                        parameter,
                        row,
                        files.text(row.line).trim_end().len().saturating_sub(from_the_end),
                    ));
                }
            }
        }
    }
}

/// The parameters that a statement names without their `&`, each with its distance from the end of the line.
fn bare_parameters(
    machine: &dyn Machine,
    definition: &Definition,
    operation: &str,
    operands: &str,
) -> Vec<(usize, usize)> {
    // With a `$` for its `&`, a parameter is a name like any other, and the machine can tell where the remark starts.
    let text = format!(" {operation} {operands}").replace('&', "$");
    let mut operands = machine.split(&text).operands;
    // In Beck's notation a blank ends the operands, whatever the machine.
    if definition.notation == Notation::Beck {
        let last = Arguments::new(&text, operands.clone(), Blanks::EndTheList).last();
        operands.end = last.map_or(operands.start, |last| last.range.end);
    }
    let names = Tokens::new(&text, operands).filter(|name| name.token == Token::Name);
    let slips = names.filter_map(|name| {
        let parameter = definition.parameters.position(name.text).filter(|at| !definition.parameters[*at].is_bare)?;
        let (before, after) = (&text[..name.start], &text[name.end()..]);
        let stands_alone =
            !before.ends_with(['.', '>', '%']) && !after.starts_with('\'') && !after.trim_start().starts_with('=');
        let expected = stands_alone.then(|| machine.expected(&text, name.start))?;
        let is_symbol = expected.takes_symbol && !expected.words.iter().any(|own| same_name(own, name.text));
        is_symbol.then_some((parameter, text.len() - name.start))
    });
    // Each question to the machine reads the line again, so a very long one is not read to its end.
    slips.take(4).collect()
}

fn warning(definition: &Definition, parameter: usize, row: &Row, start: usize) -> Diagnostic {
    let name = definition.parameters.name(parameter);
    let message = format!("without its `&`, `{name}` is not the parameter, and is the same in every call");
    Diagnostic::new(Code::MissingAmpersand, Place::Line(row.line.into(), start..start + name.len()), message).advice(
        Advice::write(format!("&{name}")).and("; if the program's own symbol is meant, rename the parameter", []),
    )
}
