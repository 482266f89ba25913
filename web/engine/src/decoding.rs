//! Taking one instruction apart, as `decode` does.

use serde::{Deserialize, Serialize};
use toolchain_handouts::Figure;
use toolchain_pipeline::Readings;
use toolchain_source::{as_sentence, printable};
use tsify::Tsify;

use crate::Outcome;
use crate::project::Project;
use crate::solution::Sheet;

#[derive(Deserialize, Tsify)]
pub struct TypedWord {
    word: String,
    registers: String,
    memory: String,
}

#[derive(Serialize, Tsify)]
pub struct DecodedWord {
    /// It has a row for each machine that has such an instruction.
    sheet: Sheet,
}

/// Only the settings and the course of `project` count.
pub(crate) fn decode(project: &Project, TypedWord { word, registers, memory }: &TypedWord) -> Outcome<DecodedWord> {
    let readings = Readings::of(word, registers, memory, &project.settings()?);
    let readings = readings.map_err(|reason| printable(&as_sentence(&reason)).into_owned())?;
    Ok(DecodedWord { sheet: Figure::new(&readings.table(), usize::MAX).into() })
}
