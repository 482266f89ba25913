//! The class of each byte of one statement.

use std::ops::Range;

use toolchain_lexer::{
    Arguments, Blanks, Fields, Lexeme, Token, Tokens, WordKind, name_length, skip_margin, split_and_look_up,
};
use toolchain_machine::pane::{Highlight, TokenClass};
use toolchain_macros::{Definition, Dialect, Notation};

use super::vocabulary::{Vocabulary, Word};

/// Lines are classified each time they are drawn, so of a very long one only this much is.
const MOST_BYTES: usize = 2_000;

/// What the text of a statement does not tell by itself.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) dialect: &'a dyn Dialect,
    pub(super) vocabulary: &'a Vocabulary,
    /// The definition that it is part of.
    pub(super) definition: Option<&'a Definition>,
    pub(super) notation: Notation,
    /// Whether the macro processor stored it in the MDT, which shows that it is no comment.
    pub(super) is_row: bool,
}

pub(super) fn classify(text: &str, context: Context) -> Vec<Option<TokenClass>> {
    let text = &text[..text.floor_char_boundary(MOST_BYTES)];
    let mut classes = vec![None; text.len()];
    let margin = skip_margin(text);
    let symbol_end = margin + context.sequencing_symbol_length(&text[margin..]);
    classes[..text[..margin].trim_end().len()].fill(Some(TokenClass::Margin));
    classes[margin..symbol_end].fill(Some(TokenClass::Label));
    let start = if symbol_end > margin { symbol_end } else { 0 };
    Classifier { text: &text[start..], classes: &mut classes[start..], context }.statement();
    classes
}

/// Joins neighbouring bytes of one class.
pub(super) fn highlights(classes: &[Option<TokenClass>]) -> Vec<Highlight> {
    let mut end = 0;
    let highlight = |run: &[Option<TokenClass>]| {
        end += run.len();
        Some(Highlight::new(end - run.len()..end, run[0]?))
    };
    classes.chunk_by(PartialEq::eq).filter_map(highlight).collect()
}

impl Context<'_> {
    /// A dot starts a sequencing symbol only in a body. Elsewhere it starts a comment.
    fn sequencing_symbol_length(self, text: &str) -> usize {
        let name = text.strip_prefix('.').map_or("", |rest| &rest[..name_length(rest)]);
        let is_known = self.definition.is_some_and(|definition| definition.sequencing.position(name).is_some());
        if !name.is_empty() && (self.is_row || is_known) { 1 + name.len() } else { 0 }
    }

    /// Whether this is a parameter that was declared without `&`.
    fn is_bare_parameter(self, name: &str) -> bool {
        self.definition.and_then(|definition| definition.parameters.get(name)).is_some_and(|it| it.is_bare)
    }
}

/// A later step may paint over an earlier one, as a parameter does inside quotes.
struct Classifier<'a> {
    text: &'a str,
    classes: &'a mut [Option<TokenClass>],
    context: Context<'a>,
}

impl Classifier<'_> {
    fn paint(&mut self, range: Range<usize>, class: TokenClass) {
        self.classes[range].fill(Some(class));
    }

    fn statement(&mut self) {
        let (text, vocabulary) = (self.text, self.context.vocabulary);
        let (fields, word) =
            split_and_look_up(text, |name| vocabulary.word(name), |word| word.kind, || !text.starts_with([' ', '\t']));
        // A machine may have rules of its own for the fields of its statements.
        let own =
            matches!(word.class, None | Some(TokenClass::Operation)).then(|| self.context.dialect.own_fields(text));
        let (fields, word) = match own.flatten().filter(|own| own.kind == WordKind::Reserved) {
            Some(own) => (own.clone(), vocabulary.word(&text[own.operation])),
            None => (fields, word),
        };
        let is_header = word.kind == WordKind::Header;
        self.paint(fields.label.clone(), if is_header { TokenClass::MacroName } else { TokenClass::Label });
        self.classes[fields.operation.clone()].fill(word.class);
        let remark = self.remark(&fields, word);
        let operands = fields.operands.start..remark.as_ref().map_or(fields.operands.end, |remark| remark.start);
        self.operands(operands.clone(), word);
        if is_header && fields.label.is_empty() {
            self.paint(operands.start..operands.start + name_length(&text[operands.clone()]), TokenClass::MacroName);
        }
        self.parameters(operands.end);
        self.paint(remark.map_or(fields.comment.start, |remark| remark.start)..text.len(), TokenClass::Comment);
    }

    /// The comment without a sign that Beck's notation allows after the operands.
    fn remark(&self, fields: &Fields, word: Word) -> Option<Range<usize>> {
        if !word.is_becks_macro && !self.context.dialect.allows_remark(word.kind, self.context.notation) {
            return None;
        }
        let mut arguments = Arguments::new(self.text, fields.operands.clone(), Blanks::EndTheList);
        arguments.by_ref().for_each(drop);
        Some(arguments.remark()).filter(|remark| !remark.is_empty())
    }

    fn operands(&mut self, field: Range<usize>, operation: Word) {
        let (mut tokens, mut previous) = (Tokens::new(self.text, field), None::<Lexeme>);
        while let Some(lexeme) = tokens.next() {
            let follows_directly = |token| previous.is_some_and(|it| it.token == token && it.end() == lexeme.start);
            match lexeme.token {
                Token::Name if tokens.eat_attribute_quote() => {
                    self.paint(lexeme.start..tokens.position(), TokenClass::MacroDirective);
                }
                Token::Quoted | Token::Number => self.paint(lexeme.range(), TokenClass::Constant),
                // After a name, `=` gives a keyword its value. Elsewhere it starts a literal.
                Token::Equals if !follows_directly(Token::Name) => {
                    let is_literal = tokens.peek().is_some_and(|next| next.start == lexeme.end());
                    self.classes[lexeme.range()].fill(is_literal.then_some(TokenClass::Constant));
                }
                Token::Name => self.name(lexeme, tokens.peek(), operation),
                _ => {}
            }
            previous = Some(lexeme);
        }
    }

    fn name(&mut self, name: Lexeme, next: Option<Lexeme>, operation: Word) {
        let is_jump_target =
            operation.class == Some(TokenClass::MacroDirective) && self.text[..name.start].ends_with('.');
        if is_jump_target {
            return self.paint(name.start - 1..name.end(), TokenClass::Label);
        }
        let class = match next {
            // The letter of `C'EOF'` is part of the constant.
            Some(next) if next.token == Token::Quoted && next.start == name.end() => TokenClass::Constant,
            _ if self.context.dialect.is_register(name.text) => TokenClass::Register,
            _ => TokenClass::Symbol,
        };
        self.paint(name.range(), class);
    }

    /// Parameters are replaced in every field and inside quotes, so they are looked for in the whole text up to `end`.
    fn parameters(&mut self, end: usize) {
        let (text, mut at) = (&self.text[..end], 0);
        while let Some(character) = text[at..].chars().next() {
            let rest = &text[at..];
            let has_sign = character == '&' || character == '%' && self.context.definition.is_some();
            let (sign, name) = rest.split_at(has_sign.into());
            let name = &name[..name_length(name)];
            if !name.is_empty() && (has_sign || self.context.is_bare_parameter(name)) {
                self.paint(at..at + sign.len() + name.len(), TokenClass::Parameter);
            }
            // `&&` stands for one `&`, which starts no name.
            at += if rest.starts_with("&&") { 2 } else { (sign.len() + name.len()).max(character.len_utf8()) };
        }
    }
}
