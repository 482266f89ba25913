//! Going on after a definition or a block that nothing closes.
//!
//! A file is like that whenever a macro is being typed. So a guess is made at where it should end, and the
//! lines below that are read as usual.

use toolchain_lexer::{WordKind, same_name, without_comment};
use toolchain_source::{Advice, Code, Diagnostic, Fix, Place, squeezed};

use super::Expander;
use crate::compile::{SourceLine, closer, misspelt_mend};
use crate::vocabulary::{Directive, Vocabulary};

/// Each one is found by reading to the end of the file, so after this many the expansion stops.
const MOST_UNCLOSED: usize = 8;
const MOST_LINES: usize = 1_000;

impl<'a> Expander<'a> {
    /// Reports the definition or block that `first` opens, and skips it. A definition is given with a `MEND` added.
    #[cold]
    pub(super) fn skip_unclosed(&mut self, first: SourceLine<'a>, opener: Directive) -> Option<Vec<SourceLine<'a>>> {
        let below = self.lines_from(first.1.file, first.1.start as usize).take(MOST_LINES);
        let (mut lines, ends): (Vec<SourceLine>, Vec<usize>) = below.unzip();
        let reach = reach(&lines, &self.vocabulary);
        let attempt = (1..reach).find(|index| opener.opens_definition() && misspelt_mend(lines[*index].0));
        lines.truncate(attempt.map_or_else(|| likely_length(&lines[..reach], &self.vocabulary), |index| index + 1));
        let last = *lines.last()?;
        self.read_on_from(ends[lines.len() - 1]);

        if !self.unclosed.contains(&first.1) {
            self.unclosed.push(first.1);
            self.push(error(first, opener, last, attempt.is_some()));
        }
        self.result.is_cut_short |= self.unclosed.len() > MOST_UNCLOSED || self.options.is_text;
        // The guess may have taken too many lines, so no name in them is called undefined.
        lines.iter().for_each(|(text, _)| self.note_lost_names(text));
        lines.truncate(attempt.unwrap_or(lines.len()));
        lines.push(("MEND", last.1));
        opener.opens_definition().then_some(lines)
    }
}

/// How many lines come before the first that hardly belongs in a body: `START`, `END` or another definition.
fn reach(lines: &[SourceLine], vocabulary: &Vocabulary) -> usize {
    let is_outside = |(text, _): &SourceLine| {
        let statement = vocabulary.read(text);
        let is_operation = |word| same_name(&text[statement.fields.operation.clone()], word);
        let is_header = statement.directive.is_some_and(Directive::opens_definition);
        // `END MACRO` has both words, and is an attempt to close it.
        (is_header || is_operation("START") || is_operation("END")) && !misspelt_mend(text)
    };
    1 + lines[1..].iter().take_while(|line| !is_outside(line)).count()
}

/// It is taken to include the last line that only the macro processor could read, and the statements just below that.
fn likely_length(lines: &[SourceLine], vocabulary: &Vocabulary) -> usize {
    let read = |text: &str| vocabulary.read_in_body(text, |_| true);
    let is_for_macros = |(text, _): &SourceLine| {
        let statement = read(text);
        let has_sign = statement.fields.is_statement() && without_comment(text).contains(['&', '$', '%']);
        statement.directive.is_some() || has_sign
    };
    let sure = 1 + lines.iter().rposition(is_for_macros).unwrap_or(0);
    // With `MACRO` alone on its line, the prototype is the next statement, whatever it looks like.
    let lacks_prototype = sure == 1 && squeezed(lines[0].0).eq_ignore_ascii_case("MACRO");
    let sure = lines.len().min(sure + usize::from(lacks_prototype));
    // An operation that is no mnemonic is likely to be a call, which is how the program goes on.
    let may_be_in_body = |(text, _): &&SourceLine| {
        let statement = read(text);
        statement.fields.kind != WordKind::Unknown && statement.definition.is_none()
    };
    sure + lines[sure..].iter().take_while(may_be_in_body).count()
}

/// `last` is the line that it is taken to end with, which may be a misspelt `MEND`.
fn error((_, first): SourceLine, opener: Directive, (text, last): SourceLine, is_misspelt: bool) -> Diagnostic {
    let (code, what, closer) = match opener.opens_definition() {
        true => (Code::MissingMend, "definition".to_string(), "MEND".to_string()),
        false => (Code::UnmatchedBlock, format!("`{}`", opener.name()), closer(opener).name()),
    };
    let on_last_line = |fix| [Fix::OnLine(last, Box::new(fix))];
    let error = Diagnostic::new(code, Place::whole_line(first), format!("this {what} has no `{closer}`"));
    if is_misspelt {
        let help = format!("write `MEND` in place of `{}`", squeezed(text));
        let error = error.related(Place::whole_line(last), "this does not close it");
        return error.advice(Advice::new(help, on_last_line(Fix::Write(closer))));
    }
    let help = match opener.opens_definition() {
        true => "end every definition with `MEND`, and every `REPT` or `IRP` in it with `ENDM`",
        false => "close each block before the one around it",
    };
    let error = error.advice(Advice::new(help, on_last_line(Fix::AddBelow(closer))));
    if last == first { error } else { error.related(Place::whole_line(last), "it is taken to end here") }
}
