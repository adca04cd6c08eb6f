//! Exact matching of several pieces of the pattern in one search.
//!
//! The search runs over pairs of a piece and a start of the pattern. Ruling out b pieces at N starts then takes
//! O(√(bN)) iterations rather than O(b√N), and once one piece has vouched for a start, the others need not.

use std::ops::Range;

use super::OraclePillar;
use super::exact::{FALSE_STARTS, MOST_COLUMNS, guess_columns};
use crate::pillar::ranges::{clip, starts_for, union};
use crate::pillar::{Fragment, Pillar, Side};
use crate::quantum::{Predicate, Row};

/// This many false starts are put down to chance.
const CHANCE_STARTS: usize = 2;

/// Starts below `starts`, among them all that put one of `pieces` within `slack` of an exact occurrence of it, and none
/// that is further than 2·`slack` from one. `None` if the pieces' guessed columns show up falsely too often.
///
/// The pieces have one length, and the text reaches past each of them from every start.
pub(crate) fn vouched_starts(
    strings: &mut OraclePillar<'_>,
    pieces: &[Fragment],
    starts: usize,
    slack: usize,
) -> Option<Vec<Range<usize>>> {
    let (text, width) = (strings.whole(Side::Text), starts + 2 * slack);
    let row = |&piece: &Fragment| Row {
        text: text.skip(piece.start.saturating_sub(slack)),
        columns: guess_columns(strings, piece, pieces.len() * width),
    };
    let mut rows: Vec<Row> = pieces.iter().map(row).collect();
    if rows.iter().zip(pieces).any(|(row, piece)| row.text.len() + 1 < width + piece.len()) {
        return None;
    }
    let (mut vouched, mut excluded, mut false_starts) = (Vec::new(), Vec::new(), 0);
    // Lookalikes come in families. So after the first few, the letter that gave one away becomes a column too.
    loop {
        let mut hunt = strings.oracle.hunt(Predicate::ShowsRow(&rows, width), 0..rows.len() * width);
        excluded.iter().for_each(|&index| hunt.exclude(index));
        let (number, offset) = loop {
            let Some(index) = hunt.next(&mut strings.oracle) else { return Some(union(vouched, 0)) };
            let (piece, row) = (pieces[index / width], &rows[index / width]);
            let place = row.text.skip(index % width).take(piece.len());
            if row.columns.len() < piece.len()
                && let Some(offset) = strings.any_mismatch(piece, place)
            {
                false_starts += 1;
                if false_starts > CHANCE_STARTS {
                    break (index / width, offset);
                }
                continue;
            }
            vouched.push(clip(starts_for(place.start..place.start + 1, piece.start, 2 * slack), &(0..starts)));
            // Any piece within `slack` of this diagonal could only vouch for the same starts.
            for (number, (other, row)) in pieces.iter().zip(&rows).enumerate() {
                let at = place.start + other.start;
                for offset in clip(starts_for(at..at + 1, piece.start + row.text.start, slack), &(0..width)) {
                    hunt.exclude(number * width + offset);
                    excluded.push(number * width + offset);
                }
            }
        };
        let letter = strings.access(Side::Pattern, pieces[number].start + offset);
        rows[number].columns.push((offset, letter));
        if rows[number].columns.len() > 2 * MOST_COLUMNS || false_starts > FALSE_STARTS * rows.len() {
            return None;
        }
    }
}
