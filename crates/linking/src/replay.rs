//! Both passes a step at a time, after the steps of the assembler. A [`Link`] records all that the linker did, so
//! going back only lowers a position.

use std::ops::Range;

use toolchain_machine::pane::{Pane, Place, Row};
use toolchain_machine::{AssemblyReplay, Watched, pane_row as row};
use toolchain_source::{Span, StatementId};

use crate::{Link, Name, Stem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Pass 1 enters the row with this index in the table of names.
    Enter(usize),
    /// These three are steps of pass 2. Each has the index of a module, and then that of a name, a text or a field in it.
    LookUp(usize, usize),
    Load(usize, usize),
    Adjust(usize, usize),
}

/// A machine tells of the steps in the words of its book.
pub trait Narrator {
    type Cell: Copy;

    /// The pass, and the address of the module that the next step works on.
    fn status(&self, pass: u8, module: usize) -> String;

    fn narration(&self, step: Step) -> String;

    fn panes<'a>(&'a self, moment: Moment<'a, Self::Cell>) -> Vec<Pane<'a>>;
}

/// The linker between two steps.
#[derive(Clone, Copy)]
pub struct Moment<'a, Cell> {
    link: &'a Link<Cell>,
    taken: &'a [Step],
    next: Option<Step>,
}

impl<Cell: Copy> Link<Cell> {
    fn steps(&self) -> impl Iterator<Item = Step> {
        let of_pass_two = self.modules.iter().enumerate().flat_map(|(index, module)| {
            let looked_up = (0..module.looked_up.len()).map(move |name| Step::LookUp(index, name));
            let texts = (0..module.texts.len()).map(move |text| Step::Load(index, text));
            looked_up.chain(texts).chain((0..module.fields.len()).map(move |field| Step::Adjust(index, field)))
        });
        (0..self.names.len()).map(Step::Enter).chain(of_pass_two)
    }

    fn module_of(&self, step: Step) -> usize {
        match step {
            Step::Enter(row) => self.names[row].module,
            Step::LookUp(module, _) | Step::Load(module, _) | Step::Adjust(module, _) => module,
        }
    }

    fn stem_of(&self, step: Step) -> Stem {
        match step {
            Step::Enter(row) => self.text_and_stem(&self.names[row]).1,
            Step::LookUp(module, name) => self.modules[module].looked_up[name].1,
            Step::Load(module, text) => self.modules[module].texts[text].stem,
            Step::Adjust(module, field) => self.modules[module].fields[field].stem,
        }
    }

    /// The address at which a step puts cells into memory, and those cells.
    fn stored_by(&self, step: Step) -> Option<(usize, &[Cell])> {
        match step {
            Step::Enter(_) | Step::LookUp(..) => None,
            Step::Load(module, text) => {
                let text = &self.modules[module].texts[text];
                Some((self.moved(module, text.address) as usize, &text.cells))
            }
            Step::Adjust(module, field) => {
                self.patch(module, field).map(|patch| (patch.address as usize, self.before_and_after(patch).1))
            }
        }
    }
}

impl<'a, Cell: Copy> Moment<'a, Cell> {
    pub fn last(&self) -> Option<Step> {
        self.taken.last().copied()
    }

    /// The module that the last step worked on, or else the first.
    pub fn module(&self) -> usize {
        self.last().map_or(0, |step| self.link.module_of(step))
    }

    /// The records of the object modules. `row_of` gives the row that a step works on.
    pub fn records_pane(
        &self,
        title: &'static str,
        length: usize,
        record: impl Fn(usize) -> String + 'a,
        row_of: impl Fn(Step) -> Option<usize>,
    ) -> Pane<'a> {
        let (last, next) = (self.last().and_then(&row_of), self.next.and_then(&row_of));
        let row = move |index| row![record(index)].current_if(next == Some(index)).fresh_if(last == Some(index));
        Pane::new(title, Place::Below, length, row).following(last).following(next)
    }

    /// The names that have been entered so far. `cells` gives the texts of a row.
    pub fn names_pane(&self, title: &'static str, cells: impl Fn(&Name) -> Vec<String> + 'a) -> Pane<'a> {
        let link = self.link;
        let used = self.last().and_then(|step| match step {
            Step::Enter(row) => Some(row),
            Step::LookUp(module, name) => link.row_named(&link.modules[module].looked_up[name].0),
            Step::Load(..) => None,
            Step::Adjust(module, field) => link.row_named(link.modules[module].fields[field].symbol.as_ref()?),
        });
        let row = move |index: usize| Row::new(cells(&link.names[index])).fresh_if(used == Some(index));
        let pane = Pane::new(title, Place::Right, self.taken.len().min(link.names.len()), row);
        pane.gutter(1).expecting(link.names.len()).changed_at(used)
    }

    /// Memory as far as it is loaded, with `width` cells in a row. `texts` gives the two columns of a row.
    pub fn memory_pane(&self, width: usize, texts: impl Fn(u32, &[Option<Cell>]) -> [String; 2] + 'a) -> Pane<'a> {
        // The pane starts where the program does, unless a stray record lies before that.
        let origin = self.link.origins.first().map_or(0, |origin| *origin as usize).min(self.link.memory.len());
        let first = self.link.memory[..origin].iter().position(Option::is_some).unwrap_or(origin) / width * width;
        let (mut memory, mut changed): (_, Range<usize>) = (vec![None; self.link.memory.len() - first], 0..0);
        for step in self.taken {
            let (address, cells) = self.link.stored_by(*step).unwrap_or_default();
            let offset = address.saturating_sub(first);
            memory.iter_mut().skip(offset).zip(cells).for_each(|(place, cell)| *place = Some(*cell));
            changed = offset..offset + cells.len();
        }
        let (length, changed_row) = (memory.len().div_ceil(width), changed.clone().next().map(|offset| offset / width));
        let row = move |index: usize| {
            let own = index * width..memory.len().min((index + 1) * width);
            let [address, cells] = texts((first + own.start) as u32, &memory[own.clone()]);
            row![address, cells].fresh_at(1, changed.start < own.end && own.start < changed.end)
        };
        Pane::new("Memory", Place::Beside, length, row).gutter(1).changed_at(changed_row)
    }
}

