//! Both strings read backwards, so that an algorithm written for one direction serves the other.

use super::{Fragment, Pillar, Side};
use crate::Progression;

pub(crate) struct Mirror<'a, S>(pub &'a mut S);

impl<S: Pillar> Mirror<'_, S> {
    /// The same letters as seen from the other end. Flipping twice gives the fragment back.
    pub(crate) fn flip(&self, fragment: Fragment) -> Fragment {
        let length = self.0.whole(fragment.side).len();
        Fragment::new(fragment.side, length - fragment.end..length - fragment.start)
    }
}

impl<S: Pillar> Pillar for Mirror<'_, S> {
    type Letter = S::Letter;

    fn whole(&self, side: Side) -> Fragment {
        self.0.whole(side)
    }

    fn access(&mut self, side: Side, position: usize) -> S::Letter {
        self.0.access(side, self.whole(side).len() - 1 - position)
    }

    fn lcp(&mut self, a: Fragment, b: Fragment) -> usize {
        self.0.lcs(self.flip(a), self.flip(b))
    }

    fn lcs(&mut self, a: Fragment, b: Fragment) -> usize {
        self.0.lcp(self.flip(a), self.flip(b))
    }

    fn ipm(&mut self, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
        let found = self.0.ipm(self.flip(needle), self.flip(haystack)).into_iter().rev();
        found.map(|starts| Progression { first: haystack.len() - needle.len() - starts.last(), ..starts }).collect()
    }
}
