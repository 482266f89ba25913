//! One side of A4 for each student: the program, what is given, and the tables to fill in or their answers.

use maud::{Markup, html};
use toolchain_source::printable;

use crate::html::{self, Look};
use crate::{Figure, Question, Student};

// These measure what `page.css` draws. Widths are in characters of a table, and heights in its lines.
const PAGE_WIDTH: f64 = 94.0;
/// What is left under the heading and the task.
const PAGE_HEIGHT: f64 = 60.0;
/// So many characters of the codes fit on a line, even in a wide font.
const CODES_IN_A_LINE: usize = 100;
const BLANK_ROW: f64 = 1.38;
/// A caption and the gap above it take this much, and the names of the columns as much as a blank row.
const CAPTION: f64 = 2.2;
const GAP: f64 = 2.0;
/// A wider table gets the whole width of the page.
const WIDEST_IN_A_COLUMN: f64 = 68.0;
/// Handwriting gains from a little more room, where there is some.
const LARGEST_SCALE: f64 = 1.15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Questions,
    Key,
}

/// A file or a table as it is drawn, with the room that it takes.
struct Block {
    markup: Markup,
    width: f64,
    height: f64,
}

impl Block {
    fn of_source(name: &str, lines: &Figure, is_numbered: bool) -> Block {
        const NUMBERS: usize = 6;
        let width = (lines.columns[1].width + if is_numbered { NUMBERS } else { 1 }) as f64;
        Block { markup: html::source(name, lines, is_numbered), width, height: CAPTION + lines.rows.len() as f64 + 0.5 }
    }

    fn of_table(figure: &Figure, look: Look) -> Block {
        // The names of the columns are in smaller type, and a cell has a margin on both sides.
        let column = |it| (html::room_for(it, look) as f64).max(it.name.len() as f64 * html::HEAD_SIZE) + 1.8;
        let row = if look == Look::Blank { BLANK_ROW } else { 1.0 };
        let caption = (figure.name.len() + figure.subtitle.len()) as f64 * 0.9;
        let width = figure.columns.iter().map(column).sum::<f64>().max(caption).min(PAGE_WIDTH);
        Block { markup: html::table(figure, look), width, height: CAPTION + BLANK_ROW + row * figure.rows.len() as f64 }
    }
}

/// Up to three columns, and the wide tables under them.
struct Arrangement {
    columns: [Vec<Block>; 3],
    wide: Vec<Block>,
    /// They stand above the columns of a question. A key has its command there.
    codes: String,
    scale: f64,
}

impl Arrangement {
    /// The blocks keep their order, and each column ends where that lets them be largest.
    fn of(question: &Question, side: Side) -> Arrangement {
        let codes = if side == Side::Key { String::new() } else { question.codes() };
        let note_lines = if side == Side::Key { 3 } else { codes.chars().count().div_ceil(CODES_IN_A_LINE) };
        let (blocks, room) = (blocks(question, side), PAGE_HEIGHT - note_lines as f64);
        let (wide, mut narrow): (Vec<_>, Vec<_>) = blocks.into_iter().partition(|it| it.width > WIDEST_IN_A_COLUMN);
        let width = |blocks: &[Block]| blocks.iter().map(|block| block.width + GAP).fold(0.0, f64::max);
        let height = |blocks: &[Block]| blocks.iter().map(|block| block.height).sum::<f64>();
        let scale = |&(second, third): &(usize, usize)| {
            let columns = [&narrow[..second], &narrow[second..third], &narrow[third..]];
            let widest = columns.map(width).iter().sum::<f64>().max(width(&wide)) - GAP;
            let tallest = columns.map(height).into_iter().fold(0.0, f64::max) + height(&wide);
            (PAGE_WIDTH / widest).min(room / tallest)
        };
        let starts = (1..=narrow.len()).flat_map(|third| (1..=third).map(move |second| (second, third)));
        let best = starts.max_by(|one, other| scale(one).total_cmp(&scale(other))).unwrap_or_default();
        let scale = scale(&best).min(LARGEST_SCALE);
        let (third, second) = (narrow.split_off(best.1), narrow.split_off(best.0));
        Arrangement { columns: [narrow, second, third], wide, codes, scale }
    }
}

fn blocks(question: &Question, side: Side) -> Vec<Block> {
    let build = question.solution().build();
    let (sources, files) = (build.sources(), &build.sources().files);
    let is_numbered = question.numbers_lines();
    let source = |file| {
        let skipped = if file == sources.program { Question::HEADING_LINES } else { 0 };
        let name = if sources.programs().count() > 1 { files.get(file).name() } else { "Program" };
        Block::of_source(name, &html::source_figure(files, file, skipped, usize::MAX), is_numbered)
    };
    let asked = |table| {
        let figure =
            Figure::on_paper(&table, build, usize::MAX).for_students().without_columns(&question.idle_columns(&table));
        match side {
            Side::Questions => Block::of_table(&figure.blank(), Look::Blank),
            Side::Key => Block::of_table(&figure, Look::Printed),
        }
    };
    let given = question.given().into_iter().map(|figure| Block::of_table(&figure, Look::Printed));
    sources.programs().map(source).chain(given).chain(question.asked().into_iter().map(asked)).collect()
}

/// The size at which the tables of a question fit one sheet, where 1 is that of a worked solution.
pub fn print_scale(question: &Question) -> f64 {
    Arrangement::of(question, Side::Questions).scale
}

/// One file of HTML for a class. Each student comes with a question, and with the command that marks its answer.
pub fn class_pages(side: Side, seed: u64, class: &[(&Student, Question, String)]) -> String {
    let kind = if side == Side::Key { "Key" } else { "Exercise" };
    let title = |question: &Question| format!("{kind}: {}", question.topic().title().to_lowercase());
    let drawn = |blocks: &[Block]| html! { @for block in blocks { (block.markup) } };
    let sheet = |(student, question, command): &(&Student, Question, String)| {
        let Arrangement { columns, wide, codes, scale } = Arrangement::of(question, side);
        let machine = question.solution().build().program().machine_title();
        html! {
            section.sheet {
                header {
                    h1 { (title(question)) " " small { "Set " (seed) } }
                    p { b { bdi { (printable(&student.title())) } } }
                }
                p { "The program is for " (machine) ". " (question.task()) }
                @if side == Side::Key {
                    p.note { "To mark a typed answer: " code { (printable(command)) } }
                } @else {
                    p.note { (codes) }
                }
                div style=(format!("font-size: {:.0}%", (100.0 * scale).floor())) {
                    div.columns { @for column in &columns { @if !column.is_empty() { div { (drawn(column)) } } } }
                    (drawn(&wide))
                }
            }
        }
    };
    let heading = class.first().map_or(kind.to_string(), |(_, question, _)| title(question));
    html::page(&heading, html! { @for entry in class { (sheet(entry)) "\n" } })
}
