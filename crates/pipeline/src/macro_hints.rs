//! Messages of the assembler that only the knowledge of the macros can put right.

use std::collections::HashSet;

use toolchain_lexer::{Names, closest, name_length, same_name, similarity, without_comment, words_and_signs};
use toolchain_macros::{Definition, Expansion};
use toolchain_source::{Code, Diagnostic, Diagnostics, Files, Fix, SourceMap};

/// Comparing spellings is slow, and only so many messages are shown.
const MOST_IMPROVED: usize = 200;

pub(crate) fn improve(diagnostics: &mut Diagnostics, expansion: &Expansion, files: &Files, map: &SourceMap) {
    let early_calls = diagnostics.iter().filter(|warning| warning.code == Code::EarlyCall);
    let early_calls: HashSet<_> = early_calls.filter_map(|warning| Some(warning.place.as_ref()?.origin(map))).collect();
    let mut macros = Names::default();
    for definition in expansion.definitions.iter().filter(|_| !early_calls.is_empty()) {
        macros.intern(&definition.name, || ());
    }
    let mut turns = 0..MOST_IMPROVED;
    // Every message is kept. `retain` is used because it also lets a message be reworded.
    diagnostics.retain(|error| {
        let Some(place) = error.place.clone() else { return true };
        let (origin, (text, range)) = (place.origin(map), place.excerpt(files, map));
        // Only the first call above a definition gets the warning, but the others have the same cause.
        let is_early = early_calls.contains(&origin) || macros.get(&text[range.clone()]).is_some();
        match (error.code, map.chain(origin).next()) {
            (Code::UnknownMnemonic | Code::TitleLine | Code::OtherMachine, _) if is_early => {
                error.message = "this call cannot be assembled, because its macro is not defined yet".to_string();
                (error.code, error.help, error.fixes) = (Code::UnknownMnemonic, None, Vec::new());
            }
            (Code::UnknownMnemonic | Code::TitleLine, _) if turns.next().is_some() => {
                // The assembler may have taken the call's name for a label, unless it can tell what the next word means.
                let start = if error.fixes.is_empty() { 0 } else { range.start };
                suggest_macro(error, &text[start..range.end], expansion);
            }
            (Code::OtherMachine, _) if turns.next().is_some() => {
                let (word, next) = (&text[range.clone()], without_comment(&text[range.end..]).trim());
                if text[..range.start].trim().is_empty()
                    && expansion.definitions.iter().any(|it| same_name(&it.name, next))
                {
                    error.notes.push(format!("if it is a label, write `{word}: {next}`"));
                }
            }
            (Code::UndefinedSymbol, Some(call)) if turns.next().is_some() => {
                let definition = &expansion.definitions[call.definition as usize];
                suggest_sign(error, &text[range], files.text(origin.line), definition, files);
            }
            _ => {}
        }
        true
    });
}

/// The first two words are tried, and a mnemonic that is nearer than any macro keeps its place.
fn suggest_macro(error: &mut Diagnostic, statement: &str, expansion: &Expansion) {
    let macros = || expansion.definitions.iter().map(|definition| definition.name.as_str());
    let words = words_and_signs(statement).filter(|word| name_length(word) > 0).take(2);
    let pairs = words.filter_map(|word| Some((word, closest(word, macros()).filter(|name| !same_name(name, word))?)));
    let Some((word, name)) =
        pairs.max_by(|one, other| similarity(one.0, one.1).total_cmp(&similarity(other.0, other.1)))
    else {
        return;
    };
    let is_nearer = |fix: &Fix| matches!(fix, Fix::Write(other) | Fix::Replace { new: other, .. } if similarity(word, other) > similarity(word, name));
    if !error.fixes.iter().any(is_nearer) {
        error.help = Some(format!("did you mean the macro `{name}`?"));
        error.fixes = vec![Fix::replace(word, name)];
    }
}

/// A name in a body may lack the `&` of a parameter, or the `$` of a label.
fn suggest_sign(error: &mut Diagnostic, name: &str, line: &str, definition: &Definition, files: &Files) {
    let parameter = definition.parameters.position(name).map(|at| definition.parameter_spelling(at));
    let label = format!("${name}");
    let has_label =
        || definition.rows.iter().any(|row| words_and_signs(files.text(row.line)).any(|word| same_name(word, &label)));
    let (what, meant) = match parameter.filter(|parameter| !line.contains(parameter)) {
        Some(parameter) => ("parameter", parameter),
        None if has_label() => ("label", label),
        None => return,
    };
    error.help = Some(format!("did you mean the {what} `{meant}`?"));
    error.fixes = vec![Fix::Write(meant)];
}
