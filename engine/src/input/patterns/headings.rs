//! What the headings of a table say about its columns.

use std::cmp::Reverse;

use super::cell::Content;
use super::rows::Row;

/// Headings are looked for in this many rows.
const MOST_TITLES: usize = 50;

const SEQUENCE_WORDS: &str = "barcode base dna forward fwd grna guide index left motif oligo oligonucleotide pattern \
    peptide phrase primer probe rev reverse right rna seq sequence sgrna site spacer";
/// Words that may go with those, as in `Primer F` and `Sequence (5' to 3')`.
const FILLER_WORDS: &str = "aa f nt r to";
const PLACE_WORDS: &str = "chr chrom chromosome chromend chromstart col column contig end location plate pos position \
    row start well";
const SUBJECT_WORDS: &str = "assay customer enzyme file gene id label locus order organism pair project protein sample \
    species target user";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    /// The pattern's own name.
    Name,
    Sequence,
    /// A well or a position on a chromosome, which is no name.
    Place,
    /// What the pattern is for, such as a gene. It serves as a name if there is no other.
    Subject,
    Unknown,
}

impl Heading {
    pub(super) fn of(cell: &str) -> Self {
        let mut words = words(cell);
        let ending = words.pop_if(|last| last == "name" || last == "id");
        let is_in = |list: &str, word: &str| {
            list.split(' ').any(|known| word == known || word.strip_suffix('s') == Some(known))
        };
        let has = |list| words.iter().any(|word| is_in(list, word));
        let is_sequence =
            has(SEQUENCE_WORDS) && words.iter().all(|word| is_in(SEQUENCE_WORDS, word) || is_in(FILLER_WORDS, word));
        match ending.as_deref() {
            _ if has(PLACE_WORDS) => Self::Place,
            Some(_) if is_sequence => Self::Name,
            Some("name") if !has(SUBJECT_WORDS) => Self::Name,
            Some(_) => Self::Subject,
            None if is_sequence || words.last().is_some_and(|last| last == "sequence") => Self::Sequence,
            None if has(SUBJECT_WORDS) => Self::Subject,
            None => Self::Unknown,
        }
    }
}

/// The words of a heading in lower case. `OligoName` and `oligoname` have two.
fn words(cell: &str) -> Vec<String> {
    let cell = cell.strip_suffix("ID").map_or_else(|| cell.to_owned(), |rest| format!("{rest} id"));
    let cell = cell.replace("Seq", " seq").to_lowercase().replace("name", " name");
    cell.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// The headings of a row, if it has no sequence and reads like a row of headings.
pub(super) fn of_row(row: &Row) -> Option<Vec<Heading>> {
    if row.has(Content::Site) {
        return None;
    }
    let headings: Vec<_> = row.cells.iter().map(|cell| Heading::of(&cell.text)).collect();
    let cells = || row.cells.iter().zip(&headings);
    let has_data = cells().any(|(cell, &heading)| {
        heading == Heading::Unknown && (cell.is_peptide() || (cell.content == Content::Codes && cell.text.len() > 6))
    });
    // A row's own name is often `forward` or `probe 1`.
    let names_column = cells().skip(1).any(|(cell, &heading)| heading == Heading::Sequence && !cell.is_peptide());
    let is_plausible = headings.contains(&Heading::Name) || names_column || known(&headings) > 1;
    (is_plausible && (!has_data || known(&headings) > 1 && headings.contains(&Heading::Name))).then_some(headings)
}

fn known(headings: &[Heading]) -> usize {
    headings.iter().filter(|&&heading| heading != Heading::Unknown).count()
}

/// The index of the row of headings, and its headings. It is the likeliest of the rows above the first sequence.
pub(super) fn find(rows: &[Row], must_align: bool) -> Option<(usize, Vec<Heading>)> {
    let is_data = |row: &Row| !row.is_comment && row.has(Content::Site);
    let width = rows.iter().find(|row| is_data(row)).or(rows.last())?.cells.len();
    let above = rows.iter().take(MOST_TITLES).take_while(|row| !is_data(row)).enumerate();
    let aligned = above.filter(|(_, row)| row.cells.len() == width || !(must_align || row.is_comment));
    let candidates = aligned.filter_map(|(index, row)| Some((index, of_row(row)?)));
    candidates.max_by_key(|(index, headings)| (known(headings), Reverse(*index)))
}
