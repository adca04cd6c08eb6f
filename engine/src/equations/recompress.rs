//! Recompression (Jeż, "Faster fully compressed pattern matching by recompression"): any xSLP becomes a shallow one
//! in which equal substrings are parsed alike, except near their ends.
//!
//! The strings start as words over the blocks. Odd rounds replace each maximal run of one symbol by a new symbol.
//! Even rounds call each symbol left or right at random, and replace each left symbol followed by a right one. Both
//! work on the old rules: a rule first hands its parents whatever could combine with a neighbour outside it.
//!
//! Every two rounds remove a quarter of the symbols in expectation, so there are O(log n) rounds, and g rules take
//! O(g log n) time. The coins are a fixed hash. They affect size and speed, never the strings.
//!
//! The paper cites a form of recompression in Section 4.2, to keep its grammar small between updates (in the proof of
//! `lem:split_substitute_impl`). Here it also prepares a solution for the PILLAR operations.

use rustc_hash::FxHashMap;

use super::Rule;
use super::grammar::{Grammar, Id, Roots, next_id};

/// Old rules with at most this many blocks are written out wherever they are used. The rounds would soon add as
/// many symbols to each rule that stayed.
const SHORT: u64 = 24;

pub(super) struct Recompressed {
    /// It has the blocks of the old grammar, under the same indices.
    pub grammar: Grammar,
    pub roots: Roots,
    /// The round that made each rule; 0 for a block.
    pub levels: Vec<u32>,
}

pub(super) fn recompress(old: &Grammar, roots: &[Option<Id>]) -> Recompressed {
    let mut symbols = Symbols::default();
    for &length in old.blocks() {
        symbols.add(Rule::Block(length));
    }
    let mut words = Words::new(old, roots);
    while !words.finished() {
        symbols.round += 1;
        symbols.made.clear();
        words.rewrite(&mut symbols);
    }
    let mut strings = words.items.iter().map(|item| item.id);
    let roots = roots.iter().map(|root| root.and_then(|_| strings.next())).collect();
    Recompressed { grammar: symbols.grammar, roots, levels: symbols.levels }
}

/// The new grammar.
#[derive(Default)]
struct Symbols {
    grammar: Grammar,
    levels: Vec<u32>,
    round: u32,
    /// This round's rules. No later round can meet the same pair or run.
    made: FxHashMap<(Id, u64), Id>,
}

impl Symbols {
    fn add(&mut self, rule: Rule) -> Id {
        self.levels.push(self.round);
        self.grammar.push(rule)
    }

    fn intern(&mut self, key: (Id, u64), rule: Rule) -> Item {
        let fresh = next_id(&self.levels);
        let id = *self.made.entry(key).or_insert(fresh);
        Item::symbol(if id == fresh { self.add(rule) } else { id })
    }

    fn is_left(&self, symbol: Id) -> bool {
        let mixed = (u64::from(self.round) << 32 | u64::from(symbol)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 63 == 0
    }

    fn compress(&mut self, mut word: &[Item], out: &mut Vec<Item>) {
        while let [item, rest @ ..] = word {
            word = rest;
            out.push(match *rest {
                _ if item.copies > 1 => self.intern((item.id, item.copies), Rule::Power(item.id, item.copies)),
                [next, ..] if self.round.is_multiple_of(2) && self.opens(*item) && self.closes(next) => {
                    word = &rest[1..];
                    self.intern((item.id, next.id.into()), Rule::Concat(item.id, next.id))
                }
                _ => *item,
            });
        }
    }

    /// Whether this round could join the item to what follows it.
    fn opens(&self, item: Item) -> bool {
        item.copies > 0 && (self.round % 2 == 1 || self.is_left(item.id))
    }

    /// Whether this round could join the item to what precedes it.
    fn closes(&self, item: Item) -> bool {
        item.copies > 0 && (self.round % 2 == 1 || !self.is_left(item.id))
    }
}

/// Copies of a new symbol or, with no copies, the word numbered `id`.
#[derive(Clone, Copy)]
struct Item {
    id: Id,
    copies: u64,
}

impl Item {
    fn symbol(id: Id) -> Self {
        Self { id, copies: 1 }
    }

