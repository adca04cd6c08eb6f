//! The title and the sentence of each step of a window's run. Positions are 1-based.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::pipeline::{BlockCounts, Fact, Member, ScoutSearch, ScoutVerdict, Sought, Step, Want};
use crate::words::{counted, grouped, span};

impl Step {
    /// What the step is for, in a few words for people.
    pub fn title(&self) -> &'static str {
        match self.fact {
            Fact::Scouted { .. } => "Scout the file",
            Fact::TooShort { .. }
            | Fact::GapTooWide { .. }
            | Fact::Breaks { .. }
            | Fact::Regions { .. }
            | Fact::Period { .. } => "Analyze the pattern",
            Fact::Read { .. } => "Read the window",
            Fact::Candidates { .. } | Fact::CandidatesInPhase { .. } => "Find candidates",
            Fact::CandidatesFromScout { .. } => "Take the scout's candidates",
            Fact::BreaksMatched { .. } => "Match the breaks",
            Fact::BreaksRead { .. } => "Read the breaks",
            Fact::BreakMatched { .. } => "Match a break",
            Fact::RegionMatched { .. } => "Match a region",
            Fact::PeriodicStretch { .. } | Fact::NoPeriodicStretch => "Find the periodic stretch",
            Fact::FlawsLinedUp { .. } => "Line up the flaws",
            Fact::SelectedByGcd { .. } | Fact::SelectedByCapture { .. } => "Select the set S",
            Fact::MismatchesVerified { sought, .. } => match sought {
                Sought::First => FROM_THE_LEFT,
                Sought::Last => FROM_THE_RIGHT,
                Sought::OffGrid => "Verify off the grid",
            },
            Fact::VerifiedExactly { want, .. } | Fact::VerifiedByGapTest { want, .. } => match want {
                Want::First => FROM_THE_LEFT,
                Want::Last => FROM_THE_RIGHT,
                Want::Uncaptured => "Verify the uncaptured",
            },
            Fact::AlignedInPhase { .. } => "Align in phase",
            Fact::NeutralSearch { .. } => "Search with neutral inputs",
            Fact::AlignedByAnchors { .. } => "Align by anchors",
            Fact::BlackCover { .. } => "Learn the cover",
            Fact::ParsedFromEnds { .. } => "Parse from the ends",
            Fact::ParsedAroundEdits => "Parse around the edits",
            Fact::SpanLearned { .. } => "Learn all that S spans",
            Fact::Equations { .. } => "Write the equations",
            Fact::Solved { .. } => "Solve them for P# and T#",
            Fact::Matched { .. } => "Match on the grammar",
            Fact::KeptExact { .. } => "Check the exact part",
        }
    }

    /// What it did in this window, for people.
    pub fn sentence(&self) -> String {
        match self.fact.clone() {
            Fact::Scouted { letters, searches, listed, verdict } => scouted(letters, &searches, listed, verdict),
            Fact::TooShort { m, k } => format!(
                "With m = {} and k = {} the paper reads everything, starting with the pattern.",
                grouped(m),
                grouped(k)
            ),
            Fact::GapTooWide { m, k, bound } => format!(
                "At k = {} the gap test allows K′ = {} edits. That is over a quarter of m = {}, so the paper reads \
                 everything, starting with the pattern.",
                grouped(k),
                grouped(bound),
                grouped(m)
            ),
            Fact::Breaks { count, length } => format!(
                "P has {} of {} without a short period. Every occurrence keeps half of them intact.",
                counted(count, "break", "breaks"),
                counted(length, "letter", "letters")
            ),
            Fact::Regions { count, letters } => format!(
                "P has {} of {} in all: a short period, with more flaws than an occurrence can hide.",
                counted(count, "repetitive region", "repetitive regions"),
                counted(letters, "letter", "letters")
            ),
            Fact::Period { unit, flaws } => {
                format!(
                    "P repeats a unit of {}, with {}.",
                    counted(unit, "letter", "letters"),
                    counted(flaws, "flaw", "flaws")
                )
            }
            Fact::Read { letters, hits } => format!(
                "Read what was new of the window's {} and matched them classically: {}.",
                counted(letters, "letter", "letters"),
                counted(hits, "hit", "hits")
            ),

            Fact::Candidates { starts: 0 } => "No start in this window can be an occurrence.".to_owned(),
            Fact::Candidates { starts } => format!("Every occurrence is among {}.", candidates(starts)),
            Fact::CandidatesFromScout { starts } => {
                format!("The scout has shown that every occurrence is among {}, so none is sought.", candidates(starts))
            }
            Fact::CandidatesInPhase { starts } => format!(
                "Every occurrence is among the {} in phase with the period, and all of those are near the pattern.",
                candidates(starts)
            ),
            Fact::BreaksMatched { breaks, starts: Some(starts) } => format!(
                "One search for exact occurrences of {} gave {}.",
                counted(breaks, "random break", "random breaks"),
                candidates(starts)
            ),
            Fact::BreaksMatched { breaks, starts: None } => format!(
                "One search for a few letters of {} met too many lookalikes, and gave up.",
                counted(breaks, "random break", "random breaks")
            ),
            Fact::BreaksRead { letters } => format!(
                "Searching on could cost more than reading the breaks and the text where they can lie, so those {} were \
                 read.",
                counted(letters, "letter", "letters")
            ),
            Fact::BreakMatched { piece, starts } => {
                format!("Exact matching of the break at {} of P gave {}.", span(piece), candidates(starts))
            }
            Fact::RegionMatched { region, starts } => format!(
                "Lining up the flaws of the region at {} of P with those of the text gave {}.",
                span(region),
                candidates(starts)
            ),
            Fact::PeriodicStretch { stretch, flaws } => format!(
                "Letters {} of the window follow the pattern's period, with {}.",
                span(stretch),
                counted(flaws, "flaw", "flaws")
            ),
            Fact::NoPeriodicStretch => "The text has no long enough stretch with the pattern's period.".to_owned(),
            Fact::FlawsLinedUp { starts } => {
                format!("Most of the pattern's flaws must meet flaws of the text, which leaves {}.", candidates(starts))
            }

            Fact::SelectedByGcd { members: 0, .. } | Fact::SelectedByCapture { members: 0, .. } => {
                "No candidate is near the pattern, so S is empty.".to_owned()
            }
            Fact::SelectedByGcd { gcd: 0, .. } => {
                "S is the only candidate near the pattern, with its mismatches.".to_owned()
            }
            Fact::SelectedByGcd { members, gcd } => format!(
                "S has {members} alignments, and every occurrence is a multiple of gcd(S) = {} from the first.",
                grouped(gcd)
            ),
            Fact::MismatchesVerified { exactly, by_witness, by_gap, member, .. } => {
                let verb = if member.is_some() { "ran on" } else { "rejected" };
                let ran = |test: &str, tested: usize| {
                    (tested > 0).then(|| format!("{test} {verb} {}.", counted(tested, "candidate", "candidates")))
                };
                let joins = member.map(|Member { start, cost }| {
                    let mismatches = counted(cost, "mismatch", "mismatches");
                    format!("The one at {} of the window has {mismatches} and joins S.", grouped(start + 1))
                });
                let sentences =
                    [ran("The exact verifier", exactly), witnessed(by_witness), ran("The gap test", by_gap), joins];
                Vec::from_iter(sentences.into_iter().flatten()).join(" ")
            }

            Fact::SelectedByCapture { members, black_components: None } => format!(
                "S has {}, but the pattern is too short beside their edits for S to enclose the text.",
                counted(members, "alignment", "alignments")
            ),
            Fact::SelectedByCapture { members, black_components: Some(black) } => format!(
                "S has {} and captures every occurrence. P§ and T§ have {}.",
                counted(members, "alignment", "alignments"),
                counted(black, "black component", "black components")
            ),
            Fact::AlignedInPhase { handovers, member } => handed_over(handovers) + &joins(member),
            Fact::VerifiedExactly { blocks, handovers, member, .. } => {
                let BlockCounts { all: blocks, by_witness, searched } = blocks;
                let searched = match searched {
                    0 => String::new(),
                    _ => format!(", and searched {} at once", counted(searched, "block", "blocks")),
                };
                let (blocks, anchors) = (counted(blocks, "block", "blocks"), handed_over(handovers));
                let witness = witnessed(by_witness).map_or_else(String::new, |sentence| sentence + " ");
                let joins = joins(member);
                format!("The exact verifier had {blocks} of candidates to test{searched}. {witness}{anchors}{joins}")
            }
            Fact::VerifiedByGapTest { blocks, member, .. } => {
                format!(
                    "The gap test had {} of candidates to search. {}",
                    counted(blocks, "block", "blocks"),
                    joins(member)
                )
            }
            Fact::NeutralSearch { start: None, .. } => "The tester rejects them all.".to_owned(),
            Fact::NeutralSearch { start: Some(start), bound } => {
                format!("The start at {} of the window is within K = {} edits.", grouped(start + 1), grouped(bound))
            }
            Fact::AlignedByAnchors { edits: None } => {
                "The anchor recursion found no alignment within K, so a measurement has erred.".to_owned()
            }
            Fact::AlignedByAnchors { edits: Some(edits) } => {
                format!("The anchor recursion learned {}.", counted(edits, "edit", "edits"))
            }
            Fact::BlackCover { letters, phrases } | Fact::SpanLearned { letters, phrases } => {
                format!(
                    "Learned {} of the text as {}.",
                    counted(letters, "letter", "letters"),
                    counted(phrases, "LZ77 phrase", "LZ77 phrases")
                )
            }
            Fact::ParsedFromEnds { budget } => {
                format!(
                    "Learned up to 12w + 22K = {} from each end of the components.",
                    counted(budget, "phrase", "phrases")
                )
            }
            Fact::ParsedAroundEdits => {
                "Halved the components down to each edit, and learned 12 phrases an edit each way from every cut."
                    .to_owned()
            }

            Fact::Equations { count } => {
                format!(
                    "What was learned comes to {} over P, T and an alphabet D.",
                    counted(count, "substring equation", "substring equations")
                )
            }
            Fact::Solved { rules, masked, m } => format!(
                "Their universal solution is a grammar of {}. It masks {} of the {} letters of P.",
                counted(rules, "rule", "rules"),
                grouped(masked),
                grouped(m)
            ),
            Fact::KeptExact { part, hits } => format!(
                "Only hits with no mismatch at {} of P count. P# and T# show every mismatch, and leave {}.",
                span(part),
                counted(hits, "hit", "hits")
            ),
            Fact::Matched { hits } => {
                format!("The PILLAR matcher found {} in P# and T#, with no query.", counted(hits, "hit", "hits"))
            }
        }
    }
}

