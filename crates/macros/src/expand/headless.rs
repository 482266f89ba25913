//! A definition whose `MACRO` is missing or misspelt. It is entered all the same, so that its body and its calls
//! cause no errors of their own.

use std::ops::Range;

use toolchain_lexer::{name_length, similarity};
use toolchain_source::{Advice, Code, Fix};

use super::Expander;
use crate::Observer;
use crate::compile::{Extent, SourceLine, extent};
use crate::problem::Problem;
use crate::vocabulary::{Directive, Statement};

const MOST_LINES: usize = 1_000;

impl<'a> Expander<'a> {
    /// Whether a line with an unknown operation has turned out to open a definition, which is then read.
    pub(super) fn defines_without_header(
        &mut self,
        (text, span): SourceLine<'a>,
        statement: &Statement,
        observer: &mut impl Observer,
    ) -> bool {
        if !self.may_have_stray_mend || statement.definition.is_some() {
            return false;
        }
        let problem = |range| Problem::new(Code::UnmatchedBlock, range, "this definition has a `MEND`, but no `MACRO`");
        let (header, replaced_lines, problem) = match misspelt_macro(text, statement) {
            Some(word) => {
                let header = format!("{}MACRO{}", &text[..word.start], &text[word.end..]);
                (header, 1, problem(word).help(Advice::did_you_mean("MACRO")))
            }
            None if text[statement.fields.operands.clone()].starts_with('&') => {
                let advice =
                    Advice::new("add a line with only `MACRO` above this one", [Fix::AddAbove("MACRO".into())]);
                ("MACRO".to_string(), 0, problem(0..0).help(advice))
            }
            None => return false,
        };
        // With a comma after it, even the right word opens nothing.
        if self.vocabulary.read(&header).directive != Some(Directive::Macro) {
            return false;
        }
        let rest = || self.lines_from(span.file, span.start as usize).skip(replaced_lines);
        let lines = || {
            [((header.as_str(), span), 0)]
                .into_iter()
                .chain(rest().map(|(line, end)| (line as SourceLine, end)))
                .take(MOST_LINES)
        };
        let Extent::Lines(count @ 2..) = extent(lines().map(|((text, _), _)| text), &self.vocabulary) else {
            self.may_have_stray_mend = false;
            return false;
        };
        let (gathered, ends): (Vec<SourceLine>, Vec<usize>) = lines().take(count).unzip();
        self.read_on_from(ends[count - 1]);
        self.report(problem, span.into(), text);
        self.define(&gathered, None, observer);
        true
    }
}

/// In Beck's notation it is the second word, after the macro's name.
fn misspelt_macro(text: &str, statement: &Statement) -> Option<Range<usize>> {
    let operands = statement.fields.operands.clone();
    let second = operands.start..operands.start + name_length(&text[operands]);
    let is_alike =
        |word: &str| word.starts_with(['M', 'm']) && similarity(word, "MACRO") >= 0.8 && word.len() <= "MACRO".len();
    [statement.fields.operation.clone(), second].into_iter().find(|word| is_alike(&text[word.clone()]))
}
