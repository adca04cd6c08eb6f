//! From text to rows of cells.
//!
//! A CSV library will not do here: it lets a quote that is never closed swallow the later rows.

use std::borrow::Cow;

use super::cell::{self, Cell, Content};
use super::oligo::{self, SHORTEST_PRIMER};
use super::{marks, numbered_lines};

/// A name may have a few colons of its own, as `chr1:100:F` has.
const MOST_COLONS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Delimiter(char),
    /// White space, and perhaps a colon or an equals sign after the name.
    Spaces,
}

pub(super) struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cell<'a>>,
    /// Whether it starts with `#`, which is not part of its first cell.
    pub is_comment: bool,
    pub has_open_quote: bool,
}

impl Row<'_> {
    /// The text of a cell that is there and is not empty.
    pub(super) fn text(&self, column: usize) -> Option<&str> {
        self.cells.get(column).map(|cell| &*cell.text).filter(|text| !text.is_empty())
    }

    pub(super) fn has(&self, content: Content) -> bool {
        self.cells.iter().any(|cell| cell.content >= content)
    }

    /// Whether a primer follows a name such as `ACTB` or `a`, which could also be read as its first bases.
    pub(super) fn starts_with_symbol(&self) -> bool {
        let [first, second, ..] = &self.cells[..] else { return false };
        let has_code = first.text.contains(|letter: char| !"ACGTUN".contains(letter.to_ascii_uppercase()));
        let is_small_letter = first.text.len() == 1 && !cell::has_one_case(&format!("{}{}", first.text, second.text));
        second.content == Content::Primer && first.text.len() <= cell::LONGEST_SYMBOL && (has_code || is_small_letter)
    }
}

/// The rows that have a letter or a digit, which leaves out empty ones and rules.
pub(super) fn split(text: &str, separator: Separator) -> Vec<Row<'_>> {
    let mut rows = match separator {
        Separator::Delimiter(delimiter) => Delimited { rest: text, line: 1, delimiter }.collect(),
        Separator::Spaces => Vec::from_iter(numbered_lines(text).map(|(line, text)| spaced_row(line, text))),
    };
    rows.retain(|row| row.cells.iter().any(|cell| cell.text.contains(char::is_alphanumeric)));
    if separator == Separator::Delimiter('\t') && rows.iter().any(|row| row.cells.len() > 1 && row.has(Content::Site)) {
        rows.iter_mut().for_each(split_at_spaces);
    }
    rows
}

/// In a table of tabs, a row may have been typed with spaces, which look the same.
fn split_at_spaces(row: &mut Row) {
    let [Cell { text: Cow::Borrowed(text), content }] = row.cells[..] else { return };
    let spaced = spaced_row(row.line, text);
    let has_name = content == Content::Other || spaced.starts_with_symbol();
    if has_name && spaced.cells.len() == 2 && spaced.cells[1].content >= Content::Site {
        row.cells = spaced.cells;
    }
}

struct Delimited<'a> {
    rest: &'a str,
    line: usize,
    delimiter: char,
}

impl<'a> Iterator for Delimited<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let is_comment = self.rest.starts_with('#');
        self.rest = self.rest.trim_start_matches('#');
        let mut row = Row { line: self.line, cells: Vec::new(), is_comment, has_open_quote: false };
        loop {
            let text = self.cell(&mut row);
            row.cells.push(Cell::new(text));
            match self.rest.strip_prefix(self.delimiter) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
        self.line += 1;
        Some(row)
    }
}

