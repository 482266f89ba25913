//! The tables of definitions: three books' views of the one compiled form.

use std::rc::Rc;

use toolchain_machine::table::{Cell, Table};
use toolchain_machine::table_row as row;
use toolchain_macros::{Definition, Notation, Reference, Row};
use toolchain_source::Span;

use crate::{Book, MacroTable, MacroTables};

/// How a book writes the MDT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MdtLayout {
    pub book: Book,
    /// The number of the first row, parameter, variable and sequencing symbol: 0 or 1.
    pub base: usize,
    /// Whether `LCL` and `GBL` are stored.
    pub has_declarations: bool,
}

#[derive(Clone, Copy)]
pub struct MdtRow<'a> {
    pub definition: &'a Definition,
    /// None for the prototype.
    pub row: Option<&'a Row>,
}

impl MdtRow<'_> {
    pub fn line(&self) -> Span {
        self.row.map_or(self.definition.prototype_line, |row| row.line)
    }
}

impl MdtLayout {
    pub fn new(book: Book, base: usize) -> MdtLayout {
        MdtLayout { book, base, has_declarations: true }
    }

    /// Beck and Donovan store the prototype; Dhamdhere does not.
    pub fn has_prototypes(self) -> bool {
        self.book != Book::Dhamdhere
    }

    pub fn rows_of(self, definition: &Definition) -> impl Iterator<Item = MdtRow<'_>> {
        let body = definition.rows.iter().filter(move |row| self.has_declarations || !row.is_declaration());
        let rows = self.has_prototypes().then_some(None).into_iter().chain(body.map(Some));
        rows.map(move |row| MdtRow { definition, row })
    }

    /// Each definition with the number of its first row.
    pub fn starts(self, definitions: &[Rc<Definition>]) -> impl Iterator<Item = (&Definition, usize)> {
        definitions.iter().scan(self.base, move |next, definition| {
            let start = *next;
            *next += self.rows_of(definition).count();
            Some((&**definition, start))
        })
    }

    /// Each definition with its pp, kp, ev, mdtp, kpdtp and sstp as Dhamdhere's MNT has them.
    pub fn mnt_entries(self, definitions: &[Rc<Definition>]) -> impl Iterator<Item = (&Definition, [usize; 6])> {
        self.starts(definitions).scan((1, 1), |(kpdtab, sstab), (definition, mdtp)| {
            let (kp, symbols) = (keyword_parameters(definition).count(), definition.sequencing.len());
            let pp = definition.parameters.iter().filter(|(_, parameter)| !parameter.is_label).count() - kp;
            let pointer = |next: &mut usize, count| if count == 0 { 0 } else { std::mem::replace(next, *next + count) };
            let ev = definition.variables().count();
            Some((definition, [pp, kp, ev, mdtp, pointer(kpdtab, kp), pointer(sstab, symbols)]))
        })
    }

    /// The number that a parameter goes by. Donovan keeps 0 for the label.
    pub(crate) fn parameter_number(self, definition: &Definition, index: usize) -> usize {
        let has_label =
            definition.parameters.len().checked_sub(1).is_some_and(|last| definition.parameters[last].is_label);
        match self.book {
            Book::Donovan if definition.parameters[index].is_label => 0,
            Book::Donovan if has_label => index + 1,
            _ => index + self.base,
        }
    }

    /// What stands for a name, unless the book stores the name itself.
    pub fn spelling(self, definition: &Definition, reference: Reference) -> Option<String> {
        Some(match (self.book, reference) {
            (Book::Dhamdhere, Reference::Parameter(index)) => format!("(P,{})", index + self.base),
            (Book::Dhamdhere, Reference::Variable(index)) => format!("(E,{})", index + self.base),
            (Book::Dhamdhere, Reference::Sequencing(index)) => format!("(S,{})", index + self.base),
            (Book::Beck, Reference::Parameter(index)) => format!("?{}", self.parameter_number(definition, index)),
            (Book::Donovan, Reference::Parameter(index)) => format!("#{}", self.parameter_number(definition, index)),
            _ => return None,
        })
    }

    /// The label, operation and operand fields of a row.
    pub fn fields(self, MdtRow { definition, row }: MdtRow) -> [String; 3] {
        if let Some(row) = row {
            return row.fields(|reference| self.spelling(definition, reference));
        }
        let prototype = definition.prototype.as_str();
        if definition.notation == Notation::Pattern {
            return [String::new(), "PATTERN".to_string(), prototype.to_string()];
        }
        let (label, rest) = prototype.split_once(' ').filter(|_| prototype.starts_with('&')).unwrap_or(("", prototype));
        let (name, parameters) = rest.split_once(' ').unwrap_or((rest, ""));
        [label, name, parameters].map(str::to_string)
    }
}

