//! One letter of the Mask view in words: why it is masked, or which hit and which edit need it.

use proxima_engine::Side;
use proxima_engine::alignment::Edit;
use proxima_engine::pipeline::Need;
use proxima_engine::report::{counted, grouped, quote_letter};

use super::state::MaskState;
use super::view::Mask;
use crate::Paint;

/// A string and a position in it.
type Place = (Side, usize);

fn place((side, position): Place) -> String {
    format!("{}[{}]", ["P", "T"][side as usize], grouped(position + 1))
}

/// What an alignment does in this edit.
fn deed(edit: &Edit) -> String {
    let (p, t) = (place((Side::Pattern, edit.pattern_pos)), place((Side::Text, edit.text_pos)));
    match (edit.pattern_char.map(quote_letter), edit.text_char.map(quote_letter)) {
        (Some(a), Some(b)) => format!("pairs {p} {a} with {t} {b}"),
        (Some(a), None) => format!("finds no partner for {p} {a}"),
        (None, b) => format!("finds no partner for {t} {}", b.unwrap_or_default()),
    }
}

/// The letters that an edit touches.
fn ends(edit: &Edit) -> impl Iterator<Item = Place> {
    let pattern = edit.pattern_char.map(|_| (Side::Pattern, edit.pattern_pos));
    pattern.into_iter().chain(edit.text_char.map(|_| (Side::Text, edit.text_pos)))
}

impl Mask<'_> {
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
        let subject = format!("{} {}", place((side, position)), quote_letter(trace.letter(side, position)));
        let component = layer.graph.component(side, position);
        let count = |side, positions| component.as_ref().map_or(0, |component| component.count(side, positions));
        let size = count(Side::Pattern, 0..usize::MAX) + count(Side::Text, 0..usize::MAX);
        let others = counted(size.saturating_sub(1), "other letter", "other letters");
        let own_edit = || self.edit_of(|letter| letter == (side, position));
        let tied_edit = || self.edit_of(|(side, at)| count(side, at..at + 1) > 0);
        match paint {
            Paint::Red => match own_edit() {
                Some(edit) => format!("{subject} is kept because it is edited (a red component): {edit}."),
                None => format!(
                    "{subject} is kept: S ties it to {others}, and one is edited (a red component): {}.",
                    tied_edit().unwrap_or_default()
                ),
            },
            Paint::Cover => match trace.run.trimmed().need(side, position) {
                Some(need) => {
                    let cause = own_edit().or_else(tied_edit).unwrap_or_else(|| self.cause(need));
                    format!("{subject} is kept because a hit needs its component: {cause}.")
                }
                None => format!(
                    "{subject} is kept in the paper's cover: near an edit or an end of P, a hit might have paired it \
                     with another letter than S does. None did, so trimming masks it."
                ),
            },
            Paint::Unused => {
                format!("{subject} is not reached by any alignment in S. It becomes a sentinel that matches nothing.")
            }
            _ if size <= 1 => format!("{subject} is tied to nothing yet, so it has a sentinel of its own."),
            _ => format!(
                "{subject} is masked: S ties it to {others}, all alike (a black component). They share a sentinel{}.",
                if let Paint::Block(block) = paint { format!(" in block {block}") } else { String::new() }
            ),
        }
    }

    /// An edit that touches one of these letters, with its hit, in words. The selected hit is asked before the members
    /// of S, unless only some of those are in use.
    fn edit_of(&self, is_meant: impl Fn(Place) -> bool) -> Option<String> {
        let MaskState { trace, basis, layer, .. } = self.state;
        let members = &trace.members[..layer.choice.members];
        let selected = (members.len() == trace.members.len()).then_some(&basis.selected);
        selected.into_iter().chain(members).find_map(|alignment| {
            let edit = alignment.edits().iter().find(|edit| ends(edit).any(&is_meant))?;
            let number = members.iter().position(|member| member == alignment);
            let in_s = number.map(|index| format!(" (S{})", index + 1)).unwrap_or_default();
            Some(format!("{}{in_s} {}", self.hit_at(alignment.text().start), deed(edit)))
        })
    }

    fn cause(&self, need: Need) -> String {
        match need {
            Need::Edit { hit, edit, .. } => format!("{} {}", self.hit_at(hit.start), deed(&edit)),
            Need::Match { hit, pattern_pos, text_pos, .. } => format!(
                "{} matches {} with {}, which S does not tie together",
                self.hit_at(hit.start),
                place((Side::Pattern, pattern_pos)),
                place((Side::Text, text_pos))
            ),
            _ => "trimming keeps it".to_owned(),
        }
    }

    /// What to call the alignment of P from this start.
    fn hit_at(&self, start: usize) -> String {
        let MaskState { trace, basis, .. } = self.state;
        let (selected, at) = (basis.selected.text(), place((Side::Text, start)));
        match basis.expected.binary_search_by_key(&start, |hit| hit.start) {
            _ if start == selected.start => "this hit".to_owned(),
            Ok(index) if basis.expected[index].end == selected.end && !trace.query().all => {
                format!("this hit when started at {at}")
            }
            Ok(_) => format!("the hit at {at}"),
            Err(_) => format!("the near miss at {at}"),
        }
    }
}