impl Serialize for Step {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Step", 5)?;
        object.serialize_field("depth", &self.depth)?;
        object.serialize_field("title", self.title())?;
        object.serialize_field("sentence", &self.sentence())?;
        object.serialize_field("queries", &self.queries)?;
        object.serialize_field("modelled", &self.modelled)?;
        object.end()
    }
}

const FROM_THE_LEFT: &str = "Verify from the left";
const FROM_THE_RIGHT: &str = "Verify from the right";

fn scouted(letters: usize, searches: &[ScoutSearch], listed: Option<usize>, verdict: ScoutVerdict) -> String {
    let search = |search: &ScoutSearch| match *search {
        ScoutSearch::Blocks { count, starts } => {
            format!("{} of {} starts for one with a hit", counted(count, "stretch", "stretches"), grouped(starts))
        }
        ScoutSearch::Samples { count, q, piece } => format!(
            "{} of {q} letters for one in a {}-letter piece of P",
            counted(count, "sample", "samples"),
            grouped(piece)
        ),
        ScoutSearch::SamplesInTurn => "those samples one by one, as lookalikes were many".to_owned(),
    };
    let (searched, letters) =
        (Vec::from_iter(searches.iter().map(search)).join(", then "), counted(letters, "letter", "letters"));
    let done = match listed {
        Some(windows) => format!("Searched {searched}, and listed {}.", counted(windows, "window", "windows")),
        None if searches.is_empty() => format!("A search could not beat reading {letters}, so the scout read them."),
        None => format!("Began to search {searched}. That grew as dear as reading {letters}, so it read them."),
    };
    let here = match (verdict, listed) {
        (ScoutVerdict::Skipped, _) => "This window was skipped: the steps below show what it would have done.",
        (ScoutVerdict::Listed, None) => "This window has a hit, and now needs no query.",
        (ScoutVerdict::Listed, Some(_)) => "This window was listed.",
        (ScoutVerdict::GivenCandidates, _) => "This window was listed, with its candidates.",
    };
    format!("{done} {here}")
}

fn candidates(starts: usize) -> String {
    counted(starts, "candidate start", "candidate starts")
}

fn joins(member: Option<Member>) -> String {
    let Some(Member { start, cost }) = member else { return "None is near the pattern.".to_owned() };
    format!("The candidate at {} of the window has {} and joins S.", grouped(start + 1), counted(cost, "edit", "edits"))
}

fn witnessed(rejections: usize) -> Option<String> {
    let sentence =
        || format!("Reading where an earlier one had differed was enough to reject {}.", grouped(rejections));
    (rejections > 0).then(sentence)
}

/// A sentence and a space if the anchor recursion ran, and otherwise nothing.
fn handed_over(times: usize) -> String {
    match times {
        0 => String::new(),
        _ => format!("The anchor recursion took over from Landau–Vishkin {}. ", counted(times, "time", "times")),
    }
}
