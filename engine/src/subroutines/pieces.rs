//! Exact matching of several pieces of the pattern in one search.
//!
//! The search runs over pairs of a piece and a start of the pattern. Ruling out b pieces at N starts then takes
//! O(√(bN)) iterations rather than O(b√N), and once one piece has vouched for a start, the others need not.
//!
//! The joint search is our own. It stands in for a step of the paper's Section 5.1.2, which gets Õ(k) candidates by
//! drawing breaks and listing the exact occurrences of each in turn (`lem:hd_breakcase`).

use std::ops::Range;

use super::OraclePillar;
use super::exact::{FALSE_STARTS, MOST_COLUMNS, guess_columns};
use crate::Progression;
use crate::pillar::ranges::{clip, starts_for, union};
use crate::pillar::{Fragment, Pillar, Side, period};
use crate::quantum::{Predicate, Row, SCAN};

/// This many starts, true or false, are put down to chance. More suggest a repeat.
const CHANCE_STARTS: usize = 2;

/// Starts below `starts`, among them all that put one of `pieces` within `slack` of an exact occurrence of it, and none
/// that is further than 2·`slack` from one. `None` if the pieces' guessed columns show up falsely too often.
///
/// The pieces have one length.
pub(crate) fn vouched_starts(
    strings: &mut OraclePillar<'_>,
    pieces: &[Fragment],
    starts: usize,
    slack: usize,
) -> Option<Vec<Range<usize>>> {
    let (text, width) = (strings.whole(Side::Text), starts + 2 * slack);
    let row = |&piece: &Fragment| Row {
        text: text.skip(piece.start.saturating_sub(slack)).take(width + piece.len() - 1),
        columns: guess_columns(strings, piece, pieces.len() * width),
    };
    let mut rows: Vec<Row> = pieces.iter().map(row).collect();
    if rows.iter().zip(pieces).any(|(row, piece)| row.text.len() + 1 < width + piece.len()) {
        return None;
    }
    // Each occurrence found, as its position in the text and that of its piece in the pattern.
    let mut found: Vec<(usize, usize)> = Vec::new();
    let (mut periods, mut false_starts) = (vec![None; pieces.len()], 0);
    'search: loop {
        let (mut listing, mut excluded) =
            (strings.oracle.listing(Predicate::ShowsRow(&rows, width), 0..rows.len() * width), 0);
        let (number, offset) = loop {
            // Any piece within `slack` of the same diagonal could only vouch for the same starts.
            for &(place, origin) in &found[std::mem::replace(&mut excluded, found.len())..] {
                for (number, (piece, row)) in pieces.iter().zip(&rows).enumerate() {
                    let at = place + piece.start;
                    let near = clip(starts_for(at..at + 1, origin + row.text.start, slack), &(0..width));
                    if !near.is_empty() {
                        listing.exclude(number * width + near.start..number * width + near.end);
                    }
                }
            }
            let Some(index) = listing.next(&mut strings.oracle) else { break 'search };
            let (number, at) = (index / width, index % width);
            let (piece, row) = (pieces[number], &rows[number]);
            if row.columns.len() < piece.len()
                && let Some(offset) = strings.any_mismatch(piece, row.text.skip(at).take(piece.len()))
            {
                false_starts += 1;
                if false_starts > CHANCE_STARTS {
                    break (number, offset);
                }
                continue;
            }
            let period = (found.len() >= CHANCE_STARTS && piece.len() > SCAN)
                .then(|| *periods[number].get_or_insert_with(|| period(strings, piece, piece.len() / 2)));
            let places = period.flatten().and_then(|period| run(strings, row.text, at, piece.len(), period));
            found.extend(places.unwrap_or(Progression::single(at)).iter().map(|at| (row.text.start + at, piece.start)));
        };
        // Lookalikes come in families, so the letter that gave this one away becomes a column too.
        let letter = strings.access(Side::Pattern, pieces[number].start + offset);
        rows[number].columns.push((offset, letter));
        if rows[number].columns.len() > 2 * MOST_COLUMNS || false_starts > FALSE_STARTS * rows.len() {
            return None;
        }
    }
    let vouched = |(place, origin): (usize, usize)| clip(starts_for(place..place + 1, origin, 2 * slack), &(0..starts));
    Some(union(found.into_iter().map(vouched), 0))
}

/// A piece with a period occurs all along the periodic run of `text` that holds its occurrence at `at`.
fn run(strings: &mut OraclePillar<'_>, text: Fragment, at: usize, length: usize, period: usize) -> Option<Progression> {
    let start = at - strings.lcs(text.take(at), text.take(at + period));
    let further = strings.lcp(text.skip(at + length - period), text.skip(at + length));
    Progression::within(start..at + further + 1, at, period)
}
