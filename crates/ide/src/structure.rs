//! The shape of a file: its outline, what can be folded away, and the address of each line.

use toolchain_lexer::same_name;
use toolchain_machine::Part;
use toolchain_machine::pane::{Highlight, TokenClass};
use toolchain_macros::Definition;
use toolchain_source::Span;

use crate::names::{Mention, Role};
use crate::{Analysis, Kind, Location};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutlineItem {
    pub name: String,
    pub kind: Kind,
    pub detail: String,
    /// All of its lines, and within them its name.
    pub extent: Location,
    pub name_location: Location,
    pub children: Vec<OutlineItem>,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fold {
    pub extent: Location,
    pub is_comment: bool,
}

/// The macro processor allows no deeper nesting.
const MOST_OPEN: usize = 256;

/// Each word that closes a block, with those that open one for it.
const BLOCKS: [(&str, &[&str]); 4] = [
    ("MEND", &["MACRO", "PATTERN"]),
    ("ENDM", &["MACRO", "PATTERN", "REPT", "IRP"]),
    ("ENDIF", &["IF"]),
    ("ENDW", &["WHILE"]),
];

impl Analysis {
    fn locate_lines(&self, first: Span, last: Span) -> Location {
        Location { to: self.end_of(last).to, ..self.locate(first, 0..0) }
    }

    /// The macros and the symbols that a file defines, in order.
    pub fn outline(&self, file: usize) -> Vec<OutlineItem> {
        let definitions = self.build.expansion().definitions.iter();
        let macros =
            definitions.filter(|it| it.header.call.is_none() && !it.name.is_empty()).map(|it| self.macro_item(it));
        let symbols = self.names().symbols.iter().flat_map(|(name, symbols)| symbols.iter().map(move |it| (name, it)));
        let symbols = symbols.filter_map(|(name, symbol)| {
            let mut in_its_line = self.names().mentions_in(self.program().source().root(symbol.statement)).iter();
            let mention = in_its_line.find(|it| it.role == Role::Symbol && same_name(self.name_of(it), name))?;
            let detail = self.program().describe_symbol(symbol.index).trim_start_matches("is ").replace('`', "");
            Some(self.item(mention, name.to_string(), symbol.icon(), detail))
        });
        let mut items: Vec<OutlineItem> = macros.chain(symbols).filter(|item| item.extent.file == file).collect();
        items.sort_by_key(|item| item.name_location.from);
        items
    }

    fn item(&self, mention: &Mention, name: String, kind: Kind, detail: String) -> OutlineItem {
        let (extent, name_location) = (self.locate_lines(mention.line, mention.line), self.locate_name(mention));
        OutlineItem { name, kind, detail, extent, name_location, children: Vec::new() }
    }

    fn macro_item(&self, definition: &Definition) -> OutlineItem {
        let names = self.names();
        let labels = definition.rows.iter().flat_map(|row| names.mentions_in(row.line)).filter(|it| it.declares);
        let child = |mention: &Mention| match mention.role {
            Role::Sequencing => {
                Some(self.item(mention, format!(".{}", self.name_of(mention)), Kind::Label, String::new()))
            }
            Role::Symbol => Some(self.item(mention, self.name_of(mention).to_string(), Kind::Label, String::new())),
            _ => None,
        };
        let name = names.mentions_in(definition.prototype_line).iter().find(|mention| mention.role == Role::Macro);
        let last = definition.rows.last().map_or(definition.prototype_line, |row| row.line);
        OutlineItem {
            name: definition.name.to_string(),
            kind: Kind::Macro,
            detail: definition.prototype.split_once(&*definition.name).map_or("", |(_, rest)| rest.trim()).to_string(),
            extent: self.locate_lines(definition.header.line, last),
            name_location: name
                .map_or_else(|| self.locate_statement(definition.prototype_line), |it| self.locate_name(it)),
            children: labels.filter_map(child).collect(),
        }
    }

    /// The definitions, the blocks of the macro processor, and each run of comment lines.
    pub fn folds(&self, file: usize) -> Vec<Fold> {
        let (lines, mut open, mut folds) = (self.lines(file), Vec::<(String, Span)>::new(), Vec::new());
        for (line, tokens) in lines {
            let Some(token) = tokens.iter().find(|token| token.class == TokenClass::MacroDirective) else { continue };
            let word = self.text(*line)[token.range.clone()].to_uppercase();
            if let Some((_, openers)) = BLOCKS.iter().find(|(closer, _)| *closer == word) {
                let Some(index) = open.iter().rposition(|(word, _)| openers.contains(&word.as_str())) else { continue };
                folds.push(Fold { extent: self.locate_lines(open[index].1, *line), is_comment: false });
                open.truncate(index);
            } else if BLOCKS.iter().any(|(_, openers)| openers.contains(&word.as_str())) && open.len() < MOST_OPEN {
                open.push((word, *line));
            }
        }
        let is_comment =
            |(_, tokens): &(_, Vec<_>)| matches!(tokens[..], [Highlight { class: TokenClass::Comment, .. }]);
        for run in lines.chunk_by(|one, next| is_comment(one) && is_comment(next)) {
            if let [(first, _), .., (last, _)] = run {
                folds.push(Fold { extent: self.locate_lines(*first, *last), is_comment: true });
            }
        }
        folds.sort_by_key(|fold| fold.extent.from);
        folds
    }

    /// The end of each line that has an address, with that address. A call has that of its first statement.
    pub fn addresses(&self, file: usize) -> Vec<(Location, String)> {
        let program = self.program();
        let placed = |(index, part): (usize, Part)| {
            Some((program.source().root(part.statement), program.assembled_address(index)?))
        };
        let mut lines: Vec<(Span, u32)> = self.parts().filter_map(placed).collect();
        // A loop in open code comes to its lines again.
        lines.sort_by_key(|(line, _)| *line);
        lines.dedup_by_key(|(line, _)| *line);
        let hints =
            lines.into_iter().map(|(line, address)| (self.end_of(line), self.build.machine().address_text(address)));
        hints.filter(|(location, _)| location.file == file).collect()
    }
}
