//! Step 1: a set of starts that holds every occurrence, in Õ(√(km)) queries.
//!
//! An occurrence has too few errors to spoil most of the pattern's breaks or regions, so a random sample of them finds
//! it. With an approximate period, the occurrences lie in phase in one nearly periodic stretch of the text.
//!
//! For edits, regions and periods are aligned by Landau–Vishkin in place of the anchor recursion, which can take
//! Õ(√(km) + k²·√|Q|) queries for a unit Q.
//!
//! Section 5.1.2 of the paper gives the candidates for mismatches from breaks, regions and a period (`lem:hd_breakcase`,
//! `lem:hd_repregion`, `lem:hd_approxpercase`). Section 6.1 cites those for edits (`lem:qed_candidate_set`).

use std::ops::Range;

use rand::RngExt;

use super::trace::Fact;
use super::window_run::WindowRun;
use crate::pillar::ranges::union;
use crate::pillar::{Fragment, Overlay, PeriodAlignment, Structure, break_starts, region_starts};
use crate::quantum::SCAN;
use crate::subroutines::{queries_among_lookalikes, vouched_starts};

pub(super) enum Candidates<'f> {
    /// Õ(k) ranges of O(k) starts, sorted and disjoint. Any of them may be far from the pattern.
    Listed(Vec<Range<usize>>),
    /// The starts in phase with the period. All are within O(k) of the pattern, so none needs verifying.
    InPhase(Overlay<'f>),
}

pub(super) fn find<'f>(window: &mut WindowRun<'_>, structure: &'f Structure) -> Candidates<'f> {
    let step = window.begin();
    let candidates = match structure {
        Structure::Breaks(breaks) => Candidates::Listed(from_breaks(window, breaks)),
        Structure::Regions(regions) => Candidates::Listed(from_regions(window, regions)),
        Structure::Periodic(period) => from_period(window, period),
    };
    let fact = match &candidates {
        Candidates::Listed(starts) => Fact::Candidates { starts: count(starts) },
        Candidates::InPhase(overlay) => Fact::CandidatesInPhase {
            starts: overlay.in_phase(overlay.starts.clone()).map(|starts| starts.len()).sum(),
        },
    };
    window.end(step, fact);
    candidates
}

fn count(starts: &[Range<usize>]) -> usize {
    starts.iter().map(Range::len).sum()
}

fn from_breaks(window: &mut WindowRun<'_>, breaks: &[Fragment]) -> Vec<Range<usize>> {
    let (m, k, slack) = (window.pattern.len(), window.k, window.metric.slack(window.k));
    // Each occurrence has half of the breaks intact, and a break occurs at most once in every m/128k letters.
    let places = (window.starts + 2 * slack).div_ceil(m / 128 / k.max(1) + 1);
    let occurrences = window.starts.min(2 * places * (2 * slack + 1));
    let drawn = Vec::from_iter(sample(window, breaks, |_| 1, k, occurrences).into_iter().copied());
    // Lookalikes can make a search dearer than reading all that it looks at. The limit is the ledger's reading by then.
    let searched = searched_fragments(window, &drawn, slack);
    let letters: usize = searched.iter().map(|fragment| fragment.len()).sum();
    let mut limit = u64::MAX;
    if window.starts > SCAN {
        limit = window.oracle().cost().total().saturating_add(letters as u64);
        let step = window.begin();
        let vouched = vouched_starts(&mut window.strings, &drawn, window.starts, slack, limit);
        window.end(step, Fact::BreaksMatched { breaks: drawn.len(), starts: vouched.as_deref().map(count) });
        if let Some(starts) = vouched {
            return starts;
        }
    }
    let mut starts = Vec::new();
    for piece in drawn {
        if window.oracle().cost().total().saturating_add(queries_among_lookalikes(piece.len(), window.starts)) > limit {
            let step = window.begin();
            for &fragment in &searched {
                window.oracle().read_all(fragment);
            }
            window.end(step, Fact::BreaksRead { letters });
            limit = u64::MAX;
        }
        let step = window.begin();
        let found = break_starts(&mut window.strings, piece, 0..window.starts, slack);
        window.end(step, Fact::BreakMatched { piece: piece.range(), starts: count(&found) });
        starts.extend(found);
    }
    union(starts, 0)
}

/// The breaks, and the parts of the text on which the window's starts can put them.
fn searched_fragments(window: &WindowRun<'_>, breaks: &[Fragment], slack: usize) -> Vec<Fragment> {
    let reach = |piece: &Fragment| piece.start.saturating_sub(slack)..piece.end + window.starts + slack - 1;
    let text = union(breaks.iter().map(reach), 0).into_iter().map(|range| window.text.slice(range));
    breaks.iter().copied().chain(text).collect()
}

fn from_regions(window: &mut WindowRun<'_>, regions: &[PeriodAlignment]) -> Vec<Range<usize>> {
    let (metric, k) = (window.metric, window.k);
    let spoiled = if k == 0 { 0 } else { (window.pattern.len() - 1) / 4 };
    let mut starts = Vec::new();
    for region in sample(window, regions, |region| region.fragment.len(), spoiled, window.starts) {
        let step = window.begin();
        let found = region_starts(&mut window.strings, region, 0..window.starts, metric, k);
        window.end(step, Fact::RegionMatched { region: region.fragment.range(), starts: count(&found) });
        starts.extend(found);
    }
    union(starts, 0)
}

/// Draws pieces by weight, without replacement, until each of so many `occurrences` has an unspoiled one among them
/// within the error allowed. An occurrence spoils pieces of total weight `spoiled` at most.
fn sample<'p, T>(
    window: &mut WindowRun<'_>,
    pieces: &'p [T],
    weight: impl Fn(&T) -> usize,
    spoiled: usize,
    occurrences: usize,
) -> Vec<&'p T> {
    let allowed = window.oracle().allow_error() / occurrences as f64;
    let (mut left, mut drawn) = (Vec::from_iter(pieces), Vec::new());
    let (total, mut taken, mut failure) = (pieces.iter().map(&weight).sum::<usize>(), 0, 1.0);
    while taken <= spoiled && taken < total && failure > allowed {
        failure *= (spoiled - taken) as f64 / (total - taken) as f64;
        let (mut passed, point) = (0, window.oracle().coins().random_range(0..total - taken));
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

fn from_period<'f>(window: &mut WindowRun<'_>, period: &'f PeriodAlignment) -> Candidates<'f> {
    let (metric, k) = (window.metric, window.k);
    let step = window.begin();
    let Some(overlay) = Overlay::find(&mut window.strings, period, 0..window.starts, metric, k) else {
        window.end(step, Fact::NoPeriodicStretch);
        return Candidates::Listed(Vec::new());
    };
    window.end(step, Fact::PeriodicStretch { stretch: overlay.text.fragment.range(), flaws: overlay.text.cost() });
    if period.cost() < (2 * k).max(1) {
        return Candidates::InPhase(overlay);
    }
    let step = window.begin();
    let starts = union(overlay.sparse_starts(&mut window.strings), 0);
    window.end(step, Fact::FlawsLinedUp { starts: count(&starts) });
    Candidates::Listed(starts)
}
