//! Sharing the screen among a stage's panes.

use ratatui::layout::{Constraint, Layout, Rect};
use toolchain_stepper::pane::{Pane, Place};

/// From this width on there are three columns.
const WIDE: u16 = 140;
/// Minor panes become tabs unless each pane of their column can have this many lines.
const COMFORTABLE: usize = 5;

/// A part of the screen, with the indices of the panes that share it and of the one on show.
pub(super) struct Slot {
    pub(super) area: Rect,
    pub(super) tabs: Vec<usize>,
    pub(super) shown: usize,
}

pub(super) fn arrange(panes: &[Pane], area: Rect, focused: usize) -> Vec<Slot> {
    let side = panes.iter().map(|pane| pane.expected.1).max().unwrap_or(0);
    let columns: &[(u16, &[Place])] = match area.width >= WIDE {
        true => &[
            (93 - side, &[Place::Main]),
            (side + 6, &[Place::Beside, Place::Below]),
            (39, &[Place::Right, Place::Minor]),
        ],
        false => &[(79 - side, &[Place::Main, Place::Below]), (side, &[Place::Beside, Place::Right, Place::Minor])],
    };
    let areas = Layout::horizontal(columns.iter().map(|(share, _)| Constraint::Fill(*share))).spacing(1).split(area);
    let members = |places: &[Place]| {
        let at = |place: Place| (0..panes.len()).filter(move |index| panes[*index].place == place);
        places.iter().copied().flat_map(at).collect()
    };
    columns
        .iter()
        .zip(areas.iter())
        .flat_map(|((_, places), area)| column(panes, members(places), *area, focused))
        .collect()
}

/// The lines that would show all of a pane, with its title.
fn lines_needed(pane: &Pane) -> usize {
    1 + pane.length.max(pane.expected.0) + usize::from(!pane.header.is_empty())
}

fn column(panes: &[Pane], members: Vec<usize>, area: Rect, focused: usize) -> Vec<Slot> {
    let height = usize::from(area.height);
    let (minor, major): (Vec<usize>, Vec<usize>) =
        members.iter().partition(|index| panes[**index].place == Place::Minor);
    let mut groups: Vec<Vec<usize>> = major.into_iter().map(|index| vec![index]).collect();
    // This looks at the count alone, so that the layout does not change from step to step.
    match members.len() * COMFORTABLE < height {
        true => groups.extend(minor.into_iter().map(|index| vec![index])),
        false => groups.extend(Some(minor).filter(|minor| !minor.is_empty())),
    }
    let shown = |tabs: &[usize]| {
        let fresh = || tabs.iter().find(|tab| panes[**tab].is_fresh);
        *tabs.iter().find(|tab| **tab == focused).or_else(fresh).unwrap_or(&tabs[0])
    };
    let claim = |tabs: &Vec<usize>| {
        let need = tabs.iter().map(|tab| lines_needed(&panes[*tab])).max().unwrap_or(1);
        (need, if panes[tabs[0]].place == Place::Main { 2 } else { 1 })
    };
    let heights = share(height, &groups.iter().map(claim).collect::<Vec<_>>());
    let mut y = area.y;
    let slots = groups.into_iter().zip(heights).map(|(tabs, height)| {
        y += height;
        Slot { area: Rect { y: y - height, height, ..area }, shown: shown(&tabs), tabs }
    });
    slots.filter(|slot| !slot.area.is_empty()).collect()
}

/// Deals out lines among claims of a need and a weight: first to meet the needs, then what is left.
fn share(lines: usize, claims: &[(usize, usize)]) -> Vec<u16> {
    let mut given = vec![0_usize; claims.len()];
    for _ in 0..lines {
        let rank = |index: &usize| (given[*index] >= claims[*index].0, given[*index] * 2 / claims[*index].1);
        if let Some(index) = (0..claims.len()).min_by_key(rank) {
            given[index] += 1;
        }
    }
    given.into_iter().map(|lines| lines as u16).collect()
}
