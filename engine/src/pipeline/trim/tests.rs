//! Trimmed masks against their definition, worked letter by letter for every hit.

use std::collections::{HashMap, HashSet};

use rand::RngExt;

use super::*;
use crate::alignment::{Op, align};
use crate::equations::Symbol;
use crate::input::{Document, Format};
use crate::pipeline::Explanation;
use crate::search::{Query, Searcher, Strand};
use crate::testing::{self, Family};

const SIDES: [Side; 2] = [Side::Pattern, Side::Text];

/// A letter of the pattern or the record.
type Place = (Side, usize);

/// The runs on all windows with hits.
fn runs(pattern: &[u8], text: &[u8], k: usize) -> Vec<Explanation> {
    let query = Query { error: 1e-9, ..Query::new(str::from_utf8(pattern).unwrap(), k) };
    let document = Document::from_bytes("t.fa", [b">t\n", text].concat(), Format::Fasta).unwrap();
    let (searcher, record) = (Searcher::new(query).unwrap(), document.record(0).unwrap());
    let (mut runs, mut start) = (Vec::new(), 0);
    while let Ok(run) = searcher.explain(record, 0, 0, Strand::Forward, start) {
        start = run.starts().end;
        runs.push(run);
    }
    runs.retain(|run| !run.occurrences().is_empty());
    runs
}

fn symbol(masks: &Masks, (side, position): Place) -> Symbol {
    masks.strings.symbol(side, position - masks.span(side).start)
}

fn symbols(masks: &Masks, side: Side) -> Vec<Symbol> {
    masks.span(side).map(|position| symbol(masks, (side, position))).collect()
}

fn true_alignment(pattern: &[u8], text: &[u8], hit: Occurrence) -> Alignment {
    let mut strings = Slices { pattern: crate::Letters::Narrow(pattern), text: crate::Letters::Narrow(text) };
    let (whole, piece) = (strings.whole(Side::Pattern), Fragment::new(Side::Text, hit.start..hit.end));
    align(&mut strings, whole, piece, hit.distance).unwrap()
}

/// Each step of an alignment, with the letters that it takes.
fn steps(alignment: &Alignment) -> Vec<(Op, Vec<Place>)> {
    let (mut pattern, mut text) = (0.., alignment.text().start..);
    let mut step = |op| {
        let from_pattern = (op != Op::Delete).then(|| (Side::Pattern, pattern.next().unwrap()));
        let from_text = (op != Op::Insert).then(|| (Side::Text, text.next().unwrap()));
        (op, from_pattern.into_iter().chain(from_text).collect())
    };
    alignment.ops().into_iter().flat_map(|(op, count)| std::iter::repeat_n(op, count)).map(&mut step).collect()
}

/// Returns how many letters trimming hides that the paper's masks show, and how many it keeps for a match.
fn check(pattern: &[u8], text: &[u8], k: usize) -> (usize, usize) {
    let context = format!("k = {k}: {} in {}", String::from_utf8_lossy(pattern), String::from_utf8_lossy(text));
    let truth = testing::occurrences(Metric::Edit, pattern, text, k);
    let (mut hidden, mut for_matches) = (0, 0);
    for run in runs(pattern, text, k) {
        let (graph, trimmed, origin) = (run.graph(usize::MAX), run.trimmed(), run.window().start);
        let (bare, masks) = (graph.masks(), trimmed.masks());
        let hits = Vec::from_iter(truth.iter().copied().filter(|hit| run.starts().contains(&hit.start)));
        let [masked_pattern, masked_text] = SIDES.map(|side| symbols(masks, side));
        let found = testing::occurrences(Metric::Edit, &masked_pattern, &masked_text, k).into_iter();
        let found = found.map(|hit| Occurrence { start: origin + hit.start, end: origin + hit.end, ..hit });
        assert_eq!(Vec::from_iter(found.filter(|hit| run.starts().contains(&hit.start))), hits, "{context}");

        let (mut needed, mut alignments) = (HashSet::new(), HashMap::new());
        for &hit in &hits {
            let alignment = true_alignment(pattern, text, hit);
            assert_eq!(alignment_of(&mut &masks.strings, Metric::Edit, origin, hit), alignment, "{context}");
            for (op, places) in steps(&alignment) {
                let components = Vec::from_iter(places.into_iter().map(|place| symbol(bare, place)));
                if op != Op::Match || components[0] != components[1] {
                    needed.extend(components);
                }
            }
            alignments.insert(hit.start, alignment);
        }

        for place @ (side, position) in SIDES.into_iter().flat_map(|side| masks.span(side).map(move |at| (side, at))) {
            let component = symbol(bare, place);
            let is_red = matches!(component, Symbol::Letter(_));
            let letter = Symbol::Letter([pattern, text][side as usize][position].into());
            let is_kept = is_red || needed.contains(&component);
            assert_eq!(symbol(masks, place) == letter, is_kept, "{place:?}, {context}");
            assert!(!is_kept || symbol(run.masks(), place) == letter, "{place:?}, {context}");
            hidden += usize::from(!is_kept && symbol(run.masks(), place) == letter);

            let need = trimmed.need(side, position);
            assert_eq!(need.is_some(), is_kept && !is_red, "{place:?}, {context}");
            let (pattern_pos, text_pos) = match need {
                None => continue,
                Some(Need::Edit { hit, edit }) => {
                    assert!(alignments[&hit.start].edits().contains(&edit), "{context}");
                    (edit.pattern_char.and(Some(edit.pattern_pos)), edit.text_char.and(Some(edit.text_pos)))
                }
                Some(Need::Match { hit, pattern_pos, text_pos }) => {
                    let pairs = |run: MatchRun| {
                        (run.pattern..run.pattern + run.length).contains(&pattern_pos)
                            && run.text + pattern_pos == run.pattern + text_pos
                    };
                    assert!(alignments[&hit.start].match_runs().any(pairs), "{context}");
                    for_matches += 1;
                    (Some(pattern_pos), Some(text_pos))
                }
            };
            let is_ours =
                |side, position: Option<usize>| position.is_some_and(|at| symbol(bare, (side, at)) == component);
            assert!(is_ours(Side::Pattern, pattern_pos) || is_ours(Side::Text, text_pos), "{place:?}, {context}");
        }
    }
    (hidden, for_matches)
}

