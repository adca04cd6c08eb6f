//! How each peer is run, and how far its hits can be held to ours.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use anyhow::{Context, Result, ensure};

use crate::process::{Line, Run, Search, line};

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    Sassy,
    SassyMany,
    SassyAgrep,
    Edlib,
    Fuzznuc,
    Seqkit,
    Ugrep,
}

/// A hit of either tool. Fields that a peer does not print are 0 or empty.
#[derive(Clone, Debug, Default)]
pub struct Hit {
    record: String,
    pattern: String,
    start: usize,
    end: usize,
    distance: usize,
}

/// The hits in a table with a header. `columns` has those of the record, the pattern, the start, the end and the distance.
fn table(output: &str, header: &str, columns: [Option<usize>; 5]) -> Result<Vec<Hit>> {
    let rows = output.lines().filter(|line| line.contains('\t') && !line.starts_with(header));
    let hit = |row: &str| {
        let cells: Vec<_> = row.split('\t').collect();
        let [record, pattern, start, end, distance] = columns.map(|column| cells.get(column?).copied());
        let number = |cell: Option<&str>| {
            cell.filter(|&cell| cell != ".").map_or(Ok(0), str::parse).with_context(|| row.to_owned())
        };
        let (record, pattern) = (record.unwrap_or_default().into(), pattern.unwrap_or_default().into());
        Ok(Hit { record, pattern, start: number(start)?, end: number(end)?, distance: number(distance)? })
    };
    rows.map(hit).collect()
}

/// The hits of `proxima search --format tsv`.
pub fn ours(output: &str) -> Result<Vec<Hit>> {
    table(output, "file\t", [1, 2, 4, 5, 6].map(Some))
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sassy => "sassy search",
            Self::SassyMany => "sassy search --v2",
            Self::SassyAgrep => "sassy agrep",
            Self::Edlib => "edlib-aligner",
            Self::Fuzznuc => "fuzznuc",
            Self::Seqkit => "seqkit locate",
            Self::Ugrep => "ugrep -Z",
        }
    }

    /// The search on one thread and the forward strand.
    pub fn line(self, search: &Search) -> Line {
        let (name, Search { pattern, pattern_file, k, text, .. }) = (self.name(), search);
        match self {
            Self::Sassy => line(&format!("{name} -a dna --no-rc -j 1 -k {k} -f {{}} {{}}"), &[pattern_file, text]),
            Self::SassyMany => {
                line(&format!("{name} -a iupac --no-rc -j 1 -k {k} -f {{}} {{}}"), &[pattern_file, text])
            }
            Self::SassyAgrep => line(&format!("{name} {{}} {k} {{}}"), &[pattern, text]),
            Self::Edlib => line(&format!("{name} -m HW -k {k} {{}} {{}}"), &[pattern_file, text]),
            Self::Fuzznuc => line(
                &format!("{name} -sequence {{}} -pattern {{}} -pmismatch {k} -rformat excel -stdout -auto"),
                &[text, pattern],
            ),
            Self::Seqkit => line(&format!("{name} -j 1 -P -m {k} -f {{}} {{}}"), &[pattern_file, text]),
            Self::Ugrep => line(&format!("{name}{k} -J 1 -n -F {{}} {{}}"), &[pattern, text]),
        }
    }

    /// Fails unless the peer's output agrees with our hits, as far as its rules allow.
    pub fn check(self, search: &Search, ours: &[Hit], Run { output, errors, .. }: &Run) -> Result<()> {
        ensure!(!ours.is_empty(), "there is no hit to compare");
        match self {
            // Sassy keeps the ends whose cost is a local minimum, which is another way to choose one hit a site.
            Self::Sassy | Self::SassyMany => {
                let theirs = table(output, "pat_id", [1, 0, 4, 5, 2].map(Some))?;
                each_has_its_match(ours, &theirs).context("only Proxima has a hit")?;
                each_has_its_match(&theirs, ours).context("only sassy has a hit")
            }
            Self::Fuzznuc => same_hits(ours, &table(output, "SeqName", [Some(0), None, None, Some(2), Some(6)])?, true),
            Self::Seqkit => same_hits(ours, &table(output, "seqID", [Some(0), None, None, Some(5), None])?, false),
            Self::Edlib => same_best(ours, output),
            Self::SassyAgrep => same_lines(ours, errors, &fs::read(&search.text)?),
            // A fuzzy match in ugrep must begin with the pattern's first letter, so it finds fewer lines.
            Self::Ugrep => {
                let lines: BTreeSet<_> = ours.iter().map(|hit| hit.record.as_str()).collect();
                let extra =
                    output.lines().find(|line| line.split_once(':').is_none_or(|(number, _)| !lines.contains(number)));
                ensure!(!output.is_empty() && extra.is_none(), "ugrep has no line, or one too many: {extra:?}");
                Ok(())
            }
        }
    }
}

