//! Exact matching of several pieces of the pattern in one search.
//!
//! The search runs over pairs of a piece and a start of the pattern. Ruling out b pieces at N starts then takes
//! O(√(bN)) iterations rather than O(b√N), and once one piece has vouched for a start, the others need not.
//!
//! A row of the search tests a few letters of its piece, its columns. In text that is mostly one letter, columns taken
//! at even steps show up almost anywhere. The first lookalikes give that away, and the rare letters then take over.
//!
//! The joint search is our own. It stands in for a step of the paper's Section 5.1.2, which gets Õ(k) candidates by
//! drawing breaks and listing the exact occurrences of each in turn (`lem:hd_breakcase`).

use std::ops::Range;

use super::OraclePillar;
use super::exact::{FALSE_STARTS, MOST_COLUMNS, guess_columns};
use super::sample::Columns;
use crate::Progression;
use crate::pillar::ranges::{clip, starts_for, union};
use crate::pillar::{Fragment, Pillar, Side, period};
use crate::quantum::{Predicate, Row, SCAN};

/// This many starts, true or false, are put down to chance. More suggest a repeat.
const CHANCE_STARTS: usize = 2;

/// Starts below `starts`, among them all that put one of `pieces` within `slack` of an exact occurrence of it. They are
/// O(k) runs of 4·`slack` + 1 starts for each piece, as the pieces are breaks of one length.
///
/// `None` if the pieces' columns show up falsely too often, or keep doing so once the ledger has passed `limit`.
pub(crate) fn vouched_starts(
    strings: &mut OraclePillar<'_>,
    pieces: &[Fragment],
    starts: usize,
    slack: usize,
    limit: u64,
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
        let (number, at, offset) = loop {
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
                    break (number, at, offset);
                }
                continue;
            }
            let period = (found.len() >= CHANCE_STARTS && piece.len() > SCAN)
                .then(|| *periods[number].get_or_insert_with(|| period(strings, piece, piece.len() / 2)));
            let places = period.flatten().and_then(|period| run(strings, row.text, at, piece.len(), period));
            found.extend(places.unwrap_or(Progression::single(at)).iter().map(|at| (row.text.start + at, piece.start)));
        };
        if false_starts == CHANCE_STARTS + 1 && switch_to_rare_letters(strings, pieces, &mut rows, width) {
            continue;
        }
        // In a flawed repeat every lookalike has its own flaw, and no column would catch the next. It is cheaper to let
        // in all the starts that are in phase with this one.
        let (piece, text) = (pieces[number], rows[number].text);
        if false_starts <= 2 * CHANCE_STARTS
            && let Some(period) = *periods[number].get_or_insert_with(|| period(strings, piece, piece.len() / 2))
        {
            found.extend((at % period..width).step_by(period).map(|at| (text.start + at, piece.start)));
            continue;
        }
        // Lookalikes come in families, so the letter that gave this one away becomes a column too.
        let letter = strings.access(Side::Pattern, piece.start + offset);
        rows[number].columns.push((offset, letter));
        let too_many = rows[number].columns.len() > 2 * MOST_COLUMNS || false_starts > FALSE_STARTS * rows.len();
        if too_many || strings.oracle.cost().total() > limit {
            return None;
        }
    }
    let vouched = |(place, origin): (usize, usize)| clip(starts_for(place..place + 1, origin, 2 * slack), &(0..starts));
    Some(union(found.into_iter().map(vouched), 0))
}

/// If one letter fills two thirds of the columns, gives each row columns of other letters instead, and says so.
fn switch_to_rare_letters(strings: &mut OraclePillar<'_>, pieces: &[Fragment], rows: &mut [Row], width: usize) -> bool {
    let mut letters = Vec::from_iter(rows.iter().flat_map(|row| &row.columns).map(|&(_, letter)| letter));
    letters.sort_unstable();
    let common = letters[letters.len() / 2];
    let others = letters.iter().filter(|&&letter| letter != common).count();
    if 3 * others > letters.len() {
        return false;
    }
    // Enough that text with the same share of other letters would show them at under one index in two.
    let share = (others + 1) as f64 / (letters.len() + 1) as f64;
    let wanted = (libm::log((2 * rows.len() * width) as f64) / -libm::log(share)).ceil() as usize;
    for (&piece, row) in pieces.iter().zip(rows) {
        let columns = rare_columns(strings, piece, common, wanted.min(MOST_COLUMNS));
        if !columns.is_empty() {
            row.columns = columns;
        }
    }
    true
}

/// Up to `wanted` columns of a piece that are not the `common` letter. They are found where neighbours differ.
fn rare_columns(strings: &mut OraclePillar<'_>, piece: Fragment, common: char, wanted: usize) -> Columns {
    let mut changes = strings.oracle.listing(Predicate::Differ(piece.skip_last(1), piece.skip(1)), 0..piece.len() - 1);
    let mut columns = Columns::new();
    while columns.len() < wanted
        && let Some(change) = changes.next(&mut strings.oracle)
    {
        let pair = [change, change + 1].map(|offset| (offset, strings.access(piece.side, piece.start + offset)));
        let rare = pair.into_iter().find(|column| column.1 != common && !columns.contains(column));
        columns.extend(rare);
    }
    columns
}

/// A piece with a period occurs all along the periodic run of `text` that holds its occurrence at `at`.
fn run(strings: &mut OraclePillar<'_>, text: Fragment, at: usize, length: usize, period: usize) -> Option<Progression> {
    let start = at - strings.lcs(text.take(at), text.take(at + period));
    let further = strings.lcp(text.skip(at + length - period), text.skip(at + length));
    Progression::within(start..at + further + 1, at, period)
}
