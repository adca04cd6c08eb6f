//! Names that BED and SAM allow.
//!
//! Neither format has escapes of its own. A character that cannot stand in a record's id is written as in a URL, as
//! GFF3 does, so `seq(+)` becomes `seq%28+%29`.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::text::is_unsafe;
use crate::input::Pattern;
use crate::message::{Cause, Note};

/// The longest name that a SAM read may have.
const MAX_READ_NAME: usize = 254;

/// Readers of BED skip a line that starts with one of these, bedtools in either case.
const BED_HEADERS: [&str; 6] = ["#", "!", ">", "track", "browser", "visibility"];

/// An id for the first column of BED.
pub(super) fn bed_id(id: &str) -> Cow<'_, str> {
    let starts_with = |word: &&str| id.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    // A quote opens a quotation for readers of tables, and `chrom` is taken for the row of headings.
    let is_misread = BED_HEADERS.iter().any(starts_with) || id.starts_with('"') || id.eq_ignore_ascii_case("chrom");
    percent_encoded(id, |at, letter| (at == 0 && is_misread) || is_unsafe(letter))
}

/// An id that is a valid reference name in SAM 1.6.
pub(super) fn sam_id(id: &str) -> Cow<'_, str> {
    percent_encoded(id, |at, letter| match letter {
        '*' | '=' => at == 0,
        '\\' | ',' | '"' | '\'' | '`' | '(' | ')' | '[' | ']' | '{' | '}' | '<' | '>' => true,
        _ => !letter.is_ascii_graphic(),
    })
}

/// The value of a SAM tag, which must be printable ASCII.
#[cfg(feature = "annotation")]
pub(super) fn sam_text(text: &str) -> Cow<'_, str> {
    percent_encoded(text, |_, letter| letter != ' ' && !letter.is_ascii_graphic())
}

fn percent_encoded(id: &str, is_refused: impl Fn(usize, char) -> bool) -> Cow<'_, str> {
    if !id.char_indices().any(|(at, letter)| is_refused(at, letter)) {
        return id.into();
    }
    let mut encoded = String::new();
    for (at, letter) in id.char_indices() {
        if is_refused(at, letter) {
            letter.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(encoded, "%{byte:02X}"));
        } else {
            encoded.push(letter);
        }
    }
    encoded.into()
}

/// The note for an id that has to be written otherwise, if this is one.
pub(super) fn renaming(id: &str, written: &str) -> Option<Note> {
    let cause = || Cause::RecordRenamed { id: id.into(), written: written.into() };
    (id != written).then(|| Note { file: None, cause: cause() })
}

/// A valid SAM name for each pattern, no two alike, and a note if that took a number such as the `.2` of `fwd.2`.
pub(super) fn read_names(patterns: &[Pattern]) -> (Vec<String>, Option<Note>) {
    let mut names: Vec<String> = patterns.iter().map(|pattern| read_name(&pattern.name)).collect();
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut last_numbers: HashMap<String, usize> = HashMap::new();
    let mut note = None;
    for (name, pattern) in names.iter_mut().zip(patterns) {
        let number = last_numbers.entry(name.clone()).or_default();
        *number += 1;
        if *number == 1 {
            continue;
        }
        while !taken.insert(numbered(name, *number)) {
            *number += 1;
        }
        *name = numbered(name, *number);
        let cause = || Cause::ReadRenamed { pattern: pattern.name.clone(), written: name.clone() };
        note.get_or_insert_with(|| Note { file: None, cause: cause() });
    }
    (names, note)
}

fn read_name(name: &str) -> String {
    let allowed = |letter: char| if letter.is_ascii_graphic() && letter != '@' { letter } else { '_' };
    // A star would say that the read has no name.
    if matches!(name, "" | "*") { "_".into() } else { name.chars().take(MAX_READ_NAME).map(allowed).collect() }
}

fn numbered(name: &str, number: usize) -> String {
    let suffix = format!(".{number}");
    format!("{}{suffix}", &name[..name.len().min(MAX_READ_NAME - suffix.len())])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ids_that_a_format_would_misread_are_encoded() {
        let bed = ["track1", "Browser", "#1", "chrom", "\"a", "a\x1b", "chromosome", "a\\b", "größe#track"].map(bed_id);
        let expected =
            ["%74rack1", "%42rowser", "%231", "%63hrom", "%22a", "a%1B", "chromosome", "a\\b", "größe#track"];
        assert_eq!(bed, expected);
        let sam = ["*", "=a*=", "c:1-9(+)", "ö", "gi|5|NC_1.2|", "HLA-A*01:01"].map(sam_id);
        assert_eq!(sam, ["%2A", "%3Da*=", "c:1-9%28+%29", "%C3%B6", "gi|5|NC_1.2|", "HLA-A*01:01"]);
    }

    #[test]
    fn read_names_are_valid_and_distinct() {
        let (long, longer) = ("x".repeat(254), "x".repeat(300));
        let given = ["p", "p", "p.2", "p", "a b", "a@b", "*", "", &long, &longer];
        let (names, note) = read_names(&given.map(|name| Pattern::new(name, "ACGT")));
        let cut = format!("{}.2", &long[..252]);
        assert_eq!(names, ["p", "p.3", "p.2", "p.4", "a_b", "a_b.2", "_", "_.2", &long, &cut]);
        assert!(note.unwrap().to_string().contains("'p' is written as 'p.3'"));
    }
}
