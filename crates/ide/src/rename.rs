//! Giving a name another spelling everywhere.
//!
//! A macro can put a name together from parts, and no edit reaches that. So a rename is tried on a copy first,
//! and refused unless the copy is the same program.

use toolchain_lexer::{is_name, same_name, without_comment, words_and_signs};
use toolchain_machine::SymbolKind;
use toolchain_machine::pane::{Highlight, TokenClass};
use toolchain_pipeline::{Build, Goal, Sources};
use toolchain_source::{File, FileId, Origin, Span, StatementId, abridge, squeezed};

use crate::names::{Mention, Role, Scope};
use crate::{Analysis, Edit, Location, Position};

impl Analysis {
    /// The name that a rename here would change, or else a sentence on why there can be none.
    pub fn name_to_rename(&self, position: Position) -> Result<Location, String> {
        self.renamed_at(position).map(|mention| self.locate_name(mention))
    }

    /// The edits, or else a sentence on why they would not be right.
    pub fn rename(&self, position: Position, typed: &str) -> Result<Vec<Edit>, String> {
        let mention = self.renamed_at(position)?;
        let new = self.new_name(mention, typed.trim())?;
        let copy = Build::new(self.sources_after(mention, new), self.build.settings(), Goal::Check, &mut ());
        if let Some(reason) = self.objection(mention, new, &copy) {
            return Err(format!("`{}` is not renamed: {reason}.", self.name_of(mention)));
        }
        Ok(self.mentions_like(mention).map(|it| Edit { location: self.locate_name(it), text: new.into() }).collect())
    }

    fn renamed_at(&self, position: Position) -> Result<&Mention, String> {
        let mention = self
            .mention_at(position)
            .ok_or("Put the cursor on a symbol, a macro, a parameter or a sequencing symbol.")?;
        let name = self.name_of(mention);
        let is_in_library = |other: &Mention| self.build.sources().libraries.contains(&other.line.file);
        let reason = match self.symbol_of(mention) {
            _ if name.starts_with('%') => "the markers of a pattern are always `%1` to `%9`",
            _ if self.mentions_like(mention).any(is_in_library) => "it is in a library, which other programs may use",
            Some(symbol) if symbol.kind == SymbolKind::External => "another file defines it",
            _ if self.build.expansion().is_cut_short => "an error stops the expansion, so not every use of it is known",
            _ => return Ok(mention),
        };
        Err(format!("`{name}` is not renamed: {reason}."))
    }

