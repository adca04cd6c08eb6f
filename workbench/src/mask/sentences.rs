//! The Mask view in words, for someone who has not read the paper.

use proxima_engine::pipeline::Case;
use proxima_engine::report::{counted, grouped};
use proxima_engine::{Metric, Side};

use super::layer::Layer;
use super::state::MaskState;
use super::view::Mask;
use crate::words::percent;
use crate::{Demo, MaskKind, Message, Paint};

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Mask<'_> {
    /// The number of letters that are kept, and of all in the pattern and in the text that S reaches.
    pub fn kept(&self) -> (usize, usize) {
        let (kept, reached) = (self.state.layer.total(Layer::kept), self.state.layer.total(Layer::reached));
        (kept, reached.max(kept))
    }

    /// Whether the masks on show are sure to have the hits of P and T.
    fn is_final(&self) -> bool {
        self.state.layer.choice.members == self.members().len() && self.kind() != Some(MaskKind::SAlone)
    }

    /// How many letters the hits need, how many the run had to learn, and how much the masks on show hide.
    pub fn headline(&self) -> String {
        let ((kept, all), members) = (self.kept(), self.state.layer.choice.members);
        let letters = counted(all, "letter", "letters");
        if members == 0 {
            return "With no alignment in S, nothing is known: every letter is a sentinel.".to_owned();
        } else if members < self.members().len() {
            let alignments = counted(self.members().len(), "alignment", "alignments");
            return format!("With {members} of the {alignments} in S, {} of {letters} are kept.", grouped(kept));
        }
        let (needed, learned) = (self.state.basis.trimmed.total(Layer::kept), self.state.basis.learned);
        let run = match self.state.trace.run.case() {
            Case::Direct => "had to read them all".to_owned(),
            _ if learned == needed => "learned no more".to_owned(),
            _ if learned == all => format!("had to learn all {}", grouped(all)),
            _ => format!("had to learn {}", grouped(learned)),
        };
        let share = percent(all - kept, all);
        let shown = match self.kind() {
            _ if needed == all && kept == all => "Nothing is masked: edits reach every component.".to_owned(),
            Some(MaskKind::Paper) if kept == all => "The paper's cover masks nothing.".to_owned(),
            Some(MaskKind::Paper) => format!("With the paper's cover, {share} are masked."),
            Some(MaskKind::Trimmed) => format!("Trimmed, {share} are masked."),
            Some(MaskKind::SAlone) => format!("With S alone, {share} are masked."),
            None => format!("{share} are masked."),
        };
        format!("The hits need {} of {letters}; the run {run}. {shown}", grouped(needed))
    }

    /// Whether the masked strings have the same hits as P and T. Every start within distance k counts.
    pub fn check(&self) -> Message {
        let MaskState { basis, layer, .. } = self.state;
        if let Some(failure) = self.state.failure() {
            return Message::bad(failure);
        }
        let (p, t, all) = (self.name(Side::Pattern), self.name(Side::Text), basis.expected.len());
        // Both lists are in order, and a repeat can make them long.
        let mut expected = basis.expected.iter().peekable();
        let is_expected = |found: &_| {
            while expected.next_if(|&other| other < found).is_some() {}
            expected.peek() == Some(&found)
        };
        let same = layer.found.iter().map(is_expected).filter(|&same| same).count();
        let starts = if all == 1 { "the one start".to_owned() } else { format!("the {} starts", grouped(all)) };
        let some = match (same, all) {
            (0, 1) => format!("{p} misses {starts} where P occurs in T."),
            (0, _) => format!("{p} occurs in {t} as P does in T at none of {starts}."),
            _ => format!("{p} occurs in {t} as P does in T at only {} of {starts}.", grouped(same)),
        };
        let checked =
            |verb| format!("Checked: {p} {verb} in {t} at just {starts} where P occurs in T.{}", self.listing());
        match (same == all && same == layer.found.len(), self.is_final()) {
            (true, true) => Message::good(checked("occurs")),
            (true, false) => Message::plain(checked("happens to occur")),
            (false, true) => Message::bad(format!("This run went wrong: {some}")),
            (false, false) => Message::bad(format!("Not enough: {some}")),
        }
    }

    /// Why the table has fewer hits than the window has starts, if it has, as a sentence to append.
    fn listing(&self) -> &'static str {
        let (query, starts) = (self.state.trace.query(), &self.state.basis.expected);
        if query.best && starts.iter().any(|start| start.distance > self.state.basis.selected.cost()) {
            " Only the closest are listed as hits."
        } else if !query.all && starts.windows(2).any(|pair| pair[0].end == pair[1].end) {
            " Starts that share an end count as one hit."
        } else {
            ""
        }
    }

    /// A demo in which much is masked, if little can be here.
    pub fn offer(&self) -> Option<Demo> {
        let needed = self.state.basis.trimmed.total(Layer::kept);
        (self.is_final() && 2 * needed > self.kept().1).then_some(Demo::LongRead)
    }

    /// The visible part of the window, and the scale at which this many cells show it.
    pub fn caption(&self, cells: usize) -> String {
        let (visible, trace) = (self.viewport().range(), &self.state.trace);
        let location = trace.location(self.state.basis.layout.positions(Side::Text, &visible));
        match ((visible.end - visible.start) as f64 / cells.max(1) as f64).round() {
            ..=1.0 => location,
            letters => format!("{location} · {} letters a cell", grouped(letters)),
        }
    }

    /// The paints that can occur, each with its meaning in a few words.
    pub fn legend(&self) -> Vec<(Paint, &'static str)> {
        let cover = match self.kind() {
            Some(MaskKind::Trimmed) if self.kept().0 > self.state.layer.total(Layer::red) => {
                Some((Paint::Cover, "kept: a hit needs it"))
            }
            Some(MaskKind::Paper) => Some((Paint::Cover, "kept: in the cover")),
            _ => None,
        };
        let first = [(Paint::Block(0), "masked"), (Paint::Red, "kept: edited")];
        first.into_iter().chain(cover).chain([(Paint::Unused, "unused")]).collect()
    }

    /// For mismatches, the gcd of the distances between the members in use. It is 0 until there are two.
    pub fn gcd(&self) -> Option<usize> {
        let members = &self.members()[..self.state.layer.choice.members];
        let distances = members.iter().map(|member| member.start.abs_diff(members[0].start));
        (self.state.trace.run.metric() == Metric::Mismatch).then(|| distances.fold(0, gcd))
    }

    /// What S is, and how many components its members leave.
    pub fn about_members(&self) -> String {
        let (shown, all) = (self.state.layer.choice.members, counted(self.members().len(), "alignment", "alignments"));
        let components = counted(self.state.layer.graph.components(), "component", "components");
        let subject = match shown {
            0 => return format!("S holds {all} of P. Each one that is added ties letters together."),
            1 if self.members().len() == 1 => format!("S holds {all} of P, which ties"),
            _ if shown == self.members().len() => format!("S holds {all} of P, which tie"),
            1 => format!("The first of the {all} in S ties"),
            _ => format!("The first {shown} of the {all} in S tie"),
        };
        let gcd = self.gcd().filter(|&gcd| gcd > 0).map(|gcd| format!(" (gcd {})", grouped(gcd))).unwrap_or_default();
        format!("{subject} the letters into {components}{gcd}.")
    }
}
