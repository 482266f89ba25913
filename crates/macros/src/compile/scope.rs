//! The names that a body can use.

use std::ops::Range;

use toolchain_lexer::{Argument, Arguments, Blanks, Names, is_name};
use toolchain_source::Code;

use crate::Value;
use crate::definition::{Definition, Reference, Slot, Variable};
use crate::problem::Problem;
use crate::vocabulary::{Directive, Statement};

/// The variables that outlive a call.
#[derive(Default)]
pub(crate) struct SharedVariables {
    pub(crate) values: Vec<Value>,
    globals: Names<Slot>,
}

impl SharedVariables {
    fn new_slot(values: &mut Vec<Value>) -> Slot {
        values.push(Value::Number(0));
        Slot::Shared(values.len() as u32 - 1)
    }

    fn global(&mut self, name: &str) -> Slot {
        let index = self.globals.intern(name, || Self::new_slot(&mut self.values));
        self.globals[index]
    }
}

/// The names that a statement declares or assigns to.
pub(super) fn declared_by(text: &str, statement: &Statement) -> Vec<Argument> {
    let mut operands = Arguments::new(text, statement.fields.operands.clone(), Blanks::Separate);
    let label = &text[statement.fields.label.clone()];
    match statement.directive {
        Some(Directive::Lcl | Directive::Gbl) => operands.filter(|name| !name.text.is_empty()).collect(),
        Some(Directive::Irp) => operands.next().into_iter().collect(),
        Some(Directive::Set) if label.starts_with('&') => {
            vec![Argument { text: label.into(), range: statement.fields.label.clone() }]
        }
        _ => Vec::new(),
    }
}

pub(super) fn without_ampersand(name: &str) -> &str {
    name.strip_prefix('&').unwrap_or(name)
}

impl Definition {
    pub(super) fn look_up(&self, name: &str) -> Option<(Reference, Slot)> {
        if let Some(index) = self.parameters.position(name) {
            return Some((Reference::Parameter(index), Slot::Local(index as u32)));
        }
        self.variables.position(name).map(|index| (Reference::Variable(index), self.variables[index].slot))
    }

    pub(super) fn is_bare(&self, reference: Reference) -> bool {
        match reference {
            Reference::Parameter(index) => self.parameters[index].is_bare,
            Reference::Variable(index) => self.variables[index].is_bare,
            Reference::Sequencing(_) => false,
        }
    }

    /// Enters a name that `directive` declares or assigns to in EVNTAB.
    pub(super) fn declare(
        &mut self,
        directive: Directive,
        written: &Argument,
        shared: &mut SharedVariables,
        is_open_code: bool,
    ) -> Result<(), Problem> {
        let name = without_ampersand(&written.text);
        let is_declaration = matches!(directive, Directive::Lcl | Directive::Gbl);
        let bad = |range: &Range<usize>, message| Problem::new(Code::BadExpansionStatement, range.clone(), message);
        if self.parameters.position(name).is_some() {
            let problem = bad(&written.range, format!("`{}` is already a parameter", written.text));
            return if is_declaration { Err(problem.help("give the variable another name")) } else { Ok(()) };
        }
        if !is_name(name) || name.eq_ignore_ascii_case("SYSNDX") {
            return Err(bad(&written.range, format!("`{}` cannot be a variable", written.text))
                .help("a variable is `&` and a name of your own, such as `&COUNT`"));
        }
        let local = Slot::Local((self.parameters.len() + self.variables.len()) as u32);
        let index = self.variables.intern(name, || Variable {
            slot: if is_open_code { SharedVariables::new_slot(&mut shared.values) } else { local },
            is_bare: is_declaration && name == written.text,
        });
        if directive == Directive::Gbl {
            self.variables[index].slot = shared.global(name);
        }
        Ok(())
    }
}
