//! What a question says: its task, the codes that it gives, and the comments above its program.

use std::collections::BTreeSet;

use toolchain_course::Optab;
use toolchain_exercises::Topic;
use toolchain_machine::table::{Phase, Table};
use toolchain_source::Control;
use toolchain_tables::Outcome;

use super::{MODULE_FILES, OPTAB, Question, files};
use crate::Figure;

impl Question {
    /// The name and the text of each file, in the order in which they are linked.
    pub fn files(&self) -> Vec<(String, String)> {
        let (paper, features) = (self.exercise.paper(), self.exercise.choice().map(|names| names.join(",")));
        let again = Control::Exercise { topic: self.topic().name(), machine: paper.name, features, seed: self.seed };
        let names = if self.modules.len() > 1 { MODULE_FILES.map(String::from).to_vec() } else { vec!["FILE".into()] };
        let course = self.solution.build().machine().optab().and_then(|optab| optab.course());
        let course = course.map(|_| ", under the same course").unwrap_or_default();
        let (sign, again, check) = (paper.comment_sign, again.to_string(), self.compare_command(names));
        let heading = format!(
            "{sign} {} To make it again{course}: {}\n{sign} {} To check it: {check}\n{};; machine: {}\n",
            self.task(),
            again.trim_matches('`'),
            self.form_of_answer(),
            sign.to_string().replace(';', ""),
            paper.name
        );
        files(&self.exercise, &self.modules, &heading)
    }

    /// How to type an answer that [`Question::compare_command`] will read.
    pub fn form_of_answer(&self) -> &'static str {
        match self.topic() {
            Topic::Tracing => "Type a line such as `N = 5` for each into answer.txt, and `output = 5` for any output.",
            _ => "Type each table under its name into answer.txt.",
        }
    }

    /// The command that marks an answer, if the program's files have these names.
    pub fn compare_command(&self, files: Vec<String>) -> String {
        let tables = self.asked().iter().map(|table| table.kind.key).collect::<Vec<_>>().join(",");
        Control::Compare { tables, files }.to_string().trim_matches('`').to_string()
    }

    /// What to work out, as a sentence.
    pub fn task(&self) -> String {
        let name = |table: &Table| match Figure::new(table, 1) {
            Figure { key: "expanded", .. } => "the expanded program".to_string(),
            Figure { key: "ic1" | "code", subtitle, .. } => format!("the {subtitle}"),
            Figure { name, .. } if name.contains(char::is_lowercase) => format!("the {}", name.to_lowercase()),
            Figure { name, .. } => name.to_string(),
        };
        let names: Vec<String> = self.asked().iter().map(name).collect();
        let tables = match &names[..] {
            [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
            _ => names.concat(),
        };
        let build = self.solution.build();
        let address = build.settings().load_address_for(build.machine()).ok().flatten();
        match self.topic() {
            Topic::Linking => {
                let place = address.map_or("its own start".to_string(), |it| build.machine().address_text(it));
                format!("Link the second module after the first, which is loaded at {place}. Work out {tables}.")
            }
            Topic::Tracing => {
                let prints = self.asked().iter().flat_map(Table::rows).any(|row| row[0] == Outcome::OUTPUT.into());
                let rest = if prints { "and its output" } else { "in decimal" };
                format!("Trace the run. Give the last value of each variable that it changes, {rest}.")
            }
            _ => format!("Work out {tables}."),
        }
    }

    /// All that a student would otherwise have to look up, in a few sentences.
    pub fn codes(&self) -> String {
        let (build, mut sentences) = (self.solution.build(), Vec::new());
        for table in self.tables(self.exercise.task().given).iter().filter(|table| table.kind.key == OPTAB) {
            let (Figure { name, rows, .. }, operands) =
                (Figure::new(table, usize::MAX), build.program().operand_codes());
            sentences
                .extend(list(&format!("{name} ({})", table.columns.join(", ")), rows.iter().map(|row| row.join(" "))));
            sentences.extend(list("Operands", operands.iter().map(|(name, code)| format!("{name} {code}"))));
        }
        let (characters, has_code) =
            (self.characters(), |table: &Table| table.kind.phase == Phase::PassTwo || table.kind.key == "littab");
        if !characters.is_empty() && self.asked().iter().any(has_code) {
            let bytes = build.program().processor().bytes_of_text(&String::from_iter(&characters));
            sentences
                .extend(list("Characters", characters.iter().zip(bytes).map(|(it, byte)| format!("{it} {byte:02X}"))));
        }
        let (machine, hint) = (build.machine(), self.exercise.task().hint);
        let implies = |optab: &Optab| optab.listed().any(|(_, row)| optab[row].implied.is_some());
        if machine.optab().is_some_and(implies) && !sentences.is_empty() {
            sentences.push("An operand that a statement leaves out is not in the IC, and is 0 in a word.".into());
        }
        if self.topic() != Topic::Macros && machine.linker().is_some_and(|linker| linker.counts_in_decimal) {
            sentences.push("Addresses are decimal.".into());
        }
        sentences.extend((!hint.is_empty()).then(|| hint.to_string()));
        sentences.join(" ")
    }

    /// Those of its constants such as `C'EOF'`.
    fn characters(&self) -> BTreeSet<char> {
        let lines = self.modules.iter().flat_map(|module| &module.lines);
        lines.filter_map(|(line, _)| line.split_once("C'")?.1.strip_suffix('\'')).flat_map(str::chars).collect()
    }
}

/// A sentence, if there are any items. No line breaks within an item.
fn list(lead: &str, items: impl Iterator<Item = String>) -> Option<String> {
    let items: Vec<String> = items.map(|item| item.replace(' ', "\u{a0}")).collect();
    (!items.is_empty()).then(|| format!("{lead}: {}.", items.join("; ")))
}
