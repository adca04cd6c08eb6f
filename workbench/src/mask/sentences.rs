//! The Mask view in words, for someone who has not read the paper.

use proxima_engine::alignment::Edit;
use proxima_engine::report::{counted, grouped, quote_letter};
use proxima_engine::{Metric, Side};

use super::layer::Layer;
use super::state::MaskState;
use super::view::Mask;
use crate::words::percent;
use crate::{Demo, Message, Paint};

fn place(side: Side, position: usize) -> String {
    format!("{}[{}]", ["P", "T"][side as usize], grouped(position + 1))
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// What an alignment does in this edit.
fn deed(edit: &Edit) -> String {
    let (p, t) = (place(Side::Pattern, edit.pattern_pos), place(Side::Text, edit.text_pos));
    match (edit.pattern_char.map(quote_letter), edit.text_char.map(quote_letter)) {
        (Some(a), Some(b)) => format!("pairs {p} {a} with {t} {b}"),
        (Some(a), None) => format!("finds no partner for {p} {a}"),
        (None, b) => format!("finds no partner for {t} {}", b.unwrap_or_default()),
    }
}

impl Mask<'_> {
    /// The number of letters that are kept, and of all in the pattern and in the text that S reaches.
    pub fn kept(&self) -> (usize, usize) {
        let (kept, reached) = (self.state.layer.total(Layer::kept), self.state.layer.total(Layer::reached));
        (kept, reached.max(kept))
    }

    fn is_final(&self) -> bool {
        self.state.layer.choice.members == self.members().len() && self.cover() != Some(false)
    }

    /// How much is masked, or why nothing is.
    pub fn headline(&self) -> String {
        let ((kept, all), members) = (self.kept(), self.state.layer.choice.members);
        let (share, some, letters) = (percent(all - kept, all), grouped(kept), counted(all, "letter", "letters"));
        match (kept, self.is_final()) {
            _ if members == 0 => "With no alignment in S, nothing is known: every letter is a sentinel.".to_owned(),
            (_, false) if members < self.members().len() => {
                format!(
                    "With {members} of the {} in S, {some} of {letters} are kept.",
                    counted(self.members().len(), "alignment", "alignments")
                )
            }
            (_, false) => format!("Without the cover, {some} of {letters} are kept and {share} are sentinels."),
            (0, _) => format!("None of these {letters} matters: the match is exact, so all become sentinels."),
            _ if kept < all => format!("Only {some} of {letters} matter here. The other {share} become sentinels."),
            _ if self.cover().is_some() => {
                "Nothing is masked here: with edits, the cover takes all of so short a pattern.".to_owned()
            }
            _ => "Nothing is masked here: every letter is tied to one that differs.".to_owned(),
        }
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
        match (same == all && same == layer.found.len(), self.is_final()) {
            (true, true) => Message::good(format!("Checked: {p} occurs in {t} at just {starts} where P occurs in T.")),
            (true, false) => {
                Message::plain("The hits happen to stay the same here, but only the full mask ensures it.")
            }
            (false, true) => Message::bad(format!("This run went wrong: {some}")),
            (false, false) => Message::bad(format!("Not enough: {some}")),
        }
    }

    /// A demo in which much is masked, if little is here.
    pub fn offer(&self) -> Option<Demo> {
        let (kept, all) = self.kept();
        (self.is_final() && 2 * kept > all).then_some(Demo::LongRead)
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
        let cover = (self.cover() == Some(true)).then_some((Paint::Cover, "kept: black cover"));
        let first = [(Paint::Block(0), "masked"), (Paint::Red, "kept: differs")];
        first.into_iter().chain(cover).chain([(Paint::Unused, "unused")]).collect()
    }

    /// What stands in a column of a string, and why.
    pub fn about(&self, side: Side, column: u64) -> String {
        let MaskState { trace, layer, .. } = self.state;
        let paint = self.cell(side, column..column.saturating_add(1)).paint;
        let Some(position) = self.state.position(side, column) else {
            return match (paint, side) {
                (Paint::Gap, Side::Pattern) => "A gap: the text has a letter here that the pattern lacks.",
                (Paint::Gap, Side::Text) => "A gap: the pattern has a letter here that the text lacks.",
                _ => "The pattern is drawn over the selected hit, which does not reach this far.",
            }
            .to_owned();
        };
        let subject = format!("{} {}", place(side, position), quote_letter(trace.letter(side, position)));
        let component = layer.graph.component(side, position);
        let size = component.as_ref().map_or(1, |component| {
            [Side::Pattern, Side::Text].map(|side| component.count(side, 0..usize::MAX)).iter().sum()
        });
        let others = counted(size - 1, "other letter", "other letters");
        match paint {
            Paint::Red => {
                let ours =
                    |side, position| component.as_ref().is_some_and(|it| it.count(side, position..position + 1) > 0);
                let cause = self.cause(|edit| ends(edit).any(|end| end == (side, position)));
                match cause.ok_or_else(|| self.cause(|edit| ends(edit).any(|(side, at)| ours(side, at)))) {
                    Ok(cause) => format!("{subject} is kept because it differs (a red component): {cause}."),
                    Err(cause) => format!(
                        "{subject} is kept: S ties it to {others}, and not all agree (a red component): {}.",
                        cause.unwrap_or_default()
                    ),
                }
            }
            Paint::Cover => format!(
                "{subject} is kept, in the black cover. S ties it only to equal letters, but near an edit or an end \
                 of P another alignment could shift it onto a different one."
            ),
            Paint::Unused => {
                format!("{subject} is not reached by any alignment in S. It becomes a sentinel that matches nothing.")
            }
            _ if size == 1 => format!("{subject} is tied to nothing yet, so it has a sentinel of its own."),
            _ => format!(
                "{subject} is masked: S ties it to {others}, all alike (a black component). Their \
                 value decides no hit: they share a sentinel{}.",
                if let Paint::Block(block) = paint { format!(" (block {block})") } else { String::new() }
            ),
        }
    }

    /// The first edit of the members in use that passes the test, in words.
    fn cause(&self, test: impl Fn(&Edit) -> bool) -> Option<String> {
        let members = &self.state.trace.members[..self.state.layer.choice.members];
        (1..).zip(members).find_map(|(number, member)| {
            Some(format!("S{number} {}", deed(member.edits().iter().find(|edit| test(edit))?)))
        })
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

/// The letters that an edit touches.
fn ends(edit: &Edit) -> impl Iterator<Item = (Side, usize)> {
    let pattern = edit.pattern_char.map(|_| (Side::Pattern, edit.pattern_pos));
    pattern.into_iter().chain(edit.text_char.map(|_| (Side::Text, edit.text_pos)))
}
