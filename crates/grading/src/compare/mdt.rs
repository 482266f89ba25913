//! Comparing the MDT, or Beck's DEFTAB. Labs mix the three books' ways, so each point is tried by itself.

use std::cmp::Reverse;

use toolchain_machine::compare::{Findings, best_of_first, holding, pairs};
use toolchain_macros::{Definition, Notation, Reference, Row};
use toolchain_pipeline::Build;
use toolchain_source::Span;
use toolchain_tables::{Book, MdtLayout, MdtRow};

use super::meaning::split_index;
use super::numbering::{Numbering, label_of};
use super::statements::{Expected, compare_statements, readings};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Prototype {
    Absent,
    /// `NAME &A,&K=1`
    AsDeclared,
    /// `NAME #1,#2`
    Numbered,
    /// `NAME #1,#2=1`
    NumberedWithDefaults,
    /// `NAME &A,&K`
    WithoutDefaults,
    NameOnly,
    /// `NAME MACRO &A,&K=1`
    AsTyped,
}

#[derive(Clone, Copy)]
struct Style {
    /// The book whose sign for a parameter the student uses.
    book: Book,
    numbering: Numbering,
    prototype: Prototype,
    has_declarations: bool,
    /// Whether a variable is stored as `(E,n)`, and not by its name.
    codes_variables: bool,
    codes_sequencing_symbols: bool,
    /// Whether a sequencing symbol stays in the label field. SSTAB makes that needless.
    has_sequencing_labels: bool,
}

/// A macro, with how many parameters the macros before it have.
type Macro<'a> = (&'a Definition, usize);

pub(super) fn compare(build: &Build, rows: &[(String, Span)]) -> Findings {
    let definitions = &build.expansion().definitions;
    let macros: Vec<Macro> = definitions
        .iter()
        .scan(0, |before, it| Some((&**it, std::mem::replace(before, *before + it.parameters.len()))))
        .collect();
    let size = definitions.iter().map(|definition| definition.rows.len()).sum::<usize>().max(rows.len());
    let readings = readings(build, rows, true);
    let extra =
        "the MDT holds each body and its `MEND`, in some books after its prototype, but not `MACRO` or open code";
    let findings = pairs(styles(&macros, rows), &readings).map(|(style, mine)| {
        let layout = MdtLayout {
            book: if style.prototype == Prototype::Absent { Book::Dhamdhere } else { Book::Beck },
            base: 1,
            has_declarations: style.has_declarations,
        };
        let rows: Vec<(Macro, MdtRow)> =
            macros.iter().flat_map(|it| layout.rows_of(it.0).map(|row| (*it, row))).collect();
        let expected = |(owner, row): &(Macro, MdtRow)| Expected {
            text: row.row.map_or_else(|| style.prototype_text(build, *owner), |row| style.row_text(*owner, row)),
            line: row.line(),
            source: row.line(),
        };
        let right: Vec<Expected> = rows.iter().map(expected).collect();
        let mut findings =
            compare_statements(build, mine, &right, |at| style.reason(rows[at].0, rows[at].1.row), extra);
        findings.check_indices(mine.rows.iter().map(|(text, line)| (split_index(text).0, *line)));
        findings.assuming(style.assumptions())
    });
    best_of_first(4 * size, findings)
}

/// The styles that differ for these macros. Those nearest to the book that `rows` seem to follow come first.
fn styles(macros: &[Macro], rows: &[(String, Span)]) -> Vec<Style> {
    use Prototype::*;
    let uses = |sign: &str| rows.iter().filter(|(text, _)| text.contains(sign)).count();
    let signs = [(Book::Dhamdhere, "(P"), (Book::Beck, "?"), (Book::Donovan, "#")];
    let book = signs.into_iter().min_by_key(|(_, sign)| Reverse(uses(sign))).map_or(Book::Dhamdhere, |(book, _)| book);
    let definitions = macros.iter().map(|(definition, _)| *definition);
    let has = |test: fn(&Definition) -> bool| definitions.clone().any(test);
    let choice = |matters: bool, usual: bool| if matters { vec![usual, !usual] } else { vec![usual] };

    let (is_coded, has_symbols) = (book == Book::Dhamdhere, has(|it| !it.sequencing.is_empty()));
    let mut prototypes = vec![Absent, AsDeclared, Numbered, NameOnly, AsTyped];
    if has(|it| it.parameters.iter().any(|(_, parameter)| parameter.default.is_some())) {
        prototypes.extend([NumberedWithDefaults, WithoutDefaults]);
    }
    let mut styles = Vec::new();
    for (numbering, prototype) in pairs(Numbering::all(definitions.clone()), prototypes) {
        let of_variables = pairs(
            choice(has(|it| it.rows.iter().any(Row::is_declaration)), true),
            choice(has(|it| it.variables().next().is_some()), is_coded),
        );
        let of_symbols: Vec<_> = pairs(choice(has_symbols, is_coded), choice(has_symbols, true)).collect();
        for ((has_declarations, codes_variables), (codes_sequencing_symbols, has_sequencing_labels)) in
            pairs(of_variables, of_symbols)
        {
            styles.push(Style {
                book,
                numbering,
                prototype,
                has_declarations,
                codes_variables,
                codes_sequencing_symbols,
                has_sequencing_labels,
            });
        }
    }
    styles.sort_by_cached_key(|style| style.assumptions().count());
    styles
}

