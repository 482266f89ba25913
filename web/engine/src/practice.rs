//! An exercise that the page sets: its program, its blank tables with their marks, and what each slip goes back to.

use serde::{Deserialize, Serialize};
use toolchain_exercises::{Topic, VERSION};
use toolchain_grading::AnswerKey;
use toolchain_handouts::{Figure, Question};
use toolchain_pipeline::Settings;
use toolchain_source::{as_sentence, printable};
use tsify::Tsify;

use crate::Outcome;
use crate::choices::BookName;
use crate::course::NamedText;
use crate::exercise::{Attempt, Entry, Exercise};
use crate::project::Project;
use crate::solution::Sheet;

/// No table of an exercise comes near it.
const MOST_ROWS: usize = 200;

/// What names one variant of an exercise, in a link and in the browser's storage.
#[derive(Clone, Debug, Deserialize, Serialize, PartialEq, Tsify)]
pub struct Recipe {
    /// That of the generator.
    version: u32,
    topic: String,
    /// If it is empty, the course decides.
    machine: String,
    /// If there are none, it has the usual ones.
    features: Vec<String>,
    /// It is text, because a number of JavaScript cannot hold every seed.
    seed: String,
}

#[derive(Deserialize, Tsify)]
pub struct Work {
    recipe: Recipe,
    /// What is typed, for the key of each table.
    answers: Vec<(String, Vec<Entry>)>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Practice {
    task: String,
    features: Vec<FeatureChoice>,
    files: Vec<NamedText>,
    /// So many lines of the first file are comments for the command line.
    heading_lines: usize,
    /// Whose macro tables are asked for.
    book: BookName,
    numbers_lines: bool,
    codes: String,
    given: Vec<Sheet>,
    tables: Vec<Exercise>,
    slips: Vec<Slip>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct FeatureChoice {
    name: &'static str,
    is_chosen: bool,
    /// The exercise cannot do without it, or another chosen feature rests on it.
    is_fixed: bool,
}

/// A cell that is wrong, and does not just follow from another.
#[derive(Serialize, Tsify)]
struct Slip {
    table: &'static str,
    row: usize,
    column: usize,
    features: Vec<&'static str>,
    /// The statement that it goes back to.
    line: Option<FileLine>,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq, Tsify)]
pub struct FileLine {
    /// Its place among the files that are linked.
    pub(crate) file: usize,
    pub(crate) number: usize,
}

impl Recipe {
    /// Only the settings and the course of `project` count.
    fn read(&self, project: &Project) -> Outcome<(toolchain_exercises::Exercise, u64, Settings)> {
        let sentence = |clause: String| printable(&as_sentence(&clause)).into_owned();
        if self.version != VERSION {
            return Err(format!(
                "This exercise is of version {}, and this page sets only version {VERSION}.",
                self.version
            ));
        }
        let mut project = project.clone();
        project.settings.machine = Some(self.machine.clone()).filter(|name| !name.is_empty());
        let (settings, topics) =
            (project.settings()?, Topic::ALL.iter().map(|it| it.name()).collect::<Vec<_>>().join(", "));
        let topic = Topic::named(&self.topic)
            .ok_or(sentence(format!("`{}` is no topic; the topics are {topics}", self.topic)))?;
        let seed =
            self.seed.parse().map_err(|_| sentence(format!("the seed `{}` is not a whole number", self.seed)))?;
        let usual = Question::exercise(topic, &settings).map_err(sentence)?;
        let features: Vec<&str> = self.features.iter().map(String::as_str).collect();
        let exercise = if features.is_empty() { usual } else { usual.with(&features).map_err(sentence)? };
        Ok((exercise, seed, settings))
    }

    /// The one spelling that all recipes for this variant share.
    pub(crate) fn settled(&self, project: &Project) -> Outcome<Recipe> {
        let (exercise, seed, _) = self.read(project)?;
        Ok(Recipe {
            version: VERSION,
            topic: exercise.topic().name().into(),
            machine: exercise.paper().name.into(),
            features: exercise.choice().into_iter().flatten().map(String::from).collect(),
            seed: seed.to_string(),
        })
    }
}

pub(crate) fn practise(project: &Project, Work { recipe, answers }: &Work) -> Outcome<Practice> {
    let (exercise, seed, settings) = recipe.read(project)?;
    let question = Question::new(&exercise, seed, &settings).map_err(|clause| as_sentence(&clause))?;
    let (build, mut tables, mut slips) = (question.solution().build(), Vec::new(), Vec::new());
    let sources = build.sources();
    let optional = || exercise.features().iter().copied().filter(|name| !exercise.always_has(name));
    for table in question.asked() {
        let entries = answers.iter().filter(|(key, _)| key == table.kind.key).flat_map(|(_, entries)| entries.clone());
        let key =
            AnswerKey::of_tables(&[table.kind.key], sources.clone(), build.settings()).in_book(Some(question.book()));
        let blank = Exercise::new(
            &table,
            &key,
            &Attempt::leaving_out(&question.idle_columns(&table), entries.collect()),
            MOST_ROWS,
        )?;
        let blank = blank.trimmed(Figure::of_statements(&table, build, MOST_ROWS));
        for field in blank.fields.iter().filter(|field| field.mark == "wrong") {
            let blame = question.blame(&field.reason, field.source);
            let features = match exercise.topic() {
                // Any statement of a run may have led to a wrong value.
                Topic::Tracing => optional().collect(),
                _ => blame.iter().flat_map(|blame| blame.features.clone()).collect(),
            };
            let line = blame.and_then(|blame| {
                let file = sources.programs().position(|file| file == blame.line.file)?;
                Some(FileLine { file, number: sources.files.line_number(blame.line) })
            });
            slips.push(Slip { table: table.kind.key, row: field.row, column: field.column, features, line });
        }
        tables.push(blank);
    }
    let choice = |name: &'static str| {
        let others: Vec<&str> = exercise.features().iter().copied().filter(|other| *other != name).collect();
        let is_fixed = exercise.with(&others).is_ok_and(|without| without.features().contains(&name));
        FeatureChoice { name, is_chosen: exercise.features().contains(&name), is_fixed }
    };
    Ok(Practice {
        task: question.task(),
        features: exercise.offered().into_iter().map(choice).collect(),
        files: question.files().into_iter().map(|(name, text)| NamedText { name, text }).collect(),
        heading_lines: Question::HEADING_LINES,
        book: question.book().into(),
        numbers_lines: question.numbers_lines(),
        codes: question.codes(),
        given: question.given().into_iter().map(Sheet::from).collect(),
        tables,
        slips,
    })
}

