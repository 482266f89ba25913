//! The assembler's tables.

use toolchain_assembler::{Base, Content, Incomplete, Operation, Word};
use toolchain_source::StatementId;

use crate::table::row;
use crate::{Cell, Name, Table, Variant, View};

impl<'a> View<'a> {
    pub(crate) fn assembler_table(self, name: Name) -> Table<'a> {
        let View { base, program, .. } = self;
        let (assembly, tables) = (&program.assembly, &program.assembly.tables);
        match name {
            Name::Optab => Table::new(name, &["mnemonic", "class", "code"], || {
                Operation::all()
                    .map(|operation| row![operation.name(), operation.class().name(), Cell::Code(operation.code())])
            }),
            Name::Symtab => Table::new(name, &["index", "symbol", "address", "length", "used"], move || {
                (base..).zip(tables.symtab.iter()).map(|(index, (name, symbol))| {
                    row![index, name, symbol.value, symbol.defined.map(|_| symbol.length), symbol.is_used]
                })
            }),
            Name::Littab => Table::new(name, &["index", "literal", "address"], move || {
                let literals = (base..).zip(&tables.littab);
                literals.map(|(index, literal)| row![index, format!("='{}'", literal.value), literal.address])
            }),
            Name::Pooltab => Table::new(name, &["index", "first", "count"], move || {
                (base..).zip(&tables.pooltab).map(move |(index, pool)| row![index, pool.first + base, pool.count])
            }),
            Name::Ic1 | Name::Ic2 => Table::new(name, &["lc", "code"], move || {
                let variant = if name == Name::Ic1 { Variant::One } else { Variant::Two };
                tables.ic.iter().map(move |row| row![row.address(), self.ic_text(row, variant)])
            }),
            Name::Tii => Table::new(name, &["address", "symbol"], move || {
                assembly.tii.iter().map(move |entry| row![assembly.code[entry.word].address, self.awaited(entry)])
            }),
            Name::Code if program.is_object_file => Table::new(name, &["address", "word"], || {
                let object = &assembly.image.object;
                object.words.iter().map(|(address, word)| row![*address, object.digits.listed(*word)])
            }),
            Name::Code => Table::new(name, &["address", "word"], move || {
                assembly.code.iter().map(move |word| row![word.address, self.word_text(word)])
            }),
            Name::Xref => Table::new(name, &["symbol", "defined", "used"], move || self.cross_reference()),
            _ => Table::new(name, &["line", "address", "word", "source", "message"], move || self.listing()),
        }
    }

    /// `+04 1 211`, with underscores for an address that is not known.
    pub fn word_text(self, word: &Word) -> String {
        let digits = self.program.image().object.digits;
        let listed = digits.listed(word.value(digits));
        match word.content {
            Content::Incomplete(_) => {
                format!("{}{}", &listed[..listed.len() - digits.count()], "_".repeat(digits.count()))
            }
            _ => listed,
        }
    }

    /// The symbol or literal that an entry of the TII waits for.
    pub fn awaited(self, entry: &Incomplete) -> String {
        let assembly = &self.program.assembly;
        match (entry.symbol, assembly.row_of(&assembly.code[entry.word]).operand().map(|operand| operand.base)) {
            (Some(symbol), _) => assembly.tables.symtab.name(symbol).to_string(),
            (None, Some(Base::Literal(literal))) => format!("='{}'", assembly.tables.littab[literal as usize].value),
            _ => String::new(),
        }
    }

    /// The number of a statement's line, or of its outermost call's.
    pub fn line_number(self, statement: StatementId) -> usize {
        let map = self.program.map();
        self.program.sources.files.line_number(map.root(map.origin(statement)))
    }

    fn cross_reference(self) -> impl Iterator<Item = Vec<Cell>> {
        let tables = &self.program.assembly.tables;
        let mut uses = Vec::new();
        for row in &tables.ic {
            let symbols = row.operand().into_iter().flat_map(|operand| tables.symbols(operand));
            uses.extend(symbols.map(|symbol| (symbol as u32, self.line_number(row.statement) as u32)));
        }
        uses.sort_unstable();
        uses.dedup();
        let mut uses = uses.into_iter().peekable();
        tables.symtab.iter().zip(0..).map(move |((name, symbol), index)| {
            let lines: Vec<_> = std::iter::from_fn(|| Some(uses.next_if(|(of, _)| *of == index)?.1 as usize)).collect();
            let used = if lines.is_empty() { Cell::Empty } else { Cell::Numbers(lines) };
            row![name, symbol.defined.map(|statement| self.line_number(statement)), used]
        })
    }
}
