//! The parameters of the macro whose call is being typed.

use std::ops::Range;

use toolchain_lexer::{Arguments, Blanks, without_comment};
use toolchain_machine::pane::TokenClass;
use toolchain_macros::Notation;

use crate::hover::about_parameter;
use crate::{Analysis, Position};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// `INCR &A, &BY=1`
    pub text: String,
    /// Where each parameter is in the text, in UTF-16 units, and a sentence on it.
    pub parameters: Vec<(Range<u32>, String)>,
    /// The one that the cursor is in the argument for.
    pub active: Option<usize>,
    pub documentation: Option<String>,
}

impl Analysis {
    pub fn signature(&self, position: Position) -> Option<Signature> {
        let (line, at) = self.line_at(position)?;
        let typed = Some(&self.text(line)[..at]).filter(|typed| without_comment(typed) == *typed)?;
        let name = self.first_token(line, TokenClass::MacroName).filter(|name| name.end < at)?;
        let callee =
            self.names().macro_named(self, &typed[name.clone()], line).filter(|it| it.prototype_line != line)?;

        let (mut text, mut parameters) = (format!("{} ", callee.name), Vec::new());
        for (index, (name, parameter)) in callee.parameters.iter().enumerate().filter(|(_, (_, it))| !it.is_label) {
            text += if index == 0 { "" } else { ", " };
            let start = text.encode_utf16().count() as u32;
            text += &callee.parameter_spelling(index);
            text.extend(parameter.default.iter().map(|default| format!("={default}")));
            parameters.push((start..text.encode_utf16().count() as u32, about_parameter(callee, name)?));
        }

        let blanks = if callee.notation == Notation::Beck { Blanks::EndTheList } else { Blanks::Separate };
        // A letter stands for what will be typed next, so that the argument at the cursor is there to be counted.
        let typed = format!("{typed}X");
        let start = typed.len() - typed[name.end..].trim_start().len();
        let (count, argument) = Arguments::new(&typed, start..typed.len(), blanks).enumerate().last()?;
        let active = match argument.keyword() {
            _ if argument.range.end < typed.len() => None,
            Some((keyword, _)) => callee.parameters.position(keyword),
            None => Some(count),
        };
        let (active, documentation) =
            (active.filter(|it| *it < parameters.len()), self.comment_above(callee.header.line));
        Some(Signature { text: text.trim_end().to_string(), parameters, active, documentation })
    }
}
