//! Sharing the screen among a stage's panes.

use ratatui::layout::{Constraint, Layout, Rect};
use toolchain_stepper::pane::{Pane, Place};

/// From this width on there are three columns.
const WIDE: u16 = 140;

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
    let members = |places: &[Place]| -> Vec<usize> {
        let at = |place: Place| (0..panes.len()).filter(move |index| panes[*index].place == place);
        places.iter().copied().flat_map(at).collect()
    };
    let columns = columns.iter().map(|(share, places)| (Constraint::Fill(*share), members(places)));
    let (filled, empty): (Vec<_>, Vec<_>) =
        columns.partition(|(_, members)| members.iter().any(|index| !is_empty(&panes[*index])));
    // A column with nothing to show gives up its width, and its titles share a line at the foot of the first.
    let mut displaced: Vec<usize> = empty.into_iter().flat_map(|(_, members)| members).collect();
    let areas = Layout::horizontal(filled.iter().map(|(width, _)| *width)).spacing(1).split(area);
    let slots = filled.into_iter().zip(areas.iter()).flat_map(|((_, members), area)| {
        let mut groups = grouped(panes, members, area.height.into());
        groups.extend(Some(std::mem::take(&mut displaced)).filter(|tabs| !tabs.is_empty()));
        column(panes, groups, *area, focused)
    });
    slots.collect()
}

/// The main pane always counts as filled, so that something takes the spare room.
fn is_empty(pane: &Pane) -> bool {
    pane.length == 0 && pane.place != Place::Main
}

/// The lines that would show all of a pane once it has filled, with its title.
fn lines_planned(pane: &Pane) -> usize {
    1 + pane.length.max(pane.expected.0) + usize::from(!pane.header.is_empty())
}

/// The lines with which a pane is useful, even if it has to scroll.
fn comfortable_lines(pane: &Pane) -> usize {
    lines_planned(pane).min(if pane.place == Place::Minor { 5 } else { 10 })
}

/// Gives each pane a slot of its own, except that the minor ones become tabs of one slot when room is short.
fn grouped(panes: &[Pane], members: Vec<usize>, height: usize) -> Vec<Vec<usize>> {
    let (minor, major): (Vec<usize>, Vec<usize>) =
        members.iter().partition(|index| panes[**index].place == Place::Minor);
    let mut groups: Vec<Vec<usize>> = major.into_iter().map(|index| vec![index]).collect();
    // This goes by what the panes will hold, so that tabs do not come and go from step to step.
    match members.iter().map(|index| comfortable_lines(&panes[*index])).sum::<usize>() <= height {
        true => groups.extend(minor.into_iter().map(|index| vec![index])),
        false => groups.extend(Some(minor).filter(|minor| !minor.is_empty())),
    }
    groups
}

fn column(panes: &[Pane], groups: Vec<Vec<usize>>, area: Rect, focused: usize) -> Vec<Slot> {
    let shown = |tabs: &[usize]| {
        let fresh = || tabs.iter().find(|tab| panes[**tab].is_fresh);
        let filled = || tabs.iter().find(|tab| panes[**tab].length > 0);
        *tabs.iter().find(|tab| **tab == focused).or_else(fresh).or_else(filled).unwrap_or(&tabs[0])
    };
    let heights = share(area.height.into(), &groups.iter().map(|tabs| Claim::of(panes, tabs)).collect::<Vec<_>>());
    let mut y = area.y;
    let slots = groups.into_iter().zip(heights).map(|(tabs, height)| {
        y += height;
        Slot { area: Rect { y: y - height, height, ..area }, shown: shown(&tabs), tabs }
    });
    slots.filter(|slot| !slot.area.is_empty()).collect()
}

/// What a slot asks of its column.
struct Claim {
    lines: usize,
    /// A slot with twice the weight gets its lines twice as fast.
    weight: usize,
    is_empty: bool,
}

impl Claim {
    /// Empty panes ask only for the line of their title.
    fn of(panes: &[Pane], tabs: &[usize]) -> Claim {
        let tabs = || tabs.iter().map(|tab| &panes[*tab]);
        let is_main = tabs().any(|pane| pane.place == Place::Main);
        let is_empty = tabs().all(is_empty);
        let lines = tabs().map(lines_planned).max().filter(|_| !is_empty).unwrap_or(1);
        Claim { lines, weight: if is_main { 2 } else { 1 }, is_empty }
    }
}

/// Deals out lines: first to meet the claims, and then to the slots that have rows.
fn share(lines: usize, claims: &[Claim]) -> Vec<u16> {
    let mut given = vec![0_usize; claims.len()];
    for _ in 0..lines {
        let can_use = |index: &usize| given[*index] == 0 || !claims[*index].is_empty;
        let rank = |index: &usize| (given[*index] >= claims[*index].lines, given[*index] * 2 / claims[*index].weight);
        if let Some(index) = (0..claims.len()).filter(can_use).min_by_key(rank) {
            given[index] += 1;
        }
    }
    given.into_iter().map(|lines| lines as u16).collect()
}
