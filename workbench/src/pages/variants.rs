//! The Variants page: the hits of each pattern grouped by their text, commonest first.

use std::cmp::Reverse;
use std::collections::HashMap;

use proxima_engine::alignment::Edit;
use proxima_engine::report::{counted, grouped, quote_letter};
use proxima_engine::search::Strand;

use super::Choice;
use super::listing::{List, ListColumn, Target};
use super::spelling::{LONGEST_LABEL, Spelling, SpellingKey};
use crate::findings::{Entry, Findings};
use crate::job::Watch;
use crate::words::percent;

/// Up to this length times distance, a row's hit is aligned when the row is drawn.
const QUICK_ALIGNMENT: u64 = 2_000;
/// A row names no more edits.
const MOST_EDITS: usize = 12;

/// Whether there are hits that need not all read as their pattern does.
pub(super) fn may_differ(findings: &Findings) -> bool {
    let query = findings.searcher.query();
    let is_inexact = findings.by_distance.last().is_some_and(|&(distance, _)| distance > 0);
    findings.entries.len() > 1 && (is_inexact || query.iupac || query.ignore_case)
}

#[derive(Clone, Copy)]
struct Variant {
    /// The index of its first hit, on the forward strand if there is one.
    example: u32,
    count: u32,
}

pub(super) struct Variants {
    rows: Vec<Variant>,
    /// The edits and the label of each row whose hit is too long to be read while drawing.
    prepared: HashMap<usize, (String, String)>,
}

impl Variants {
    /// A cancelled job gives a part, which reaches nobody.
    pub(super) fn new(findings: &Findings, watch: &Watch) -> Self {
        let entry = |index: u32| findings.entries[index as usize];
        let mut groups: HashMap<SpellingKey, Variant> = HashMap::new();
        for (index, &hit) in (0..).zip(&findings.entries).take_while(|_| !watch.progress.is_cancelled()) {
            let Some(spelling) = Spelling::new(findings, hit) else { continue };
            let variant = groups.entry(spelling.into()).or_insert(Variant { example: index, count: 0 });
            variant.count += 1;
            if hit.strand == Strand::Forward && entry(variant.example).strand == Strand::Reverse {
                variant.example = index;
            }
        }
        let mut rows: Vec<Variant> = groups.into_values().collect();
        rows.sort_by_cached_key(|variant| (Reverse(variant.count), entry(variant.example).distance, variant.example));
        let examples = rows.iter().map(|variant| entry(variant.example)).enumerate();
        let prepared = examples
            .filter(|(_, hit)| (u64::from(hit.length) + 1) * (u64::from(hit.distance) + 1) > QUICK_ALIGNMENT)
            .take_while(|_| !watch.progress.is_cancelled())
            .filter_map(|(row, hit)| Some((row, (edits(findings, hit)?, Spelling::new(findings, hit)?.label()))))
            .collect();
        Self { rows, prepared }
    }
}

/// A hit's edits in words, with the letters and the positions of the pattern as it was given.
fn edits(findings: &Findings, entry: Entry) -> Option<String> {
    let (place, hit) = entry.locate(&findings.corpus)?;
    let m = findings.searcher.pattern(place.record.kind(), hit.pattern, hit.strand).len();
    let mut edits = findings.searcher.alignment(place.record, hit).edits().to_vec();
    if hit.strand == Strand::Reverse {
        edits.reverse();
    }
    let describe = |edit: &Edit| {
        let at = match hit.strand {
            Strand::Forward => edit.pattern_pos + usize::from(edit.pattern_char.is_some()),
            Strand::Reverse => m - edit.pattern_pos,
        };
        let [wanted, found] = [edit.pattern_char, edit.text_char].map(|it| Some(quote_letter(hit.strand.read(it?))));
        match (wanted, found) {
            (Some(wanted), Some(found)) => format!("{wanted}→{found} at {}", grouped(at)),
            (Some(wanted), None) => format!("no {wanted} at {}", grouped(at)),
            (None, found) if at == 0 => format!("extra {} at the start", found.unwrap_or_default()),
            (None, found) => format!("extra {} after {}", found.unwrap_or_default(), grouped(at)),
        }
    };
    let more = (edits.len() > MOST_EDITS).then(|| "…".to_owned());
    Some(Vec::from_iter(edits.iter().take(MOST_EDITS).map(describe).chain(more)).join(", "))
}

pub(super) struct VariantList<'a> {
    pub findings: &'a Findings,
    pub variants: &'a Variants,
}

impl VariantList<'_> {
    fn example(&self, row: usize) -> Entry {
        self.findings.entries[self.variants.rows[row].example as usize]
    }

    fn has_several_patterns(&self) -> bool {
        self.findings.searcher.query().patterns.len() > 1
    }
}

impl List for VariantList<'_> {
    fn heading(&self) -> (String, String) {
        let hits = counted(self.findings.entries.len(), "hit", "hits");
        let direction = if self.findings.panel.has_reverse_hits { ", read in the pattern's direction" } else { "" };
        (format!("{} in {hits}", counted(self.count(), "variant", "variants")), format!("commonest first{direction}"))
    }

    fn count(&self) -> usize {
        self.variants.rows.len()
    }

    fn columns(&self) -> Vec<ListColumn> {
        let pattern = self.has_several_patterns().then(|| ListColumn::text("pattern"));
        let numbers = ["hits", "share", "d"].map(ListColumn::number);
        pattern.into_iter().chain(numbers).chain(["text", "edits"].map(ListColumn::text)).collect()
    }

    fn row(&self, row: usize) -> Option<Vec<String>> {
        let (findings, count, hit) = (self.findings, self.variants.rows[row].count as usize, self.example(row));
        let name = &findings.searcher.query().patterns[hit.pattern as usize].name;
        let cut = (hit.length as usize > LONGEST_LABEL).then_some('…');
        let cells = [
            grouped(count),
            percent(count, findings.panel.hits_of(hit.pattern as usize)),
            grouped(hit.distance),
            Spelling::new(findings, hit)?.letters().take(LONGEST_LABEL).chain(cut).collect(),
            self.variants.prepared.get(&row).map(|(edits, _)| edits.clone()).or_else(|| edits(findings, hit))?,
        ];
        Some(self.has_several_patterns().then(|| name.clone()).into_iter().chain(cells).collect())
    }

    fn target(&self, row: usize) -> Option<Target> {
        let hit = self.example(row);
        let label = self.variants.prepared.get(&row).map(|(_, label)| label.clone());
        let label = label.or_else(|| Some(Spelling::new(self.findings, hit)?.label()))?;
        let pattern = Choice::of_pattern(&self.findings.searcher.query().patterns, hit.pattern as usize);
        Some(Target::Hits(Choice { text: Some(label), ..pattern }))
    }
}