#[cfg(test)]
mod tests {
    use toolchain_pipeline::MACHINES;

    use super::*;

    fn recipe(topic: &str, machine: &str, features: &[&str]) -> Recipe {
        let features = features.iter().map(|name| name.to_string()).collect();
        Recipe { version: 1, topic: topic.into(), machine: machine.into(), features, seed: "7".into() }
    }

    /// Types the key into each field, after `change` has seen its table, its column and its text.
    fn answered(recipe: &Recipe, change: impl Fn(&str, &str, &str) -> String) -> Practice {
        let project = Project::of("");
        let ((exercise, seed, settings), work) =
            (recipe.read(&project).unwrap(), Work { recipe: recipe.clone(), answers: Vec::new() });
        let (question, empty) =
            (Question::new(&exercise, seed, &settings).unwrap(), practise(&project, &work).unwrap());
        let answer = |(table, blank): (_, &Exercise)| {
            let Figure { key, columns, rows, .. } = Figure::new(&table, MOST_ROWS);
            let entry = |field: &crate::exercise::Field| {
                let (column, row) =
                    (blank.sheet.columns[field.column].name, &rows[field.row + rows.len() - blank.row_keys.len()]);
                let text = &row[columns.iter().position(|it| it.name == column).unwrap()];
                Entry { row: blank.row_keys[field.row].clone(), column: column.into(), text: change(key, column, text) }
            };
            (key.to_string(), blank.fields.iter().map(entry).collect())
        };
        let answers = question.asked().into_iter().zip(&empty.tables).map(answer).collect();
        practise(&project, &Work { answers, ..work }).unwrap()
    }

    #[test]
    fn the_key_is_right_in_every_field_of_every_exercise() {
        for (machine, topic) in MACHINES
            .iter()
            .flat_map(|it| it.names())
            .flat_map(|name| Topic::ALL.iter().map(move |it| (name, it.name())))
        {
            for features in [&[][..], &["all"]] {
                let practice = answered(&recipe(topic, machine, features), |_, _, text| text.into());
                for Exercise { sheet, fields, .. } in &practice.tables {
                    let marks: Vec<_> =
                        fields.iter().filter(|it| it.mark != "right").map(|it| (it.row, &it.reason)).collect();
                    assert!(!fields.is_empty() && marks.is_empty(), "{} of {topic} on {machine}: {marks:?}", sheet.key);
                    assert!(sheet.rows.iter().all(|row| row.len() >= sheet.columns.len()));
                }
            }
        }
    }

    #[test]
    fn a_slip_goes_back_to_the_statement_that_was_misjudged_and_not_to_its_own_row() {
        let recipe = recipe("pass1", "dhamdhere", &["ds"]);
        let text = answered(&recipe, |_, _, text| text.into()).files.remove(0).text;
        let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split_whitespace().collect()).collect();
        let area = lines.iter().position(|words| words[1..].starts_with(&["DS"])).unwrap();
        let (start, size): (usize, usize) = (lines[3][1].parse().unwrap(), lines[area][2].parse().unwrap());
        // The student counts one word for the first `DS`, so every later address is too low.
        let practice = answered(&recipe, |table, column, text| match text.parse::<usize>() {
            Ok(address) if (table, column) == ("symtab", "address") && address > start + area - 4 => {
                (address + 1 - size).to_string()
            }
            _ => text.into(),
        });
        let [slip] = &practice.slips[..] else { panic!("{} slips", practice.slips.len()) };
        assert_eq!((&slip.features[..], slip.line), (&["ds"][..], Some(FileLine { file: 0, number: area + 1 })));
    }

    #[test]
    fn a_slip_counts_against_the_feature_that_it_shows() {
        let missed = |recipe: Recipe, table: &str, is_wrong: fn(&str) -> bool| {
            let practice =
                answered(&recipe, |own, _, text| if own == table && is_wrong(text) { "7".into() } else { text.into() });
            practice.slips.iter().flat_map(|slip| slip.features.clone()).collect::<Vec<_>>()
        };
        // These are a store with the bit b, and every argument.
        assert_eq!(missed(recipe("pass2", "sicxe", &["base"]), "listing", |code| code.starts_with("0F4")), ["base"]);
        assert!(missed(recipe("macros", "dhamdhere", &["keyword"]), "aptab", |_| true).contains(&"keyword"));
    }

    #[test]
    fn a_recipe_is_settled_or_refused() {
        let settled = |recipe: Recipe| recipe.settled(&Project::of(""));
        assert_eq!(settled(recipe("PASS1", "", &["ltorg"])), Ok(recipe("pass1", "dhamdhere", &["literals", "ltorg"])));
        assert!(settled(Recipe { version: 2, ..recipe("pass1", "", &[]) }).unwrap_err().contains("version 2"));
        assert!(settled(recipe("pass3", "", &[])).unwrap_err().contains("no topic"));
    }
}
