//! Finding which of many ranges of addresses holds an address. `ORG` can make them overlap.

use std::ops::Range;

pub struct Spans<Item> {
    /// In the order of their starts.
    spans: Vec<(Range<u32>, Item)>,
    /// For each span, the index of the one that reaches farthest among those up to it.
    farthest: Vec<u32>,
}

impl<Item> Spans<Item> {
    pub fn new(spans: impl Iterator<Item = (Range<u32>, Item)>) -> Spans<Item> {
        let mut spans: Vec<_> = spans.filter(|(range, _)| !range.is_empty()).collect();
        spans.sort_by_key(|(range, _)| range.start);
        let keep_farthest = |best: &mut usize, index: usize| {
            *best = if spans[index].0.end >= spans[*best].0.end { index } else { *best };
            Some(*best as u32)
        };
        Spans { farthest: (0..spans.len()).scan(0, keep_farthest).collect(), spans }
    }

    /// The span that starts last before `address` if that holds it, and else one that lies around that span.
    pub fn at(&self, address: u32) -> Option<&Item> {
        let last = self.spans.partition_point(|(range, _)| range.start <= address).checked_sub(1)?;
        let candidates = [&self.spans[last], &self.spans[self.farthest[last] as usize]];
        candidates.into_iter().find(|(range, _)| range.contains(&address)).map(|(_, item)| item)
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.spans.iter().map(|(_, item)| item)
    }
}

#[cfg(test)]
mod tests {
    use super::Spans;

    #[test]
    fn a_span_inside_another_hides_only_its_own_part_of_it() {
        let spans = Spans::new([(10..100, "table"), (20..26, "field"), (200..203, "word")].into_iter());
        let found = [9, 10, 20, 26, 100, 202, 203].map(|address| spans.at(address).copied());
        assert_eq!(found, [None, Some("table"), Some("field"), Some("table"), None, Some("word"), None]);
    }
}