    /// The sign of a name stays where it is, so it may be typed or left out.
    fn new_name<'a>(&self, mention: &Mention, typed: &'a str) -> Result<&'a str, String> {
        let new = match mention.role {
            Role::Parameter | Role::Variable => typed.strip_prefix('&').unwrap_or(typed),
            Role::Sequencing => typed.strip_prefix('.').unwrap_or(typed),
            Role::Symbol | Role::Macro => typed,
        };
        let shown = abridge(typed, 40);
        if !is_name(new) {
            return Err(format!("`{shown}` is no name: a name has letters, digits, `_` and `$`, and no digit first."));
        }
        if mention.role == Role::Symbol && matches!(mention.scope, Scope::Macro(_)) && !new.starts_with('$') {
            return Err(format!("Write `${shown}`: the `$` gives each expansion a label of its own."));
        }
        // A parameter and a variable are written alike, so one cannot take the other's name.
        let family = |role| if role == Role::Variable { Role::Parameter } else { role };
        let is_rival = |other: &&Mention| {
            let is_in_sight = other.scope == mention.scope || [other.scope, mention.scope].contains(&Scope::Everywhere);
            other.declares
                && family(other.role) == family(mention.role)
                && is_in_sight
                && same_name(self.name_of(other), new)
        };
        match self.names().mentions.iter().find(is_rival).filter(|_| !same_name(self.name_of(mention), new)) {
            Some(rival) => Err(format!("`{shown}` is taken, in line {}.", self.files().line_number(rival.line))),
            None => Ok(new),
        }
    }

    fn sources_after(&self, mention: &Mention, new: &str) -> Sources {
        let edited = |file: FileId| {
            let whole = Span { file, start: 0, end: self.files().get(file).text().len() as u32 };
            let (old_text, mut text, mut copied) = (self.files().shown(whole), String::new(), 0);
            for other in self.mentions_like(mention).filter(|other| other.line.file == file) {
                text += &old_text[copied..other.line.start as usize + other.range.start];
                text += new;
                copied = other.line.start as usize + other.range.end;
            }
            File::verbatim(self.files().get(file).name(), text + &old_text[copied..])
        };
        let sources = self.build.sources();
        let libraries = sources.libraries.iter().copied().map(edited);
        Sources::new(libraries, edited(sources.program)).linking(sources.programs().skip(1).map(edited))
    }

    fn objection(&self, mention: &Mention, new: &str, copy: &Build) -> Option<String> {
        let old = self.name_of(mention);
        if let Some(origin) = self.missed_use(mention, copy).filter(|_| !same_name(old, new)) {
            return Some(format!(
                "{} builds this name by concatenation, which a rename would miss",
                describe(copy, origin)
            ));
        }
        if is_same_program(&self.build, copy) {
            return None;
        }
        let is_new = |code| !self.build.diagnostics().iter().any(|message| message.code == code);
        let mut messages = copy.diagnostics().iter();
        Some(match (self.other_name_changed(old, copy), messages.find(|message| is_new(message.code))) {
            (Some((origin, other)), _) if mention.role == Role::Symbol => {
                format!(
                    "{} builds `{other}` from it by concatenation, and that name would change too",
                    describe(copy, origin)
                )
            }
            (_, Some(message)) => format!("as `{new}` it would cause a message in {}", copy.summary(message)),
            _ => format!("as `{new}` it would change what the program does"),
        })
    }

    /// A statement of the copy that is generated with the old name, though that is no longer written anywhere.
    fn missed_use(&self, mention: &Mention, copy: &Build) -> Option<Origin> {
        let (old, source) = (self.name_of(mention), copy.program().source());
        let classes: &[TokenClass] = match (mention.role, mention.scope) {
            (Role::Macro, _) => &[TokenClass::MacroName],
            (Role::Symbol, Scope::Everywhere | Scope::Section(_)) => &[TokenClass::Label, TokenClass::Symbol],
            _ => return None,
        };
        let has_old_name = |statement: &StatementId| {
            let (text, typed) = (source.text(*statement), source.files.text(source.map.origin(*statement).line));
            let is_old_name = |token: Highlight| {
                let is_register = || !copy.machine().expected(text, token.range.start).takes_symbol;
                classes.contains(&token.class)
                    && same_name(&text[token.range.clone()], old)
                    && !(token.class == TokenClass::Symbol && is_register())
            };
            let scope = || self.names().scope_of_symbol(old, copy.program().section_of(*statement));
            text != typed
                && (mention.role == Role::Macro || scope() == mention.scope)
                && self.highlighter.expanded(text).into_iter().any(is_old_name)
        };
        let mut statements = (0..source.map.statement_count()).map(StatementId::from_index);
        statements.find(has_old_name).map(|statement| source.map.origin(statement))
    }

    /// A generated name that has the old one in it, and is another in the copy.
    fn other_name_changed(&self, old: &str, copy: &Build) -> Option<(Origin, String)> {
        let (before, after) = (self.program().source(), copy.program().source());
        self.statements().take(after.map.statement_count()).find_map(|statement| {
            let [was, is] = [before, after].map(|source| words_and_signs(without_comment(source.text(statement))));
            let (word, _) = was.zip(is).find(|(was, is)| was != is && !same_name(was, old))?;
            word.to_uppercase().contains(&old.to_uppercase()).then(|| (after.map.origin(statement), word.to_string()))
        })
    }
}

fn describe(build: &Build, origin: Origin) -> String {
    let files = &build.sources().files;
    format!("`{}` in line {}", abridge(&squeezed(files.text(origin.line)), 60), files.line_number(origin.line))
}

fn is_same_program(before: &Build, after: &Build) -> bool {
    let counts = |build: &Build| (build.map().statement_count(), build.map().calls.len());
    let code = |build: &Build, index| {
        let program = build.program();
        Some((program.part(index)?.address, program.working(index).map(|working| working.code)))
    };
    let mut parts = (0..).map(|index| (code(before, index), code(after, index)));
    counts(before) == counts(after)
        && after.diagnostics().count() <= before.diagnostics().count()
        && after.diagnostics().error_count() <= before.diagnostics().error_count()
        && parts.find(|(was, is)| was != is || was.is_none()).is_some_and(|(was, is)| was == is)
}
