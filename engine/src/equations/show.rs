//! A solution written for a person: each string as a word over the blocks, with names for the parts that repeat.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::grammar::Id;
use super::{Rule, Solution};

/// A rule that is used twice is still written in place if it has no more terms than this.
const IN_PLACE: u64 = 4;
/// No list or word is longer than this; the JSON form has everything.
const SHOWN: usize = 60;

impl Solution {
    /// How `Display` names a rule: `b3` for a block and `r7` for any other, by index.
    pub fn label(&self, rule: usize) -> String {
        let kind = if matches!(self.rules().get(rule), Some(Rule::Block(_))) { 'b' } else { 'r' };
        format!("{kind}{rule}")
    }
}

struct Words<'a> {
    solution: &'a Solution,
    /// Whether each rule appears by its label, rather than in place.
    named: Vec<bool>,
    /// The rules that have appeared by label and are not yet written out.
    pending: BTreeSet<Id>,
    cut_short: bool,
}

impl<'a> Words<'a> {
    fn new(solution: &'a Solution) -> Self {
        let rules = solution.rules();
        let mut uses = vec![0u8; rules.len()];
        let mut count = |id: Id| uses[id as usize] = uses[id as usize].saturating_add(1);
        for &rule in rules {
            match rule {
                Rule::Block(_) => {}
                Rule::Concat(left, right) => [left, right].into_iter().for_each(&mut count),
                Rule::Power(unit, _) => count(unit),
            }
        }
        solution.roots.iter().flatten().copied().for_each(count);
        let (mut named, mut terms) = (Vec::new(), Vec::<u64>::new());
        for (&rule, uses) in rules.iter().zip(uses) {
            let size = match rule {
                Rule::Block(_) => 1,
                Rule::Concat(left, right) => terms[left as usize] + terms[right as usize],
                Rule::Power(unit, _) => terms[unit as usize] + 1,
            };
            let name = uses > 1 && size > IN_PLACE || size > SHOWN as u64 / 2;
            named.push(name);
            terms.push(if name { 1 } else { size });
        }
        Self { solution, named, pending: BTreeSet::new(), cut_short: false }
    }

    fn right_side(&mut self, id: Id) -> String {
        match self.solution.grammar.rule(id) {
            Rule::Block(_) => self.solution.label(id as usize),
            Rule::Concat(left, right) => format!("{} {}", self.mention(left), self.mention(right)),
            Rule::Power(unit, times) => match self.mention(unit) {
                unit if unit.contains([' ', '^']) => format!("({unit})^{times}"),
                unit => format!("{unit}^{times}"),
            },
        }
    }

    fn mention(&mut self, id: Id) -> String {
        if !self.named[id as usize] {
            return self.right_side(id);
        }
        self.pending.insert(id);
        self.solution.label(id as usize)
    }

    /// Ends a list of which `left_out` items were not shown.
    fn close(&mut self, out: &mut impl Write, left_out: usize) -> fmt::Result {
        self.cut_short |= left_out > 0;
        if left_out > 0 { writeln!(out, "… and {left_out} more") } else { Ok(()) }
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (blocks, rules) = (self.blocks(), counted(self.rules().len() as u64, "rule"));
        let letters = counted(self.letters(), "distinct letter");
        writeln!(f, "{letters} in {}; {rules}", counted(blocks.len() as u64, "block"))?;
        let mut words = Words::new(self);
        if !self.roots.is_empty() {
            writeln!(f)?;
        }
        for (string, root) in self.strings().iter().zip(&self.roots).take(SHOWN) {
            writeln!(f, "{} = {}", string.name, root.map_or("(empty)".into(), |root| words.right_side(root)))?;
        }
        words.close(f, self.roots.len().saturating_sub(SHOWN))?;
        // A rule mentions only earlier ones, so going from last to first writes each of them once.
        for shown in 0..=SHOWN {
            let Some(id) = words.pending.pop_last() else { break };
            if shown == SHOWN {
                let earlier = words.named[..=id as usize].iter().filter(|&&named| named).count();
                words.close(f, earlier)?;
            } else {
                writeln!(f, "  {} = {}", self.label(id as usize), words.right_side(id))?;
            }
        }
        if !blocks.is_empty() {
            writeln!(f)?;
        }
        for (block, &length) in blocks.iter().enumerate().take(SHOWN) {
            writeln!(f, "{}: {}", self.label(block), counted(length, "letter"))?;
        }
        words.close(f, blocks.len().saturating_sub(SHOWN))?;
        if words.cut_short { writeln!(f, "\nThe JSON format has the whole solution.") } else { Ok(()) }
    }
}
