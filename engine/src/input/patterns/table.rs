//! Patterns in a table, with names, titles and headings. Read as plain lines, the other cells would become part of the
//! patterns and nothing would be found.

use super::cell::{Cell, Content};
use super::headings::{self, Heading};
use super::layout::{Alphabet, Dialect, Layout};
use super::oligo::{Oligo, SHORTEST_SITE, has_run_of_bases};
use super::pattern::name_of;
use super::rows::{self, Row, Separator};
use super::{BadLine, Guess, Pattern, PatternFormat, Reading, SharedRow, lines};

const DELIMITERS: [char; 4] = ['\t', ',', ';', '|'];

/// Whether spaces divide cells is tried on this many lines first, since a long list of phrases has very many words.
const SAMPLE_LINES: usize = 500;

/// The table's patterns, or `None` if the text is not one.
pub(super) fn detect(text: &str) -> Option<Result<Reading, BadLine>> {
    separators(text).find_map(|separator| read_with(text, separator, false))
}

/// The patterns of a text that is said to be a table.
pub(super) fn read(text: &str) -> Result<Reading, BadLine> {
    let declared = || separators(text).find_map(|separator| read_with(text, separator, true));
    detect(text).or_else(declared).unwrap_or_else(|| Ok(lines::one_column(text)))
}

fn separators(text: &str) -> impl Iterator<Item = Separator> {
    let delimiters = DELIMITERS.into_iter().filter(|&delimiter| text.contains(delimiter)).map(Separator::Delimiter);
    let has_spaces =
        || text.contains(|letter: char| matches!(letter, ':' | '=') || (letter.is_whitespace() && letter != '\n'));
    delimiters.chain([Separator::Spaces].into_iter().filter(move |_| has_spaces()))
}

fn read_with(text: &str, separator: Separator, is_declared: bool) -> Option<Result<Reading, BadLine>> {
    let is_like_prose = match separator {
        Separator::Delimiter(delimiter) => delimiter != '\t' && has_space_after_first(text, delimiter),
        Separator::Spaces => true,
    };
    let dialect = Dialect { separator, is_like_prose, is_declared };
    if separator == Separator::Spaces
        && let Some((end, _)) = text.match_indices('\n').nth(SAMPLE_LINES)
    {
        Layout::find(&rows::split(&text[..end], separator), dialect)?;
    }
    let rows = rows::split(text, separator);
    match Layout::find(&rows, dialect).filter(|layout| layout.body < rows.len()) {
        Some(layout) => Some(read_rows(&rows, &layout)),
        None => bare_headings(&rows, dialect).map(Err),
    }
}

fn has_space_after_first(text: &str, delimiter: char) -> bool {
    text.split_once(delimiter).is_some_and(|(_, after)| after.starts_with(' '))
}

/// The fault of a table that ends with its headings, such as an order form that was never filled in.
fn bare_headings(rows: &[Row], dialect: Dialect) -> Option<BadLine> {
    let last = rows.iter().rfind(|row| !row.is_comment).or(rows.last())?;
    let headings = headings::of_row(last)?;
    let is_known = |heading: &Heading| *heading != Heading::Unknown;
    let has_sequence =
        headings[1..].contains(&Heading::Sequence) || !dialect.is_like_prose && headings[0] == Heading::Sequence;
    let is_sure = match dialect.is_like_prose {
        true => rows.len() == 1 && headings.contains(&Heading::Name) && headings.iter().all(is_known),
        false => headings.iter().filter(|heading| is_known(heading)).count() > 1,
    };
    let reason = "the table has headings but no rows".to_owned();
    (has_sequence && is_sure).then_some(BadLine { line: last.line, reason })
}

fn read_rows(rows: &[Row], layout: &Layout) -> Result<Reading, BadLine> {
    let mut reading = Reading::new(PatternFormat::Table);
    for (index, row) in rows.iter().enumerate() {
        if row.has_open_quote {
            reading.open_quotes.push(row.line);
        }
        if row.is_comment || index < layout.body {
            let has_primer = row.has(Content::Primer) || row.cells.iter().any(|cell| has_run_of_bases(&cell.text));
            if has_primer || (row.is_comment && index >= layout.body && has_sure_pattern(row, layout)) {
                reading.leave_unread(row.line);
            }
        } else if layout.has_pattern(row) {
            read_row(row, rows[..layout.body].last(), layout, &mut reading);
        } else {
            pass_over(row, layout, &mut reading)?;
        }
    }
    Ok(reading)
}

