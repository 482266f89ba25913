//! Colours, and what takes their place under `NO_COLOR`.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::{SAMPLE, Session};

/// Its tabs and its control character take more bytes on the screen than in the file.
const EVERY_CLASS: &str = "\tMACRO | \tSHOW\t&X | TOP\tADD\tAREG,\t&X\t; note | \tDC\t'\x1b',\t42 | \tMEND";

/// The cells of the first place on the screen that has this text.
fn cells_of<'b>(buffer: &'b Buffer, text: &str) -> &'b [Cell] {
    let has_text = |cells: &&[Cell]| cells.iter().map(Cell::symbol).collect::<String>() == text;
    buffer.content.windows(text.chars().count()).find(has_text).unwrap_or_else(|| panic!("no {text} in {buffer:?}"))
}

fn colour_of(buffer: &Buffer, text: &str) -> Color {
    let cells = cells_of(buffer, text);
    assert!(cells.iter().all(|cell| cell.fg == cells[0].fg), "{text} has more than one colour");
    cells[0].fg
}

#[test]
fn each_class_of_token_has_its_own_colour_and_line_numbers_are_as_dim_as_comments() {
    let buffer = Session::new(EVERY_CLASS, &[]).press("z").buffer();
    let colours =
        ["MEND", "SHOW", "&X", "TOP", "ADD", "AREG", "42", "; note", ","].map(|text| colour_of(&buffer, text));
    assert!(colours.iter().enumerate().all(|(index, colour)| !colours[..index].contains(colour)), "{colours:?}");
    assert_eq!(cells_of(&buffer, "3 TOP")[0].fg, colour_of(&buffer, "; note"));
}

#[test]
fn the_next_and_the_last_step_each_have_one_colour() {
    let buffer = Session::new(SAMPLE, &[10]).press("3ss").buffer();
    assert_eq!(colour_of(&buffer, "►   102 +       ADD     AREG, ='2'"), Color::Reset);
    assert_ne!(colour_of(&buffer, "MOVER   AREG, X"), Color::Reset);
}

/// The relative luminance, as WCAG 2 defines it, of one of xterm's fixed colours.
fn luminance(index: u8) -> f64 {
    let level = |step: u8| [0, 95, 135, 175, 215, 255][usize::from(step % 6)];
    let rgb = match index {
        ..16 => panic!("the terminal decides what colour {index} is"),
        16..232 => [(index - 16) / 36, (index - 16) / 6, index - 16].map(level),
        232.. => [8 + 10 * (index - 232); 3],
    };
    let [red, green, blue] = rgb.map(|value| ((f64::from(value) / 255.0 + 0.055) / 1.055).powf(2.4));
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

#[test]
fn every_colour_can_be_read_on_white_and_on_black() {
    let buffers = [Session::new(EVERY_CLASS, &[]).press("s").buffer(), Session::new("X", &[]).buffer()];
    for cell in buffers.iter().flat_map(|buffer| &buffer.content).filter(|cell| cell.fg != Color::Reset) {
        let Color::Indexed(index) = cell.fg else { panic!("the terminal decides what colour {} is", cell.fg) };
        let brightness = luminance(index) + 0.05;
        assert!(1.05 / brightness > 3.5 && brightness / 0.05 > 3.5, "colour {index} has too little contrast");
    }
}

#[test]
fn without_colour_tokens_are_plain_and_comments_are_dim() {
    let mut session = Session::new(EVERY_CLASS, &[]);
    session.theme.has_colour = false;
    let buffer = session.press("z").buffer();
    assert!(buffer.content.iter().all(|cell| cell.fg == Color::Reset));
    let modifiers = ["ADD", "; note", "3 TOP"].map(|text| cells_of(&buffer, text)[0].modifier);
    assert_eq!(modifiers, [Modifier::empty(), Modifier::DIM, Modifier::DIM]);
}

#[test]
fn without_colour_the_marks_still_stand_out() {
    let mut session = Session::new(SAMPLE, &[10]);
    session.theme.has_colour = false;
    let buffer = session.press("3ss").buffer();
    assert!(buffer.content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)));
    let marked = |modifier| {
        buffer
            .content
            .iter()
            .filter(|cell| cell.modifier.contains(modifier))
            .map(|cell| cell.symbol())
            .collect::<String>()
    };
    assert!(marked(Modifier::REVERSED).contains("ADD     AREG, ='2'"));
    assert!(marked(Modifier::UNDERLINED).starts_with("10") && marked(Modifier::UNDERLINED).contains("MOVER"));
}
