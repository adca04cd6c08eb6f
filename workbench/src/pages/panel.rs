//! The Patterns page: each pattern of a list with its hits by distance.

use proxima_engine::assay::pcr::{self, Pcr};
use proxima_engine::input::Kind;
use proxima_engine::report::{counted, grouped};
use proxima_engine::search::{Searcher, Strand};

use super::Choice;
use super::listing::{List, ListColumn, Target};
use super::spelling::LONGEST_LABEL;
use crate::Message;
use crate::findings::{Entry, Findings};

/// The lowest distances that occur have a column each, and the last column takes all that are left.
const DISTANCES: usize = 5;

/// Whether the patterns are primer pairs.
enum Pairing {
    Paired,
    /// Some are, and this says which are not.
    Partly(String),
    Not,
}

/// How each pattern of a search fared.
pub(crate) struct Panel {
    /// Each pattern's hits, by column.
    counts: Vec<[u32; DISTANCES]>,
    /// The patterns without a hit and then the others, each in the order of their list.
    order: Vec<usize>,
    without_hits: usize,
    pairing: Pairing,
    pub(super) has_reverse_hits: bool,
}

impl Panel {
    pub(crate) fn new(searcher: &Searcher, kind: Kind, entries: &[Entry], by_distance: &[(usize, usize)]) -> Self {
        let patterns = searcher.query().patterns.len();
        let own_columns = &by_distance[..by_distance.len().min(DISTANCES - 1)];
        let mut counts = vec![[0; DISTANCES]; patterns];
        for entry in entries {
            let column = own_columns.partition_point(|&(distance, _)| distance < entry.distance as usize);
            counts[entry.pattern as usize][column] += 1;
        }
        let (none, some): (Vec<_>, Vec<_>) = (0..patterns).partition(|&pattern| counts[pattern] == [0; DISTANCES]);
        let has_strands = kind == Kind::Sequence || searcher.strands(kind, 0).len() == 2;
        let pairing = match (patterns > 1 && has_strands).then(|| Pcr::new(searcher, pcr::USUAL_SIZES)) {
            Some(Ok(_)) => Pairing::Paired,
            Some(Err(ref error @ pcr::Error::Unpaired(ref names))) if names.len() < patterns => {
                Pairing::Partly(error.to_string())
            }
            _ => Pairing::Not,
        };
        let has_reverse_hits = entries.iter().any(|entry| entry.strand == Strand::Reverse);
        Self { counts, without_hits: none.len(), order: [none, some].concat(), pairing, has_reverse_hits }
    }

    pub(super) fn is_paired(&self) -> bool {
        matches!(self.pairing, Pairing::Paired)
    }

    pub(super) fn hits_of(&self, pattern: usize) -> usize {
        self.counts[pattern].iter().sum::<u32>() as usize
    }
}

/// Names as many of the patterns without a hit as fit in `room` letters, and always one.
pub(super) fn without_hits(findings: &Findings, room: usize) -> Option<Message> {
    let (panel, patterns) = (&findings.panel, &findings.searcher.query().patterns);
    let none = &panel.order[..panel.without_hits];
    let (&first, rest) = none.split_first().filter(|_| patterns.len() > 1)?;
    let more = |left: usize| if left == 0 { String::new() } else { format!(" and {} more", grouped(left)) };
    let yet = if findings.summary.complete { "" } else { " so far" };
    let (mut text, mut left) = (format!("No hit{yet} for {}", patterns[first].name), rest.len());
    for &pattern in rest {
        let longer = format!("{text}, {}", patterns[pattern].name);
        if longer.chars().count() + more(left - 1).len() > room {
            break;
        }
        (text, left) = (longer, left - 1);
    }
    Some(Message::bad(text + &more(left)))
}

pub(super) struct PatternList<'a>(pub &'a Findings);

impl List for PatternList<'_> {
    fn heading(&self) -> (String, String) {
        let remark = match self.0.panel.without_hits {
            0 => "each has a hit".to_owned(),
            none => format!("{} without a hit", grouped(none)),
        };
        (counted(self.count(), "pattern", "patterns"), remark)
    }

    fn note(&self) -> Option<Message> {
        let Pairing::Partly(reason) = &self.0.panel.pairing else { return None };
        Some(Message::plain(format!("No products are shown, since {reason}.")))
    }

    fn count(&self) -> usize {
        self.0.panel.order.len()
    }

    fn columns(&self) -> Vec<ListColumn> {
        let occurring = &self.0.by_distance;
        let distances = (1..=DISTANCES).zip(occurring).map(|(column, (distance, _))| {
            let relation = if column == DISTANCES && occurring.len() > DISTANCES { ">=" } else { "=" };
            ListColumn::number(format!("d{relation}{distance}"))
        });
        let first = [ListColumn::text("pattern"), ListColumn::number("hits")];
        first.into_iter().chain(distances).chain([ListColumn::text("letters")]).collect()
    }

    fn row(&self, row: usize) -> Option<Vec<String>> {
        let (panel, index) = (&self.0.panel, self.0.panel.order[row]);
        let pattern = &self.0.searcher.query().patterns[index];
        let cell = |count: usize, zero: &str| if count == 0 { zero.to_owned() } else { grouped(count) };
        let counts = panel.counts[index].iter().take(self.0.by_distance.len()).map(|&count| cell(count as usize, "·"));
        let mut letters = pattern.text.chars();
        let start: String = letters.by_ref().take(LONGEST_LABEL).collect();
        let letters = start + letters.next().map_or("", |_| "…");
        let first = [pattern.name.clone(), cell(panel.hits_of(index), "✗ none")];
        Some(first.into_iter().chain(counts).chain([letters]).collect())
    }

    fn target(&self, row: usize) -> Option<Target> {
        let (panel, patterns) = (&self.0.panel, &self.0.searcher.query().patterns);
        (row >= panel.without_hits).then(|| Target::Hits(Choice::of_pattern(patterns, panel.order[row])))
    }
}
