//! Messages of the assembler that only the macro processor's knowledge can put right.

use std::collections::HashSet;

use toolchain_macros::Expansion;
use toolchain_source::{Code, Diagnostics, Files, SourceMap};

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
                (error.code, error.help) = (Code::UnknownMnemonic, None);
            }
            (Code::UndefinedSymbol, Some(call)) => {
                let definition = &expansion.definitions[call.definition as usize];
                let parameter =
                    definition.parameters.position(&text[range]).map(|at| definition.parameter_spelling(at));
                if let Some(parameter) = parameter.filter(|parameter| !files.text(origin.line).contains(parameter)) {
                    error.help = Some(format!("did you mean the parameter `{parameter}`?"));
                }
            }
            _ => {}
        }
        true
    });
}
