//! A universal solution, as an xSLP with one root for each string.

use std::ops::Range;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::grammar::{Grammar, Roots};
use super::{Declaration, Rule};

/// Consecutive letters of one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct BlockRun {
    /// The index of the block's rule.
    pub block: usize,
    /// Where in the block the run starts.
    pub offset: u64,
    /// How many letters it has; at least 1.
    pub length: u64,
}

/// Strings that satisfy a system and have as many distinct letters as it allows.
///
/// Every rule is used. The blocks are the first rules, in the order in which they first appear in the strings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    strings: Vec<Declaration>,
    pub(super) grammar: Grammar,
    pub(super) roots: Roots,
}

impl Solution {
    pub(super) fn new(strings: Vec<Declaration>, grammar: Grammar, roots: Roots) -> Self {
        Self { strings, grammar, roots }
    }

    /// The strings of the system, by index.
    pub fn strings(&self) -> &[Declaration] {
        &self.strings
    }

    /// The rules, by index.
    pub fn rules(&self) -> &[Rule] {
        self.grammar.rules()
    }

    /// The index of the rule that gives a string, unless the string is empty or does not exist.
    pub fn root(&self, string: usize) -> Option<usize> {
        self.roots.get(string)?.map(|root| root as usize)
    }

    /// The length of each block.
    pub fn blocks(&self) -> &[u64] {
        self.grammar.blocks()
    }

    /// The number of distinct letters.
    pub fn letters(&self) -> u64 {
        self.blocks().iter().sum()
    }

    /// The letters of a string in `range`, block by block and on demand. Whatever lies outside the string is left out.
    pub fn runs(&self, string: usize, range: Range<u64>) -> impl Iterator<Item = BlockRun> + use<'_> {
        self.grammar.runs(self.roots.get(string).copied().flatten(), range)
    }

    /// For each rule, where it first stands in a string, if it does.
    pub(crate) fn first_positions(&self, string: usize) -> Vec<Option<u64>> {
        let mut firsts = vec![None; self.rules().len()];
        if let Some(root) = self.root(string) {
            firsts[root] = Some(0);
        }
        // A rule names only earlier ones, so by its turn every rule that uses it has had theirs.
        for (index, &rule) in self.rules().iter().enumerate().rev() {
            let Some(start) = firsts[index] else { continue };
            let mut place = |child: u32, at: u64| {
                let first = &mut firsts[child as usize];
                *first = Some(first.map_or(at, |first| first.min(at)));
            };
            match rule {
                Rule::Block(_) => {}
                Rule::Concat(left, right) => {
                    place(left, start);
                    place(right, start + self.grammar.length(left));
                }
                Rule::Power(unit, _) => place(unit, start),
            }
        }
        firsts
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Named<'a>(&'a Solution);

        impl Serialize for Named<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.0.strings.iter().map(|string| &string.name).zip(&self.0.roots))
            }
        }

        let mut object = serializer.serialize_struct("Solution", 3)?;
        object.serialize_field("letters", &self.letters())?;
        object.serialize_field("strings", &Named(self))?;
        object.serialize_field("rules", self.rules())?;
        object.end()
    }
}
