//! Which pane has the cursor, how far each is scrolled, and what the mouse points at.

use std::collections::HashMap;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};
use toolchain_source::FileId;
use toolchain_stepper::StageName;
use toolchain_stepper::pane::{Pane, Row, Tone};

use super::App;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Viewport {
    pub(crate) top: usize,
    pub(crate) left: usize,
    /// What `left` was when it was last drawn.
    drawn_left: usize,
    /// How many rows fitted when it was last drawn.
    pub(crate) height: usize,
    /// None while the cursor goes with the steps.
    pub(crate) cursor: Option<usize>,
    /// The wheel has moved it, so it follows nothing.
    is_scrolled: bool,
}

impl Viewport {
    /// Scrolls as little as keeps the row of interest, and some rows around it, in view.
    pub(crate) fn fit(&mut self, pane: &Pane, height: usize) {
        if let Some(row) = self.cursor.or(pane.follow).filter(|_| !self.is_scrolled && height > 0) {
            let margin = (height - 1) / 3;
            self.top = self.top.clamp((row + margin + 1).saturating_sub(height), row.saturating_sub(margin));
            if row >= pane.first_of_interest {
                self.top = self.top.max(pane.first_of_interest);
            }
            if let Some(other) = pane.companion.filter(|other| self.cursor.is_none() && other.abs_diff(row) < height) {
                self.top = self.top.clamp((row.max(other) + 1).saturating_sub(height), row.min(other));
            }
        }
        (self.top, self.height) = (self.top.min(pane.length.saturating_sub(height)), height);
    }

    fn cursor_in(&self, pane: &Pane) -> usize {
        self.cursor.or(pane.follow).unwrap_or(self.top)
    }

    /// Stops a scroll to the right where the longest row ends. `overflow` is how much of that row does not fit.
    pub(crate) fn fit_sideways(&mut self, overflow: usize) {
        self.left = self.left.min(overflow.max(self.drawn_left));
        self.drawn_left = self.left;
    }
}

/// What a part of the screen stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hit {
    Stage(StageName),
    Title(&'static str),
    Rows(&'static str),
}

#[derive(Default)]
pub(crate) struct View {
    /// For each stage, the name of the pane with the cursor, unless that is the main one.
    focus: [Option<&'static str>; 3],
    viewports: [HashMap<&'static str, Viewport>; 3],
    pub(crate) is_zoomed: bool,
    /// Filled as the screen is drawn.
    pub(crate) hits: Vec<(Rect, Hit)>,
}

impl View {
    pub(crate) fn focused(&self, stage: StageName, panes: &[Pane]) -> usize {
        panes.iter().position(|pane| Some(pane.name) == self.focus[stage as usize]).unwrap_or(0)
    }

    pub(crate) fn viewport(&mut self, stage: StageName, name: &'static str) -> &mut Viewport {
        self.viewports[stage as usize].entry(name).or_default()
    }

    pub(super) fn follow_the_steps(&mut self, stage: StageName) {
        self.viewports[stage as usize]
            .values_mut()
            .for_each(|viewport| (viewport.cursor, viewport.is_scrolled) = (None, false));
    }
}

impl App {
    /// Gives the focused pane, its viewport, and the row of its cursor.
    fn with_focus<T>(&mut self, work: impl FnOnce(&Pane, &mut Viewport, usize) -> T) -> T {
        let panes = self.stepper.panes();
        let pane = &panes[self.view.focused(self.stepper.stage(), &panes)];
        let viewport = self.view.viewport(self.stepper.stage(), pane.name);
        let cursor = viewport.cursor_in(pane);
        work(pane, viewport, cursor)
    }

    pub(super) fn viewport(&mut self) -> &mut Viewport {
        let name = self.with_focus(|pane, _, _| pane.name);
        self.view.viewport(self.stepper.stage(), name)
    }

    pub(super) fn cursor_row(&mut self) -> Option<Row> {
        self.with_focus(|pane, _, cursor| (cursor < pane.length).then(|| (pane.row)(cursor)))
    }

    /// The line at the main pane's cursor. A message belongs to the line above it, and a file's name to the one below.
    pub(super) fn line_in_main_pane(&mut self) -> Option<(FileId, usize)> {
        let pane = self.stepper.panes().into_iter().next().filter(|pane| pane.length > 0)?;
        let cursor = self.view.viewport(self.stepper.stage(), pane.name).cursor_in(&pane).min(pane.length - 1);
        let line_of = |index| self.stepper.line_of(&(pane.row)(index));
        match (pane.row)(cursor).tone {
            Tone::Heading => (cursor..pane.length).find_map(line_of),
            _ => (0..=cursor).rev().find_map(line_of),
        }
    }

    pub(super) fn point_at(&mut self, row: Option<usize>) {
        self.viewport().cursor = row;
    }

    pub(super) fn move_cursor(&mut self, by: isize) {
        self.with_focus(|pane, viewport, mut cursor| {
            if std::mem::take(&mut viewport.is_scrolled) {
                cursor = cursor.clamp(viewport.top, viewport.top + viewport.height.saturating_sub(1));
            }
            viewport.cursor = pane.length.checked_sub(1).map(|last| cursor.saturating_add_signed(by).min(last));
        });
    }

    pub(super) fn turn_page(&mut self, by: isize) {
        let height = self.viewport().height.max(1);
        self.move_cursor(by * height as isize);
    }

    pub(super) fn turn_pane(&mut self, by: isize) {
        let panes = self.stepper.panes();
        let next = (self.view.focused(self.stepper.stage(), &panes) as isize + by).rem_euclid(panes.len() as isize);
        self.view.focus[self.stepper.stage() as usize] = Some(panes[next as usize].name);
    }

    pub(super) fn use_mouse(&mut self, mouse: MouseEvent) {
        const ROWS_PER_NOTCH: isize = 3;
        let by = match mouse.kind {
            MouseEventKind::ScrollUp => -ROWS_PER_NOTCH,
            MouseEventKind::ScrollDown => ROWS_PER_NOTCH,
            MouseEventKind::Down(MouseButton::Left) => 0,
            _ => return,
        };
        if let Some(overlay) = &mut self.overlay {
            overlay.top = overlay.top.saturating_add_signed(by);
            return;
        }
        let (stage, pointer) = (self.stepper.stage(), Position::new(mouse.column, mouse.row));
        match self.view.hits.iter().rev().find(|(area, _)| area.contains(pointer)).copied() {
            Some((_, Hit::Title(name) | Hit::Rows(name))) if by != 0 => {
                let viewport = self.view.viewport(stage, name);
                (viewport.top, viewport.is_scrolled) = (viewport.top.saturating_add_signed(by), true);
            }
            _ if by != 0 || self.is_moving() || self.prompt.is_some() => {}
            Some((_, Hit::Stage(stage))) => self.choose_stage(stage),
            Some((_, Hit::Title(name))) => self.view.focus[stage as usize] = Some(name),
            Some((area, Hit::Rows(name))) => {
                self.view.focus[stage as usize] = Some(name);
                self.with_focus(|pane, viewport, _| {
                    let row = viewport.top + usize::from(pointer.y - area.y);
                    // The rows stay where they are under the pointer.
                    (viewport.cursor, viewport.is_scrolled) = (Some(row).filter(|row| *row < pane.length), true);
                });
            }
            None => {}
        }
    }
}
