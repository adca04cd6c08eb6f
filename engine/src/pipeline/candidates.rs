//! Step 1: a set of starts that holds every occurrence, in Õ(√(km)) queries.
//!
//! An occurrence has too few errors to spoil most of the pattern's breaks or regions, so a random sample of them finds
//! it. With an approximate period, the occurrences lie in phase in one nearly periodic stretch of the text.
//!
//! For edits, regions and periods are aligned by Landau–Vishkin in place of the anchor recursion, which can take
//! Õ(√(km) + k²·√|Q|) queries for a unit Q.

use std::ops::Range;

use rand::RngExt;

use super::window::Window;
use crate::pillar::ranges::union;
use crate::pillar::{Fragment, Overlay, PeriodAlignment, Structure, break_starts, region_starts};
use crate::quantum::SCAN;
use crate::subroutines::vouched_starts;
use crate::words::{counted, span};

pub(super) enum Candidates<'f> {
    /// Õ(k) ranges of O(k) starts, sorted and disjoint. Any of them may be far from the pattern.
    Listed(Vec<Range<usize>>),
    /// The starts in phase with the period. All are within O(k) of the pattern, so none needs verifying.
    InPhase(Overlay<'f>),
}

pub(super) fn find<'f>(window: &mut Window<'_>, structure: &'f Structure) -> Candidates<'f> {
    let find = |window: &mut Window<'_>| match structure {
        Structure::Breaks(breaks) => Candidates::Listed(from_breaks(window, breaks)),
        Structure::Regions(regions) => Candidates::Listed(from_regions(window, regions)),
        Structure::Periodic(period) => from_period(window, period),
    };
    window.step("Find candidates", find, |_, candidates| match candidates {
        Candidates::Listed(starts) if starts.is_empty() => "No start in this window can be an occurrence.".to_owned(),
        Candidates::Listed(starts) => format!("Every occurrence is among {}.", counted_starts(starts)),
        Candidates::InPhase(overlay) => format!(
            "Every occurrence is among the {} in phase with the period, and all of those are near the pattern.",
            counted_starts(&Vec::from_iter(overlay.in_phase(overlay.starts.clone())))
        ),
    })
}

fn counted_starts(starts: &[Range<usize>]) -> String {
    counted(starts.iter().map(Range::len).sum::<usize>(), "candidate start", "candidate starts")
}

fn from_breaks(window: &mut Window<'_>, breaks: &[Fragment]) -> Vec<Range<usize>> {
    let (m, k, slack) = (window.pattern.len(), window.k, window.metric.slack(window.k));
    // Each occurrence has half of the breaks intact, and a break occurs at most once in every m/128k letters.
    let places = (window.starts + 2 * slack).div_ceil(m / 128 / k.max(1) + 1);
    let occurrences = window.starts.min(2 * places * (2 * slack + 1));
    let drawn = Vec::from_iter(sample(window, breaks, |_| 1, k, occurrences).into_iter().copied());
    if window.starts > SCAN {
        let find = |window: &mut Window<'_>| vouched_starts(&mut window.strings, &drawn, window.starts, slack);
        let vouched = window.step("Match the breaks", find, |_, starts| {
            let breaks = counted(drawn.len(), "random break", "random breaks");
            match starts {
                Some(starts) => {
                    format!("One search for exact occurrences of {breaks} gave {}.", counted_starts(starts))
                }
                None => format!("One search for a few letters of {breaks} met too many lookalikes, and gave up."),
            }
        });
        if let Some(starts) = vouched {
            return starts;
        }
    }
    let mut starts = Vec::new();
    for piece in drawn {
        let find = |window: &mut Window<'_>| break_starts(&mut window.strings, piece, 0..window.starts, slack);
        starts.extend(window.step("Match a break", find, |_, starts| {
            format!("Exact matching of the break at {} of P gave {}.", span(piece.range()), counted_starts(starts))
        }));
    }
    union(starts, 0)
}

fn from_regions(window: &mut Window<'_>, regions: &[PeriodAlignment]) -> Vec<Range<usize>> {
    let (metric, k) = (window.metric, window.k);
    let spoiled = if k == 0 { 0 } else { (window.pattern.len() - 1) / 4 };
    let mut starts = Vec::new();
    for region in sample(window, regions, |region| region.fragment.len(), spoiled, window.starts) {
        let find = |window: &mut Window<'_>| region_starts(&mut window.strings, region, 0..window.starts, metric, k);
        starts.extend(window.step("Match a region", find, |_, starts| {
            let (region, starts) = (span(region.fragment.range()), counted_starts(starts));
            format!("Lining up the flaws of the region at {region} of P with those of the text gave {starts}.")
        }));
    }
    union(starts, 0)
}

/// Draws pieces by weight, without replacement, until each of so many `occurrences` has an unspoiled one among them
/// within the error allowed. An occurrence spoils pieces of total weight `spoiled` at most.
fn sample<'p, T>(
    window: &mut Window<'_>,
    pieces: &'p [T],
    weight: impl Fn(&T) -> usize,
    spoiled: usize,
    occurrences: usize,
) -> Vec<&'p T> {
    let allowed = window.device().allow_error() / occurrences as f64;
    let (mut left, mut drawn) = (Vec::from_iter(pieces), Vec::new());
    let (total, mut taken, mut failure) = (pieces.iter().map(&weight).sum::<usize>(), 0, 1.0);
    while taken <= spoiled && taken < total && failure > allowed {
        failure *= (spoiled - taken) as f64 / (total - taken) as f64;
        let (mut passed, point) = (0, window.device().coins().random_range(0..total - taken));
        let index = left.iter().position(|piece| {
            passed += weight(piece);
            passed > point
        });
        let piece = left.swap_remove(index.unwrap_or(0));
        taken += weight(piece);
        drawn.push(piece);
    }
    drawn
}

fn from_period<'f>(window: &mut Window<'_>, period: &'f PeriodAlignment) -> Candidates<'f> {
    let (metric, k) = (window.metric, window.k);
    let find = |window: &mut Window<'_>| Overlay::find(&mut window.strings, period, 0..window.starts, metric, k);
    let overlay = window.step("Find the periodic stretch", find, |_, overlay| match overlay {
        None => "The text has no long enough stretch with the pattern's period.".to_owned(),
        Some(Overlay { text, .. }) => format!(
            "Letters {} of the window follow the pattern's period, with {}.",
            span(text.fragment.range()),
            counted(text.cost(), "flaw", "flaws")
        ),
    });
    match overlay {
        None => Candidates::Listed(Vec::new()),
        Some(overlay) if period.cost() < (2 * k).max(1) => Candidates::InPhase(overlay),
        Some(overlay) => {
            let find = |window: &mut Window<'_>| union(overlay.sparse_starts(&mut window.strings), 0);
            Candidates::Listed(window.step("Line up the flaws", find, |_, starts| {
                format!(
                    "Most of the pattern's flaws must meet flaws of the text, which leaves {}.",
                    counted_starts(starts)
                )
            }))
        }
    }
}