impl Style {
    /// The points in which it differs from its book.
    fn assumptions(self) -> impl Iterator<Item = &'static str> {
        let is_dhamdhere = self.book == Book::Dhamdhere;
        let clauses = [
            (is_dhamdhere && self.prototype != Prototype::Absent, "your MDT stores each prototype"),
            (!is_dhamdhere && self.prototype == Prototype::Absent, "your MDT stores no prototype"),
            (
                !matches!(self.prototype, Prototype::Absent | Prototype::AsDeclared),
                "a prototype is stored in a form of your own",
            ),
            (!self.has_declarations, "`LCL` and `GBL` are not stored"),
            (is_dhamdhere && !self.codes_variables, "variables keep their names"),
            (is_dhamdhere && !self.codes_sequencing_symbols, "sequencing symbols keep their names"),
            (!self.has_sequencing_labels, "SSTAB alone says which row a sequencing symbol labels"),
        ];
        holding(clauses).chain(self.numbering.assumptions())
    }

    /// What stands for a name, unless the name itself is stored.
    fn spelling(self, (definition, before): Macro, reference: Reference) -> Option<String> {
        let base = self.numbering.base;
        match reference {
            Reference::Parameter(index) => {
                let number = self.numbering.number(index, label_of(definition), before);
                Some(match self.book {
                    Book::Dhamdhere => format!("(P,{number})"),
                    Book::Beck => format!("?{number}"),
                    Book::Donovan => format!("#{number}"),
                })
            }
            Reference::Variable(index) => self.codes_variables.then(|| format!("(E,{})", index + base)),
            Reference::Sequencing(index) => self.codes_sequencing_symbols.then(|| format!("(S,{})", index + base)),
        }
    }

    fn row_text(self, owner: Macro, row: &Row) -> String {
        let [label, operation, operands] = row.fields(|reference| self.spelling(owner, reference));
        let symbol = row
            .references()
            .next()
            .filter(|(_, first)| matches!(first, Reference::Sequencing(_)) && !self.has_sequencing_labels);
        let symbol = symbol.map(|(name, reference)| self.spelling(owner, reference).unwrap_or(name.to_string()));
        [symbol.and_then(|symbol| label.strip_prefix(&symbol)).unwrap_or(&label), &operation, &operands].join(" ")
    }

    fn prototype_text(self, build: &Build, owner @ (definition, _): Macro) -> String {
        let parameter = |index: usize| {
            let number = || self.spelling(owner, Reference::Parameter(index)).unwrap_or_default();
            match (self.prototype, &definition.parameters[index].default) {
                (Prototype::WithoutDefaults, _) => definition.parameter_spelling(index),
                (Prototype::NumberedWithDefaults, Some(default)) => format!("{}={default}", number()),
                _ => number(),
            }
        };
        let label = label_of(definition);
        match self.prototype {
            Prototype::AsDeclared if definition.notation == Notation::Pattern => {
                format!("PATTERN {}", definition.prototype)
            }
            Prototype::AsDeclared | Prototype::Absent => definition.prototype.clone(),
            Prototype::AsTyped => build.sources().files.text(definition.prototype_line).to_string(),
            Prototype::NameOnly => definition.name.to_string(),
            _ => {
                let others: Vec<String> = (0..label.unwrap_or(definition.parameters.len())).map(parameter).collect();
                format!("{} {} {}", label.map(parameter).unwrap_or_default(), definition.name, others.join(","))
            }
        }
    }

    fn reason(self, owner @ (definition, _): Macro, row: Option<&Row>) -> String {
        let Some(row) = row else { return "this layout stores each prototype before its body".to_string() };
        let stored = row.references().filter_map(|(name, reference)| {
            let kind = match reference {
                Reference::Parameter(_) => "parameter",
                Reference::Variable(_) => "variable",
                Reference::Sequencing(_) => "sequencing symbol",
            };
            Some(format!("the {kind} `{name}` is {}", self.spelling(owner, reference)?))
        });
        match stored.take(8).collect::<Vec<_>>().join(", ") {
            stored if stored.is_empty() => format!("each line of `{}` is stored, up to its `MEND`", definition.name),
            stored => format!("in `{}`, {stored}", definition.name),
        }
    }
}
