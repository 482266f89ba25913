//! Making programs from an outline, whose signs are listed in [`toolchain_machine::paper`].

use crate::course_words::CourseWords;
use crate::holes::Holes;
use crate::random::Random;
use crate::{Generator, Part, Statement};

const SHUFFLED: &str = "shuffled";

pub(crate) struct Drawn {
    pub(crate) statement: Statement,
    /// The first condition of its line, and those of the line's optional parts.
    pub(crate) taught: Vec<&'static str>,
}

/// `facts` are the conditions that hold. Fails with the reason, as a clause, if the course lacks a word that is needed.
pub(crate) fn draw(
    generator: &Generator,
    outline: &'static str,
    facts: &[&str],
    random: Random,
) -> Result<Vec<Drawn>, String> {
    let lines =
        filled_lines(generator, outline, facts, random).ok_or("it lacks an instruction to load, add or store")?;
    let words = CourseWords::of(generator.machine);
    let statements = lines.iter().flat_map(|line| line.text.split('|').map(move |text| (line, text)));
    let drawn = |(line, text): (&Line, &str)| match words.respelt(Statement::read(text, Part::Other)) {
        Ok(statement) => Ok(Drawn { statement, taught: line.taught() }),
        Err(word) => Err(format!("it leaves no instruction that does what the book's `{word}` does")),
    };
    statements.map(drawn).collect()
}

struct Line {
    conditions: &'static str,
    /// The alternative that was drawn, as the outline has it.
    chosen: &'static str,
    text: String,
}

impl Line {
    fn taught(&self) -> Vec<&'static str> {
        let of_parts = self.chosen.split('[').skip(1).filter_map(|part| Some(part.split_once('?')?.0));
        self.conditions.split_whitespace().take(1).chain(of_parts.flat_map(str::split_whitespace)).collect()
    }
}

/// The lines that are kept, in their final order.
fn filled_lines(generator: &Generator, outline: &'static str, facts: &[&str], random: Random) -> Option<Vec<Line>> {
    let hold = |conditions: &str| {
        let is_instruction =
            |name: &str| name.starts_with(char::is_uppercase) && CourseWords::of(generator.machine).has(name);
        let holds = |name: &str| name == SHUFFLED || facts.contains(&name) || is_instruction(name);
        conditions.split_whitespace().all(|it| it.strip_prefix('!').map_or(holds(it), |lack| !holds(lack)))
    };
    let mut holes = Holes::new(generator, random);
    let mut lines = Vec::new();
    for (conditions, text) in outline.lines().filter_map(|line| line.split_once('>')).filter(|(it, _)| hold(it)) {
        let chosen = holes.random.pick(&text.split('~').collect::<Vec<_>>())?;
        lines.push(Line { conditions, chosen, text: holes.fill_more(&with_parts_that(hold, chosen)?)? });
    }
    for neighbours in lines.chunk_by_mut(|one, next| [one, next].iter().all(|line| line.conditions.contains(SHUFFLED)))
    {
        holes.random.shuffle(neighbours);
    }
    Some(lines)
}

/// Keeps the text of each `[conditions? text]` whose conditions hold.
fn with_parts_that(hold: impl Fn(&str) -> bool, line: &str) -> Option<String> {
    let mut parts = line.split('[');
    let mut text = parts.next()?.to_string();
    for part in parts {
        let (inner, rest) = part.split_once(']')?;
        let (conditions, optional) = inner.split_once('?')?;
        text.extend([if hold(conditions) { optional.trim_start() } else { "" }, rest]);
    }
    Some(text)
}
