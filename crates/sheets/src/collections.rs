//! Tables that a program printed with one statement: `{'A': 106, 'B': 107}`, `[["A", 106], ["B", 107]]`.

use crate::Line;

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

impl Line {
    /// The items of the collection on this line, after any title in front of it. They are cut at the commas that
    /// lie within at most `depth` brackets, and between one outermost bracket and the next.
    pub fn items(&self, depth: usize) -> Vec<Line> {
        let gaps = || (0..=self.words().len()).map(|at| self.gap_before(at));
        if !gaps().any(|gap| gap.contains(['[', '{']) || gap.contains("), (")) {
            return vec![self.clone()];
        }
        // An item may be a statement with commas of its own. Those between items then have a quote or a blank.
        let is_quoted = |gap: &str| gap.contains(['\'', '"']);
        let has_quotes = is_quoted(self.gap_before(0)) && is_quoted(self.gap_before(self.words().len()));
        let comma = if gaps().any(|gap| gap.contains(", ")) { ", " } else { "," };
        let change = |open: usize, sign: char| {
            (open + usize::from(OPENERS.contains(&sign))).saturating_sub(usize::from(CLOSERS.contains(&sign)))
        };
        let mut open = self.gap_before(0).chars().fold(0, change);
        self.cut_before(|at| {
            let (gap, before, mut least) = (self.gap_before(at), open, open);
            for sign in gap.chars() {
                open = change(open, sign);
                least = least.min(open);
            }
            let opens_collection = least < depth.max(1) && open > least && (gap.contains(['[', '{']) || before > least);
            opens_collection || (1..=depth).contains(&least) && gap.contains(comma) && (!has_quotes || is_quoted(gap))
        })
    }
}
