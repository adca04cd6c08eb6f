//! A solution written for a person: each string as a word over the blocks, then a table of the blocks.

mod words;

use std::fmt;

use self::words::Words;
use super::{Rule, Solution};
use crate::words::with_noun;

/// The most strings, rules or blocks in one list.
const SHOWN: usize = 40;
const MORE: &str = "…";

impl Solution {
    /// How `Display` names a rule: `b3` for a block and `r7` for any other, by index.
    pub fn label(&self, rule: usize) -> String {
        let kind = if matches!(self.rules().get(rule), Some(Rule::Block(_))) { 'b' } else { 'r' };
        format!("{kind}{rule}")
    }
}

/// Ends a list that had `count` items to show.
fn close(f: &mut fmt::Formatter<'_>, count: usize, one: &str, many: &str) -> fmt::Result {
    if count > SHOWN { writeln!(f, "{MORE} and {}", with_noun(count - SHOWN, one, many)) } else { Ok(()) }
}

/// How often a rule stands in the strings, and the first string and position where it does.
#[derive(Clone, Copy)]
struct Usage {
    copies: u64,
    first: (usize, u64),
}

fn usage(solution: &Solution) -> Vec<Usage> {
    fn add(usage: &mut Usage, copies: u64, first: (usize, u64)) {
        *usage = Usage { copies: usage.copies + copies, first: usage.first.min(first) };
    }
    let mut usage = vec![Usage { copies: 0, first: (usize::MAX, 0) }; solution.rules().len()];
    for (string, root) in solution.roots.iter().enumerate() {
        root.iter().for_each(|&root| add(&mut usage[root as usize], 1, (string, 0)));
    }
    for (id, &rule) in solution.rules().iter().enumerate().rev() {
        let Usage { copies, first } = usage[id];
        match rule {
            Rule::Block(_) => {}
            Rule::Concat(left, right) => {
                add(&mut usage[left as usize], copies, first);
                add(&mut usage[right as usize], copies, (first.0, first.1 + solution.grammar.length(left)));
            }
            Rule::Power(unit, times) => add(&mut usage[unit as usize], copies * times, first),
        }
    }
    usage
}

fn write_blocks(f: &mut fmt::Formatter<'_>, solution: &Solution) -> fmt::Result {
    let mut rows = vec![["block", "letters", "copies", "first at"].map(String::from)];
    for (block, (&length, usage)) in solution.blocks().iter().zip(usage(solution)).enumerate().take(SHOWN) {
        let (name, start) = (&solution.strings()[usage.first.0].name, usage.first.1);
        let place =
            if length == 1 { format!("{name}[{start}]") } else { format!("{name}[{start}..{})", start + length) };
        rows.push([solution.label(block), length.to_string(), usage.copies.to_string(), place]);
    }
    let [a, b, c] = [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    rows.iter()
        .try_for_each(|[block, letters, copies, place]| writeln!(f, "{block:a$}  {letters:>b$}  {copies:>c$}  {place}"))
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let positions =
            with_noun(self.strings().iter().map(|string| string.length).sum::<u64>(), "position", "positions");
        let (letters, blocks) = (with_noun(self.letters(), "distinct letter", "distinct letters"), self.blocks().len());
        writeln!(f, "{positions}, {letters} in {}", with_noun(blocks, "block", "blocks"))?;
        let mut words = Words::new(self);
        if !self.roots.is_empty() {
            writeln!(f)?;
        }
        for (string, &root) in self.strings().iter().zip(&self.roots).take(SHOWN) {
            match root {
                Some(root) => words.define(f, &string.name, root)?,
                None => writeln!(f, "{} = (empty)", string.name)?,
            }
        }
        close(f, self.roots.len(), "more string", "more strings")?;
        if !words.pending.is_empty() {
            writeln!(f, "\nwhere")?;
        }
        // A rule mentions only earlier ones, so going from last to first writes each of them once.
        for _ in 0..SHOWN {
            let Some(id) = words.pending.pop_last() else { break };
            words.define(f, &format!("  {}", self.label(id as usize)), id)?;
        }
        if !words.pending.is_empty() {
            writeln!(f, "  {MORE}")?;
        }
        if blocks > 0 {
            writeln!(f)?;
            write_blocks(f, self)?;
        }
        close(f, blocks, "more block", "more blocks")?;
        if words.cut_short || !words.pending.is_empty() || blocks.max(self.roots.len()) > SHOWN {
            writeln!(f, "\nShortened. The JSON format has all {}.", with_noun(self.rules().len(), "rule", "rules"))?;
        }
        Ok(())
    }
}
