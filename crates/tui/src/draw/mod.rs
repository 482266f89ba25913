//! Drawing the screen: a line of stages and counters, the panes, the narration, and the keys.

mod bars;
mod columns;
mod layout;
mod table;
mod text;
mod theme;

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Padding, Paragraph, Widget, Wrap};
use toolchain_stepper::pane::Pane;

use self::layout::Slot;
pub(crate) use self::theme::Theme;
use crate::app::{App, Hit, Overlay};

const SMALLEST: (u16, u16) = (40, 12);

pub(crate) fn draw(frame: &mut Frame, app: &mut App, theme: Theme) {
    let area = frame.area();
    app.view.hits.clear();
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let advice = format!("Make the window at least {}×{}, or press q to quit.", SMALLEST.0, SMALLEST.1);
        return frame.render_widget(Paragraph::new(advice).wrap(Wrap { trim: true }), area);
    }
    let heights = [Constraint::Length(1), Constraint::Fill(1), Constraint::Length(3), Constraint::Length(1)];
    let [top, body, narration, keys] = Layout::vertical(heights).areas(area);
    bars::draw_stages(frame.buffer_mut(), top, app, theme);
    draw_panes(frame.buffer_mut(), body, app, theme);
    bars::draw_narration(frame, narration, app, theme);
    bars::draw_keys(frame.buffer_mut(), keys, app, theme);
    if let Some(overlay) = &mut app.overlay {
        draw_overlay(frame.buffer_mut(), body.union(narration), overlay, theme);
    }
}

fn draw_panes(buffer: &mut Buffer, area: Rect, app: &mut App, theme: Theme) {
    let (stage, panes) = (app.stepper.stage(), app.stepper.panes());
    let focused = app.view.focused(stage, &panes);
    let slots = match app.view.is_zoomed {
        true => vec![Slot { area, tabs: (0..panes.len()).collect(), shown: focused }],
        false => layout::arrange(&panes, area, focused),
    };
    for slot in slots {
        let pane = &panes[slot.shown];
        if slot.area.x > area.x {
            for y in slot.area.top()..slot.area.bottom() {
                let joint = match (y == area.y, y == slot.area.y) {
                    (true, _) => "┬",
                    (_, true) => "├",
                    _ => "│",
                };
                buffer.set_string(slot.area.x - 1, y, joint, theme.faint());
            }
        }
        let [title, rows] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(slot.area);
        draw_title(buffer, title, &slot, (&panes, focused), &mut app.view.hits, theme);
        let viewport = app.view.viewport(stage, pane.name);
        let painter = table::Painter { pane, stepper: &app.stepper, is_focused: slot.shown == focused, theme };
        let rows = painter.draw(buffer, rows, viewport);
        app.view.hits.push((rows, Hit::Rows(pane.name)));
    }
}

/// A rule with the names of a slot's panes.
fn draw_title(
    buffer: &mut Buffer,
    area: Rect,
    slot: &Slot,
    (panes, focused): (&[Pane], usize),
    hits: &mut Vec<(Rect, Hit)>,
    theme: Theme,
) {
    buffer.set_string(area.x, area.y, "─".repeat(area.width.into()), theme.faint());
    hits.push((area, Hit::Title(panes[slot.shown].name)));
    // If the names do not all fit, the first ones make way for the one shown.
    let width = |tabs: &[usize]| tabs.iter().map(|tab| panes[*tab].name.len() + 1).sum::<usize>() + 2;
    let shown = slot.tabs.iter().position(|tab| *tab == slot.shown).unwrap_or(0);
    let first = (0..shown).find(|first| width(&slot.tabs[*first..=shown]) <= area.width.into()).unwrap_or(shown);
    let mut x = area.x;
    for &tab in &slot.tabs[first..] {
        let style = match (tab == focused, tab == slot.shown, panes[tab].is_fresh) {
            (true, ..) => theme.focused_title(),
            (_, true, _) if panes[tab].length > 0 => theme.title(),
            (.., true) => theme.fresh(),
            _ => theme.faint(),
        };
        let name = Line::from(vec![Span::raw(" "), Span::styled(panes[tab].name, style), Span::raw(" ")]);
        let place = Rect { x, width: name.width() as u16, ..area }.intersection(area);
        Clear.render(place, buffer);
        name.render(place, buffer);
        hits.push((place, Hit::Title(panes[tab].name)));
        x = x.saturating_add(panes[tab].name.len() as u16 + 1);
    }
}

fn draw_overlay(buffer: &mut Buffer, area: Rect, overlay: &mut Overlay, theme: Theme) {
    let block =
        Block::bordered().title(Span::styled(format!(" {} ", overlay.title), theme.title())).padding(Padding::left(1));
    let inner = block.inner(area);
    let text = text::displayed(&overlay.text);
    let wrapping = textwrap::Options::new(inner.width.into()).subsequent_indent("        ");
    let lines: Vec<_> = text.lines().flat_map(|line| textwrap::wrap(line, &wrapping)).collect();
    overlay.top = overlay.top.min(lines.len().saturating_sub(inner.height.into()));
    let shown: Vec<Line> = lines.into_iter().skip(overlay.top).take(inner.height.into()).map(Line::from).collect();
    Clear.render(area, buffer);
    Paragraph::new(shown).block(block).render(area, buffer);
}