    fn word(id: Id) -> Self {
        Self { id, copies: 0 }
    }
}

/// What is left of the old rules, end to end. A word names only earlier words, and the strings come last.
#[derive(Default)]
struct Words {
    items: Vec<Item>,
    ends: Vec<usize>,
    strings: usize,
    spare: Vec<Item>,
}

impl Words {
    fn new(old: &Grammar, roots: &[Option<Id>]) -> Self {
        let rules = old.rules();
        let mut uses = vec![0u8; rules.len()];
        roots.iter().flatten().for_each(|&root| uses[root as usize] = uses[root as usize].saturating_add(1));
        for (id, &rule) in rules.iter().enumerate().rev() {
            let children = match rule {
                Rule::Concat(left, right) if uses[id] > 0 => [left, right],
                Rule::Power(unit, _) if uses[id] > 0 => [unit, unit],
                _ => continue,
            };
            children.into_iter().for_each(|child| uses[child as usize] = uses[child as usize].saturating_add(1));
        }

        let mut words = Self::default();
        let mut blocks: Vec<u64> = Vec::with_capacity(rules.len());
        // What stands for each old rule; nothing if it is written out in place.
        let mut items: Vec<Option<Item>> = Vec::with_capacity(rules.len());
        let mut stack = Vec::new();
        for (id, &rule) in (0..).zip(rules) {
            let (count, uses) = match rule {
                Rule::Block(_) => (1, 0),
                Rule::Concat(left, right) => (blocks[left as usize] + blocks[right as usize], uses[id as usize]),
                Rule::Power(unit, times) => (blocks[unit as usize] * times, uses[id as usize]),
            };
            blocks.push(count);
            items.push(match rule {
                Rule::Block(_) => Some(Item::symbol(id)),
                Rule::Concat(..) if uses > 1 && count > SHORT => Some(words.write(old, id, &items, &mut stack)),
                Rule::Power(unit, times) if uses > 0 && count > SHORT => {
                    let unit = items[unit as usize].unwrap_or_else(|| words.write(old, unit, &items, &mut stack));
                    Some(words.power(unit, times))
                }
                _ => None,
            });
        }
        for &root in roots.iter().flatten() {
            words.write(old, root, &items, &mut stack);
            words.strings += 1;
        }
        words
    }

    /// Adds a word for an old rule.
    fn write(&mut self, old: &Grammar, id: Id, items: &[Option<Item>], stack: &mut Vec<Id>) -> Item {
        stack.push(id);
        while let Some(id) = stack.pop() {
            match (items.get(id as usize).copied().flatten(), old.rule(id)) {
                (Some(item), _) => self.items.push(item),
                (None, Rule::Block(_)) => self.items.push(Item::symbol(id)),
                (None, Rule::Concat(left, right)) => stack.extend([right, left]),
                (None, Rule::Power(unit, times)) => stack.extend((0..times).map(|_| unit)),
            }
        }
        self.close()
    }

    fn power(&mut self, unit: Item, times: u64) -> Item {
        // The first round joins runs, so it can take a run of one block as it is.
        if unit.copies > 0 {
            return Item { copies: unit.copies * times, ..unit };
        }
        (0..times.ilog2()).rev().fold(unit, |half, bit| {
            self.items.extend([half, half]);
            self.items.extend((times >> bit & 1 == 1).then_some(unit));
            self.close()
        })
    }

    fn close(&mut self) -> Item {
        let word = Item::word(next_id(&self.ends));
        self.ends.push(self.items.len());
        word
    }

    /// Whether each string is one symbol.
    fn finished(&self) -> bool {
        self.items.len() == self.strings && self.items.iter().all(|item| item.copies == 1)
    }

    fn rewrite(&mut self, symbols: &mut Symbols) {
        let items = std::mem::replace(&mut self.items, std::mem::take(&mut self.spare));
        let ends = std::mem::take(&mut self.ends);
        let (inner, runs) = (ends.len() - self.strings, symbols.round % 2 == 1);
        // For each old word: what it handed up at its front, what remains, and what it handed up at its back.
        let mut parts: Vec<[Option<Item>; 3]> = Vec::with_capacity(inner);
        let mut word: Vec<Item> = Vec::new();
        let mut start = 0;
        for (index, end) in ends.into_iter().enumerate() {
            word.clear();
            let mut append = |item: Item| match word.last_mut() {
                Some(last) if runs && last.id == item.id && last.copies > 0 && item.copies > 0 => {
                    last.copies += item.copies;
                }
                _ => word.push(item),
            };
            for &item in &items[std::mem::replace(&mut start, end)..end] {
                match item.copies {
                    0 => parts[item.id as usize].into_iter().flatten().for_each(&mut append),
                    _ => append(item),
                }
            }
            if index >= inner {
                symbols.compress(&word, &mut self.items);
                self.close();
                continue;
            }
            let front = word.first().copied().filter(|&item| symbols.closes(item));
            let rest = &word[usize::from(front.is_some())..];
            let back = rest.last().copied().filter(|&item| symbols.opens(item));
            let rest = &rest[..rest.len() - usize::from(back.is_some())];
            symbols.compress(rest, &mut self.items);
            parts.push([front, (!rest.is_empty()).then(|| self.close()), back]);
        }
        self.spare = items;
        self.spare.clear();
    }
}
