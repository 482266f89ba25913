//! Tables that stand side by side, as they do in a spreadsheet or on paper.

use std::ops::Range;

use crate::{Line, Word};

/// The lines, with any tables that stand side by side put one below the other.
pub fn stacked(lines: &[Line]) -> Vec<Line> {
    let mut stacked = Vec::new();
    let has_number = |line: &Line| line.filled().any(Word::is_numeral);
    for paragraph in lines.chunk_by(|one, next| !one.words().is_empty() || next.is_blank() || has_number(next)) {
        let is_header = |line: &Line| line.filled().skip(1).any(Word::is_apart) && !has_number(line);
        let (above, grid) = paragraph.split_at(paragraph.iter().position(is_header).unwrap_or(paragraph.len()));
        stacked.extend_from_slice(above);
        let places: Vec<Vec<Range<usize>>> = grid.iter().map(places_of_words).collect();
        let borders = borders(places.concat());
        for table in borders.windows(2) {
            let words_before = |border: usize, own: &[Range<usize>]| own.partition_point(|place| place.start < border);
            let parts = grid.iter().zip(&places);
            stacked
                .extend(parts.map(|(line, own)| line.part(words_before(table[0], own)..words_before(table[1], own))));
        }
    }
    stacked
}

/// Where each word stands: in cells if tabs set them apart, and else in characters.
fn places_of_words(line: &Line) -> Vec<Range<usize>> {
    let (has_cells, mut end) = (line.text().contains('\t'), 0);
    let place = |(at, word): (usize, &Word)| {
        let gap = line.gap_before(at);
        let start = end + if has_cells { gap.matches('\t').count() } else { gap.chars().count() };
        end = start + if has_cells { 0 } else { word.range().len() };
        start..end + usize::from(has_cells)
    };
    line.words().iter().enumerate().map(place).collect()
}

/// Where each table starts, and where the last ends. The gaps between tables are wider than those between columns.
fn borders(mut places: Vec<Range<usize>>) -> Vec<usize> {
    places.sort_unstable_by_key(|place| place.start);
    let (mut gaps, mut end) = (Vec::new(), None);
    for place in places {
        gaps.extend(end.filter(|end| *end <= place.start).map(|end| end..place.start));
        end = end.max(Some(place.end));
    }
    let widths = || gaps.iter().map(Range::len);
    let middle = widths().min().unwrap_or(0).midpoint(widths().max().unwrap_or(0));
    let wide = gaps.iter().filter(|gap| gap.len() > middle).map(|gap| gap.end);
    [0].into_iter().chain(wide).chain([usize::MAX]).collect()
}
