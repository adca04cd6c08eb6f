//! Rulers: round positions along a track, counted as people count them.

use std::ops::Range;

use proxima_engine::input::Kind;
use proxima_engine::report::grouped;

use crate::corpus::Place;
use crate::{Hits, Viewport};

/// A labelled position of a track.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tick {
    /// The position on the track's axis.
    pub at: u64,
    /// What to write there.
    pub label: String,
}

/// The multiples in `range` of the least step, 1, 2 or 5 times a power of ten, that leaves at most `most` of them.
pub fn round_numbers(range: Range<u64>, most: usize) -> impl Iterator<Item = u64> {
    let least = range.end.saturating_sub(range.start).div_ceil(most.max(1) as u64).max(1);
    let power = 10_u64.pow(least.ilog10());
    let step = [1, 2, 5, 10].map(|times| power.saturating_mul(times)).into_iter().find(|&step| step >= least);
    let step = step.unwrap_or(least);
    (range.start.div_ceil(step)..range.end.div_ceil(step)).map(move |times| times * step)
}

/// Ticks for those of the 0-based `positions` that are round when counted from 1. `at` puts one on the axis.
pub(crate) fn from_one(positions: Range<usize>, most: usize, at: impl Fn(usize) -> u64) -> Vec<Tick> {
    let numbers = round_numbers(positions.start as u64 + 1..positions.end as u64 + 1, most);
    numbers.map(|number| Tick { at: at(number as usize - 1), label: grouped(number) }).collect()
}

impl Viewport {
    /// At most `most` round positions among the visible ones, with the axis counted from `first`.
    pub fn ticks(self, first: u64, most: usize) -> Vec<Tick> {
        let numbers = round_numbers(self.range().start + first..self.range().end + first, most);
        numbers.map(|number| Tick { at: number - first, label: grouped(number) }).collect()
    }
}

impl Hits<'_> {
    /// About `most` ticks for the track, and what they count: letters while few records are in view, or else records.
    pub fn ruler(&self, most: usize) -> (Vec<Tick>, String) {
        let (corpus, visible) = (&self.results.findings.corpus, self.viewport.range());
        let (Some(first), Some(last)) = (corpus.place(visible.start), corpus.place(visible.end.saturating_sub(1)))
        else {
            return Default::default();
        };
        let name = |place: Place| match place.record.kind() {
            Kind::Text => format!("{}line {}", corpus.prefix(place.file), grouped(place.record.index() + 1)),
            _ => format!("{}{}", corpus.prefix(place.file), place.record.id()),
        };
        let ordinal = |place: Place| corpus.records_before(place.file) + place.record.index();
        let (mut ticks, records) = (Vec::new(), ordinal(last) - ordinal(first) + 1);
        // Each record or file in view has a share of the ticks, by its share of the track.
        let share = |length: u64| (most as u64 * length).div_ceil(visible.end - visible.start) as usize;
        if records <= 2 {
            for place in [first, last].into_iter().take(records) {
                let origin = corpus.origin(place.file, place.record.index());
                let end = place.record.letters().len().min((visible.end - origin) as usize);
                let shown = (visible.start.saturating_sub(origin) as usize).min(end)..end;
                ticks.extend(from_one(shown.clone(), share(shown.len() as u64), |offset| origin + offset as u64));
            }
            let names = if records == 1 { name(first) } else { format!("{} and {}", name(first), name(last)) };
            return (ticks, format!("position in {names}"));
        }
        for file in first.file..=last.file {
            let from = if file == first.file { first.record.index() + usize::from(first.offset > 0) } else { 0 };
            let to = if file == last.file { last.record.index() + 1 } else { corpus.documents[file].len() };
            if from < to {
                let end = if file == last.file { visible.end } else { corpus.origin(file, to - 1) };
                let starts = from_one(from..to, share(end - corpus.origin(file, from)), |it| corpus.origin(file, it));
                let named = |tick: Tick| Some(Tick { label: name(corpus.place(tick.at)?), ..tick });
                ticks.extend(starts.into_iter().filter_map(named));
            }
        }
        (ticks, format!("start of each {}", if self.is_text() { "line" } else { "record" }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_numbers_are_few_and_inside_the_range() {
        let numbers = |range, most| round_numbers(range, most).collect::<Vec<_>>();
        assert_eq!(numbers(1..48_503, 6), [10_000, 20_000, 30_000, 40_000]);
        assert_eq!(numbers(98..103, 9), [98, 99, 100, 101, 102]);
        assert_eq!(numbers(0..10_u64.pow(18) + 1, 3), [0, 5 * 10_u64.pow(17), 10_u64.pow(18)]);
        assert!(numbers(7..7, 3).is_empty());
    }
}
