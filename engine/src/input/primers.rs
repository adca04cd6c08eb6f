//! Primers as people list them: in a table with names and headings, or among comments. Read as plain lines, the other
//! cells would become part of the patterns and nothing would be found.
//!
//! Cells that are surely bases show which columns hold the patterns. Every row below the headings must then have one.

use std::collections::BTreeSet;

use csv::StringRecord;

use super::{Pattern, Problem};
use crate::nucleotides;

/// A shorter run of bases after a comma could be a word.
const SHORTEST_PRIMER: usize = 8;
/// In capitals and without ambiguity codes, this many will do.
const SHORTEST_SITE: usize = 4;

/// The patterns, or `None` if the text is no such table.
pub(super) fn read(text: &str) -> Result<Option<Vec<Pattern>>, Problem> {
    let tests: [fn(&str) -> bool; 2] = [is_primer, is_site];
    let mut readings = tests.into_iter().flat_map(|is_sure| b"\t,;".map(|separator| (is_sure, separator)));
    readings.find_map(|(is_sure, separator)| table(&rows(text, separator)?, is_sure)).transpose()
}

fn rows(text: &str, separator: u8) -> Option<Vec<StringRecord>> {
    let mut format = csv::ReaderBuilder::new();
    format.has_headers(false).flexible(true).delimiter(separator).comment(Some(b'#')).trim(csv::Trim::All);
    let rows: Result<Vec<_>, _> = format.from_reader(text.as_bytes()).into_records().collect();
    Some(rows.ok()?.into_iter().filter(|row| row.iter().any(|cell| !cell.is_empty())).collect())
}

fn table(rows: &[StringRecord], is_sure: fn(&str) -> bool) -> Option<Result<Vec<Pattern>, Problem>> {
    let sure = || rows.iter().flat_map(|row| row.iter().enumerate().map(move |cell| (row, cell)));
    let sure = || sure().filter(|(_, (_, cell))| is_sure(cell));
    let columns: BTreeSet<usize> = sure().map(|(_, (column, _))| column).collect();
    // Without a row of several cells, it is a list, and each of its lines has to be bases.
    let is_list = sure().all(|(row, _)| row.len() == 1);
    let mut patterns = Vec::new();
    for row in rows {
        let cells = row.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        let (primers, others): (Vec<_>, Vec<_>) =
            cells.partition(|(column, cell)| columns.contains(column) && could_be_bases(cell));
        match (&primers[..], others.first()) {
            (_, Some(_)) if is_list => return None,
            ([], _) if patterns.is_empty() && !row.iter().any(has_bases) => {}
            ([], _) => {
                let line = row.position().map_or(0, csv::Position::line);
                let reason = format!("line {line} of this table of primers has no cell of bases alone");
                return Some(Err(Problem::Malformed(format!("{reason}; mend it, or start it with #"))));
            }
            (_, None) => patterns.extend(primers.iter().map(|&(_, primer)| Pattern::unnamed(primer))),
            (&[(_, primer)], Some(&(_, name))) => patterns.push(Pattern::new(name, primer)),
            (_, Some((_, name))) => patterns
                .extend(primers.iter().zip(1..).map(|(&(_, primer), i)| Pattern::new(format!("{name}/{i}"), primer))),
        }
    }
    (!patterns.is_empty()).then_some(Ok(patterns))
}

fn letters(cell: &str) -> Vec<u8> {
    cell.split_whitespace().flat_map(str::bytes).map(|byte| byte.to_ascii_uppercase()).collect()
}

fn is_base(letter: &u8) -> bool {
    nucleotides::is_base(char::from(*letter))
}

fn is_primer(cell: &str) -> bool {
    let letters = letters(cell);
    letters.len() >= SHORTEST_PRIMER
        && 2 * letters.iter().filter(|letter| is_base(letter)).count() > letters.len()
        && letters.iter().all(u8::is_ascii_alphabetic)
        && nucleotides::are_nucleotides(&letters)
}

fn is_site(cell: &str) -> bool {
    cell.len() >= SHORTEST_SITE && cell.as_bytes().iter().all(is_base)
}

/// For a cell in a column of patterns. `sgRNA` or `cDNA` is a heading.
fn could_be_bases(cell: &str) -> bool {
    let letters = letters(cell);
    let is_heading = letters.len() < SHORTEST_PRIMER && (letters.ends_with(b"DNA") || letters.ends_with(b"RNA"));
    let are_codes = letters.iter().all(|&letter| nucleotides::is_primer_letter(letter.into()));
    is_primer(cell) || (letters.len() >= SHORTEST_SITE && are_codes && !is_heading)
}

/// Whether there is a primer among other things, as in `5'-GATTACAGG-3'`.
fn has_bases(cell: &str) -> bool {
    letters(cell).split(|letter| !is_base(letter)).any(|run| run.len() >= SHORTEST_PRIMER)
}
