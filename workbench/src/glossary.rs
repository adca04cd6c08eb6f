//! The paper's terms, explained where they appear in the words of the guide's glossary.

use crate::View::{self, Cost, Equations, Mask, Steps};

/// An entry of the glossary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// The word or words.
    pub name: &'static str,
    /// What it means.
    pub meaning: &'static str,
    /// A step's words use the term if they contain one of these.
    cues: &'static [&'static str],
    /// The views whose help lists it.
    views: &'static [View],
}

impl Term {
    /// The terms that some words use, the most obscure first.
    pub(crate) fn used_in(words: &str) -> Vec<Self> {
        TERMS.iter().copied().filter(|term| term.cues.iter().any(|cue| words.contains(cue))).collect()
    }

    /// The terms of a view, in alphabetical order.
    pub fn of_view(view: View) -> Vec<Self> {
        let mut terms = Vec::from_iter(TERMS.iter().copied().filter(|term| term.views.contains(&view)));
        terms.sort_by_key(|term| term.name.to_lowercase());
        terms
    }

    /// The name and the meaning, as one line.
    pub fn line(self) -> String {
        format!("{}: {}", self.name, self.meaning)
    }
}

/// The most obscure come first, since a screen may have room for only one.
const TERMS: &[Term] = &[
    Term {
        name: "w, K",
        cues: &["12w", "K = ", "within K"],
        views: &[Steps],
        meaning: "The edits of all the alignments of S together, and the most that one of them may have. The \
                  paper shows that 12w + 22K phrases from each end of the components are enough for the cover.",
    },
    Term {
        name: "LZ77 phrase",
        cues: &["phrase"],
        views: &[Steps],
        meaning: "One letter, or a piece described as a copy of other text. The cover is learned as phrases, \
                  so that a long repeat costs little.",
    },
    Term {
        name: "PILLAR",
        cues: &["PILLAR"],
        views: &[Steps],
        meaning: "A small set of operations on strings, such as \"how far do these two pieces agree?\". The \
                  PILLAR matcher uses nothing else, so it runs on plain letters, on a grammar or on the \
                  oracle.",
    },
    Term {
        name: "anchor recursion",
        cues: &["anchor"],
        views: &[Steps],
        meaning: "A quantum way to find the edits between two strings. It splits them at an anchor, a pair of \
                  positions on an optimal alignment, and aligns the two halves.",
    },
    Term {
        name: "verifier",
        cues: &["verifier", "Verify", "gap test"],
        views: &[Steps],
        meaning: "The test of whether the text at a candidate is close to the pattern. The exact verifier \
                  finds the distance, and has nothing to do with an exact step. The gap verifier only tells \
                  \"at most k\" from \"far more than k\".",
    },
    Term {
        name: "witness",
        cues: &["witness"],
        views: &[Steps],
        meaning: "The places at which the last rejected candidate differed. Reading them first rejects the \
                  next near miss cheaply.",
    },
    Term {
        name: "gcd(S)",
        cues: &["gcd"],
        views: &[Steps],
        meaning: "For mismatches, the greatest common divisor of the distances between the members' starts. \
                  Every occurrence lies a multiple of it from the first member.",
    },
    Term {
        name: "captured",
        cues: &["captures"],
        views: &[Steps],
        meaning: "For edits, an occurrence is captured if it pairs the letters nearly as S already does. An \
                  occurrence that is not captured joins S.",
    },
    Term {
        name: "D",
        cues: &["alphabet D"],
        views: &[Steps, Equations],
        meaning: "The string of the letters that a window has learned. An equation such as P[5] = D[0] says \
                  which letter stands at a position.",
    },
    Term {
        name: "substring equation",
        cues: &["equation", "universal"],
        views: &[Steps, Equations],
        meaning: "A statement that two pieces of strings are equal. A universal solution makes letters equal \
                  only where the equations force it.",
    },
    Term {
        name: "grammar, rule",
        cues: &["grammar"],
        views: &[Steps, Equations],
        meaning: "A compressed form of strings. Each rule is a block, two earlier rules joined, or an earlier \
                  rule repeated. Blocks are named like b3, and the other rules like r25.",
    },
    Term {
        name: "block",
        cues: &[],
        views: &[Equations],
        meaning: "A run of different sentinels that always appear together, such as b0. Two sentinels are \
                  equal if they have the same block and the same offset in it.",
    },
    Term {
        name: "cover",
        cues: &["cover"],
        views: &[Steps, Mask, Equations],
        meaning: "The black components whose letters the run learns as well. Only edits need it.",
    },
    Term {
        name: "component",
        cues: &["component"],
        views: &[Steps, Mask],
        meaning: "A set of letters of P and T that the alignments of S tie together.",
    },
    Term {
        name: "red, black",
        cues: &["black"],
        views: &[Steps, Mask],
        meaning: "A component is red if an alignment of S edits one of its letters, and black otherwise. Red \
                  letters are known. The letters of a black component are only known to be equal.",
    },
    Term {
        name: "sentinel",
        cues: &[],
        views: &[Mask],
        meaning: "A symbol that stands for a masked letter, and equals only itself. The letters of one black \
                  component share a sentinel. explain calls a masked letter hidden, and draws it as a dot.",
    },
    Term {
        name: "P§, T§",
        cues: &["P§"],
        views: &[Steps, Mask],
        meaning: "The masks of S alone, before the cover is added. With edits, they may lose hits.",
    },
    Term {
        name: "break",
        cues: &["break"],
        views: &[Steps],
        meaning: "A piece of the pattern, m/(8·k) letters long, that has no short period. It can match the \
                  text in only a few places.",
    },
    Term {
        name: "region",
        cues: &["region"],
        views: &[Steps],
        meaning: "A piece of the pattern that repeats a short unit, but with more flaws than k errors could \
                  hide. A hit must have most of the same flaws.",
    },
    Term { name: "flaw", cues: &["flaw"], views: &[Steps], meaning: "A place where a repeat departs from its unit." },
    Term {
        name: "S",
        cues: &["S has", "S is", "joins S", "set S"],
        views: &[Steps, Mask],
        meaning: "The few alignments that a window learns. Its members are close to the pattern, but may cost \
                  more than k, so they need not be hits.",
    },
    Term {
        name: "candidate",
        cues: &["candidate"],
        views: &[Steps],
        meaning: "A start that has not been ruled out. Every occurrence is a candidate.",
    },
    Term {
        name: "scout",
        cues: &["Scout", "scout"],
        views: &[Steps, Cost],
        meaning: "A quantum search over a whole file that lists the windows worth running.",
    },
    Term {
        name: "exact, modelled",
        cues: &[],
        views: &[Steps],
        meaning: "An exact step is charged the true queries of its circuits. A modelled step has one quantum \
                  search inside another, and its outcome is drawn from a model.",
    },
    Term { name: "query", cues: &[], views: &[Steps, Cost], meaning: "One use of the oracle." },
    Term {
        name: "oracle",
        cues: &[],
        views: &[Cost],
        meaning: "The quantum algorithm's only access to its input. Given a position, or a superposition of \
                  positions, it gives the letter.",
    },
    Term { name: "reading", cues: &[], views: &[Cost], meaning: "The cost of looking at every letter once, n + m." },
    Term {
        name: "sampler",
        cues: &[],
        views: &[Cost],
        meaning: "A classical search that reads the pattern and samples of the text.",
    },
    Term {
        name: "marked",
        cues: &[],
        views: &[Cost],
        meaning: "The indices that a quantum search is looking for. Each iteration of Grover's search changes \
                  their amplitudes, whose squares are the chances of measuring them.",
    },
    Term {
        name: "error bound",
        cues: &[],
        views: &[Cost],
        meaning: "The highest chance that a whole quantum search may have of being wrong, --error.",
    },
];

#[cfg(test)]
mod tests {
    use super::*;

    /// Markdown without its emphasis, its code marks and the targets of its links.
    fn plain(markdown: &str) -> String {
        let mut parts = markdown.split("](");
        let first = parts.next().into_iter();
        let rest = parts.map(|part| part.split_once(')').map_or(part, |(_, after)| after));
        String::from_iter(first.chain(rest)).replace("| [", "| ").replace(" [", " ").replace(['*', '`'], "")
    }

    #[test]
    fn each_meaning_begins_an_entry_of_the_guides_glossary() {
        let guide = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/guide.md")).unwrap();
        for Term { name, meaning, .. } in TERMS {
            assert!(plain(&guide).contains(&format!("| {name} | {meaning}")), "{name}");
        }
    }
}
