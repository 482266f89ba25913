//! The body of a macro: first its names, then a row for each statement.

use toolchain_lexer::{Arguments, Blanks, Names, WordKind, closest, same_name};
use toolchain_source::{Advice, Code, Fix, MAX_LINE_BYTES};

use super::blocks::Blocks;
use super::directive::jump_targets;
use super::extent::note_targets;
use super::scope::{declared_by, without_ampersand};
use super::template::{LineCompiler, Style};
use super::{Compiler, Extent, SourceLine, extent};
use crate::definition::{Action, Definition, Notation, Piece, Reference, Row, Template};
use crate::dropped;
use crate::problem::{Problem, too_long};
use crate::vocabulary::{Directive, Statement};

/// A statement of the body, or a whole definition within it.
struct Item<'a, 'b> {
    lines: &'a [SourceLine<'b>],
    statement: Statement,
}

impl Compiler<'_> {
    pub(super) fn body(&mut self, definition: &mut Definition, lines: &[SourceLine], is_open_code: bool) {
        let items = self.items(definition.notation, lines, is_open_code);
        definition.is_indented =
            items.iter().any(|item| item.statement.directive.is_none() && item.lines[0].0.starts_with([' ', '\t']));
        definition.has_while = items.iter().any(|item| item.statement.directive == Some(Directive::While));
        for item in &items {
            self.enter_names(definition, item, is_open_code);
        }
        let mut blocks = Blocks::default();
        let mut problems = Vec::new();
        for (index, item) in items.iter().enumerate() {
            if self.room == 0 || blocks.is_too_deep() {
                return self.report_rows(definition, problems);
            }
            self.place_sequencing_symbol(definition, item);
            if item.statement.directive.is_some_and(Directive::opens_definition) {
                self.inner_definition(definition, item.lines);
                continue;
            }
            let directive = self.row(definition, item, &blocks, is_open_code);
            let is_mend = index + 1 == items.len() && !is_open_code;
            if let Some(directive) = directive.filter(|_| !is_mend) {
                let closed = blocks.add(directive, &mut definition.rows, &mut problems);
                scope_bare_irp_variable(definition, closed);
            }
        }
        blocks.close_from(0, &mut problems);
        problems.extend(undefined_sequencing_symbols(definition));
        self.report_rows(definition, problems);
        let label = definition.label_parameter().map(Reference::Parameter);
        definition.uses_label = label.is_some_and(|label| definition.rows.iter().any(|row| self.places(label, row)));
    }

    /// Whether a row has the label parameter in its label field, or may hand it to another macro.
    fn places(&self, label: Reference, row: &Row) -> bool {
        let fields = self.vocabulary.read_in_body(&row.text, |_| true).fields;
        let may_be_call = !matches!(fields.kind, WordKind::Reserved | WordKind::Foreign);
        let mut mentions = row.references.iter().filter(|(_, reference)| *reference == label);
        matches!(row.action, Action::Generate { .. })
            && mentions.any(|(range, _)| may_be_call || *range == fields.label)
    }

    fn report_rows(&mut self, definition: &Definition, problems: Vec<(usize, Problem)>) {
        for (row, problem) in problems {
            self.report(problem, (&definition.rows[row].text, definition.rows[row].line));
        }
    }

    /// Reads the lines. Comment lines are dropped, except in open code and in another language's text.
    fn items<'a, 'b>(&mut self, notation: Notation, lines: &'a [SourceLine<'b>], is_open: bool) -> Vec<Item<'a, 'b>> {
        let vocabulary = self.vocabulary;
        let dots_are_comments = notation == Notation::Beck || vocabulary.is_text;
        let mut targets = Names::default();
        for (text, _) in lines.iter().filter(|_| dots_are_comments) {
            note_targets(text, &vocabulary.read_in_body(text, |_| true), &mut targets);
        }
        let is_symbol = |name: &str| !is_open && (!dots_are_comments || targets.position(name).is_some());
        let mut items = Vec::new();
        let mut rest = lines;
        while let [line @ (text, _), ..] = rest
            && self.room > 0
        {
            let mut statement = vocabulary.read_in_body(text, is_symbol);
            let mut count = 1;
            if statement.directive.is_some_and(Directive::opens_definition) {
                match extent(rest.iter().map(|(text, _)| *text), vocabulary) {
                    Extent::Lines(lines) => count = lines,
                    Extent::Unclosed | Extent::TooDeep(_) => statement.directive = None,
                }
            }
            let is_kept = statement.fields.is_statement() || !statement.sequencing.is_empty();
            if !is_kept && !vocabulary.is_text && self.call.is_none() {
                let warning = dropped::warning(*line, self.files, vocabulary, self.dialect);
                warning.into_iter().for_each(|warning| self.report(warning, *line));
            }
            if text.len() > MAX_LINE_BYTES {
                self.report(too_long("this line"), *line);
            } else if is_kept || is_open || vocabulary.is_text {
                self.room = self.room.saturating_sub(size_of::<Item>());
                items.push(Item { lines: &rest[..count], statement });
            }
            rest = &rest[count..];
        }
        items
    }

    /// Fills EVNTAB and SSNTAB, so that a name can be used above the line that declares it.
    fn enter_names(&mut self, definition: &mut Definition, item: &Item, is_open_code: bool) {
        let (line @ (text, _), statement) = (item.lines[0], &item.statement);
        let jumps = matches!(statement.directive, Some(Directive::Aif | Directive::Ago));
        let targets = jump_targets(text, statement.fields.operands.clone()).filter(|_| jumps && !is_open_code);
        for symbol in [statement.sequencing.clone()].into_iter().chain(targets).filter(|symbol| !symbol.is_empty()) {
            definition.sequencing.intern(&text[symbol.start + 1..symbol.end], || None);
        }
        let Some(directive) = statement.directive else { return };
        for name in declared_by(text, statement) {
            match definition.declare(directive, &name, self.shared, is_open_code) {
                Err(problem) if !self.vocabulary.is_text => self.report(problem, line),
                _ => self.room = self.room.saturating_sub(64),
            }
        }
    }

    fn place_sequencing_symbol(&mut self, definition: &mut Definition, item: &Item) {
        let range = item.statement.sequencing.clone();
        let written = &item.lines[0].0[range.clone()];
        let Some(symbol) = written.strip_prefix('.').and_then(|name| definition.sequencing.position(name)) else {
            return;
        };
        if definition.sequencing[symbol].is_some() {
            let message = format!("the sequencing symbol `{written}` is defined twice in this macro");
            let problem = Problem::new(Code::DuplicateSequencingSymbol, range, message);
            return self.report(problem.help("rename one; a comment starts with `;` or with `. `"), item.lines[0]);
        }
        definition.sequencing[symbol] = Some(definition.rows.len());
    }

    /// Adds the row for a statement, and returns the directive that it turned out to be.
    fn row(&mut self, definition: &mut Definition, item: &Item, blocks: &Blocks, is_open: bool) -> Option<Directive> {
        let (source @ (text, span), statement) = (item.lines[0], &item.statement);
        let mut line = LineCompiler::new(text, definition);
        let label = &text[statement.fields.label.clone()];
        // `COUNT SET 1` is a statement of some assemblers, unless this macro declares the name.
        let is_assemblers = !label.is_empty() && !label.starts_with('&') && line.look_up(label).is_none();
        let mut directive = statement.directive.filter(|directive| *directive != Directive::Set || !is_assemblers);
        let compiled = directive.map(|directive| match directive {
            Directive::Aif | Directive::Ago | Directive::Mexit if is_open => Err(only_in_macro(directive)),
            Directive::Mend if is_open => Err(super::stray(directive)),
            _ => line.directive(directive, statement),
        });
        let is_other_language = self.vocabulary.is_text
            && (matches!(compiled, Some(Err(_))) || directive.is_some_and(|directive| blocks.is_stray(directive)));
        let action = match compiled.filter(|_| !is_other_language) {
            Some(Ok(action)) => action,
            Some(Err(problem)) => {
                line.problems.push(problem);
                Action::Nothing
            }
            None => {
                (line, directive) = (LineCompiler::new(text, definition), None);
                self.model_statement(&mut line, statement, is_open)
            }
        };
        if let Some(directive) = directive.filter(|directive| *directive != Directive::Set && !label.is_empty()) {
            let message = format!("`{}` generates nothing, so the label `{label}` is dropped", directive.name());
            let help =
                format!("write `.{}` to jump here, or `{label} EQU *` to name an address", without_ampersand(label));
            let help = Advice::new(help, [Fix::Write(format!(".{}", without_ampersand(label)))]);
            line.problems.push(Problem::new(Code::MisplacedLabel, statement.fields.label.clone(), message).help(help));
        }

        let LineCompiler { mut references, unknown, problems, size, .. } = line;
        let symbol = text[statement.sequencing.clone()].get(1..).and_then(|name| definition.sequencing.position(name));
        references.extend(symbol.map(|symbol| (statement.sequencing.clone(), Reference::Sequencing(symbol))));
        references.sort_by_key(|(range, _)| range.start);
        problems.into_iter().for_each(|problem| self.report(problem, source));
        let columns = statement.columns(text);
        let row = Row {
            line: span,
            text: text.into(),
            columns,
            references: references.into(),
            unknown: unknown.into(),
            action,
        };
        self.store(definition, row, size);
        directive
    }

    fn model_statement(&self, line: &mut LineCompiler, statement: &Statement, is_open_code: bool) -> Action {
        let Statement { sequencing, fields, .. } = statement;
        let has_operands = !fields.operands.is_empty();
        if self.vocabulary.is_text {
            let start = if sequencing.is_empty() {
                0
            } else {
                line.text.len() - line.text[sequencing.end..].trim_start().len()
            };
            return Action::Generate { template: line.template(start..line.text.len(), Style::Plain), has_operands };
        }
        if !fields.is_statement() && !is_open_code {
            return Action::Nothing;
        }
        let style = match fields.kind {
            _ if is_open_code => Style::Open,
            WordKind::Foreign => Style::Foreign,
            _ => Style::Model,
        };
        let may_have_remark = !is_open_code && self.dialect.allows_remark(fields.kind, line.definition.notation);
        let remark = may_have_remark.then(|| {
            let mut operands = Arguments::new(line.text, fields.operands.clone(), Blanks::EndTheList);
            operands.by_ref().for_each(drop);
            operands.remark()
        });
        let end = remark.filter(|remark| !remark.is_empty()).map_or(fields.comment.start, |remark| remark.start);
        let mut template: Template = line.template(sequencing.end..end, style);
        // What looks like a remark may be an operand without its comma, as in `L 3 &SRC`.
        for piece in line.template(end..fields.comment.start, Style::Plain).pieces {
            match piece {
                Piece::Text(text) => template.push_text(&text),
                piece => template.pieces.push(piece),
            }
        }
        template.push_text(&line.text[fields.comment.start..]);
        Action::Generate { template, has_operands }
    }

    /// Adds a row made of `size` pieces, and counts the memory that it takes.
    pub(super) fn store(&mut self, definition: &mut Definition, row: Row, size: usize) {
        let bytes = size_of::<Row>() + 2 * row.text.len() + 3 * size * size_of::<Piece>() + 1024 * row.unknown.len();
        self.room = self.room.saturating_sub(bytes);
        definition.rows.push(row);
    }
}

