//! The Hamming distance of two fragments of m letters, by two results of the paper's Section 3.2.
//!
//! Grover search lists the mismatches, or shows that there are more than k, in Õ(√(km)) queries
//! (`lem:find_mismatches`). Here they come up in random order, where the paper finds them from left to right.
//!
//! The gap test counts them roughly, in Õ(√(m/k)) queries (`lem:quantum_gap_hd`). The paper's test tells k from 2k.
//! This one tells k from 10k, which is cheaper, and is all that Section 5.1.2 needs to drop the candidates that are
//! further than 10k from the pattern (`cor:qhd_postanalyze`).

use std::collections::BTreeSet;
use std::f64::consts::PI;

use crate::alignment::{Alignment, Edit};
use crate::pillar::Fragment;
use crate::quantum::{Oracle, Predicate};

/// The gap test tells k mismatches from more than this many times k.
pub(crate) const FAR: usize = 10;

/// The mismatch information, or `None` if there are more than `cap` mismatches: Õ(√(cap·m)) queries.
pub(crate) fn list_mismatches(oracle: &mut Oracle<'_>, x: Fragment, y: Fragment, cap: usize) -> Option<Alignment> {
    let mut offsets = BTreeSet::new();
    find_mismatches(oracle, x, y, cap, &mut offsets);
    (offsets.len() <= cap).then(|| mismatch_information(oracle, x, y, &offsets))
}

/// An unrelated fragment shows more than `cap` mismatches in so many first letters, which are cheaper to read.
pub(super) fn head_length(cap: usize) -> usize {
    2 * cap + 8
}

/// Adds to the `offsets` of known mismatches until they are all, or more than `cap`.
pub(super) fn find_mismatches(
    oracle: &mut Oracle<'_>,
    x: Fragment,
    y: Fragment,
    cap: usize,
    offsets: &mut BTreeSet<usize>,
) {
    let (differ, head) = (Predicate::Differ(x, y), x.len().min(head_length(cap)));
    for offset in 0..head {
        if offsets.len() <= cap && oracle.holds(differ, offset) {
            offsets.insert(offset);
        }
    }
    if offsets.len() > cap {
        return;
    }
    let mut listing = oracle.listing(differ, head..x.len());
    offsets.range(head..).for_each(|&offset| listing.exclude(offset..offset + 1));
    let wanted = cap + 1 - offsets.len();
    offsets.extend(std::iter::from_fn(|| listing.next(oracle)).take(wanted));
}

/// The alignment that has its mismatches at these `offsets`.
pub(super) fn mismatch_information(
    oracle: &mut Oracle<'_>,
    x: Fragment,
    y: Fragment,
    offsets: &BTreeSet<usize>,
) -> Alignment {
    let edits = offsets.iter().map(|&offset| Edit {
        pattern_pos: offset,
        pattern_char: Some(oracle.read(x.side, x.start + offset)),
        text_pos: y.start + offset,
        text_char: Some(oracle.read(y.side, y.start + offset)),
    });
    Alignment::new(y.range(), edits.collect())
}

/// How the gap test is run, for one size and error.
struct GapTest {
    /// Counting with this many steps falls on the right side of `threshold` with probability 8/π² or more.
    steps: u64,
    threshold: f64,
    /// The side that first gets this many runs wins.
    majority: u64,
}

impl GapTest {
    /// `None` if no two fragments of length `m` are far.
    fn new(m: usize, k: usize, error: f64) -> Option<Self> {
        let angle = |count: usize| libm::asin((count as f64 / m as f64).sqrt());
        let (near, far) = (angle(k), angle(Some(FAR * k + 1).filter(|&far| far <= m)?));
        // By Chernoff's bound a majority of r runs is wrong with probability at most (4p(1 − p))^(r/2).
        let right = 8.0 / (PI * PI);
        let majority = (libm::log(error) / libm::log(4.0 * right * (1.0 - right))).ceil() as u64 + 1;
        Some(Self { steps: (2.0 * PI / (far - near)) as u64 + 1, threshold: (near + far) / 2.0, majority })
    }
}

/// True if there are at most k mismatches, false if there are more than 10k, and either in between: Õ(√(m/k)) queries.
pub(crate) fn seems_near(oracle: &mut Oracle<'_>, x: Fragment, y: Fragment, k: usize) -> bool {
    let Some(test) = GapTest::new(x.len(), k, oracle.allow_error()) else { return true };
    let counter = oracle.counter(Predicate::Differ(x, y), 0..x.len());
    let mut votes = [0, 0];
    loop {
        let near = counter.estimate(oracle, test.steps) < test.threshold;
        votes[usize::from(near)] += 1;
        if votes[usize::from(near)] == test.majority {
            return near;
        }
    }
}

/// About the queries of [`seems_near`] on fragments of length `m`, or `None` if it would accept them all unseen.
pub(crate) fn gap_test_queries(m: usize, k: usize, error: f64) -> Option<u64> {
    // An iteration compares two letters, and uncomputes them.
    GapTest::new(m, k, error).map(|test| 4 * test.steps * test.majority)
}
