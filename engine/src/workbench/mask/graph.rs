//! The components of the inference graph, without listing any.
//!
//! Equating every pair of letters that S aligns, whether they agree or not, gives a system whose distinct letters are
//! the components. Counting one letter in a prefix of the solution takes a walk down its grammar, so a track of a
//! million letters costs what a short one does.

use std::ops::Range;

use crate::Side;
use crate::alignment::{Alignment, Op};
use crate::equations::{Equation, Method, Rule, Solution, System};

pub(super) struct Graph {
    solution: Solution,
    /// The record position of the text's first letter.
    origin: usize,
}

/// A component's name: a block of the solution and an offset in it.
pub(super) type Name = (usize, u64);

impl Graph {
    pub(super) fn new(m: usize, text: Range<usize>, members: &[Alignment]) -> Result<Self, crate::equations::Error> {
        let mut system = System::new();
        let (pattern, window) = (system.declare("P", m as u64)?, system.declare("T", text.len() as u64)?);
        for member in members {
            let (mut p, mut t) = (0, (member.text().start - text.start) as u64);
            for (op, count) in member.ops() {
                let length = count as u64;
                if matches!(op, Op::Match | Op::Substitute) {
                    system.equate(Equation { left: (pattern, p), right: (window, t), length })?;
                }
                p += if op == Op::Delete { 0 } else { length };
                t += if op == Op::Insert { 0 } else { length };
            }
        }
        Ok(Self { solution: system.solve(Method::Auto), origin: text.start })
    }

    /// The number of components, counting each letter that nothing is aligned with as one.
    pub(super) fn len(&self) -> usize {
        self.solution.letters() as usize
    }

    fn inside(&self, side: Side, position: usize) -> u64 {
        position.saturating_sub(if side == Side::Text { self.origin } else { 0 }) as u64
    }

    pub(super) fn name(&self, side: Side, position: usize) -> Option<Name> {
        let at = Some(self.inside(side, position)).filter(|_| side == Side::Pattern || position >= self.origin)?;
        self.solution.runs(side as usize, at..at + 1).next().map(|run| (run.block, run.offset))
    }

    pub(super) fn component(&self, side: Side, position: usize) -> Option<Component> {
        let name = self.name(side, position)?;
        let mut sizes: Vec<Size> = Vec::with_capacity(self.solution.rules().len());
        for (index, &rule) in self.solution.rules().iter().enumerate() {
            let of = |rule: u32| sizes[rule as usize];
            sizes.push(match rule {
                Rule::Block(length) => Size { length, members: u64::from(index == name.0) },
                Rule::Concat(a, b) => {
                    Size { length: of(a).length + of(b).length, members: of(a).members + of(b).members }
                }
                Rule::Power(unit, times) => Size { length: of(unit).length * times, members: of(unit).members * times },
            });
        }
        Some(Component { name, sizes })
    }

    /// How many letters of `component` stand at these positions.
    pub(super) fn count(&self, component: &Component, side: Side, positions: Range<usize>) -> u64 {
        let before = |position| self.before(component, side, self.inside(side, position));
        before(positions.end) - before(positions.start)
    }

    fn before(&self, Component { name, sizes }: &Component, side: Side, position: u64) -> u64 {
        let Some(mut rule) = self.solution.root(side as usize) else { return 0 };
        if position >= sizes[rule].length {
            return sizes[rule].members;
        }
        let (mut position, mut count) = (position, 0);
        loop {
            let (copies, skipped, child) = match self.solution.rules()[rule] {
                Rule::Block(_) => return count + u64::from(rule == name.0 && position > name.1),
                Rule::Concat(left, right) if position >= sizes[left as usize].length => (1, left, right),
                Rule::Concat(left, _) => (0, left, left),
                Rule::Power(unit, _) => (position / sizes[unit as usize].length, unit, unit),
            };
            position -= copies * sizes[skipped as usize].length;
            count += copies * sizes[skipped as usize].members;
            rule = child as usize;
        }
    }
}

#[derive(Clone, Copy)]
struct Size {
    length: u64,
    members: u64,
}

/// One component, with the number of its letters under each rule.
pub(super) struct Component {
    pub name: Name,
    sizes: Vec<Size>,
}
