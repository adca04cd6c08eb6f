//! Which columns of a table hold the patterns, and which their names.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::cell::{Cell, Content, LONGEST_SYMBOL, SHORTEST_PEPTIDE, has_one_case};
use super::headings::{self, Heading};
use super::oligo;
use super::rows::{Row, Separator};

/// Among words, shorter capitals are more likely a signal or an error code than a peptide.
const SHORTEST_PEPTIDE_IN_PROSE: usize = 10;

/// In a BED file of primers.
const BED_NAME: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alphabet {
    Bases,
    Residues,
    /// Phrases, in a file that the user or its headings say is a table.
    Text,
}

/// What is known of a file before its cells are looked at.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub separator: Separator,
    /// Whether the cells are divided as words are in a sentence.
    pub is_like_prose: bool,
    /// Whether the user has said that it is a table.
    pub is_declared: bool,
}

pub(super) struct Layout {
    pub separator: Separator,
    pub alphabet: Alphabet,
    /// The rows before this one are titles and headings.
    pub body: usize,
    pub columns: BTreeSet<usize>,
    headings: Vec<Heading>,
    /// The columns that are known to hold names.
    names: Vec<usize>,
    /// Whether a name is all the words before the first pattern.
    has_long_names: bool,
}

impl Layout {
    /// `None` if the rows are no table of patterns.
    pub(super) fn find(rows: &[Row], dialect: Dialect) -> Option<Self> {
        let is_spaced = dialect.separator == Separator::Spaces;
        let (body, headings) = headings::find(rows, is_spaced).map_or((0, Vec::new()), |(at, row)| (at + 1, row));
        let data: Vec<&Row> = rows[body..].iter().filter(|row| !row.is_comment).collect();
        let (separator, alphabet, columns, names) = (dialect.separator, Alphabet::Bases, BTreeSet::new(), Vec::new());
        let mut layout = Self { separator, alphabet, body, columns, headings, names, has_long_names: false };
        layout.names = layout.headed(Heading::Name).collect();
        (layout.alphabet, layout.columns) = layout.pattern_columns(&data, dialect)?;
        if is_spaced && !dialect.is_declared && !layout.is_spaced_table(&data) {
            return None;
        }
        if layout.names.is_empty() {
            layout.guess_names(&data);
        }
        Some(layout)
    }

    fn headed(&self, heading: Heading) -> impl Iterator<Item = usize> {
        (0..self.headings.len()).filter(move |&column| self.headings[column] == heading)
    }

    fn pattern_columns(&self, data: &[&Row], dialect: Dialect) -> Option<(Alphabet, BTreeSet<usize>)> {
        if let Some(columns) = self.peptide_columns(data, dialect) {
            return Some((Alphabet::Residues, columns));
        }
        for content in [Content::Primer, Content::Site] {
            // Without a row of several cells it is a list.
            if data.iter().any(|row| row.cells.len() > 1 && row.has(content)) {
                let mut columns = self.columns_where(data, |cell| cell.content >= content);
                let is_short_oligo = |cell: &Cell| cell.content >= Content::Codes && cell.text.len() > LONGEST_SYMBOL;
                columns.extend(self.headed_columns_of(data, is_short_oligo).into_iter().filter(|&column| column > 0));
                return (!columns.is_empty()).then_some((Alphabet::Bases, columns));
            }
        }
        let is_table = dialect.is_declared || (self.headings.len() > 1 && !dialect.is_like_prose);
        let mut alphabets = [Alphabet::Bases, Alphabet::Residues].into_iter().filter(|_| is_table);
        let by_heading = alphabets.find_map(|alphabet| {
            let last = self.headed_columns_of(data, |cell| alphabet.has(cell)).pop()?;
            Some((alphabet, BTreeSet::from([last])))
        });
        let is_headed_in_full = !self.names.is_empty() && self.headed(Heading::Sequence).next().is_some();
        if by_heading.is_some() || !(dialect.is_declared || is_table && is_headed_in_full) {
            return by_heading;
        }
        let second = data.iter().any(|row| row.text(1).is_some()).then_some(1);
        Some((Alphabet::Text, BTreeSet::from([self.headed(Heading::Sequence).last().or(second)?])))
    }