fn has_sure_pattern(row: &Row, layout: &Layout) -> bool {
    let is_sure = |cell: &Cell| cell.content >= Content::Site || cell.is_peptide();
    row.cells.iter().enumerate().any(|(column, cell)| is_sure(cell) && layout.is_pattern(row, column))
}

/// A row without a pattern may be a title above the first pattern, or headings that are repeated.
fn pass_over(row: &Row, layout: &Layout, reading: &mut Reading) -> Result<(), BadLine> {
    let has_bases = row.cells.iter().any(Cell::has_bases);
    if !has_bases && reading.patterns.is_empty() {
        if layout.body > 0 && row.cells.len() > 1 || row.cells.iter().skip(1).any(Cell::is_peptide) {
            reading.leave_unread(row.line);
        }
        return Ok(());
    }
    let is_repeated_heading =
        || headings::of_row(row).is_some_and(|it| it.contains(&Heading::Sequence) && it.contains(&Heading::Name));
    if !has_bases && is_repeated_heading() {
        return Ok(());
    }
    let wanted = match layout.alphabet {
        Alphabet::Bases => "of bases alone",
        Alphabet::Residues => "of residues alone",
        Alphabet::Text => "with a pattern",
    };
    let reason = format!("this row of the table has no cell {wanted}; mend it, or start it with #");
    Err(BadLine { line: row.line, reason })
}

fn read_row(row: &Row, headings: Option<&Row>, layout: &Layout, reading: &mut Reading) {
    reading.guess.get_or_insert(Guess { other: PatternFormat::Lines, line: row.line });
    let (columns, others): (Vec<usize>, Vec<usize>) = (0..row.cells.len()).partition(|&it| layout.is_pattern(row, it));
    if others.into_iter().any(|column| may_be_lost_pattern(row, column, layout)) {
        reading.leave_unread(row.line);
    }

    let (row_name, count) = (layout.name(row), columns.len());
    for (index, column) in columns.into_iter().enumerate() {
        let written = &row.cells[column].text;
        let name = match (layout.own_name(row, column), &row_name) {
            (Some(name), _) => name.to_owned(),
            (None, Some(name)) if count == 1 => name.clone(),
            (None, Some(name)) => format!("{name}/{}", index + 1),
            (None, None) => name_of(written),
        };
        let mut pattern = match Oligo::read(written).filter(|_| layout.alphabet == Alphabet::Bases) {
            Some(oligo) => {
                reading.marks.add(&oligo);
                Pattern::new(name, oligo.bases)
            }
            None => Pattern::new(name, &**written),
        };
        if count > 1 {
            let heading = headings.and_then(|row| row.cells.get(column)).map(|cell| cell.text.to_string());
            let (line, name) = (row.line, row_name.clone());
            pattern.shared_row = Some(Box::new(SharedRow { line, name, index, count, heading }));
        }
        reading.patterns.push(pattern);
    }
}

/// For a cell that is no pattern, in a row that has one.
fn may_be_lost_pattern(row: &Row, column: usize, layout: &Layout) -> bool {
    let cell = &row.cells[column];
    if layout.name_column(row) == Some(column) {
        // A gene can be called `GATA`, and a sample after its barcode.
        let is_barcode = cell.content >= Content::Site && cell.text.len() > SHORTEST_SITE + 1;
        return layout.body == 0 && is_barcode || layout.columns.contains(&column) && cell.has_bases();
    }
    let is_among_patterns = layout.columns.contains(&column) && layout.separator != Separator::Spaces;
    cell.has_bases()
        || (is_among_patterns && cell.text.len() > SHORTEST_SITE)
        || (layout.alphabet == Alphabet::Residues && cell.is_peptide())
}
