//! FASTA that keeps its case and inner spaces, since the patterns may be meant for a log.

use super::cell::{self, Content};
use super::oligo::{self, Oligo};
use super::{BadLine, Guess, Pattern, PatternFormat, Reading, numbered_lines};

/// How many lines of other text may come before the first header.
const MOST_TITLES: usize = 20;

fn is_comment(line: &str) -> bool {
    line.starts_with([';', '#'])
}

fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').map(str::trim).filter(|line| !line.is_empty() && !is_comment(line))
}

/// Whether the text is FASTA, and not phrases of which some start with a prompt such as `>>>`. `has_sequences` says
/// whether it would pass for FASTA as a file to search.
pub(super) fn fits(text: &str, has_sequences: bool) -> bool {
    match content_lines(text).next().unwrap_or_default().as_bytes() {
        [b'>', b'>', ..] => starts_with_primer(text),
        [b'>', b' ', ..] => has_sequences || starts_with_primer(text),
        [b'>', ..] => true,
        _ => starts_with_primer(text),
    }
}

/// Whether an early line is a header, and the next one is surely bases.
fn starts_with_primer(text: &str) -> bool {
    let mut from_header = content_lines(text).take(MOST_TITLES).skip_while(|line| !line.starts_with('>'));
    from_header.nth(1).is_some_and(|line| cell::content(line) == Content::Primer)
}

/// Text without any header is one pattern.
pub(super) fn read(text: &str, has_sequences: bool) -> Result<Reading, BadLine> {
    let are_sequences = has_sequences || starts_with_primer(text);
    let mut reading = Reading::new(PatternFormat::Fasta);
    let mut header_lines = Vec::new();
    let mut has_titles = false;
    if content_lines(text).next().is_some() && !content_lines(text).any(|line| line.starts_with('>')) {
        reading.patterns.push(Pattern::new("1", ""));
        header_lines.push(1);
    }
    for (number, line) in numbered_lines(text).map(|(number, line)| (number, line.trim())) {
        if let Some(header) = line.strip_prefix('>') {
            let count = reading.patterns.len() + 1;
            let name = header.split_whitespace().next().map_or_else(|| count.to_string(), String::from);
            reading.patterns.push(Pattern::new(name, ""));
            header_lines.push(number);
        } else if let Some(pattern) = reading.patterns.last_mut().filter(|_| !(are_sequences && is_comment(line))) {
            pattern.text.push_str(if are_sequences { without_position(line) } else { line });
        } else {
            has_titles |= !is_comment(line);
            if oligo::has_run_of_bases(line) {
                reading.leave_unread(number);
            }
        }
    }

    for (pattern, &line) in reading.patterns.iter_mut().zip(&header_lines) {
        if pattern.text.is_empty() {
            return Err(BadLine { line, reason: format!("the pattern {} is empty", pattern.name) });
        } else if let Some(oligo) = Oligo::read(&pattern.text).filter(Oligo::is_marked_primer) {
            reading.marks.add(&oligo);
            pattern.text = oligo.bases.into_owned();
        }
    }
    if has_titles || !are_sequences {
        reading.guess = header_lines.first().map(|&line| Guess { other: PatternFormat::Lines, line });
    }
    Ok(reading)
}

/// A sequence that was copied from a web page has a position at the start of each line.
fn without_position(line: &str) -> &str {
    match line.split_once(' ') {
        Some((first, rest)) if first.bytes().all(|byte| byte.is_ascii_digit()) => rest,
        _ => line,
    }
}
