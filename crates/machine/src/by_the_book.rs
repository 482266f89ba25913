//! A machine under no course, as a type that needs no value to be made.

use toolchain_course::Optab;
use toolchain_lexer::Fields;
use toolchain_source::{Control, FileId, Files};

use crate::compare::ComparedTable;
use crate::decoding::Decoder;
use crate::syllabus::Syllabus;
use crate::table::TableKind;
use crate::{
    Assembler, BuiltProgram, Devices, Expected, Input, Linker, Machine, Medium, PassOneFiles, SecondPass, Term,
};

/// A machine holds the table of its course. A type with this trait stands for the one that holds the book's table.
pub trait ByTheBook: Sync {
    fn machine(&self) -> &'static dyn Machine;
}

macro_rules! pass_on {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {
        $(fn $name(&self, $($argument: $kind),*) -> $result {
            self.machine().$name($($argument),*)
        })*
    };
}

#[warn(clippy::missing_trait_methods)]
impl<Book: ByTheBook> Machine for Book {
    pass_on! {
        fn names() -> &'static [&'static str];
        fn title() -> &'static str;
        fn optab() -> Option<&'static Optab>;
        fn under(optab: &'static Optab) -> Option<Box<dyn Machine>>;
        fn medium() -> Medium;
        fn devices() -> Option<&dyn Devices>;
        fn has_input_and_output() -> bool;
        fn linker() -> Option<Linker>;
        fn links() -> bool;
        fn heeds(control: &Control) -> bool;
        fn address_text(address: u32) -> String;
        fn dialect() -> &dyn toolchain_macros::Dialect;
        fn split(text: &str) -> Fields;
        fn expected(text: &str, at: usize) -> Expected;
        fn fits(text: &str) -> bool;
        fn is_typical(text: &str) -> bool;
        fn mnemonics() -> Vec<&'static str>;
        fn opening_directive() -> &'static str;
        fn has_star_comments() -> bool;
        fn without_fillers(files: &Files, file: FileId) -> Option<String>;
        fn laid_out(text: &str, is_marked: bool) -> String;
        fn tables() -> &'static [TableKind];
        fn compared_tables() -> &'static [ComparedTable];
        fn syllabus() -> Option<&'static Syllabus>;
        fn decoder() -> Option<&dyn Decoder>;
        fn glossary() -> Vec<Term>;
        fn is_object_file(files: &Files, file: FileId) -> bool;
        fn assembler(input: Input) -> Box<dyn Assembler>;
        fn load(input: Input) -> Box<dyn BuiltProgram>;
        fn second_pass() -> Option<&dyn SecondPass>;
        fn pass_two(input: Input, tables: PassOneFiles) -> Box<dyn BuiltProgram>;
    }
}