impl<'a> Delimited<'a> {
    fn cell(&mut self, row: &mut Row) -> Cow<'a, str> {
        let Some(opened) = self.rest.trim_start_matches(' ').strip_prefix('"').filter(|_| !row.is_comment) else {
            return self.unquoted().trim().trim_matches('"').into();
        };
        let Some((quoted, after)) = self.closed(opened) else {
            row.has_open_quote = true;
            self.rest = opened;
            return self.unquoted().trim().into();
        };
        self.line += quoted.matches('\n').count();
        self.rest = after;
        (quoted.replace("\"\"", "\"") + self.unquoted()).trim().to_owned().into()
    }

    fn unquoted(&mut self) -> &'a str {
        let (cell, rest) = self.rest.split_at(self.rest.find([self.delimiter, '\n']).unwrap_or(self.rest.len()));
        self.rest = rest;
        cell
    }

    /// What is quoted and what comes after, unless the next quote belongs to another row.
    fn closed(&self, opened: &'a str) -> Option<(&'a str, &'a str)> {
        let mut end = opened.find('"')?;
        while opened[end + 1..].starts_with('"') {
            end += 2 + opened[end + 2..].find('"')?;
        }
        let (quoted, after) = (&opened[..end], &opened[end + 1..]);
        let ends_cell =
            after.trim_start_matches(' ').chars().next().is_none_or(|next| [self.delimiter, '\n'].contains(&next));
        let is_sequence = |text: &str| cell::content(text.trim()) >= Content::Site || cell::is_peptide(text.trim());
        let is_row = |line: &str| line.contains(self.delimiter) && line.split(self.delimiter).any(is_sequence);
        let is_closed = !quoted.contains('\n') || (ends_cell && !quoted.split('\n').skip(1).any(is_row));
        is_closed.then_some((quoted, after))
    }
}

fn spaced_row(line: usize, text: &str) -> Row<'_> {
    let text = text.trim();
    let is_comment = text.starts_with('#');
    let text = text.trim_start_matches('#').trim_start();
    let cells = named_cells(text).unwrap_or_else(|| spaced_cells(text));
    Row { line, cells, is_comment, has_open_quote: false }
}

/// The cells of `name: sequence`, whose name may have spaces.
fn named_cells(text: &str) -> Option<Vec<Cell<'_>>> {
    text.match_indices([':', '=']).take(MOST_COLONS).find_map(|(at, _)| {
        let name = text[..at].trim();
        let mut cells = spaced_cells(&text[at + 1..]);
        let is_sequence = cells.first().is_some_and(|cell| cell.content >= Content::Site || cell.is_peptide());
        if !is_sequence || oligo::has_run_of_bases(name) {
            return None;
        }
        cells.insert(0, Cell { text: name.into(), content: Content::Other });
        Some(cells)
    })
}

fn spaced_cells(text: &str) -> Vec<Cell<'_>> {
    let words = text.split_whitespace().map(|word| word.trim_end_matches([',', ';', ':']).trim_matches('"'));
    let words: Vec<_> = words.collect();
    let (mut cells, mut rest) = (Vec::new(), &words[..]);
    while !rest.is_empty() {
        let (cell, after) = rest.split_at(words_of_oligo(rest).unwrap_or(1));
        cells.push(if let [word] = cell { Cell::new(*word) } else { Cell::new(cell.join(" ")) });
        rest = after;
    }
    cells
}

/// How many of the first words are one oligo: from a 5′ mark to a 3′ mark, or bases in groups.
fn words_of_oligo(words: &[&str]) -> Option<usize> {
    let is_end_mark = |word: &str| word.char_indices().any(|(at, _)| marks::end_mark(&word[at..]).is_some());
    if marks::end_mark(words[0]).is_some() && !is_end_mark(&words[0][1..]) {
        let closing = words[1..].iter().position(|word| is_end_mark(word))? + 1;
        return (cell::content(&words[..=closing].join(" ")) > Content::Other).then_some(closing + 1);
    }
    // The first and last group may have a code attached, as in `/5Phos/GAT`.
    let bare = |word| group_in(word).filter(|group| oligo::are_bases(group));
    let size = bare(words[0]).map(str::len).filter(|&size| size < SHORTEST_PRIMER || size == 10)?;
    let full = words.iter().take_while(|word| bare(word).is_some_and(|group| group.len() == size)).count();
    let has_remainder = words.get(full).and_then(|word| bare(word)).is_some_and(|group| group.len() < size);
    let count = full + usize::from(has_remainder);
    // Two words of ten are as likely a pair of indexes.
    (size > 1 && count > 1 && (count > 2 || size < SHORTEST_PRIMER || has_remainder)).then_some(count)
}

fn group_in(word: &str) -> Option<&str> {
    if word.starts_with('/') { word.rsplit('/').next() } else { word.split('/').next() }
}