    fn columns_where(&self, data: &[&Row], is_pattern: impl Fn(&Cell) -> bool) -> BTreeSet<usize> {
        let cells = data.iter().flat_map(|row| row.cells.iter().enumerate());
        let mut columns = BTreeSet::new();
        columns.extend(cells.filter(|(_, cell)| is_pattern(cell)).map(|(column, _)| column));
        // A name may be bases too, but then some other column has the patterns.
        if columns.iter().any(|column| !self.names.contains(column)) {
            columns.retain(|column| !self.names.contains(column));
        }
        columns
    }

    /// The columns that are headed as sequences and have nothing else.
    fn headed_columns_of(&self, data: &[&Row], is_pattern: impl Fn(&Cell) -> bool) -> Vec<usize> {
        let has_only_patterns = |&column: &usize| {
            let mut cells = data.iter().filter_map(|row| row.cells.get(column)).filter(|cell| !cell.text.is_empty());
            cells.next().is_some_and(&is_pattern) && cells.all(&is_pattern)
        };
        self.headed(Heading::Sequence).filter(has_only_patterns).collect()
    }

    /// The columns in which most rows have a peptide, unless they are the names of primers or sites.
    fn peptide_columns(&self, data: &[&Row], dialect: Dialect) -> Option<BTreeSet<usize>> {
        let is_guess = !dialect.is_declared && self.headed(Heading::Sequence).next().is_none();
        let shortest = if is_guess && dialect.is_like_prose { SHORTEST_PEPTIDE_IN_PROSE } else { SHORTEST_PEPTIDE };
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        for row in data.iter().filter(|row| row.cells.len() > 1) {
            let peptides = row.cells.iter().enumerate().filter(|(_, cell)| cell.is_peptide());
            peptides.for_each(|(column, _)| *counts.entry(column).or_default() += 1);
        }
        let is_named = |column: usize| {
            self.headings.get(column).is_some_and(|&it| ![Heading::Sequence, Heading::Unknown].contains(&it))
        };
        counts.retain(|&column, &mut count| 2 * count > data.len() && !is_named(column));
        let mut columns: BTreeSet<usize> = counts.into_keys().collect();
        if is_guess && dialect.is_like_prose && columns.contains(&0) {
            // A protein in blocks, or a sentence that starts with capitals.
            return None;
        } else if columns.len() > 1 && self.headings.first() != Some(&Heading::Sequence) {
            columns.remove(&0);
        }
        let is_long =
            |row: &&Row| columns.iter().any(|&column| row.text(column).is_some_and(|it| it.len() >= shortest));
        let has_primers = || !self.columns_where(data, |cell| cell.content == Content::Primer).is_subset(&columns);
        let has_site_beside = |row: &&Row| {
            row.cells
                .iter()
                .enumerate()
                .any(|(column, cell)| cell.content >= Content::Site && !columns.contains(&column))
        };
        let is_headed = self.headed(Heading::Sequence).any(|column| columns.contains(&column));
        let are_names = || has_primers() || (!is_headed && data.iter().all(has_site_beside));
        (data.iter().any(is_long) && !are_names()).then_some(columns)
    }

    /// Lines of words are a table only if most have a pattern and something else, and are not just bases with spaces.
    fn is_spaced_table(&self, data: &[&Row]) -> bool {
        let rows: Vec<&Row> = data.iter().copied().filter(|row| row.cells.len() > 1 && self.has_pattern(row)).collect();
        let is_oligo = |row: &Row| {
            let words: Vec<&str> = row.cells.iter().map(|cell| &*cell.text).collect();
            oligo::Oligo::read(&words.join(" ")).is_some()
        };
        let has_names = self.body > 0
            || rows.iter().any(|row| !is_oligo(row))
            || (rows.iter().any(|row| row.starts_with_symbol()) && are_distinct(&rows, 0));
        2 * rows.len() > data.len() && has_names
    }

