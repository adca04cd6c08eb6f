//! Step 3: what a window's run has learned, as substring equations, and their universal solution.
//!
//! Section 5.2.2 of the paper: Õ(k) equations have P# and T# as their universal solution (`lem:str_eq_to_xslp_hd`).
//! Sections 6.2.2 and 6.2.3 show the same for edits (`lem:str_eq_to_xslp_ed_1`, `lem:str_eq_to_xslp_ed_2`).

use crate::alignment::{Alignment, Op};
use crate::equations::{Equation, Method, Solution, System, Xslp};
use crate::subroutines::{Phrase, Source};

/// All that P# and T# are made from: Õ(k) words. Text positions count from the start of the window.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Evidence {
    /// The length of the pattern.
    pub m: usize,
    /// The length of the window's text.
    pub n: usize,
    /// The set S, in the order of selection.
    pub selected: Vec<Alignment>,
    /// The LZ77 phrases of the text that spell the cover, the paper's or a trimmed one. Mismatches need none.
    pub cover: Vec<Phrase>,
}

/// The strings of the system: the pattern, the text, and the alphabet of the letters learned.
const NAMES: [&str; 3] = ["P", "T", "D"];
const P: usize = 0;
const T: usize = 1;
const D: usize = 2;

impl Evidence {
    /// The first `members` of S without the cover. For edits, its solution is P§ and T§.
    pub(crate) fn bare(&self, members: usize) -> Self {
        Self { selected: self.selected.iter().take(members).cloned().collect(), cover: Vec::new(), ..*self }
    }

    /// The letters that D spells.
    pub(crate) fn alphabet(&self) -> Vec<char> {
        let edits = self.selected.iter().flat_map(Alignment::edits);
        let literals = self.cover.iter().filter_map(|phrase| match phrase.source {
            Source::Letter(letter) => Some(letter),
            Source::Copy(_) => None,
        });
        let mut letters: Vec<char> =
            edits.flat_map(|edit| [edit.pattern_char, edit.text_char]).flatten().chain(literals).collect();
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// One equation for each run of matches, each letter of an edit and each phrase; and the masks that solve them.
    ///
    /// Every equation is true of P and T, or else a search has missed. Text that no equation reaches stays masked.
    pub(crate) fn solve(&self) -> (System, Xslp) {
        let alphabet = self.alphabet();
        let mut system = declared(&[self.m, self.n, alphabet.len()]);
        let mut equate = |left, right, length| equate(&mut system, left, right, length);
        let named = |letter: char| (D, alphabet.partition_point(|&other| other < letter));
        for alignment in &self.selected {
            alignment.match_runs().for_each(|run| equate((P, run.pattern), (T, run.text), run.length));
            for edit in alignment.edits() {
                edit.pattern_char.into_iter().for_each(|letter| equate((P, edit.pattern_pos), named(letter), 1));
                edit.text_char.into_iter().for_each(|letter| equate((T, edit.text_pos), named(letter), 1));
            }
        }
        for Phrase { range, source } in &self.cover {
            match *source {
                Source::Letter(letter) => equate((T, range.start), named(letter), 1),
                Source::Copy(from) => equate((T, range.start), (T, from), range.len()),
            }
        }
        let masks = Xslp::new(system.solve(Method::Auto), P, T, D, &alphabet);
        (system, masks)
    }

    /// P and T with one letter for each component of S's graph: every aligned pair is equated, even if it differs.
    pub(super) fn label_components(&self) -> Solution {
        let mut system = declared(&[self.m, self.n]);
        for alignment in &self.selected {
            alignment.match_runs().for_each(|run| equate(&mut system, (P, run.pattern), (T, run.text), run.length));
            let substitutions = alignment.edits().iter().filter(|edit| edit.op() == Op::Substitute);
            substitutions.for_each(|edit| equate(&mut system, (P, edit.pattern_pos), (T, edit.text_pos), 1));
        }
        system.solve(Method::Auto)
    }
}

/// A system with the first of the strings, of these lengths.
fn declared(lengths: &[usize]) -> System {
    let mut system = System::new();
    for (name, &length) in NAMES.into_iter().zip(lengths) {
        system.declare(name, length as u64).expect("the names are valid, and strings in memory are short enough");
    }
    system
}

/// Each side is a string and a position in it.
fn equate(system: &mut System, left: (usize, usize), right: (usize, usize), length: usize) {
    let equation = Equation { left: (left.0, left.1 as u64), right: (right.0, right.1 as u64), length: length as u64 };
    // Only a run that has missed, or a forged sketch, could reach outside the strings.
    let _ = system.equate_unlimited(equation);
}
