//! All that the first two stages narrate, as the working that an exam answer shows.

use toolchain_machine::table::{Phase, Table, TableKind};
use toolchain_machine::table_row as row;
use toolchain_source::{Code, Diagnostic, Span};

use crate::stages::Stage;
use crate::{StageName, Stepper};

pub const STEPS: TableKind = TableKind::new("steps", Phase::Stepping, "STEPS (what each step does)");

/// No one reads more of a stage, and a step of a long program takes longer to tell.
const MOST_STEPS: u64 = 10_000;

struct Step {
    stage: StageName,
    is_of_linker: bool,
    /// The position of its stage once it has been taken.
    number: u64,
    line: Option<Span>,
    text: String,
}

impl Stepper {
    /// A program without macros has nothing to tell of its expansion.
    fn steps(&self) -> impl Iterator<Item = Step> {
        let has_macros = !self.build().expansion().definitions.is_empty() || !self.build().map().calls.is_empty();
        let applies =
            move |stage: &StageName| self.obstacle(*stage).is_none() && (has_macros || *stage != StageName::Expand);
        let of_assembler = self.build().program().assembly_replay().assembly_step_count() as u64;
        [StageName::Expand, StageName::Assemble].into_iter().filter(applies).flat_map(move |stage| {
            let mut copy: Box<dyn Stage> = self.fresh(stage);
            std::iter::from_fn(move || {
                copy.step().ok().filter(|()| copy.position() <= MOST_STEPS)?;
                let (number, line, text) = (copy.position(), copy.last_line(), copy.narration());
                Some(Step {
                    stage,
                    is_of_linker: stage == StageName::Assemble && number > of_assembler,
                    number,
                    line,
                    text,
                })
            })
        })
    }

    /// It has a column for the file only if the program has several.
    pub fn steps_table(&self) -> Table<'_> {
        let (files, has_files) = (&self.build().sources().files, self.build().sources().all().nth(1).is_some());
        let row = move |Step { stage, is_of_linker, number, line, text }| {
            let stage = if is_of_linker { "link".to_string() } else { stage.title().to_lowercase() };
            let mut cells = row![stage, number as usize, line.map(|line| files.line_number(line)), text];
            cells.splice(2..2, has_files.then(|| line.map(|line| files.get(line.file).name()).into()));
            cells
        };
        let columns: &[&str] =
            if has_files { &["stage", "step", "file", "line", "text"] } else { &["stage", "step", "line", "text"] };
        Table::new(STEPS, columns, move || self.steps().map(row))
    }

    /// The error to give after that table, if it lacks rows.
    pub fn steps_shortfall(&self) -> Option<Diagnostic> {
        let (message, stages) =
            ("a stage is past the limit of 10,000 steps, so its later ones are missing", self.stages());
        let is_cut = stages.expand.step_count().max(stages.assemble.step_count()) > MOST_STEPS;
        is_cut.then(|| Diagnostic::unplaced(Code::PastLimit, message))
    }

    /// The stage and the position at which a table of `phase` gets what stems from `line`, or else its first row.
    pub fn place_of(&self, phase: Phase, line: Option<Span>) -> (StageName, u64) {
        let is_of_phase = |step: &Step| match phase {
            Phase::Definitions | Phase::Calls => step.stage == StageName::Expand,
            Phase::PassOne | Phase::PassTwo => step.stage == StageName::Assemble && !step.is_of_linker,
            _ => phase == Phase::Loading && step.is_of_linker,
        };
        let steps: Vec<Step> = self.steps().filter(is_of_phase).collect();
        let mut of_line = steps.iter().filter(|step| line.is_some() && step.line == line);
        // The assembler comes to each statement twice.
        let step = if phase == Phase::PassTwo { of_line.next_back() } else { of_line.next() };
        step.or(steps.first()).map_or((StageName::Run, 0), |step| (step.stage, step.number))
    }
}
