//! The rules of an xSLP, and walks through them that never expand more than they report.
//!
//! The paper defines an xSLP in Section 2.4, and again at the start of Section 4. Its pseudo-terminals are called
//! blocks here, and the rule for a power is our addition.

use std::ops::Range;

use super::BlockRun;

/// The index of a rule.
pub(super) type Id = u32;

/// The rule for each string; an empty string has none.
pub(super) type Roots = Vec<Option<Id>>;

/// A rule of an xSLP. It names other rules by index, and only earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Rule {
    /// A pseudo-terminal: this many distinct letters, which no other block has.
    Block(u64),
    /// One rule's string, then another's.
    Concat(u32, u32),
    /// A rule's string, repeated at least twice.
    Power(u32, u64),
}

/// Rules with the lengths of their strings. The blocks come first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Grammar {
    rules: Vec<Rule>,
    lengths: Vec<u64>,
}

/// The index that the next item of `items` will get.
pub(super) fn next_id<T>(items: &[T]) -> Id {
    Id::try_from(items.len()).expect("2^32 rules would take over 100 GB")
}

impl Grammar {
    pub(super) fn push(&mut self, rule: Rule) -> Id {
        let length = match rule {
            Rule::Block(length) => length,
            Rule::Concat(left, right) => self.length(left) + self.length(right),
            Rule::Power(unit, times) => self.length(unit) * times,
        };
        self.push_known(rule, length)
    }

    /// Spares looking up the children's lengths.
    #[inline]
    pub(super) fn push_known(&mut self, rule: Rule, length: u64) -> Id {
        let id = next_id(&self.rules);
        self.rules.push(rule);
        self.lengths.push(length);
        id
    }

    pub(super) fn reserve(&mut self, rules: usize) {
        self.rules.reserve(rules);
        self.lengths.reserve(rules);
    }

    pub(super) fn rules(&self) -> &[Rule] {
        &self.rules
    }

    pub(super) fn rule(&self, id: Id) -> Rule {
        self.rules[id as usize]
    }

    pub(super) fn length(&self, id: Id) -> u64 {
        self.lengths[id as usize]
    }

    /// The length of each block.
    pub(super) fn blocks(&self) -> &[u64] {
        &self.lengths[..self.rules.partition_point(|rule| matches!(rule, Rule::Block(_)))]
    }

    /// The child of `id` that holds its letter `position`, and where that child starts. A block has no children.
    #[inline]
    pub(super) fn child_at(&self, id: Id, position: u64) -> Option<(Id, u64)> {
        match self.rule(id) {
            Rule::Block(_) => None,
            Rule::Concat(left, _) if position < self.length(left) => Some((left, 0)),
            Rule::Concat(left, right) => Some((right, self.length(left))),
            Rule::Power(unit, _) => Some((unit, position - position % self.length(unit))),
        }
    }

    /// The block that holds the letter at `position`, and the letter's offset in it.
    pub(super) fn locate(&self, mut id: Id, mut position: u64) -> (Id, u64) {
        while let Some((child, start)) = self.child_at(id, position) {
            (id, position) = (child, position - start);
        }
        (id, position)
    }

    /// The blocks that `range` meets, cut to it. The range is itself cut to the string.
    pub(super) fn runs(&self, root: Option<Id>, range: Range<u64>) -> impl Iterator<Item = BlockRun> + use<'_> {
        let mut left = range.end.min(root.map_or(0, |root| self.length(root))).saturating_sub(range.start);
        let mut walk = root.filter(|_| left > 0).map(|root| Cursor::<true>::seek(self, root, range.start));
        std::iter::from_fn(move || {
            let (cursor, offset) = walk.as_mut().filter(|_| left > 0)?;
            while cursor.open() {}
            let (block, _) = cursor.peek()?;
            cursor.skip(1);
            let offset = std::mem::take(offset);
            let length = left.min(self.length(block) - offset);
            left -= length;
            Some(BlockRun { block: block as usize, offset, length })
        })
    }
}

/// The rest of a string, read forwards or backwards, as a stack of rules with repeat counts.
pub(super) struct Cursor<'a, const FORWARD: bool> {
    grammar: &'a Grammar,
    stack: Vec<(Id, u64)>,
}

impl<'a, const FORWARD: bool> Cursor<'a, FORWARD> {
    /// Passes `offset` letters, fewer than `root` has. If that ends inside a block, the block comes next, and the
    /// second result is how many of its letters were to be passed.
    pub(super) fn seek(grammar: &'a Grammar, root: Id, mut offset: u64) -> (Self, u64) {
        let mut stack = Vec::with_capacity(48);
        let (mut id, mut copies) = (root, 1);
        while offset > 0 {
            let rule = grammar.rule(id);
            if copies > 1 && !matches!(rule, Rule::Block(_)) {
                stack.push((id, std::mem::replace(&mut copies, 1) - 1));
            }
            match rule {
                Rule::Block(_) => break,
                Rule::Concat(left, right) => {
                    let (near, far) = if FORWARD { (left, right) } else { (right, left) };
                    if offset < grammar.length(near) {
                        stack.push((far, 1));
                        id = near;
                    } else {
                        (id, offset) = (far, offset - grammar.length(near));
                    }
                }
                Rule::Power(unit, times) => {
                    let length = grammar.length(unit);
                    (id, copies, offset) = (unit, times - offset / length, offset % length);
                }
            }
        }
        stack.push((id, copies));
        (Self { grammar, stack }, offset)
    }

    /// The next rule and how many copies of it follow.
    pub(super) fn peek(&self) -> Option<(Id, u64)> {
        self.stack.last().copied()
    }

    /// Passes some of the copies that `peek` reports.
    pub(super) fn skip(&mut self, copies: u64) {
        match self.stack.last_mut() {
            Some((_, left)) if *left > copies => *left -= copies,
            _ => drop(self.stack.pop()),
        }
    }

    /// Replaces the next rule by its right-hand side. Returns false at a block or at the end.
    pub(super) fn open(&mut self) -> bool {
        match self.peek().map(|(id, _)| self.grammar.rule(id)) {
            None | Some(Rule::Block(_)) => return false,
            Some(Rule::Concat(left, right)) => {
                self.skip(1);
                self.stack.extend(if FORWARD { [(right, 1), (left, 1)] } else { [(left, 1), (right, 1)] });
            }
            Some(Rule::Power(unit, times)) => {
                self.skip(1);
                self.stack.push((unit, times));
            }
        }
        true
    }
}