/// Each of `hits` must overlap one of `others` that is no dearer.
fn each_has_its_match(hits: &[Hit], others: &[Hit]) -> Result<()> {
    let mut groups: BTreeMap<_, Vec<&Hit>> = BTreeMap::new();
    others.iter().for_each(|hit| groups.entry((&hit.record, &hit.pattern)).or_default().push(hit));
    for hit in hits {
        let mut group = groups.get(&(&hit.record, &hit.pattern)).into_iter().flatten();
        ensure!(
            group.any(|other| other.start < hit.end && hit.start < other.end && other.distance <= hit.distance),
            "{hit:?}"
        );
    }
    Ok(())
}

fn same_hits(ours: &[Hit], theirs: &[Hit], with_distances: bool) -> Result<()> {
    let key = |hit: &Hit| (hit.record.clone(), hit.end, with_distances.then_some(hit.distance));
    let [ours, theirs] = [ours, theirs].map(|hits| hits.iter().map(key).collect::<BTreeSet<_>>());
    let difference = ours.symmetric_difference(&theirs).next();
    ensure!(difference.is_none(), "only one tool has the hit {difference:?}");
    Ok(())
}

/// Edlib prints the lowest distance and where it is reached, as `#0: 3  1  [ (?, 69879) ]`.
fn same_best(ours: &[Hit], output: &str) -> Result<()> {
    let scores = output.lines().find_map(|line| line.strip_prefix("#0:")).context("edlib has no hit")?;
    let numbers: Vec<usize> =
        scores.split(|letter: char| !letter.is_ascii_digit()).filter_map(|word| word.parse().ok()).collect();
    let best = ours.iter().min_by_key(|hit| hit.distance).context("Proxima has no hit")?;
    ensure!(
        numbers.first() == Some(&best.distance) && numbers.iter().skip(2).any(|&last| last + 1 == best.end),
        "{scores} but {best:?}"
    );
    Ok(())
}

/// `sassy agrep` prints `offset: distance | line` in colour. Both tools must give each line the same lowest distance.
fn same_lines(ours: &[Hit], output: &str, text: &[u8]) -> Result<()> {
    let breaks: Vec<_> = (0..text.len()).filter(|&at| text[at] == b'\n').collect();
    let hit = |row: &str| -> Option<(usize, usize)> {
        let plain: String = row.split('\x1b').skip(1).filter_map(|piece| Some(piece.split_once('m')?.1)).collect();
        let (offset, distance) = plain.split_once('|')?.0.split_once(':')?;
        let offset: usize = offset.trim().parse().ok()?;
        Some((breaks.partition_point(|&at| at < offset) + 1, distance.trim().parse().ok()?))
    };
    let lowest = |hits: &mut dyn Iterator<Item = (usize, usize)>| {
        let mut lines = BTreeMap::new();
        hits.for_each(|(line, distance)| {
            _ = lines.entry(line).and_modify(|old| *old = distance.min(*old)).or_insert(distance)
        });
        lines.into_iter().collect::<BTreeSet<_>>()
    };
    let theirs = lowest(&mut output.lines().filter_map(hit));
    let ours = lowest(&mut ours.iter().map(|hit| (hit.record.parse().unwrap_or(0), hit.distance)));
    let difference = ours.symmetric_difference(&theirs).next();
    ensure!(difference.is_none(), "only one tool has the line and distance {difference:?}");
    Ok(())
}