fn only_in_macro(directive: Directive) -> Problem {
    Problem::new(Code::OnlyInMacro, 0..0, format!("`{}` works only in the body of a macro", directive.name()))
        .help("in open code, use `IF` … `ENDIF` or `WHILE` … `ENDW`")
}

/// The `X` of `IRP X,<1,2>` is replaced as a whole word, but only down to the `ENDM`.
fn scope_bare_irp_variable(definition: &mut Definition, closed: Option<usize>) {
    let row = &definition.rows[closed.unwrap_or(definition.rows.len() - 1)];
    if let (Action::Irp { .. }, Some((range, Reference::Variable(variable)))) =
        (&row.action, row.references.iter().find(|(_, name)| !matches!(name, Reference::Sequencing(_))))
        && !row.text[range.clone()].starts_with('&')
    {
        definition.variables[*variable].is_bare = closed.is_none();
    }
}

fn undefined_sequencing_symbols(definition: &Definition) -> Vec<(usize, Problem)> {
    const MOST_REPORTED: usize = 100;
    let uses = definition.rows.iter().enumerate().flat_map(|(index, row)| {
        row.references.iter().filter_map(move |(range, reference)| match reference {
            Reference::Sequencing(symbol) if definition.sequencing[*symbol].is_none() => Some((index, range, *symbol)),
            _ => None,
        })
    });
    let problem = |(row, range, symbol): (usize, &std::ops::Range<usize>, usize)| {
        let name = definition.sequencing.name(symbol);
        let first_word = |row: &Row| row.text.split([' ', '\t', ':']).find(|word| !word.is_empty()).map(str::to_string);
        let lacks_dot = definition.rows.iter().find(|row| first_word(row).is_some_and(|word| same_name(&word, name)));
        let defined = definition.sequencing.iter().filter(|(_, row)| row.is_some()).map(|(name, _)| name);
        let help = match closest(name, defined) {
            _ if let Some(row) = lacks_dot => Advice::new(
                format!("`{name}` labels a statement here, but needs its dot: `.{name}`"),
                [Fix::OnLine(row.line, Fix::replace(name, format!(".{name}")).into())],
            ),
            Some(other) => Advice::did_you_mean(&format!(".{other}")),
            None => format!("put `.{name}` in front of the statement to jump to").into(),
        };
        let message = format!("the sequencing symbol `.{name}` is not defined in this macro");
        (row, Problem::new(Code::UndefinedSequencingSymbol, range.clone(), message).help(help))
    };
    uses.take(MOST_REPORTED).map(problem).collect()
}
