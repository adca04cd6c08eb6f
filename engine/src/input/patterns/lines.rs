//! One pattern a line: phrases, or a list of oligos.

use super::cell::{self, Content};
use super::headings::Heading;
use super::oligo::{self, Oligo, SHORTEST_PRIMER};
use super::pattern::name_of;
use super::{Guess, Pattern, PatternFormat, Reading, numbered_lines};

/// Each line as it stands.
pub(super) fn verbatim(text: &str) -> Reading {
    let patterns = numbered_lines(text).map(|(_, line)| Pattern::unnamed(line)).collect();
    Reading { patterns, ..Reading::new(PatternFormat::Lines) }
}

/// The lines of a file that is neither FASTA nor a table of several columns.
pub(super) fn read(text: &str) -> Reading {
    let contents = || entries(text).map(|(_, entry)| cell::content(entry));
    let mut reading = if contents().all(|it| it >= Content::Codes) && contents().any(|it| it >= Content::Site) {
        one_column(text)
    } else {
        phrases(text)
    };
    if reading.guess.is_none() {
        reading.format = PatternFormat::Lines;
        reading.guess = other_reading(text);
    }
    reading
}

/// A table of one column, which may have comments and a heading.
pub(super) fn one_column(text: &str) -> Reading {
    let mut reading = Reading::new(PatternFormat::Table);
    for (_, entry) in entries(text) {
        add(entry, &mut reading);
    }
    let comments = numbered_lines(text).filter(|(_, line)| line.starts_with('#'));
    reading.unread = comments.filter(|(_, line)| oligo::has_run_of_bases(line)).map(|(number, _)| number).collect();
    if reading.marks.cause().is_some() || reading.patterns.len() < numbered_lines(text).count() {
        reading.guess = entries(text).next().map(|(line, _)| Guess { other: PatternFormat::Lines, line });
    }
    reading
}

/// The cells of a table of one column.
fn entries(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = numbered_lines(text).filter(|(_, line)| !line.starts_with('#'));
    let cells = lines.map(|(number, line)| (number, unquoted(line.trim())));
    let mut cells = cells.filter(|(_, cell)| !cell.is_empty()).peekable();
    let has_bases = |cell| cell::content(cell) >= Content::Site || oligo::has_run_of_bases(cell);
    cells.next_if(|&(_, first)| !has_bases(first) && Heading::of(first) == Heading::Sequence);
    cells
}

fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

fn add(written: &str, reading: &mut Reading) {
    let pattern = match Oligo::read(written).filter(Oligo::is_marked_primer) {
        Some(oligo) => {
            reading.marks.add(&oligo);
            Pattern::new(name_of(written), oligo.bases)
        }
        None => Pattern::unnamed(written),
    };
    reading.patterns.push(pattern);
}

/// Every line, without the white space at its end. If most are primers, they lose their marks.
fn phrases(text: &str) -> Reading {
    let lines = || numbered_lines(text).map(|(_, line)| line.trim_end());
    let primers = lines().filter(|line| oligo::has_run_of_bases(line) && cell::content(line) == Content::Primer);
    let mut reading = Reading::new(PatternFormat::Lines);
    if 2 * primers.count() > lines().count() {
        lines().for_each(|line| add(line, &mut reading));
    } else {
        reading.patterns = lines().map(Pattern::unnamed).collect();
    }
    reading
}

/// The first line that could be a FASTA header or a row of a table.
fn other_reading(text: &str) -> Option<Guess> {
    let (first, header) = numbered_lines(text).next()?;
    if header.trim_start().starts_with('>') {
        return Some(Guess { other: PatternFormat::Fasta, line: first });
    }
    let is_separator = |letter: char| letter.is_whitespace() || matches!(letter, ',' | ';' | ':' | '=' | '|');
    let has_primer_among_words = |line: &str| {
        let mut words = line.split(is_separator).filter(|word| !word.is_empty());
        words.clone().nth(1).is_some()
            && words.any(|word| word.len() >= SHORTEST_PRIMER && oligo::has_run_of_bases(word))
    };
    let ends_in_sequence = |line: &str| {
        let last = line.trim().rsplit_once(is_separator).map_or("", |(_, last)| last);
        cell::is_peptide(last) || (cell::content(last) >= Content::Codes && line.contains(['\t', ',', ';']))
    };
    let mut rows = numbered_lines(text).filter(|(_, line)| !line.starts_with('#'));
    let line = match rows.clone().find(|(_, line)| has_primer_among_words(line)) {
        Some((line, _)) => line,
        None if rows.clone().all(|(_, line)| ends_in_sequence(line)) => rows.next()?.0,
        None => return None,
    };
    Some(Guess { other: PatternFormat::Table, line })
}
