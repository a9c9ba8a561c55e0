//! Gives the arrows in a gap between boxes their columns. Arrows to one target share a column.

use std::collections::BTreeMap;

/// More arrows side by side than this cannot be followed by eye.
const MOST_LANES: usize = 10;
/// Columns that a lane takes, and that a gap takes besides for the heads of its arrows.
const PITCH: usize = 2;
const HEADS: usize = 4;

pub struct Lanes {
    by_target: BTreeMap<usize, usize>,
    count: usize,
}

impl Lanes {
    /// Each arrow is the line that it starts on and the line that it ends on.
    pub fn of(arrows: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut spans: BTreeMap<usize, (usize, usize)> = BTreeMap::new();
        for (from, to) in arrows {
            let span = spans.entry(to).or_insert((to, to));
            *span = (span.0.min(from), span.1.max(from));
        }
        // Short arrows go nearest the boxes, where the longer ones need not cross them.
        let mut spans: Vec<_> = spans.into_iter().collect();
        spans.sort_by_key(|(_, (top, bottom))| bottom - top);
        let (mut lanes, mut by_target) = (vec![BTreeMap::new(); MOST_LANES], BTreeMap::new());
        for (target, (top, bottom)) in spans {
            let is_free =
                |lane: &BTreeMap<usize, usize>| lane.range(..=bottom).next_back().is_none_or(|(_, &end)| end < top);
            if let Some(lane) = lanes.iter().position(is_free) {
                lanes[lane].insert(top, bottom);
                by_target.insert(target, lane);
            }
        }
        Self { count: lanes.iter().take_while(|lane| !lane.is_empty()).count(), by_target }
    }

    /// How far from the boxes' edge the arrows to a line run, if there was a lane for them.
    pub fn offset(&self, target: usize) -> Option<usize> {
        self.by_target.get(&target).map(|lane| HEADS - 1 + lane * PITCH)
    }

    /// The offset of the outermost lane.
    pub fn reach(&self) -> usize {
        self.count.checked_sub(1).map_or(0, |last| HEADS - 1 + last * PITCH)
    }

    /// From one edge to the other, with boxes on both sides.
    pub fn gap(&self) -> usize {
        (self.reach() + HEADS).max(HEADS + 1)
    }
}