pub(crate) fn keyword_parameters(definition: &Definition) -> impl Iterator<Item = (&str, &str)> {
    definition.parameters.iter().filter_map(|(name, parameter)| Some((name, parameter.default.as_deref()?)))
}

impl<'a> MacroTables<'a> {
    pub(crate) fn definition_table(self, name: MacroTable) -> Table<'a> {
        let MacroTables { base, expansion, .. } = self;
        let book = match name {
            MacroTable::Namtab | MacroTable::Deftab => Book::Beck,
            MacroTable::Mnt | MacroTable::Mdt if self.book == Book::Donovan => Book::Donovan,
            _ => Book::Dhamdhere,
        };
        let layout = MdtLayout::new(book, base);
        let definitions = move || layout.starts(&expansion.definitions);
        let names = move |of: fn(&'a Definition) -> Vec<&'a str>| {
            Table::new(name.kind(), &["macro", "index", "name"], move || {
                definitions().flat_map(move |(definition, _)| {
                    (base..).zip(of(definition)).map(|(index, name)| row![&*definition.name, index, name])
                })
            })
        };
        let defaults = move || {
            definitions()
                .flat_map(|(definition, _)| keyword_parameters(definition).map(move |entry| (definition, entry)))
        };
        let symbols = move || {
            definitions().flat_map(|(definition, start)| {
                definition.sequencing.iter().map(move |(name, row)| (definition, name, row.map(|row| start + row)))
            })
        };
        match name {
            MacroTable::Mnt if book == Book::Donovan => Table::new(name.kind(), &["index", "name", "mdt"], move || {
                definitions().map(move |(definition, start)| row![definition.index + base, &*definition.name, start])
            }),
            MacroTable::Mnt => {
                Table::new(name.kind(), &["name", "pp", "kp", "ev", "mdtp", "kpdtp", "sstp"], move || {
                    let entries = layout.mnt_entries(&expansion.definitions);
                    entries
                        .map(|(definition, numbers)| [row![&*definition.name], numbers.map(Cell::from).into()].concat())
                })
            }
            MacroTable::Namtab => Table::new(name.kind(), &["name", "begin", "end"], move || {
                definitions().map(|(definition, start)| row![&*definition.name, start, start + definition.rows.len()])
            }),
            MacroTable::Mdt | MacroTable::Deftab => Table::new(name.kind(), &["index", "statement"], move || {
                let rows = definitions().flat_map(move |(definition, _)| layout.rows_of(definition));
                (base..).zip(rows).map(move |(index, row)| row![index, Cell::Statement(layout.fields(row))])
            }),
            MacroTable::Pntab => names(|definition| definition.parameters.names().collect()),
            MacroTable::Evntab => names(|definition| definition.variables().map(|(name, _)| name).collect()),
            MacroTable::Ssntab => names(|definition| definition.sequencing.names().collect()),
            MacroTable::Kpdtab => Table::new(name.kind(), &["index", "name", "default"], move || {
                (1_usize..).zip(defaults()).map(|(index, (_, (name, default)))| row![index, name, value(default)])
            }),
            MacroTable::Pdt => Table::new(name.kind(), &["macro", "name", "value"], move || {
                defaults().map(|(definition, (name, default))| row![&*definition.name, name, value(default)])
            }),
            MacroTable::Sstab => Table::new(name.kind(), &["index", "mdt"], move || {
                (1_usize..).zip(symbols()).map(|(index, (_, _, mdt))| row![index, mdt])
            }),
            MacroTable::Sst => Table::new(name.kind(), &["macro", "name", "value"], move || {
                symbols().map(|(definition, name, mdt)| row![&*definition.name, name, mdt])
            }),
            _ => Table::new(name.kind(), &["line", "source"], move || self.lines_outside_definitions()),
        }
    }

    fn lines_outside_definitions(self) -> impl Iterator<Item = Vec<Cell>> {
        let (files, file) = (self.source.files, self.source.file);
        let definitions = self.expansion.definition_lines.iter();
        let mut definitions = definitions.filter(move |(first, _)| first.file == file).peekable();
        (1_usize..).zip(files.lines(file)).filter_map(move |(number, (text, line))| {
            definitions.next_if(|(_, last)| *last < line);
            let is_inside = definitions.peek().is_some_and(|(first, _)| *first <= line);
            (!is_inside && !text.trim().is_empty()).then(|| row![number, files.as_typed(line).trim_end()])
        })
    }
}

fn value(text: &str) -> Cell {
    (&toolchain_macros::Value::Text(text.into())).into()
}
