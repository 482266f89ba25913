//! The worked solution, as data for the page and as files to download.

use serde::{Deserialize, Serialize};
use toolchain_handouts::{Figure, Working};
use toolchain_pipeline::{Build, Goal};
use toolchain_stepper::STEPS;
use toolchain_tables::{Book, Format, Solution, Wanted, sections};
use tsify::Tsify;

use crate::Outcome;
use crate::project::Project;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Worked {
    sections: Vec<Section>,
    /// If there are any, some tables are incomplete.
    errors: usize,
    /// Why rows are missing, if they are.
    shortfall: Option<String>,
}

#[derive(Serialize, Tsify)]
struct Section {
    heading: &'static str,
    tables: Vec<Sheet>,
    /// The names of the tables that have no rows.
    empty: Vec<String>,
}

/// The first rows of a table, as text.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Sheet {
    pub(crate) key: &'static str,
    name: &'static str,
    subtitle: &'static str,
    pub(crate) columns: Vec<Column>,
    /// A cell past the last column holds the messages about its row.
    pub(crate) rows: Vec<Vec<String>>,
    pub(crate) row_count: usize,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Column {
    pub(crate) name: &'static str,
    is_right_aligned: bool,
}

#[derive(Clone, Copy, Deserialize, Tsify)]
pub enum Download {
    Text,
    Markdown,
    Csv,
    Json,
    Html,
    Object,
}

pub(crate) fn solve(project: &Project) -> Outcome<Solution> {
    let (sources, settings) = project.prepare()?;
    Solution::new(sources, &settings, &[Wanted::All]).map_err(|error| error.to_string())
}

/// The book and the number of the first row that the tables are drawn with.
pub(crate) fn drawing(solution: &Solution) -> (Option<Book>, usize) {
    let conventions = solution.build().settings().conventions();
    (conventions.book.map(Book::from), conventions.index_base())
}

pub(crate) fn worked(project: &Project, most_rows: usize) -> Outcome<Worked> {
    let solution = solve(project)?;
    let (book, base) = drawing(&solution);
    let (build, tables) = (solution.build(), solution.worked_tables(book, base));
    let sections = sections(&tables).map(|section| Section {
        heading: section.heading,
        tables: section.filled.iter().map(|table| Figure::new(table, most_rows).into()).collect(),
        empty: section.empty,
    });
    Ok(Worked {
        sections: sections.collect(),
        errors: build.diagnostics().error_count(),
        shortfall: solution.shortfall().map(|error| error.message),
    })
}

pub(crate) fn download(project: &Project, download: Download) -> Outcome<Vec<u8>> {
    let format = match download {
        Download::Text => Format::Text,
        Download::Markdown => Format::Markdown,
        Download::Csv => Format::Csv,
        Download::Json => Format::Json,
        Download::Html => return page(project),
        Download::Object => return object_file(project),
    };
    let (solution, mut bytes) = (solve(project)?, Vec::new());
    let (book, base) = drawing(&solution);
    solution.write(format, book, base, &mut bytes).map(|()| bytes).map_err(|error| error.to_string())
}

fn page(project: &Project) -> Outcome<Vec<u8>> {
    let (sources, settings) = project.prepare()?;
    let working = Working::new(sources, &settings, &[Wanted::All, Wanted::One(STEPS)]);
    Ok(working.map_err(|error| error.to_string())?.page(&[]).into_bytes())
}

fn object_file(project: &Project) -> Outcome<Vec<u8>> {
    let (sources, mut settings) = project.prepare()?;
    settings.linking.leaves_externals_open = true;
    let build = Build::new(sources, &settings, Goal::Program, &mut ());
    match build.diagnostics().first_error() {
        Some(error) => Err(format!("A program with errors has no object file. The first: {}.", build.summary(error))),
        None => Ok(build.program().object_text().into_bytes()),
    }
}

impl From<Figure> for Sheet {
    fn from(Figure { key, name, subtitle, columns, rows, row_count, .. }: Figure) -> Sheet {
        let columns =
            columns.iter().map(|it| Column { name: it.name, is_right_aligned: it.is_right_aligned }).collect();
        Sheet { key, name, subtitle, columns, rows, row_count }
    }
}

#[cfg(test)]
mod tests {
    use toolchain_examples::LINKED_PAIRS;

    use super::*;

    fn rows_of(project: &Project, key: &str) -> Option<Vec<Vec<String>>> {
        let worked = worked(project, 200).unwrap();
        assert_eq!(worked.errors, 0);
        worked.sections.into_iter().flat_map(|it| it.tables).find(|sheet| sheet.key == key).map(|sheet| sheet.rows)
    }

    #[test]
    fn object_files_link_as_their_sources_do() {
        let object = |project: &Project| String::from_utf8(object_file(project).unwrap()).unwrap();
        for pair @ [main, module] in LINKED_PAIRS {
            let (whole, [first, second]) = (Project::of_pair(pair), [main, module].map(|it| Project::of(it.source)));
            let memory = rows_of(&whole, "memory").unwrap();
            for project in [
                Project::of(&object(&whole)),
                Project::of(&object(&first)).and("q.asm", module.source),
                first.and("q.obj", &object(&second)),
            ] {
                assert_eq!(rows_of(&project, "memory").unwrap(), memory, "{}", main.name);
            }
        }
    }

    #[test]
    fn each_machine_takes_its_own_setting_for_the_load_address() {
        for (program, first) in [
            ("START 100 | STOP | END", "320"),
            ("P START 0 |  USING *,15 |  BR 14 |  END", "320"),
            ("P START 0 |  RSUB |  END", "5BC0"),
        ] {
            let mut project = Project::of(program);
            project.settings.load_address = Some(0x5BC0);
            assert_eq!(rows_of(&project, "memory").is_some(), first == "5BC0");
            project.settings.origin = Some(320);
            assert_eq!(rows_of(&project, "memory").unwrap()[0][0].trim_start_matches('0'), first);
        }
    }

    #[test]
    fn a_setting_makes_an_object_file_that_can_be_moved() {
        let mut project = Project::of("START 100 | PRINT N | STOP | N DC 1 | END");
        project.settings.relocatable = Some(true);
        let mut moved = Project::of(&String::from_utf8(object_file(&project).unwrap()).unwrap());
        moved.settings.origin = Some(500);
        assert!(rows_of(&moved, "memory").unwrap()[0][1].ends_with("502"));
    }
}
