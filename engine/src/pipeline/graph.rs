//! The inference graph of S, without listing any of its vertices.
//!
//! Sections 5.2.1 and 6.2.1 of the paper define it (`def:bg_h`, `def:bg`): the letters of P and T are the vertices, and
//! each pair that a member of S aligns is an edge. Two systems of substring equations describe it. The equations of S
//! give each black component a sentinel and spell the red ones (Section 6.2.2, `lem:str_eq_to_xslp_ed_1`). Equating
//! every aligned pair, whether it agrees or not, gives each component a letter of its own.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{Evidence, Masks};
use crate::Side;
use crate::equations::{Rule, Solution};
use crate::pillar::ranges::{clip, union};

/// What some alignments of the pattern say about which letters are equal.
///
/// Letters that the alignments tie together form a component. It is red if an edit touches it, and then its letters
/// are known. Otherwise it is black: its letters are all alike, and nothing more is known of them.
#[derive(Clone, Debug)]
pub struct InferenceGraph {
    /// S alone.
    evidence: Evidence,
    masks: Masks,
    /// The disjoint ranges of the window that S aligns.
    aligned: Vec<Range<usize>>,
    /// P and T with one letter for each component. A search never asks for it.
    labelled: OnceLock<Arc<Solution>>,
}

impl InferenceGraph {
    /// The graph of the first `members` of S, in a window that starts at `origin`.
    pub(super) fn new(evidence: &Evidence, members: usize, origin: usize) -> Self {
        let evidence = evidence.bare(members);
        let masks = Masks::new(evidence.solve().1, origin);
        let aligned = union(evidence.selected.iter().map(|member| member.text()), 0);
        Self { evidence, masks, aligned, labelled: OnceLock::new() }
    }

    /// The strings that keep the red components and mask all else. For edits, the paper calls them P§ and T§.
    pub fn masks(&self) -> &Masks {
        &self.masks
    }

    /// How many of these positions are vertices: all of the pattern, and the text that some alignment spans.
    pub fn vertices(&self, side: Side, positions: Range<usize>) -> usize {
        let positions = self.masks.inside(side, positions);
        match side {
            Side::Pattern => positions.len(),
            Side::Text => self.aligned.iter().map(|span| clip(span.clone(), &positions).len()).sum(),
        }
    }

    /// The number of components, red and black.
    pub fn components(&self) -> usize {
        self.labelled().letters() as usize - self.unaligned()
    }

    /// The number of black components, which the paper calls bc.
    pub fn black_components(&self) -> usize {
        self.masks.strings.sentinels() - self.unaligned()
    }

    /// The component of a letter of the pattern or the window. A letter that nothing aligns is alone in its own.
    pub fn component(&self, side: Side, position: usize) -> Option<Component> {
        let at = self.masks.inside(side, position..position.saturating_add(1));
        let labelled = self.labelled();
        let label = labelled.runs(side as usize, at.start as u64..at.end as u64).next()?;
        Some(Component::new(Arc::clone(labelled), self.masks.span(Side::Text).start, label.block, label.offset))
    }

    /// The letters of the window that are no vertices. Each has a letter of its own in both solutions.
    fn unaligned(&self) -> usize {
        self.evidence.n - self.vertices(Side::Text, 0..usize::MAX)
    }

    fn labelled(&self) -> &Arc<Solution> {
        self.labelled.get_or_init(|| Arc::new(self.evidence.label_components()))
    }
}

/// One component of an [`InferenceGraph`].
#[derive(Clone, Debug)]
pub struct Component {
    labelled: Arc<Solution>,
    /// Where the window starts in the record.
    origin: usize,
    /// The component's letter in `labelled` is at this offset of this block.
    block: usize,
    offset: u64,
    /// One for each rule.
    sizes: Vec<Size>,
}

/// The letters under a rule, and how many of them are the component's.
#[derive(Clone, Copy, Debug)]
struct Size {
    length: u64,
    members: u64,
}

impl Component {
    fn new(labelled: Arc<Solution>, origin: usize, block: usize, offset: u64) -> Self {
        let mut sizes: Vec<Size> = Vec::with_capacity(labelled.rules().len());
        for (index, &rule) in labelled.rules().iter().enumerate() {
            let of = |rule: u32| sizes[rule as usize];
            sizes.push(match rule {
                Rule::Block(length) => Size { length, members: u64::from(index == block) },
                Rule::Concat(a, b) => {
                    Size { length: of(a).length + of(b).length, members: of(a).members + of(b).members }
                }
                Rule::Power(unit, times) => Size { length: of(unit).length * times, members: of(unit).members * times },
            });
        }
        Self { labelled, origin, block, offset, sizes }
    }

    /// How many of its letters stand at these positions of the pattern or the record. It takes one walk down a
    /// grammar, however long the range.
    pub fn count(&self, side: Side, positions: Range<usize>) -> usize {
        self.before(side, positions.end).saturating_sub(self.before(side, positions.start)) as usize
    }

    fn before(&self, side: Side, position: usize) -> u64 {
        let Some(mut rule) = self.labelled.root(side as usize) else { return 0 };
        let mut position = position.saturating_sub(if side == Side::Text { self.origin } else { 0 }) as u64;
        if position >= self.sizes[rule].length {
            return self.sizes[rule].members;
        }
        let (size, mut count) = (|rule: u32| self.sizes[rule as usize], 0);
        loop {
            // How many copies of which rule lie before the child to descend into.
            let (copies, skipped, child) = match self.labelled.rules()[rule] {
                Rule::Block(_) => return count + u64::from(rule == self.block && position > self.offset),
                Rule::Concat(left, right) if position >= size(left).length => (1, left, right),
                Rule::Concat(left, _) => (0, left, left),
                Rule::Power(unit, _) => (position / size(unit).length, unit, unit),
            };
            position -= copies * size(skipped).length;
            count += copies * size(skipped).members;
            rule = child as usize;
        }
    }
}
