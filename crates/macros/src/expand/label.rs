//! Finding a place in the expansion for the label of a call.

use toolchain_lexer::{Fields, WordKind, is_name, name_length, same_name};
use toolchain_source::{Code, Origin};

use super::Expander;
use super::row::Current;
use crate::definition::Reference;
use crate::problem::Problem;
use crate::{Line, LineKind, Observer};

impl Expander<'_> {
    /// Puts the label of the call on a generated statement, or on a line of its own before it.
    pub(super) fn place_label(
        &mut self,
        current: &Current,
        text: &mut String,
        fields: &mut Fields,
        named: Option<u32>,
        observer: &mut impl Observer,
    ) {
        let callee = self.callee(text, fields, named);
        // In `&NAME DW 25` the first word is very likely a label, and two on one line would be wrong.
        let may_have_own = fields.kind == WordKind::Unknown
            && current.row.text.starts_with('&')
            && text[fields.operands.clone()].split_once([' ', '\t']).is_some_and(|(second, _)| is_name(second));
        let has_own = callee.map_or(may_have_own || !fields.label.is_empty(), |callee| !callee.label.is_empty());
        let Some(frame) = self.frames.last_mut() else { return };
        let Some(label) = frame.label.clone() else { return };
        if current.definition.uses_label {
            // It stays pending until it is generated, so that a jump past `&LAB` cannot lose it.
            let parameter = current.definition.label_parameter().map(Reference::Parameter);
            let is_mentioned = current.row.references.iter().any(|(_, reference)| Some(*reference) == parameter);
            let first = text.trim_start();
            let is_passed_on = is_mentioned && named.is_some();
            frame.label.take_if(|label| is_passed_on || same_name(&first[..name_length(first)], label));
            return;
        }
        if has_own {
            return self.place_label_alone(current.origin, observer);
        }
        frame.label = None;
        // Without a colon, a label that is also an operation would be read as one.
        let is_word = self.vocabulary.word(&label).kind == WordKind::Unreserved && fields.kind != WordKind::Reserved;
        let start = fields.operation.start - usize::from(text[..fields.operation.start].ends_with('+'));
        let prefix = label.clone() + if is_word { ": " } else { " " };
        text.replace_range(..start, &prefix);
        for range in [&mut fields.operation, &mut fields.operands, &mut fields.comment] {
            *range = range.start - start + prefix.len()..range.end - start + prefix.len();
        }
        (fields.label, fields.has_colon) = (0..label.len(), is_word);
    }

    /// Generates `LABEL EQU *` for a call's label that no statement can take.
    #[cold]
    pub(super) fn place_label_alone(&mut self, origin: Origin, observer: &mut impl Observer) {
        let Some(frame) = self.frames.last_mut() else { return };
        let Some(label) = frame.label.take() else { return };
        let kind = LineKind::Generated(frame.definition.notation);
        if frame.definition.uses_label {
            let message =
                format!("no generated statement took the label `{label}`, so it names the end of the expansion");
            let help = "put the label parameter on a statement that every call generates";
            let files = self.files;
            self.report(Problem::new(Code::MisplacedLabel, 0..0, message).help(help), origin, files.text(origin.line));
        }
        let (text, end) = (format!("{label} EQU *"), label.len());
        let (operation, operands, comment) = (end + 1..end + 4, end + 5..text.len(), text.len()..text.len());
        let fields = Fields { label: 0..end, has_colon: false, operation, kind: WordKind::Reserved, operands, comment };
        self.budget.spend_bytes(text.len());
        observer.line(Line { text: &text, fields: &fields, origin, kind });
    }
}
