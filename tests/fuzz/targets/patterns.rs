//! Any text as a list of patterns: no line of bases is dropped in silence, and line ends do not matter.

#![no_main]

use proxima_engine::input::{Kind, PatternFormat, PatternList};
use proxima_engine::search::{Query, Searcher};

const GIVEN: [PatternFormat; 3] = [PatternFormat::Lines, PatternFormat::Fasta, PatternFormat::Table];

/// So many bases on a line of their own can only be a primer.
const PRIMER: usize = 18;

fn check(text: &str, format: PatternFormat) {
    let read = |text: &str| PatternList::parse("f", text, format).ok();
    let Some(list) = read(text) else { return };
    assert!(list.format != PatternFormat::Auto && !list.patterns.is_empty());
    assert!(list.patterns.iter().all(|pattern| !pattern.name.is_empty() && !pattern.text.is_empty()), "{list:?}");

    // Other control characters may make the text UTF-16, or a compressed file.
    if !text.contains(|letter: char| letter.is_control() && !matches!(letter, '\t' | '\n')) {
        assert_eq!(read(&text.replace('\n', "\r\n")).map(|list| list.patterns).as_ref(), Some(&list.patterns));
        // A read's qualities and an entry's annotation may look like bases.
        let has_records = list.format == PatternFormat::Fasta && !text.starts_with('>');
        let is_primer = |line: &&str| line.len() >= PRIMER && line.bytes().all(|letter| b"ACGT".contains(&letter));
        for primer in text.lines().filter(is_primer).filter(|_| list.notes.is_empty() && !has_records) {
            assert!(list.patterns.iter().any(|pattern| pattern.text.contains(primer)), "{primer} is lost: {list:?}");
        }
    }

    // A search reads the marks on an oligo once more.
    let mut query = Query::default();
    query.patterns = list.patterns;
    if let Ok(searcher) = Searcher::new(query) {
        searcher.typed_notes(Kind::Sequence);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    check(&text, PatternFormat::Auto);
    check(&text, GIVEN[bytes.len() % GIVEN.len()]);
});