/// The steps of an assembler, and then those of the linker.
pub struct Replay<'a, Assembler, Book: Narrator> {
    assembler: Assembler,
    narrator: Book,
    link: &'a Link<Book::Cell>,
    steps: Vec<Step>,
    /// How many of the linker's steps have been taken. There is none while the assembler has steps left.
    taken: Option<usize>,
}

impl<'a, Assembler: AssemblyReplay, Book: Narrator> Replay<'a, Assembler, Book> {
    pub fn new(assembler: Assembler, link: &'a Link<Book::Cell>, narrator: Book) -> Self {
        let taken = (assembler.step_count() == 0).then_some(0);
        Replay { assembler, narrator, link, steps: link.steps().collect(), taken }
    }

    fn own_step(&self, step: usize) -> Option<Step> {
        self.steps.get(step.checked_sub(self.assembler.step_count())?).copied()
    }

    fn last_step(&self) -> Option<Step> {
        self.steps.get(self.taken?.checked_sub(1)?).copied()
    }

    fn next_step(&self) -> Option<Step> {
        self.steps.get(self.taken?).copied()
    }
}

impl<Assembler: AssemblyReplay, Book: Narrator> AssemblyReplay for Replay<'_, Assembler, Book> {
    fn step_count(&self) -> usize {
        self.assembler.step_count() + self.steps.len()
    }

    fn assembly_step_count(&self) -> usize {
        self.assembler.step_count()
    }

    fn statement_of_step(&self, step: usize) -> Option<StatementId> {
        self.own_step(step)
            .map_or_else(|| self.assembler.statement_of_step(step), |it| self.link.stem_of(it).statement())
    }

    fn record_of_step(&self, step: usize) -> Option<Span> {
        self.link.stem_of(self.own_step(step)?).line()
    }

    fn address_of_part(&self, index: usize) -> Option<u32> {
        self.assembler.address_of_part(index)
    }

    fn number_rows_from(&mut self, base: usize) {
        self.assembler.number_rows_from(base);
    }

    fn go_to(&mut self, steps: usize) {
        let of_the_assembler = self.assembler.step_count();
        self.assembler.go_to(steps.min(of_the_assembler));
        self.taken = steps.checked_sub(of_the_assembler).map(|taken| taken.min(self.steps.len()));
    }

    fn watch(&self, name: &str) -> Option<Watched> {
        let watched = self.assembler.watch(name)?;
        Some(Watched { is_fresh: watched.is_fresh && self.last_step().is_none(), ..watched })
    }

    fn status(&self) -> String {
        match (self.next_step(), self.last_step()) {
            (Some(step @ Step::Enter(_)), _) => self.narrator.status(1, self.link.module_of(step)),
            (Some(step), _) => self.narrator.status(2, self.link.module_of(step)),
            (None, Some(_)) => "done".to_string(),
            (None, None) => self.assembler.status(),
        }
    }

    fn narration(&self) -> Option<String> {
        self.last_step().map_or_else(|| self.assembler.narration(), |step| Some(self.narrator.narration(step)))
    }

    fn panes(&self) -> Vec<Pane<'_>> {
        match self.taken.filter(|taken| *taken > 0 || self.assembler.step_count() == 0) {
            Some(taken) => {
                self.narrator.panes(Moment { link: self.link, taken: &self.steps[..taken], next: self.next_step() })
            }
            None => self.assembler.panes(),
        }
    }
}
