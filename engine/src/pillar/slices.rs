//! PILLAR on plain strings, with no preprocessing: each operation takes time linear in what it looks at.
//!
//! It stands in for the standard setting of the paper's Section 3.3, where an index of the strings makes operations
//! fast.

use memchr::memmem;

use super::{Fragment, Pillar, Side};
use crate::{Letters, Progression};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slices<'a> {
    pub pattern: Letters<'a>,
    pub text: Letters<'a>,
}

impl<'a> Slices<'a> {
    #[inline]
    pub(crate) fn side(&self, side: Side) -> Letters<'a> {
        match side {
            Side::Pattern => self.pattern,
            Side::Text => self.text,
        }
    }

    #[inline]
    pub(crate) fn letters(&self, fragment: Fragment) -> Letters<'a> {
        self.side(fragment.side).slice(fragment.range())
    }
}

impl Pillar for Slices<'_> {
    type Letter = char;

    fn whole(&self, side: Side) -> Fragment {
        Fragment::new(side, 0..self.side(side).len())
    }

    #[inline]
    fn access(&mut self, side: Side, position: usize) -> char {
        self.side(side).at(position)
    }

    #[inline]
    fn lcp(&mut self, a: Fragment, b: Fragment) -> usize {
        self.letters(a).common_prefix(self.letters(b))
    }

    #[inline]
    fn lcs(&mut self, a: Fragment, b: Fragment) -> usize {
        self.letters(a).common_suffix(self.letters(b))
    }

    fn ipm(&mut self, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
        let (needle, haystack) = (self.letters(needle), self.letters(haystack));
        if let (Letters::Narrow(bytes), Letters::Narrow(text)) = (needle, haystack) {
            let finder = memmem::Finder::new(bytes);
            return progressions(needle, haystack, |from| Some(from + finder.find(text.get(from..)?)?));
        }
        // The mark on each letter's first byte, which no other byte has, keeps matches aligned with letters.
        let encode = |letters: Letters<'_>| -> Vec<u8> {
            let groups = |code: u32| [0x80 | (code >> 14) as u8, (code >> 7) as u8 & 0x7f, code as u8 & 0x7f];
            letters.iter().flat_map(|letter| groups(letter.into())).collect()
        };
        let (bytes, text) = (encode(needle), encode(haystack));
        let finder = memmem::Finder::new(&bytes);
        progressions(needle, haystack, |from| Some(from + finder.find(text.get(3 * from..)?)? / 3))
    }
}

/// Two neighbouring occurrences that overlap by half show the needle's period, and one comparison gives their run.
fn progressions(needle: Letters<'_>, haystack: Letters<'_>, next: impl Fn(usize) -> Option<usize>) -> Vec<Progression> {
    let mut found = Vec::new();
    let mut current = next(0);
    while let Some(first) = current {
        current = next(first + 1);
        match current.map(|second| second - first).filter(|&step| 2 * step <= needle.len()) {
            Some(step) => {
                let rest = |from| haystack.slice(from..haystack.len());
                let run = step + rest(first).common_prefix(rest(first + step));
                let starts = Progression { first, step, count: (run - needle.len()) / step + 1 };
                found.push(starts);
                current = next(starts.last() + 1);
            }
            None => found.push(Progression::single(first)),
        }
    }
    found
}
