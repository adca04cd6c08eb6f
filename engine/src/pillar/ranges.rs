//! Sets of positions as sorted, disjoint ranges.

use std::ops::Range;

/// The union of `ranges`, with gaps of up to `bridge` positions filled in.
pub(crate) fn union(ranges: impl IntoIterator<Item = Range<usize>>, bridge: usize) -> Vec<Range<usize>> {
    let mut merged: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
    merged.sort_unstable_by_key(|range| range.start);
    merged.dedup_by(|next, kept| {
        let joins = next.start <= kept.end + bridge;
        if joins {
            kept.end = kept.end.max(next.end);
        }
        joins
    });
    merged
}

/// The parts of `whole` outside the sorted, disjoint `ranges`.
pub(crate) fn complement(ranges: &[Range<usize>], whole: Range<usize>) -> Vec<Range<usize>> {
    let starts = std::iter::once(whole.start).chain(ranges.iter().map(|range| range.end));
    let ends = ranges.iter().map(|range| range.start).chain([whole.end]);
    starts.zip(ends).map(|(start, end)| clip(start..end, &whole)).filter(|gap| !gap.is_empty()).collect()
}

/// The part of `range` inside `bounds`; it may be empty, but is never reversed.
pub(crate) fn clip(range: Range<usize>, bounds: &Range<usize>) -> Range<usize> {
    let start = range.start.max(bounds.start);
    start..range.end.min(bounds.end).max(start)
}

/// The starts that put offset `offset` of the pattern within `slack` of a position in `range`.
pub(crate) fn starts_for(range: Range<usize>, offset: usize, slack: usize) -> Range<usize> {
    range.start.saturating_sub(offset + slack)..(range.end + slack).saturating_sub(offset)
}

/// `range` in consecutive pieces of at most `size` positions.
pub(crate) fn chunks(range: Range<usize>, size: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let end = range.end;
    range.step_by(size).map(move |start| start..end.min(start + size))
}

/// The positions at which the weights of the ranges that cover them add up to a positive `threshold` or more.
pub(crate) fn elect(votes: impl IntoIterator<Item = (Range<usize>, usize)>, threshold: usize) -> Vec<Range<usize>> {
    let votes = votes.into_iter().filter(|(range, _)| !range.is_empty());
    let mut events: Vec<(usize, isize)> =
        votes.flat_map(|(range, weight)| [(range.start, weight as isize), (range.end, -(weight as isize))]).collect();
    events.sort_unstable();
    let mut total = 0;
    let elected = events.windows(2).filter_map(|pair| {
        total += pair[0].1;
        (total >= threshold.max(1) as isize).then(|| pair[0].0..pair[1].0)
    });
    union(elected, 0)
}
