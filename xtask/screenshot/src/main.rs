//! The README's picture: the front end runs in a pseudo-terminal, and its screen is drawn as SVG.

use std::fmt::Write as _;
use std::io::{Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use vt100::{Cell, Color, Screen};

const ROWS: u16 = 27;
const COLUMNS: u16 = 100;
/// The size of a character, and the margin, in pixels.
const WIDTH: u16 = 9;
const HEIGHT: u16 = 19;
const MARGIN: u16 = 12;
const BACKGROUND: &str = "#101216";
const FOREGROUND: &str = "#d5dae3";

fn main() -> Result<()> {
    let binary = std::env::args_os().nth(1).context("run this as `cargo xtask screenshot`")?;
    let pty = native_pty_system().openpty(PtySize { rows: ROWS, cols: COLUMNS, ..PtySize::default() })?;
    let mut command = CommandBuilder::new(binary);
    command.args(["tui", "programs/macro_loop.asm"]);
    command.cwd(std::env::current_dir()?);
    command.env_remove("NO_COLOR");
    let mut child = pty.slave.spawn_command(command)?;
    let (mut reader, mut keyboard) = (pty.master.try_clone_reader()?, pty.master.take_writer()?);
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut chunk = [0; 4096];
        while reader.read(&mut chunk).is_ok_and(|length| length > 0 && sender.send(chunk[..length].to_vec()).is_ok()) {}
    });
    let mut terminal = vt100::Parser::new(ROWS.try_into()?, COLUMNS.try_into()?, 0);
    for keys in ["", "nsssssssssss"] {
        keyboard.write_all(keys.as_bytes())?;
        while let Ok(bytes) = receiver.recv_timeout(Duration::from_secs(1)) {
            terminal.process(&bytes);
        }
    }
    child.kill()?;
    ensure!(terminal.screen().contents().contains("APTAB"), "the front end did not reach the call");
    Ok(std::fs::write("docs/tui.svg", svg(terminal.screen())?)?)
}

/// The front end uses only xterm's fixed colours: a cube of six levels of red, green and blue, and then greys.
fn colour(cell: &Cell) -> String {
    let level = |step: u8| [0, 95, 135, 175, 215, 255][usize::from(step % 6)];
    let [red, green, blue] = match cell.fgcolor() {
        Color::Idx(index @ 16..232) => [(index - 16) / 36, (index - 16) / 6, index - 16].map(level),
        Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        _ => return FOREGROUND.to_string(),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn svg(screen: &Screen) -> Result<String> {
    let (width, height) = (COLUMNS * WIDTH + 2 * MARGIN, ROWS * HEIGHT + 2 * MARGIN);
    let font = "font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\"";
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" {font}>\n"
    );
    writeln!(svg, "<rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{BACKGROUND}\"/>")?;
    for row in 0..ROWS {
        let cells: Vec<&Cell> = (0..COLUMNS).filter_map(|column| screen.cell(row, column)).collect();
        let look = |cell: &Cell| (colour(cell), cell.bold(), cell.inverse(), cell.contents().trim().is_empty());
        let (mut x, y) = (MARGIN, MARGIN + row * HEIGHT);
        // Each word is placed by itself, so that the columns line up in any font.
        for run in cells.chunk_by(|one, next| look(one) == look(next)) {
            let ((mut fill, is_bold, is_inverse, is_blank), length) = (look(run[0]), run.len() as u16 * WIDTH);
            if is_inverse {
                let size = format!("width=\"{length}\" height=\"{HEIGHT}\" shape-rendering=\"crispEdges\"");
                write!(
                    svg,
                    "<rect x=\"{x}\" y=\"{y}\" {size} fill=\"{}\"/>",
                    std::mem::replace(&mut fill, BACKGROUND.to_string())
                )?;
            }
            if !is_blank {
                let text: String = run.iter().map(|cell| cell.contents()).collect();
                let (text, weight) =
                    (quick_xml::escape::escape(&text), if is_bold { " font-weight=\"bold\"" } else { "" });
                write!(
                    svg,
                    "<text x=\"{x}\" y=\"{}\" textLength=\"{length}\" fill=\"{fill}\"{weight}>{text}</text>",
                    y + 14
                )?;
            }
            x += length;
        }
        svg.push('\n');
    }
    Ok(svg + "</svg>\n")
}
