//! The witness for edits: short pieces of the pattern that need more than k edits between them.
//!
//! Take an alignment of P with at most k edits from a start in the block s..e. After i letters of P it is within k of
//! its start plus i in the text. So it aligns a piece P[a..b) with some part of the piece's *band*,
//! T[s + a − k..e − 1 + b + k), and spends on it at least the least distance from the piece to any part of that band.
//! Disjoint pieces share no edit. If their least distances add up to more than k, there is no such alignment.
//!
//! That holds for any disjoint pieces, so a poor choice can waste reads but never lose a hit. They are cut around the
//! k + 1 places at which Landau–Vishkin got stuck on the last block that it had to reject.

use std::ops::Range;

use crate::pillar::ranges::union;
use crate::pillar::{Diagonals, Pillar, Side, Slices};
use crate::quantum::Oracle;

/// At first a piece has this many letters on each side of its place, too many for a copy by chance. The number
/// doubles until the pieces reject the block or would take too many reads.
const RADIUS: usize = 8;

/// Trying a witness may take this share of the queries of the rejection that it came from.
const ALLOWANCE: u64 = 4;

/// Where a flaw may be. An edit does not say which string has the flaw, so it gives a place in each.
#[derive(Clone, Copy, Debug)]
enum Place {
    Pattern {
        position: usize,
    },
    /// `drift` is how far the diagonal that met this position lay from the start of its block.
    Text {
        position: usize,
        drift: isize,
    },
}

impl Place {
    /// The position of the pattern that meets the flaw, if it lies in the block's span.
    fn row(self, block: &Range<usize>, m: usize) -> Option<usize> {
        match self {
            Self::Pattern { position } => Some(position),
            Self::Text { position, drift } => position.checked_add_signed(-drift)?.checked_sub(block.start),
        }
        .filter(|&row| row <= m)
    }
}

/// The places that rejected a block of starts. The default has none, and rejects nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct EditWitness {
    places: Vec<Place>,
    /// About the most letters that trying it may read.
    allowance: usize,
}

impl EditWitness {
    /// From the `obstacles` of a `block` that took so many `queries` to reject. If they were few, it is never tried.
    pub(crate) fn new(obstacles: &[(usize, usize)], block: &Range<usize>, queries: u64) -> Self {
        #[cfg(test)]
        if DISABLED.get() {
            return Self::default();
        }
        let places = obstacles.iter().flat_map(|&(row, column)| {
            let drift = column as isize - (row + block.start) as isize;
            [Place::Pattern { position: row }, Place::Text { position: column, drift }]
        });
        let allowance = usize::try_from(queries / ALLOWANCE).unwrap_or(usize::MAX);
        Self { places: places.collect(), allowance }
    }

    /// True only if no start of `block` is within k edits of the pattern.
    pub(crate) fn rejects(&mut self, oracle: &mut Oracle<'_>, block: &Range<usize>, k: usize) -> bool {
        let mut radius = RADIUS;
        while self.affords(radius, block, k) {
            if self.rejects_at(radius, oracle, block, k) {
                return true;
            }
            radius *= 2;
        }
        false
    }

    fn affords(&self, radius: usize, block: &Range<usize>, k: usize) -> bool {
        let piece_and_band = 2 * radius + (2 * radius + block.len() + 2 * k);
        !self.places.is_empty() && self.places.len().saturating_mul(piece_and_band) <= self.allowance
    }

    fn rejects_at(&mut self, radius: usize, oracle: &mut Oracle<'_>, block: &Range<usize>, k: usize) -> bool {
        let (pattern, text) = (oracle.whole(Side::Pattern), oracle.whole(Side::Text));
        let m = pattern.len();
        let rows = self.places.iter().filter_map(|place| place.row(block, m));
        let pieces = union(rows.map(|row| row.saturating_sub(radius)..m.min(row + radius)), 0);
        // The pieces that have an exact copy, each with that copy's drift.
        let (mut edits, mut copied) = (0, Vec::new());
        for piece in pieces {
            let band = text.slice((block.start + piece.start).saturating_sub(k)..block.end - 1 + piece.end + k);
            let read = Slices { pattern: oracle.read_all(pattern.slice(piece.clone())), text: oracle.read_all(band) };
            match closest(read, k - edits) {
                Some((start, 0)) => {
                    let drift = (band.start + start) as isize - (block.start + piece.start) as isize;
                    copied.push((piece, drift));
                }
                Some((_, distance)) => edits += distance,
                None => {
                    edits = k + 1;
                    break;
                }
            }
        }
        // A place whose piece has a copy is no flaw, or else the piece was cut on the wrong diagonal.
        let rejected = edits > k;
        self.places.retain_mut(|place| {
            let row = place.row(block, m);
            let copy = copied.iter().find(|(piece, _)| row.is_some_and(|row| piece.contains(&row)));
            if let (Place::Text { drift, .. }, Some((_, found))) = (place, copy) {
                *drift = *found;
            }
            !(rejected && copy.is_some())
        });
        rejected
    }
}

/// A start in a band from which its piece has the least distance, and that distance. `None` if it is over `cap`.
fn closest(mut read: Slices<'_>, cap: usize) -> Option<(usize, usize)> {
    let (piece, band) = (read.whole(Side::Pattern), read.whole(Side::Text));
    let mut caps = std::iter::successors(Some(cap.min(1)), |&tried| (tried < cap).then(|| cap.min(2 * tried)));
    caps.find_map(|cap| {
        let table = Diagonals::new(&mut read, piece, band, 0..band.len() + 1, cap);
        table.distances().min_by_key(|&(_, distance)| distance)
    })
}

#[cfg(test)]
thread_local! {
    static DISABLED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Stops this thread keeping witnesses for edits, so that a simple repeat reaches the code that guards against worse.
#[cfg(test)]
pub(crate) fn keep_no_witnesses() {
    DISABLED.set(true);
}
