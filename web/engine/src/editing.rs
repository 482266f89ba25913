//! What the editor shows while one types: the colours and the messages.

use serde::Serialize;
use toolchain_machine::Medium;
use toolchain_machine::pane::TokenClass;
use toolchain_pipeline::{Build, Goal};
use toolchain_source::FileId;
use toolchain_stepper::Highlighter;
use tsify::Tsify;

use crate::Outcome;
use crate::messages::{Message, Reporter};
use crate::project::Project;

/// Each class that has a colour, with its name in the page's style sheet.
const COLOURS: [(TokenClass, &str); 9] = [
    (TokenClass::Comment, "comment"),
    (TokenClass::Margin, "comment"),
    (TokenClass::Label, "label"),
    (TokenClass::Operation, "operation"),
    (TokenClass::MacroDirective, "directive"),
    (TokenClass::MacroName, "macro"),
    (TokenClass::Parameter, "parameter"),
    (TokenClass::Register, "register"),
    (TokenClass::Constant, "constant"),
];

pub(crate) fn colour_of(class: TokenClass) -> Option<&'static str> {
    COLOURS.iter().find(|(own, _)| *own == class).map(|(_, name)| *name)
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Checked {
    machine: &'static str,
    takes_input: bool,
    reads_text: bool,
    messages: Vec<Message>,
    errors: usize,
    warnings: usize,
    /// For each file, the start, the end and the index into `colours` of one token after the other.
    tokens: Vec<Vec<u32>>,
    colours: Vec<&'static str>,
}

pub(crate) fn check(project: &Project) -> Outcome<Checked> {
    let (sources, settings) = project.prepare()?;
    let build = Build::new(sources, &settings, Goal::Check, &mut ());
    let (reporter, highlighter) = (Reporter::of_program(project, &build), Highlighter::new(&build));
    let mut tokens = vec![Vec::new(); project.files.len()];
    for (file, index) in build.sources().all().zip(project.order()) {
        tokens[index] = tokens_of(file, &build, &highlighter, &reporter);
    }
    let errors = build.diagnostics().error_count();
    let is_unknown = settings.machine.is_none() && build.program().is_for_another_machine();
    Ok(Checked {
        machine: if is_unknown { "an unknown machine" } else { build.program().machine_title() },
        takes_input: build.machine().has_input_and_output(),
        reads_text: build.machine().medium() == Medium::Bytes,
        messages: reporter.messages(build.diagnostics()),
        errors,
        warnings: build.diagnostics().count() - errors,
        tokens,
        colours: COLOURS.iter().map(|(_, name)| *name).collect(),
    })
}

fn tokens_of(file: FileId, build: &Build, highlighter: &Highlighter, reporter: &Reporter) -> Vec<u32> {
    let (files, mut tokens) = (&build.sources().files, Vec::new());
    for (cleaned, line) in files.lines(file) {
        // A highlight counts the bytes of a curly quote, but a span those of the straight one that it is read as.
        let typed = files.as_typed(line);
        let in_cleaned = |byte: usize| match typed.len() == cleaned.len() {
            true => byte,
            false => cleaned.chars().take(typed[..byte].chars().count()).map(char::len_utf8).sum(),
        };
        for highlight in highlighter.line(files, line) {
            let colour = COLOURS.iter().position(|(class, _)| *class == highlight.class);
            let place = reporter.underline(line, in_cleaned(highlight.range.start)..in_cleaned(highlight.range.end));
            if let (Some(colour), Some(place)) = (colour, place) {
                tokens.extend([place.from, place.to, colour as u32]);
            }
        }
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::ProjectFile;

    fn between(project: &Project, file: usize, from: u32, to: u32) -> String {
        let units: Vec<u16> = project.files[file].text.encode_utf16().collect();
        String::from_utf16(&units[from as usize..to as usize]).unwrap()
    }

    fn underlined(project: &Project) -> Vec<String> {
        let checked = check(project).unwrap();
        let places = checked.messages.iter().filter(|message| message.is_error).flat_map(|message| &message.places);
        places.map(|place| between(project, place.file, place.from, place.to)).collect()
    }

    #[test]
    fn places_are_those_of_the_text_as_typed() {
        let project = Project::of("\u{feff}; é 😀\u{2028}\u{200b}MOVER\u{a0}AREG, =‘5’ | PRINT NOWHERE | STOP | END");
        assert_eq!(underlined(&project), ["NOWHERE"]);
        let tokens = &check(&project).unwrap().tokens[0];
        let texts: Vec<String> = tokens.chunks(3).map(|token| between(&project, 0, token[0], token[1])).collect();
        assert_eq!(texts, ["; é 😀", "MOVER", "AREG", "=‘5’", "PRINT", "STOP", "END"]);
    }

    #[test]
    fn a_fault_in_a_library_is_underlined_there_and_at_the_call() {
        let mut project = Project::of("  SHOW Y ; the call | STOP | END");
        let text = "MACRO\nSHOW &X\n  PRINT &X\nMEND".to_string();
        project.files.push(ProjectFile { name: "lib.asm".to_string(), text, is_library: true });
        assert_eq!(underlined(&project), ["PRINT &X", "SHOW Y"]);
    }

    #[test]
    fn two_programs_need_a_linking_loader() {
        let mut project = Project::of("STOP | END");
        project.files.push(ProjectFile { name: "b.asm".to_string(), ..project.files[0].clone() });
        assert!(check(&project).err().unwrap().contains("`b.asm` cannot be part of its program"));
    }
}