    fn guess_names(&mut self, data: &[&Row]) {
        let rows: Vec<&Row> = data.iter().copied().filter(|row| self.has_pattern(row)).collect();
        if rows.iter().all(|row| is_bed(row)) {
            self.names = vec![BED_NAME];
        } else if self.headings.is_empty() && !self.columns.contains(&1) && starts_with_wells(&rows) {
            self.names = vec![1];
        } else if self.headings.is_empty() && self.separator == Separator::Spaces {
            self.has_long_names = !are_distinct(&rows, 0);
        }
    }

    pub(super) fn has_pattern(&self, row: &Row) -> bool {
        (0..row.cells.len()).any(|column| self.is_pattern(row, column))
    }

    pub(super) fn is_pattern(&self, row: &Row, column: usize) -> bool {
        let cell = &row.cells[column];
        // Spaces do not keep the columns in line, so any word can turn up in one.
        let is_stray_word = self.separator == Separator::Spaces
            && self.alphabet == Alphabet::Bases
            && cell.content == Content::Codes
            && (row.has(Content::Site) || cell.text.contains(char::is_lowercase));
        self.columns.contains(&column) && self.alphabet.has(cell) && !is_stray_word
    }

    /// The column that names the patterns of a row.
    pub(super) fn name_column(&self, row: &Row) -> Option<usize> {
        let is_free = |&column: &usize| row.text(column).is_some() && !self.is_pattern(row, column);
        let is_place = |column: usize| self.headings.get(column) == Some(&Heading::Place);
        let free = || (0..row.cells.len()).filter(is_free);
        self.names.iter().copied().find(is_free).or_else(|| free().find(|&it| !is_place(it))).or_else(|| free().next())
    }

    pub(super) fn name(&self, row: &Row) -> Option<String> {
        let column = self.name_column(row)?;
        let more = (column + 1..row.cells.len()).take_while(|&next| self.has_long_names && !self.is_pattern(row, next));
        let words: Vec<&str> = [column].into_iter().chain(more).filter_map(|column| row.text(column)).collect();
        Some(words.join(" "))
    }

    /// The name of one pattern, in a table that has a column of names for each column of patterns.
    pub(super) fn own_name<'a>(&self, row: &'a Row, column: usize) -> Option<&'a str> {
        if self.names.len() < 2 || self.names.len() != self.columns.len() {
            return None;
        }
        row.text(self.names[self.columns.range(..column).count()])
    }
}

impl Alphabet {
    fn has(self, cell: &Cell) -> bool {
        let is_residue = |letter: char| letter.is_ascii_alphabetic() || letter == '*';
        match self {
            Self::Bases => cell.content >= Content::Codes,
            Self::Residues => cell.text.len() > 1 && cell.text.chars().all(is_residue) && has_one_case(&cell.text),
            Self::Text => !cell.text.is_empty(),
        }
    }
}

fn are_distinct(rows: &[&Row], column: usize) -> bool {
    let mut seen = HashSet::with_hasher(rustc_hash::FxBuildHasher);
    rows.iter().all(|row| seen.insert(row.text(column)))
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Chromosome, start, end, name, pool and strand.
fn is_bed(row: &Row) -> bool {
    [1, 2].iter().all(|&column| row.text(column).is_some_and(is_number)) && matches!(row.text(5), Some("+" | "-" | "."))
}

/// Whether the rows fill a plate from its first well, and each has a name after its well.
fn starts_with_wells(rows: &[&Row]) -> bool {
    let is_well = |text: &str| {
        text.strip_prefix(|row| ('A'..='P').contains(&row))
            .is_some_and(|rest| (1..=2).contains(&rest.len()) && is_number(rest))
    };
    let is_named_well = |row: &&Row| {
        row.text(0).is_some_and(is_well) && row.text(1).is_some_and(|name| name.contains(char::is_alphabetic))
    };
    rows.len() > 1
        && matches!(rows[0].text(0), Some("A1" | "A01"))
        && rows.iter().all(is_named_well)
        && are_distinct(rows, 1)
}