#[test]
fn all_tiny_strings_keep_their_hits_and_just_the_letters_that_those_need() {
    let mut hidden = 0;
    // Swapping the two letters changes nothing, so patterns start with A.
    for pattern in testing::all_strings(b"AC", 4).iter().filter(|pattern| pattern.starts_with(b"A")) {
        for text in &testing::all_strings(b"AC", 6)[1..] {
            hidden += (1..=2).map(|k| check(pattern, text, k).0).sum::<usize>();
        }
    }
    assert!(hidden > 1000, "{hidden}");
}

#[test]
fn gaps_that_can_slide_along_runs_stay_where_they_were() {
    let (mut hidden, mut for_matches) = (0, 0);
    for seed in 0..testing::rounds(400) {
        let rng = &mut testing::rng(seed);
        let mut pattern = Vec::new();
        for _ in 0..rng.random_range(2..10) {
            let (unit, copies) = (rng.random_range(1..=2), rng.random_range(1..9));
            pattern.extend(testing::random(rng, b"ACG", unit).repeat(copies));
        }
        let k = rng.random_range(1..=5);
        let copy = testing::mutate(rng, &pattern, seed as usize % (k + 1), Metric::Edit);
        let flanks = [0; 2].map(|_| testing::random(rng, b"AC", seed as usize % 9));
        let (more_hidden, more_for_matches) = check(&pattern, &[&flanks[0][..], &copy, &flanks[1]].concat(), k);
        (hidden, for_matches) = (hidden + more_hidden, for_matches + more_for_matches);
    }
    assert!(hidden > 1000 && for_matches > 100, "{hidden}, {for_matches}");
}

#[test]
fn every_family_keeps_its_hits() {
    for seed in 0..testing::rounds(40) {
        let instance = Family::ALL[seed as usize % 5].instance(&mut testing::rng(seed), Metric::Edit);
        check(&instance.pattern, &instance.text, instance.k);
    }
}

/// With as many errors as k allows, only the starts in phase are hits, and some of the period stays masked.
#[test]
fn the_ends_of_a_long_series_stand_for_all_of_it() {
    let mut hidden = 0;
    for seed in 0..testing::rounds(30) {
        let rng = &mut testing::rng(seed);
        let unit = [&b"ACG"[..], b"AACG", b"CCCTAA", b"AAAAC"][seed as usize % 4];
        let k = rng.random_range(1..=2);
        let (m, in_pattern) = (128 * k * unit.len() + rng.random_range(10..50), rng.random_range(0..=k));
        let pattern = testing::mutate(rng, &testing::repeat(unit, m), in_pattern, Metric::Edit);
        let middle = testing::mutate(rng, &testing::repeat(unit, m - m % unit.len()), k - in_pattern, Metric::Edit);
        let text = [unit.repeat(20), middle, unit.repeat(20)].concat();
        hidden += check(&pattern, &text, k).0;
    }
    assert!(hidden > 1000, "{hidden}");
}

/// S has the gap at the right end of a run of A, and the hit has it at the left, so the hit needs the whole run.
#[test]
fn a_long_stretch_off_the_pairing_of_s_takes_few_steps_and_phrases() {
    const RUN: usize = 100_000;
    let (m, n) = (RUN + 2, RUN + 3);
    let gap = Edit { pattern_pos: RUN + 1, pattern_char: None, text_pos: RUN + 1, text_char: Some('A') };
    let letter = |at: usize, letter| Phrase { range: at..at + 1, source: Source::Letter(letter) };
    let run = Phrase { range: 2..RUN + 2, source: Source::Copy(1) };
    let cover = vec![letter(0, 'C'), letter(1, 'A'), run, letter(RUN + 2, 'G')];
    let evidence = Evidence { m, n, selected: vec![Alignment::new(0..n, vec![gap])], cover };
    let (masks, hit) = (evidence.solve().1, Occurrence { start: 0, end: n, distance: 1 });

    let trimmer = Trimmer::run(&evidence, &masks, Metric::Edit, &[hit.into()]);
    let trimmed = trimmer.evidence();
    assert!(trimmer.needs.len() < 5 && trimmed.cover.len() < 5, "{:?}", trimmed.cover);
    let trimmed = Masks::new(trimmed.solve().1, 0);
    assert_eq!((trimmed.kept(Side::Pattern, 1..m - 1), trimmed.masked(Side::Pattern, 0..m)), (RUN, 2));
}
