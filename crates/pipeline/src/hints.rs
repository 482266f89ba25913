//! Messages of the assembler that only the knowledge of other stages can put right.

use std::collections::HashSet;

use toolchain_macros::Expansion;
use toolchain_source::{Code, Diagnostic, Diagnostics, Files, Fix, SourceMap};

use crate::machines::Basis;

/// Adds to the first error which machine the file was taken for, since a wrong guess would explain them all.
pub(crate) fn tell_of_the_guess(diagnostics: &mut Diagnostics, basis: Basis, title: &str, map: &SourceMap) {
    let mut note = match basis {
        Basis::Guessed => {
            Some(format!("going by its operations, this is a program for {title}; `--machine` overrides that"))
        }
        Basis::FitsNone => Some(
            "the operations in this file fit none of the machines that `--machine` lists; \
             `toolchain expand` and `toolchain show macros` work on it all the same"
                .to_string(),
        ),
        Basis::Named(_) | Basis::Plain => return,
    };
    let line_of =
        |error: &Diagnostic| Some(map.root(error.place.as_ref()?.origin(map))).filter(|_| !error.code.is_warning());
    let first = diagnostics.iter().filter_map(line_of).min();
    diagnostics.retain(|error| {
        error.notes.extend(note.take_if(|_| first.is_some() && line_of(error) == first));
        true
    });
}

pub(crate) fn turn_errors_into_warnings(diagnostics: &mut Diagnostics) {
    for mut message in std::mem::take(diagnostics).iter().cloned() {
        if !message.code.is_warning() && message.code != Code::PastLimit {
            message.notes.push(format!("in a whole program this is the error {}", message.code.id()));
            message.code = Code::ErrorInFragment;
        }
        diagnostics.push(message);
    }
}

pub(crate) fn improve(diagnostics: &mut Diagnostics, expansion: &Expansion, files: &Files, map: &SourceMap) {
    let early_calls = diagnostics.iter().filter(|warning| warning.code == Code::EarlyCall);
    let early_calls: HashSet<_> = early_calls.filter_map(|warning| Some(warning.place.as_ref()?.origin(map))).collect();
    // Every message is kept. `retain` is used because it also lets a message be reworded.
    diagnostics.retain(|error| {
        let Some(place) = &error.place else { return true };
        let (origin, (text, range)) = (place.origin(map), place.excerpt(files, map));
        match (error.code, map.chain(origin).next()) {
            (Code::UnknownMnemonic | Code::TitleLine | Code::OtherMachine, _) if early_calls.contains(&origin) => {
                error.message = "this call cannot be assembled, because its macro is not defined yet".to_string();
                (error.code, error.help, error.fixes) = (Code::UnknownMnemonic, None, Vec::new());
            }
            (Code::UndefinedSymbol, Some(call)) => {
                let definition = &expansion.definitions[call.definition as usize];
                let parameter =
                    definition.parameters.position(&text[range]).map(|at| definition.parameter_spelling(at));
                if let Some(parameter) = parameter.filter(|parameter| !files.text(origin.line).contains(parameter)) {
                    error.help = Some(format!("did you mean the parameter `{parameter}`?"));
                    error.fixes = vec![Fix::Write(parameter)];
                }
            }
            _ => {}
        }
        true
    });
}
